"""The Tree tab: an optimal decision tree of one of the three kinds."""

from rich.text import Text
from textual.app import ComposeResult

from qqtui.classical.trees import KINDS
from qqtui.tui import tasks
from qqtui.tui.actions import bindings
from qqtui.tui.drawing import Caption, choices, colours, pending
from qqtui.tui.panes.base import Pane, Shown
from qqtui.tui.widgets.tree_view import TreeView


class TreePane(Pane):
    SCOPE = "tree"
    BINDINGS = bindings(SCOPE)
    kind = "classical"

    def compose(self) -> ComposeResult:
        yield Caption(classes="caption")
        yield TreeView()

    def show(self, shown: Shown) -> None:
        paint = colours(self)
        job = self.session.view(tasks.tree, shown.selection.function, self.kind)
        status = pending(job, paint, "searching")
        if tree := job.result:
            status = Text(f"Depth {tree.depth}, proven least, asking {KINDS[self.kind]}. ")
            status.append("The heavy line is the chosen input's path.", paint.muted)
        self.query_one(Caption).say(
            Text("\n").join([choices("t", KINDS, self.kind, paint), status])
        )
        self.query_one(TreeView).show(tree, shown.x)

    def action_kind(self) -> None:
        kinds = list(KINDS)
        self.kind = kinds[(kinds.index(self.kind) + 1) % len(kinds)]
        self.redraw()

    def action_fold(self) -> None:
        self.query_one(TreeView).fold()

    def action_levels(self, more: int) -> None:
        self.query_one(TreeView).open_levels(more)

    def action_walk(self, down: int, across: int) -> None:
        self.query_one(TreeView).walk(down, across)

    def action_pan(self, direction: int) -> None:
        self.query_one(TreeView).scroll_relative(x=direction * self.size.width // 3, animate=False)
