"""The Algorithm tab: step through an algorithm, as formulas or as matrices."""

from collections.abc import Callable
from functools import partial

from textual.app import ComposeResult

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.jobs.pool import Job
from qqtui.quantum.algorithms.storage import SUFFIXES
from qqtui.quantum.explanations import explanation
from qqtui.quantum.explanations.explanation import AnyExplanation, Explanation, RuleExplanation
from qqtui.quantum.explanations.output.exports import FORMATS
from qqtui.support.plurals import counted
from qqtui.tui.drawing import colours
from qqtui.tui.keys.actions import Action, Scope
from qqtui.tui.panes.base import COPIED_WIDTH, SAVE, Export, Pane, Shown, State
from qqtui.tui.panes.caption import Caption
from qqtui.tui.panes.matrices import MatrixView, OverlapsView, UnitariesView, step_title
from qqtui.tui.panes.sources import AlgorithmToShow, Sources, why_not_seek
from qqtui.tui.panes.steps import StepsView
from qqtui.tui.widgets.prose import Prose
from qqtui.tui.work import algorithm_tasks as tasks
from qqtui.tui.work.algorithm_tasks import EXTRACTED, FILE, SMALL, Explained, KnownFacts, Run
from qqtui.tui.work.session import Session

KEYS = Scope(
    "algorithm",
    "A run alternates fixed unitaries U with the query Ox, which flips the sign of each basis "
    "state whose bit is 1. The explained form gives each amplitude as a formula, with its value on "
    "the chosen input at the step in hand. {unitaries} shows the unitaries: the first column is "
    "the state after the step, and the rest is the step's matrix. Row x2·1 is workspace state 1 of "
    "the register that reads x2, x0 reads nothing, and in the last matrix row →1 answers 1. "
    "{overlaps} shows all inputs at once, as the inner products of their states: an exact "
    "algorithm takes those between different outputs to 0. A cell shows a sign or a phase arrow, "
    "and a size. Far out, '+*# are positive and ,-=≡ negative.",
    [
        Action("step", "space,full_stop", "step(1)", "take the next step", "step"),
        Action("step_back", "comma,backspace", "step(-1)", "take a step back"),
        Action(
            "unitaries", "u", "view('unitaries')", "show the unitaries, or go back", "unitaries"
        ),
        Action(
            "overlaps", "g", "view('overlaps')", "show all inputs at once, or go back", "all inputs"
        ),
        Action("source", "a", "source", "switch to another algorithm", "another"),
        Action("build", "enter", "build", "build the algorithm, if it waits for that", "build"),
        Action("more", "greater_than_sign", "queries(1)", "allow one more query"),
        Action("fewer", "less_than_sign", "queries(-1)", "allow one query fewer"),
        SAVE,
        Action("zoom_in", "plus,equals_sign", "zoom(-1)", "zoom in on a matrix", "in"),
        Action("zoom_out", "minus", "zoom(1)", "zoom out", "out"),
        Action("down", "down,j", "move(1, 0)", "move down"),
        Action("up", "up,k", "move(-1, 0)", "move up"),
        Action("right", "right,l", "move(0, 1)", "move right in a matrix"),
        Action("left", "left,h", "move(0, -1)", "move left in a matrix"),
        Action("page_down", "pagedown", "move(16, 0)", "move far down"),
        Action("page_up", "pageup", "move(-16, 0)", "move far up"),
        Action("far_right", "L,shift+right", "move(0, 16)", "move far right in a matrix"),
        Action("far_left", "H,shift+left", "move(0, -16)", "move far left in a matrix"),
    ],
)
STEPS, UNITARIES, OVERLAPS = "steps", "unitaries", "overlaps"
_ON_AN_ALGORITHM = ("step", "step_back", UNITARIES, OVERLAPS, "save")


