"""The export key: choose what to save, then where."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from textual.app import App

from qqtui.lists.catalogue import tables
from qqtui.lists.catalogue.rows import Columns
from qqtui.tui.panes.inspector import Inspector
from qqtui.tui.screens.destination import Destination
from qqtui.tui.screens.dialogs import Menu
from qqtui.tui.widgets.catalogue import CatalogueTable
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

    def __init__(self, app: App[Any], session: Session) -> None:
        self._app, self._session = app, session

    def ask(self, inspector: Inspector, table: CatalogueTable, first: str = "") -> None:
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
        listed = _Offer(
            "table", "The filtered list", tables.FORMATS, partial(self._save_list, table)
        )
        if inspector.has_focus_within:
            offers.append(listed)
        else:
            offers.insert(0, listed)
        offers.sort(key=lambda offer: offer.stem != first)
        width = max(len(offer.title) for offer in offers) + 2
        options = [(f"{each.title:{width}}{' '.join(each.suffixes)}", each) for each in offers]
        self._app.push_screen(Menu("Export", options, self._ask_path))

    def _ask_path(self, offer: _Offer) -> None:
        self._app.push_screen(
            Destination(self._session, offer.title, offer.stem, offer.suffixes, offer.save)
        )

    def _save_list(self, table: CatalogueTable, path: str) -> None:
        if catalogue := table.catalogue:
            asked = [quantity.name for quantity in table.asked]
            rows = catalogue.table(table.rows, asked=asked)
            columns = Columns(catalogue.queries, asked=asked)
            unfinished = self._session.threads.until_closed(rows)
            self._session.saving.on_thread(
                lambda to: tables.save_table(to, unfinished, columns), path
            )
