"""Choosing, filtering and sorting the list."""

from qqtui.catalogue.collections import MENU
from qqtui.tui.actions import CATALOGUE
from qqtui.tui.commands import Command, Commands
from qqtui.tui.navigation import Navigator
from qqtui.tui.screens.dialogs import Choice, Dialog
from qqtui.tui.sides import Sides
from qqtui.tui.widgets.catalogue import CatalogueTable


class Lists:
    def __init__(self, sides: Sides, navigator: Navigator) -> None:
        self._sides, self._browser, self._navigator = sides, sides.browser, navigator

    def commands(self) -> Commands:
        return {
            "collection": Command(self._collection),
            "filter": Command(self._filter),
            "sort": Command(self._sort),
            "home": Command(self._home),
        }

    def _collection(self) -> Dialog:
        options = [(f"{title:36}{name}", name) for name, title in MENU.items()]
        return Choice("Collections", options, self._navigator.open_collection)

    def _filter(self) -> None:
        self._sides.focus(CATALOGUE.name)
        self._browser.edit_filter()

    def _sort(self) -> Dialog:
        def chosen(column: str) -> None:
            table.post_message(CatalogueTable.Resort(column, False))

        table = self._browser.table
        options = [(text, name) for name, text, _ in table.columns()[2:]]
        return Choice("Sort by", [("the list's own order", ""), *options], chosen)

    def _home(self) -> None:
        if self._browser.has_focus_within:
            self._browser.clear_filter()
        self._sides.focus(CATALOGUE.name)
