"""The best algorithm for a function and a number of queries, from a certificate if there is one."""

from contextlib import suppress
from dataclasses import dataclass, replace

from qqtui.classical.trees import optimal_tree
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies.study import Study
from qqtui.quantum.algorithms.algorithm import Algorithm, Simulation
from qqtui.quantum.algorithms.extraction import extract_algorithm, require_extractable, widened
from qqtui.quantum.sdp.optimum import solve_for_grams
from qqtui.quantum.sdp.solution import ACCURACY, NUMERICAL, PROVEN_EXACT, PROVEN_NOT_EXACT
from qqtui.support import limits
from qqtui.support.errors import InputError, LimitError, QqtuiError, UndecidedError
from qqtui.support.plurals import counted
from qqtui.support.results import Printable

_PROVEN = {
    PROVEN_EXACT: "an exact algorithm is proven to exist",
    PROVEN_NOT_EXACT: "it is proven that no algorithm is exact",
}


@dataclass(frozen=True, repr=False)
class Extraction(Printable):
    """An algorithm, its simulation, and its dimension before any search for a small workspace.

    `standing` is that of the solution behind it. The unitaries themselves are floating point.
    """

    algorithm: Algorithm
    simulation: Simulation
    standing: str
    dimension_before: int

    @property
    def proven_text(self) -> str:
        """What is proven about this number of queries, if anything. The unitaries are no proof."""
        return _PROVEN.get(self.standing, "")

    def in_brief(self) -> str:
        queries = counted(self.algorithm.queries, "query")
        return f"{queries}, dimension {self.algorithm.dimension}, {self.simulation.text()}"


def extract(study: Study, queries: int, small: bool = False) -> Extraction:
    """An algorithm with so many queries, with its simulated success and how that is known."""
    function, core = study.function, study.function.reduced()
    limits.require_queries(queries)
    require_extractable(function)
    useful = min(queries, core.n)
    solution = study.solve(useful)
    found = None
    if solution.seems_exact and useful >= study.summary.lower:
        with suppress(LimitError, UndecidedError):
            found = _from_certificate(study, core, useful, small)
    if found is None and small:
        raise InputError("a small workspace is for exact algorithms, and none is proven at this t")
    if found is None:
        study.reporter.stage("extracting")
        solved, grams = solve_for_grams(core, useful, study.reporter.iteration)
        algorithm = extract_algorithm(core, useful, grams, solved.error + ACCURACY / 5)
        found = replace(algorithm, name="extracted from a numerical solution"), algorithm.dimension
    algorithm, before = found
    pairs_depth = study.summary.whole("pairs_depth")
    if pairs_depth is not None and pairs_depth <= queries and not small:
        algorithm = replace(algorithm, tree=limits.within(lambda: optimal_tree(core, "pairs")))
    algorithm = widened(algorithm, function, queries)
    simulation = algorithm.simulate(function)
    if abs(simulation.success - solution.success) > ACCURACY:
        raise QqtuiError(
            f"the extracted algorithm succeeds with {simulation.success:.8f}, "
            f"but the program's value is {solution.success:.8f}"
        )
    known = study.summary.solution(useful)
    return Extraction(algorithm, simulation, known.standing if known else NUMERICAL, before)


def _from_certificate(
    study: Study, core: BooleanFunction, queries: int, small: bool
) -> tuple[Algorithm, int] | None:
    from qqtui.quantum.proofs.unitaries import certified_algorithm, smaller_algorithm

    effort = limits.PROOF_EQUATIONS if small else limits.QUICK_PROOF_EQUATIONS
    certificate = study.certify(queries, core, effort, with_bound=False)
    if certificate.claim != "exact":
        return None
    study.reporter.stage("extracting")
    first = certified_algorithm(certificate)
    algorithm = smaller_algorithm(certificate, first) if small else first
    return replace(algorithm, name="extracted from an exact certificate"), first.dimension
