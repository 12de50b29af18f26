"""An error in one command must not end the explorer, and with it the jobs that are running."""

import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from textual import events
from textual.app import App
from textual.message import Message
from textual.message_pump import MessagePump

from qqtui.lists.jobs.worker import failure_text
from qqtui.support import files
from qqtui.support.errors import QqtuiError

LOG = "errors.log"
_SHOWN_SECONDS = 20
_last_reported: dict[str, float] = {}  # by traceback, since a timer may meet one error at each tick


def report(app: App[Any], error: BaseException) -> None:
    """Log the traceback of an unexpected error, and tell the user where it is."""
    trace, now = "".join(traceback.format_exception(error)), time.monotonic()
    if trace in _last_reported and now - _last_reported[trace] < _SHOWN_SECONDS:
        return
    _last_reported[trace] = now
    path = files.data_folder() / LOG
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')}\n{trace}\n")
        details = f"The details are in {files.shown(path)}"
    except OSError:
        details = f"The details could not be written to {files.shown(path)}"
    text = f"{failure_text(error)}\nThis is a fault in qqtui. Your jobs go on. {details}"
    app.notify(text, severity="error", timeout=_SHOWN_SECONDS, markup=False)


@contextmanager
def contained(app: App[Any]) -> Iterator[None]:
    """Show a refusal as a warning, and report any other error. Neither goes further."""
    try:
        yield
    except QqtuiError as error:
        app.notify(str(error), severity="warning", timeout=_SHOWN_SECONDS, markup=False)
    except Exception as error:
        report(app, error)


class Guarded(MessagePump):
    """An app, screen or widget that outlives an error in its keys, messages and callbacks."""

    async def _dispatch_message(self, message: Message) -> None:
        """Textual has no public hook here: past this call, an error closes the app."""
        if isinstance(message, events.Compose) and isinstance(self, App):
            await super()._dispatch_message(message)  # with no screen, there is nothing to go on
            return
        with contained(self.app):
            await super()._dispatch_message(message)
