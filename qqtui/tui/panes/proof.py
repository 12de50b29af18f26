"""The Proof tab: why Q_E is at least, and at most, its value."""

from collections.abc import Callable, Iterator
from functools import partial

from rich.console import RenderableType
from rich.text import Text

from qqtui import files
from qqtui.functions.boolean import BooleanFunction
from qqtui.jobs.pool import Job
from qqtui.studies.bounds import Bound
from qqtui.studies.feasibility import why_not_certify, why_not_solve
from qqtui.studies.summary import Summary
from qqtui.tui import obstacles, tasks
from qqtui.tui.actions import Action, Scope
from qqtui.tui.drawing import SEL, colours, grid, heading, pending, sentence
from qqtui.tui.panes.base import SCROLLING, Export, Shown, State, TextPane, fixed
from qqtui.tui.session import Session
from qqtui.tui.widgets.prose import Layout

KEYS = Scope(
    "proof",
    "Every reason listed is a proof; ✓ marks the strongest. A certificate is a file of rational "
    "numbers that `qqtui verify` checks with no solver, and {open} checks and shows here.",
    [
        Action("recheck", "V", "recheck", "re-check both bounds by certificate", "re-check"),
        Action("save", "w", "screen.export('')", "save what this tab shows", "save"),
        *SCROLLING,
    ],
)


def _deciding(summary: Summary) -> list[int]:
    """The numbers of queries whose certificates show the two bounds."""
    bounds = () if summary.upper is None else (summary.lower - 1, summary.upper)
    return [t for t in bounds if t >= 0]


def _certifiable(shown: Shown) -> list[int]:
    return [t for t in _deciding(shown.summary) if not why_not_certify(shown.function, t)]


