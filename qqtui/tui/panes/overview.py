"""The Overview tab. It has two pages: a summary of the function, and all its measures."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual import events

from qqtui.functions.other_oracles.problem import NAMED_BITS, OracleProblem
from qqtui.knowledge.measures.model import OF_ANSWERS, Measure, Measured, Witness
from qqtui.knowledge.measures.table import BY_KEY, MEASURES
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.jobs.pool import Job
from qqtui.quantum.sdp.error_kinds.kinds import WORST
from qqtui.support.plurals import noun_for
from qqtui.tui import unavailable
from qqtui.tui.drawing import SEL, Colours, colours, grid, heading, pending, sentence
from qqtui.tui.keys.actions import Action, Scope
from qqtui.tui.panes import measures, success
from qqtui.tui.panes.base import SCROLLING, Shown, State, TextPane
from qqtui.tui.panes.truth import by_inputs, input_list, truth_table
from qqtui.tui.widgets.prose import Layout
from qqtui.tui.work import tasks
from qqtui.tui.work.session import Session

if TYPE_CHECKING:
    from qqtui.knowledge.studies.info import Info

KEYS = Scope(
    "overview",
    "How many queries the function needs, quantum and classical, and how the chance of success "
    "grows with each query. {measures} lists every measure: choosing one shows its definition and "
    "a witness, and makes the witness's input the chosen one. That input is marked in the truth "
    "table; {previous_input} and {next_input} move it.",
    [
        Action(
            "measures",
            "enter,right,l",
            "open_measures",
            "list every measure, with witnesses",
            "all measures",
            gives_way=True,
        ),
        Action(
            "main",
            "left,h,backspace",
            "close_measures",
            "go back to the main page",
            "main page",
            gives_way=True,
        ),
        Action("down", "down,j", "move(1)", "scroll down, or choose the next measure"),
        Action("up", "up,k", "move(-1)", "scroll up, or choose the previous measure"),
        *(action for action in SCROLLING if action.name not in ("down", "up")),
    ],
)
_MAIN = [measure for measure in MEASURES if measure.main]
_MAIN_FIRST = [*_MAIN, *(measure for measure in MEASURES if not measure.main)]
_MEASURES_WIDTH = 40  # with less to spare, the truth table goes under the measures
_LONGEST_FORM = 200
_LONGEST_STRING = 80  # nobody types a longer one, and `y` copies any
_LINES_ABOVE_CURSOR = 3


class OverviewPane(TextPane):
    """The page of all measures shows while one is chosen. It stays as the function changes."""

    SCOPE, KEYS, BINDINGS = KEYS.name, KEYS, KEYS.bindings()

    def __init__(self, session: Session, redraw: Callable[[], None]) -> None:
        super().__init__(session, redraw)
        self._chosen: Measure | None = None
        self._results: measures.Results = {}
        self._witness: Witness | None = None
        self._in_view = False
        self._input_is_due = False  # the witness is to set the shared input, once it arrives

    def state(self) -> State:
        return super().state() | {"measure": self._chosen.key if self._chosen else None}

    def restore(self, state: State) -> None:
        self._chosen = BY_KEY.get(state.get("measure") or "")
        self._input_is_due = False
        super().restore(state)

    def reset(self) -> None:
        super().restore({})
        self._input_is_due = self._in_view

    def leave(self) -> None:
        self._in_view = self._input_is_due = False

    def page(self, shown: Shown) -> Layout:
        self._in_view, self._witness = True, None
        if self._chosen:
            return self._measures_page(shown, self._chosen)
        return self._main_page(shown)

    def home_line(self, lines: list[str]) -> int:
        """The chosen measure is near the top, so that its witness has the room."""
        marked = (k for k, line in enumerate(lines) if line.startswith(measures.CURSOR))
        return next(marked, 0) - _LINES_ABOVE_CURSOR if self._chosen else 0

    def _measures_page(self, shown: Shown, chosen: Measure) -> Layout:
        """Every measure, with the chosen one's witness."""
        function, paint, views = shown.function, colours(self), self.session.views
        results = self._results = measures.ask_for(views, function, shown.summary, _MAIN_FIRST)
        result, witness = results[chosen.key], None
        if isinstance(result, Job) or result.value is not None:
            witness = views.get(tasks.witness, function, chosen.key)
            self._take_witness(witness.result)
        title = self.keyed("All measures: {up} {down} choose one")

        def layout(width: int) -> Iterator[RenderableType]:
            yield heading(title, paint, first=True)
            yield from measures.listed(_MAIN_FIRST, results, chosen, witness, width, paint)
            yield Text(measures.legend(results), paint.muted)

        return layout

    def _take_witness(self, witness: Witness | None) -> None:
        self._witness = witness
        if witness and self._input_is_due:
            self._input_is_due = False
            if witness.input is not None:
                self.post_message(self.ChooseInput(witness.input))

    def _main_page(self, shown: Shown) -> Layout:
        """Q_E and D, the success with each number of queries, the main measures and the table."""
        function, summary, paint = shown.function, shown.summary, colours(self)
        job = self.session.views.get(tasks.info, function)
        info: Info | None = job.result
        self._results = measures.ask_for(self.session.views, function, summary, _MAIN)
        opening = list(_opening(shown, paint))
        advice, main = self._advice(shown), self._main_measures(shown)
        facts = grid(self._facts(shown, job), paint)

        def layout(width: int) -> Iterator[RenderableType]:
            yield from opening
            yield heading(f"Success with t queries, {shown.error_kind.meaning}", paint)
            yield from success.chart(shown, width, paint)
            yield from advice
            yield from _beside_values(main, shown, width, paint)
            yield from (heading("Function", paint), facts)
            if info and info.formulas():
                yield from (heading("Polynomials", paint), grid(info.formulas(), paint))

        return layout

    def _advice(self, shown: Shown) -> list[Text]:
        """The next key worth pressing, or why there is none."""
        function, summary, muted = shown.function, shown.summary, colours(self).muted
        lines = []
        if shown.error_kind == WORST:
            unsolved = bool(unavailable.unsolved_queries(summary))
        else:
            unsolved = unavailable.lacks_solves(function, summary, shown.error_kind)
        if unsolved:
            reason = unavailable.solving(function, summary)
            if not reason:
                advice = self.keyed("Press {solve} to solve for each number of queries.")
                return [Text(advice, "bold")]
            lines.append(Text(sentence(reason), muted))
        if summary.upper is not None and not summary.proven:
            if reason := unavailable.proving(function, summary):
                lines.append(Text(sentence(reason), muted))
            else:
                lines.append(Text(self.keyed("Press {prove} to prove Q_E."), "bold"))
        return lines

    def _main_measures(self, shown: Shown) -> Group:
        paint = colours(self)
        rows = [
            (measures.title(each), measures.value_text(self._results[each.key], paint))
            for each in _MAIN
        ]
        rows.append(
            (f"quantum, error {_error_text(shown.epsilon)} (Q_ε)", self._bounded_error(shown))
        )
        more = self.keyed(f"In this tab, {{measures}} lists all {len(MEASURES)}.")
        footnote = f"{measures.legend(self._results)} {more}".strip()
        return Group(heading("Measures", paint), grid(rows, paint), Text(footnote, paint.muted))

    def _bounded_error(self, shown: Shown) -> Text:
        paint = colours(self)
        if (queries := shown.summary.bounded_error(shown.epsilon)) is not None:
            return Text(f"≈{queries}", paint.numerical)
        if unavailable.solving(shown.function, shown.summary):  # the chart's advice says why
            return Text("not known", paint.muted)
        return Text(self.keyed("press {solve}"), paint.muted)

    def _facts(self, shown: Shown, job: Job) -> list[tuple[str, str | Text]]:
        """How the function was read, its other names, and its symmetries."""
        selection, paint = shown.selection, colours(self)
        info: Info | None = job.result
        rows = [("read as", selection.reading)]
        if info is None:
            return [*rows, ("more", pending(job, paint))]
        forms = {form: text for form, text in info.forms.items() if len(text) < _LONGEST_FORM}
        strings = [
            text
            for form, text in forms.items()
            if form not in ("table", "inputs", "formula") and len(text) <= _LONGEST_STRING
        ]
        if strings:
            rows.append(("opens as", ", ".join(strings)))
        if info.npn_class:
            rows.append(("its class", info.npn_class))
        if "formula" in forms:
            rows.append(("formula", forms["formula"]))
        texts = [shown.function.label, selection.title, selection.note, forms.get("formula", "")]
        if any("SEL(" in text.upper() for text in texts):
            rows.append(("where", SEL))
        if isinstance(shown.function, OracleProblem):
            return [*rows, ("solved as", shown.function.legend(NAMED_BITS))]
        rows.append(("properties", info.property_text()))
        if symmetries := info.symmetry_text():
            return [*rows, ("symmetries", symmetries)]
        job = self.session.views.get(tasks.measure_one, shown.function, "symmetries")
        refusal = sentence(job.result.note) if job.result else pending(job, paint).plain
        return [*rows, ("symmetries", Text(refusal, paint.muted))]

    def copyable(self, shown: Shown) -> list[tuple[str, str]]:
        values = []
        if self._chosen and self._witness:
            values.append((f"the witness of {self._chosen.symbol}", "\n".join(self._witness.lines)))
        kind = "" if shown.error_kind == WORST else f" ({shown.error_kind.title})"
        for t, solution in success.known_solutions(shown).items():
            values.append((f"the success with t = {t}{kind}", solution.text()))
        for key, result in measures.arrived(self._results).items():
            values.append((measures.title(BY_KEY[key]), result.text()))
        if (job := self.session.views.peek(tasks.info, shown.function)) and (info := job.result):
            values.append(("the number of symmetries", str(info.symmetries or "")))
            values += [(f"the {form} form", text) for form, text in info.forms.items()]
            values += [(f"polynomials: {name}", text) for name, text in info.formulas()]
        return values + super().copyable(shown)

    def obstacle(self, name: str) -> str:
        if name == "measures" and self._chosen:
            return self.keyed("All measures are listed. {up} and {down} choose one.")
        if name == "main" and not self._chosen:
            return "This is the main page."
        return ""

    def _choose(self, measure: Measure | None) -> None:
        self._chosen, self._input_is_due = measure, True
        self.redraw()
        super().restore({})

    def action_open_measures(self) -> None:
        self._choose(_MAIN_FIRST[0])

    def action_close_measures(self) -> None:
        self._choose(None)

    def action_move(self, rows: int) -> None:
        if self._chosen is None:
            self.action_roll(rows)
            return
        place = _MAIN_FIRST.index(self._chosen) + rows
        self._choose(_MAIN_FIRST[place % len(_MAIN_FIRST)])

    def on_click(self, event: events.Click) -> None:
        if (key := event.style.meta.get("measure")) and not self.screen.selections:
            self._choose(BY_KEY[key])


