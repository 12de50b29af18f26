"""Whether a comparison such as `D-QE>=3` follows from what is known of a row.

Each column lies in an interval, so the columns of a comparison lie in a box. The comparison holds
if it does at every point of the box that the theorems between the columns allow. Interval
arithmetic on the whole box mostly settles that. If it does not, the box is halved along a
whole-numbered column, again and again, until every part is settled.
"""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache

from qqtui.lists.catalogue.columns import Column, at_most, column_named
from qqtui.lists.catalogue.profiles import Profile
from qqtui.lists.catalogue.quantities import columns_in
from qqtui.lists.catalogue.values import NUMERICAL, is_narrow
from qqtui.support.arithmetic.expressions import Expression
from qqtui.support.arithmetic.intervals import INFINITY, End, Excluded, Interval, evaluate, subtract

SIGNS: dict[str, Callable[[int, int], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
# After so many parts of one box, the comparison is left open. Two columns of 1,024 values fit.
_MOST_PARTS = 10_000

_Box = dict[str, Interval]


class Truth(IntEnum):
    """How a condition stands on a row. Several conditions together have the least of theirs."""

    FAILS = 0
    FAILS_NUMERICALLY = 1
    OPEN = 2
    HOLDS_NUMERICALLY = 3
    HOLDS = 4

    @classmethod
    def of(cls, holds: bool) -> "Truth":
        return cls.HOLDS if holds else cls.FAILS

    def negated(self) -> "Truth":
        return Truth(Truth.HOLDS - self)


@dataclass(frozen=True)
class Inequality:
    """Two expressions with one of the `SIGNS` between them."""

    left: Expression
    sign: str
    right: Expression

    @cached_property
    def columns(self) -> list[Column]:
        return columns_in(self.left, self.right)

    def sides(self, box: _Box) -> tuple[Interval, Interval]:
        return evaluate(self.left, box), evaluate(self.right, box)

    def truth(self, profile: Profile) -> Truth:
        """It fails where a column does not apply, or where it divides by zero."""
        values = [value for column in self.columns if (value := profile.value(column.name))]
        if len(values) < len(self.columns):
            return Truth.FAILS
        proven = [end for value in values for end in value.proven]
        holds = _holds_throughout(self, profile.not_applicable, False, *proven)
        if holds is not None:
            return Truth.of(holds)
        likely = [end for value in values for end in value.likely]
        numerical = any(value.standing == NUMERICAL for value in values)
        holds = _holds_throughout(self, profile.not_applicable, numerical, *likely)
        if holds is None:
            return Truth.OPEN
        return Truth.HOLDS_NUMERICALLY if holds else Truth.FAILS_NUMERICALLY


# The ends are separate arguments, so that `typed` tells an excluded end from an included one.
@lru_cache(maxsize=2**14, typed=True)
def _holds_throughout(
    inequality: Inequality, not_applicable: frozenset[str], numerical: bool, *ends: End
) -> bool | None:
    """True if it holds on the whole box, False if it holds nowhere, and otherwise None.

    `ends` are the low and the high end of each column in turn. With `numerical`, two sides that
    overlap count as equal, if each is narrow.
    """
    names = [column.name for column in inequality.columns]
    order = [(a, b) for a in names for b in names if a != b and at_most(a, b, not_applicable)]
    parts = [dict(zip(names, map(Interval, ends[::2], ends[1::2]), strict=True))]
    seen: set[bool] = set()
    for _ in range(_MOST_PARTS):
        if len(seen) > 1 or not parts:
            break
        if (box := _ordered(parts.pop(), order)) is None:
            continue
        outcomes = _outcomes(inequality, box, order)
        if len(outcomes) == 1:
            seen |= outcomes
        elif halves := _halves(box):
            parts += halves
        elif numerical and all(map(is_narrow, [*box.values(), *inequality.sides(box)])):
            seen.add(SIGNS[inequality.sign](0, 0))
        else:
            return None
    return seen.pop() if len(seen) == 1 and not parts else None


def _ordered(box: _Box, order: Sequence[tuple[str, str]]) -> _Box | None:
    """The box, shrunk so that each pair in `order` can have a <= b. None if no point is left."""
    box = dict(box)
    for small, large in order:
        box[small] = Interval(box[small].low, min(box[small].high, box[large].high))
        box[large] = Interval(max(box[large].low, box[small].low), box[large].high)
    for name, (low, high) in box.items():
        if column_named(name).whole and high < INFINITY:
            box[name] = Interval(-(-low // 1), high // 1)
    return box if all(low <= high for low, high in box.values()) else None


def _outcomes(inequality: Inequality, box: _Box, order: Sequence[tuple[str, str]]) -> set[bool]:
    """Whether the comparison may hold in the box, and whether it may fail, by intervals."""
    try:
        low, high = subtract(*inequality.sides(box))
    except ZeroDivisionError:
        return {False}
    # A theorem between two bare columns settles what intervals cannot, if neither is whole.
    sides = tuple(getattr(side, "name", "") for side in (inequality.left, inequality.right))
    if sides in order:
        high = min(high, 0)
    if sides[::-1] in order:
        low = max(low, 0)
    zero_is_excluded = any(end == 0 and type(end) is Excluded for end in (low, high))
    possible = {-1: low < 0, 0: low <= 0 <= high and not zero_is_excluded, 1: high > 0}
    return {SIGNS[inequality.sign](sign, 0) for sign in possible if possible[sign]}


def _halves(box: _Box) -> list[_Box]:
    """The box, cut across its widest whole-numbered column. Empty if there is none to cut."""
    widths = {
        name: high - low
        for name, (low, high) in box.items()
        if column_named(name).whole and low < high < INFINITY
    }
    if not widths:
        return []
    name = max(widths, key=widths.__getitem__)
    low, high = box[name]
    middle = (low + high) // 2
    return [box | {name: Interval(low, middle)}, box | {name: Interval(middle + 1, high)}]
