"""Facts as JSON, the form in which the store and the atlas keep them (docs/formats.md)."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, fields
from fractions import Fraction
from typing import Any, TypeVar

from qqtui.knowledge.facts.records import (
    BorrowedBounds,
    Claim,
    Fact,
    Facts,
    MeasureFact,
    Measures,
    Origin,
    Screening,
    SuccessBounds,
    Unproven,
)
from qqtui.knowledge.measures.model import Measured
from qqtui.quantum.sdp.solution import Solution

_Record = TypeVar("_Record", Measures, Solution)


def to_json(fact: Fact) -> Any:
    """The value to keep under the fact's name. What the name says is not repeated."""
    match fact:
        case Measures() | Solution():
            return asdict(fact)
        case MeasureFact():
            return fact.value.to_json()
        case Claim():
            return {"claim": fact.claim, "summary": fact.summary, "function": fact.function}
        case SuccessBounds():
            return {"lower": str(fact.lower), "upper": str(fact.upper)}
        case Screening():
            return fact.seems_exact
        case Unproven():
            return fact.reason
        case BorrowedBounds():
            return {"lower": fact.lower, "upper": fact.upper}


def from_json(values: Mapping[str, Any]) -> Facts:
    """The facts kept under these names. One that makes no sense is left out, to be found anew."""
    facts = []
    for name, value in values.items():
        with suppress(KeyError, TypeError, ValueError, ZeroDivisionError):
            facts.append(_fact(name, value))
    return Facts(*facts)


def _fact(name: str, value: Any) -> Fact:
    """The typed fact that is stored under this name."""
    kind, _, detail = name.partition(":")
    match kind:
        case "measures":
            return _record(Measures, value)
        case "measure":
            return MeasureFact(detail, Measured.from_json(value))
        case "solve":
            return _record(Solution, value)
        case "claim":
            return Claim(int(detail), value["claim"], value["summary"], value["function"])
        case "success":
            return SuccessBounds(int(detail), Fraction(value["lower"]), Fraction(value["upper"]))
        case "screen":
            return Screening(int(detail), value)
        case "unproven":
            return Unproven(value)
        case _:
            return BorrowedBounds(Origin(name), value["lower"], value["upper"])


def _record(kind: type[_Record], value: Any) -> _Record:
    return kind(**{field.name: value[field.name] for field in fields(kind) if field.name in value})
