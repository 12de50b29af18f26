"""The least change that makes floating-point blocks meet a program's equations."""

import numpy as np

from qqtui.quantum.solvers.interior.schur import SchurComplement
from qqtui.quantum.solvers.program import Block, Program
from qqtui.quantum.solvers.standard import StandardForm
from qqtui.support.arrays import Floats

CLEAR_MARGIN = 0.3
"""A solve for the least eigenvalue may stop once it has this share of the best, for rounding."""
_PROJECTIONS = 2  # the second mends the rounding errors of the first


class Nearest:
    """Projects on the solutions of a program's equations, with one factorisation for all calls."""

    def __init__(self, program: Program) -> None:
        self._program, self._form = program, StandardForm(program)
        self._normal = SchurComplement(self._form)
        self._normal.factor(self._form.identity())
        self._adjoint = self._form.operators()[1]

    def change(self, missing: list[Floats]) -> dict[Block, Floats]:
        """The blocks of least norm that add so much to each equation."""
        vector = self._adjoint(self._normal.solve(self._form.pack(missing)))
        return {block: self._form.block(vector, block) for block in self._program.sizes}

    def projected(self, blocks: dict[Block, Floats]) -> dict[Block, Floats]:
        """The nearest blocks that meet the equations."""
        for _ in range(_PROJECTIONS):
            missing = [
                equation.constant
                - np.sum([w * m @ blocks[block] @ m.T for block, w, m in equation.terms], axis=0)
                for equation in self._program.equations
            ]
            blocks = {b: blocks[b] + (x + x.T) / 2 for b, x in self.change(missing).items()}
        return blocks
