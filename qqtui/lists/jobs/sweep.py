"""Sweeps: one plan carried out on every function of a collection, resumably."""

import sqlite3
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from typing import Any

from qqtui.functions.labels import given_name
from qqtui.functions.npn import class_key
from qqtui.functions.strings import parse_string
from qqtui.knowledge.atlas import solved_classes
from qqtui.knowledge.facts.records import Facts, Finding
from qqtui.knowledge.measures.evaluation import evaluate_all
from qqtui.knowledge.measures.table import BY_KEY
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.known import shipped_bounds
from qqtui.knowledge.studies.reporter import Collector, Reporter
from qqtui.knowledge.studies.study import Study
from qqtui.knowledge.studies.summary import Summary
from qqtui.knowledge.studies.titles import title
from qqtui.lists.catalogue import rows, tables
from qqtui.lists.catalogue.collections import Collection, Members, collection_of
from qqtui.lists.catalogue.listing import store_or_scratch
from qqtui.lists.catalogue.profiles import Profile
from qqtui.lists.catalogue.quantities import Quantity, measure_keys
from qqtui.lists.catalogue.rows import Columns, ResultRow
from qqtui.lists.catalogue.values import Value
from qqtui.lists.jobs.executors import run_tasks
from qqtui.support import files, limits
from qqtui.support.errors import QqtuiError


@dataclass(frozen=True)
class Plan:
    """Solve at these `queries` (None: all that are not proven exact), prove, or test exactness.

    `measures` are the keys of further measures to compute and store.
    """

    queries: tuple[int, ...] | None = None
    prove: bool = False
    exact_with: int | None = None
    measures: tuple[str, ...] = ()

    def solved(self, upper: int) -> Sequence[int]:
        return range(1, upper) if self.queries is None else self.queries

    def finished(self, key: str, stored: Facts) -> bool:
        """Whether the stored facts leave nothing to do. A table's bounds spare no proof."""
        summary, proofs = Summary(stored.plus(shipped_bounds(key))), Summary(stored.own())
        if not summary.complete or summary.upper is None:
            return False
        t = self.exact_with
        return (
            all(map(summary.solution, self.solved(summary.upper)))
            and all(map(summary.value, self.measures))
            and (not self.prove or proofs.proven or proofs.unproven is not None)
            and (t not in range(summary.lower, summary.upper) or t in summary.screenings)
        )


@dataclass(frozen=True)
class SweepReport:
    """`functions` is the sum of the next four. `skipped` counts repeats left out of the file.

    After `exact_with`, so many rows were `exact`, and `verdicts` counts the rows with each outcome.
    """

    functions: int
    computed: int
    reused: int
    failed: int
    skipped: int
    exact: int | None = field(default=None, repr=False)
    verdicts: dict[str, int] | None = field(default=None, repr=False, hash=False)


def _carry_out(
    _: Reporter, key: str, member: str, facts: Facts, plan: Plan, memory_gib: float
) -> tuple[list[Finding], str]:
    """The findings and any failure. Solves are of the key's own member, so they never vary.

    The bounds from subfunctions are sought for the listed `member`, as in every other command.
    """
    known = facts.own() if plan.prove else facts
    study = Study(parse_string(key), known, collector := Collector(), memory_gib)
    try:
        for measure in plan.measures:
            study.measure(measure)
        if plan.prove:
            study.prove()
        study.complete(parse_string(member))
        if plan.exact_with is not None:
            study.screen(plan.exact_with)
        for queries in plan.solved(study.upper):
            study.solve_accurately(queries)
    except QqtuiError as error:
        return collector.findings, str(error)
    return collector.findings, ""


def _keys(asked: Sequence[Quantity], stored: bool) -> tuple[str, ...]:
    """The measures that some quantities use: those that are stored for a class, or the others."""
    keys = measure_keys(column for quantity in asked for column in quantity.columns)
    return tuple(key for key in keys if BY_KEY[key].invariant == stored)


