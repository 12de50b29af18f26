"""Choosing, filtering, sorting, counting and plotting the list."""

import asyncio
import os
import re
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.storage.kept import MENTION
from qqtui.lists.catalogue import surroundings
from qqtui.lists.catalogue.kinds import KINDS, Kind
from qqtui.tui.commands import Command, Commands
from qqtui.tui.focus import Sides
from qqtui.tui.keys.actions import CATALOGUE
from qqtui.tui.navigation import Navigator
from qqtui.tui.screens import asking
from qqtui.tui.screens.dialogs import Dialog, Hit, Menu
from qqtui.tui.screens.quantities import QuantityMenu
from qqtui.tui.work.session import Session

if TYPE_CHECKING:
    from qqtui.tui.screens.plot import Axes

_TITLE_WIDTH = 38


def _typed_collection(text: str) -> tuple[str, str] | None:
    """What the menu does not list: a kind with its size, such as npn:4, a formula, or a file."""
    if re.search(r"[:&|^(\[]", text) and not os.path.exists(text):
        return f"Open {text}", text
    if "." in text or os.sep in text:
        return f"Open the file {text}", os.path.abspath(os.path.expanduser(text))
    return None


class Lists:
    """The commands that act on the list as a whole."""

    def __init__(self, session: Session, sides: Sides, navigator: Navigator) -> None:
        self._session, self._sides, self._navigator = session, sides, navigator
        self._browser = sides.browser
        self._grid_axes = ["QE", "D"]
        self._plot_axes: Axes | None = None
        self._before_cell = "", ""  # the filter of the cell last chosen, and that of its grid

    def commands(self) -> Commands:
        return {
            "collection": Command(self._collection),
            "filter": Command(self._filter),
            "sort": Command(self._sort),
            "column": Command(self._column),
            "summary": Command(self._summary, self._browser.why_empty),
            "plot": Command(self._plot, self._browser.why_empty),
            "related": Command(self._related, self._why_no_function),
            "home": Command(self._home),
        }

    def _collection(self) -> Dialog:
        options = [(f"{kind.title:{_TITLE_WIDTH}}{kind.usage}", kind) for kind in KINDS.values()]
        return Menu[Kind | str]("Collections", options, self._open, _typed_collection)

    def kinds(self) -> list[Hit]:
        """The same choices, for the palette."""
        return [
            (f"collection: {kind.title} ({kind.usage})", partial(self._open, kind))
            for kind in KINDS.values()
        ]

    def _open(self, choice: Kind | str) -> None:
        """A kind with parameters first asks for them."""
        app, then = self._browser.app, self._navigator.open_collection
        if isinstance(choice, str):
            then(choice)
        elif choice.sized:
            sizes = [
                (f"{title:{_TITLE_WIDTH}}{name}", name) for name, title in choice.offers.items()
            ]
            app.push_screen(Menu(choice.title, sizes, then, _typed_collection))
        elif choice.has_parameters:
            app.push_screen(asking.collection(self._session, choice, then))
        else:
            then(choice.usage)

    def _filter(self) -> None:
        self._sides.focus(CATALOGUE.name)
        self._browser.edit_filter()

    def _sort(self) -> Dialog | None:
        return self._quantity("Sort by", self._browser.sort_by, "the list's own order")

    def _column(self) -> Dialog | None:
        return self._quantity("Add a column, or take it away", self._browser.toggle_column)

    def _quantity(
        self, title: str, then: Callable[[str], object], nothing: str = ""
    ) -> Dialog | None:
        catalogue = self._browser.table.catalogue
        return QuantityMenu(title, catalogue.queries, then, nothing) if catalogue else None

    def _summary(self) -> Dialog | None:
        """Coming back from a cell shows the grid that it was in, not a grid of that one cell."""
        from qqtui.tui.screens.summary import SummaryGrid

        def chosen(cell: str) -> None:
            self._before_cell = cell, condition
            self._sides.focus(CATALOGUE.name)
            self._browser.set_filter(cell)

        if (catalogue := self._browser.table.catalogue) is None:
            return None
        cell, whole = self._before_cell
        condition = whole if self._browser.condition == cell else self._browser.condition
        return SummaryGrid(
            self._session, self._browser, catalogue, condition, self._grid_axes, chosen
        )

    def _plot(self) -> Dialog | None:
        from qqtui.tui.screens.plot import Axes, PlotView

        def chosen(row: int) -> None:
            self._sides.focus(CATALOGUE.name)
            self._browser.select_row(row)

        if (catalogue := self._browser.table.catalogue) is None:
            return None
        self._plot_axes = self._plot_axes or Axes()
        kind = self._sides.inspector.error_kind
        return PlotView(self._session, self._browser, catalogue, self._plot_axes, kind, chosen)

    def _why_no_function(self) -> str:
        return "" if self._navigator.function else "No function is open."

    async def _related(self) -> Dialog | None:
        """A family of the user's own is in the store, and so is looked up on a thread."""
        if (function := self._navigator.function) is None:
            return None
        own = []
        if MENTION.match(function.source):
            mine = await asyncio.to_thread(self._session.store.mine)
            function = await asyncio.to_thread(mine.with_current_source, function)
            own = surroundings.kept_families_of(function, mine)
        return self._destinations(function, own)

    def _destinations(
        self, function: BooleanFunction, own: list[surroundings.Destination]
    ) -> Dialog | None:
        """A family holds the function, so it stays in hand there. Its other relatives do not."""
        options = [
            (f"its family, {each.title}", each.collection, True)
            for each in own + surroundings.families_of(function)
        ]
        for word, each in surroundings.relatives_of(function).items():
            options.append((f"its {word}, {each.title}", each.collection, False))
        if function.oracle and not options:
            self._session.warn("It is in no family, and only functions on bits have relatives.")
            return None
        width = max((len(title) for title, _, _ in options), default=0) + 2
        lines = [(f"{title:{width}}{name}", (name, keep)) for title, name, keep in options]
        return Menu(
            f"From {function.label}, go to",
            lines,
            lambda choice: self._navigator.open_collection(*choice),
        )

    def _home(self) -> None:
        clearing = self._browser.has_focus_within and self._browser.field.display
        self._sides.focus(CATALOGUE.name)
        if clearing:
            self._browser.set_filter("")
