"""An exact rational point of A x = b near a floating-point one, for small integer A.

All unknowns but a set of pivots are rounded. The pivots are then found to many hundreds of bits,
32 at a time, from one floating-point factorisation: the residual after each round is a vector of
small integers, which doubles hold exactly. A continued fraction gives their common denominator.
"""

from fractions import Fraction

import numpy as np
from scipy.linalg import lapack

from qqtui.support.arrays import Floats

_DIGIT_BITS = 32
_OFFSET = 1 << 60  # makes a signed digit fit an unsigned word
_SPARE_BITS = 40  # beyond what tells two fractions apart, so that a wrong one is not taken


def exact_point(equations: Floats, side: Floats, near: Floats) -> tuple[list[int], int] | None:
    """Numerators and a denominator. `equations` is A^T, and `near` is scaled for rounding."""
    count = equations.shape[1]
    factors, swaps, singular = lapack.dgetrf(equations)
    if singular:
        return None
    order = list(range(len(equations)))
    for row, other in enumerate(swaps.tolist()):
        order[row], order[other] = order[other], order[row]
    point, pivots = np.rint(near), order[:count]
    square, factors = equations[pivots], np.asfortranarray(factors[:count])
    # The denominator divides the determinant, and is most often under a quarter as long.
    most_bits = int(np.log2(np.abs(factors.diagonal())).sum())
    unswapped = np.arange(count, dtype=np.int32)
    residual = side - point @ equations
    digits: list[Floats] = []
    for bits in (most_bits // 4, most_bits):
        while len(digits) * _DIGIT_BITS < 2 * (bits + _SPARE_BITS):
            residual *= 2.0**_DIGIT_BITS
            digits.append(np.rint(lapack.dgetrs(factors, unswapped, residual, trans=1)[0]))
            residual -= digits[-1] @ square
        if not np.abs(digits).max() < 2.0**52:
            return None
        if found := _fractions(np.array(digits), bits):
            changes, denominator = found
            numerators = [each * denominator for each in point.astype(np.int64).tolist()]
            for pivot, change in zip(pivots, changes, strict=True):
                numerators[pivot] += change
            return numerators, denominator
    return None


def _whole(digits: Floats) -> list[int]:
    """The integer of each column of signed digits, the most significant first."""
    words = (digits[::-1].T.astype(np.int64) + _OFFSET).astype("<u8", order="C")
    offset = sum(_OFFSET << _DIGIT_BITS * place for place in range(len(digits)))
    even, odd = words[:, ::2].copy(), words[:, 1::2].copy()
    return [
        int.from_bytes(low, "little") + (int.from_bytes(high, "little") << _DIGIT_BITS) - offset
        for low, high in zip(map(bytes, even), map(bytes, odd), strict=True)
    ]


def _fractions(digits: Floats, bits: int) -> tuple[list[int], int] | None:
    """The columns, as fractions whose denominator has at most so many bits."""
    shift = len(digits) * _DIGIT_BITS
    first = Fraction(_whole(digits[:, -1:])[0], 1 << shift)
    denominator = first.limit_denominator(1 << bits).denominator
    # With the denominator nearly known, half of the digits give the numerators.
    leading = digits[: (bits + 2 * _SPARE_BITS) // _DIGIT_BITS + 1]
    shift = len(leading) * _DIGIT_BITS
    values, half = _whole(leading), 1 << shift - 1
    numerators: list[int] = []
    while len(numerators) < len(values):
        scaled = values[len(numerators)] * denominator
        numerators.append(scaled + half >> shift)
        if abs(scaled - (numerators[-1] << shift)) >> shift - _SPARE_BITS:
            # This entry has a factor in its denominator that the others cancelled.
            full = Fraction(
                _whole(digits[:, len(numerators) - 1, None])[0] * denominator,
                1 << len(digits) * _DIGIT_BITS,
            )
            factor = full.limit_denominator((1 << bits) // denominator).denominator
            if factor == 1:
                return None
            denominator *= factor
            numerators = [each * factor for each in numerators[:-1]]
    return numerators, denominator
