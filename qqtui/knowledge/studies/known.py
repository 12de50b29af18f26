"""The one path to the bounds on Q_E: simple proofs, the atlas, the theorems, then subfunctions.

`all_bounds` gives them for one function, with reasons. `combined` gives what is known of a class
with no work, and `Study.complete` adds the rest. Every command and screen reads one of them.
"""

from functools import lru_cache

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import simplest
from qqtui.functions.strings import parse_string
from qqtui.knowledge.atlas import solved_classes
from qqtui.knowledge.atlas.listed import listed_measures, quoted_bounds
from qqtui.knowledge.facts.bounds import Bounds, Origin, tightest
from qqtui.knowledge.facts.records import Facts
from qqtui.knowledge.studies.bounds import bounds_of
from qqtui.knowledge.studies.summary import Summary

_NO_FACTS = Facts()


def all_bounds(function: BooleanFunction) -> list[Bounds]:
    """Every bound that needs no new certificate. Among equals, the simplest proof comes first."""
    if function.oracle:  # the tables and the theorems are about queries that read one bit
        return bounds_of(function)
    return _all_bounds(function, function.label)


@lru_cache(maxsize=256)
def _all_bounds(function: BooleanFunction, label: str) -> list[Bounds]:
    """`label` keeps the cache from mixing up a function's names, which restrictions carry."""
    from qqtui.knowledge.studies.subfunctions import subfunction_bounds

    return bounds_of(function) + quoted_bounds(simplest(function)) + subfunction_bounds(function)


@lru_cache(maxsize=1024)
def _shipped(key: str) -> Facts:
    """What the atlas has on a class, and what the theorems say of it."""
    if solved := solved_classes.facts_of(key):  # these settle Q_E, so no table or theorem adds
        return solved
    core = parse_string(key)
    return _NO_FACTS if core.oracle else Facts(*listed_measures(core), *quoted_bounds(core))


def shipped_bounds(key: str) -> Bounds:
    """The same as two numbers, for work that is to repeat the atlas's solves and not take them."""
    return tightest([Summary(_shipped(key)).bounds], Origin.TABLES)


def combined(key: str, stored: Facts = _NO_FACTS) -> Summary:
    """The user's own results about the class `key`, with the atlas and theorems filling in."""
    shipped, own = _shipped(key), stored.own()
    from_atlas = shipped.names - own.names - {Origin.THEOREMS}
    proven_here = Summary(own).proven
    if proven_here:  # a table's bounds stop being news once they are proven here too
        from_atlas -= {Origin.TABLES}
    return Summary(shipped | stored, from_atlas, proven_here)
