"""Starting and cancelling jobs in worker processes."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.labels import short_label
from qqtui.functions.npn import class_key
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.summary import Finding
from qqtui.lists.jobs.pool import FAILED, QUEUED, Job, Pool, cores
from qqtui.tui.work.threads import Later

Task = Callable[..., Any]
"""A module's function that a worker can run. Its first argument is a `Reporter`."""

_ENDED_JOBS_LISTED = 30
_LABEL_WIDTH = 28
_QUEUED_AHEAD = 24  # of a whole list's jobs; the rest wait in `_batches`


def job_label(verb: str, function: BooleanFunction) -> str:
    """What the jobs panel calls some work on a function."""
    return f"{verb} {short_label(function, _LABEL_WIDTH)}"


class Jobs:
    """Runs tasks in lanes, so that a tab's view never queues behind a solve.

    The `solve` lane has a worker for each core. The tabs' `quick` and `slow` views have one each,
    and so do the list's `columns`. A worker starts when it is first needed.

    `listed` has the jobs that the user asked for, each with the function that it is about.
    `waiting` counts the jobs of whole lists that are not yet queued.
    """

    def __init__(
        self,
        store: Store,
        record: Callable[[Finding], None],
        later: Later,
        changed: Callable[[], None],
        warn: Callable[[str], None],
    ) -> None:
        self._store = store
        self._record = record
        self._later = later
        self._changed = changed
        self._warn = warn
        self._lanes = {"solve": Pool(cores())}
        self._lanes |= {lane: Pool(1) for lane in ("quick", "slow", "columns")}
        self._pool_of: dict[Job, Pool] = {}
        self._batches: list[Iterator[Callable[[], Job]]] = []
        self.listed: dict[Job, BooleanFunction | None] = {}
        self.waiting = 0

    def __iter__(self) -> Iterator[Job]:
        return iter(self.listed)

    @property
    def busy(self) -> bool:
        return bool(self._pool_of or self._batches)

    @property
    def unfinished(self) -> int:
        """How many of the jobs that the user asked for have yet to end."""
        return self._active_count() + self.waiting

    def _active_count(self) -> int:
        return sum(job.active for job in self.listed)

    def start(
        self,
        label: str,
        task: Task,
        arguments: Callable[[], tuple[Any, ...]],
        function: BooleanFunction | None = None,
        lane: str = "solve",
        first: bool = True,
        then: Callable[[Job], object] | None = None,
        kept: bool = True,
    ) -> Job:
        """Run a task in a worker, and store what it finds if that is to be `kept`.

        A job that the user asked for has a label, and is listed in the jobs panel. Of any other,
        only measures and bounds are stored, which a filter would compute for itself: what it
        counts must not depend on what was seen.
        A job that goes `first` jumps the queue, and the screen is drawn again when it ends.
        """

        def found(finding: Finding) -> None:
            if kept and (label or finding.quick):
                self._record(finding)

        def ended(job: Job) -> None:
            del self._pool_of[job]
            if then:
                then(job)
            elif job.state == FAILED and label and first:
                self._warn(f"{label}: {job.error}")
            self._queue_more()
            if first:
                self._changed()

        job = Job(label, task, arguments, partial(self._later, ended), found)
        self._pool_of[job] = self._lanes[lane]
        if label:
            self._list(job, function)
        return self._lanes[lane].submit(job, first)

    def _list(self, job: Job, function: BooleanFunction | None) -> None:
        self.listed[job] = function
        ended = [each for each in self.listed if not each.active]
        for old in ended[:-_ENDED_JOBS_LISTED]:
            del self.listed[old]

    def study(
        self, verb: str, task: Task, function: BooleanFunction, *extra: Any, first: bool = True
    ) -> Job:
        """Start a task that takes a function and its stored facts, unless it is under way."""
        for job, subject in self.listed.items():
            if job.active and job.task is task and subject == function and not extra:
                return job

        def arguments() -> tuple[Any, ...]:
            return function, self._store.facts(class_key(function)), *extra

        return self.start(job_label(verb, function), task, arguments, function, first=first)

    def study_all(
        self, verb: str, task: Task, functions: Iterator[BooleanFunction], count: int
    ) -> None:
        """Queue a whole list, a little at a time: it may have 600,000 rows."""
        self._batches.append(partial(self.study, verb, task, f, first=False) for f in functions)
        self.waiting += count
        self._queue_more()

    def _queue_more(self) -> None:
        while self._batches and (room := _QUEUED_AHEAD - self._active_count()) > 0:
            starts = list(islice(self._batches[0], room))
            if not starts:
                self._batches.pop(0)
            for start in starts:
                self.waiting -= 1
                start()

    def cancel(self, job: Job) -> None:
        if job in self._pool_of:
            self._pool_of[job].cancel(job)

    def cancel_all(self) -> None:
        """The queued jobs go first, so that none of them takes the place of a running one."""
        self._batches = []
        self.waiting = 0
        for job in sorted(self.listed, key=lambda job: job.state != QUEUED):
            self.cancel(job)

    def close(self) -> None:
        for pool in self._lanes.values():
            pool.close()
