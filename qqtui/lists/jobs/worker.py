"""A worker process: runs the tasks that its parent sends, and ends when the parent does.

Messages are pickles on a private pipe between two of our own processes.
"""

import ctypes
import os
import pickle
import signal
import sys
import threading
import time
from typing import Any, BinaryIO

from qqtui.knowledge.facts.records import Finding
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.support.errors import QqtuiError
from qqtui.support.igraph_import import hide_matplotlib_from_igraph

_PR_SET_PDEATHSIG = 1
_REPORT_SECONDS = 0.1
_WATCH_SECONDS = 0.5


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


def _end_with(parent: int) -> None:
    """End this process when its parent ends, however that happens, even in mid-task.

    No thread may wait on stdin for this: on Windows that deadlocks the import of scipy.
    """
    if sys.platform == "linux":
        # A thread cannot run while native code holds the interpreter's lock; the kernel can.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(0)
    else:
        threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def _watch(parent: int) -> None:
    try:
        if sys.platform == "win32":  # where an orphan keeps its parent's number
            import _winapi

            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
        else:
            while os.getppid() == parent:
                time.sleep(_WATCH_SECONDS)
    finally:
        os._exit(0)


def main() -> None:
    """Run tasks until the pipe closes. The one argument is the parent's process number."""
    hide_matplotlib_from_igraph()
    _end_with(int(sys.argv[1]))
    if sys.platform != "win32":  # there the pool sets the priority
        os.nice(10)
    reporter = _Piped(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)  # what a library prints must not reach the pipe
    while True:
        try:
            task, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        try:
            reporter.send("done", task(reporter, *arguments))
        except Exception as error:
            reporter.send("failed", failure_text(error))


if __name__ == "__main__":
    main()
