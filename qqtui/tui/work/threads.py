"""Short work that must not hold up the screen: reading files and the store, and importing."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from qqtui.lists.jobs.worker import failure_text
from qqtui.support.errors import QqtuiError

T = TypeVar("T")
Later = Callable[..., Any]
"""`later(call, *arguments)` runs the call on the screen's thread."""

_THREADS = 3


class Threads:
    """Runs work on a thread, and hands its result back on the screen's thread."""

    def __init__(self, later: Later, warn: Callable[[str], None]) -> None:
        self._later = later
        self._warn = warn
        self._executor = ThreadPoolExecutor(_THREADS)
        self._unfinished = 0
        self._closed = False

    @property
    def busy(self) -> bool:
        return self._unfinished > 0

    def run(
        self,
        work: Callable[[], T],
        then: Callable[[T], object],
        failed: Callable[[str], object] | None = None,
    ) -> None:
        """Call `then` with the result, or `failed` with the reason. Its default is a warning."""

        def finish(future: Future[T]) -> None:
            self._unfinished -= 1
            error = future.exception()
            if error is None:
                then(future.result())
            elif failed:
                failed(failure_text(error))
            else:
                self._warn(failure_text(error))
            if error and not isinstance(error, QqtuiError | MemoryError):
                raise error  # for the screen to log

        def hand_back(future: Future[T]) -> None:
            if not future.cancelled():
                self._later(finish, future)

        self._unfinished += 1
        self._executor.submit(work).add_done_callback(hand_back)

    def until_closed(self, items: Iterator[T]) -> Iterator[T]:
        """Pass the items on until the explorer closes, so that long work cannot delay quitting."""
        for item in items:
            self.require_open()
            yield item

    def require_open(self) -> None:
        """Stop the work that calls this, if the explorer has closed."""
        if self._closed:
            raise QqtuiError("the explorer was closed")

    def close(self) -> None:
        self._closed = True
        self._executor.shutdown(wait=False, cancel_futures=True)
