"""The one record of proven bounds on Q_E, whatever proves them."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from qqtui.knowledge.facts.restrictions import Restriction

UNBOUNDED = sys.maxsize
"""The `upper` end of a record that only bounds Q_E from below."""


class Origin(StrEnum):
    """What bounds rest on. The value is their name among a class's facts."""

    SIMPLE = "measures"  # simple proofs; stored together with the basic measures
    TABLES = "listed"  # the class's own row in a shipped table; never stored
    THEOREMS = "published"  # never stored
    SUBFUNCTIONS = "subfunctions"  # which rest on the tables and the theorems
    OLD_SUBFUNCTIONS = "bounds"  # the same, from a release that had other tables or limits


@dataclass(frozen=True)
class Bounds:
    """lower <= Q_E <= upper, proven by `reason`.

    `source` names the table, or cites the theorem. A lower bound may rest on a `restriction`.
    A reason may name variables, so a class's facts keep only the numbers and the `origin`.
    """

    lower: int = 0
    upper: int = UNBOUNDED
    reason: str = ""
    origin: Origin = Origin.SIMPLE
    source: str = "a simple proof"
    restriction: Restriction | None = None

    @property
    def meet(self) -> bool:
        return self.lower == self.upper


def tightest(found: Iterable[Bounds], origin: Origin = Origin.SIMPLE) -> Bounds:
    """The highest lower and the lowest upper bound, as a fact of this origin."""
    lower, upper = 0, UNBOUNDED
    for each in found:
        lower, upper = max(lower, each.lower), min(upper, each.upper)
    return Bounds(lower, upper, origin=origin)


def lower_bounds(found: Iterable[Bounds]) -> list[Bounds]:
    """Those that bound Q_E from below, the best first. Equally good ones keep their order."""
    telling = (each for each in found if each.lower or each.meet)
    return sorted(telling, key=lambda each: -each.lower)


def upper_bounds(found: Iterable[Bounds]) -> list[Bounds]:
    """Those that bound Q_E from above, the best first. Equally good ones keep their order."""
    return sorted((each for each in found if each.upper < UNBOUNDED), key=lambda each: each.upper)


def simplest_reason(found: list[Bounds], certified: list[Bounds]) -> Bounds:
    """The easiest to follow. Certificates come after proofs by hand, and a table's word last."""
    by_hand = [Origin.SIMPLE, Origin.THEOREMS, Origin.SUBFUNCTIONS]

    def effort(each: Bounds) -> int:
        if each in certified:
            return len(by_hand)
        return by_hand.index(each.origin) if each.origin in by_hand else len(by_hand) + 1

    return min(found, key=effort)


def improvements(found: list[Bounds], known: Bounds) -> list[Bounds]:
    """The best lower and the best upper bound, each alone, where it is better than `known`."""
    higher = [replace(each, upper=UNBOUNDED) for each in found if each.lower > known.lower]
    lower = [replace(each, lower=0) for each in found if each.upper < known.upper]
    return lower_bounds(higher)[:1] + upper_bounds(lower)[:1]
