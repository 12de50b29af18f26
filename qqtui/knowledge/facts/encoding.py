"""Facts as JSON, the form in which the store and the atlas keep them (docs/formats.md)."""

import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, fields
from fractions import Fraction
from typing import Any

from qqtui.knowledge.facts.bounds import Bounds, Origin
from qqtui.knowledge.facts.records import (
    Claim,
    Fact,
    Facts,
    MeasureFact,
    OtherSolve,
    Screening,
    SuccessBounds,
    Unproven,
    name_of,
)
from qqtui.knowledge.measures.model import Measured, Status
from qqtui.knowledge.measures.table import MEASURES
from qqtui.quantum.sdp.solution import Solution
from qqtui.support import limits

BASIC_MEASURES = {
    "D": "D",
    "degree": "degree",
    "f2_degree": "f2_degree",
    "nonadaptive": "nonadaptive",
    "pairs": "pairs_depth",
    "parity": "parity_depth",
}
"""The measures that every study starts with: each one's heading in stored rows, and its key."""

Row = Mapping[str, int | None]
"""The basic measures by their headings, None past a limit, and `lower` and `upper` for Q_E."""

# Raise it when a method, a theorem or a shipped table reaches further, and no limit has changed.
_REVISION = 1


def reach() -> str:
    """A checksum of how far this release reaches: of every limit, and of each measure's own.

    What was given up at a limit is stored with it, and is tried again once it differs.
    """
    stated = [value for value in vars(limits).values() if isinstance(value, int | float)]
    own = [measure.limit for measure in MEASURES]
    return f"{zlib.crc32(repr((_REVISION, stated, limits.TREE_BITS, own)).encode()):08x}"


def row_bounds(row: Row) -> Bounds:
    """A row's bounds on Q_E. Raises ValueError if it lacks one."""
    lower, upper = row["lower"], row["upper"]
    if lower is None or upper is None:
        raise ValueError("a row without its bounds")
    return Bounds(lower, upper)


def row_measures(row: Row) -> list[MeasureFact]:
    """The measures that a row has. One that was past its limit is left out, to be tried again."""
    values = ((key, row[heading]) for heading, key in BASIC_MEASURES.items())
    return [MeasureFact(key, Measured.exact(value)) for key, value in values if value is not None]


def to_row(facts: Facts, bounds: Bounds) -> Row:
    """The basic measures among the facts, with these bounds."""
    row = {heading: facts.whole(key) for heading, key in BASIC_MEASURES.items()}
    return row | {"lower": bounds.lower, "upper": bounds.upper}


def to_json(found: Iterable[Fact]) -> dict[str, Any]:
    """The value to keep under each name. The simple bounds and the basic measures make one row."""
    facts = Facts(*found)
    values = {name_of(fact): _value(fact) for fact in facts}
    for bounds in facts.of_kind(Bounds):
        if bounds.origin is Origin.SIMPLE:
            values[name_of(bounds)] = row = to_row(facts, bounds)
            for measure in row_measures(row):
                del values[name_of(measure)]
    return values


def _value(fact: Fact) -> Any:
    """What the fact's name says is not repeated."""
    match fact:
        case Solution():
            return {name: value for name, value in asdict(fact).items() if name != "error_kind"}
        case OtherSolve():
            return asdict(fact.solution)
        case MeasureFact(value=Measured(status=Status.PAST_LIMIT)):
            return fact.value.to_json() | {"reach": reach()}
        case MeasureFact():
            return fact.value.to_json()
        case Claim():
            return {"claim": fact.claim, "summary": fact.summary, "function": fact.function}
        case SuccessBounds():
            return {"lower": str(fact.lower), "upper": str(fact.upper)}
        case Screening():
            return fact.seems_exact
        case Unproven():
            return {"reason": fact.reason, "reach": reach()}
        case Bounds():
            return {"lower": fact.lower, "upper": fact.upper, "reach": reach()}


def from_json(values: Mapping[str, Any]) -> Facts:
    """The facts kept under these names. One that makes no sense is left out, to be found anew."""
    facts: list[Fact] = []
    for name, value in values.items():
        with suppress(KeyError, TypeError, ValueError, ZeroDivisionError):
            facts += list(_facts(name, value))
    return Facts(*facts)


def _facts(name: str, value: Any) -> Iterator[Fact]:
    """The typed facts under one name, without what was given up under another reach."""
    kind, _, detail = name.partition(":")
    match kind:
        case "measures":
            yield from row_measures(value)
            yield row_bounds(value)
        case "measure":
            result = Measured.from_json(value)
            if result.status is not Status.PAST_LIMIT or _has_this_reach(value):
                yield MeasureFact(detail, result)
        case "solve":
            yield _solution(value)
        case "error":
            yield OtherSolve(detail.rpartition(":")[0], _solution(value))
        case "claim":
            yield Claim(int(detail), value["claim"], value["summary"], value["function"])
        case "success":
            yield SuccessBounds(int(detail), Fraction(value["lower"]), Fraction(value["upper"]))
        case "screen":
            yield Screening(int(detail), value)
        case "unproven":
            if _has_this_reach(value):
                yield Unproven(value["reason"])
        case _:
            origin = Origin(name)
            if not _has_this_reach(value):  # they still hold, but may not be the best
                origin = Origin.OLD_SUBFUNCTIONS
            yield Bounds(value["lower"], value["upper"], origin=origin)


def _solution(value: Any) -> Solution:
    names = (field.name for field in fields(Solution))
    return Solution(**{name: value[name] for name in names if name in value})


def _has_this_reach(value: Any) -> bool:
    return isinstance(value, dict) and value.get("reach") == reach()
