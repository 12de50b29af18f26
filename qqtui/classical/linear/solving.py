"""Solve a linear program with HiGHS, and turn its vertex into rationals.

The answer is exact only if a rational point of the program and one of its dual are both feasible
and have the same value. Floating point merely suggests those points.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import fmpz_mat
from scipy import sparse
from scipy.optimize import linprog

from qqtui.classical.linear.folding import Folded
from qqtui.classical.linear.program import LinearProgram, Point
from qqtui.classical.spans import pivots
from qqtui.support.arrays import Floats
from qqtui.support.errors import QqtuiError

_ZERO = 1e-9  # a value or a slack from HiGHS that is smaller than this is taken to be rounding
_SIMPLE_DENOMINATOR = 10**4  # two such fractions differ by more than _ZERO
_ROUNDED_DENOMINATOR = 10**12
_SIMPLEX_ROWS = 300  # with more rows, the interior-point method is much the quicker


@dataclass(frozen=True)
class Optimum:
    """The least value, with a point of the program and one of its dual.

    Unless it is `exact`, all three are rounded floats, and the points may be slightly infeasible.
    """

    value: Fraction
    primal: Point
    dual: Point
    exact: bool


@dataclass(frozen=True)
class _FloatVertex:
    """A vertex of a program, from HiGHS. Unknown j is `values[j] / scales[j]`."""

    program: LinearProgram
    values: Floats
    scales: list[int]
    slacks: Floats

    def floats(self) -> Floats:
        return np.asarray(self.values / np.array(self.scales, dtype=float))

    def rounded(self) -> Point:
        whole = (round(max(x, 0.0) * _ROUNDED_DENOMINATOR) for x in self.values.tolist())
        return self._unscaled([Fraction(x, _ROUNDED_DENOMINATOR) for x in whole])

    def exactly(self) -> Point | None:
        """The vertex in rationals, if a feasible one is found."""
        return next(filter(self.program.admits, self._guesses()), None)

    def _guesses(self) -> Iterator[Point]:
        floats = self.values.tolist()
        nearest = {x: Fraction(x).limit_denominator(_SIMPLE_DENOMINATOR) for x in set(floats)}
        if all(abs(x - fraction) < _ZERO / 100 for x, fraction in nearest.items()):
            yield self._unscaled([nearest[x] for x in floats])
        yield self._on_tight_constraints()

    def _unscaled(self, point: Point) -> Point:
        return [x / scale for x, scale in zip(point, self.scales, strict=True)]

    def _on_tight_constraints(self) -> Point:
        """A vertex is the one point with its nonzero unknowns that meets its tight constraints."""
        program = self.program
        nonzero, tight = self.values > _ZERO, self.slacks < _ZERO
        unknowns = np.flatnonzero(nonzero).tolist()
        system = fmpz_mat(int(tight.sum()), len(unknowns) + 1)
        kept = tight[program.rows] & nonzero[program.columns]
        rows = (np.cumsum(tight) - 1)[program.rows[kept]].tolist()
        columns = (np.cumsum(nonzero) - 1)[program.columns[kept]].tolist()
        for row, column, value in zip(rows, columns, program.values[kept].tolist(), strict=True):
            system[row, column] = value
        for row, bound in enumerate(program.bound[tight].tolist()):
            system[row, len(unknowns)] = bound
        echelon, denominator, rank = system.rref()
        point = [Fraction(0)] * len(self.values)
        for row, column in enumerate(pivots(echelon, rank)):
            if column < len(unknowns):
                numerator = int(echelon[row, len(unknowns)])
                point[unknowns[column]] = Fraction(numerator, int(denominator))
        return point


class SolvedProgram:
    """A program that HiGHS has solved. `value` is its float; `confirmed` costs more."""

    def __init__(self, folded: Folded) -> None:
        self._folded = folded
        self.value, self._primal, self._dual = _run_highs(folded.small)

    @property
    def rough_primal(self) -> Floats:
        return self._primal.floats()[self._folded.column_classes]

    @property
    def rough_dual(self) -> Floats:
        return self._dual.floats()[self._folded.row_classes]

    def rounded(self) -> Optimum:
        primal, dual = self._unfolded(self._primal.rounded(), self._dual.rounded())
        return Optimum(self._folded.whole.objective(primal), primal, dual, exact=False)

    def confirmed(self) -> Optimum:
        """The exact optimum if both sides pass the check, and otherwise the rounded one."""
        if (primal := self._primal.exactly()) and (dual := self._dual.exactly()):
            primal, dual = self._unfolded(primal, dual)
            program, dual_program = self._folded.whole, self._folded.whole.dual()
            value = program.objective(primal)
            feasible = program.admits(primal) and dual_program.admits(dual)
            if feasible and value == -dual_program.objective(dual):
                return Optimum(value, primal, dual, exact=True)
        return self.rounded()

    def exact(self) -> Optimum:
        """The exact optimum, for a caller that has no use for a rounded one."""
        optimum = self.confirmed()
        if not optimum.exact:
            raise QqtuiError("the optimum of a linear program could not be confirmed in rationals")
        return optimum

    def _unfolded(self, primal: Point, dual: Point) -> tuple[Point, Point]:
        return (
            [primal[k] for k in self._folded.column_classes.tolist()],
            [dual[k] for k in self._folded.row_classes.tolist()],
        )


def _run_highs(program: LinearProgram) -> tuple[float, _FloatVertex, _FloatVertex]:
    """The least value, and a vertex of the program and of its dual. Each row is scaled to 1."""
    height, width = len(program.bound), len(program.cost)
    scales = np.ones(height, dtype=program.values.dtype)
    np.maximum.at(scales, program.rows, np.abs(program.values))
    values = (program.values / scales[program.rows]).astype(float)
    matrix = sparse.csr_array((values, (program.rows, program.columns)), shape=(height, width))
    result = linprog(
        program.cost,
        A_ub=-matrix,
        b_ub=-(program.bound / scales).astype(float),
        method="highs-ds" if height <= _SIMPLEX_ROWS else "highs-ipm",
    )
    if not result.success:
        raise QqtuiError(f"a linear program was not solved: {result.message}")
    primal = _FloatVertex(program, result.x, [1] * width, result.slack)
    multipliers, reduced_costs = -result.ineqlin.marginals, result.lower.marginals
    dual = _FloatVertex(program.dual(), multipliers, scales.tolist(), reduced_costs)
    return float(result.fun), primal, dual
