"""The right side: the selected function, the shared input, and the tabs."""

from dataclasses import dataclass, replace

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.message import Message
from textual.widgets import Tab

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import first_input, next_input
from qqtui.functions.labels import short_label
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.jobs.pool import Job
from qqtui.quantum.sdp.error_kinds.kinds import WORST, ErrorKind, parse_kind
from qqtui.support import files
from qqtui.tui import unavailable
from qqtui.tui.drawing import colours, complexity, input_text, sentence, shortened
from qqtui.tui.faults import Guarded
from qqtui.tui.panes.algorithm import AlgorithmPane
from qqtui.tui.panes.base import Export, Pane, Shown, State, ask_for_bounds
from qqtui.tui.panes.cosets import CosetsPane
from qqtui.tui.panes.overview import OverviewPane
from qqtui.tui.panes.proof import ProofPane
from qqtui.tui.panes.tree import TreePane
from qqtui.tui.widgets.prose import Prose
from qqtui.tui.widgets.tab_bar import TabBar
from qqtui.tui.work import algorithm_tasks, tasks
from qqtui.tui.work.knowledge import SelectedFunction
from qqtui.tui.work.session import Session

PANES = (OverviewPane, TreePane, AlgorithmPane, CosetsPane, ProofPane)
_USUAL_ERROR = 1 / 3
_LABEL_WIDTH, _TITLE_WIDTH = 64, 200
_NARROWEST_INPUT, _WIDEST_INPUT = 20, 64
_GAP = "   "


