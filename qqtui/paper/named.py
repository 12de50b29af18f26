"""The paper's named algorithms, and the functions that each one computes."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from qqtui import limits
from qqtui.algorithms.algorithm import Algorithm
from qqtui.algorithms.extraction import extract_algorithm, widened
from qqtui.algorithms.from_trees import compile_tree, complement_tree
from qqtui.algorithms.known import KNOWN
from qqtui.algorithms.nonadaptive import coset_algorithm, nonadaptive
from qqtui.classical.trees import optimal_tree, tree_depth
from qqtui.errors import InputError, quoted
from qqtui.functions.boolean import BooleanFunction
from qqtui.paper import by_hand
from qqtui.paper.printed_matrices import SOLVED, paper_solution
from qqtui.sdp.solution import PROVEN_EXACT
from qqtui.studies.best_algorithm import Extraction


@dataclass(frozen=True)
class Named:
    title: str
    needs: str
    applies: Callable[[BooleanFunction], bool]
    build: Callable[[BooleanFunction], Algorithm]


def _written_out(name: str, build: Callable[[int], Algorithm]) -> Named:
    known = KNOWN[name]
    return Named(known.title, known.needs, known.applies, lambda f: build(f.n))


def _has_pairs_tree(function: BooleanFunction) -> bool:
    if function.n <= limits.TREE_BITS["pairs"]:
        return True
    depth = limits.within(lambda: tree_depth(function, "pairs"))
    return depth is not None and depth <= limits.QUERIES


def _has_nonadaptive(function: BooleanFunction) -> bool:
    if not function.listed:
        return function.n <= limits.LISTED_BITS
    return limits.within(lambda: nonadaptive(function)) is not None


def _ignores_complement(function: BooleanFunction) -> bool:
    if function.tabular:
        return function.n > 0 and function.values == function.values[::-1]
    ones = (1 << function.n) - 1
    return function.n > 0 and all(function(x ^ ones) == z for x, z in function.items())


NAMED = {
    "parity2": _written_out("parity2", lambda _: by_hand.parity_of_two()),
    "exact2": _written_out("exact2", by_hand.exact_two),
    "balanced": _written_out("balanced", by_hand.balanced),
    "dj": _written_out("dj", by_hand.deutsch_jozsa),
    "solution": Named(
        "the exact SDP solution of section 6.2",
        "id:3:7 or id:3:67",
        lambda f: f.text in SOLVED,
        lambda f: extract_algorithm(f, 2, paper_solution(f.text), 1e-14),
    ),
    "pairs": Named(
        "an optimal tree of pair parities (sections 3.1 and 6.2)",
        f"a function of at most {limits.TREE_BITS['pairs']} bits, or of few inputs",
        _has_pairs_tree,
        lambda f: compile_tree(optimal_tree(f, "pairs")),
    ),
    "coset": Named(
        "the nonadaptive coset algorithm (section 7)",
        f"a function of at most {limits.LISTED_BITS} bits, or of few inputs",
        _has_nonadaptive,
        coset_algorithm,
    ),
    "complement": Named(
        "n-1 parities x1 ⊕ xk, for f(x) = f(not x) (section 7)",
        "a function with f(x) = f(not x)",
        _ignores_complement,
        lambda f: compile_tree(complement_tree(f)),
    ),
}


def algorithm_names(function: BooleanFunction) -> list[str]:
    """The named algorithms that compute this function.

    >>> from qqtui import parse
    >>> algorithm_names(parse("exact:4:2"))
    ['exact2', 'balanced', 'pairs', 'coset', 'complement']
    """
    core = function.reduced()
    return [name for name, named in NAMED.items() if named.applies(core)]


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
    algorithm = named_algorithm(function, name)
    return Extraction(algorithm, algorithm.simulate(function), PROVEN_EXACT, algorithm.dimension)
