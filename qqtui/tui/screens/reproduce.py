"""The paper's tables, solved afresh, beside the printed figures."""

from typing import TYPE_CHECKING, ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from qqtui.lists.jobs.pool import Job
from qqtui.tui.drawing import bar, colours
from qqtui.tui.screens.dialogs import Page
from qqtui.tui.widgets.jobs import job_status
from qqtui.tui.work import tasks
from qqtui.tui.work.session import Session

if TYPE_CHECKING:
    from qqtui.lists.paper.reproduction import Reproduction

_REDRAW_SECONDS = 0.2
_BAR_WIDTH = 40
_INTRODUCTION = """\
Solve again every table of Montanaro, Jozsa and Mitchison, "On exact quantum query complexity" \
(arXiv:1111.0475), and compare each figure with the printed one. Neither the atlas nor the store \
is read.

enter  the tables: success probabilities, stars, depths and degrees
f      those, and proofs of the paper's stated findings
a      all that, and appendix A's search of the 5-bit functions
p      the tables, with each success probability proven to within 1e-6"""


class Reproduce(Page):
    """Starts the reproduction, and shows its progress and then its report."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "start(False, False, False)"),
        Binding("f", "start(True, False, False)"),
        Binding("a", "start(True, True, False)"),
        Binding("p", "start(False, False, True)"),
        Binding("x", "cancel"),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._body = session, Static()
        self._box = VerticalScroll(classes="page")
        self._drawn: object = ()

    @property
    def _job(self) -> Job | None:
        """The latest reproduction, which goes on while this page is closed."""
        return next(
            (job for job in reversed(self._session.jobs.listed) if job.task is tasks.reproduce),
            None,
        )

    def compose(self) -> ComposeResult:
        with self.frame(self._box, "Reproduce the paper", ""):
            yield self._body

    def on_mount(self) -> None:
        self.set_interval(_REDRAW_SECONDS, self.redraw)
        self.redraw()

    def redraw(self) -> None:
        job, paint = self._job, colours(self)
        state = (job, job.state, job.stage, job.advance) if job else None
        if state == self._drawn:
            return
        self._drawn, text = state, Text(_INTRODUCTION)
        if job and job.result:
            text = self._report(job.result)
        elif job:
            done, total = job.advance or (0, 1)
            text.append(
                f"\n\n{bar(done / total, _BAR_WIDTH)}\n{job.state}: {job_status(job)}", paint.accent
            )
        self._body.update(text)
        keys = "x cancels" if job and job.active else "enter, f, a or p starts"
        self._box.border_subtitle = Text(f"{keys}, esc closes")

    def _report(self, found: "Reproduction") -> Text:
        paint = colours(self)
        text = Text()
        text.append(found.totals(), f"bold {paint.bad if found.unexplained else paint.proven}")
        text.append("\n\n" + "\n".join(found.remarks()))
        text.append("\n\nprinted → ours", f"bold {paint.accent}")
        for name, entries, agrees in found.side_by_side():
            text.append(f"\n{name:12}", paint.accent).append(
                entries, "" if agrees else paint.numerical
            )
        return text

    def action_start(self, findings: bool, search: bool, prove: bool) -> None:
        if not (self._job and self._job.active):
            self._session.jobs.start(
                "reproduce the paper", tasks.reproduce, lambda: (findings, search, prove)
            )

    def action_cancel(self) -> None:
        if self._job:
            self._session.jobs.cancel(self._job)
