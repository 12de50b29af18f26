"""Ctrl-C while compiled code calls back into Python."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def deferred_errors() -> Iterator[list[BaseException]]:
    """A list for exceptions that must wait. The first is raised when the block ends.

    Python raises KeyboardInterrupt on entering a callback, before any `try` in it, and a solver
    may print that and go on. So whatever the handler of SIGINT raises is put on the list too.
    """
    errors: list[BaseException] = []
    handler = signal.getsignal(signal.SIGINT)
    ours = callable(handler) and threading.current_thread() is threading.main_thread()

    def defer(*arguments: object) -> None:
        try:
            handler(*arguments)  # type: ignore[misc, operator, arg-type]
        except BaseException as error:
            errors.append(error)

    if ours:
        signal.signal(signal.SIGINT, defer)
    try:
        yield errors
    finally:
        if ours and signal.getsignal(signal.SIGINT) is defer:
            signal.signal(signal.SIGINT, handler)
    if errors:
        raise errors[0]
