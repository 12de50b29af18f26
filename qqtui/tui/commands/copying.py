"""Copying text out of the explorer. A terminal may ignore that, so the same text can be saved."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from textual.app import App

from qqtui import files
from qqtui.catalogue import tables
from qqtui.tui.commands import Command, Commands
from qqtui.tui.drawing import colours, complexity
from qqtui.tui.navigation import Navigator
from qqtui.tui.screens import asking
from qqtui.tui.screens.dialogs import Choice, Dialog
from qqtui.tui.session import Session
from qqtui.tui.sides import Sides

_PREVIEWED = 80
_Maker = Callable[[], str]


def _preview(text: str) -> str:
    return " ".join(text[:_PREVIEWED].split()) + "…" * (len(text) > _PREVIEWED)


class Copying:
    def __init__(self, app: App[Any], session: Session, sides: Sides, navigator: Navigator) -> None:
        self._app, self._session, self._sides, self._navigator = app, session, sides, navigator
        self._last = ""

    def commands(self) -> Commands:
        return {"copy": Command(self._ask_copy), "save_text": Command(self._ask_save)}

    def _offers(self) -> list[tuple[str, _Maker]]:
        """Each text is made on a thread, once it is chosen."""
        texts, table = [], self._sides.browser.table
        if function := self._navigator.function:
            texts.append(("function string", function.text))
            texts += [("function as named", function.name)] * (
                function.name not in ("", texts[0][1])
            )
        if selection := self._navigator.selection:
            summary = selection.summary
            texts.append(("Q_E", complexity(summary, colours(table)).plain))
            for t in range(1, summary.upper or 0):
                if solution := summary.solution(t):
                    texts.append((f"success, t={t}", f"{solution.text()} (numerical)"))
            texts += self._sides.inspector.copyable()
        offers: list[tuple[str, _Maker]] = [
            (f"{label:22} {_preview(text)}", partial(str, text)) for label, text in texts
        ]
        if (catalogue := table.catalogue) and table.current and len(table.rows):
            rows, columns = np.array([table.rows[table.cursor]]), tables.Columns(catalogue.queries)

            def row() -> str:
                cells = tables.cells(next(catalogue.table(rows)), columns)
                return "\n".join(map("\t".join, (tables.headings(columns), cells)))

            offers.insert(1, (f"{'row':22} under its headings, with tabs between the cells", row))
        return offers

    def copy_selection(self) -> bool:
        """Copy what the mouse has selected, if anything."""
        if text := self._app.screen.get_selected_text():
            self._app.screen.clear_selection()
            self._copy(text)
        return bool(text)

    def _ask_copy(self) -> Dialog | None:
        if self.copy_selection():
            return None
        return Choice("Copy", self._offers(), self._make_and_copy)

    def _make_and_copy(self, make: _Maker) -> None:
        self._session.in_thread(make, self._copy)

    def _copy(self, text: str) -> None:
        self._last = text
        self._app.copy_to_clipboard(text)
        advice = self._session.keys.filled("If it does not paste, {save_text} saves it to a file.")
        self._app.notify(f"Copied: {_preview(text)}\n{advice}", markup=False)

    def _ask_save(self) -> Dialog:
        texts = {"the selection": self._app.screen.get_selected_text(), "last copied": self._last}
        first = [
            (f"{k:22} {_preview(text)}", partial(str, text)) for k, text in texts.items() if text
        ]
        return Choice("Save as text", [*first, *self._offers()], self._ask_path)

    def _ask_path(self, make: _Maker) -> None:
        def save(path: str) -> None:
            self._session.in_thread(
                lambda: files.write_text(path, make() + "\n"),
                lambda _: self._app.notify(f"saved {files.shown(path)}", markup=False),
            )

        self._app.push_screen(
            asking.path_to_write(self._session, "Save as", "text", [".txt"], save)
        )
