"""A rational number on every input of the cube, in exact arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import lcm

import numpy as np
from numpy.typing import NDArray

from qqtui.support import limits
from qqtui.support.arrays import Ints


@dataclass(frozen=True)
class Values:
    """`numerators` over one `denominator`. None is larger than `bound`, so none has overflowed.

    A constant has a single numerator, which stands for all.
    """

    numerators: Ints
    denominator: int = 1
    bound: int = 1

    @classmethod
    def constant(cls, number: Fraction) -> Values:
        _require_small(abs(number.numerator))
        return cls(np.array([number.numerator]), number.denominator, abs(number.numerator))

    @classmethod
    def whole(cls, numbers: Ints | NDArray[np.bool_]) -> Values:
        numerators = numbers.astype(np.int64)
        return cls(numerators, 1, int(np.abs(numerators).max()))

    @property
    def number(self) -> Fraction | None:
        """The value, if it is a constant."""
        is_constant = len(self.numerators) == 1
        return Fraction(int(self.numerators[0]), self.denominator) if is_constant else None

    @property
    def integers(self) -> Ints | None:
        """The values, if all are whole."""
        _require_small(self.denominator)
        quotients, remainders = np.divmod(self.numerators, self.denominator)
        return None if remainders.any() else quotients

    def _tight(self) -> Values:
        return Values(self.numerators, self.denominator, int(np.abs(self.numerators).max()))

    def __neg__(self) -> Values:
        return Values(-self.numerators, self.denominator, self.bound)

    def __add__(self, other: Values) -> Values:
        common = lcm(self.denominator, other.denominator)
        _require_small(common)
        ours, theirs = common // self.denominator, common // other.denominator
        bound = self.bound * ours + other.bound * theirs
        _require_small(bound)
        return Values(self.numerators * ours + other.numerators * theirs, common, bound)

    def __sub__(self, other: Values) -> Values:
        return self + -other

    def __mul__(self, other: Values) -> Values:
        if self.bound * other.bound > limits.POLYNOMIAL_VALUE:
            self, other = self._tight(), other._tight()
        bound = self.bound * other.bound
        _require_small(bound)
        return Values(
            self.numerators * other.numerators, self.denominator * other.denominator, bound
        )


def _require_small(number: int) -> None:
    limits.require(number, limits.POLYNOMIAL_VALUE, "a number in a polynomial")
