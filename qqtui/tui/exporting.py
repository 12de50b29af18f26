"""The export key: choose what to save, then where."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from textual.app import App

from qqtui.lists.catalogue import tables
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.collections import Entry
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.lists.catalogue.rows import Columns
from qqtui.lists.plots import saving
from qqtui.lists.plots.chart import column_chart
from qqtui.support import limits
from qqtui.support.plurals import counted
from qqtui.tui.panes.inspector import Inspector
from qqtui.tui.screens.destination import Destination
from qqtui.tui.screens.dialogs import Menu
from qqtui.tui.widgets.browser import Browser
from qqtui.tui.widgets.columns import main_slots
from qqtui.tui.work import tasks
from qqtui.tui.work.session import Session


@dataclass(frozen=True)
class _Offer:
    """One line of the export menu. `stem` suggests the file's name, and `save` takes its path."""

    stem: str
    title: str
    suffixes: Collection[str]
    save: Callable[[str], object]


class Exporter:
    """Asks what to export and where, and has it written off the screen's thread."""

    def __init__(self, app: App[Any], session: Session, browser: Browser) -> None:
        self._app, self._session, self._browser = app, session, browser

    def ask(self, inspector: Inspector, first: str = "") -> None:
        """Offer what there is: that of the focused side on top, or that whose stem is `first`."""
        offers = [
            _Offer(
                each.stem,
                each.title,
                each.suffixes,
                partial(self._session.saving.in_worker, each.task, each.arguments),
            )
            for each in inspector.exports()
        ]
        shown, whole = (
            _Offer("table", title, tables.FORMATS, partial(self._save_list, as_shown))
            for title, as_shown in (
                ("The filtered list, with its columns as shown", True),
                ("The filtered list, with all that is known", False),
            )
        )
        if inspector.has_focus_within:
            offers.append(shown)
        else:
            offers.insert(0, shown)
        title = "A figure of Q_E and D against n"
        figure = _Offer("plot", title, saving.FORMATS, self._save_figure)
        offers += [whole, figure, *self._bundles(inspector)]
        offers.sort(key=lambda offer: offer.stem != first)
        width = max(len(offer.title) for offer in offers) + 2
        options = [
            (f"{each.title:{width}}{' '.join(each.suffixes) or 'folder'}", each) for each in offers
        ]
        self._app.push_screen(Menu("Export", options, self._ask_path))

    def _bundles(self, inspector: Inspector) -> Iterator[_Offer]:
        """A folder of proofs for the selected function, and one for the list if it is not huge."""
        store, table = self._session.store, self._browser.table

        def offer(subject: str, entries: Iterable[Entry]) -> _Offer:
            def arguments() -> tuple[Any, ...]:
                from qqtui.lists.jobs.bundle import members

                return (list(members(entries, store.resolve, store)),)

            save = partial(self._session.saving.in_worker, tasks.save_bundle, arguments)
            return _Offer("bundle", f"A referee's bundle of proofs: {subject}", (), save)

        if inspector.shown:
            function = inspector.shown.function
            yield offer("this function", [Entry(function.label, function=function)])
        if table.catalogue and 0 < len(table.rows) <= limits.RANGE_MEMBERS:
            entries = map(table.catalogue.collection.entry, table.rows.tolist())
            yield offer(f"the list's {counted(len(table.rows), 'row')}", entries)

    def _ask_path(self, offer: _Offer) -> None:
        self._app.push_screen(
            Destination(self._session, offer.title, offer.stem, offer.suffixes, offer.save)
        )

    def _warn_if_unfinished(self, catalogue: Catalogue) -> None:
        """A file holds what is known now, which for a row yet to be measured is loose bounds."""
        browser = self._browser
        if browser.work_left or browser.behind or catalogue.deferred:
            state = browser.work_left or "loading…"
            self._session.warn(
                f"The list is unfinished: {state}\nThis file may lack rows, or have bounds in "
                "place of values. Export again when the list is done."
            )

    def _save_figure(self, path: str) -> None:
        if catalogue := self._browser.table.catalogue:
            self._warn_if_unfinished(catalogue)
            x, *ys = map(Quantity.parse, ("n", "QE", "D"))
            chart = partial(column_chart, catalogue, self._browser.table.rows, x, ys)
            self._session.saving.in_worker(tasks.save_plot, lambda: (chart(),), path)

    def _save_list(self, as_shown: bool, path: str) -> None:
        table = self._browser.table
        if catalogue := table.catalogue:
            self._warn_if_unfinished(catalogue)
            asked = [quantity.name for quantity in table.asked]
            columns = Columns(catalogue.queries, asked=asked)
            if as_shown:
                # What the user asked for counts as shown, even while it is scrolled out of view.
                slots = [*main_slots(table.asked), *table.slots]
                columns = Columns.chosen(slot.name for slot in slots)
            rows = catalogue.table(table.rows, asked=columns.asked)
            unfinished = self._session.threads.until_closed(rows)
            self._session.saving.on_thread(
                lambda to: tables.save_table(to, unfinished, columns), path
            )
