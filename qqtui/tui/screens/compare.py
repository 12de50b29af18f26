"""Two functions side by side."""

from collections.abc import Iterator
from typing import ClassVar, NamedTuple

from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Measured, Status
from qqtui.knowledge.measures.table import BY_KEY, MEASURES
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.jobs.pool import Job
from qqtui.quantum.sdp.solution import PROVEN_EXACT, RESOLUTION
from qqtui.support import limits
from qqtui.tui import unavailable
from qqtui.tui.drawing import SEL, bar, colours, complexity, number, pending, sentence
from qqtui.tui.panes import measures
from qqtui.tui.panes.base import ask_for_bounds
from qqtui.tui.screens.dialogs import Page
from qqtui.tui.widgets.prose import Prose
from qqtui.tui.work import tasks
from qqtui.tui.work.knowledge import SelectedFunction
from qqtui.tui.work.session import Session

_WORK = {
    "solve": (tasks.solve, unavailable.why_solve_is_idle),
    "prove": (tasks.prove, unavailable.why_prove_is_idle),
}
_BAR_WIDTH = 8
_STARS = {True: "★ yes", False: "no", None: "☆ not known"}


class _Compared(NamedTuple):
    """One line of the table. It `differs` only if the two values are known to."""

    label: str
    cells: list[Text]
    differs: bool


