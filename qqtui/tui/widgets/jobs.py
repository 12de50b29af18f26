"""The jobs panel: what runs, what waits, and how the last ones ended."""

from rich.text import Text

from qqtui.lists.jobs.pool import DONE, FAILED, QUEUED, RUNNING, Job
from qqtui.tui.drawing import Colours, colours, progress_text, stage_text
from qqtui.tui.keys.actions import JOBS
from qqtui.tui.widgets.options import Options
from qqtui.tui.work.session import Session


def job_status(job: Job) -> str:
    """How a job goes while it runs, and afterwards its message."""
    if job.state == RUNNING:
        return stage_text(job) or "starting"
    if job.state == FAILED:
        return job.error
    return job.result if isinstance(job.result, str) else ""


def _line(job: Job, paint: Colours) -> Text:
    styles = {RUNNING: paint.accent, DONE: paint.proven, FAILED: paint.bad}
    status = " ".join((progress_text(job) or job_status(job)).split())
    state = f"{job.state:10}", styles.get(job.state, paint.muted)
    return Text.assemble(state, job.label, (f"  {status}", paint.muted))


class JobsPanel(Options):
    """Lists the running jobs, then the queued, then the ended from the newest on."""

    BINDINGS = JOBS.bindings()

    def __init__(self, session: Session) -> None:
        super().__init__(id="jobs")
        self._session = session
        self._jobs: list[Job] = []
        self._drawn: object = None

    @property
    def marked(self) -> Job | None:
        return self._jobs[self.highlighted or 0] if self._jobs else None

    def poll(self) -> None:
        """Jobs change on other threads; a few looks a second cost less than a message for each."""
        if not self.display:
            return
        jobs, keys, paint = list(self._session.jobs.listed), self._session.keys, colours(self)
        running = [job for job in jobs if job.state == RUNNING]
        queued = [job for job in jobs if job.state == QUEUED and job not in running]
        ended = [job for job in reversed(jobs) if job not in running and job not in queued]
        waiting = len(queued) + self._session.jobs.waiting
        lines = [_line(job, paint) for job in running + queued + ended]
        if (drawn := (waiting, lines, self.has_focus)) == self._drawn:
            return
        # Unless the panel has the keys, the mark stays at the top, and so does the view.
        marked = self.marked if self.has_focus else None
        self._drawn, self._jobs = drawn, running + queued + ended
        self.set_options(lines or [Text("No jobs have run yet.", paint.muted)])
        self.highlighted = self._jobs.index(marked) if marked in self._jobs else 0
        self.border_title = f"Jobs: {len(running)} running, {waiting:,} queued"
        hint = "{jobs} hides"
        if running or waiting:
            hint = "{cancel} cancels, {cancel_all} cancels all, " + hint
        self.border_subtitle = Text(keys.filled(hint))

    def obstacle(self, name: str) -> str:
        """Why one of the panel's actions would do nothing now."""
        if self.marked is None:
            return "No jobs have run yet."
        return "This job has ended." if name == "cancel_marked" and not self.marked.active else ""

    def action_move(self, rows: int) -> None:
        self.move(rows)

    def action_cancel(self) -> None:
        if job := self.marked:
            self._session.jobs.cancel(job)

    def action_explain(self) -> None:
        if job := self.marked:
            self.notify(f"{job.label}: {job_status(job) or job.state}", markup=False)
