"""All that a list knows of one row, as a value that rows can share.

The 616,126 classes on five bits have a few hundred profiles between them. So a filter or a sort
works on each profile once, in exact arithmetic, and numpy spreads the result over the rows.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.implied import with_implied_bounds
from qqtui.knowledge.measures.model import Measured, Status
from qqtui.knowledge.measures.table import BY_KEY, MEASURES
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.catalogue.columns import BITS, LOWER, QE, UPPER, Column, column_named
from qqtui.lists.catalogue.values import TOLERANCE, Value
from qqtui.support.arithmetic.intervals import End, Excluded, Interval

_BELOW_ONE = Excluded(1)
_LAST_FLOAT_BELOW_ONE = math.nextafter(1, 0)

_Results = tuple[tuple[str, Measured], ...]


class Solved(NamedTuple):
    """A numerical success probability, and the bounds that a certificate has put on it, if any."""

    queries: int
    success: float
    seems_exact: bool
    certified: tuple[Fraction, Fraction] | None = None


@dataclass(frozen=True)
class Profile:
    """`upper` is None until the row has been measured, and the row is `complete` once it also has
    its bounds from subfunctions. `measured` pairs the key of each computed measure with its result.
    `verdicts` pairs each open number of queries that has been tried with whether it seems exact.
    """

    n: int
    lower: int = 0
    upper: int | None = None
    estimate: int | None = None
    measured: _Results = ()
    solved: tuple[Solved, ...] = ()
    star: bool | None = None
    atlas: bool = False
    complete: bool = False
    verdicts: tuple[tuple[int, bool | None], ...] = ()
    properties: tuple[tuple[str, bool | None], ...] = ()  # those that a filter asks about
    _values: dict[str, Value | None] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def of(cls, n: int, summary: Summary, own: Mapping[str, Measured]) -> Self:
        """From the facts about a class, and the `own` results that hold for this member alone."""
        results = {each.key: summary.value(each.key) for each in MEASURES if each.invariant}
        results |= own
        solutions = filter(None, map(summary.solution, summary.solved_queries))
        tried = {*summary.screenings, *summary.solved_queries}
        open_queries = sorted(tried.intersection(range(summary.lower, summary.upper or 0)))
        return cls(
            n=n,
            lower=summary.lower,
            upper=summary.upper,
            estimate=summary.estimate,
            measured=tuple((key, result) for key, result in results.items() if result),
            solved=tuple(
                Solved(s.queries, s.success, s.seems_exact, summary.proven_success(s.queries))
                for s in solutions
            ),
            star=summary.star,
            atlas=bool(summary.from_atlas),
            complete=summary.complete,
            verdicts=tuple((t, summary.seems_exact(t)) for t in open_queries),
        )

    def with_results(self, results: Mapping[str, Measured]) -> Self:
        return replace(self, measured=tuple({**self._results, **results}.items()))

    @property
    def proven(self) -> bool:
        """Whether Q_E is."""
        return self.lower == self.upper

    @cached_property
    def _results(self) -> dict[str, Measured]:
        return dict(self.measured)

    @cached_property
    def not_applicable(self) -> frozenset[str]:
        """The names of the columns that have no meaning for this row."""
        keys = (key for key, result in self.measured if result.status is Status.NOT_APPLICABLE)
        return frozenset(BY_KEY[key].column for key in keys)

    def lacks(self, key: str) -> bool:
        """Whether a measure has yet to be computed."""
        return key not in self._results

    def value(self, name: str) -> Value | None:
        """What is known of the column with this name, or None if it does not apply."""
        if name not in self._values:
            self._values[name] = self._look_up(column_named(name))
        return self._values[name]

    def _look_up(self, column: Column) -> Value | None:
        if column.measure:
            return self._measure(column.measure.key)
        if column.queries is not None:
            return self._success(column.queries)
        if column is BITS:
            return Value.exact(self.n)
        if self.upper is None:
            return Value.between(0, self.n)
        if column is QE:
            bounds = Value.between(self.lower, self.upper)
            if self.estimate is None:
                return bounds._replace(likely=self._likely_queries())
            return bounds.estimated(self.estimate)
        return Value.exact({LOWER: self.lower, UPPER: self.upper}[column])

    def _likely_queries(self) -> Interval:
        """The bounds on Q_E if the numerical verdicts are right."""
        upper = self.n if self.upper is None else self.upper
        most = min((t for t, exact in self.verdicts if exact), default=upper)
        failed = (t for t, exact in self.verdicts if exact is False and t < most)
        return Interval(max(failed, default=self.lower - 1) + 1, most)

    def _measure(self, key: str) -> Value | None:
        """A measure with no exact value still lies between the others."""
        result = self._results.get(key)
        if result and result.status in (Status.EXACT, Status.NOT_APPLICABLE):
            return Value.of(result)
        bounds = Value.of(_implied(self.n, self.lower, self.upper, self.measured)[key])
        if bounds and result and result.value is not None:
            return bounds.estimated(result.value)
        return bounds

    def _success(self, queries: int) -> Value:
        """The best success with so many queries: its proven bounds, and its numerical value."""
        if queries >= (self.n if self.upper is None else self.upper):
            return Value.exact(1)
        own = next((each for each in self.solved if each.queries == queries), None)
        low: End
        high: End
        low, high = own.certified if own and own.certified else (0, 1)
        bounds = Value.between(low, min(_BELOW_ONE, high) if queries < self.lower else high)
        if own:
            if own.seems_exact and queries >= self.lower:
                return bounds.estimated(own.success)
            # This success is not 1, by a proof or by the solver, even if within the tolerance of 1.
            value = bounds.estimated(min(own.success, _LAST_FLOAT_BELOW_ONE))
            low, high = value.likely
            return value._replace(likely=Interval(low, min(_BELOW_ONE, high))) if low < 1 else value
        # Solving stops at the first t that seems exact, and more queries never do worse.
        if any(each.seems_exact and each.queries < queries for each in self.solved):
            return bounds.estimated(1 - float(TOLERANCE) / 2)
        # The fast test gives no value, and only says whether the success is 1.
        least, most = self._likely_queries()
        if queries >= most:
            return bounds._replace(likely=Interval(1, 1))
        if queries < least:
            return bounds._replace(likely=Interval(low, _BELOW_ONE))
        return bounds


def not_applicable_to(function: BooleanFunction) -> dict[str, Measured]:
    """The result of each measure that has no meaning for a function. This takes no search."""
    return {
        measure.key: Measured(Status.NOT_APPLICABLE, note=reason)
        for measure in MEASURES
        if (reason := measure.why_not(function))
    }


@lru_cache(maxsize=4096)
def _implied(n: int, lower: int, upper: int | None, measured: _Results) -> dict[str, Measured]:
    """The proven bounds on every measure, from the others, from Q_E and from the size."""
    results, known = dict(measured), {}
    for measure in MEASURES:
        result = results.get(measure.key)
        if result and result.status in (Status.EXACT, Status.NOT_APPLICABLE):
            known[measure.key] = result
            continue
        lows: list[Fraction | float] = [0]
        highs: list[Fraction | float | None] = []
        if result and result.status is Status.PAST_LIMIT:
            lows.append(result.low or 0)
            highs.append(result.high)
        if measure.from_one_to_n:
            lows.append(min(lower, 1))  # only a constant function has Q_E = 0
            highs.append(n)
        if measure.bounds_exact_quantum == "from above":
            lows.append(lower)
        if measure.bounds_exact_quantum == "from below":
            highs.append(upper)
        high = min((each for each in highs if each is not None), default=None)
        known[measure.key] = Measured(Status.PAST_LIMIT, low=max(lows), high=high)
    return with_implied_bounds(known)
