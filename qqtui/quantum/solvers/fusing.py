"""Many scalar equations as one diagonal equation.

A group whose irreducibles each occur once leaves hundreds of 1×1 equations at a step, all on the
same few blocks. The Schur complement has an entry for each pair of them, and as one diagonal
equation those entries are a few entrywise squares of matrices.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from qqtui.quantum.solvers.program import Block, BlockTerm, Equation, Program

_LEAST_RUN = 6  # fewer are handled as quickly one by one
# An equation gets a row of zeros for each term that only others have. At least this share of the
# fused rows must be real, or the zeros cost more than fusing saves.
_LEAST_DENSITY = 0.4

_Slot = tuple[Block, float, int]
"""A term's block and weight, and how many earlier terms of its equation have both."""


def fused(program: Program) -> Program:
    """The same program, with the same scalar equations in the same order."""
    equations: list[Equation] = []
    for (_, scalar), neighbours in groupby(program.equations, _stage_and_whether_scalar):
        if not scalar:
            equations += neighbours
            continue
        for run in _dense_runs(list(neighbours)):
            equations += [_as_one(run)] if len(run) >= _LEAST_RUN else run
    return replace(program, equations=tuple(equations))


def _stage_and_whether_scalar(equation: Equation) -> tuple[int, bool]:
    return equation.stage, equation.dimension == 1 and not equation.diagonal


def _slots(equation: Equation) -> Iterator[_Slot]:
    earlier = Counter[tuple[Block, float]]()
    for block, weight, _ in equation.terms:
        yield block, weight, earlier[block, weight]
        earlier[block, weight] += 1


def _dense_runs(equations: list[Equation]) -> list[list[Equation]]:
    """The equations in order, cut wherever one more would make the run too sparse."""
    if len(equations) < _LEAST_RUN:
        return [equations]
    runs: list[list[Equation]] = [[]]
    slots: set[_Slot] = set()
    terms = 0
    for equation in equations:
        own = set(_slots(equation))
        slots, terms = slots | own, terms + len(own)
        if terms < _LEAST_DENSITY * len(slots) * (len(runs[-1]) + 1):
            runs.append([])
            slots, terms = own, len(own)
        runs[-1].append(equation)
    return runs


def _as_one(run: Sequence[Equation]) -> Equation:
    terms: dict[_Slot, BlockTerm] = {}
    for row, equation in enumerate(run):
        for slot, term in zip(_slots(equation), equation.terms, strict=True):
            if slot not in terms:
                terms[slot] = term._replace(matrix=np.zeros((len(run), term.matrix.shape[1])))
            terms[slot].matrix[row] = term.matrix[0]
    constant = np.array([equation.constant.item() for equation in run])
    direction = np.array([equation.direction.item() for equation in run])
    stage = run[0].stage
    return Equation(stage, tuple(terms.values()), constant, direction, diagonal=True, slack=False)
