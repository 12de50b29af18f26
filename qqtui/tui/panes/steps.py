"""An explanation as a page: the run on one input, with the amplitudes' values at one step."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from rich.cells import cell_len
from rich.console import RenderableType
from rich.text import Text
from textual.app import ComposeResult
from textual.geometry import Offset

from qqtui.classical.tree_export import tree_text
from qqtui.functions.describe import bit_symbol
from qqtui.quantum.explanations.explanation import AnyExplanation, Explanation
from qqtui.quantum.explanations.output import rule_exports, wording
from qqtui.quantum.explanations.output.walk import AmplitudeRow, StateBlock, leaf_blocks
from qqtui.tui.drawing import SEL, Colours, colours, heading
from qqtui.tui.widgets.prose import Prose
from qqtui.tui.widgets.scrolling import Anchored

_LISTED_NODES = 31
_LISTED_LEAVES = 8
_WIDEST_ROLE = 14  # a longer one pushes its own amplitude to the right, and no other
_SIGNS = "s_i is the sign (-1)^{0}_i, which a query gives to a state that reads {0}_i."


def _words(row: AmplitudeRow, room: int, paint: Colours) -> list[Text]:
    """The pieces between which a row may be broken, each for at most `room` cells.

    An amplitude that fits is one piece. Its value follows, on the same line or indented below.
    """
    amplitude = row.amplitude.replace("sqrt", "√")
    fits = cell_len(amplitude) <= room
    words = [Text(word) for word in ([amplitude] if fits else re.split(r" (?=[-+(])", amplitude))]
    if row.value is None:
        return words
    colour = paint.negative if row.value.sign < 0 else paint.positive
    value, style = row.value.text("√({})"), f"bold {colour}" if row.value else paint.muted
    if value == amplitude:
        words[-1].stylize(style)
    else:
        words.append(Text(f"= {value}", style))
    return words


def _lines(rows: Sequence[AmplitudeRow], width: int, paint: Colours) -> Iterator[Text]:
    """Each row after its role. What does not fit goes on below, under the amplitude's start."""
    column = 3 + min(_WIDEST_ROLE, max((cell_len(row.role) for row in rows), default=0))
    for row in rows:
        line = Text(f"{'·' if row.member else ' '} {row.role}")
        line.stylize(paint.muted)
        line.pad_right(column - 1 - line.cell_len)
        words = _words(row, width - column, paint)
        scope = [Text(word, f"italic {paint.muted}") for word in row.scope.split()]
        if scope and column + cell_len(row.scope) < width:  # then it is not broken up
            scope = [Text(f" {row.scope}", f"italic {paint.muted}")]
        for word in words + scope:
            if line.cell_len >= column and line.cell_len + 1 + word.cell_len > width:
                yield line
                line = Text(" " * max(0, min(column - 1, width - 1 - word.cell_len)))
            line.append(" ").append_text(word)
        yield line


def _drawn(
    blocks: Sequence[StateBlock], paint: Colours, width: int, in_hand: str = ""
) -> Iterator[RenderableType]:
    """Some states. If they are the step `in_hand`, that is the letter for a bit."""
    for block in blocks:
        if block.heading:
            yield Text(block.heading, f"bold {paint.accent}")
        yield Text(f"▸ {block.title}", "bold reverse") if in_hand else Text(block.title, "bold")
        yield from _lines(block.rows, width, paint)
        if block.remark:
            yield Text(block.remark)
        if in_hand and any("s" in row.amplitude.replace("sqrt", "") for row in block.rows):
            yield Text(_SIGNS.format(in_hand), paint.muted)


def _rest_of_tree(
    explanation: Explanation, x: int, paint: Colours, width: int
) -> Iterator[RenderableType]:
    """The rest of the algorithm, which this input does not reach, and why it is one."""
    tree = explanation.tree
    end = tree.path(x)[-1]
    if end in tree.leaves and (note := wording.images_note(tree.leaves[end])):
        yield Text(note, paint.muted)
    if tree.query(0):
        yield heading("The whole tree", paint)
        small = len(tree.graph) <= _LISTED_NODES
        yield Text(tree_text(tree).rstrip() if small else "The Tree tab draws it, as `quantum`.")
    others = [nodes[0] for nodes in tree.distinct.values() if end not in nodes]
    for node in others[:_LISTED_LEAVES]:
        yield Text()
        yield from _drawn(leaf_blocks(explanation, node), paint, width)
        if note := wording.images_note(tree.leaves[node]):
            yield Text(note, paint.muted)
    if len(others) > _LISTED_LEAVES:
        yield Text("\nThe Tree tab leads to the other leaves, and an export holds them all.")
    if any("SEL(" in leaf.function.label for leaf in tree.leaves.values()):
        yield Text(f"\n{SEL}.", paint.muted)
    if legend := wording.legend(explanation):
        yield from (heading("The translated bits", paint), Text(legend))
    if notes := wording.notes(explanation):
        yield heading("How to read and check it", paint)
        yield Text("\n\n".join(map(wording.in_words, notes)))


class StepsView(Anchored):
    """It scrolls by itself to the step in hand."""

    def __init__(self) -> None:
        super().__init__(classes="sheet")
        self._before, self._here, self._after = Prose(), Prose(), Prose()

    def compose(self) -> ComposeResult:
        yield from (self._before, self._here, self._after)

    def show(self, explanation: AnyExplanation, x: int, step: int) -> None:
        """Even steps are before a query and odd ones after it, as with the compiled unitaries."""
        paint, run = colours(self), explanation.at_step(x, step)

        def after(width: int) -> Iterator[RenderableType]:
            yield from _drawn(run.later, paint, width)
            if isinstance(explanation, Explanation):
                yield from _rest_of_tree(explanation, x, paint, width)
            else:
                yield heading("The whole algorithm", paint)
                text = "\n\n".join(rule_exports.paragraphs(explanation, wording.in_words, str))
                yield Text(text.replace("sqrt(", "√("))

        self._before.lay_out(partial(_drawn, run.before, paint))
        self._here.lay_out(
            partial(_drawn, [run.here], paint, in_hand=bit_symbol(explanation.function))
        )
        self._after.lay_out(after)
        self.call_after_refresh(self.place)

    def step_text(self, width: int) -> str:
        return self._here.text(width)

    def home(self) -> Offset:
        """As near the top as shows the whole step, or else its start."""
        region, height = self._here.virtual_region, self.size.height
        return Offset(0, min(region.y, region.bottom - height))
