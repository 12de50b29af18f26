"""Starting the explorer from the command line."""

import gc
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qqtui.functions.boolean import BooleanFunction


def has_terminal() -> bool:
    """Whether the explorer can run here. Textual reads from stdin and draws on stderr."""
    return all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr))


def launch_explorer(opened: "BooleanFunction | str | None") -> int:
    """Run the explorer on a function or a collection's name, and return its exit status."""
    gc.disable()  # importing makes no garbage worth the time to find; `launch` enables it again
    from qqtui.tui.app import launch

    return launch(opened)
