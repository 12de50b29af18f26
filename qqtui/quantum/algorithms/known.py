"""The functions that the paper's written-out algorithms compute, and in how many queries."""

from collections.abc import Callable
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.families import family
from qqtui.functions.npn import class_key, simplest


class Known(NamedTuple):
    """`member` gives the function on n bits that the algorithm computes, if there is one."""

    title: str
    needs: str
    queries: int
    member: Callable[[int], BooleanFunction | None]

    def applies(self, function: BooleanFunction) -> bool:
        return function.symmetric and function == self.member(function.n)


def _even(name: str, least: int) -> Callable[[int], BooleanFunction | None]:
    return lambda n: family(name, n, []) if n >= least and n % 2 == 0 else None


KNOWN = {
    "parity2": Known(
        "the parity of two bits in one query (section 6.1)",
        "parity:2",
        1,
        lambda n: family("parity", n, []) if n == 2 else None,
    ),
    "exact2": Known(
        "EXACT_2 with a complex unitary in five dimensions (section 5)",
        "exact:4:2 or exact:3:2",
        2,
        lambda n: family("exact", n, [2]) if n in (3, 4) else None,
    ),
    "balanced": Known(
        "weight n/2 against 0, 1, n-1 and n in two queries (section 5.1)",
        "balanced:n",
        2,
        _even("balanced", 4),
    ),
    "dj": Known("Deutsch-Jozsa", "dj:n", 1, _even("dj", 2)),
}


def known_algorithms(function: BooleanFunction) -> dict[str, Known]:
    """Those that compute some function of this class, so that Q_E is at most their queries.

    >>> from qqtui import parse
    >>> {name: known.queries for name, known in known_algorithms(parse("dj:64").negated()).items()}
    {'dj': 1}
    """
    core = simplest(function)
    if not core.symmetric:
        return {}
    members = ((name, known.member(core.n)) for name, known in KNOWN.items())
    return {name: KNOWN[name] for name, f in members if f and class_key(f) == class_key(core)}
