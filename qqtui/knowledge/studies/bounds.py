"""Bounds on Q_E from simple proofs: no semidefinite program, no shipped table and no theorem."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from qqtui.classical.degrees import largest_nondeterministic_degree
from qqtui.classical.trees import greedy_depth
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import simplest
from qqtui.knowledge.facts.records import Measures
from qqtui.knowledge.measures.evaluation import evaluate
from qqtui.knowledge.studies.reasons import Bound as Bound
from qqtui.knowledge.studies.reasons import Reasons
from qqtui.knowledge.studies.restrictions import Restriction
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


def _and_bound(function: BooleanFunction, bits: int, fixed: dict[int, int]) -> Bound:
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
    return Bound(bits, reason, restriction if fixed else None)


def _lower_bounds(function: BooleanFunction) -> Iterator[Bound]:
    """The lower bounds on Q_E that need no semidefinite program, each with its reason."""
    from qqtui.classical.largest_and import largest_and

    if function.constant:
        yield Bound(0, "the function is constant")
        return
    with suppress(LimitError):
        bits, fixed = largest_and(function)
        if bits > 1:
            yield _and_bound(function, bits, fixed)
    if (degree := exact_value(function, "degree")) is not None:
        reason = f"the degree is {degree}, and t queries give degree at most 2t"
        yield Bound((degree + 1) // 2, reason)
    with suppress(LimitError):
        degree, output = largest_nondeterministic_degree(function)
        reason = (
            f"output {output} has nondeterministic degree {degree}: a polynomial that is nonzero "
            f"just where the output is {output} needs that degree, and t exact queries give one of "
            "degree at most t"
        )
        yield Bound(degree, reason)
    yield Bound(1, "the function is not constant")


def _upper_bounds(function: BooleanFunction) -> Iterator[Bound]:
    """The upper bounds on Q_E that need no semidefinite program, each with its reason."""
    for kind, key, tree in _TREES:
        depth = exact_value(function, key)
        if depth is None and function.listed:
            depth = greedy_depth(function, kind)
        if depth is not None:
            yield Bound(depth, f"{tree} has depth {depth}")
    core = function.reduced()
    if (queries := exact_value(function, "nonadaptive")) is not None:
        yield Bound(queries, f"a nonadaptive algorithm makes {counted(queries, 'query')}")
    elif core.n and core.tabular and core.values == core.values[::-1]:
        reason = f"negating every bit changes nothing, so {core.n - 1} pair parities decide it"
        yield Bound(core.n - 1, reason)
    for known in known_algorithms(function).values():
        reason = f"a named algorithm makes {counted(known.queries, 'query')}: {known.title}"
        yield Bound(known.queries, reason)
    if function.size <= core.n:
        reason = f"each query can rule out one of its {function.size:,} inputs"
        yield Bound(function.size - 1, reason)
    yield Bound(core.n, f"it depends on {counted(core.n, 'bit')}")


@lru_cache(maxsize=256)
def _member_bounds(function: BooleanFunction, label: str) -> Reasons:
    """The bounds of this very function. `label` keeps the cache from mixing up its names."""
    return Reasons.ranked(_lower_bounds(function), _upper_bounds(function))


def bounds_of(function: BooleanFunction) -> Reasons:
    """Every simple bound, with any better one that a symmetric member of the class has."""
    own = _member_bounds(function, function.label)
    twin = simplest(function)
    if not twin.symmetric:
        return own
    lowers, uppers = _member_bounds(twin, twin.label).best()
    higher = [bound.for_twin(twin) for bound in lowers if bound.value > own.lowers[0].value]
    lower = [bound.for_twin(twin) for bound in uppers if bound.value < own.uppers[0].value]
    return own.joined(Reasons(higher, lower))


def measure(function: BooleanFunction) -> Measures:
    """The basic measures of a function, and its best simple bounds."""
    lowers, uppers = _member_bounds(function, function.label)
    return Measures(
        D=exact_value(function, "D"),
        degree=exact_value(function, "degree"),
        f2_degree=exact_value(function, "f2_degree"),
        nonadaptive=exact_value(function, "nonadaptive"),
        pairs=exact_value(function, "pairs_depth"),
        parity=exact_value(function, "parity_depth"),
        lower=lowers[0].value,
        upper=uppers[0].value,
    )
