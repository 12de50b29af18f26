"""Making a table with a line for each class: its certificates, and saving it as it grows."""

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from qqtui.functions.strings import parse_string
from qqtui.knowledge.atlas import class_rows
from qqtui.knowledge.atlas.class_rows import ClassRow
from qqtui.knowledge.facts.bounds import Bounds, tightest
from qqtui.knowledge.facts.encoding import to_row
from qqtui.knowledge.facts.records import Facts
from qqtui.knowledge.studies.bounds import basic_measures, bounds_of
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.jobs.executors import run_tasks
from qqtui.support import files
from qqtui.support.errors import LimitError, QqtuiError, UndecidedError

_SAVE_SECONDS = 10  # the most finished work that a kill can lose


@dataclass(frozen=True)
class RowsReport:
    classes: int
    proven: int
    certificates: int
    undecided: list[str]


def settle(_: Reporter, key: str, lower: int, upper: int) -> str:
    """The line of a class, once certificates have closed what they can of its gap."""
    from qqtui.quantum.proofs.search import find_certificate

    function, made = parse_string(key), []
    simple = tightest(bounds_of(function))
    lower, upper = max(lower, simple.lower), min(upper, simple.upper)
    if lower > upper:
        raise QqtuiError(f"its bounds contradict each other: {lower} and {upper}")
    for queries in range(lower, upper):
        try:
            claim = find_certificate(function, queries, with_bound=False).claim
        except (UndecidedError, LimitError):
            continue
        made.append(f"{queries}:{claim}")
        if claim == "exact":
            upper = queries
            break
        lower = queries + 1
    cells = to_row(Facts(*basic_measures(function)), Bounds(lower, upper))
    return ClassRow(cells, " ".join(made)).line


@dataclass(frozen=True)
class TableInMaking:
    """`table` has the lines so far, by key, and is kept in the file `out`."""

    out: files.PathLike
    table: dict[str, str]
    reporter: Reporter
    workers: int | None
    scheduler: str | None

    def run(self, stage: str, task: Callable[..., str], work: list[tuple[Any, ...]]) -> None:
        """The task makes the line of a class from its key, and any further arguments."""
        self.reporter.stage(stage)
        outcomes = run_tasks(task, work, self.workers, self.scheduler, self.reporter)
        saved = time.monotonic()
        try:
            with closing(outcomes):
                for done, ((key, *_), line, error) in enumerate(outcomes, 1):
                    if error:
                        raise QqtuiError(f"{key} failed: {error}; the rest is kept")
                    self.table[key] = line
                    self.reporter.advance(done, len(work))
                    if time.monotonic() - saved > _SAVE_SECONDS:
                        class_rows.write(self.out, self.table)
                        saved = time.monotonic()
        finally:
            class_rows.write(self.out, self.table)

    def report(self) -> RowsReport:
        rows = {key: ClassRow.read(line) for key, line in self.table.items()}
        undecided = [key for key, row in rows.items() if not row.bounds.meet]
        made = sum(len(row.certificates.split()) for row in rows.values())
        return RowsReport(len(rows), len(rows) - len(undecided), made, undecided)
