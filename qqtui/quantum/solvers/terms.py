"""A program's equations and terms as flat arrays, so that nothing later loops over them."""

from functools import cached_property

import numpy as np

from qqtui.quantum.solvers.batching import runs, starts
from qqtui.quantum.solvers.program import Program, triangle
from qqtui.support.arrays import Floats, Ints


class Terms:
    """Blocks, equations and terms are numbered in the program's order.

    A row is one scalar equation, and a line is one row of a term's matrix. `values` has the
    entries of all those matrices, and `line` and `column` say where each stands.
    """

    def __init__(self, program: Program) -> None:
        equations, numbers = program.equations, {b: k for k, b in enumerate(program.sizes)}
        self.sides = np.array(list(program.sizes.values()), dtype=np.int64)

        self.stages = np.array([equation.stage for equation in equations])
        self.diagonal = np.array([equation.diagonal for equation in equations])
        self.inequality = self.diagonal & [equation.slack for equation in equations]
        self.dimensions = size = np.array([equation.dimension for equation in equations])
        self.rows = np.where(self.diagonal, size, size * (size + 1) // 2)
        self.first_row = starts(self.rows)

        terms = [term for equation in equations for term in equation.terms]
        self.equation = runs(np.array([len(equation.terms) for equation in equations]))[0]
        self.block = np.array([numbers[term.block] for term in terms], dtype=np.int64)
        self.weight = np.array([term.weight for term in terms], dtype=float)
        self.heights, self.widths = size[self.equation], self.sides[self.block]
        self.first_line = starts(self.heights)
        self.term_of_line, self.row_of_line = runs(self.heights)

        self.values = np.concatenate([np.zeros(0), *(term.matrix.ravel() for term in terms)])
        self.line, self.column = runs(self.widths[self.term_of_line])
        if len(self.values) != len(self.line):
            raise ValueError("a term's matrix does not fit its equation and its block")

    @cached_property
    def entries_of_rows(self) -> tuple[Ints, Ints, Ints, Floats]:
        """For each row: its equation, its entry (a, b) there with a <= b, and its scale."""
        equation, place = runs(self.rows)
        a, b, _ = triangle(int(self.dimensions[~self.diagonal].max(initial=1)))
        diagonal = self.diagonal[equation]
        a, b = (np.where(diagonal, place, each.take(place, mode="clip")) for each in (a, b))
        return equation, a, b, np.where(a == b, 1.0, np.sqrt(2.0))
