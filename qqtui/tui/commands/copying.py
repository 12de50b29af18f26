"""Copying text out of the explorer. A terminal may ignore that, so the same text can be saved."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from textual.app import App

from qqtui.lists.catalogue import rows
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.support import files
from qqtui.tui.commands import Command, Commands
from qqtui.tui.drawing import colours, complexity
from qqtui.tui.focus import Sides
from qqtui.tui.navigation import Navigator
from qqtui.tui.screens.destination import Destination
from qqtui.tui.screens.dialogs import Dialog, Menu
from qqtui.tui.work.session import Session

_PREVIEWED = 80
_Maker = Callable[[], str]


def _preview(text: str) -> str:
    """The beginning of a text, on one line."""
    start = " ".join(text[:_PREVIEWED].split())
    return f"{start}…" if len(text) > _PREVIEWED else start


def _ready(texts: list[tuple[str, str]]) -> list[tuple[str, str, _Maker]]:
    """The label, preview and maker of each text that is at hand and not empty."""
    return [(label, _preview(text), partial(str, text)) for label, text in texts if text]


def _row_text(catalogue: Catalogue, row: int, asked: list[str]) -> str:
    """A row of the list under its headings, with tabs between the cells."""
    columns = rows.Columns(catalogue.queries, asked=asked)
    cells = rows.cells(next(catalogue.table(np.array([row]), asked=asked)), columns)
    return "\n".join(map("\t".join, (rows.headings(columns), cells)))


class Copying:
    """The commands that copy a value or save it as text."""

    def __init__(self, app: App[Any], session: Session, sides: Sides, navigator: Navigator) -> None:
        self._app, self._session, self._sides, self._navigator = app, session, sides, navigator
        self._last = ""

    def commands(self) -> Commands:
        return {"copy": Command(self._ask_copy), "save_text": Command(self._ask_save)}

    def _offers(self, *first: tuple[str, str]) -> list[tuple[str, _Maker]]:
        """The menu: each line, and what makes its text on a thread once it is chosen."""
        offers = _ready([*first, *self._function_texts()])
        table = self._sides.browser.table
        if (catalogue := table.catalogue) and table.current and len(table.rows):
            asked = [quantity.name for quantity in table.asked]
            row = partial(_row_text, catalogue, int(table.rows[table.cursor]), asked)
            offers.append(("the row", "under its headings, with tabs between", row))
        if selection := self._navigator.selection:
            bounds = complexity(selection.summary, colours(table)).plain
            offers += _ready([("Q_E", bounds), *self._sides.inspector.copyable()])
        width = max((len(label) for label, _, _ in offers), default=0)
        return [(f"{label:{width}}  {preview}", make) for label, preview, make in offers]

    def _function_texts(self) -> list[tuple[str, str]]:
        if (function := self._navigator.function) is None:
            return []
        texts = [("the function string", function.text)]
        if function.name != function.text:
            texts.append(("the function as named", function.name))
        return texts

    def copy_selection(self) -> bool:
        """Copy what the mouse has selected, if anything."""
        if text := self._app.screen.get_selected_text():
            self._app.screen.clear_selection()
            self._copy(text)
        return bool(text)

    def _ask_copy(self) -> Dialog | None:
        if self.copy_selection():
            return None
        return Menu("Copy", self._offers(), self._make_and_copy)

    def _make_and_copy(self, make: _Maker) -> None:
        self._session.threads.run(make, self._copy)

    def _copy(self, text: str) -> None:
        self._last = text
        self._app.copy_to_clipboard(text)
        advice = self._session.keys.filled("If it does not paste, {save_text} saves it to a file.")
        self._app.notify(f"Copied: {_preview(text)}\n{advice}", markup=False)

    def _ask_save(self) -> Dialog:
        selected = "the selection", self._app.screen.get_selected_text() or ""
        offers = self._offers(selected, ("the last copy", self._last))
        return Menu("Save as text", offers, self._ask_path)

    def _ask_path(self, make: _Maker) -> None:
        def write(path: str) -> None:
            files.write_text(path, make() + "\n")

        save = partial(self._session.saving.on_thread, write)
        self._app.push_screen(Destination(self._session, "Save as", "text", [".txt"], save))
