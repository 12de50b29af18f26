"""The jobs panel: what runs, what waits, and how the last ones ended."""

from rich.text import Text
from textual import events
from textual.widget import Widget

from qqtui.jobs.pool import DONE, FAILED, QUEUED, RUNNING, Job
from qqtui.tui.actions import JOBS
from qqtui.tui.drawing import colours
from qqtui.tui.session import Session


def job_status(job: Job) -> str:
    if job.state == RUNNING:
        parts = [job.stage or "starting"]
        if job.iteration:
            parts.append(f"iteration {job.iteration[0]}, gap {job.iteration[1]:.1e}")
        if job.advance:
            parts.append(f"{job.advance[0]} of {job.advance[1]}")
        return ", ".join(parts)
    return job.result if isinstance(job.result, str) else job.error * (job.state == FAILED)


class JobsPanel(Widget, can_focus=True):
    BINDINGS = JOBS.bindings()

    def __init__(self, session: Session) -> None:
        super().__init__(id="jobs")
        self._session, self._top = session, 0
        self._marked: Job | None = None
        self._jobs: list[Job] = []
        self._drawn: object = None

    def poll(self) -> None:
        """Jobs change on other threads; a few looks a second cost less than a message for each."""
        jobs = list(self._session.jobs)
        running, queued = ([job for job in jobs if job.state == s] for s in (RUNNING, QUEUED))
        self._jobs = running + queued + [job for job in reversed(jobs) if not job.active]
        waiting = len(queued) + self._session.waiting
        drawn = waiting, [(job, job.state, job_status(job)) for job in self._jobs]
        if drawn != self._drawn:
            self._drawn = drawn
            self.border_title = f"Jobs: {len(running)} running, {waiting:,} queued"
            self.border_subtitle = "x cancels, X all, J hides" if running or waiting else "J hides"
            self.refresh()

    @property
    def _cursor(self) -> int:
        return self._jobs.index(self._marked) if self._marked in self._jobs else 0

    def render(self) -> Text:
        paint, lines, height = colours(self), [], max(1, self.size.height)
        cursor = self._cursor if self.has_focus else 0
        self._top = max(min(self._top, cursor), cursor - height + 1)
        styles = {RUNNING: paint.accent, DONE: paint.proven, FAILED: paint.bad}
        for k, job in enumerate(self._jobs[self._top : self._top + height], self._top):
            marked = self.has_focus and k == cursor
            line = Text.assemble(
                (f"{job.state:10}", styles.get(job.state, paint.muted)),
                (job.label if len(job.label) <= 32 else job.label[:31] + "…", "reverse" * marked),
                (f"  {job_status(job)}", paint.muted),
            )
            line.truncate(self.size.width, overflow="ellipsis")
            lines.append(line)
        return Text("\n").join(lines) or Text(
            "No jobs. Press s to solve, or p to prove.", paint.muted
        )

    def action_move(self, rows: int) -> None:
        if self._jobs:
            self._marked = self._jobs[max(0, min(len(self._jobs) - 1, self._cursor + rows))]
            self.refresh()

    def on_click(self, event: events.Click) -> None:
        self.action_move(self._top + event.y - 1 - self._cursor)

    def action_cancel(self) -> None:
        if self._jobs:
            self._session.cancel(self._jobs[self._cursor])

    def action_explain(self) -> None:
        if self._jobs:
            job = self._jobs[self._cursor]
            self.notify(f"{job.label}: {job_status(job) or job.state}", markup=False)