class Inspector(Guarded, Vertical):
    """Holds `shown`, which every pane is given, and draws the heading and the visible pane.

    Nothing is drawn until the panes are mounted, when it is `ready`.
    """

    class TabChanged(Message):
        """Another tab is showing."""

    @dataclass
    class Opened(Message):
        """A saved file has been read. It is about `function`, and `tab` shows it."""

        function: BooleanFunction
        tab: str

    def __init__(self, session: Session) -> None:
        super().__init__(id="inspector")
        self._session = session
        self.panes: dict[str, Pane] = {kind.SCOPE: kind(session, self.redraw) for kind in PANES}
        self.ready = self._mounting = False
        self._shown: Shown | None = None
        self._drawn: Pane | None = None
        self._headed: tuple[object, ...] = ()
        self._heading, self._title = Prose(id="heading"), ""
        self._tab_bar = TabBar({scope: session.keys.shown(scope) for scope in self.panes})
        self.pane = self.panes[OverviewPane.SCOPE]
        """The visible one."""

    def compose(self) -> ComposeResult:
        yield self._heading

    async def mount_tabs(self) -> None:
        """Build the tabs and their panes. Launching shows the list first, and then does this."""
        if self._mounting:
            return
        self._mounting = True
        self.open_tab(self.pane.SCOPE)
        await self.mount(self._tab_bar, *self.panes.values())
        self.ready = True
        self.open_tab(self.pane.SCOPE)

    @property
    def shown(self) -> Shown | None:
        return self._shown

    def _take(self, shown: Shown) -> None:
        """Give every pane the new state of affairs, without drawing it."""
        self._shown = shown
        for pane in self.panes.values():
            pane.shown = shown

    def open_tab(self, scope: str) -> None:
        """Show one pane, and hide the others."""
        self.pane = self.panes[scope]
        self._tab_bar.mark(scope)
        for pane in self.panes.values():
            pane.display = pane is self.pane
        self.post_message(self.TabChanged())
        self.redraw()

    def on_tab_clicked(self, message: Tab.Clicked) -> None:
        self.open_tab(str(message.tab.id))

    def on_pane_jump(self, jump: Pane.Jump) -> None:
        if self.shown:
            self._take(replace(self.shown, x=jump.x))
            self.panes[jump.tab].restore({})
            self.open_tab(jump.tab)

    def on_pane_choose_input(self, message: Pane.ChooseInput) -> None:
        if self.shown:
            self.choose_input(self.shown.function, message.x)

    def select(self, selection: SelectedFunction) -> None:
        """The input is kept while it makes sense for the new function."""
        summary = self._session.knowledge.freshest(selection.key, selection.summary)
        selection = replace(selection, summary=summary)
        old, function = self.shown, selection.function
        keep = old and old.function.n == function.n and function(old.x) is not None
        x = old.x if old and keep else first_input(function)
        epsilon = old.epsilon if old else _USUAL_ERROR
        self._take(Shown(selection, x, epsilon, error_kind=self.error_kind))
        if old is None or old.function != function:
            for pane in self.panes.values():
                pane.reset()
        self.redraw()

    def state(self) -> State:
        chosen: State = {"x": self.shown.x, "epsilon": self.shown.epsilon} if self.shown else {}
        if self.error_kind != WORST and self.error_kind.prior is None:
            chosen["error_kind"] = self.error_kind.text
        panes = {scope: pane.state() for scope, pane in self.panes.items()}
        return {"tab": self.pane.SCOPE, **chosen, **panes}

    def restore(self, state: State) -> None:
        """Go back to what `state` gave for the selected function."""
        if self.shown and "x" in state:
            kind = parse_kind(str(state.get("error_kind", WORST.text)))
            self._take(replace(self.shown, x=state["x"], epsilon=state["epsilon"], error_kind=kind))
        for scope, pane in self.panes.items():
            pane.restore(state.get(scope, {}))
        self.open_tab(state.get("tab", self.pane.SCOPE))

    def learned(self, key: str, summary: Summary) -> None:
        if (shown := self.shown) and shown.selection.key == key:
            self._take(replace(shown, selection=replace(shown.selection, summary=summary)))

    def choose_input(self, function: BooleanFunction, x: int) -> None:
        if self.shown and self.shown.function == function:
            self._take(replace(self.shown, x=x))
            self.redraw()

    def step_input(self, direction: int) -> None:
        if shown := self.shown:
            self.choose_input(shown.function, next_input(shown.function, shown.x, direction))

    @property
    def error_kind(self) -> ErrorKind:
        return self.shown.error_kind if self.shown else WORST

    def choose_error_kind(self, kind: ErrorKind) -> None:
        """Set the kind that the bars and the success plot show, and solve what they lack."""
        if shown := self.shown:
            self._take(replace(shown, error_kind=kind))
            if unavailable.lacks_solves(shown.function, shown.summary, kind):
                self._session.jobs.study(*tasks.solving(kind), shown.function)
            self.redraw()

    def choose_epsilon(self, epsilon: float) -> None:
        """Set the error that Q_ε allows, and solve as far as is needed to know Q_ε."""
        if shown := self.shown:
            self._take(replace(shown, epsilon=epsilon))
            unknown = shown.summary.bounded_error(epsilon) is None
            if unknown and (reason := unavailable.solving(shown.function, shown.summary)):
                self._session.warn(reason)
            elif unknown:
                self._session.jobs.study("Q_ε of", tasks.bounded_error, shown.function, epsilon)
            self.redraw()

    def copyable(self) -> list[tuple[str, str]]:
        if (shown := self.shown) is None:
            return []
        values = [*self.pane.copyable(shown), ("the input", shown.function.input_text(shown.x))]
        return [(name, text) for name, text in values if text]

    def exports(self) -> list[Export]:
        """What can be saved of the selected function, the visible tab's first."""
        if (shown := self.shown) is None:
            return []
        panes = sorted(self.panes.values(), key=lambda pane: pane is not self.pane)
        return [export for pane in panes for export in pane.exports(shown)]

    def open_saved(self, kind: str, path: str) -> None:
        """Read a `certificate` or an `algorithm` in a worker, and then post `Opened`."""
        pane = self.panes[ProofPane.SCOPE if kind == "certificate" else AlgorithmPane.SCOPE]
        selected = self.shown.function if self.shown else None

        def ended(job: Job) -> None:
            if job.result:
                pane.take_file(job.result)
                function = job.result.function
                if selected and function in (selected, selected.on_bits):
                    function = selected  # which has the name that the user gave it
                self.post_message(self.Opened(function, pane.SCOPE))
                self.redraw()
            elif job.error:
                self._session.warn(sentence(job.error))

        task = tasks.read_certificate if kind == "certificate" else algorithm_tasks.read_algorithm
        arguments = (path,) if kind == "certificate" else (path, selected)
        self._session.jobs.start(f"open {files.shown(path)}", task, lambda: arguments, then=ended)

    def redraw(self) -> None:
        """Draw the heading and the visible pane. They ask again for each view that they need."""
        if (shown := self.shown) is None or not (self.ready and self.app.is_running):
            return
        views = self._session.views
        views.begin_drawing()
        shown = replace(shown, bounded=ask_for_bounds(views, shown.function, shown.summary))
        self._take(shown)
        self._draw_heading(shown)
        if self._drawn and self._drawn is not self.pane:
            self._drawn.leave()
        self._drawn = self.pane
        self._drawn.draw(shown)

    def _draw_heading(self, shown: Shown) -> None:
        function, paint = shown.function, colours(self)
        label = short_label(function, _LABEL_WIDTH)
        title = shortened(f"{label}  {shown.selection.title}".strip(), _TITLE_WIDTH)
        if title != self._title:
            self._title, self.border_title = title, Text(title, "bold")

        def lines(width: int) -> list[Text]:
            bounds = complexity(shown.summary, paint)
            room = max(_NARROWEST_INPUT, min(_WIDEST_INPUT, width // 2))
            chosen = Text(input_text(function, shown.x, room), paint.muted)
            together = Text(_GAP).join([bounds, chosen])
            return [together] if together.cell_len <= width else [bounds, chosen]

        if (headed := (function, shown.x, shown.summary, paint)) != self._headed:
            self._headed = headed
            self._heading.lay_out(lines)
