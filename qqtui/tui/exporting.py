"""The export key: choose what to save, then where."""

import os
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from textual.app import App

from qqtui import files
from qqtui.algorithms.algorithm import Algorithm
from qqtui.catalogue import tables
from qqtui.classical import tree_export
from qqtui.jobs.pool import Job
from qqtui.tui import tasks
from qqtui.tui.panes.base import Shown
from qqtui.tui.panes.proof import deciding_queries, with_kept
from qqtui.tui.screens.dialogs import Choice, Prompt
from qqtui.tui.session import Session, Task
from qqtui.tui.widgets.catalogue import CatalogueTable


@dataclass(frozen=True)
class _Export:
    stem: str
    title: str
    suffixes: Collection[str]
    save: Callable[[str], object]


class Exporter:
    def __init__(self, app: App[Any], session: Session) -> None:
        self._app, self._session = app, session

    def ask(
        self,
        shown: Shown,
        table: CatalogueTable,
        kind: str,
        algorithm: Algorithm | None,
        first: str,
    ) -> None:
        """Offer what there is, with the exports whose stem is `first` on top."""
        function, summary = shown.selection.function, shown.selection.summary
        exports = [
            _Export("table", "The filtered list", tables.FORMATS, partial(self._save_table, table)),
            _Export(
                "tree",
                f"The {kind} tree",
                tree_export.FORMATS,
                self._in_worker(tasks.save_tree, lambda path: (function, kind, path)),
            ),
        ]
        if algorithm is not None and algorithm.function == function.text:
            save = self._in_worker(tasks.save_algorithm, lambda path: (algorithm, shown.x, path))
            exports.append(
                _Export("algorithm", "The algorithm shown", (".npz", ".json", ".qpy"), save)
            )
        for t in deciding_queries(summary):
            claim = "exact" if t == summary.upper else "not exact"
            save = self._in_worker(tasks.recheck, partial(with_kept, self._session, function, t))
            exports.append(
                _Export("certificate", f"Certificate: {claim} at t = {t}", [".json"], save)
            )
            save = self._in_worker(tasks.save_sdp, partial(_with_path, function, t))
            exports.append(_Export("program", f"The SDP at t = {t}, for SDPA", [".dat-s"], save))
        exports.sort(key=lambda export: export.stem != first)
        options = [(f"{each.title:36}{' '.join(each.suffixes)}", each) for each in exports]
        self._app.push_screen(Choice("Export", options, self._ask_path))

    def _ask_path(self, export: _Export) -> None:
        def interpret(text: str) -> tuple[str, str]:
            path = os.path.expanduser(text.strip())
            files.suffix_of(path, export.suffixes, "this")
            files.require_writable(path)
            verb = "REPLACES" if os.path.exists(path) else "Writes"
            return path, f"{verb} {files.shown(os.path.abspath(path))}"

        hint = f"The ending chooses the format: {' '.join(export.suffixes)}"
        name = files.unused_name(export.stem, next(iter(export.suffixes)))
        self._app.push_screen(
            Prompt(self._session, export.title, hint, interpret, export.save, name)
        )

    def _in_worker(
        self, task: Task, arguments: Callable[[str], tuple[Any, ...]]
    ) -> Callable[[str], object]:
        def ended(job: Job) -> None:
            text = job.result or f"not saved: {job.error or job.state}"
            self._app.notify(text, severity="information" if job.result else "error", markup=False)

        def save(path: str) -> None:
            label = f"export {files.shown(path)}"
            self._session.start(label, task, partial(arguments, path), lane="slow", then=ended)

        return save

    def _save_table(self, table: CatalogueTable, path: str) -> None:
        if catalogue := table.catalogue:
            rows, columns = catalogue.table(table.rows), tables.Columns(catalogue.queries)
            self._session.in_thread(
                partial(tables.save_table, path, self._session.until_closed(rows), columns),
                lambda _: self._app.notify(f"saved {files.shown(path)}", markup=False),
            )


def _with_path(*arguments: Any) -> tuple[Any, ...]:
    return arguments
