"""A worker process: runs the tasks that its parent sends, and ends when the parent does.

Messages are pickles on a private pipe between two of our own processes.
"""

import ctypes
import os
import pickle
import queue
import signal
import sys
import threading
import time
from typing import Any, BinaryIO

from qqtui.errors import QqtuiError
from qqtui.studies.study import Reporter
from qqtui.studies.summary import Finding

_PR_SET_PDEATHSIG = 1
_REPORT_SECONDS = 0.1


class _Piped(Reporter):
    def __init__(self, pipe: BinaryIO) -> None:
        self._pipe, self._last = pipe, 0.0

    def send(self, kind: str, payload: Any) -> None:
        self._pipe.write(pickle.dumps((kind, payload), pickle.HIGHEST_PROTOCOL))
        self._pipe.flush()

    def _now_and_then(self, kind: str, payload: Any) -> None:
        if time.monotonic() - self._last > _REPORT_SECONDS:
            self._last = time.monotonic()
            self.send(kind, payload)

    def stage(self, text: str) -> None:
        self.send("stage", text)

    def iteration(self, count: int, gap: float) -> None:
        self._now_and_then("iteration", (count, gap))

    def advance(self, done: int, total: int) -> None:
        self._now_and_then("advance", (done, total))

    def found(self, finding: Finding) -> None:
        self.send("finding", finding)


def failure_text(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "the worker ran out of memory"
    return str(error) if isinstance(error, QqtuiError) else f"{type(error).__name__}: {error}"


def _listen(tasks: "queue.SimpleQueue[Any]") -> None:
    """The pipe closes however the parent ends, and then so does this process, at once."""
    try:
        while True:
            tasks.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def main() -> None:
    if sys.platform == "linux":
        # The listener cannot run while native code holds the interpreter's lock; the kernel can.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if sys.platform != "win32":
        os.nice(10)
    reporter = _Piped(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)  # what a library prints must not reach the pipe
    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(tasks,), daemon=True).start()
    while True:
        task, arguments = tasks.get()
        try:
            reporter.send("done", task(reporter, *arguments))
        except Exception as error:
            reporter.send("failed", failure_text(error))


if __name__ == "__main__":
    main()
