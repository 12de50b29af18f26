"""What is known of a class of functions, and what follows from it.

Facts are kept by name under the class's key, in the store and in the atlas alike:

    measures    the fields of `Measures`
    solve:T     the fields of an optimal `Solution`
    claim:T     a checked certificate's claim and summary, and the member that it is about
    success:T   the `lower` and `upper` success that a checked certificate shows, as "p/q"
    bounds      a `lower` and an `upper` bound that improve on the measures', as from subfunctions
    listed      the `lower` and `upper` bound in a shipped table, its `source`; never stored
    screen:T    the fast numerical test: true, false or null
    unproven    why a search for proofs left a gap

No fact names a variable, so each holds for every member of the class.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from qqtui.sdp.solution import PROVEN_NOT_EXACT, RESOLUTION, Solution, settled
from qqtui.studies.bounds import Bound, Measures

Facts = dict[str, Any]
_BOUNDING = ("measures", "bounds", "listed")


class Finding(NamedTuple):
    """A new fact about the class `key`, with the certificate's text if it is a claim."""

    key: str
    name: str
    value: Any
    certificate: str | None = None


@dataclass(frozen=True)
class Summary:
    facts: Facts = field(default_factory=dict)
    from_atlas: frozenset[str] = frozenset()

    @cached_property
    def measures(self) -> Measures | None:
        return Measures(**self.facts["measures"]) if "measures" in self.facts else None

    def numbered(self, kind: str) -> dict[int, Any]:
        """The facts `kind:T`, by T."""
        pairs = ((name.partition(":"), value) for name, value in self.facts.items())
        return dict(sorted((int(t), value) for (start, _, t), value in pairs if start == kind))

    def certified(self, claim: str) -> dict[int, Bound]:
        """The bound that each certificate with this claim gives, by its number of queries."""
        return {
            t: Bound(t + (claim != "exact"), f"a certificate at t = {t}: {fact['summary']}")
            for t, fact in self.numbered("claim").items()
            if fact["claim"] == claim
        }

    def reasons(self, claim: str, own: list[Bound]) -> list[Bound]:
        """The upper bounds (`exact`) or the lower, best first: a member's `own`, and the facts'."""
        side, sign = ("upper", 1) if claim == "exact" else ("lower", -1)
        found = list(own)
        for t, bound in self.certified(claim).items():
            origin = " (from the atlas)" * (f"claim:{t}" in self.from_atlas)
            found.append(Bound(bound.value, bound.reason + origin))
        if listed := self.facts.get("listed"):
            reason = f"it is proven in {listed['source']} that ships with qqtui"
            found.append(Bound(listed[side], reason))
        # Capped searches can go further on one member of a class than on another.
        best = getattr(self, side)
        if best is not None and all(sign * best < sign * bound.value for bound in found):
            found.append(Bound(best, "an isomorphic function has this bound, by a simple proof"))
        return sorted(found, key=lambda bound: sign * bound.value)

    def _stated(self, side: str) -> list[int]:
        return [self.facts[name][side] for name in _BOUNDING if name in self.facts]

    @cached_property
    def lower(self) -> int:
        refuted = (bound.value for bound in self.certified("not-exact").values())
        return max([0, *self._stated("lower"), *refuted])

    @cached_property
    def upper(self) -> int | None:
        return min([*self._stated("upper"), *self.certified("exact")], default=None)

    def improvement(self, lower: int, upper: int) -> dict[str, int] | None:
        """The fact `bounds` to record, if these bounds say more than is known."""
        if lower <= self.lower and self.upper is not None and upper >= self.upper:
            return None
        old = self.facts.get("bounds", {"lower": lower, "upper": upper})
        return {"lower": max(lower, old["lower"]), "upper": min(upper, old["upper"])}

    @property
    def proven(self) -> bool:
        return self.lower == self.upper

    def seems_exact(self, queries: int) -> bool | None:
        """The numerical evidence at one number of queries, if there is any."""
        if (screened := self.facts.get(f"screen:{queries}")) is not None:
            return bool(screened)
        solved = self.facts.get(f"solve:{queries}")
        return None if solved is None else Solution(**solved).seems_exact

    @cached_property
    def estimate(self) -> int | None:
        """Q_E where it is proven, or else the fewest queries that seem exact, if known."""
        if self.upper is None:
            return None
        evidence = {t: self.seems_exact(t) for t in range(self.lower, self.upper)}
        least = min((t for t, exact in evidence.items() if exact), default=self.upper)
        return least if evidence.get(least - 1, False) is False else None

    @property
    def standing(self) -> str:
        return "proven" if self.proven else "bounds" if self.estimate is None else "numerical"

    def solution(self, queries: int) -> Solution | None:
        if self.upper is not None and queries >= self.upper:
            return settled(queries, f"Q_E is proven to be at most {self.upper}")
        solved = self.facts.get(f"solve:{queries}")
        return None if solved is None else self.with_standing(Solution(**solved))

    def proven_success(self, queries: int) -> tuple[Fraction, Fraction] | None:
        """The bounds that a certificate has put on the best success probability, if one has."""
        fact = self.facts.get(f"success:{queries}")
        return None if fact is None else (Fraction(fact["lower"]), Fraction(fact["upper"]))

    def with_standing(self, solution: Solution) -> Solution:
        refuted = solution.queries < self.lower
        return replace(solution, standing=PROVEN_NOT_EXACT) if refuted else solution

    def bounded_error(self, epsilon: float) -> int | None:
        """Q_ε, if the solves so far decide it. With no query, only a guess is left."""
        for queries in range(0 if self.upper is None else self.upper + 1):
            solution = self.solution(queries)
            if solution is None and (queries or epsilon >= 0.5 - RESOLUTION):
                break
            if solution and solution.error <= epsilon + solution.resolution:
                return queries
        return None

    @property
    def beats_parity(self) -> str | None:
        """Why Q_E is proven to be less than the depth of every parity tree, if it is."""
        if self.measures is None or self.upper is None:
            return None
        enough = "1 quantum query does" if self.upper == 1 else f"{self.upper} quantum queries do"
        start = f"{enough}, but every parity tree needs"
        if self.upper < (f2_degree := self.measures.f2_degree or 0):
            return f"{start} at least {f2_degree}, the degree over F2"
        if self.upper < (depth := self.measures.parity or 0):
            return f"{start} {depth}, by exhaustive search"
        return None


def complexity_text(lower: int, upper: int | None, estimate: int | None) -> str:
    """Q_E in a few characters: `2✓` proven, `~2` numerical, `2..4` bounds alone."""
    if upper is None:
        return "?"
    return (
        f"{upper}✓"
        if lower == upper
        else f"{lower}..{upper}"
        if estimate is None
        else f"~{estimate}"
    )
