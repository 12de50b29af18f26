"""The kinds of fact. No fact names a variable, so each holds for every member of its class."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple, TypeVar

from qqtui.knowledge.measures.model import Measured
from qqtui.quantum.sdp.solution import Solution

EXACT = "exact"
NOT_EXACT = "not-exact"


@dataclass(frozen=True)
class Measures:
    """The measures that every study starts with, and the bounds on Q_E from simple proofs.

    These are also the columns of the shipped tables. A measure is None past its limit. Any other
    measure is a `MeasureFact`.
    """

    D: int | None
    degree: int | None
    f2_degree: int | None
    nonadaptive: int | None
    pairs: int | None
    parity: int | None
    lower: int
    upper: int

    def by_key(self) -> dict[str, int | None]:
        """The measures, under their keys in the table of measures."""
        return {
            "D": self.D,
            "degree": self.degree,
            "f2_degree": self.f2_degree,
            "nonadaptive": self.nonadaptive,
            "pairs_depth": self.pairs,
            "parity_depth": self.parity,
        }

    def merged(self, other: Measures) -> Measures:
        """The best of both. An earlier release may have had weaker bounds, or lower limits."""
        names = [field.name for field in fields(self)]
        missing = {name: getattr(other, name) for name in names if getattr(self, name) is None}
        lower, upper = max(self.lower, other.lower), min(self.upper, other.upper)
        return replace(self, **missing, lower=lower, upper=upper)


@dataclass(frozen=True)
class MeasureFact:
    """The value of the measure `key`, from the table of measures."""

    key: str
    value: Measured


@dataclass(frozen=True)
class Claim:
    """A checked certificate for the member `function`: so many queries are, or are not, exact."""

    queries: int
    claim: str
    summary: str
    function: str


@dataclass(frozen=True)
class SuccessBounds:
    """A checked certificate puts the best success probability between two rationals."""

    queries: int
    lower: Fraction
    upper: Fraction


@dataclass(frozen=True)
class Screening:
    """The fast numerical test of exactness. `seems_exact` is None if it could not tell."""

    queries: int
    seems_exact: bool | None


@dataclass(frozen=True)
class Unproven:
    """Why a search for certificates left a gap between the bounds."""

    reason: str


class Origin(StrEnum):
    """Where bounds were taken from. The value is the fact's name."""

    TABLES = "listed"  # the class's own row in a shipped table; never stored
    THEOREMS = "published"  # never stored
    SUBFUNCTIONS = "subfunctions"  # which rest on the tables and the theorems
    OLD_SUBFUNCTIONS = "bounds"  # the same, from a version 1 store, which knew no theorem


@dataclass(frozen=True)
class BorrowedBounds:
    """Proven bounds on Q_E that rest on a shipped table or a theorem, not on this user's work."""

    origin: Origin
    lower: int
    upper: int


Fact = (
    Measures
    | MeasureFact
    | Solution
    | Claim
    | SuccessBounds
    | Screening
    | Unproven
    | BorrowedBounds
)
_Kind = TypeVar("_Kind", bound=Fact)


def name_of(fact: Fact) -> str:
    """The name under which a fact is kept. A class has one fact of each name."""
    match fact:
        case Measures():
            return "measures"
        case MeasureFact():
            return f"measure:{fact.key}"
        case Solution():
            return f"solve:{fact.queries}"
        case Claim():
            return f"claim:{fact.queries}"
        case SuccessBounds():
            return f"success:{fact.queries}"
        case Screening():
            return f"screen:{fact.queries}"
        case Unproven():
            return "unproven"
        case BorrowedBounds():
            return fact.origin.value


class Facts:
    """The facts about one class. It never changes; of two facts with one name, the later counts.

    >>> facts = Facts(Unproven("too large")).plus(Screening(3, True), Unproven("on the edge"))
    >>> len(facts), facts.of_kind(Unproven)
    (2, [Unproven(reason='on the edge')])
    """

    def __init__(self, *facts: Fact) -> None:
        self._by_name = {name_of(fact): fact for fact in facts}

    def __iter__(self) -> Iterator[Fact]:
        return iter(self._by_name.values())

    def __len__(self) -> int:
        return len(self._by_name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Facts) and self._by_name == other._by_name

    def __repr__(self) -> str:
        return f"Facts({', '.join(map(repr, self))})"

    def __or__(self, other: Facts) -> Facts:
        return Facts(*self, *other)

    def plus(self, *facts: Fact) -> Facts:
        return Facts(*self, *facts)

    @property
    def names(self) -> frozenset[str]:
        return frozenset(self._by_name)

    def of_kind(self, kind: type[_Kind]) -> list[_Kind]:
        return [fact for fact in self if isinstance(fact, kind)]

    def own(self) -> Facts:
        """Without the bounds that rest on a shipped table or a published theorem."""
        return Facts(*(fact for fact in self if not isinstance(fact, BorrowedBounds)))


class Finding(NamedTuple):
    """A new fact about the class `key`, with the certificate's text if it is a claim."""

    key: str
    fact: Fact
    certificate: str | None = None

    @property
    def quick(self) -> bool:
        """Whether it is a measure or a bound, which comes out the same whenever it is computed."""
        return isinstance(self.fact, Measures | MeasureFact | BorrowedBounds)
