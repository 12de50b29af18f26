"""What follows from the facts about a class. Everything else reads facts through a `Summary`."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.facts.bounds import (
    UNBOUNDED,
    Bounds,
    Origin,
    improvements,
    lower_bounds,
    tightest,
    upper_bounds,
)
from qqtui.knowledge.facts.encoding import BASIC_MEASURES
from qqtui.knowledge.facts.records import (
    EXACT,
    Claim,
    OtherSolve,
    Screening,
    SuccessBounds,
    Unproven,
    name_of,
)
from qqtui.knowledge.facts.records import Facts as Facts
from qqtui.knowledge.facts.records import Finding as Finding
from qqtui.knowledge.measures.model import Measured, Status
from qqtui.quantum.sdp.error_kinds.kinds import WORST, ErrorKind, result_key
from qqtui.quantum.sdp.solution import PROVEN_EXACT, PROVEN_NOT_EXACT, RESOLUTION, Solution, settled

if TYPE_CHECKING:
    from qqtui.classical.parity_bounds import DepthBound

PARITY_DEPTH = "parity_depth"
_GUESSING_ERROR = 0.5  # the least error with no query, unless the function is constant


@dataclass(frozen=True)
class Summary:
    """The facts about a class, and what they imply.

    `known.combined` sets the other two fields. `from_atlas` has the names of the facts that shipped
    with qqtui, and `proven_here` says if the bounds meet without any atlas, table or theorem.
    """

    facts: Facts = field(default_factory=Facts)
    from_atlas: frozenset[str] = frozenset()
    proven_here: bool = False

    # Measures

    def value(self, key: str) -> Measured | None:
        """Any measure of the table of measures, or None if it has not been computed."""
        return self.facts.value(key)

    def whole(self, key: str) -> int | None:
        """A whole-numbered measure, or None if it has not been computed or is past its limit."""
        return self.facts.whole(key)

    def with_shipped(self, facts: Facts) -> Summary:
        """With these facts from a shipped table."""
        both = self.facts | facts if self.facts else facts
        return replace(self, facts=both, from_atlas=self.from_atlas | facts.names)

    @cached_property
    def measured(self) -> bool:
        """Whether it has the basic measures, and the simple bounds unless Q_E is proven."""
        bounded = self.proven or Origin.SIMPLE in self.facts.names
        return bounded and all(map(self.value, BASIC_MEASURES.values()))

    @property
    def complete(self) -> bool:
        """Whether `Study.complete` has nothing to add."""
        return self.measured and (self.proven or Origin.SUBFUNCTIONS in self.facts.names)

    def fresher(self, other: Summary) -> Summary:
        """The later of two summaries of a class. Facts only grow, or become the user's own."""
        return max(
            self, other, key=lambda each: (len(each.facts), -len(each.from_atlas), each.complete)
        )

    # Proven bounds on Q_E

    @property
    def certified(self) -> list[Bounds]:
        """The bound that each certificate proves."""
        found = []
        for claim in self.facts.of_kind(Claim):
            reason = f"a certificate at t = {claim.queries}: {claim.summary}"
            if name_of(claim) in self.from_atlas:
                reason += " (from the atlas)"
            if claim.claim == EXACT:
                found.append(Bounds(upper=claim.queries, reason=reason))
            else:
                found.append(Bounds(lower=claim.queries + 1, reason=reason))
        return found

    @cached_property
    def bounds(self) -> Bounds:
        return tightest(self.facts.of_kind(Bounds) + self.certified)

    @property
    def lower(self) -> int:
        return self.bounds.lower

    @property
    def upper(self) -> int | None:
        """None while nothing is known."""
        return None if self.bounds.upper == UNBOUNDED else self.bounds.upper

    @property
    def proven(self) -> bool:
        return self.bounds.meet

    @property
    def unproven(self) -> str | None:
        """Why the last search for certificates left a gap, if one did."""
        return next((fact.reason for fact in self.facts.of_kind(Unproven)), None)

    @property
    def upper_is_shipped(self) -> bool:
        """Whether only a proof in the atlas gives so good an upper bound."""
        shipped = self.from_atlas - {Origin.SIMPLE}
        others = (fact for fact in self.facts if name_of(fact) not in shipped)
        return Summary(Facts(*others)).upper != self.upper

    def reasons(self, own: list[Bounds]) -> tuple[list[Bounds], list[Bounds]]:
        """The lower and the upper bounds, the best first: one member's `own`, and the class's."""
        found = own + self.certified
        # Capped searches can go further on one member of a class than on another.
        reason = "an isomorphic function has this bound, by a simple proof or from its subfunctions"
        found += improvements([replace(self.bounds, reason=reason)], tightest(found))
        return lower_bounds(found), upper_bounds(found)

    # Success probabilities

    @cached_property
    def _solves(self) -> dict[int, Solution]:
        return {fact.queries: fact for fact in self.facts.of_kind(Solution)}

    @cached_property
    def screenings(self) -> dict[int, bool | None]:
        """The outcome of the fast numerical test, for each number of queries that has had it."""
        return {fact.queries: fact.seems_exact for fact in self.facts.of_kind(Screening)}

    @property
    def solved_queries(self) -> list[int]:
        """The numbers of queries at which the program has been solved."""
        return sorted(self._solves)

    def solve_is_shipped(self, queries: int) -> bool:
        return queries in self._solves and name_of(self._solves[queries]) in self.from_atlas

    def solution(self, queries: int) -> Solution | None:
        """The best success probability with so many queries, from a proof or a solve."""
        if self.upper is not None and queries >= self.upper:
            return settled(queries, f"Q_E is proven to be at most {self.upper}")
        solved = self._solves.get(queries)
        return None if solved is None else self.with_standing(solved)

    def solution_for(
        self, function: BooleanFunction, kind: ErrorKind, queries: int
    ) -> Solution | None:
        """The same for any kind of error, and a member of the class that the kind fits.

        An exact algorithm succeeds with 1 under every kind.
        """
        known = self.solution(queries)
        if kind == WORST:
            return known
        if known and known.standing == PROVEN_EXACT:
            return replace(known, error_kind=kind.text)
        key = result_key(function, kind)
        solved = (fact.solution for fact in self.facts.of_kind(OtherSolve) if fact.key == key)
        return next((each for each in solved if each.queries == queries), None)

    def with_standing(self, solution: Solution) -> Solution:
        """A worst-case solution, marked as proven not exact if the lower bound shows that."""
        refuted = solution.queries < self.lower and solution.error_kind == WORST.text
        return replace(solution, standing=PROVEN_NOT_EXACT) if refuted else solution

    def proven_success(self, queries: int) -> tuple[Fraction, Fraction] | None:
        """The bounds that a certificate has put on the best success probability, if one has."""
        for fact in self.facts.of_kind(SuccessBounds):
            if fact.queries == queries:
                return fact.lower, fact.upper
        return None

    def seems_exact(self, queries: int) -> bool | None:
        """The numerical evidence at one number of queries, if there is any."""
        if (screened := self.screenings.get(queries)) is not None:
            return bool(screened)
        solved = self._solves.get(queries)
        return None if solved is None else solved.seems_exact

    @cached_property
    def estimate(self) -> int | None:
        """Q_E where it is proven, or else the fewest queries that seem exact, if known."""
        if self.upper is None:
            return None
        open_cases = range(self.lower, self.upper)
        least = next((t for t in open_cases if self.seems_exact(t)), self.upper)
        one_fewer_fails = least == self.lower or self.seems_exact(least - 1) is False
        return least if one_fewer_fails else None

    @property
    def standing(self) -> str:
        """How Q_E is known: `proven`, `numerical`, or by its `bounds` alone."""
        if self.proven:
            return "proven"
        return "bounds" if self.estimate is None else "numerical"

    def bounded_error(self, epsilon: float) -> int | None:
        """Q_ε, if the solves so far decide it."""
        if self.upper is None:
            return None
        guessing_may_do = epsilon >= _GUESSING_ERROR - RESOLUTION
        for queries in range(self.upper + 1):
            solution = self.solution(queries)
            if solution is None and (queries or guessing_may_do):
                break
            if solution and solution.error <= epsilon + solution.resolution:
                return queries
        return None

    # Q_E against parity trees

    @property
    def has_parity_trees(self) -> bool:
        """There are none, and so there is no star, where an oracle's answer has several bits."""
        depth = self.value(PARITY_DEPTH)
        return depth is None or depth.status is not Status.NOT_APPLICABLE

    @property
    def marked_star(self) -> bool | None:
        """`star` for the mark in a list. False has no mark, and None has that of an open case."""
        return self.has_parity_trees and self.star

    @property
    def star(self) -> bool | None:
        """Whether Q_E is less than the depth of every parity tree, or None if that is not known."""
        if self.beats_parity:
            return True
        if self.upper is None or not self.has_parity_trees:
            return None
        # Classical trees and trees of pair parities are parity trees too.
        depth = self.value(PARITY_DEPTH)
        depths = (self.whole("D"), self.whole("pairs_depth"), depth.high if depth else None)
        return False if any(each is not None and each <= self.lower for each in depths) else None

    @property
    def beats_parity(self) -> str | None:
        """Why Q_E is proven to be less than the depth of every parity tree, if it is."""
        return self.separation()

    def separation(self, parity_bound: DepthBound | None = None) -> str | None:
        """The same, with the reason of `parity_bound` where the depth itself is not known."""
        if self.upper is None:
            return None
        enough = "1 quantum query does" if self.upper == 1 else f"{self.upper} quantum queries do"
        # The degree applies to every function but those for another oracle.
        degree = self.value("degree")
        on = " on the answers" if degree and degree.status is Status.NOT_APPLICABLE else ""
        start = f"{enough}, but every parity tree{on} needs"
        if self.upper < (f2_degree := self.whole("f2_degree") or 0):
            return f"{start} at least {f2_degree}, the degree over F2"
        if self.upper < (depth := self.whole(PARITY_DEPTH) or 0):
            return f"{start} {depth}"
        if parity_bound and self.upper < parity_bound.depth:
            return f"{start} at least {parity_bound.depth}, since {parity_bound.reason}"
        bounds = self.value(PARITY_DEPTH)
        if bounds and bounds.low is not None and self.upper < bounds.low:
            return f"{start} at least {bounds.low}"
        return None


def complexity_text(lower: int, upper: int | None, estimate: int | None) -> str:
    """Q_E in a few characters: `2✓` proven, `~2` numerical, `2..4` bounds alone."""
    if upper is None:
        return "?"
    if lower == upper:
        return f"{upper}✓"
    return f"{lower}..{upper}" if estimate is None else f"~{estimate}"
