"""Signed square roots of rationals: every amplitude of an explanation is one."""

from dataclasses import dataclass
from fractions import Fraction
from math import isqrt, sqrt

# Fractions with such denominators are 1e-7 apart, so a chance match within _CLOSE is rare.
_SIMPLE_DENOMINATOR = 2500
_CLOSE = 1e-12


@dataclass(frozen=True)
class Root:
    """sign · sqrt(square), exactly."""

    sign: int
    square: Fraction

    def __float__(self) -> float:
        return self.sign * sqrt(self.square)

    def __bool__(self) -> bool:
        return bool(self.square)

    @property
    def rational(self) -> Fraction | None:
        """The size, where it needs no root."""
        size = Fraction(isqrt(self.square.numerator), isqrt(self.square.denominator))
        return size if size**2 == self.square else None

    def text(self, root: str = "sqrt({})") -> str:
        """The number, with `root` as the pattern for a square root.

        >>> Root(-1, Fraction(1, 4)).text(), Root(1, Fraction(1, 8)).text("√({})")
        ('-1/2', '√(1/8)')
        """
        size = root.format(self.square) if self.rational is None else str(self.rational)
        return f"-{size}" if self.sign < 0 and self.square else size

    def __str__(self) -> str:
        return self.text()


def recognised(value: complex) -> Root | None:
    """The simple root that a floating-point entry is, to 12 places. This is no proof."""
    square = Fraction(float(value.real) ** 2).limit_denominator(_SIMPLE_DENOMINATOR)
    found = Root(-1 if value.real < 0 and square else 1, square)
    return found if abs(float(found) - value) < _CLOSE else None
