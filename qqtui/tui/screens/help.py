"""Help for the focused pane, the keys that work everywhere, and the glossary."""

from typing import ClassVar

from rich.console import RenderableType
from rich.padding import Padding
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll

from qqtui.knowledge import glossary
from qqtui.tui.drawing import colours, grid, heading
from qqtui.tui.keys.actions import EXPLORER, Scope
from qqtui.tui.keys.keymap import Keys
from qqtui.tui.screens.dialogs import Page
from qqtui.tui.widgets.prose import Prose

_LONGEST_TERM_BESIDE = 16  # a longer term stands above its meaning


class Help(Page):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("question_mark", "close")]

    def __init__(self, scope: Scope, keys: Keys) -> None:
        super().__init__()
        self._scope = scope
        self._keys = keys

    def compose(self) -> ComposeResult:
        title = f"Help: {self._scope.name}"
        with self.frame(VerticalScroll(classes="page"), title, "↓ scrolls, esc closes"):
            yield Prose()

    def on_mount(self) -> None:
        paint = colours(self)
        parts: list[RenderableType] = [
            Text(self._keys.filled(self._scope.about, self._scope.name)),
            heading("Keys here", paint),
            grid(self._key_rows(self._scope), paint),
            heading("Keys everywhere", paint),
            grid(self._key_rows(EXPLORER), paint),
        ]
        for title, entries in glossary.sections().items():
            parts.append(heading(f"Glossary: {title.lower()}", paint))
            if all(len(term) <= _LONGEST_TERM_BESIDE for term, _ in entries):
                parts.append(grid(entries, paint))
                continue
            for term, meaning in entries:
                parts += [Text(term, paint.muted), Padding(Text(meaning), (0, 0, 0, 2))]
        self.query_one(Prose).say(*parts)

    def _key_rows(self, scope: Scope) -> list[tuple[str, str]]:
        """An action with no key of its own is listed under the palette's."""
        rows = []
        for action in scope.actions:
            keys = self._keys.every(action.name, scope.name)
            rows.append((" ".join(keys) or f"by {self._keys.shown('palette')}", action.title))
        return rows