class AlgorithmPane(Pane):
    SCOPE, KEYS, BINDINGS = KEYS.name, KEYS, KEYS.bindings()

    def __init__(self, session: Session, redraw: Callable[[], None]) -> None:
        super().__init__(session, redraw)
        self._sources, self._about = Sources(session), Prose(classes="caption")
        self._steps, self._unitaries, self._overlaps = StepsView(), UnitariesView(), OverlapsView()
        self._views = {STEPS: self._steps, UNITARIES: self._unitaries, OVERLAPS: self._overlaps}
        self._view, self._step = STEPS, 0
        self._found: AlgorithmToShow | None = None
        self._titles: dict[str, str] = {}

    def compose(self) -> ComposeResult:
        yield self._about
        for view in self._views.values():
            view.display = False
            yield view

    def state(self) -> State:
        sources, job = self._sources, self._found.job if self._found else None
        return {
            "source": sources.source,
            "queries": sources.queries,
            "asked": sources.asked and not (job and job.active),
            "file": sources.file.path
            if sources.file and self.about(sources.file.function)
            else None,
            "view": self._view,
            "step": self._step,
            STEPS: self._steps.origin_state(),
            UNITARIES: self._unitaries.heatmap.state(),
            OVERLAPS: self._overlaps.heatmap.state(),
        }

    def restore(self, state: State) -> None:
        self._sources.choose(
            state.get("source", ""), state.get("queries"), bool(state.get("asked"))
        )
        self._view, self._step, self._found = state.get("view", STEPS), state.get("step", 0), None
        self._steps.go_to(state.get(STEPS))
        self._unitaries.heatmap.restore(state.get(UNITARIES, {}))
        self._overlaps.heatmap.restore(state.get(OVERLAPS, {}))
        if (path := state.get("file")) and self.shown and not self._sources.file:
            arguments = (path, self.shown.function)
            self.session.jobs.start(
                "", tasks.read_algorithm, lambda: arguments, then=self._read_again
            )

    def _read_again(self, job: Job) -> None:
        self._sources.file = job.result

    def reset(self) -> None:
        """An algorithm from a file comes first for its function."""
        file = self._sources.file
        self.restore({"source": FILE} if file and self.about(file.function) else {})

    def leave(self) -> None:
        self._found = None

    def take_file(self, run: Run) -> None:
        self._sources.file = run
        self.reset()

    @property
    def explanation(self) -> AnyExplanation | None:
        found = self._found
        return found.explained.explanation if found and found.explained else None

    @property
    def run(self) -> Run | None:
        return self._found.run if self._found else None

    @property
    def _queries(self) -> int | None:
        """Those of the algorithm on show."""
        if self.explanation:
            return self.explanation.queries
        return self.run.algorithm.queries if self.run else None

    @property
    def _visible(self) -> str:
        """The chosen view, or the nearest that this algorithm has. Empty while there is none."""
        is_a_rule = isinstance(self.explanation, RuleExplanation)
        if is_a_rule or (self._view == STEPS and self.explanation):
            return STEPS
        if self.run is None:
            return ""
        return OVERLAPS if self._view == OVERLAPS and self.run.overlaps else UNITARIES

    def _last_step(self) -> int:
        """In formulas, a run ends when this input's does. Unitaries always make every query."""
        if self.shown and self.explanation and self._visible == STEPS:
            return self.explanation.last_step(self.shown.x)
        return 2 * (self._queries or 0)

    def draw(self, shown: Shown) -> None:
        function, summary, self._titles = shown.function, shown.summary, {}
        if not shown.bounded and self._sources.source != FILE:
            self._found = found = AlgorithmToShow("", why="finding the bounds…")
        else:
            self._found = found = self._sources.find(function, summary)
            self._titles = self._sources.names(function, summary)
        if isinstance(self.explanation, Explanation) and self._view != STEPS:
            found.job = self.session.views.get(tasks.compiled, found.explained, lane="slow")
            found.run = found.job.result
        step, visible = min(self._step, self._last_step()), self._visible
        for name, view in self._views.items():
            view.display = name == visible
        if self.explanation and visible == STEPS:
            self._steps.show(self.explanation, shown.x, step)
        elif self.run and self.run.overlaps and visible == OVERLAPS:
            self._overlaps.show(self.run.overlaps, function, (step + 1) // 2)
        elif self.run:
            self._unitaries.show(self.run, shown.x, step)
        caption = Caption(
            shown,
            found,
            self._titles,
            self.explanation if visible == STEPS else None,
            self._position(step) if visible else "",
            self.keyed,
            colours(self),
        )
        self._about.lay_out(caption.lines)

    def _position(self, step: int) -> str:
        """How far the run has got."""
        if self._visible == OVERLAPS:
            return f"After {(step + 1) // 2} of {counted(self._queries or 0, 'query')}"
        place = f"Step {step + 1} of {self._last_step() + 1}"
        return place if self._visible == STEPS else f"{place}: {step_title(step)}"

    def obstacle(self, name: str) -> str:
        found, shown = self._found, self.shown
        if shown is None:
            return "No function is open yet."
        queries = self._sources.queries_for(shown.summary)
        if name == "fewer" and not queries:
            return "There are no queries to take away."
        if name == "more" and queries >= shown.function.arity:
            return "That many queries already read every bit."
        if name == "build" and not (found and found.offer):
            return "No algorithm is waiting to be built."
        if name == "source" and not self._other_sources():
            return "No other algorithm can be shown for this function."
        if found is None:
            return ""
        if name in _ON_AN_ALGORITHM and self._queries is None:
            waiting = found.job and found.job.active
            return "The algorithm is not ready yet." if waiting else "No algorithm is on show."
        if name in (UNITARIES, OVERLAPS) and isinstance(self.explanation, RuleExplanation):
            return "A rule measures after each query, and is not multiplied out into unitaries."
        if name == "unitaries" and not self.explanation and self._visible == UNITARIES:
            return "These are the unitaries. This algorithm has no explained form to go back to."
        if name.startswith("zoom") and self._visible in ("", STEPS):
            return "Only a matrix can be zoomed."
        if name == "overlaps" and self.run and self.run.overlaps is None:
            return "This function has too many inputs to show at once."
        return ""

    def copyable(self, shown: Shown) -> list[tuple[str, str]]:
        if isinstance(view := self._views.get(self._visible), MatrixView):
            return view.copyable()
        if self.explanation is None:
            return []
        step = self._steps.step_text(COPIED_WIDTH)
        return [("the explanation", self.explanation.text()), ("this step, with its values", step)]

    def exports(self, shown: Shown) -> list[Export]:
        """What is on show comes first. From another tab, a circuit and the explanation."""
        function, summary, exports = shown.function, shown.summary, []
        tree = self.explanation if isinstance(self.explanation, Explanation) else None
        *unitaries, qasm = SUFFIXES
        if algorithm := self.run.algorithm if self.run else tree:
            given = partial(tuple, (algorithm, shown.x))
            title = "The unitaries, in floating point"
            exports.append(Export("algorithm", title, unitaries, tasks.save_algorithm, given))
        if algorithm or summary.proven:
            wanted = partial(tuple, (function, tree or algorithm or summary.upper, shown.x))
            title = "A circuit in OpenQASM 3, for the chosen input"
            exports.append(Export("circuit", title, [qasm], tasks.save_circuit, wanted))
        if (kept := self._savable(function, summary)) is not None:
            request = partial(tuple, (function, summary.upper, kept))
            is_a_rule = isinstance(self.explanation, RuleExplanation)
            suffixes = list(FORMATS) if is_a_rule else explanation.SUFFIXES
            export = Export(
                "explanation", "The explanation", suffixes, tasks.save_explanation, request
            )
            exports.insert(0 if self._visible == STEPS else len(exports), export)
        return exports

    def _savable(
        self, function: BooleanFunction, summary: Summary
    ) -> Explained | KnownFacts | None:
        """An explanation, or the facts to seek one with, unless that is known to fail."""
        if self._found and self._found.explained:
            return self._found.explained
        if summary.upper is None or why_not_seek(function, summary, summary.upper):
            return None
        known = KnownFacts(summary.facts)
        job = self.session.views.peek(tasks.explain, function, summary.upper, known)
        explained: Explained | None = job.result if job else None
        return known if explained is None else explained if explained.explanation else None

    def _other_sources(self) -> list[str]:
        """The names of the algorithms that are not on show, in order from the next one."""
        now = self._found.source if self._found else self._sources.source
        names = list(self._titles)
        if now not in names:
            return names
        place = names.index(now)
        return names[place + 1 :] + names[:place]

    def _choose(self, source: str, queries: int | None) -> None:
        self.restore({"source": source, "queries": queries, "view": self._view})
        self.redraw()

    def action_step(self, forward: int) -> None:
        if (queries := self._queries) is not None:
            step = min(self._step, self._last_step())
            if self._visible == OVERLAPS:
                self._step = 2 * (((step + 1) // 2 + forward) % (queries + 1))
            else:
                self._step = (step + forward) % (self._last_step() + 1)
            self._steps.origin = None
            self.redraw()

    def action_view(self, view: str) -> None:
        self._view = STEPS if view == self._view else view
        self.redraw()

    def action_source(self) -> None:
        if others := self._other_sources():
            self._choose(others[0], self._sources.queries)

    def action_build(self) -> None:
        self._sources.asked = True
        self.redraw()

    def action_queries(self, more: int) -> None:
        if self.shown:
            source = EXTRACTED if self._sources.source in (EXTRACTED, SMALL) else ""
            self._choose(source, self._sources.queries_for(self.shown.summary) + more)

    def action_zoom(self, out: int) -> None:
        if isinstance(view := self._views.get(self._visible), MatrixView):
            view.heatmap.zoom(out)

    def action_move(self, down: int, across: int) -> None:
        if isinstance(view := self._views.get(self._visible), MatrixView):
            view.heatmap.move(down, across)
        elif view:
            self._steps.roll(down)
