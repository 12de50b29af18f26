"""A linear program with integer data, and exact arithmetic on its points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qqtui.support.arrays import Ints

Point = list[Fraction]
Entries = tuple[ArrayLike, ArrayLike, ArrayLike]
"""The rows, columns and values of some entries of a matrix. One number may stand for all."""


@dataclass(frozen=True)
class LinearProgram:
    """Minimise cost·x over the x >= 0 with A x >= bound.

    A is given by its nonzero `values`, which may be Python integers of any size, at `rows` and
    `columns`.
    """

    cost: Ints
    bound: Ints
    rows: Ints
    columns: Ints
    values: NDArray[Any]

    @classmethod
    def from_dense(cls, cost: ArrayLike, bound: ArrayLike, matrix: NDArray[Any]) -> LinearProgram:
        rows, columns = np.nonzero(matrix)
        return cls(np.asarray(cost), np.asarray(bound), rows, columns, matrix[rows, columns])

    @classmethod
    def from_parts(cls, cost: Ints, bound: Ints, parts: Sequence[Entries]) -> LinearProgram:
        """The program whose matrix has all of these entries, which are small."""
        stacked = [np.reshape(np.broadcast_arrays(*part), (3, -1)) for part in parts]
        rows, columns, values = np.hstack(stacked).astype(np.int64)
        return cls(cost, bound, rows, columns, values)

    def dual(self) -> LinearProgram:
        """The dual in the same form, so that its least value is minus the least value of this."""
        return LinearProgram(-self.bound, -self.cost, self.columns, self.rows, -self.values)

    def objective(self, point: Point) -> Fraction:
        terms = (cost * x for cost, x in zip(self.cost.tolist(), point, strict=True) if cost)
        return sum(terms, Fraction(0))

    def admits(self, point: Point) -> bool:
        """Whether the point meets every constraint, exactly."""
        denominator = lcm(*{x.denominator for x in point})
        numerators = [x.numerator * (denominator // x.denominator) for x in point]
        whole = np.array(numerators, dtype=object)
        used = (whole != 0)[self.columns]
        products = self.values[used].astype(object) * whole[self.columns[used]]
        totals = np.zeros(len(self.bound), dtype=object)
        np.add.at(totals, self.rows[used], products)
        return min(numerators) >= 0 and bool(
            np.all(totals >= self.bound.astype(object) * denominator)
        )
