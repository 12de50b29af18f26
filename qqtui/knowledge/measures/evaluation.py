"""Compute any measure of the table, or its witness, by its key."""

from collections.abc import Iterable
from functools import lru_cache

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.knowledge.measures.implied import with_implied_bounds
from qqtui.knowledge.measures.model import Measure, Measured, Method, Status, Witness
from qqtui.knowledge.measures.table import BY_KEY, MEASURES
from qqtui.support.errors import InputError, LimitError, quoted

__all__ = ["evaluate", "evaluate_all", "with_implied_bounds", "witness"]

_CACHED_RESULTS = 4096


def evaluate(function: BooleanFunction, key: str) -> Measured:
    """One measure. Past its limit it has the bounds that the cheap measures imply.

    >>> from qqtui import parse
    >>> evaluate(parse("maj:3"), "pairs_depth").text()
    '2'
    """
    return evaluate_all(function, [key])[key]


def evaluate_all(function: BooleanFunction, keys: Iterable[str]) -> dict[str, Measured]:
    """These measures. One past its limit is bounded by the others and by the cheap ones."""
    found = {key: _computed(function, key) for key in keys}
    if all(result.status is not Status.PAST_LIMIT for result in found.values()):
        return found
    implied = with_implied_bounds(_with_cheap_measures(function, found))
    return {key: implied[key] for key in found}


def witness(function: BooleanFunction, key: str) -> Witness:
    """The object that attains a measure. It is refused if there is none, or past a limit."""
    measure = _measure(key)
    if reason := measure.why_not(function):
        raise InputError(f"the {measure.name} does not apply: {reason}")
    found = _method(key).witness(function)
    if isinstance(function, OracleProblem) and key != "D":
        # Its data numbers the translated bits. If they are all alike, its lines count them too.
        legend = [function.legend()] if function.symmetric else []
        data = found.data | {"bits": list(function.bit_names)}
        return Witness((*legend, *found.lines), data, found.input)
    return found


def _with_cheap_measures(
    function: BooleanFunction, found: dict[str, Measured]
) -> dict[str, Measured]:
    """The results, with the cheap measures and with all that do not apply."""
    keys = [measure.key for measure in MEASURES if not measure.slow or measure.why_not(function)]
    return {key: _computed(function, key) for key in keys} | found


def _measure(key: str) -> Measure:
    if key not in BY_KEY:
        raise InputError(f"no measure has the key {quoted(key)}; there are {', '.join(BY_KEY)}")
    return BY_KEY[key]


def _method(key: str) -> Method:
    """The families are imported late: a list that is already measured needs none of them."""
    from qqtui.knowledge.measures.methods import (
        adversary,
        blocks,
        degrees,
        group,
        nonadaptive,
        randomized,
        trees,
    )

    quantum = adversary.METHODS | nonadaptive.METHODS
    classical = trees.METHODS | degrees.METHODS | blocks.METHODS | randomized.METHODS
    return (classical | quantum | group.METHODS)[key]


@lru_cache(maxsize=_CACHED_RESULTS)
def _computed(function: BooleanFunction, key: str) -> Measured:
    """What the measure's own method gives, with no help from other measures."""
    measure = _measure(key)
    if reason := measure.why_not(function):
        return Measured(Status.NOT_APPLICABLE, note=reason)
    try:
        value = _method(key).value(function)
    except LimitError as refusal:
        return _past_limit(function, measure, str(refusal))
    if isinstance(value, Measured):
        return value
    return Measured.approximate(value) if measure.numerical else Measured.exact(value)


def _past_limit(function: BooleanFunction, measure: Measure, refusal: str) -> Measured:
    low, high = 0, None
    if bounds := _method(measure.key).bounds:
        low, high = bounds(function)
    elif measure.from_one_to_n and not function.constant:
        low, high = 1, len(function.used_variables)
    if function.oracle and high is not None:
        high = min(high, function.arity)
    return Measured(Status.PAST_LIMIT, low=low, high=high, note=refusal)
