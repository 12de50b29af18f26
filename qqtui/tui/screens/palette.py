"""The command palette: every action, every collection, and functions by name or ID.

Textual's own palette raises errors when keys arrive faster than it opens and closes.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Input, OptionList

from qqtui.catalogue.collections import MENU, open_collection
from qqtui.errors import QqtuiError
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.names import title
from qqtui.functions.strings import parse_string
from qqtui.tui.screens.dialogs import Dialog, Options
from qqtui.tui.session import Session

Hit = tuple[str, Callable[[], object]]
_MOST_FUNCTIONS = 30


@cache
def _listed_functions() -> list[tuple[BooleanFunction, str]]:
    found: dict[str, tuple[BooleanFunction, str]] = {}
    for collection in map(open_collection, ("highlights", "families", "npn:4")):
        for text, note in map(collection.entry, range(collection.size)):
            function = parse_string(text)
            found.setdefault(text, (function, f"{text}  {title(function)}  {note}".strip()))
    return list(found.values())


class Palette(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)"),
        Binding("up", "move(-1)"),
        Binding("pagedown", "move(10)"),
        Binding("pageup", "move(-10)"),
    ]

    def __init__(
        self,
        session: Session,
        actions: list[Hit],
        open_collection: Callable[[str], object],
        open_function: Callable[[BooleanFunction], object],
    ) -> None:
        super().__init__()
        self._session, self._actions, self._options = session, actions, Options(compact=True)
        self._open_collection, self._open_function = open_collection, open_function
        self._input = Input(placeholder="an action, or a function's name or ID", compact=True)
        self._hits: list[Hit] = []
        self._searched: str | None = None

    def compose(self) -> ComposeResult:
        with self.frame(Vertical(classes="dialog"), "Search", "enter runs, esc cancels"):
            yield self._input
            yield self._options

    def on_mount(self) -> None:
        self._options.can_focus = False
        self.set_focus(self._input)
        self._search("")

    def _find(self, query: str) -> list[Hit]:
        """A function string that is typed out comes first, then actions, then named functions."""
        store = self._session.store

        def matching(text: str) -> bool:
            return all(word in text.lower() for word in query.lower().split())

        hits = list(self._actions)
        for name, text in MENU.items():
            hits.append((f"collection: {text} ({name})", partial(self._open_collection, name)))
        if not query.strip():
            return hits
        named = [(store.resolve(f"my:{k}"), f"my:{k}") for k in store.kept() if matching(f"my:{k}")]
        named += [pair for pair in _listed_functions() if matching(pair[1])]
        typed = []
        with suppress(QqtuiError):
            if len(query.strip()) > 1:
                function = parse_string(query)
                typed = [(function, f"{function.label}  {title(function)}")]
                named = [pair for pair in named if pair[0] != function]
        first, last = (
            [(f"function: {text}", partial(self._open_function, f)) for f, text in functions]
            for functions in (typed, named[:_MOST_FUNCTIONS])
        )
        return [*first, *(hit for hit in hits if matching(hit[0])), *last]

    def _search(self, query: str, run: bool = False) -> None:
        def found(hits: list[Hit]) -> None:
            if query == self._input.value and self.app.screen is self:
                self._hits, self._searched = hits, query
                self._options.set_options(Text(text) for text, _ in hits)
                self._options.highlighted = 0 if hits else None
                self._choose(self._options.highlighted if run else None)

        self._session.in_thread(partial(self._find, query), found)

    def _choose(self, index: int | None) -> None:
        if index is not None and index < len(self._hits) and self.app.screen is self:
            self.action_close()
            self._hits[index][1]()

    def on_input_changed(self, event: Input.Changed) -> None:
        self._search(event.value)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if event.value == self._searched:
            self._choose(self._options.highlighted)
        else:
            self._search(event.value, run=True)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._choose(event.option_index)

    def action_move(self, rows: int) -> None:
        if self._options.highlighted is not None:
            self._options.highlighted = max(
                0, min(len(self._hits) - 1, self._options.highlighted + rows)
            )
