"""Prove the single results of docs/results.md, resumably, and write their table."""

import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from qqtui.functions.parse import parse
from qqtui.knowledge.atlas import results_table
from qqtui.knowledge.atlas.results_table import Result
from qqtui.knowledge.studies.study import Reporter
from qqtui.lists.jobs.executors import run_locally
from qqtui.quantum.proofs.progress import ProofProgress
from qqtui.support import files
from qqtui.support.errors import InputError, QqtuiError, quoted

QUESTIONS: dict[str, tuple[int, ...]] = {
    "ordered:6": (2,),
    "ordered:7": (2,),
    "ip:6": (3, 4),
    "graph:4:triangle": (3, 4),
    "sort:3": (2, 3),
    "sort:4": (3, 4),
    "sort:5": (4, 5),
    "ip:8": (4, 5),
    "nae:3@nae:3": (3, 4),
    "maj:3@maj:3": (4, 5),
    "ordered:56": (3,),
    "ordered:57": (3,),
    "ordered:605": (4,),
    "ordered:606": (4,),
    "sort:6": (5, 6),
    "ip:10": (5, 6),
    "graph:5:triangle": (5, 6),
    "ip:12": (6, 7),
}
"""For each function, the numbers of queries to decide, roughly the quickest function first.

The answers are not given here: each row of the table says what its certificate proved.
"""


@dataclass(frozen=True)
class ResultsReport:
    """The rows that the table has, those `added` by this run, and those still `left` to prove."""

    results: int
    added: int
    left: int


def decide(reporter: Reporter, name: str, queries: int, folder: Path | None) -> Result:
    """The row for one question. A certificate in `folder` is checked, or else one is put there."""
    from qqtui.quantum.proofs.reading import load_certificate
    from qqtui.quantum.proofs.search import find_certificate
    from qqtui.quantum.proofs.trusted.checker import check

    function = parse(name)
    path = folder and folder / f"{re.sub('[:@]', '_', name)}-t{queries}.json"
    if path and path.exists():
        certificate = load_certificate(path).exactness
        if (
            certificate is None
            or (certificate.function, certificate.queries) != (function, queries)
            or not check(certificate).valid
        ):
            raise InputError(f"{files.shown(path)} does not decide this; delete it to start again")
    else:
        certificate = find_certificate(
            function, queries, ProofProgress(iteration=reporter.iteration)
        )
        if path:
            certificate.save(path)
    return Result(name, function.n, function.size, queries, certificate.claim, certificate.summary)


def _open_questions(results: list[Result], names: Sequence[str]) -> list[tuple[str, int]]:
    answered = {(result.function, result.queries) for result in results}
    asked = [(name, queries) for name in names for queries in QUESTIONS[name]]
    return [question for question in asked if question not in answered]


def make_results(
    out: files.PathLike,
    reporter: Reporter,
    only: Sequence[str] = (),
    certificates: files.PathLike | None = None,
    workers: int | None = None,
) -> ResultsReport:
    """Add to the table in `out` the results that it lacks, of `only` some functions if given."""
    for name in only:
        if name not in QUESTIONS:
            raise InputError(f"{quoted(name)} is not among the results: {', '.join(QUESTIONS)}")
    files.require_writable(out)
    folder = None if certificates is None else Path(certificates).expanduser()
    if folder and not folder.is_dir():
        raise InputError(f"{files.shown(folder)} is not a folder; make it first")
    results = results_table.read(out) if files.exists(out) else []
    questions = _open_questions(results, list(dict.fromkeys(only or QUESTIONS)))
    failures = []
    reporter.advance(0, len(questions))
    work = [(name, queries, folder) for name, queries in questions]
    with closing(run_locally(decide, work, workers)) as outcomes:
        for done, ((name, queries, _), result, error) in enumerate(outcomes, 1):
            if error:
                failures.append(f"{name} at t = {queries} failed: {error}")
            else:
                results.append(result)
                results_table.write(out, results)
            reporter.advance(done, len(questions))
    if failures:
        raise QqtuiError(f"{failures[0]}; the rest is kept, and the same command resumes")
    left = _open_questions(results, list(QUESTIONS))
    return ResultsReport(len(results), len(questions), len(left))
