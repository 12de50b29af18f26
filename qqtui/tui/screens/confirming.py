"""The two questions about long work: whether to start it, and whether to break it off."""

from collections.abc import Callable, Iterator
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key
from qqtui.functions.strings import parse_string
from qqtui.knowledge.facts.records import Facts
from qqtui.lists.jobs.pool import CANCELLED, RUNNING, Job, cores
from qqtui.support.plurals import counted
from qqtui.tui.screens.dialogs import Confirm
from qqtui.tui.work import estimates
from qqtui.tui.work.jobs import Task
from qqtui.tui.work.session import Session

TIMED = 8  # functions of the list, to estimate the whole from
_WARM_UP = "exact:4:2"  # a worker's first job pays for the imports, so it is not counted
_REDRAW_SECONDS = 0.25


class ConfirmBatch(Confirm):
    """While it asks, it times the task on a sample of the list, and throws the results away."""

    def __init__(
        self,
        session: Session,
        verb: str,
        task: Task,
        sample: Iterator[BooleanFunction],
        count: int,
        then: Callable[[], object],
    ) -> None:
        super().__init__(f"{verb.title()} {count:,} functions?", "", "starts", then)
        self._session, self._job_task, self._sample, self._count = session, task, sample, count
        self._trials: list[Job] = []

    def on_mount(self) -> None:
        self._time(lambda: (parse_string(_WARM_UP), Facts()))
        self.set_interval(_REDRAW_SECONDS, self.redraw)
        self.redraw()

    def on_unmount(self) -> None:
        self._sample = iter(())
        for job in self._trials:
            self._session.jobs.cancel(job)

    def _time(self, arguments: Callable[[], tuple[object, ...]]) -> None:
        """Start one trial. The next starts when it ends."""
        start = self._session.jobs.start
        self._trials.append(
            start("", self._job_task, arguments, lane="slow", then=self._next, kept=False)
        )

    def _next(self, ended: Job) -> None:
        if ended.state != CANCELLED and (function := next(self._sample, None)) is not None:
            self._time(lambda: (function, self._session.store.facts(class_key(function))))
        self.redraw()

    def redraw(self) -> None:
        timed = [job for job in self._trials[1:] if job.started]  # the first is the warm-up
        estimate = "Timing a few of them…"
        if timed:
            seconds, done = estimates.for_batch(timed, self._count), not timed[-1].active
            estimate = (
                f"They will take {'about' if done else 'perhaps'} {estimates.duration(seconds)} on "
                f"{counted(cores(), 'core')}, going by {len(timed)} timed just now."
            )
        more = "You can browse meanwhile. {cancel_all} cancels the rest, and results are kept."
        text = f"This queues {self._count:,} jobs. {estimate}\n\n{self._session.keys.filled(more)}"
        if self.is_open:
            self.body.update(Text(text))


class ConfirmQuit(Confirm):
    """Says how many jobs quitting would cancel, and how long they still need."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("q", "agree", priority=True)]

    def __init__(self, session: Session, then: Callable[[], object]) -> None:
        super().__init__("Quit with work unfinished?", "", "quits", then)
        self._session = session

    def on_mount(self) -> None:
        self.set_interval(_REDRAW_SECONDS, self.redraw)
        self.redraw()

    def redraw(self) -> None:
        jobs, count = self._session.jobs.listed, self._session.jobs.unfinished
        running = sum(job.state == RUNNING for job in jobs)
        needed = estimates.duration(estimates.still_needed(jobs, self._session.jobs.waiting))
        text = (
            f"Quitting cancels {counted(count, 'job')} ({running} running, {count - running:,} "
            f"queued). At a guess, finishing would take {needed} more."
        )
        kept = "Whatever has been solved or proven so far is kept."
        self.body.update(Text(f"{text if count else 'Every job has now ended.'}\n\n{kept}"))
