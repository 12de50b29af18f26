"""The cache of views. A view is the result of a task that a tab draws, such as a tree."""

import time
from collections.abc import Callable
from typing import Any

from qqtui.lists.jobs.pool import CANCELLED, FAILED, RUNNING, Job
from qqtui.tui.work.jobs import Jobs, Task

_CACHED_VIEWS = 128
_LARGE_BYTES = 8 * 2**20
# A view that has run for less than this may finish, which costs less than a new worker.
_YOUNG_SECONDS = 1.0


class Views:
    """Tabs ask for what they draw by task and arguments, each time that they are drawn.

    So a late result can only fill the entry that it was computed for, wherever the selection has
    gone since. `changed` is called when a view that is still wanted arrives.
    """

    def __init__(self, jobs: Jobs, changed: Callable[[], None]) -> None:
        self._jobs = jobs
        self._changed = changed
        self._cache: dict[tuple[Any, ...], Job] = {}  # the least recently used first
        self._wanted: set[Job] = set()

    def peek(self, task: Task, *arguments: Any) -> Job | None:
        """The cached job, if there is one. Nothing is started."""
        job = self._cache.get((task, *arguments))
        return None if job is None or job.state == CANCELLED else job

    def get(self, task: Task, *arguments: Any, lane: str = "quick", label: str = "") -> Job:
        """The job that computes `task(*arguments)`: a cached one, or a new one.

        With a `label` it is the user's own job: listed, stored, and tried again after a failure.
        """
        job = self.peek(task, *arguments)
        if label and (job is None or job.state == FAILED):
            job = self._jobs.start(label, task, lambda: arguments, arguments[0], lane)
        elif job is None:
            job = self._jobs.start(
                "", task, lambda: arguments, lane=lane, first=False, then=self._arrived
            )
        key = (task, *arguments)
        self._cache.pop(key, None)
        self._cache[key] = job
        if len(self._cache) > _CACHED_VIEWS:
            del self._cache[next(iter(self._cache))]
        self._wanted.add(job)
        return job

    def _arrived(self, job: Job) -> None:
        if job in self._wanted:
            self._changed()

    def running(self) -> list[Job]:
        """The wanted views that a worker is computing now."""
        return [job for job in self._wanted if job.state == RUNNING]

    def begin_drawing(self) -> None:
        """Views that are not asked for again from now on are no longer wanted."""
        self._wanted = set()

    def tidy(self) -> None:
        """On moving to another function, let go of failures and of large unitaries."""
        self._cache = {
            key: job
            for key, job in self._cache.items()
            if job.state != FAILED and not _holds_large_unitaries(job)
        }

    def cancel_unwanted(self) -> None:
        for job in self._cache.values():
            young = job.state == RUNNING and time.monotonic() - job.started < _YOUNG_SECONDS
            if job.active and not job.label and job not in self._wanted and not young:
                self._jobs.cancel(job)


def _holds_large_unitaries(job: Job) -> bool:
    unitaries = getattr(getattr(job.result, "algorithm", None), "unitaries", None)
    return unitaries is not None and bool(unitaries.nbytes > _LARGE_BYTES)
