"""What the keys do, by the names of their actions. Each group is handed what it works on."""

from collections.abc import Callable
from typing import NamedTuple


class Command(NamedTuple):
    """What a key does.

    `run` may return a dialog to be shown. It may be a coroutine, and then later keys wait for it.
    `obstacle` says why it would fail now, if it would.
    """

    run: Callable[[], object]
    obstacle: Callable[[], str] = lambda: ""


Commands = dict[str, Command]