def _values(row: ResultRow, asked: Sequence[Quantity]) -> dict[str, Value | None]:
    """A row's further columns. A measure that differs within a class is computed here."""
    function = parse_string(row.definition or row.function)
    own = evaluate_all(function, _keys(asked, stored=False))
    profile = Profile.of(function.arity, row.summary, own)
    return {quantity.name: quantity.value(profile) for quantity in asked}


class _Sweep:
    """Its list of rows lives in a temporary database, so that memory does not grow with it."""

    def __init__(self, store: Store, plan: Plan, reporter: Reporter, distinct: bool) -> None:
        self._store, self._plan, self._reporter, self._distinct = store, plan, reporter, distinct
        self.scratch = sqlite3.connect("")
        self.scratch.execute("PRAGMA cache_size = -512")
        self.scratch.execute("CREATE TABLE rows (function, name, n, definition, key, failure)")
        self.scratch.execute("CREATE TABLE classes (key PRIMARY KEY, computed, failure)")
        self.total = self.done = self.skipped = self.queries = 0

    def advance(self) -> None:
        self.done += 1
        self._reporter.advance(self.done, self.total)

    def work(
        self, collection: Collection, positions: Sequence[int], warn: Callable[[str], None]
    ) -> Iterator[tuple[str, str, Facts]]:
        """List each function, and yield the classes that still need work."""
        self.total = len(positions)
        for entry in map(collection.entry, positions):
            text = entry.text
            try:
                function = entry.resolve(self._store.resolve)
            except QqtuiError as error:
                warn(str(error))
                self._list(
                    text.encode(errors="backslashreplace").decode(), "", None, "", None, str(error)
                )
                self.advance()
                continue
            for warning in function.warnings:
                warn(warning)
            key = class_key(function)
            new = self.scratch.execute("INSERT OR IGNORE INTO classes VALUES (?, 0, '')", [key])
            if new.rowcount or not self._distinct:
                definition = rows.definition(text, function)
                name = entry.name or given_name(function) or title(function)
                self._list(text, name, function.arity, definition, key, "")
                self.queries = max(self.queries, rows.queries_shown(function))
            else:
                self.skipped += 1
            facts = self._store.facts(key) if new.rowcount else Facts()
            self._make_room(facts)
            if new.rowcount and not self._plan.finished(key, facts):
                yield key, function.text, facts
            else:
                self.advance()

    def _make_room(self, facts: Facts) -> None:
        """Every solve gets a column."""
        self.queries = max([self.queries, *Summary(facts).solved_queries])

    def _list(self, *row: Any) -> None:
        self.scratch.execute("INSERT INTO rows VALUES (?, ?, ?, ?, ?, ?)", row)

    def ended(self, key: str, findings: list[Finding], failure: str) -> None:
        self._store.record(findings)
        self._make_room(Facts(*(finding.fact for finding in findings)))
        statement = "UPDATE classes SET computed = ?, failure = ? WHERE key = ?"
        self.scratch.execute(statement, (not failure, failure, key))
        self.advance()

    def _listed(self) -> sqlite3.Cursor:
        return self.scratch.execute(
            "SELECT function, name, n, definition, key,"
            " rows.failure || coalesce(classes.failure, '')"
            " FROM rows LEFT JOIN classes USING (key) ORDER BY rows.rowid"
        )

    def table(self, asked: Sequence[Quantity]) -> Iterator[ResultRow]:
        for text, name, n, definition, key, failure in self._listed():
            summary = self._store.known(key) if key else Summary()
            row = ResultRow(text, name, n, summary, failure.partition("\n")[0], definition)
            yield row._replace(values=_values(row, asked)) if asked and key else row

    def report(self) -> SweepReport:
        computed = self.scratch.execute("SELECT count(*) FROM classes WHERE computed").fetchone()[0]
        failed = sum(bool(row[-1]) for row in self._listed())
        reused = self.total - computed - failed - self.skipped
        counts = self.total, computed, reused, failed, self.skipped
        if (queries := self._plan.exact_with) is None:
            return SweepReport(*counts)
        verdicts = Counter(rows.exactness(row.summary, queries) for row in self.table(()))
        exact = sum(verdicts[verdict] for verdict in rows.EXACT_VERDICTS)
        return SweepReport(*counts, exact, dict(sorted(verdicts.items())))


