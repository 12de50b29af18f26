"""How long jobs will take. Each figure is scaled from jobs that were timed on this machine."""

import time
from collections.abc import Iterable
from statistics import fmean

from qqtui.lists.jobs.pool import DONE, FAILED, QUEUED, RUNNING, Job, cores
from qqtui.support.plurals import counted

_UNITS = ((86_400, "day"), (3_600, "hour"), (60, "minute"), (1, "second"))


def elapsed(job: Job) -> float:
    """The seconds that a job has run for."""
    if not job.started:
        return 0.0
    return (job.ended or time.monotonic()) - job.started


def for_batch(timed: Iterable[Job], count: int) -> float:
    """Seconds for `count` jobs like the timed ones, on all cores."""
    return fmean(map(elapsed, timed)) * count / min(count, cores())


def still_needed(jobs: Iterable[Job], waiting: int) -> float:
    """Seconds until all is done, with `waiting` jobs more than are listed.

    A job is taken to last as long as those of its kind did. One that has outlasted them, and does
    not count its steps, is taken to be half way: that is the median if nothing else is known.
    """
    jobs = list(jobs)
    running = [job for job in jobs if job.state == RUNNING]
    queued = [job for job in jobs if job.state == QUEUED]

    def usual_seconds(job: Job) -> float:
        alike = [old for old in jobs if old.task is job.task and old.state in (DONE, FAILED)]
        if alike:
            return fmean(map(elapsed, alike))
        return 2 * fmean(map(elapsed, running)) if running else 0.0

    def seconds_left(job: Job) -> float:
        done, total = job.advance or (0, 0)
        if done:
            return elapsed(job) * (total - done) / done
        return max(usual_seconds(job) - elapsed(job), elapsed(job))

    left = [seconds_left(job) for job in running]
    typical = queued or running
    each_later = fmean(map(usual_seconds, typical)) if typical else 0.0
    shared_out = (sum(left) + each_later * (len(queued) + waiting)) / cores()
    return max([*left, shared_out])


def duration(seconds: float) -> str:
    """In the largest unit of which there are at least two.

    >>> duration(0.2), duration(100), duration(9000), duration(4e8)
    ('1 second', '100 seconds', '2 hours', '4,630 days')
    """
    size, unit = next((pair for pair in _UNITS if seconds >= 2 * pair[0]), _UNITS[-1])
    count = max(1, round(seconds / size))
    return counted(count, unit)
