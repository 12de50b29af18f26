"""Jobs in warm worker processes, which can be cancelled and cannot take their parent down.

Workers start by `subprocess`, since `multiprocessing` cannot start inside a running Textual app.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from qqtui.knowledge.facts.records import Finding
from qqtui.lists.jobs.worker import failure_text

QUEUED, RUNNING, DONE, FAILED, CANCELLED = "queued", "running", "done", "failed", "cancelled"
_ONE_THREAD = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "RAYON_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


@dataclass(eq=False)
class Job:
    """`task(reporter, *arguments())` runs in a worker. Callbacks run on the pool's threads.

    `arguments` is called just before the job starts, so it can read what is known by then.
    """

    label: str
    task: Callable[..., Any]
    arguments: Callable[[], tuple[Any, ...]]
    on_end: Callable[["Job"], None] = lambda job: None
    on_finding: Callable[[Finding], None] = lambda finding: None
    state: str = QUEUED
    stage: str = ""
    iteration: tuple[int, float] | None = None
    advance: tuple[int, int] | None = None
    result: Any = field(default=None, repr=False)
    error: str = ""
    started: float = 0.0
    ended: float = 0.0

    @property
    def active(self) -> bool:
        return self.state in (QUEUED, RUNNING)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Up to `size` workers, started as they are needed. Each is served by one thread."""

    def __init__(self, size: int) -> None:
        self._size, self._idle, self._closed = size, 0, False
        self._changed = threading.Condition()
        self._queue: deque[Job] = deque()
        self._threads: list[threading.Thread] = []
        self._running: dict[Job, subprocess.Popen[bytes] | None] = {}

    def submit(self, job: Job, first: bool = False) -> Job:
        with self._changed:
            (self._queue.appendleft if first else self._queue.append)(job)
            if len(self._queue) > self._idle and len(self._threads) < self._size:
                self._threads.append(threading.Thread(target=self._serve, daemon=True))
                self._threads[-1].start()
            self._changed.notify()
        return job

    def cancel(self, job: Job) -> None:
        with self._changed:
            if not job.active:
                return
            waiting = job.state == QUEUED
            job.state = CANCELLED
            if waiting:
                self._queue.remove(job)
            elif process := self._running[job]:
                process.kill()
        if waiting:
            job.on_end(job)

    def close(self) -> None:
        """End every worker, and wait until they are gone."""
        with self._changed:
            self._closed = True
            for job in [*self._queue, *self._running]:
                self.cancel(job)
            self._changed.notify_all()
        for thread in self._threads:
            thread.join(timeout=5)

    def _serve(self) -> None:
        """Run jobs one after another on one worker, which is replaced if it dies."""
        process: subprocess.Popen[bytes] | None = None
        while job := self._next():
            state = FAILED
            try:
                arguments = job.arguments()
                if process is None or process.poll() is not None:
                    _stop(process)
                    process = _start()
                with self._changed:
                    self._running[job] = process
                if job.active:
                    state = _converse(process, job, arguments)
            except (OSError, EOFError, pickle.UnpicklingError) as error:
                job.error = _death(_stop(process)) if process else f"no worker started: {error}"
                process = None
            except Exception as error:  # a callback failed; the worker is in mid-task
                job.error = failure_text(error)
                _stop(process)
            with self._changed:
                del self._running[job]
                job.state, job.ended = state if job.active else CANCELLED, time.monotonic()
            if job.state == CANCELLED:
                _stop(process)
            job.on_end(job)
        _stop(process)

    def _next(self) -> Job | None:
        with self._changed:
            self._idle += 1
            self._changed.wait_for(lambda: self._queue or self._closed)
            self._idle -= 1
            if self._closed:
                return None
            job = self._queue.popleft()
            job.state, job.started, self._running[job] = RUNNING, time.monotonic(), None
            return job


def _start() -> subprocess.Popen[bytes]:
    """A worker process on one thread, in a process group of its own."""
    # In a process group of its own, so that Ctrl-C goes to the parent alone. A new session would do
    # that too, but Linux shares the cores equally among sessions, undoing the low priority.
    apart: dict[str, Any] = {"process_group": 0}
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.BELOW_NORMAL_PRIORITY_CLASS
        apart = {"creationflags": flags}
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "qqtui.lists.jobs.worker", str(os.getpid())],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | dict.fromkeys(_ONE_THREAD, "1"),
        **apart,
    )


def _stop(process: subprocess.Popen[bytes] | None) -> int:
    if process is None:
        return 0
    process.kill()
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            assert pipe is not None
            pipe.close()
    return process.wait()


def _death(status: int) -> str:
    how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    return f"the worker {how}; it may have run out of memory"


def _converse(process: subprocess.Popen[bytes], job: Job, arguments: tuple[Any, ...]) -> str:
    """Send a job to a worker, and take in its reports until it ends. Returns the job's state."""
    assert process.stdin is not None and process.stdout is not None
    pickle.dump((job.task, arguments), process.stdin)
    process.stdin.flush()
    while True:
        kind, payload = pickle.load(process.stdout)
        if kind == DONE:
            job.result = payload
            return DONE
        if kind == FAILED:
            job.error = payload
            return FAILED
        if kind == "finding":
            job.on_finding(payload)
        elif kind == "stage":
            job.stage, job.iteration = payload, None
        elif kind == "iteration":
            job.iteration = payload
        else:
            job.advance = payload
