"""The bounds that measures put on one another, by the inequalities in the table."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from qqtui.knowledge.measures.model import Measure, Measured, Number, Status
from qqtui.knowledge.measures.table import BY_KEY, MEASURES

SETTLED = "the bounds from other measures meet"
"""The note of a value that is past its own method's limit, but is known all the same."""

_Bound = Fraction | float  # the only float is infinity


def with_implied_bounds(known: Mapping[str, Measured]) -> dict[str, Measured]:
    """The same results, where those past a limit get the best bounds that the others prove.

    One whose bounds meet becomes exact. A numerical value proves nothing, and is not used.

    >>> open_ended = Measured(Status.PAST_LIMIT, low=1, high=9)
    >>> known = {"degree": Measured.exact(5), "D": Measured.exact(8), "pairs_depth": open_ended}
    >>> with_implied_bounds(known)["pairs_depth"].short()
    '4..8'
    """
    tightened = dict(known)
    unsettled = [key for key, result in known.items() if result.status is Status.PAST_LIMIT]
    if unsettled:
        lows, highs = _propagated(known)
        for key in unsettled:
            tightened[key] = _between(BY_KEY[key], known[key], lows[key], highs[key])
    return tightened


def _propagated(known: Mapping[str, Measured]) -> tuple[dict[str, _Bound], dict[str, _Bound]]:
    """The lower and upper bound on every measure, once no inequality improves any."""
    lows: dict[str, _Bound] = dict.fromkeys(BY_KEY, Fraction(0))
    highs: dict[str, _Bound] = dict.fromkeys(BY_KEY, math.inf)
    for key, result in known.items():
        if result.status in (Status.EXACT, Status.PAST_LIMIT):
            lows[key] = Fraction(result.low or 0)
            highs[key] = math.inf if result.high is None else Fraction(result.high)
    # A chain may pass through a measure that was not computed, but not through one that has no
    # meaning here. Each round follows every chain at least one step further.
    ruled_out = {key for key, result in known.items() if result.status is Status.NOT_APPLICABLE}
    inequalities = [
        (small, factor, BY_KEY[key])
        for small in MEASURES
        for key, factor in small.at_most.items()
        if ruled_out.isdisjoint((small.key, key))
    ]
    for _ in MEASURES:
        before = dict(lows), dict(highs)
        for small, factor, large in inequalities:
            low, high = lows[small.key] / factor, highs[large.key] * factor
            if large.kind == "integer":
                low = Fraction(math.ceil(low))
            if small.kind == "integer" and high < math.inf:
                high = Fraction(math.floor(high))
            lows[large.key] = max(lows[large.key], low)
            highs[small.key] = min(highs[small.key], high)
        if (lows, highs) == before:
            break
    return lows, highs


def _between(measure: Measure, result: Measured, low: _Bound, high: _Bound) -> Measured:
    if low == high:
        return Measured.exact(_of_kind(measure, low), SETTLED)
    upper = None if high == math.inf else _of_kind(measure, high)
    return replace(result, low=_of_kind(measure, low), high=upper)


def _of_kind(measure: Measure, bound: _Bound) -> Number:
    """The bound as the type that the measure's values have, unless that would round it."""
    exact = Fraction(bound)
    if measure.kind != "rational" and exact.denominator == 1:
        return exact.numerator
    return exact
