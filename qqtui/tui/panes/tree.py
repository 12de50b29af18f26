"""The Tree tab: an optimal decision tree of one of three kinds, or the explanation's tree."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from rich.text import Text
from textual.app import ComposeResult

from qqtui.classical import tree_export
from qqtui.classical.trees import KINDS, DecisionTree, asked_for
from qqtui.lists.jobs.pool import FAILED
from qqtui.quantum.explanations.explanation import RuleExplanation
from qqtui.quantum.explanations.model.tree import KIND as QUANTUM
from qqtui.quantum.explanations.model.tree import ExplainedTree
from qqtui.quantum.explanations.output import wording
from qqtui.support import limits
from qqtui.support.plurals import counted
from qqtui.tui.drawing import SEL, choices, colours, pending, sentence, shortened
from qqtui.tui.keys.actions import Action, Scope
from qqtui.tui.panes.base import SAVE, Export, Pane, Shown, State
from qqtui.tui.panes.sources import why_not_seek
from qqtui.tui.widgets.prose import Prose
from qqtui.tui.widgets.tree_view import TreeView
from qqtui.tui.work import algorithm_tasks, tasks
from qqtui.tui.work.session import Session

KEYS = Scope(
    "tree",
    "A decision tree of least depth. Each node asks for a bit or a parity; the answer 0 leads left "
    "and 1 right, down to the output in brackets. The heavy line is the chosen input's path, and ▸ "
    "marks a folded node. A pairs tree is a quantum algorithm, since one query reads the parity of "
    "two bits. The quantum kind goes on where such questions would waste a query: its leaves "
    "⟨Q1: ...⟩ are quantum algorithms for a subfunction, and {fold} on one shows it.",
    [
        Action("kind", "t", "kind", "switch the kind of tree", "kind"),
        Action(
            "fold", "space,enter", "fold", "fold or unfold the node, or open a quantum leaf", "fold"
        ),
        SAVE,
        Action("fold_level", "minus", "levels(-1)", "fold a whole level"),
        Action("unfold_level", "plus,equals_sign", "levels(1)", "unfold a whole level"),
        Action("down", "down,j", "walk(1, 0)", "go to a child"),
        Action("up", "up,k", "walk(-1, 0)", "go to the parent"),
        Action("right", "right,l", "walk(0, 1)", "go right along the level"),
        Action("left", "left,h", "walk(0, -1)", "go left along the level"),
        Action("pan_right", "shift+right,L", "pan(1)", "pan right"),
        Action("pan_left", "shift+left,H", "pan(-1)", "pan left"),
    ],
)
_KINDS = [*KINDS, QUANTUM]
_LEAF_WIDTH = 28


def _node_text(tree: DecisionTree, node: int) -> str:
    if tree.query(node):
        return tree.label(node)
    quantum = isinstance(tree, ExplainedTree) and node in tree.leaves
    return ("⟨{}⟩" if quantum else "[{}]").format(shortened(tree.label(node), _LEAF_WIDTH))


class TreePane(Pane):
    SCOPE, KEYS, BINDINGS = KEYS.name, KEYS, KEYS.bindings()

    def __init__(self, session: Session, redraw: Callable[[], None]) -> None:
        super().__init__(session, redraw)
        self._about, self._remark = Prose(classes="caption"), Prose(classes="remark")
        self._view, self.kind = TreeView(), _KINDS[0]
        self._tree: DecisionTree | None = None
        self._failed = False

    def compose(self) -> ComposeResult:
        yield from (self._about, self._view, self._remark)

    def state(self) -> State:
        return {"kind": self.kind, **self._view.state()}

    def restore(self, state: State) -> None:
        self.kind = _KINDS[_KINDS.index(state.get("kind", _KINDS[0]))]
        self._tree, self._failed = None, False
        self._view.restore(state)

    def reset(self) -> None:
        self.restore({"kind": self.kind})

    def leave(self) -> None:
        self._tree, self._failed = None, False

    def draw(self, shown: Shown) -> None:
        paint, key, place = colours(self), self.keyed("Kind ({kind})"), _KINDS.index(self.kind)
        self._tree, status, self._failed = (
            self._quantum(shown) if self.kind == QUANTUM else self._optimal(shown)
        )
        self._about.lay_out(lambda width: [choices(key, _KINDS, place, width, paint), status])
        tree = self._tree
        self._view.show(tree, shown.x, partial(_node_text, tree) if tree else str)
        self.on_tree_view_moved()

    def _optimal(self, shown: Shown) -> tuple[DecisionTree | None, Text, bool]:
        job = self.session.views.get(tasks.tree, shown.function, self.kind)
        if (tree := job.result) is None:
            return None, pending(job, colours(self), "searching"), job.state == FAILED
        if not tree.depth:
            return tree, Text("The function is constant, so nothing is asked."), False
        most = counted(tree.depth, "question")
        asked = asked_for(shown.function, self.kind)
        return tree, Text(f"It asks for {asked}: at most {most}, proven least."), False

    def _quantum(self, shown: Shown) -> tuple[DecisionTree | None, Text, bool]:
        """The explanation's tree if there is one yet, and the line that describes it."""
        function, summary, paint = shown.function, shown.summary, colours(self)
        if not shown.bounded or summary.upper is None:
            return None, Text("finding the bounds…", paint.muted), False
        if reason := why_not_seek(function, summary, summary.upper):
            return None, Text(reason), True
        request = (function, summary.upper, algorithm_tasks.KnownFacts(summary.facts))
        job = self.session.views.get(algorithm_tasks.explain, *request, lane="slow")
        if job.result is None:
            return (
                None,
                pending(job, paint, "seeking an algorithm that is short enough to read"),
                job.state == FAILED,
            )
        if (explanation := job.result.explanation) is None:
            return None, Text(sentence(job.result.reason), paint.bad), True
        status = Text(sentence(replace(explanation, lower=summary.lower).summary()))
        if isinstance(explanation, RuleExplanation):
            status.append(" Its tree is never built. The Algorithm tab steps through the rule.")
            return None, status, True
        if not summary.proven:
            status.append(f" Q_E may be as low as {summary.lower}.", paint.numerical)
        return explanation.tree, status, False

    def on_tree_view_moved(self) -> None:
        self._remark.say(*self._remarks())

    def _remarks(self) -> Iterator[Text]:
        """What the cursor is on, where the drawing cannot say it all."""
        tree, node, muted = self._tree, self._view.cursor, colours(self).muted
        if tree is None:
            return
        if isinstance(tree, ExplainedTree) and (leaf := tree.leaves.get(node)):
            yield Text(f"{tree.name(node)}: {wording.leaf_title(leaf)}.")
            yield Text(self.keyed("Press {fold} to step through it."), muted)
        elif tree.label(node) not in _node_text(tree, node):
            yield Text(f"The output is {tree.label(node)}")
        elif tree.query(0):
            folded = " ▸ is folded." if self._view.has_folded_nodes else ""
            yield Text(f"━ is the path of x; [ ] is the output.{folded}", muted)
        if isinstance(tree, ExplainedTree) and any("SEL(" in tree.label(k) for k in tree.leaves):
            yield Text(f"{SEL}.", muted)
        if isinstance(tree, ExplainedTree) and tree.problem and tree.query(0):
            yield Text("The Algorithm tab says what the translated bits are.", muted)

    def obstacle(self, name: str) -> str:
        if name == "kind" or self._tree:
            return ""
        return (
            "There is no tree of this kind to show." if self._failed else "The tree is not ready."
        )

    def copyable(self, shown: Shown) -> list[tuple[str, str]]:
        if (tree := self._tree) is None:
            return []
        path = " → ".join(tree.label(node) for node in tree.path(shown.x))
        whole = tree_export.tree_text(tree)
        return [("the tree", whole), ("its depth", str(tree.depth)), ("the input's path", path)]

    def exports(self, shown: Shown) -> list[Export]:
        small = len(shown.function.used_variables) <= limits.TREE_BITS.get(self.kind, -1)
        if shown.function.oracle:  # every oracle has a classical tree, and only some the others
            small = self.kind == "classical"
        if not (self._tree or small):
            return []
        title, arguments = f"The {self.kind} tree", (self._tree, shown.function, self.kind)
        return [Export("tree", title, tree_export.FORMATS, tasks.save_tree, lambda: arguments)]

    def action_kind(self) -> None:
        self.restore({"kind": _KINDS[(_KINDS.index(self.kind) + 1) % len(_KINDS)]})
        self.redraw()

    def action_fold(self) -> None:
        tree, node, shown = self._tree, self._view.cursor, self.shown
        if shown and isinstance(tree, ExplainedTree) and node in tree.leaves:
            x = shown.x
            if tree.path(x)[-1] != node:
                x = next(x for x in shown.function.inputs if tree.path(x)[-1] == node)
            self.post_message(self.Jump("algorithm", x))
        else:
            self._view.fold()

    def action_levels(self, more: int) -> None:
        self._view.open_levels(more)

    def action_walk(self, down: int, across: int) -> None:
        self._view.walk(down, across)

    def action_pan(self, direction: int) -> None:
        self._view.roll(0, direction * (self.size.width // 3))
