"""The right side: the selected function, the shared input, and the tabs."""

from dataclasses import replace

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.message import Message
from textual.widgets import TabbedContent, TabPane, Tabs

from qqtui.functions.bits import bit_string
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import first_input, next_input
from qqtui.studies.summary import Summary
from qqtui.tui import tasks
from qqtui.tui.asking import output_text
from qqtui.tui.drawing import Caption, colours, complexity
from qqtui.tui.panes.algorithm import AlgorithmPane
from qqtui.tui.panes.base import Pane, Shown
from qqtui.tui.panes.cosets import CosetsPane
from qqtui.tui.panes.overview import OverviewPane
from qqtui.tui.panes.proof import ProofPane
from qqtui.tui.panes.tree import TreePane
from qqtui.tui.session import Selection, Session

PANES = (OverviewPane, TreePane, AlgorithmPane, CosetsPane, ProofPane)
_SHOWN_BITS = 32


class Inspector(Vertical):
    class TabChanged(Message):
        """Another tab is showing."""

    def __init__(self, session: Session) -> None:
        super().__init__(id="inspector")
        self._session = session
        self.panes: dict[str, Pane] = {kind.SCOPE: kind(session) for kind in PANES}
        self.shown: Shown | None = None
        self._tabs, self._title = TabbedContent(), ""

    def compose(self) -> ComposeResult:
        yield Caption(id="heading")
        with self._tabs:
            for k, (scope, pane) in enumerate(self.panes.items(), 1):
                yield TabPane(f"{k} {scope.title()}", pane, id=scope)

    def on_mount(self) -> None:
        self.query_one(Tabs).can_focus = False

    def on_resize(self) -> None:
        roomy = self.size.width >= 56
        self.set_class(not roomy, "-tight")
        for k, scope in enumerate(self.panes, 1):
            self._tabs.get_tab(scope).label = f"{k} " * roomy + scope.title()

    @property
    def pane(self) -> Pane:
        return self.panes[self._tabs.active or "overview"]

    def open_tab(self, scope: str) -> None:
        self._tabs.active = scope

    def on_tabbed_content_tab_activated(self) -> None:
        self.post_message(self.TabChanged())
        self.redraw()

    def on_pane_redraw(self) -> None:
        self.redraw()

    def select(self, selection: Selection) -> None:
        """The input is kept while it makes sense for the new function."""
        summary = self._session.freshest(selection.key, selection.summary)
        selection = replace(selection, summary=summary)
        old, function = self.shown, selection.function
        keep = old and old.selection.function.n == function.n and function(old.x) is not None
        x = old.x if old and keep else first_input(function)
        self.shown = Shown(selection, x, old.epsilon if old else 1 / 3)
        self.redraw()

    def learned(self, key: str, summary: Summary) -> None:
        if self.shown and self.shown.selection.key == key:
            self.shown = replace(
                self.shown, selection=replace(self.shown.selection, summary=summary)
            )

    def choose_input(self, function: BooleanFunction, x: int) -> None:
        if self.shown and self.shown.selection.function == function:
            self.shown = replace(self.shown, x=x)
            self.redraw()

    def step_input(self, direction: int) -> None:
        if self.shown:
            function = self.shown.selection.function
            self.choose_input(function, next_input(function, self.shown.x, direction))

    def choose_epsilon(self, epsilon: float) -> None:
        if self.shown:
            self.shown = replace(self.shown, epsilon=epsilon)
            if self.shown.selection.summary.bounded_error(epsilon) is None:
                self._session.study(
                    "Q_ε of", tasks.bounded_error, self.shown.selection.function, epsilon
                )
            self.redraw()

    def redraw(self) -> None:
        if self.shown is None:
            return
        selection, x, paint = self.shown.selection, self.shown.x, colours(self)
        function = selection.function
        self._session.begin_drawing()
        if selection.summary.measures is None:
            self._session.view(tasks.measure, function)
        if (title := f"{function.label}  {selection.title}".strip()[:200]) != self._title:
            self._title, self.border_title = title, Text(title, "bold")
        bits = bit_string(function.n, x)
        bits = (
            bits if len(bits) <= _SHOWN_BITS else f"{bits[:_SHOWN_BITS]}… (weight {x.bit_count()})"
        )
        chosen = Text(f"   x = {bits}, {output_text(function, x)}", paint.muted)
        self.query_one("#heading", Caption).say(complexity(selection.summary, paint) + chosen)
        self.pane.show(self.shown)
