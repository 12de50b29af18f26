"""The kinds of fact. No fact names a variable, so each holds for every member of its class."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeVar

from qqtui.knowledge.facts.bounds import Bounds, Origin, tightest
from qqtui.knowledge.measures.model import Measured
from qqtui.quantum.sdp.solution import Solution

EXACT = "exact"
NOT_EXACT = "not-exact"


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


@dataclass(frozen=True)
class OtherSolve:
    """A solve for a kind of error other than the worst case. `key` is that kind's `result_key`."""

    key: str
    solution: Solution


Fact = MeasureFact | Bounds | Solution | OtherSolve | Claim | SuccessBounds | Screening | Unproven
_Kind = TypeVar("_Kind", bound=Fact)


def name_of(fact: Fact) -> str:
    """The name under which a fact is kept. A class has one fact of each name."""
    match fact:
        case MeasureFact():
            return f"measure:{fact.key}"
        case Solution():
            return f"solve:{fact.queries}"
        case OtherSolve():
            return f"error:{fact.key}:{fact.solution.queries}"
        case Claim():
            return f"claim:{fact.queries}"
        case SuccessBounds():
            return f"success:{fact.queries}"
        case Screening():
            return f"screen:{fact.queries}"
        case Unproven():
            return "unproven"
        case Bounds():
            return fact.origin.value


class Facts:
    """The facts about one class. It never changes; of two facts with one name, the later counts.

    Bounds are all proven, so of those the tightest count.

    >>> facts = Facts(Unproven("too large")).plus(Screening(3, True), Unproven("on the edge"))
    >>> len(facts), facts.of_kind(Unproven)
    (2, [Unproven(reason='on the edge')])
    """

    def __init__(self, *facts: Fact) -> None:
        self._by_name: dict[str, Fact] = {}
        for fact in facts:
            earlier = self._by_name.get(name := name_of(fact))
            if isinstance(fact, Bounds) and (earlier or fact.reason):
                both = [earlier, fact] if isinstance(earlier, Bounds) else [fact]
                self._by_name[name] = tightest(both, fact.origin)
            else:
                self._by_name[name] = fact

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

    def value(self, key: str) -> Measured | None:
        """Any measure of the table of measures, or None if it has not been computed."""
        fact = self._by_name.get(f"measure:{key}")
        return fact.value if isinstance(fact, MeasureFact) else None

    def whole(self, key: str) -> int | None:
        """A whole-numbered measure, or None if it has not been computed or is past its limit."""
        result = self.value(key)
        return None if result is None or result.value is None else int(result.value)

    def own(self) -> Facts:
        """Without the bounds that rest on a shipped table or a published theorem."""
        borrowed = (each for each in self.of_kind(Bounds) if each.origin is not Origin.SIMPLE)
        names = set(map(name_of, borrowed))
        return Facts(*(fact for name, fact in self._by_name.items() if name not in names))


class Finding(NamedTuple):
    """A new fact about the class `key`, with the certificate's text if it is a claim.

    `measures` were computed along with it, and are stored in the same transaction.
    """

    key: str
    fact: Fact
    certificate: str | None = None
    measures: tuple[MeasureFact, ...] = ()

    @property
    def quick(self) -> bool:
        """Whether it is a measure or a bound, which comes out the same whenever it is computed."""
        return isinstance(self.fact, MeasureFact | Bounds)
