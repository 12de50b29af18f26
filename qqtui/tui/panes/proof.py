"""The Proof tab: why Q_E is at least, and at most, its value."""

from functools import partial

from rich.console import RenderableType
from rich.text import Text

from qqtui.functions.boolean import BooleanFunction
from qqtui.jobs.pool import Job
from qqtui.studies.bounds import Bound
from qqtui.studies.summary import Summary
from qqtui.tui import tasks
from qqtui.tui.actions import bindings
from qqtui.tui.drawing import colours, grid, heading, pending
from qqtui.tui.panes.base import Shown, TextPane
from qqtui.tui.session import Selection, Session


def deciding_queries(summary: Summary) -> list[int]:
    """The numbers of queries whose certificates show the two bounds."""
    return (
        [] if summary.upper is None else [t for t in (summary.lower - 1, summary.upper) if t >= 0]
    )


def with_kept(
    session: Session, function: BooleanFunction, queries: int, path: str = ""
) -> tuple[BooleanFunction, int, str | None, str]:
    """The arguments of `tasks.recheck`. It reads the store."""
    return function, queries, session.store.certificate(function, queries), path


class ProofPane(TextPane):
    SCOPE = "proof"
    BINDINGS = bindings(SCOPE)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._selection: Selection | None = None
        self._checks: dict[tuple[BooleanFunction, int], Job] = {}

    def page(self, shown: Shown) -> list[RenderableType]:
        self._selection, paint = shown.selection, colours(self)
        function, summary = shown.selection.function, shown.selection.summary
        job = self.session.view(tasks.bounds, function)
        if job.result is None or summary.upper is None:
            return [pending(job, paint)]
        page: list[RenderableType] = []
        for (subject, t), check in self._checks.items():
            if subject == function:
                done = Text(f"✓ {check.result}", paint.proven)
                page.append(
                    done if check.result else pending(check, paint, f"t = {t} {check.state}")
                )
        if not summary.proven:
            page.append(Text(summary.facts.get("unproven") or "Press p to close the gap.", "bold"))
        page += [heading(f"At least {summary.lower}, because", paint, first=not page)]
        page += [self._reasons(summary, job.result[0], "not-exact", summary.lower)]
        page += [heading(f"At most {summary.upper}, because", paint)]
        page += [self._reasons(summary, job.result[1], "exact", summary.upper)]
        if summary.beats_parity:
            page += [heading("★ Beyond parity trees", paint), Text(f"{summary.beats_parity}.")]
        advice = "V checks a certificate for each bound in exact arithmetic, on this very function."
        return [*page, Text(f"\n{advice} w saves one, for `qqtui verify`.", paint.muted)]

    def _reasons(
        self, summary: Summary, cheap: list[Bound], claim: str, best: int
    ) -> RenderableType:
        paint, bounds = colours(self), list(cheap)
        for t, bound in summary.certified(claim).items():
            origin = " (from the atlas)" * (f"claim:{t}" in summary.from_atlas)
            bounds.insert(0, Bound(bound.value, bound.reason + origin))
        rows, sign = [], "≤" if claim == "exact" else "≥"
        for bound in sorted(bounds, key=lambda bound: abs(bound.value - best)):
            style = "" if bound.value == best else paint.muted
            mark = f"{'✓' if bound.value == best else ' '} {sign} {bound.value}"
            rows.append((Text(mark, style or paint.proven), Text(bound.reason, style)))
        return grid(rows, paint)

    def action_recheck(self) -> None:
        if self._selection is None:
            return
        function = self._selection.function
        self._checks = {key: job for key, job in self._checks.items() if job.active}
        for t in deciding_queries(self._selection.summary):
            if (function, t) not in self._checks:
                arguments = partial(with_kept, self.session, function, t)
                label = f"check {function.label} t={t}"
                self._checks[function, t] = self.session.start(
                    label, tasks.recheck, arguments, function
                )
        self.redraw()
