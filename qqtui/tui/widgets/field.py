"""The line of text in every prompt, picker and filter."""

import asyncio
from collections.abc import Callable
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.widgets import Input

from qqtui.tui.faults import Guarded

_REMEMBERED = 50
_LONGEST_REMEMBERED = 2000


class Field(Guarded, Input):
    """Enter calls `submit`. Up and down go through `history`, which is oldest first."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "recall(1)", show=False),
        Binding("down", "recall(-1)", show=False),
    ]
    _ACTIONS: ClassVar = {
        binding.key: binding.action
        for binding in Binding.make_bindings([*Input.BINDINGS, *BINDINGS])
    }

    def __init__(
        self,
        submit: Callable[[], object],
        value: str = "",
        placeholder: str = "",
        history: list[str] | None = None,
    ) -> None:
        super().__init__(value, placeholder, compact=True)
        self._submit, self.history = submit, [] if history is None else history
        self._back = 0  # how far back in the history the line is from
        self._draft = ""

    def check_consume_key(self, key: str, character: str | None) -> bool:
        """Wherever an action has been rebound, an editing key edits. A picker may have the rest."""
        spare = ["up", "down", "ctrl+c"]
        if not self.value:
            spare += ["home", "end"]
        editing = key in self._ACTIONS and key not in spare
        return editing or super().check_consume_key(key, character)

    async def on_key(self, event: events.Key) -> None:
        """Textual runs a binding once its key has bubbled up, behind letters typed later."""
        if action := self._ACTIONS.get(event.key):
            event.stop()
            await self.run_action(action)

    async def caught_up(self) -> None:
        """Wait until every key that was sent here has had its effect."""
        done = asyncio.Event()
        if self.call_later(done.set):
            await done.wait()

    async def action_submit(self) -> None:
        self._submit()

    def put(self, text: str) -> None:
        """Replace the line, and put the cursor at its end."""
        self.value, self.cursor_position = text, len(text)

    def remember(self) -> None:
        """Add the line to the history, as its newest."""
        self._back = 0
        if (text := self.value.strip()) and len(text) <= _LONGEST_REMEMBERED:
            self.history[:] = [*(old for old in self.history if old != text), text][-_REMEMBERED:]

    def action_recall(self, steps: int) -> None:
        """Go so many lines back in the history. The line that was being typed is kept."""
        if self._back > len(self.history) or (
            self._back and self.value != self.history[-self._back]
        ):
            self._back = 0  # the recalled line was edited, and is the draft now
        if not self._back:
            self._draft = self.value
        back = self._back + steps
        if back == 1 and self.history[-1:] == [self._draft]:
            back += steps
        if 0 <= back <= len(self.history):
            self._back = back
            self.put(self.history[-back] if back else self._draft)
