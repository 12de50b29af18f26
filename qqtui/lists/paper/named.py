"""The paper's named algorithms, and the functions that each one computes."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from qqtui.classical.trees import DecisionTree, optimal_tree, tree_depth
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies.best_algorithm import Extraction, extract
from qqtui.knowledge.studies.bounds import exact_value
from qqtui.knowledge.studies.study import Study
from qqtui.lists.paper import by_hand
from qqtui.lists.paper.printed_matrices import SOLVED, paper_solution
from qqtui.quantum.algorithms.algorithm import Algorithm
from qqtui.quantum.algorithms.building import registers
from qqtui.quantum.algorithms.extraction import extract_algorithm, widened
from qqtui.quantum.algorithms.from_trees import compile_tree, complement_tree, tree_widths
from qqtui.quantum.algorithms.known import KNOWN
from qqtui.quantum.algorithms.nonadaptive import coset_algorithm, coset_widths, nonadaptive
from qqtui.quantum.sdp.solution import PROVEN_EXACT
from qqtui.support import limits
from qqtui.support.errors import InputError, LimitError, QqtuiError, UndecidedError, quoted


@dataclass(frozen=True)
class Named:
    """`room` raises LimitError if `build` would, and takes far less time."""

    title: str
    needs: str
    applies: Callable[[BooleanFunction], bool]
    build: Callable[[BooleanFunction], Algorithm]
    room: Callable[[BooleanFunction], object] = lambda _: True


def _written_out(name: str, build: Callable[[int], Algorithm]) -> Named:
    known = KNOWN[name]
    return Named(known.title, known.needs, known.applies, lambda f: build(f.n))


def _room_for_tree(tree: DecisionTree) -> object:
    return registers(tree_widths(tree), tree.depth)


def _room_for_pairs(function: BooleanFunction) -> object:
    if function.n <= limits.TREE_BITS["pairs"]:
        return True
    tree_depth(function, "pairs")  # gives up sooner than the search for the tree itself
    return _room_for_tree(optimal_tree(function, "pairs"))


def _room_for_coset(function: BooleanFunction) -> object:
    found = nonadaptive(function)
    return registers(coset_widths(found), found.queries)


def _ignores_complement(function: BooleanFunction) -> bool:
    if function.tabular:
        return function.n > 0 and function.values == function.values[::-1]
    ones = (1 << function.n) - 1
    return function.n > 0 and all(function(x ^ ones) == z for x, z in function.items())


NAMED = {
    "parity2": _written_out("parity2", lambda _: by_hand.parity_of_two()),
    "exact2": _written_out("exact2", by_hand.exact_two),
    "balanced": replace(
        _written_out("balanced", by_hand.balanced), room=lambda f: by_hand.balanced_registers(f.n)
    ),
    "dj": _written_out("dj", by_hand.deutsch_jozsa),
    "solution": Named(
        "the exact SDP solution of section 6.2",
        "id:3:7 or id:3:67",
        lambda f: f.text in SOLVED,
        lambda f: extract_algorithm(f, 2, paper_solution(f.text), 1e-14),
    ),
    "pairs": Named(
        "an optimal tree of pair parities (sections 3.1 and 6.2)",
        "any function",
        lambda _: True,
        lambda f: compile_tree(optimal_tree(f, "pairs")),
        _room_for_pairs,
    ),
    "coset": Named(
        "the nonadaptive coset algorithm (section 7)",
        "any function",
        lambda _: True,
        coset_algorithm,
        _room_for_coset,
    ),
    "complement": Named(
        "n-1 parities x1 ⊕ xk, for f(x) = f(not x) (section 7)",
        "a function with f(x) = f(not x)",
        _ignores_complement,
        lambda f: compile_tree(complement_tree(f)),
        lambda f: _room_for_tree(complement_tree(f)),
    ),
}


def algorithm_names(function: BooleanFunction) -> list[str]:
    """The named algorithms that compute this function, and fit the limits as unitaries.

    >>> from qqtui import parse
    >>> algorithm_names(parse("exact:4:2"))
    ['exact2', 'balanced', 'pairs', 'coset', 'complement']
    """
    if function.oracle:
        return []
    core = function.reduced()
    return [
        name
        for name, named in NAMED.items()
        if named.applies(core) and limits.within(partial(named.room, core)) is not None
    ]


def named_algorithm(function: BooleanFunction, name: str) -> Algorithm:
    """One of the paper's algorithms, as unitaries.

    >>> from qqtui import parse
    >>> f = parse("balanced:6")
    >>> named_algorithm(f, "balanced").simulate(f).error < 1e-20
    True
    """
    if name not in NAMED:
        raise InputError(f"the named algorithms are {', '.join(NAMED)}; got {quoted(name)}")
    if not NAMED[name].applies(core := function.reduced()):
        raise InputError(
            f"{name} is for {NAMED[name].needs}. Those for this function: "
            + (", ".join(algorithm_names(function)) or "none")
        )
    algorithm = NAMED[name].build(core)
    return replace(widened(algorithm, function, algorithm.queries), name=NAMED[name].title)


def named_extraction(function: BooleanFunction, name: str) -> Extraction:
    """A named algorithm with its simulation. The paper proves each one exact."""
    function.require_bits("a named algorithm")
    algorithm = named_algorithm(function, name)
    return Extraction(algorithm, algorithm.simulate(function), PROVEN_EXACT, algorithm.dimension)


def smallest_algorithm(
    study: Study, queries: int, extracting: bool
) -> tuple[str | None, Extraction] | None:
    """The exact algorithm of least dimension, of those at hand that make at most `queries`.

    It comes with its name. If `extracting`, the solver's algorithm competes too, with no name.
    """
    function = study.function
    # These take long to build, and their numbers of queries are known beforehand.
    costs = {"pairs": exact_value(function, "pairs_depth")}
    costs["coset"] = exact_value(function, "nonadaptive")
    costs["complement"] = len(function.used_variables) - 1
    found: list[tuple[str | None, Extraction]] = []
    for name in algorithm_names(function):
        if (costs.get(name) or 0) <= queries:
            with suppress(LimitError, UndecidedError):
                found.append((name, named_extraction(function, name)))
    if extracting:
        with suppress(QqtuiError):
            found.append((None, extract(study, queries)))
    fitting = [pair for pair in found if pair[1].algorithm.queries <= queries]
    return min(fitting, key=lambda pair: pair[1].algorithm.dimension, default=None)
