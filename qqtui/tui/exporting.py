"""The export key: choose what to save, then where."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from textual.app import App

from qqtui.lists.catalogue import tables
from qqtui.lists.catalogue.rows import Columns
from qqtui.support import files
from qqtui.tui.panes.inspector import Inspector
from qqtui.tui.screens import asking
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
                partial(self._session.save, each.task, each.arguments),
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
            asking.path_to_write(self._session, offer.title, offer.stem, offer.suffixes, offer.save)
        )

    def _save_list(self, table: CatalogueTable, path: str) -> None:
        if catalogue := table.catalogue:
            asked = [quantity.name for quantity in table.asked]
            rows = catalogue.table(table.rows, asked=asked)
            columns = Columns(catalogue.queries, asked=asked)
            self._session.threads.run(
                partial(tables.save_table, path, self._session.threads.until_closed(rows), columns),
                lambda _: self._app.notify(f"saved {files.shown(path)}", markup=False),
            )