def sweep(
    collection: Members,
    out: files.PathLike | None,
    *,
    queries: Iterable[int] | None = None,
    prove: bool = False,
    exact_with: int | None = None,
    columns: Iterable[str] = (),
    only: bool = False,
    sample: int | None = None,
    seed: int = 0,
    distinct: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    memory_gib: float | None = None,
    store: Store | None = None,
    reporter: Reporter | None = None,
    warn: Callable[[str], None] = warnings.warn,
) -> SweepReport:
    """Study every function of a collection in worker processes, and write a table to `out`.

    It solves at each of `queries`; by default at all that are not proven exact, or at none if
    `exact_with` asks for the fast test instead. Results go into the store as they arrive, so with
    a store, a second call resumes the first. `warn` hears of each line that cannot be read, or
    that may have been misread. `columns` adds measures, or arithmetic such as `D-QE`; with
    `only`, the table has just those.

    >>> sweep("npn:2", None, prove=True)
    SweepReport(functions=4, computed=4, reused=0, failed=0, skipped=0)
    """
    screened = [] if exact_with is None else [exact_with]
    chosen = None if queries is None and not screened else tuple(sorted(set(queries or ())))
    columns = columns.split(",") if isinstance(columns, str) else list(columns)
    shown = Columns.chosen(columns) if only else Columns((), asked=columns)
    asked = [Quantity.parse(text) for text in shown.asked]
    plan = Plan(chosen, prove, exact_with, _keys(asked, stored=True))
    for count in [*(chosen or ()), *screened]:
        limits.require_queries(count)
    if out is not None:
        files.suffix_of(out, tables.FORMATS, "a table")
        files.require_writable(out)
    memory = limits.memory_gib(memory_gib)
    with ExitStack() as stack:
        store = stack.enter_context(store_or_scratch(store))
        if out is None:  # the store is then all that the work leaves behind
            store.require_writable()
        members = collection_of(collection, store, reporter)
        reporter = reporter or Reporter()
        run = _Sweep(store, plan, reporter, distinct)
        stack.enter_context(closing(run.scratch))
        work = run.work(members, members.positions(sample, seed), warn)
        stream = ((*task, plan, memory) for task in work)
        outcomes = run_tasks(_carry_out, stream, workers, scheduler, reporter)
        for arguments, result, error in stack.enter_context(closing(outcomes)):
            run.ended(arguments[0], *(result or ([], error)))
        report, shown = run.report(), shown.with_names(members.commented)
        if not only:
            shown = shown._replace(solved=plan.solved(run.queries + 1))
        elif report.failed:
            shown = shown._replace(texts=[*shown.texts, "failure"])
        if out is not None:
            tables.save_table(out, run.table(asked), shown._replace(screened=screened))
        return report


def make_atlas(path: files.PathLike, reporter: Reporter, workers: int | None = None) -> int:
    """Solve and prove the atlas's collections afresh. Returns the number of classes."""
    files.require_writable(path)
    with tempfile.TemporaryDirectory() as folder, Store(folder) as store:
        for name in solved_classes.COLLECTIONS:
            reporter.stage(name)
            if sweep(
                name, None, prove=True, workers=workers, store=store, reporter=reporter
            ).failed:
                raise QqtuiError(f"some functions of {name} failed, so no atlas was written")
        solved_classes.write(path, classes := list(store.classes()))
    return len(classes)
