"""The explorer application."""

import asyncio
import gc
import signal
import sys
from typing import ClassVar

from textual import events
from textual.app import App
from textual.binding import Binding, BindingType

from qqtui.functions.boolean import BooleanFunction
from qqtui.support.errors import InputError
from qqtui.tui.faults import Guarded
from qqtui.tui.keys.actions import EXPLORER
from qqtui.tui.keys.keymap import Keys
from qqtui.tui.scopes import SCOPES
from qqtui.tui.screens.confirming import ConfirmQuit
from qqtui.tui.screens.dialogs import Dialog
from qqtui.tui.widgets.field import Field
from qqtui.tui.workbench import Workbench

_LONGEST_WAIT = 2.0  # seconds that keys wait for a dialog, so that escape always gets in
_COLLECTOR_THRESHOLDS = (20_000, 20, 100)
_THREAD_SWITCH_SECONDS = 0.001  # so that a busy thread soon yields to a key


class Explorer(Guarded, App[None]):
    """Opens on a function, on the collection of that name, or where it was last left.

    Making one reads keys.toml, and raises InputError if that is bad.
    """

    TITLE = "qqtui"
    CSS_PATH: ClassVar = ["styles.tcss", "panes/styles.tcss"]
    ENABLE_COMMAND_PALETTE = False  # screens/palette.py takes its place
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+c", "interrupt", priority=True, show=False)
    ]

    def __init__(self, opened: BooleanFunction | str | None = None) -> None:
        self._opened, self._keys = opened, Keys.load(SCOPES)
        super().__init__()
        self.animation_level = "none"

    def get_default_screen(self) -> Workbench:
        self.bench = Workbench(self._opened, self._keys)
        return self.bench

    def on_mount(self) -> None:
        self.set_keymap(self._keys.changed)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key) and not event.is_forwarded:
            try:
                await asyncio.wait_for(self._caught_up(), _LONGEST_WAIT)
            except TimeoutError:
                if isinstance(self.screen, Dialog):
                    self.screen.ready.set()
            # Textual would let a binding take `/`, or any key that the user has rebound.
            field = self.focused if self.screen_stack else None
            if isinstance(field, Field) and field.check_consume_key(event.key, event.character):
                field.post_message(event.stop())
                return
        await super().on_event(event)

    async def _caught_up(self) -> None:
        """Keys typed ahead must go where they would have gone if they were typed slowly."""
        if self.screen_stack and isinstance(self.focused, Field):
            await self.focused.caught_up()
        while self.screen_stack and isinstance(top := self.screen, Dialog):
            if top.ready.is_set():
                break
            await top.ready.wait()

    def action_copy_selection(self) -> None:
        self.bench.dispatcher.copying.copy_selection()

    async def action_interrupt(self) -> None:
        """Ctrl-C copies the selected text if there is any, and otherwise quits."""
        if not self.bench.dispatcher.copying.copy_selection():
            await self.action_quit()

    async def action_quit(self) -> None:
        if isinstance(self.screen, ConfirmQuit):
            self.exit()
        else:
            await self.bench.dispatcher.perform(EXPLORER.name, "quit")


def launch(opened: BooleanFunction | str | None) -> int:
    """Run the explorer as the whole of this process, and return its exit status."""
    try:
        explorer = Explorer(opened)
    except InputError as error:
        print(f"qqtui: {error}", file=sys.stderr)
        return error.exit_status
    # Drawing makes many short-lived objects. At the default settings the collector then keeps
    # walking everything imported, and each such pause holds up a key.
    gc.freeze()
    gc.enable()
    gc.set_threshold(*_COLLECTOR_THRESHOLDS)
    sys.setswitchinterval(_THREAD_SWITCH_SECONDS)
    if sys.platform != "win32":  # even under nohup, a closed terminal ends the explorer
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
    explorer.run()
    return explorer.return_code or 0
