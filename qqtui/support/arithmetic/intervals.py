"""Exact interval arithmetic: where an expression lies, given where its variables lie."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple

from qqtui.support.arithmetic.expressions import (
    POWER,
    Constant,
    Expression,
    Rational,
    Variable,
    simplified,
)

End = int | Fraction | float
"""An end of an interval. The only floats are the two infinities."""

# A power with more binary digits than this is not worked out, and is taken as unbounded.
_POWER_BITS = 1000


class Interval(NamedTuple):
    """The numbers from `low` to `high`, both included."""

    low: End
    high: End

    @property
    def is_point(self) -> bool:
        return self.low == self.high


INFINITY = math.inf
EVERYTHING = Interval(-INFINITY, INFINITY)


def point(value: Rational) -> Interval:
    return Interval(value, value)


def evaluate(expression: Expression, values: Mapping[str, Interval]) -> Interval:
    """An interval that holds every value of the expression. On points it is the exact value.

    It raises ZeroDivisionError where a divisor is surely zero. Where a divisor only may be zero,
    nothing can be said, and the result is EVERYTHING.
    """
    try:
        return _evaluate(expression, values)
    except OverflowError:
        return EVERYTHING


def _evaluate(expression: Expression, values: Mapping[str, Interval]) -> Interval:
    """Raises OverflowError as soon as some part has no finite bounds."""
    if isinstance(expression, Constant):
        return point(expression.value)
    if isinstance(expression, Variable):
        return values[expression.name]
    left, right = _evaluate(expression.left, values), _evaluate(expression.right, values)
    return _OPERATIONS[expression.sign](left, right)


def _add(left: Interval, right: Interval) -> Interval:
    return Interval(left.low + right.low, left.high + right.high)


def _subtract(left: Interval, right: Interval) -> Interval:
    return Interval(left.low - right.high, left.high - right.low)


def _multiply(left: Interval, right: Interval) -> Interval:
    # Zero times an infinite end is zero, since the value itself is finite.
    products = [a * b if a and b else 0 for a in left for b in right]
    return Interval(min(products), max(products))


def _reciprocal(end: End) -> End:
    return 0 if isinstance(end, float) else simplified(1 / Fraction(end))


def _divide(left: Interval, right: Interval) -> Interval:
    if right == point(0):
        raise ZeroDivisionError
    if right.low <= 0 <= right.high:
        raise OverflowError
    return _multiply(left, Interval(_reciprocal(right.high), _reciprocal(right.low)))


def _floor_divide(left: Interval, right: Interval) -> Interval:
    low, high = _divide(left, right)
    return Interval(math.floor(low), math.floor(high))


def _remainder(left: Interval, right: Interval) -> Interval:
    return _subtract(left, _multiply(right, _floor_divide(left, right)))


def _power(base: Interval, exponent: Interval) -> Interval:
    """Only whole exponents are worked out, since any other leaves the rationals."""
    if not exponent.is_point or exponent.low != int(exponent.low):
        raise OverflowError
    count = int(exponent.low)
    if count < 0:
        return _divide(point(1), _power(base, point(-count)))
    ends = [Fraction(end) for end in base]
    largest = max(max(abs(end.numerator), end.denominator) for end in ends)
    if (largest.bit_length() - 1) * count > _POWER_BITS:
        raise OverflowError
    powers = [simplified(end**count) for end in ends]
    if count and base.low < 0 < base.high:
        powers.append(0)
    return Interval(min(powers), max(powers))


_OPERATIONS: dict[str, Callable[[Interval, Interval], Interval]] = {
    "+": _add,
    "-": _subtract,
    "*": _multiply,
    "/": _divide,
    "//": _floor_divide,
    "%": _remainder,
    POWER: _power,
}
