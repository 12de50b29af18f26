"""The study of one function: compute what is asked and not yet known, and report each new fact."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from qqtui.classical.parity_bounds import parity_lower_bound
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key, simplest
from qqtui.knowledge.atlas.listed import quoted_bounds
from qqtui.knowledge.facts.bounds import Bounds, Origin, tightest
from qqtui.knowledge.facts.records import (
    Claim,
    Fact,
    Facts,
    Finding,
    MeasureFact,
    OtherSolve,
    Screening,
    SuccessBounds,
    Unproven,
)
from qqtui.knowledge.measures.evaluation import evaluate
from qqtui.knowledge.measures.model import Measured
from qqtui.knowledge.measures.table import BY_KEY
from qqtui.knowledge.studies.bounds import basic_measures, bounds_of
from qqtui.knowledge.studies.feasibility import takes_minutes
from qqtui.knowledge.studies.known import all_bounds, combined, shipped_bounds
from qqtui.knowledge.studies.reporter import Reporter as Reporter
from qqtui.knowledge.studies.summary import Summary
from qqtui.quantum.proofs.progress import ProofProgress
from qqtui.quantum.sdp.error_kinds.kinds import WORST, ErrorKind, result_key
from qqtui.quantum.sdp.optimum import solve_sdp
from qqtui.quantum.sdp.solution import Solution
from qqtui.support import limits
from qqtui.support.errors import InputError, LimitError, QqtuiError, UndecidedError
from qqtui.support.results import Printable

if TYPE_CHECKING:
    from qqtui.quantum.proofs.trusted.certificate import Certificate
    from qqtui.quantum.proofs.trusted.checker import Verdict


@dataclass(frozen=True, repr=False)
class Complexity(Printable):
    """Q_E: `lower` and `upper` are proven; `estimate` is numerical unless they meet.

    `star` says whether Q_E is less than the depth of every parity tree, and is None if that is not
    known or an oracle's answer has several bits; `beats_parity` is the reason if it is. `theorems`
    cites the published theorems that give either bound.
    """

    lower: int
    upper: int
    estimate: int | None
    lower_reason: str
    upper_reason: str
    estimate_reason: str
    beats_parity: str | None
    star: bool | None = None
    theorems: tuple[str, ...] = ()

    @property
    def proven(self) -> bool:
        return self.lower == self.upper

    def in_brief(self) -> str:
        if self.proven:
            return f"Q_E = {self.lower} (proven)"
        estimate = "" if self.estimate is None else f"; {self.estimate} (numerical)"
        return f"{self.lower} ≤ Q_E ≤ {self.upper} (proven){estimate}"


class Study:
    """A function, and the `facts` of its class that it starts from.

    It takes nothing from the shipped tables or the published theorems until `complete` is called.
    """

    def __init__(
        self,
        function: BooleanFunction,
        facts: Facts | None = None,
        reporter: Reporter | None = None,
        memory_gib: float | None = None,
    ) -> None:
        self.function, self.key = function, class_key(function)
        self.reporter = reporter or Reporter()
        self._known, self._memory_gib = Summary(facts or Facts()), memory_gib

    def _assume(self, *facts: Fact) -> None:
        """Use facts that are not to be stored."""
        self._known = Summary(self._known.facts.plus(*facts))

    def _record(self, fact: Fact, certificate: str | None = None) -> None:
        self._assume(fact)
        self.reporter.found(Finding(self.key, fact, certificate))

    @property
    def _measured_member(self) -> BooleanFunction:
        """The simplest member of the class. A translation to bits has other measures."""
        return self.function if self.function.oracle else simplest(self.function)

    @property
    def summary(self) -> Summary:
        """What is known so far, which is at least the basic measures."""
        if not self._known.measured:
            core = self._measured_member
            found = basic_measures(core)
            # A class that a table settles is spared the search for its simple bounds.
            first = found.pop() if self._known.proven else tightest(bounds_of(core))
            self._assume(first, *found)
            self.reporter.found(Finding(self.key, first, measures=tuple(found)))
        return self._known

    @property
    def upper(self) -> int:
        """The best proven upper bound on Q_E."""
        upper = self.summary.upper
        assert upper is not None
        return upper

    def measure(self, key: str) -> Measured:
        """Any measure of the table. It is reported if it holds for the whole class."""
        if known := self._known.value(key):
            return known
        if key not in BY_KEY or not BY_KEY[key].invariant:
            return evaluate(self.function, key)  # which refuses an unknown key
        value = evaluate(self._measured_member, key)
        self._record(MeasureFact(key, value))
        return value

    def complete(self, member: BooleanFunction | None = None) -> Summary:
        """Add the bounds that take no solve: from the tables, the theorems and subfunctions.

        The search for subfunctions is capped, so it may matter which `member` of the class it gets.
        """
        self._assume(shipped_bounds(self.key))
        if not self.summary.complete:
            self._seek_all_bounds(member or self.function)
        return self._known

    def _seek_all_bounds(self, member: BooleanFunction) -> list[Bounds]:
        """Add the bounds from subfunctions, without losing any that another member has found."""
        found = all_bounds(member)
        best = tightest(found + self._known.facts.of_kind(Bounds), Origin.SUBFUNCTIONS)
        if best not in self._known.facts:
            self._record(best)
        return found

    def solve(self, queries: int, kind: ErrorKind = WORST) -> Solution:
        """The best success probability with so many queries, solved for unless it is known."""
        limits.require_queries(queries)
        kind.require_fits(self.function)
        if known := self.summary.solution_for(self.function, kind, queries):
            return known
        self.reporter.stage(f"solving t={queries}")
        solution = solve_sdp(
            self.function,
            queries,
            memory_gib=self._memory_gib,
            progress=self.reporter.iteration,
            kind=kind,
        )
        if solution.status == "optimal":
            key = result_key(self.function, kind)
            self._record(solution if kind == WORST else OtherSolve(key, solution))
        return self.summary.with_standing(solution)

    def solve_accurately(self, queries: int, kind: ErrorKind = WORST) -> Solution:
        """The same, but an inaccurate solve is an error."""
        if (solution := self.solve(queries, kind)).status != "optimal":
            raise QqtuiError(f"the solve at t = {queries} stayed inaccurate")
        return solution

    def screen(self, queries: int) -> None:
        """Run the fast numerical test of exactness, unless a proof already settles it."""
        from qqtui.quantum.sdp.fast_test import screen

        if self.summary.lower <= queries < self.upper and queries not in self.summary.screenings:
            self._record(Screening(queries, screen(self.function.on_bits, queries)))

    def certify(
        self,
        queries: int,
        member: BooleanFunction | None = None,
        most_equations: int = limits.PROOF_EQUATIONS,
        with_bound: bool = True,
    ) -> Certificate:
        """A certificate for this very function, or for another `member` of its class."""
        from qqtui.quantum.proofs.search import find_certificate

        progress = self._proving(f"t={queries}")
        function = (member or self.function).on_bits
        found = find_certificate(function, queries, progress, most_equations, with_bound)
        self._keep(found)
        return found

    def prove_success(self, queries: int) -> Certificate:
        """A certificate that bounds the best success probability from both sides."""
        from qqtui.quantum.proofs.success import find_success_certificate

        progress = self._proving(f"the success at t={queries}")
        found = find_success_certificate(self.function.on_bits, queries, progress)
        self._keep(found)
        return found

    def _proving(self, claim: str) -> ProofProgress:
        """Report that a proof begins, and then each of its stages."""
        self.reporter.stage(text := f"proving {claim}")
        return ProofProgress(
            lambda stage: self.reporter.stage(f"{text}: {stage}"), self.reporter.iteration
        )

    def accept(self, certificate: Certificate) -> Verdict:
        """Check a certificate from elsewhere, and keep what it proves of this class."""
        from qqtui.quantum.proofs.trusted.checker import check

        verdict, ours = check(certificate), class_key(self.function.on_bits)
        if verdict.valid and class_key(certificate.function) == ours:
            self._keep(certificate)
        return verdict

    def _keep(self, checked: Certificate) -> None:
        """Record what a certificate proves, once it has passed the checker."""
        if checked.between:
            lower, upper = (Fraction(str(end)) for end in checked.between)
            self._record(SuccessBounds(checked.queries, lower, upper))
        if part := checked.exactness:
            claim = Claim(part.queries, part.claim, part.summary, part.function.text)
            self._record(claim, part.to_json())

    def certificate(self, queries: int, kept: str | None) -> Certificate:
        """The `kept` text if it checks as a certificate for this function, or else a new one."""
        from qqtui.quantum.proofs.reading import from_json
        from qqtui.quantum.proofs.trusted.checker import check

        with suppress(InputError):
            old = from_json(kept) if kept else None
            wanted = self.function.on_bits, queries
            if old and (old.function, old.queries) == wanted and check(old).valid:
                return old
        return self.certify(queries)

    def prove(self, most_equations: int = limits.PROOF_EQUATIONS, with_bound: bool = True) -> str:
        """Close the gap between the bounds with certificates. Returns why not, if one remains."""
        queries, obstacle = self.summary.lower, ""
        while queries < self.upper:
            try:
                self.certify(queries, simplest(self.function), most_equations, with_bound)
            except UndecidedError as error:
                obstacle = f"t = {queries} is {error}"
            except LimitError as error:
                obstacle = f"no proof was tried from t = {queries}: {error}"
                break
            queries += 1
        if self.summary.proven:
            return ""
        if most_equations == limits.PROOF_EQUATIONS:
            self._record(Unproven(obstacle))
        return obstacle

    def complexity(self, prove: bool | None = None) -> Complexity:
        """Q_E with its reasons. With `prove` left open, the proofs that take seconds are tried.

        With `prove`, nothing counts but simple proofs and the user's own certificates.
        """
        if prove:
            self._known = Summary(self._known.facts.own())
        reasons = self._reasons_at_hand(afresh=bool(prove))
        effort = limits.PROOF_EQUATIONS if prove else limits.QUICK_PROOF_EQUATIONS
        obstacle = "" if prove is False else self.prove(effort)
        if not (prove or self.summary.proven):
            # The atlas's certificates come last, since a new one for a small class is quick.
            reasons = reasons + combined(self.key).certified
            obstacle = "" if self.complete().proven else obstacle
        estimate_reason = self._estimate()
        if obstacle:
            estimate_reason += f"; {obstacle}"
        summary = self.summary
        (lower, *_), (upper, *_) = summary.reasons(reasons)
        core = simplest(self.function)
        return Complexity(
            lower=lower.lower,
            upper=upper.upper,
            estimate=summary.estimate,
            lower_reason=lower.reason,
            upper_reason=upper.reason,
            estimate_reason=estimate_reason,
            beats_parity=summary.beats_parity and summary.separation(parity_lower_bound(core)),
            star=summary.star,
            theorems=tuple(
                each.source
                for each in reasons
                if each.origin is Origin.THEOREMS
                and (each.lower == lower.lower or each.upper == upper.upper)
            ),
        )

    def _reasons_at_hand(self, afresh: bool) -> list[Bounds]:
        """Take in the simple bounds, and unless `afresh`, the others that need no certificate.

        Subfunctions are sought only where the rest leave a gap.
        """
        certified, found = self.summary.certified, bounds_of(self.function)
        if not (afresh or self.function.oracle):
            found = found + quoted_bounds(simplest(self.function))
        self._assume(*found)  # an earlier release may have stored weaker ones
        if afresh or tightest(found + certified).meet:
            return found
        return self._seek_all_bounds(self.function)

    def _estimate(self) -> str:
        """Solve upwards from the lower bound until a solve seems exact, and say how that went."""
        if self.summary.proven:
            return "the proven bounds meet"
        errors = []
        for queries in range(self.summary.lower, self.upper):
            if not self.summary.solution(queries) and takes_minutes(self.function, queries):
                return f"t = {queries} was not solved: it may take minutes; ask with qqtui solve"
            try:
                errors.append(f"{self.solve(queries).error_text()} at t = {queries}")
            except LimitError as error:
                return f"t = {queries} was not solved: {error}"
            if self.summary.seems_exact(queries):
                break
        return "the numerical error is " + " and ".join(errors[-2:])

    def bounded_error(self, epsilon: float) -> int:
        """Q_ε, numerically: the fewest queries whose error is at most ε."""
        limits.require_epsilon(epsilon)
        queries = 0
        while (least := self.summary.bounded_error(epsilon)) is None:
            self.solve_accurately(queries)
            queries += 1
        return least
