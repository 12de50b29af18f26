"""The left side: a collection, its filter and its order."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widgets import Input, Static

from qqtui.catalogue.catalogue import Catalogue
from qqtui.functions.bits import Ints
from qqtui.functions.boolean import BooleanFunction
from qqtui.jobs.pool import Job
from qqtui.studies.summary import Summary
from qqtui.tui import tasks
from qqtui.tui.session import Session
from qqtui.tui.widgets.catalogue import CatalogueTable

_MEASURED_AT_ONCE = 32


class Browser(Vertical):
    def __init__(self, session: Session) -> None:
        super().__init__(id="browser")
        self._session, self._request, self._loading = session, 0, ""
        self.table = CatalogueTable()
        self.field = Input(placeholder="QE<D, p2>0.95, proven, beats, or text", compact=True)

    def compose(self) -> ComposeResult:
        yield self.field
        yield Static(id="filter-fault")
        yield self.table

    def load(self, name: str, then: Callable[[], object]) -> None:
        def loaded(catalogue: Catalogue) -> None:
            if name == self._loading:
                self._request += 1
                for key, summary in self._session.recent.items():
                    catalogue.update(key, summary)
                with self.field.prevent(Input.Changed):
                    self.field.value, self.field.display = "", False
                self.table.sort, self.table.descending = "", False
                self._listed(catalogue, np.arange(catalogue.collection.size))
                self._measure(catalogue)
                then()

        def failed(reason: str) -> None:
            self.notify(reason, severity="error", markup=False)
            self.border_subtitle = ""
            if self.table.catalogue is None and name != "highlights":
                self.load("highlights", then)

        self._loading, self.border_subtitle = name, "loading…"
        self._session.in_thread(partial(Catalogue, name, self._session.store), loaded, failed)

    def _measure(self, catalogue: Catalogue, _: Job | None = None) -> None:
        """Fill in the cheap columns of rows that nothing is known of, a few at a time."""
        if catalogue is self.table.catalogue and catalogue.unmeasured:
            some = tuple(catalogue.unmeasured[:_MEASURED_AT_ONCE])
            del catalogue.unmeasured[:_MEASURED_AT_ONCE]
            then = partial(self._measure, catalogue)
            self._session.start(
                "", tasks.measure, lambda: some, lane="slow", first=False, then=then
            )

    def _listed(self, catalogue: Catalogue, rows: Ints) -> None:
        self.table.show(catalogue, rows)
        self.query_one("#filter-fault").display = False
        size = catalogue.collection.size
        count = f"{size:,}" if len(rows) == size else f"{len(rows):,} of {size:,}"
        self.border_title = Text(f"{catalogue.collection.title} ({count})")
        self.border_subtitle = Text("✓proven ~numerical ★beats ᴬatlas")

    def _arrange(self) -> None:
        if (catalogue := self.table.catalogue) is None:
            return
        self._request = request = self._request + 1

        def listed(rows: Ints) -> None:
            if request == self._request:
                current = self.table.current
                self._listed(catalogue, rows)
                if current or self.field.value:
                    self.table.select(self.table.cursor)

        def failed(reason: str) -> None:
            if request == self._request:
                fault = self.query_one("#filter-fault", Static)
                fault.update(Text(reason))
                fault.display = True

        view = partial(catalogue.view, self.field.value, self.table.sort, self.table.descending)
        self._session.in_thread(view, listed, failed)

    def on_input_changed(self) -> None:
        self._arrange()

    def on_input_submitted(self) -> None:
        self.field.display = bool(self.field.value)
        self.table.focus()

    def on_catalogue_table_resort(self, message: CatalogueTable.Resort) -> None:
        self.table.sort, self.table.descending = message.column, message.descending
        self._arrange()

    def edit_filter(self) -> None:
        self.field.display = True
        self.screen.set_focus(self.field)

    def clear_filter(self) -> None:
        self.field.value, self.field.display = "", False

    def learned(self, key: str, summary: Summary) -> None:
        if self.table.catalogue and self.table.catalogue.update(key, summary):
            self.table.redraw()

    def follow(self, function: BooleanFunction, key: str) -> None:
        """Put the cursor on the class of the function that the tabs show, if it is listed."""
        table = self.table
        if table.catalogue and len(table.rows):
            if table.catalogue.member(int(table.rows[table.cursor])).function == function:
                table.place(table.cursor)
                return
            listed = np.isin(table.rows, table.catalogue.rows_of(key))
            table.place(int(listed.argmax()) if listed.any() else table.cursor, bool(listed.any()))

    def functions(self) -> Iterator[BooleanFunction]:
        """The filtered list as it stands now."""
        catalogue, rows = self.table.catalogue, self.table.rows
        return (catalogue.member(int(row)).function for row in rows if catalogue)