def _opening(shown: Shown, paint: Colours) -> Iterator[Text]:
    """The list's note on the function, its quantum and classical cost, and its star."""
    summary = shown.summary
    if shown.selection.note:
        yield Text(f"{shown.selection.note}\n", "italic")
    if summary.upper is None:
        yield Text("Finding how many queries it needs…", paint.muted)
        return
    yield _cost(summary)
    if shown.function.oracle:
        yield Text(f"A query {shown.function.oracle}.")
        if reason := BY_KEY["parity_depth"].why_not(shown.function):
            yield Text(f"Parity trees and ★ do not apply: {reason}.", paint.muted)
        else:
            yield Text(sentence(OF_ANSWERS), paint.muted)
    if summary.star:
        yield Text(f"★ {summary.beats_parity}.", paint.accent)
    elif shown.function.oracle:
        return
    elif summary.star is None:
        yield Text("☆ It is not known whether that beats every parity tree.", paint.muted)
    elif summary.upper:
        yield Text("A parity tree needs no more queries than that.", paint.muted)


def _cost(summary: Summary) -> Text:
    """Q_E and D in a sentence, which also says what the two symbols mean."""
    quantum = _span(summary.lower, summary.upper)
    noun = noun_for(summary.upper or 0, "query")
    text = Text.assemble(
        "To always get f(x) right takes ", (quantum, "bold"), f" quantum {noun} (Q_E)"
    )
    classical: Measured | None = summary.value("D")
    if classical and classical.high is not None:
        text.append(", or ").append(_span(classical.low, classical.high), "bold")
        text.append(" classical (D)")
    return text.append(".")


def _error_text(epsilon: float) -> str:
    return "1/3" if epsilon == 1 / 3 else f"{epsilon:.3g}"


def _span(low: object, high: object) -> str:
    return str(low) if low == high else f"{low} to {high}"


def _beside_values(
    main: Group, shown: Shown, width: int, paint: Colours
) -> Iterator[RenderableType]:
    """The main measures, and the truth table or the list of inputs: side by side if they fit."""
    listed = by_inputs(shown.function)
    draw = input_list if listed else truth_table
    values = draw(shown.function, shown.x, width, paint)
    titled = Group(heading("Inputs" if listed else "Truth table", paint), values)
    if width >= _MEASURES_WIDTH + max(line.cell_len for line in values.split()):
        columns = Table.grid(padding=(0, 3))
        columns.add_column()
        columns.add_column(no_wrap=True)
        columns.add_row(main, titled)
        yield columns
    elif listed:
        yield from (titled, main)
    else:
        yield from (main, titled)
