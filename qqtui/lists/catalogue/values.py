"""What is known of one number: its proven bounds, and what numerical results add."""

from fractions import Fraction
from typing import NamedTuple, Self

from qqtui.knowledge.measures.model import Measured, Status
from qqtui.support.arithmetic.expressions import Rational, simplified
from qqtui.support.arithmetic.intervals import INFINITY, End, Interval, point

PROVEN, NUMERICAL, BOUNDS = "proven", "numerical", "bounds"
UNKNOWN, NOT_APPLICABLE = "?", "n/a"

TOLERANCE = Fraction(1, 10**6)
"""How far from the truth a numerical value may be. Within this, it counts as equal."""

# Arithmetic can magnify the tolerance. Past this share of a value, it has too few digits to use.
_LARGEST_RELATIVE_ERROR = 100 * TOLERANCE
LARGEST_FLOAT = 10**300
"""A larger number is not made a float, to be shown or drawn: the floats end soon after it."""


class Value(NamedTuple):
    """The number lies in `proven`. If the numerical results are right, it also lies in `likely`.

    `number` is the value itself, be it proven or numerical, and None if only bounds are known.
    Where a column does not apply to a function, there is no Value but None.
    """

    proven: Interval
    likely: Interval
    number: Rational | None

    @classmethod
    def exact(cls, number: Rational) -> Self:
        return cls(point(number), point(number), number)

    @classmethod
    def between(cls, low: End, high: End) -> Self:
        """A number of which only proven bounds are known."""
        bounds = Interval(low, high)
        return cls(bounds, bounds, simplified(Fraction(low)) if bounds.is_point else None)

    @classmethod
    def of(cls, measured: Measured | None) -> "Value | None":
        """A measure's result by itself, with no bounds from other measures."""
        if measured is None:
            return cls.between(0, INFINITY)
        if measured.status is Status.NOT_APPLICABLE:
            return None
        if measured.status is Status.NUMERICAL and measured.value is not None:
            return cls.between(0, INFINITY).estimated(measured.value)
        high = INFINITY if measured.high is None else simplified(Fraction(measured.high))
        return cls.between(simplified(Fraction(measured.low or 0)), high)

    def estimated(self, estimate: Rational | float) -> "Value":
        """With a numerical value, which never overrules the proven bounds."""
        if self.proven.is_point:
            return self
        low, high = self.proven
        number = simplified(Fraction(min(max(estimate, low), high)))
        slack = TOLERANCE if isinstance(estimate, float) else 0
        likely = Interval(max(low, number - slack), min(high, number + slack))
        return Value(self.proven, likely, number)

    @property
    def standing(self) -> str:
        """`proven`, `numerical`, or `bounds`."""
        if self.proven.is_point:
            return PROVEN
        return BOUNDS if self.number is None else NUMERICAL


def is_narrow(interval: Interval) -> bool:
    """Whether its ends are so close that it stands for one numerical value."""
    low, high = interval
    size = max(1, -low, high)
    return size < LARGEST_FLOAT and high - low <= size * _LARGEST_RELATIVE_ERROR


def value_text(value: Value | None, digits: int = 4) -> str:
    """A value in a few characters. Only a proven one is a bare number.

    >>> bounds = Value.between(2, 4)
    >>> [value_text(each) for each in (Value.exact(Fraction(8, 3)), bounds, bounds.estimated(3))]
    ['8/3', '2..4', '≈3']
    """
    if value is None:
        return NOT_APPLICABLE
    if value.standing == PROVEN:
        return str(value.number)
    if value.number is not None:
        return f"≈{round(float(value.number), digits):.10g}"
    low, high = value.proven
    if high < INFINITY:
        return f"{low}..{high}" if low > -INFINITY else f"≤{high}"
    return f"≥{low}" if low > 0 else UNKNOWN


def number_for_json(number: End | None) -> int | str | None:
    """An exact number for JSON: a rational is a string such as "8/3", and infinity is null."""
    if number is None or isinstance(number, float):
        return None
    whole_if_possible = simplified(number)
    return whole_if_possible if isinstance(whole_if_possible, int) else str(whole_if_possible)


def value_json(value: Value | None) -> int | float | str | None:
    """The value for JSON, if there is one. Only a numerical value can be a float."""
    if value is None or value.number is None:
        return None
    if value.standing == NUMERICAL and value.number.denominator > 1:
        return float(value.number)
    return number_for_json(value.number)
