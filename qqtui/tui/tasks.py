"""What the explorer asks its workers to do. Each task takes the reporter first."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from qqtui import limits
from qqtui.algorithms.algorithm import Algorithm
from qqtui.algorithms.nonadaptive import (
    CosetRun,
    Nonadaptive,
    coset_radii,
    nonadaptive,
    run_coset,
)
from qqtui.classical.degrees import approximate_degree
from qqtui.classical.trees import DecisionTree, optimal_tree
from qqtui.errors import QqtuiError
from qqtui.functions.boolean import BooleanFunction
from qqtui.paper.named import algorithm_names, named_extraction
from qqtui.studies import best_algorithm
from qqtui.studies.bounds import Bound, bounds_of
from qqtui.studies.info import Info
from qqtui.studies.info import info as info_of
from qqtui.studies.study import Reporter, Study
from qqtui.studies.summary import Facts

if TYPE_CHECKING:
    from qqtui.paper.reproduction import Reproduction

_COSETS_SHOWN = 512


def solve(reporter: Reporter, function: BooleanFunction, facts: Facts) -> str:
    """Solve at t = 1, 2, ... until the function is, or seems, exact."""
    study, last = Study(function, facts, reporter), "exact by a simple proof; nothing to solve"
    for queries in range(1, study.upper):
        last = f"t={queries}: {study.solve_accurately(queries).text()} (numerical)"
        if queries >= study.summary.lower and study.summary.seems_exact(queries):
            break
    return last


def prove(reporter: Reporter, function: BooleanFunction, facts: Facts) -> str:
    study = Study(function, facts, reporter)
    if obstacle := study.prove():
        raise QqtuiError(obstacle)
    return f"Q_E = {study.upper}, proven"


def measure(reporter: Reporter, *functions: BooleanFunction) -> list[int]:
    """Report the cheap measures of some functions."""
    return [Study(function, None, reporter).upper for function in functions]


def info(_: Reporter, function: BooleanFunction) -> Info:
    return info_of(function)


def numerical_measures(_: Reporter, function: BooleanFunction) -> list[tuple[str, float | None]]:
    from qqtui.sdp.adversary import adversary_bound

    return [
        ("approximate degree", limits.within(lambda: approximate_degree(function))),
        ("ADV", limits.within(lambda: adversary_bound(function, negative=False))),
        ("ADV±", limits.within(lambda: adversary_bound(function))),
    ]


def bounded_error(reporter: Reporter, function: BooleanFunction, facts: Facts, error: float) -> str:
    return f"Q_ε = {Study(function, facts, reporter).bounded_error(error)} (numerical)"


def bounds(_: Reporter, function: BooleanFunction) -> tuple[list[Bound], list[Bound]]:
    return bounds_of(function)


def tree(_: Reporter, function: BooleanFunction, kind: str) -> DecisionTree:
    return optimal_tree(function, kind)


def names(_: Reporter, function: BooleanFunction) -> list[str]:
    return algorithm_names(function)


def extract(
    reporter: Reporter, function: BooleanFunction, queries: int, small: bool
) -> best_algorithm.Extraction:
    return best_algorithm.extract(Study(function, None, reporter), queries, small)


def named(_: Reporter, function: BooleanFunction, name: str) -> best_algorithm.Extraction:
    return named_extraction(function, name)


@dataclass(frozen=True)
class Cosets:
    """`radii` pairs a member of each coset with its largest weight: the best first, cut short."""

    found: Nonadaptive
    radii: list[tuple[int, int]]
    count: int


def cosets(_: Reporter, function: BooleanFunction) -> Cosets:
    found, radii = nonadaptive(function), []
    if function.total and function.n <= limits.LISTED_BITS:
        leaders, largest = coset_radii(function.n, found.translations)
        radii = sorted(zip(leaders.tolist(), largest.tolist(), strict=True), key=lambda c: c[1])
    return Cosets(found, radii[:_COSETS_SHOWN], 1 << len(found.translations))


def coset_run(_: Reporter, function: BooleanFunction, x: int) -> CosetRun:
    return run_coset(function, nonadaptive(function), x)


def recheck(
    reporter: Reporter, function: BooleanFunction, queries: int, kept: str | None, path: str = ""
) -> str:
    """Check the stored certificate, or make and check one; and save it if there is a `path`."""
    certificate = Study(function, None, reporter).certificate(queries, kept)
    if path:
        certificate.save(path)
        return f"saved {path}"
    origin = "the stored certificate" if certificate.to_json() == kept else "a new certificate"
    return f"{origin} passes the checker: {certificate.claim} with {queries} queries"


def save_tree(_: Reporter, function: BooleanFunction, kind: str, path: str) -> str:
    from qqtui.classical.tree_export import save_tree

    save_tree(optimal_tree(function, kind), path)
    return f"saved {path}"


def save_algorithm(_: Reporter, algorithm: Algorithm, x: int, path: str) -> str:
    from qqtui.algorithms.storage import save_algorithm

    save_algorithm(algorithm, path, x)
    return f"saved {path}"


def save_sdp(_: Reporter, function: BooleanFunction, queries: int, path: str) -> str:
    from qqtui.sdp.sdpa import save_sdp

    save_sdp(function, queries, path)
    return f"saved {path}"


def reproduce(reporter: Reporter, findings: bool, search: bool) -> "Reproduction":
    from qqtui.paper.reproduction import reproduce

    return reproduce(reporter, findings, search)