class Compare(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("s", "work('solve')", id="explorer.solve"),
        Binding("p", "work('prove')", id="explorer.prove"),
    ]

    def __init__(self, session: Session, pair: tuple[SelectedFunction, SelectedFunction]) -> None:
        super().__init__()
        self._session, self._pair = session, pair
        self._box, self._body = VerticalScroll(classes="page"), Prose()
        freshest = session.knowledge.freshest
        self._by_class = {each.key: freshest(each.key, each.summary) for each in pair}

    def compose(self) -> ComposeResult:
        with self.frame(self._box, "Compare: ≠ marks a known difference", ""):
            yield self._body

    def on_mount(self) -> None:
        self.redraw()

    def learned(self, key: str, summary: Summary) -> None:
        if key in self._by_class:
            self._by_class[key] = summary

    @property
    def _summaries(self) -> list[Summary]:
        return [self._by_class[each.key] for each in self._pair]

    def _obstacles(self, verb: str) -> list[str]:
        _, obstacle = _WORK[verb]
        return [obstacle(each.function, self._by_class[each.key]) for each in self._pair]

    def redraw(self) -> None:
        paint, pair, views = colours(self), self._pair, self._session.views
        results = []
        for each, summary in zip(pair, self._summaries, strict=True):
            ask_for_bounds(views, each.function, summary)
            results.append(measures.ask_for(views, each.function, summary, MEASURES))
        table = Table.grid(padding=(0, 2), expand=True)
        table.add_column(no_wrap=True)
        for _ in pair:
            table.add_column(ratio=1, overflow="fold")
        table.add_row("", *(Text(each.function.label, f"bold {paint.accent}") for each in pair))
        if any(each.title for each in pair):
            table.add_row(Text("  name", paint.muted), *(Text(each.title) for each in pair))
        rows = [
            *self._sizes(),
            *self._queries(),
            self._compared("class", [self._class_name(each.function) for each in self._pair]),
            *self._measures(results),
        ]
        for label, cells, differs in rows:
            name = Text(f"≠ {label}", "bold") if differs else Text(f"  {label}", paint.muted)
            table.add_row(name, *cells)
        self._body.say(table, Text("\n".join(["", *self._footnotes(results)]), paint.muted))
        keys = self._session.keys
        able = [f"{keys.shown(verb)} {verb}s" for verb in _WORK if not all(self._obstacles(verb))]
        self._box.border_subtitle = Text(", ".join([*able, "↓ scrolls", "esc closes"]))

    def _compared(self, label: str, cells: list[Text]) -> _Compared:
        """A value that is not known is muted, and differs from nothing."""
        left, right = cells
        known = all(cell.style != colours(self).muted for cell in cells)
        return _Compared(label, cells, known and left.plain != right.plain)

    def _sizes(self) -> Iterator[_Compared]:
        functions = [each.function for each in self._pair]
        if any(f.oracle for f in functions):
            yield self._compared("a query", [Text(f.oracle or "reads one bit") for f in functions])
            yield self._compared("n", [Text(number(f.arity)) for f in functions])
        else:
            yield self._compared("bits", [Text(number(f.n)) for f in functions])
        if not all(f.total and f.boolean for f in functions):
            yield self._compared("inputs", [Text(number(f.size)) for f in functions])
            yield self._compared("outputs", [Text(number(len(f.outputs))) for f in functions])

    def _queries(self) -> Iterator[_Compared]:
        """Q_E, the star, and the success with each number of queries."""
        paint, summaries = colours(self), self._summaries
        first, second = summaries
        apart = _below(first.upper, second.lower) or _below(second.upper, first.lower)
        yield _Compared("Q_E", [complexity(summary, paint) for summary in summaries], apart)
        stars = [Text(_STARS[s.star], paint.muted if s.star is None else "") for s in summaries]
        for side, each in enumerate(self._pair):
            if BY_KEY["parity_depth"].why_not(each.function):
                stars[side] = Text("does not apply", paint.muted)
        yield self._compared("beats parity trees", stars)
        for t in range(1, max(summary.upper or 0 for summary in summaries) + 1):
            # Past one function's Q_E, a row says something only if the other has a value.
            if any(s.solution(t) and t <= (s.upper or 0) for s in summaries):
                cells = [self._success(each, t) for each in self._pair]
                yield self._compared(f"worst-case success, t={t}", cells)

    def _success(self, side: SelectedFunction, queries: int) -> Text:
        paint, summary = colours(self), self._by_class[side.key]
        if solution := summary.solution(queries):
            drawn = bar(solution.success, _BAR_WIDTH)
            if solution.standing == PROVEN_EXACT:
                return Text(f"{drawn} 1 proven", paint.proven)
            return Text(f"{drawn} ≈{solution.text()}", paint.numerical)
        if summary.estimate is not None and queries > summary.estimate:
            return Text(f"at least that at t={summary.estimate}", paint.muted)
        if unavailable.solving(side.function, summary):  # a footnote says why
            return Text("not known", paint.muted)
        return Text(f"press {self._session.keys.shown('solve')}", paint.muted)

    def _class_name(self, function: BooleanFunction) -> Text:
        paint = colours(self)
        if function.oracle:
            return Text("does not apply", paint.muted)
        job = self._session.views.get(tasks.info, function)
        if job.result and job.result.npn_class:
            return Text(job.result.npn_class)
        if job.result:
            return Text(f"has no name past {limits.CANONICAL_BITS} bits", paint.muted)
        return Text(pending(job, paint).plain, paint.muted)

    def _measures(self, results: list[measures.Results]) -> Iterator[_Compared]:
        paint = colours(self)
        for measure in sorted(MEASURES, key=lambda measure: not measure.main):
            left, right = (side[measure.key] for side in results)
            cells = [measures.value_text(left, paint), measures.value_text(right, paint)]
            yield _Compared(
                measures.title(measure), cells, _less(left, right) or _less(right, left)
            )

    def _footnotes(self, results: list[measures.Results]) -> Iterator[str]:
        """What the marks mean, and the limit behind each value that is missing."""
        yield "≈ is numerical, and a range gives proven bounds."
        if any("SEL(" in (each.title + each.function.label).upper() for each in self._pair):
            yield f"{SEL}."
        for each, side in zip(self._pair, results, strict=True):
            label = each.function.label
            if reason := unavailable.solving(each.function, self._by_class[each.key]):
                yield f"{label}: {sentence(reason)}"
            for key, result in measures.arrived(side).items():
                if result.status is Status.PAST_LIMIT:
                    yield f"{label}, {BY_KEY[key].symbol}: {sentence(result.note)}"

    def action_work(self, verb: str) -> None:
        task, _ = _WORK[verb]
        for each, reason in zip(self._pair, self._obstacles(verb), strict=True):
            if reason:
                self._session.warn(f"{each.function.label}: {reason}")
            else:
                self._session.jobs.study(verb, task, each.function)


def _below(upper: int | None, lower: int) -> bool:
    return upper is not None and upper < lower


def _less(one: Measured | Job, other: Measured | Job) -> bool:
    """Whether one measure is known to be less than another, by more than a solver's error."""
    if isinstance(one, Job) or isinstance(other, Job) or one.high is None or other.low is None:
        return False
    numerical = Status.NUMERICAL in (one.status, other.status)
    return one.high + (10 * RESOLUTION if numerical else 0) < other.low
