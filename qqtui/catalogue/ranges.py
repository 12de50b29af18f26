"""What is proven of each column: for every row, the least and the most that its value can be."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from qqtui.functions.bits import Floats

COLUMNS = ("n", "d", "qe", "na", "deg", "f2", "pairs", "parity", "lower", "upper")
Columns = Mapping[str, Floats]
"""A value for each row, NaN where it is unknown. `qe` and `p1`, `p2`, ... may be numerical."""

# Each column is at most these, for every function. A pair parity costs one quantum query, and a
# tree of depth d is a polynomial of degree d: over F2 whatever it asks, over the reals on bits.
_AT_MOST = {
    "lower": ("qe",),
    "qe": ("upper", "pairs", "na"),
    "f2": ("parity",),
    "parity": ("pairs",),
    "pairs": ("d",),
    "deg": ("d",),
    "d": ("n",),
    "na": ("n",),
    "upper": ("n",),
}
_BELOW_ONE = float(np.nextafter(1.0, 0.0))


class Range(NamedTuple):
    low: Floats
    high: Floats


def at_most(small: str, large: str) -> bool:
    """Whether a theorem puts one column at or below another, whatever the row."""
    return small == large or any(at_most(each, large) for each in _AT_MOST.get(small, ()))


def proven_range(columns: Columns, name: str) -> Range:
    """A known value is a range of one point. Any other lies between its known neighbours."""
    if name not in COLUMNS:
        queries, exact = int(name[1:]), proven_range(columns, "qe")
        return Range(
            np.where(exact.high <= queries, 1.0, 0.0),
            np.where(exact.low > queries, _BELOW_ONE, 1.0),
        )
    if name == "qe":
        if np.array_equal(columns["lower"], columns["upper"]):
            return Range(columns["lower"], columns["lower"])
    elif not np.isnan(columns[name]).any():
        return Range(columns[name], columns[name])
    low, high = np.zeros_like(columns["n"]), np.full_like(columns["n"], np.inf)
    for other in set(COLUMNS) - {"qe"}:
        if at_most(other, name):
            np.fmax(low, columns[other], out=low)
        if at_most(name, other):
            np.fmin(high, columns[other], out=high)
    return Range(low, high)


def likely_range(columns: Columns, name: str) -> Range:
    """The proven range, narrowed to the numerical value where there is one."""
    low, high = proven_range(columns, name)
    if low is high or name not in columns:
        return Range(low, high)
    unknown = np.isnan(value := columns[name])
    return Range(np.where(unknown, low, value), np.where(unknown, high, value))
