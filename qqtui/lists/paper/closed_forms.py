"""Simple closed forms that a floating-point entry is near. A hint for the eye, never a proof."""

import cmath
from fractions import Fraction
from functools import lru_cache
from math import isqrt, pi

_NEAR = 1e-7


def _fraction(value: float, largest: int) -> Fraction | None:
    near = Fraction(value).limit_denominator(largest)
    return near if abs(near - value) < _NEAR else None


def _size(value: float) -> str | None:
    if (plain := _fraction(value, 24)) is not None:
        return str(plain)
    if not (square := _fraction(value * value, 48)):
        return None
    above, below = (
        str(isqrt(k)) if isqrt(k) ** 2 == k else f"√{k}" for k in square.as_integer_ratio()
    )
    return f"√({square})" if "√" in above and "√" in below else f"{above}/{below}"


@lru_cache(maxsize=4096)
def closed_form(value: complex) -> str | None:
    """Such as `1/2`, `-1/√2` or `1/2·e^(2πi/3)`.

    >>> closed_form(-0.70710678119), closed_form(0.123)
    ('-1/√2', None)
    """
    size = _size(abs(value))
    if size is None or size == "0":
        return size
    if (turn := _fraction(cmath.phase(value) / pi, 12)) is None:
        return None
    if turn.denominator == 1:
        return f"-{size}" if turn else size
    times = {1: "", -1: "-"}.get(turn.numerator, str(turn.numerator))
    return f"{size}·e^({times}πi/{turn.denominator})"
