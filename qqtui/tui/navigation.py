"""The function in hand: it keeps the catalogue's cursor, the tabs and the history in step."""

from collections.abc import Callable
from functools import partial

from textual.timer import Timer

from qqtui.functions.boolean import BooleanFunction
from qqtui.tui.actions import CATALOGUE
from qqtui.tui.history import History
from qqtui.tui.session import Selection, Session
from qqtui.tui.sides import Sides

_SETTLE_SECONDS = 0.07  # the tabs wait for the cursor to rest


class Navigator:
    """`moved` is called whenever the tabs have been given another function."""

    def __init__(self, session: Session, sides: Sides, moved: Callable[[], object]) -> None:
        self._session, self._sides, self._moved = session, sides, moved
        self.function: BooleanFunction | None = None
        self.note, self.history = "", History()
        self._settling: Timer | None = None

    @property
    def settling(self) -> bool:
        return self._settling is not None

    def pass_over(self, function: BooleanFunction, note: str) -> None:
        """The cursor is on a function, and may be on its way to another."""
        self._take(function, note)
        opening = partial(self.open, function, note)
        self._settling = self._sides.browser.set_timer(_SETTLE_SECONDS, opening)

    def open(self, function: BooleanFunction, note: str = "") -> None:
        """Show a function in the tabs."""
        self._take(function, note)
        self.history.visit(function, note)
        self._session.in_thread(partial(self._session.selection, function, note), self._selected)

    def open_collection(self, name: str) -> None:
        self._sides.focus(CATALOGUE.name)
        self._sides.browser.load(name, self.select_first)

    def travel(self, steps: int) -> None:
        if self._settling and self.function:
            self.open(self.function, self.note)
        if visit := self.history.travel(steps):
            self.open(*visit)

    def follow(self) -> None:
        if (shown := self._sides.inspector.shown) and shown.selection.function is self.function:
            self._sides.browser.follow(shown.selection.function, shown.selection.key)

    def select_first(self) -> None:
        self._sides.browser.table.select(0)

    def _take(self, function: BooleanFunction, note: str) -> None:
        if self._settling:
            self._settling.stop()
        self.function, self.note, self._settling = function, note, None

    def _selected(self, selection: Selection) -> None:
        if selection.function is self.function:
            self._session.tidy_views()
            self._sides.inspector.select(selection)
            self.follow()
            self._moved()
