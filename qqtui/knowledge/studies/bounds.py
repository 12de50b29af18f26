"""Bounds on Q_E from simple proofs: no semidefinite program, no shipped table and no theorem."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from qqtui.classical.degrees import largest_nondeterministic_degree
from qqtui.classical.trees import greedy_depth
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import simplest
from qqtui.functions.other_oracles.problem import bits_as_b
from qqtui.knowledge.facts.bounds import Bounds, improvements, tightest
from qqtui.knowledge.facts.encoding import BASIC_MEASURES
from qqtui.knowledge.facts.records import MeasureFact
from qqtui.knowledge.facts.restrictions import Restriction
from qqtui.knowledge.measures.evaluation import evaluate
from qqtui.quantum.algorithms.known import known_algorithms
from qqtui.support.errors import LimitError
from qqtui.support.plurals import counted

_TREES = (
    ("classical", "D", "a classical decision tree"),
    ("pairs", "pairs_depth", "a tree of pair parities, one query each,"),
)
_NAMED_BITS = 8  # a reason counts the fixed bits when there are more than a line can name


def exact_value(function: BooleanFunction, key: str) -> int | None:
    """A whole-numbered measure of the table, or None past its limit."""
    value = evaluate(function, key).value
    return None if value is None else int(value)


def fixing(ones: int, zeros: int) -> str:
    """How many bits are fixed to each value.

    >>> fixing(9, 0), fixing(1, 2)
    ('9 bits to 1', '1 bit to 1 and 2 bits to 0')
    """
    counts = ((ones, 1), (zeros, 0))
    return " and ".join(f"{counted(count, 'bit')} to {bit}" for count, bit in counts if count)


def _and_bound(function: BooleanFunction, bits: int, fixed: dict[int, int]) -> Bounds:
    """Fixing these variables leaves so many bits, on which some output occurs just once."""
    restriction = Restriction.of_bits(function, fixed)
    setting = restriction.text
    if len(fixed) > _NAMED_BITS:
        ones = sum(fixed.values())
        setting = fixing(ones, len(fixed) - ones)
        if not function.reduced().symmetric:
            setting = f"some {setting}"
    what = f"AND on {bits} bits, up to negations, which needs {bits} queries"
    if len(function.codes) > 2:
        start = f"after fixing {setting}, " if fixed else ""
        reason = f"{start}one output occurs on just one input, so its indicator is {what}"
    elif fixed:
        reason = f"fixing {setting} leaves {what}"
    else:
        reason = f"it computes {what}"
    return Bounds(lower=bits, reason=reason, restriction=restriction if fixed else None)


def _lower_bounds(function: BooleanFunction) -> Iterator[Bounds]:
    """The lower bounds on Q_E that need no semidefinite program, each with its reason."""
    from qqtui.classical.largest_and import largest_and

    with suppress(LimitError):
        bits, fixed = largest_and(function)
        if bits > 1:
            yield _and_bound(function, bits, fixed)
    if (degree := exact_value(function, "degree")) is not None:
        reason = f"the degree is {degree}, and t queries give degree at most 2t"
        yield Bounds(lower=(degree + 1) // 2, reason=reason)
    with suppress(LimitError):
        degree, output = largest_nondeterministic_degree(function)
        reason = (
            f"output {output} has nondeterministic degree {degree}: a polynomial that is nonzero "
            f"just where the output is {output} needs that degree, and t exact queries give one of "
            "degree at most t"
        )
        yield Bounds(lower=degree, reason=reason)
    yield Bounds(lower=1, reason="the function is not constant")


def _upper_bounds(
    function: BooleanFunction, trees: Sequence[tuple[str, str, str]] = _TREES
) -> Iterator[Bounds]:
    """The upper bounds on Q_E that need no semidefinite program, each with its reason."""
    for kind, key, tree in trees:
        depth = exact_value(function, key)
        if depth is None and function.listed:
            depth = greedy_depth(function, kind)
        if depth is not None:
            yield Bounds(upper=depth, reason=f"{tree} has depth {depth}")
    core = function.reduced()
    if (queries := exact_value(function, "nonadaptive")) is not None:
        yield Bounds(
            upper=queries, reason=f"a nonadaptive algorithm makes {counted(queries, 'query')}"
        )
    elif core.n and core.tabular and core.values == core.values[::-1]:
        reason = f"negating every bit changes nothing, so {core.n - 1} pair parities decide it"
        yield Bounds(upper=core.n - 1, reason=reason)
    for known in known_algorithms(function).values():
        reason = f"a named algorithm makes {counted(known.queries, 'query')}: {known.title}"
        yield Bounds(upper=known.queries, reason=reason)
    if function.size <= core.n:
        reason = f"each query can rule out one of its {function.size:,} inputs"
        yield Bounds(upper=function.size - 1, reason=reason)
    yield Bounds(upper=core.n, reason=f"it depends on {counted(core.n, 'bit')}")


@lru_cache(maxsize=256)
def _member_bounds(function: BooleanFunction, label: str) -> list[Bounds]:
    """The bounds of this very function. `label` keeps the cache from mixing up its names."""
    if function.constant:
        return [Bounds(0, 0, "the function is constant")]
    if function.oracle:
        return _bounds_for_another_oracle(function)
    return [*_lower_bounds(function), *_upper_bounds(function)]


def _bounds_for_another_oracle(problem: BooleanFunction) -> list[Bounds]:
    """Its own classical depth, and the simple bounds on its translation, which has the same Q_E."""
    own = [
        Bounds(lower=1, reason="the function is not constant"),
        Bounds(upper=problem.arity, reason="a classical algorithm can ask for everything"),
    ]
    if (depth := exact_value(problem, "D")) is not None:
        own[1] = Bounds(upper=depth, reason=f"a classical decision tree has depth {depth}")
    plain = problem.on_bits
    return own + [
        replace(each, reason=f"on the translated bits, {bits_as_b(each.reason)}", restriction=None)
        for each in (*_lower_bounds(plain), *_upper_bounds(plain, _TREES[1:]))
        if each.lower > 1 or each.upper < own[1].upper
    ]


def from_twin(twin: BooleanFunction, found: list[Bounds], own: list[Bounds]) -> list[Bounds]:
    """The bounds `found` for an isomorphic function, where they improve on a function's `own`."""
    return [
        replace(each, reason=f"for the isomorphic {twin.label}, {each.reason}")
        for each in improvements(found, tightest(own))
    ]


def bounds_of(function: BooleanFunction) -> list[Bounds]:
    """Every simple bound, with any better one that a symmetric member of the class has."""
    own, twin = _member_bounds(function, function.label), simplest(function)
    if function.oracle or not twin.symmetric:
        return own
    return own + from_twin(twin, _member_bounds(twin, twin.label), own)


def basic_measures(function: BooleanFunction) -> list[MeasureFact]:
    """The measures that every study starts with."""
    return [MeasureFact(key, evaluate(function, key)) for key in BASIC_MEASURES.values()]
