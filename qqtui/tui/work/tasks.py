"""What the explorer asks its workers to do. Each task takes the reporter first."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from qqtui.classical.trees import DecisionTree, optimal_tree
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.facts.bounds import Bounds
from qqtui.knowledge.facts.records import Facts
from qqtui.knowledge.measures import evaluation
from qqtui.knowledge.measures.model import Measured, Witness
from qqtui.knowledge.studies.known import all_bounds
from qqtui.knowledge.studies.study import Reporter, Study
from qqtui.quantum.algorithms.nonadaptive import (
    CosetRun,
    Nonadaptive,
    coset_radii,
    nonadaptive,
    run_coset,
)
from qqtui.quantum.sdp.error_kinds.kinds import WORST, ErrorKind
from qqtui.support import files, limits
from qqtui.support.errors import QqtuiError
from qqtui.support.plurals import counted

if TYPE_CHECKING:
    from qqtui.knowledge.studies.info import Info
    from qqtui.lists.jobs.bundle import Member
    from qqtui.lists.paper.reproduction import Reproduction
    from qqtui.lists.plots.chart import Chart
    from qqtui.quantum.proofs.hardest_inputs import HardestInputs
    from qqtui.quantum.proofs.trusted.certificate import Certificate

_COSETS_SHOWN = 64


def solve(reporter: Reporter, function: BooleanFunction, facts: Facts) -> str:
    """Solve at t = 1, 2, ... until the function is, or seems, exact."""
    study, last = Study(function, facts, reporter), "exact by a simple proof; nothing to solve"
    for queries in range(1, study.upper):
        last = f"t={queries}: {study.solve_accurately(queries).text()} (numerical)"
        if queries >= study.summary.lower and study.summary.seems_exact(queries):
            break
    return last


def solve_other_error(
    reporter: Reporter, function: BooleanFunction, facts: Facts, kind: ErrorKind
) -> str:
    """Solve at t = 1, 2, ... until the success is, or seems to be, 1."""
    study, last = Study(function, facts, reporter), "exact by a simple proof; nothing to solve"
    for queries in range(1, study.upper):
        solution = study.solve_accurately(queries, kind)
        last = f"t={queries}: {solution.text()} (numerical)"
        if solution.seems_exact:
            break
    return last


@lru_cache(maxsize=16)
def solving(kind: ErrorKind) -> tuple[str, Callable[..., str]]:
    """A job's verb and task. The task is the same each time, so a job is not started twice."""
    if kind == WORST:
        return "solve", solve
    return f"solve ({kind.text})", partial(solve_other_error, kind=kind)


def prove(reporter: Reporter, function: BooleanFunction, facts: Facts) -> str:
    study = Study(function, facts, reporter)
    if obstacle := study.prove():
        raise QqtuiError(obstacle)
    return f"Q_E = {study.upper}, proven"


def complete(reporter: Reporter, function: BooleanFunction) -> None:
    """Report the cheap measures, and the bounds on Q_E that need no solver."""
    Study(function, None, reporter).complete()


def info(_: Reporter, function: BooleanFunction) -> "Info":
    """The function's forms, polynomials and symmetries. Its measures are asked for one by one."""
    from qqtui.knowledge.studies.info import info as info_of

    return info_of(function, keys=())


def measure_one(reporter: Reporter, function: BooleanFunction, key: str) -> Measured:
    """Compute a measure of the table, and report it for the store."""
    return Study(function, None, reporter).measure(key)


def witness(_: Reporter, function: BooleanFunction, key: str) -> Witness:
    """Only the text and the input go back to the screen: the data can be large."""
    return replace(evaluation.witness(function, key), data={})


def bounded_error(reporter: Reporter, function: BooleanFunction, facts: Facts, error: float) -> str:
    return f"Q_ε = {Study(function, facts, reporter).bounded_error(error)} (numerical)"


def bounds(_: Reporter, function: BooleanFunction) -> list[Bounds]:
    return all_bounds(function)


def tree(_: Reporter, function: BooleanFunction, kind: str) -> DecisionTree:
    return optimal_tree(function, kind)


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
        return f"saved {files.shown(path)}"
    return f"a certificate passes the checker: {_claim_text(certificate)}"


def hardest(
    reporter: Reporter, function: BooleanFunction, queries: int, kept: str | None
) -> "HardestInputs":
    """What the stored certificate of a lower bound means, or a new one."""
    from qqtui.quantum.proofs.hardest_inputs import hardest_inputs

    return hardest_inputs(Study(function, None, reporter).certificate(queries, kept))


def _claim_text(certificate: "Certificate") -> str:
    claim = "bounds on the success" if certificate.between else certificate.claim.replace("-", " ")
    return f"{claim} with {counted(certificate.queries, 'query')}"


def prove_success(
    reporter: Reporter, function: BooleanFunction, facts: Facts, queries: int, path: str = ""
) -> str:
    """Prove the success probability, and save the certificate if there is a `path`."""
    study = Study(function, facts, reporter)
    study.solve(queries)
    certificate = study.prove_success(queries)
    if path:
        certificate.save(path)
    return f"saved {files.shown(path)}" if path else f"t={queries}: {certificate.summary}"


@dataclass(frozen=True)
class Checked:
    """A certificate from a file. `reason` is how it proves its claim, or what is wrong with it."""

    function: BooleanFunction
    path: str
    valid: bool
    claim: str
    reason: str


def read_certificate(reporter: Reporter, path: str) -> Checked:
    from qqtui.quantum.proofs.reading import load_certificate

    found = load_certificate(path)
    verdict = Study(found.function, None, reporter).accept(found)
    reason = found.summary if verdict.valid else verdict.reason
    return Checked(found.function, path, verdict.valid, _claim_text(found), reason)


def save_tree(
    _: Reporter, found: DecisionTree | None, function: BooleanFunction, kind: str, path: str
) -> str:
    from qqtui.classical.tree_export import save_tree

    save_tree(found or optimal_tree(function, kind), path)
    return f"saved {files.shown(path)}"


def save_plot(_: Reporter, chart: "Chart", path: str) -> str:
    from qqtui.lists.plots.saving import save_chart

    save_chart(chart, path)
    return f"saved {files.shown(path)}"


def save_checker(_: Reporter, path: str) -> str:
    from qqtui.quantum.proofs.handout import save_checker

    save_checker(path)
    return f"saved {files.shown(path)}"


def save_sdp(_: Reporter, function: BooleanFunction, queries: int, path: str) -> str:
    from qqtui.quantum.sdp.sdpa import save_sdp

    save_sdp(function, queries, path)
    return f"saved {files.shown(path)}"


def reproduce(
    reporter: Reporter, findings: bool, search: bool, prove: bool = False
) -> "Reproduction":
    from qqtui.lists.paper.reproduction import reproduce

    return reproduce(reporter, findings, search, prove=prove)


def save_bundle(reporter: Reporter, members: "list[Member]", path: str) -> str:
    """Prove Q_E of each function, and write the folder for a referee."""
    from qqtui.lists.jobs.bundle import write_bundle

    report = write_bundle(reporter, members, len(members), path)
    proven = f"Q_E of {report.proven:,} of {counted(report.functions, 'function')} is proven"
    rest = "; its README says why not the rest" if report.unproven else ""
    return f"saved {files.shown(path)}: {proven}{rest}"
