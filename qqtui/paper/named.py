"""The paper's named algorithms, and the functions that each one computes."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from qqtui import limits
from qqtui.algorithms.algorithm import Algorithm
from qqtui.algorithms.extraction import extract_algorithm, widened
from qqtui.algorithms.from_trees import compile_tree, complement_tree
from qqtui.algorithms.nonadaptive import coset_algorithm
from qqtui.classical.trees import optimal_tree
from qqtui.errors import InputError, quoted
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.families import family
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


def _member(name: str, least: int) -> Callable[[BooleanFunction], bool]:
    return lambda f: f.n >= least and f.n % 2 == 0 and f == family(name, f.n, [])


NAMED = {
    "parity2": Named(
        "the parity of two bits in one query (section 6.1)",
        "parity:2",
        lambda f: f.text == "sym:010",
        lambda f: by_hand.parity_of_two(),
    ),
    "exact2": Named(
        "EXACT_2 with a complex unitary in five dimensions (section 5)",
        "exact:4:2 or exact:3:2",
        lambda f: f.text in ("sym:00100", "sym:0010"),
        lambda f: by_hand.exact_two(f.n),
    ),
    "balanced": Named(
        "weight n/2 against 0, 1, n-1 and n in two queries (section 5.1)",
        "balanced:n",
        _member("balanced", 4),
        lambda f: by_hand.balanced(f.n),
    ),
    "dj": Named("Deutsch-Jozsa", "dj:n", _member("dj", 2), lambda f: by_hand.deutsch_jozsa(f.n)),
    "solution": Named(
        "the exact SDP solution of section 6.2",
        "id:3:7 or id:3:67",
        lambda f: f.text in SOLVED,
        lambda f: extract_algorithm(f, 2, paper_solution(f.text), 1e-14),
    ),
    "pairs": Named(
        "an optimal tree of pair parities (sections 3.1 and 6.2)",
        f"a function of at most {limits.TREE_BITS['pairs']} bits",
        lambda f: f.n <= limits.TREE_BITS["pairs"],
        lambda f: compile_tree(optimal_tree(f, "pairs")),
    ),
    "coset": Named(
        "the nonadaptive coset algorithm (section 7)",
        f"a function of at most {limits.LISTED_BITS} bits",
        lambda f: f.n <= limits.LISTED_BITS,
        coset_algorithm,
    ),
    "complement": Named(
        "n-1 parities x1 ⊕ xk, for f(x) = f(not x) (section 7)",
        "a function with f(x) = f(not x)",
        lambda f: f.n > 0 and f.values == f.values[::-1],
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
