"""A decision tree that folds and pans.

Textual's own tree is an indented list. This is drawn top-down, and a visible line at a time,
since a tree on 12 bits is 16,000 columns wide.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, groupby, takewhile
from typing import Any

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.geometry import Offset, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.selection import Selection
from textual.strip import Strip

from qqtui.tui.drawing import colours
from qqtui.tui.widgets.prose import selectable
from qqtui.tui.widgets.scrolling import Anchored
from qqtui.tui.widgets.tree_layout import (
    FOLDED,
    Drawing,
    Placed,
    Tree,
    is_yes_no,
    lay_out,
    levels_of,
)

_NODES_AT_FIRST = 127
_Piece = tuple[int, str, Style]
"""A text, with the column at which it starts."""


class TreeView(Anchored, ScrollView, can_focus=False, inherit_bindings=False):
    """It opens with the input's whole path unfolded, and as many whole levels as then fit."""

    class Moved(Message):
        """The cursor is on another node, or other nodes are folded."""

    def __init__(self) -> None:
        super().__init__()
        self._tree: Tree | None = None
        self._text: Callable[[int], str] = str
        self._path: set[int] = set()
        self._fitting_levels = 0
        self._fitted_to = Size()
        self.restore({})

    def state(self) -> dict[str, Any]:
        chosen = {"cursor": self.cursor, "open": self._open, "toggled": sorted(self._toggled)}
        return chosen | {"origin": self.origin_state()}

    def restore(self, state: dict[str, Any]) -> None:
        """`open` levels and the path are unfolded, and each node in `toggled` is the other way."""
        self.cursor: int = state.get("cursor", 0)
        self._open: int | None = state.get("open")
        self._toggled: set[int] = set(state.get("toggled", ()))
        self._tree, self._drawing = None, Drawing([], 0)
        self.go_to(state.get("origin"))

    def show(self, tree: Tree | None, x: int, text: Callable[[int], str] = str) -> None:
        """A new input undoes the user's folding and panning, so that its path is in view."""
        path = set(tree.path(x) if tree else ())
        if tree is self._tree and path == self._path:
            self.refresh()
            return
        if tree is self._tree:
            self._toggled, self.origin = set(), None
        self._tree, self._text, self._path = tree, text, path
        self._fit()

    def on_resize(self) -> None:
        if self.outer_size != self._fitted_to:  # and not just because a scrollbar came or went
            self._fit()

    @property
    def _levels(self) -> list[list[Placed]]:
        return self._drawing.levels

    @property
    def has_folded_nodes(self) -> bool:
        return any(placed.text.endswith(FOLDED) for level in self._levels for placed in level)

    @property
    def _open_levels(self) -> int:
        return self._fitting_levels if self._open is None else self._open

    def _folded(self, node: int, depth: int) -> bool:
        return (depth >= self._open_levels and node not in self._path) != (node in self._toggled)

    def _laid_out(self, tree: Tree, folded: Callable[[int, int], bool]) -> Drawing:
        """Compactly, if two lines for each level would be too tall."""
        height = 2 * sum(1 for _ in levels_of(tree, folded)) - 1
        return lay_out(tree, folded, self._text, compact=height > self.outer_size.height)

    def _fit(self) -> None:
        """Find how many whole levels can be unfolded beside the path, and draw."""

        def fits(tree: Tree, levels: int) -> bool:
            drawing = self._laid_out(tree, lambda k, depth: depth >= levels and k not in self._path)
            tallest = max(self.outer_size.height, len(self._path))
            return drawing.width < self.outer_size.width and drawing.height <= tallest

        self._fitted_to, self._fitting_levels = self.outer_size, 0
        if tree := self._tree:
            totals = takewhile(
                lambda k: k <= _NODES_AT_FIRST, accumulate(map(len, levels_of(tree)))
            )
            candidates = range(1, len(list(totals)))
            self._fitting_levels = len(list(takewhile(partial(fits, tree), candidates)))
        self._arrange()

    def _arrange(self) -> None:
        tree = self._tree
        self._drawing = self._laid_out(tree, self._folded) if tree else Drawing([], 0)
        if tree and all(placed.node != self.cursor for level in self._levels for placed in level):
            self.cursor = 0
        self.virtual_size = Size(self._drawing.width, self._drawing.height)
        self.place()
        self._move_to(self.cursor)

    def open_levels(self, more: int) -> None:
        if self._tree:
            depth = sum(1 for _ in levels_of(self._tree)) - 1
            self._open, self._toggled = max(0, min(depth, self._open_levels + more)), set()
            self.origin = None
            self._arrange()

    def fold(self) -> None:
        if self._tree and self._tree.children(self.cursor):
            self._toggled ^= {self.cursor}
            self.origin = None
            self._arrange()

    def _find(self) -> tuple[int, int]:
        return next(
            (depth, k)
            for depth, level in enumerate(self._levels)
            for k, placed in enumerate(level)
            if placed.node == self.cursor
        )

    def walk(self, down: int, across: int) -> None:
        if self._tree is None:
            return
        depth, k = self._find()
        level = self._levels[depth]
        if down > 0 and (children := self._tree.children(self.cursor)):
            if self._folded(self.cursor, depth):
                self.fold()
            self._move_to(next((child for child in children if child in self._path), children[0]))
        elif down < 0:
            self._move_to(level[k].parent)
        else:
            self._move_to(level[max(0, min(len(level) - 1, k + across))].node)
        self.go_to(None)

    def _move_to(self, node: int) -> None:
        self.cursor = node
        self.post_message(self.Moved())
        self.refresh()

    def home(self) -> Offset:
        """The cursor in the middle, with its children in view."""
        if not self._levels:
            return Offset(0, 0)
        (depth, k), (width, height) = self._find(), self.scrollable_content_region.size
        below_children = self._drawing.lines_per_level * (depth + 1) + 1
        return Offset(self._levels[depth][k].centre - width // 2, below_children - max(3, height))

    @property
    def _margin(self) -> int:
        """A narrow tree is centred."""
        return max(0, (self.size.width - self._drawing.width) // 2)

    def on_click(self, event: events.Click) -> None:
        depth = (event.y + self.scroll_offset.y) // self._drawing.lines_per_level
        column = event.x + self.scroll_offset.x - self._margin
        for placed in self._levels[depth] if depth < len(self._levels) else []:
            if placed.start <= column < placed.end:
                if self.cursor == placed.node:
                    self.fold()
                else:
                    self.origin = self.scroll_offset
                    self._move_to(placed.node)

    def _pieces(self, y: int) -> Iterator[_Piece]:
        """What stands on a line of the drawing, from left to right."""
        depth, under_the_nodes = divmod(y, self._drawing.lines_per_level)
        for placed in self._levels[depth] if depth < len(self._levels) else []:
            on_path = placed.node in self._path
            style = self._line_style(True) + Style(underline=True) if on_path else Style()
            label = placed.start, placed.text, style + Style(reverse=placed.node == self.cursor)
            if placed.offsets and (under_the_nodes or self._drawing.compact):
                yield from self._edges(placed, None if under_the_nodes else label)
            elif not under_the_nodes:
                yield label

    def _line_style(self, on_path: bool) -> Style:
        paint = colours(self)
        return Style(color=paint.proven, bold=True) if on_path else Style(color=paint.muted)

    def _edges(self, placed: Placed, label: _Piece | None) -> Iterator[_Piece]:
        """The two edges of a node, with its label between them, or else a junction."""
        assert self._tree
        if not is_yes_no(self._tree, placed.node):
            yield from self._fan(placed, self._tree.children(placed.node))
            return
        zero, one = (child in self._path for child in self._tree.children(placed.node))
        first, last = (placed.centre + offset for offset in placed.offsets)
        junction = "┹" if zero else "┺" if one else "┴"
        middle = label or (placed.centre, junction, self._line_style(zero or one))
        start, end = middle[0], middle[0] + cell_len(middle[1])
        left = "┏0".ljust(start - first, "━") if zero else "┌0".ljust(start - first, "─")
        right = "1┓".rjust(last + 1 - end, "━") if one else "1┐".rjust(last + 1 - end, "─")
        yield from (
            (first, left, self._line_style(zero)),
            middle,
            (end, right, self._line_style(one)),
        )

    def _fan(self, placed: Placed, children: list[int]) -> Iterator[_Piece]:
        """The edges of a node with any answers. Those stand below, with the children."""
        first, last = placed.offsets[0], placed.offsets[-1]
        marks = dict.fromkeys(placed.offsets, "┬") | {first: "┌", last: "┐"}
        marks[0] = "┼" if 0 in marks else "┴"
        taken = [
            k for k, child in zip(placed.offsets, children, strict=True) if child in self._path
        ]
        heavy = range(min(0, *taken), max(0, *taken) + 1) if taken else range(0)
        for on_path, offsets in groupby(range(first, last + 1), heavy.__contains__):
            run = list(offsets)
            text = "".join(marks.get(offset, "━" if on_path else "─") for offset in run)
            yield placed.centre + run[0], text, self._line_style(on_path)

    def _line(self, y: int) -> Strip:
        """A line of the window. Only what reaches into it is built."""
        left, base = self.scroll_offset.x - self._margin, self.rich_style
        segments, column = [], min(0, left)
        start = column
        for at, text, style in self._pieces(y + self.scroll_offset.y):
            piece = Segment(text, base + style)
            if left - piece.cell_length < at < left + self.size.width:
                segments += [Segment(" " * (at - column), base), piece]
                column = at + piece.cell_length
        line = Strip(segments).crop(left - start, left - start + self.size.width)
        return line.adjust_cell_length(self.size.width, base)

    def get_selection(self, selection: Selection) -> tuple[str, str]:
        lines = (self._line(y).text.rstrip() + "\n" for y in range(self.size.height + 1))
        return selection.extract("".join(lines)), "\n"

    def render_line(self, y: int) -> Strip:
        return selectable(self, self._line(y), y)
