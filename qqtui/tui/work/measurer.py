"""Computing the columns that a list's rows lack, in a worker, a few rows at a time."""

from collections.abc import Callable, Sequence
from functools import partial

from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.measuring import fill
from qqtui.lists.jobs.pool import DONE, FAILED, Job
from qqtui.tui.work.estimates import elapsed
from qqtui.tui.work.jobs import Jobs

_JOB_SECONDS = 0.5  # each job gets as many rows as should take about this long
_MOST_ROWS_IN_A_JOB = 32


class Measurer:
    """`measured` is called after each job, and `warn` for a row that could not be measured."""

    def __init__(
        self, jobs: Jobs, measured: Callable[[], None], warn: Callable[[str], None]
    ) -> None:
        self._jobs, self._measured, self._warn = jobs, measured, warn
        self._catalogue: Catalogue | None = None
        self._keys: frozenset[str] = frozenset()
        self._todo: list[int] = []
        self._tried: set[int] = set()  # no row is tried twice for the same columns
        self._job: Job | None = None
        self._under_way = 0
        self._rows_in_a_job = 1

    @property
    def left(self) -> int:
        """The rows that have yet to be measured."""
        return len(self._todo) + self._under_way

    def want(self, catalogue: Catalogue, rows: Sequence[int], keys: Sequence[str]) -> None:
        """Give these rows, in this order, the measures with these keys. Other work is dropped."""
        if catalogue is not self._catalogue or frozenset(keys) != self._keys:
            if self._job and (catalogue is not self._catalogue or self._keys - set(keys)):
                self._jobs.cancel(self._job)
            self._catalogue, self._keys = catalogue, frozenset(keys)
            self._tried, self._rows_in_a_job = set(), 1
        self._todo = [row for row in rows if row not in self._tried]
        self._start()

    def _start(self) -> None:
        """Hand the next few rows to a worker, unless one is at work."""
        catalogue, keys = self._catalogue, sorted(self._keys)
        if self._job or catalogue is None or not self._todo:
            return
        rows = self._todo[: self._rows_in_a_job]
        del self._todo[: self._rows_in_a_job]
        self._tried.update(rows)
        self._under_way = len(rows)
        self._job = self._jobs.start(
            "",
            fill,
            lambda: tuple(catalogue.gap(row, keys) for row in rows),
            lane="columns",
            first=False,
            then=partial(self._ended, catalogue, rows),
        )

    def _ended(self, catalogue: Catalogue, rows: list[int], job: Job) -> None:
        self._job, self._under_way = None, 0
        if job.state == DONE:
            for row, results in job.result.items():
                catalogue.update_own(row, results)
            fitting = int(len(rows) * _JOB_SECONDS / (elapsed(job) or _JOB_SECONDS))
            self._rows_in_a_job = max(1, min(fitting, 2 * len(rows), _MOST_ROWS_IN_A_JOB))
        elif job.state == FAILED and len(rows) == 1:
            self._warn(f"measuring {catalogue.member(rows[0]).function.label}: {job.error}")
        elif job.state == FAILED and catalogue is self._catalogue:
            self._todo[:0] = rows  # try them again, to find the one that fails
            self._rows_in_a_job = 1
        self._start()
        self._measured()
