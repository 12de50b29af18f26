"""What both searches need to turn a numerical error into a proven bound on it."""

from math import floor, log10

import numpy as np
from flint import fmpq

from qqtui.support.arrays import Floats

_ROOM_SHARE = 1e-3
_LARGEST_ROOM_SHARE = 0.25
_SMALL_ROOM = 1e-7
_SIGNIFICANT_DIGITS = 3
_TIGHT_DECIMALS = 9
_CHANCE_DENOMINATOR = 2**50


def error_budget(error: float, tight: bool) -> tuple[float, fmpq]:
    """The room to give up for rounding, and a short decimal below the error less twice that.

    The room is a thousandth of the error, or more when that is tiny; if `tight`, at most 1e-7.
    """
    room = min(error * _LARGEST_ROOM_SHARE, _SMALL_ROOM)
    if tight:
        exponent = -_TIGHT_DECIMALS
    else:
        room = max(room, error * _ROOM_SHARE)
        exponent = floor(log10(error)) + 1 - _SIGNIFICANT_DIGITS
    unit = fmpq(10) ** exponent
    return room, int((error - 2 * room) / float(unit)) * unit


def exact_distribution(chances: Floats) -> list[fmpq]:
    """Rationals near these, that are not negative and add up to 1."""
    counts = np.rint(np.clip(chances, 0, None) * _CHANCE_DENOMINATOR).astype(np.int64)
    counts[counts.argmax()] += _CHANCE_DENOMINATOR - counts.sum()
    return [fmpq(count, _CHANCE_DENOMINATOR) for count in counts.tolist()]
