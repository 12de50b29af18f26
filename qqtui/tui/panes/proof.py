"""The Proof tab: why Q_E is at least, and at most, its value."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from rich.console import RenderableType
from rich.text import Text

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import shown_input
from qqtui.functions.other_oracles.problem import NAMED_BITS, OracleProblem
from qqtui.knowledge.facts.bounds import Bounds, simplest_reason
from qqtui.knowledge.facts.restrictions import Restriction
from qqtui.knowledge.studies.feasibility import why_not_certify, why_not_solve
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.jobs.pool import Job
from qqtui.support import files
from qqtui.support.plurals import counted
from qqtui.tui import unavailable
from qqtui.tui.drawing import SEL, choices, colours, grid, heading, interval, pending, sentence
from qqtui.tui.keys.actions import Action, Scope
from qqtui.tui.panes.base import SAVE, SCROLLING, Export, Shown, State, TextPane, fixed
from qqtui.tui.widgets.prose import Layout
from qqtui.tui.work import tasks
from qqtui.tui.work.jobs import job_label
from qqtui.tui.work.session import Session

KEYS = Scope(
    "proof",
    "Each bound has its simplest proof, and {reasons} lists the others; ✓ marks the strongest. "
    "A certificate is a file of rational "
    "numbers that `qqtui verify` checks with no solver, and {open} checks and shows here. "
    "A success probability is proven by a rational algorithm from below and a rational dual point "
    "from above, at most 1e-6 apart.",
    [
        Action(
            "reasons",
            "a",
            "reasons",
            "show all reasons, or only the simplest",
            "all reasons",
            gives_way=True,
        ),
        Action(
            "restriction",
            "u",
            "restriction",
            "open the restriction that a reason cites",
            "restriction",
            gives_way=True,
        ),
        Action(
            "hardest",
            "d",
            "hardest",
            "show the hardest distribution of inputs",
            "hardest",
            gives_way=True,
        ),
        Action("recheck", "V", "recheck", "re-check both bounds by certificate", "re-check"),
        Action(
            "success", "enter", "success", "prove the marked success probability", "prove success"
        ),
        Action(
            "more",
            "greater_than_sign,right,l",
            "queries(1)",
            "mark the success with one more query",
        ),
        Action(
            "fewer", "less_than_sign,left,h", "queries(-1)", "mark the success with one query fewer"
        ),
        SAVE,
        *SCROLLING,
    ],
)
_SHOWN_ORBITS = 40
_SAME_SUCCESS = "The translation has the same success with any number of queries."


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
        self._queries: int | None = None
        self._proving: dict[int, Job] = {}
        self._hardest_job: Job | None = None
        self._cited: list[Bounds] = []  # the lower bounds that rest on a restriction
        self._unfolded = False

    def state(self) -> State:
        file = self._file.path if self._file and self.about(self._file.function) else None
        passed = [t for t, check in self._checks.items() if check.result]
        own = {"checked": passed, "file": file, "queries": self._queries}
        return super().state() | own | {"unfolded": self._unfolded}

    def restore(self, state: State) -> None:
        super().restore(state)
        self._checks, self._proving, self._queries = {}, {}, state.get("queries")
        self._hardest_job, self._unfolded = None, bool(state.get("unfolded"))
        if self.shown:
            self._check(self.shown.function, state.get("checked", []), listed=False)
        if (path := state.get("file")) and not self._file:
            self.session.jobs.start(
                "", tasks.read_certificate, lambda: (path,), then=self._read_again
            )

    def _read_again(self, job: Job) -> None:
        self._file = job.result

    def take_file(self, checked: tasks.Checked) -> None:
        self._file = checked
        super().restore({})

    def page(self, shown: Shown) -> Layout:
        summary, paint = shown.summary, colours(self)
        job = self.session.views.get(tasks.bounds, shown.function)
        page = [*self._opened(shown), *self._rechecked(), *self._hardest(shown)]
        self._cited = []
        if job.result is None or summary.upper is None:
            return fixed([*page, pending(job, paint)])
        page += self._gap(shown)
        lowers, uppers = summary.reasons(job.result)
        self._cited = [bound for bound in lowers if bound.restriction]
        folded = len(lowers) + len(uppers) - 2
        if not self._unfolded:
            highest = [bound for bound in lowers if bound.lower == summary.lower]
            lowest = [bound for bound in uppers if bound.upper == summary.upper]
            lowers = [simplest_reason(highest or lowers, summary.certified)]
            uppers = [simplest_reason(lowest or uppers, summary.certified)]
        page.append(heading(f"Q_E is at least {summary.lower}, because", paint, first=not page))
        page.append(self._reasons(lowers, "≥", summary.lower))
        page.append(heading(f"Q_E is at most {summary.upper}, because", paint))
        page.append(self._reasons(uppers, "≤", summary.upper))
        if any("SEL(" in bound.reason for bound in lowers + uppers):
            page.append(Text(f"{SEL}.", paint.muted))
        if folded and not self._unfolded:
            more = self.keyed(f"▸ Press {{reasons}} for {counted(folded, 'more reason')}.")
            page.append(Text(more, paint.muted))
        if isinstance(shown.function, OracleProblem):
            legend = f"{shown.function.legend(NAMED_BITS)} {_SAME_SUCCESS}"
            page += [heading("The translated bits", paint), Text(legend)]
        if summary.beats_parity:
            page += [heading("★ Beyond parity trees", paint), Text(f"{summary.beats_parity}.")]
        if advice := " ".join(self._advice(shown, lowers)):
            page.append(Text(f"\n{advice}", paint.muted))
        return lambda width: [*page, *self._successes(shown, width)]

    def _hardest(self, shown: Shown) -> Iterator[RenderableType]:
        """What the lower bound's certificate means, once the user has asked."""
        job, paint = self._hardest_job, colours(self)
        if job is None:
            return
        yield heading("The hardest inputs", paint, first=True)
        if job.result is None:
            yield pending(job, paint, "reading a certificate")
            return
        yield Text(job.result.meaning)
        rows = [
            (
                orbit.probability_text,
                f"{counted(orbit.size, 'input')}, such as "
                f"{shown_input(shown.function, int(orbit.representative, 2))} → {orbit.output}",
            )
            for orbit in job.result.orbits[:_SHOWN_ORBITS]
        ]
        if more := len(job.result.orbits) - len(rows):
            rows.append(("…", f"{more:,} more; `qqtui certify --hardest-inputs` lists them"))
        if rows:
            yield grid([("chance", "orbit"), *rows], paint)

    def _marked(self, summary: Summary) -> int:
        """The number of queries whose success a key proves; 0 if none is short of exact."""
        wanted = summary.lower - 1 if self._queries is None else self._queries
        return max(0, min(max(1, wanted), (summary.upper or 0) - 1))

    def _successes(self, shown: Shown, width: int) -> Iterator[RenderableType]:
        """The section on success probabilities, with those that are proven."""
        summary, paint, marked = shown.summary, colours(self), self._marked(shown.summary)
        if not marked or why_not_certify(shown.function, 1):
            return
        every = range(1, summary.upper or 0)
        yield heading("The best success probability", paint)
        proven = [
            (f"✓ t={t}", interval(*ends)) for t in every if (ends := summary.proven_success(t))
        ]
        yield grid(((Text(name, paint.proven), text) for name, text in proven), paint)
        if len(every) > 1:
            yield choices(
                self.keyed("{fewer} {more}"), [f"t={t}" for t in every], marked - 1, width, paint
            )
        if not summary.proven_success(marked):
            solution = summary.solution(marked)
            value = f"It is numerically {solution.text()} at t = {marked}. " if solution else ""
            where = "" if solution else f" at t = {marked}"
            advice = self.keyed(f"Press {{success}} to prove it{where}.")
            yield Text(value + (self.obstacle("success") or advice))

    def _opened(self, shown: Shown) -> Iterator[RenderableType]:
        file, paint = self._file, colours(self)
        if file and file.function == shown.function.on_bits:
            verdict = Text("✓ valid, in exact arithmetic", f"bold {paint.proven}")
            if not file.valid:
                verdict = Text("✗ NOT VALID: it proves nothing", f"bold {paint.bad}")
            rows: list[tuple[str, str | Text]] = [("verdict", verdict), ("claim", file.claim)]
            rows.append(("proof" if file.valid else "fault", file.reason))
            yield heading(
                f"The certificate in {files.shown(Path(file.path).name)}", paint, first=True
            )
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
        reason = unavailable.proving(shown.function, summary) or summary.unproven
        text = sentence(reason) if reason else self.keyed("Press {prove} to close the gap.")
        return [Text(text, "bold")]

    def _advice(self, shown: Shown, lowers: list[Bounds]) -> Iterator[str]:
        """What the tab's keys would do for this function."""
        if any(bound.restriction for bound in lowers):
            yield self.keyed("{restriction} opens the restriction in a reason marked ↳.")
        if self._hardest_job is None and not self.obstacle("hardest"):
            yield self.keyed("{hardest} shows the inputs that are hardest with a query fewer.")
        if reason := self.obstacle("recheck"):
            if not unavailable.proving(shown.function, shown.summary):
                yield reason
            return
        able = _certifiable(shown)
        which = "each bound" if able == _deciding(shown.summary) else f"t = {able[0]}"
        subject = "the translation" if shown.function.oracle else "this very function"
        yield self.keyed(
            f"{{recheck}} checks a certificate for {which} in exact arithmetic, on {subject}. "
            "{save} saves one, for `qqtui verify`."
        )

    def _reasons(self, bounds: list[Bounds], sign: str, best: int) -> RenderableType:
        paint, rows = colours(self), []
        for bound in bounds:
            value = bound.lower if sign == "≥" else bound.upper
            style = "" if value == best else paint.muted
            mark = f"{'✓' if value == best else ' '} {sign} {value}"
            reason = f"{bound.reason} ↳" if bound.restriction else bound.reason
            rows.append((Text(mark, style or paint.proven), Text(reason, style)))
        return grid(rows, paint)

    def obstacle(self, name: str) -> str:
        if name == "restriction":
            return "" if self._cited else "No reason here cites a restriction."
        if name not in ("recheck", "success", "hardest"):
            return ""
        if (shown := self.shown) is None or shown.summary.upper is None:
            return "The bounds are not known yet."
        if name == "recheck":
            queries = (_certifiable(shown) or _deciding(shown.summary))[0]
        elif name == "hardest":
            if (queries := shown.summary.lower - 1) < 0:
                return "The function is constant, so no input is hard."
        elif not (queries := self._marked(shown.summary)):
            return "One query is enough, so the success is 1."
        elif queries in self._proving and self._proving[queries].active:
            return "The proof is under way."
        elif shown.summary.proven_success(queries):
            return f"The success at t = {queries} is proven already."
        reason = why_not_certify(shown.function, queries)
        return f"No certificate can be made: {reason}." if reason else ""

    def copyable(self, shown: Shown) -> list[tuple[str, str]]:
        upper = "" if shown.summary.upper is None else str(shown.summary.upper)
        bounds = [("the lower bound", str(shown.summary.lower)), ("the upper bound", upper)]
        for t in range(1, shown.summary.upper or 0):
            if ends := shown.summary.proven_success(t):
                bounds.append((f"the proven success with t = {t}", interval(*ends)))
                bounds.append((f"its exact bounds at t = {t}", f"{ends[0]} <= p <= {ends[1]}"))
        return super().copyable(shown) + bounds

    def exports(self, shown: Shown) -> list[Export]:
        function, certificates, programs = shown.function, [], []
        for t in _certifiable(shown):
            claim = "exact" if t == shown.summary.upper else "not exact"
            title = f"Certificate: {claim} at t = {t}"
            arguments = partial(self._with_kept, function, t)
            certificates.append(Export("certificate", title, [".json"], tasks.recheck, arguments))
        if (t := self._marked(shown.summary)) and not why_not_certify(function, t):
            title, request = (
                f"Certificate: the success at t = {t}",
                partial(tuple, (function, shown.summary.facts, t)),
            )
            certificates.append(Export("success", title, [".json"], tasks.prove_success, request))
        for t in _deciding(shown.summary):
            if not why_not_solve(function, t):
                title, given = f"The SDP at t = {t}, for SDPA", partial(tuple, (function, t))
                programs.append(Export("program", title, [".dat-s"], tasks.save_sdp, given))
        checker = Export("check", "The stand-alone checker", [".py"], tasks.save_checker, tuple)
        return [*certificates, checker, *programs]

    def _with_kept(
        self, function: BooleanFunction, t: int
    ) -> tuple[BooleanFunction, int, str | None]:
        """The arguments of `tasks.recheck`. It reads the store."""
        return function, t, self.session.store.certificate(function, t)

    def _check(self, function: BooleanFunction, every: list[int], listed: bool) -> None:
        for t in every:
            if not (t in self._checks and self._checks[t].active):
                label = f"{job_label('check', function)} t={t}" if listed else ""
                arguments = partial(self._with_kept, function, t)
                self._checks[t] = self.session.jobs.start(label, tasks.recheck, arguments, function)

    def action_reasons(self) -> None:
        self._unfolded = not self._unfolded
        super().restore({})
        self.redraw()

    def action_hardest(self) -> None:
        """Show the lower bound's distribution of inputs, or put it away again."""
        job, self._hardest_job = self._hardest_job, None
        if self.shown and job is None:
            function, queries = self.shown.function, self.shown.summary.lower - 1
            arguments = partial(self._with_kept, function, queries)
            label = job_label("read the hardest inputs of", function)
            self._hardest_job = self.session.jobs.start(label, tasks.hardest, arguments, function)
        super().restore({})
        self.redraw()

    def action_restriction(self) -> None:
        """Open the restriction that a reason cites. If there are several, ask which."""

        def chosen(restriction: Restriction) -> None:
            opened = partial(self.Open, tab=self.SCOPE)
            self.session.threads.run(
                restriction.subfunction, lambda f: self.post_message(opened(f))
            )

        options = [
            (f"≥ {bound.lower}  {bound.reason}", bound.restriction)
            for bound in self._cited
            if bound.restriction
        ]
        if len({restriction for _, restriction in options}) == 1:
            chosen(options[0][1])
        else:
            self.post_message(self.Ask("Open the restriction", options, chosen))

    def action_success(self) -> None:
        if shown := self.shown:
            t = self._marked(shown.summary)
            self._proving[t] = self.session.jobs.study(
                f"prove the success at t={t} of", tasks.prove_success, shown.function, t
            )
            self.redraw()
            self.show_end()

    def action_queries(self, more: int) -> None:
        if self.shown:
            self._queries = self._marked(self.shown.summary) + more
            self.redraw()
            self.show_end()

    def action_recheck(self) -> None:
        if self.shown:
            self._checks = {t: job for t, job in self._checks.items() if job.active}
            self._check(self.shown.function, _certifiable(self.shown), listed=True)
            super().restore({})
            self.redraw()
