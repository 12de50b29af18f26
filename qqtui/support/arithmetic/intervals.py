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

# A result with more binary digits is taken as unbounded. Python still prints a number this long.
_MOST_BITS = 10_000


class Excluded(Fraction):
    """An end that is not itself in its interval, as 1 is for a success that is proven below 1.

    Plain arithmetic on it gives a plain Fraction, which only claims less.
    """


class Interval(NamedTuple):
    """The numbers from `low` to `high`, with each end unless it is `Excluded`."""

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
    result = _OPERATIONS[expression.sign](left, right)
    if _bits(result) > _MOST_BITS:
        raise OverflowError
    return result


def _bits(interval: Interval) -> int:
    """The binary digits of the longest numerator or denominator of a finite end."""
    ends = (end for end in interval if not isinstance(end, float))
    return max((part.bit_length() for end in ends for part in end.as_integer_ratio()), default=0)


def _result(value: End, *operands: End) -> End:
    """The end that some ends give. It is excluded if one of them is."""
    if isinstance(value, float) or Excluded not in map(type, operands):
        return value
    return Excluded(value)


def _hull(ends: list[End]) -> Interval:
    """From the least to the greatest. Among equal ends, an included one wins."""
    ends = sorted(ends, key=lambda end: type(end) is Excluded)
    return Interval(min(ends), max(ends))


def _sum(a: End, b: End) -> End:
    # An infinite end is kept from the other, which may be too large to be made a float.
    return next((end for end in (a, b) if isinstance(end, float)), None) or _result(a + b, a, b)


def _product(a: End, b: End) -> End:
    """Zero times an infinite end is zero, since the value itself is finite."""
    if zeros := [end for end in (a, b) if end == 0]:
        return _hull(zeros).low
    if isinstance(a, float) or isinstance(b, float):
        return INFINITY if (a > 0) == (b > 0) else -INFINITY
    return _result(a * b, a, b)


def _add(left: Interval, right: Interval) -> Interval:
    return Interval(_sum(left.low, right.low), _sum(left.high, right.high))


def subtract(left: Interval, right: Interval) -> Interval:
    low, high = right
    return _add(left, Interval(_result(-high, high), _result(-low, low)))


def _multiply(left: Interval, right: Interval) -> Interval:
    return _hull([_product(a, b) for a in left for b in right])


def _reciprocal(end: End) -> End:
    return 0 if isinstance(end, float) else _result(simplified(1 / Fraction(end)), end)


def _divide(left: Interval, right: Interval) -> Interval:
    if right == point(0):
        raise ZeroDivisionError
    if right.low <= 0 <= right.high:
        raise OverflowError
    return _multiply(left, Interval(_reciprocal(right.high), _reciprocal(right.low)))


def floor_divide(left: Interval, right: Interval) -> Interval:
    low, high = _divide(left, right)
    greatest = math.ceil(high) - 1 if type(high) is Excluded else math.floor(high)
    return Interval(math.floor(low), greatest)


def _remainder(left: Interval, right: Interval) -> Interval:
    return subtract(left, _multiply(right, floor_divide(left, right)))


def _power(base: Interval, exponent: Interval) -> Interval:
    """Only a whole exponent keeps to the rationals.

    Any other power of a positive base lies between those with the whole exponents around it.
    """
    least, most = math.floor(exponent.low), math.ceil(exponent.high)
    if least == most:
        return _whole_power(base, least)
    if base.low <= 0:
        raise OverflowError
    return _hull([*_whole_power(base, least), *_whole_power(base, most)])


def _whole_power(base: Interval, count: int) -> Interval:
    if count <= 0:
        return _divide(point(1), _whole_power(base, -count)) if count else point(1)
    if (_bits(base) - 1) * count > _MOST_BITS:
        raise OverflowError
    powers = [_result(simplified(Fraction(end) ** count), end) for end in base]
    return _hull([*powers, 0] if base.low < 0 < base.high else powers)


_OPERATIONS: dict[str, Callable[[Interval, Interval], Interval]] = {
    "+": _add,
    "-": subtract,
    "*": _multiply,
    "/": _divide,
    "//": floor_divide,
    "%": _remainder,
    POWER: _power,
}
