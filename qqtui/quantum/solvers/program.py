"""The solver-neutral block program, and the iterate that a back end returns for it.

    maximise p  subject to  sum(weight · L X_b L^T) + p · direction = constant,  X_b ⪰ 0

with one such equation for each `Equation`. The dual minimises sum <constant, Y>.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np

from qqtui.support.arrays import Floats, Ints


class Block(NamedTuple):
    """What a matrix of the program stands for.

    Before query `step`+1, `register` is the variable read, or 0 for none. At the last step it is
    the output. `part` tells apart the diagonal blocks into which symmetry splits that matrix.
    """

    step: int
    register: int
    part: int = 0


class BlockTerm(NamedTuple):
    block: Block
    weight: float
    matrix: Floats


@dataclass(frozen=True)
class Equation:
    """A symmetric matrix equation; or, if `diagonal`, the inequality >= on its diagonal alone.

    A diagonal equation without `slack` is an equality on its diagonal.

    Equations whose stages differ by more than one share no block, and a solver may rely on that.
    A block may stand in any number of an equation's terms.
    """

    stage: int
    terms: tuple[BlockTerm, ...]
    constant: Floats
    direction: Floats
    diagonal: bool = False
    slack: bool = True

    @property
    def dimension(self) -> int:
        return len(self.constant)

    @property
    def rows(self) -> int:
        return self.dimension if self.diagonal else self.dimension * (self.dimension + 1) // 2


@dataclass(frozen=True)
class Program:
    """With `costs`, the objective is p less the sum of <cost, X_b>."""

    sizes: dict[Block, int]
    equations: tuple[Equation, ...]
    costs: dict[Block, Floats] = field(default_factory=dict)


@dataclass(frozen=True)
class Iterate:
    """A solver's last point. `multipliers` has one Y for each equation (a vector if diagonal).

    Small residuals can add up, and move the primal and dual values together, so a small gap is not
    enough. `drift` is the complementarity plus the residuals' whole effect on the values.
    """

    solver: str
    reason: str
    iterations: int
    primal: float
    dual: float
    residual: float
    blocks: dict[Block, Floats]
    multipliers: tuple[Floats, ...] = ()
    drift: float = 0.0

    @property
    def inaccuracy(self) -> float:
        worst = np.max([abs(self.dual - self.primal), self.residual, self.drift])
        return float(worst) if np.isfinite(worst) else np.inf


Progress = Callable[[int, float], None]
"""Called with the iteration and the duality gap."""


def conservation(stage: int, terms: list[BlockTerm], start: Floats | None = None) -> Equation:
    """The Gram matrix of the states is the same before and after a unitary."""
    zero = np.zeros((len(terms[0].matrix),) * 2)
    constant = zero if start is None else np.outer(start, start)
    return Equation(stage, tuple(terms), constant, zero)


def success_rows(stage: int, terms: list[BlockTerm]) -> Equation:
    """Each input, a row of the terms' matrices, is answered rightly with probability >= p."""
    count = len(terms[0].matrix)
    return Equation(stage, tuple(terms), np.zeros(count), -np.ones(count), diagonal=True)


@cache
def triangle(dimension: int, diagonal: bool = False) -> tuple[Ints, Ints, Floats]:
    """The entries that stand for a symmetric matrix, and the scales that keep inner products."""
    columns, rows = (np.arange(dimension),) * 2 if diagonal else np.tril_indices(dimension)
    return rows, columns, np.where(rows == columns, 1.0, np.sqrt(2.0))
