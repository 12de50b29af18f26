"""The explorer application."""

import gc
import signal
import sys
from pathlib import Path
from typing import ClassVar

from textual.app import App
from textual.binding import Binding, BindingType

from qqtui.functions.boolean import BooleanFunction
from qqtui.tui.keymap import Keys
from qqtui.tui.scopes import SCOPES
from qqtui.tui.workbench import Workbench


class Explorer(App[None]):
    TITLE = "qqtui"
    CSS_PATH = [  # noqa: RUF012
        p for p in ("styles.tcss", "panes/styles.tcss") if (Path(__file__).parent / p).exists()
    ]
    ENABLE_COMMAND_PALETTE = False  # screens/palette.py takes its place
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", priority=True, show=False)]

    def __init__(self, opened: BooleanFunction | None = None) -> None:
        super().__init__()
        self.animation_level = "none"
        self._opened = opened

    def get_default_screen(self) -> Workbench:
        self.bench = Workbench(self._opened, Keys(SCOPES))
        return self.bench


def launch(opened: BooleanFunction | None) -> int:
    """Run the explorer as the whole of this process, and return its exit status."""
    # Drawing makes many short-lived objects. At the default settings the collector then keeps
    # walking everything imported, and each such pause holds up a key.
    gc.freeze()
    gc.set_threshold(20_000, 20, 100)
    sys.setswitchinterval(0.001)
    if sys.platform != "win32":  # even under nohup, a closed terminal ends the explorer
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
    (explorer := Explorer(opened)).run()
    return explorer.return_code or 0
