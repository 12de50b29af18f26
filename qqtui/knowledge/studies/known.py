"""All that is known of a class with no work: the user's facts, the atlas and the theorems."""

from collections.abc import Sequence
from functools import lru_cache

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.strings import parse_string
from qqtui.knowledge.atlas import solved_classes
from qqtui.knowledge.atlas.listed import Listed, listed_bounds
from qqtui.knowledge.atlas.theorems import Published, published_bounds
from qqtui.knowledge.facts.records import BorrowedBounds, Facts, Measures, Origin
from qqtui.knowledge.studies.summary import Summary

_NO_FACTS = Facts()


def _best(origin: Origin, found: Sequence[Listed | Published]) -> Facts:
    """The best of these bounds as one fact, or no fact if there are none."""
    if not found:
        return _NO_FACTS
    lower, upper = max(each.lower for each in found), min(each.upper for each in found)
    return Facts(BorrowedBounds(origin, lower, upper))


def borrowed_bounds(core: BooleanFunction) -> Facts:
    """The best bounds on a class from the shipped tables, and from the theorems."""
    from_tables = _best(Origin.TABLES, listed_bounds(core))
    return from_tables | _best(Origin.THEOREMS, published_bounds(core))


@lru_cache(maxsize=1024)
def _shipped_and_published(key: str) -> tuple[Facts, Facts]:
    """What the atlas has on a class, and what the theorems say of it."""
    if solved := solved_classes.facts_of(key):  # these settle Q_E, so no table or theorem adds
        return solved, _NO_FACTS
    core = parse_string(key)
    rows = listed_bounds(core)
    measures = Facts(*(row.measures for row in rows if row.measures))
    shipped = measures | _best(Origin.TABLES, rows)
    return shipped, _best(Origin.THEOREMS, published_bounds(core))


def combined(key: str, stored: Facts = _NO_FACTS) -> Summary:
    """The user's own results about the class `key`, with the atlas and theorems filling in."""
    shipped, published = _shipped_and_published(key)
    facts = published | shipped | stored
    match shipped.of_kind(Measures) + stored.of_kind(Measures):
        case [theirs, ours]:
            facts = facts.plus(ours.merged(theirs))
    own = stored.own()
    from_atlas = shipped.names - own.names
    proven_here = Summary(own).proven
    if proven_here:  # a table's bounds stop being news once they are proven here too
        from_atlas -= {Origin.TABLES}
    return Summary(facts, from_atlas, proven_here)