class ProofPane(TextPane):
    SCOPE, KEYS, BINDINGS = KEYS.name, KEYS, KEYS.bindings()

    def __init__(self, session: Session, redraw: Callable[[], None]) -> None:
        super().__init__(session, redraw)
        self._checks: dict[int, Job] = {}
        self._file: tasks.Checked | None = None

    def state(self) -> State:
        file = self._file and self._file.path
        passed = [t for t, check in self._checks.items() if check.result]
        return super().state() | {"checked": passed, "file": file}

    def restore(self, state: State) -> None:
        super().restore(state)
        self._checks = {}
        if self.shown:
            self._check(self.shown.function, state.get("checked", []), listed=False)
        if (path := state.get("file")) and not self._file:
            self.session.start("", tasks.read_certificate, lambda: (path,), then=self._read_again)

    def _read_again(self, job: Job) -> None:
        self._file = job.result

    def take_file(self, checked: tasks.Checked) -> None:
        self._file = checked
        super().restore({})

    def page(self, shown: Shown) -> Layout:
        summary, paint = shown.summary, colours(self)
        job = self.session.view(tasks.bounds, shown.function)
        page = [*self._opened(shown), *self._rechecked()]
        if job.result is None or summary.upper is None:
            return fixed([*page, pending(job, paint)])
        page += self._gap(shown)
        for word, value, cheap, claim in (
            ("least", summary.lower, job.result[0], "not-exact"),
            ("most", summary.upper, job.result[1], "exact"),
        ):
            title = heading(f"At {word} {value}, because", paint, first=not page)
            page += [title, self._reasons(summary, cheap, claim, value)]
        if any("SEL(" in bound.reason for bounds in job.result for bound in bounds):
            page.append(Text(f"{SEL}.", paint.muted))
        if summary.beats_parity:
            page += [heading("★ Beyond parity trees", paint), Text(f"{summary.beats_parity}.")]
        return fixed([*page, Text(), Text(self._advice(shown), paint.muted)])

    def _opened(self, shown: Shown) -> Iterator[RenderableType]:
        file, paint = self._file, colours(self)
        if file and file.function == shown.function:
            verdict = Text("✓ valid, in exact arithmetic", f"bold {paint.proven}")
            if not file.valid:
                verdict = Text("✗ NOT VALID: it proves nothing", f"bold {paint.bad}")
            rows: list[tuple[str, str | Text]] = [("verdict", verdict), ("claim", file.claim)]
            rows.append(("proof" if file.valid else "fault", file.reason))
            yield heading(f"The certificate in {files.shown(file.path)}", paint, first=True)
            yield grid(rows, paint)

    def _rechecked(self) -> Iterator[RenderableType]:
        paint = colours(self)
        for t, check in self._checks.items():
            done = Text(f"✓ {check.result}", paint.proven)
            yield done if check.result else pending(check, paint, f"checking t = {t}")

    def _gap(self, shown: Shown) -> list[RenderableType]:
        summary = shown.summary
        if summary.proven:
            return []
        reason = obstacles.proving(shown.function, summary) or summary.facts.get("unproven")
        text = sentence(reason) if reason else self.keyed("Press {prove} to close the gap.")
        return [Text(text, "bold")]

    def _advice(self, shown: Shown) -> str:
        if reason := self.obstacle("recheck"):
            return "" if obstacles.proving(shown.function, shown.summary) else reason
        able = _certifiable(shown)
        which = "each bound" if able == _deciding(shown.summary) else f"t = {able[0]}"
        return self.keyed(
            f"{{recheck}} checks a certificate for {which} in exact arithmetic, on this very "
            "function. {save} saves one, for `qqtui verify`."
        )

    def _reasons(
        self, summary: Summary, cheap: list[Bound], claim: str, best: int
    ) -> RenderableType:
        paint, rows, sign = colours(self), [], "≤" if claim == "exact" else "≥"
        for bound in summary.reasons(claim, cheap):
            style = "" if bound.value == best else paint.muted
            mark = f"{'✓' if bound.value == best else ' '} {sign} {bound.value}"
            rows.append((Text(mark, style or paint.proven), Text(bound.reason, style)))
        return grid(rows, paint)

    def obstacle(self, name: str) -> str:
        if name != "recheck" or (self.shown and _certifiable(self.shown)):
            return ""
        if self.shown is None or not (deciding := _deciding(self.shown.summary)):
            return "The bounds are not known yet."
        return f"No certificate can be made: {why_not_certify(self.shown.function, deciding[0])}."

    def copyable(self, shown: Shown) -> list[tuple[str, str]]:
        upper = "" if shown.summary.upper is None else str(shown.summary.upper)
        bounds = [("the lower bound", str(shown.summary.lower)), ("the upper bound", upper)]
        return super().copyable(shown) + bounds

    def exports(self, shown: Shown) -> list[Export]:
        function, certificates, programs = shown.function, [], []
        for t in _certifiable(shown):
            title = f"Certificate: {'not ' * (t != shown.summary.upper)}exact at t = {t}"
            arguments = partial(self._with_kept, function, t)
            certificates.append(Export("certificate", title, [".json"], tasks.recheck, arguments))
        for t in _deciding(shown.summary):
            if not why_not_solve(function, t):
                title, given = f"The SDP at t = {t}, for SDPA", partial(tuple, (function, t))
                programs.append(Export("program", title, [".dat-s"], tasks.save_sdp, given))
        return certificates + programs

    def _with_kept(
        self, function: BooleanFunction, t: int
    ) -> tuple[BooleanFunction, int, str | None]:
        """The arguments of `tasks.recheck`. It reads the store."""
        return function, t, self.session.store.certificate(function, t)

    def _check(self, function: BooleanFunction, every: list[int], listed: bool) -> None:
        for t in every:
            if not (t in self._checks and self._checks[t].active):
                label = f"check {function.label} t={t}" * listed
                arguments = partial(self._with_kept, function, t)
                self._checks[t] = self.session.start(label, tasks.recheck, arguments, function)

    def action_recheck(self) -> None:
        if self.shown:
            self._checks = {t: job for t, job in self._checks.items() if job.active}
            self._check(self.shown.function, _certifiable(self.shown), listed=True)
            super().restore({})
            self.redraw()
