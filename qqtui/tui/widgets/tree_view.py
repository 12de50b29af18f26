"""A decision tree that folds and pans.

Textual's own tree is an indented list. This is drawn top-down, and a visible line at a time,
since a tree on 12 bits is 16,000 columns wide.
"""

from collections.abc import Callable, Iterator
from itertools import accumulate, takewhile
from typing import Any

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
from qqtui.tui.widgets.tree_layout import Placed, Tree, lay_out, levels_of

_NODES_AT_FIRST = 127


class TreeView(Anchored, ScrollView, can_focus=False, inherit_bindings=False):
    class Moved(Message):
        """The cursor is on another node."""

    def __init__(self) -> None:
        super().__init__()
        self._tree: Tree | None = None
        self._text: Callable[[int], str] = str
        self._levels: list[list[Placed]] = []
        self._path: set[int] = set()
        self._width = self._first_open = 0
        self.restore({})

    def state(self) -> dict[str, Any]:
        chosen = {"cursor": self.cursor, "open": self._open, "toggled": sorted(self._toggled)}
        return chosen | {"origin": self.origin_state()}

    def restore(self, state: dict[str, Any]) -> None:
        """`open` levels are unfolded, and each node in `toggled` is the other way."""
        self.cursor: int = state.get("cursor", 0)
        self._open: int | None = state.get("open")
        self._toggled: set[int] = set(state.get("toggled", ()))
        self._tree, self._levels = None, []
        self.go_to(state.get("origin"))

    def show(self, tree: Tree | None, x: int, text: Callable[[int], str] = str) -> None:
        self._path = set(tree.path(x) if tree else ())
        if tree is None or tree is not self._tree:
            self._tree, self._text = tree, text
            totals = accumulate(map(len, levels_of(tree))) if tree else ()
            self._first_open = len(list(takewhile(lambda k: k <= _NODES_AT_FIRST, totals))) - 1
            self._arrange()
        self.refresh()

    @property
    def _open_levels(self) -> int:
        return self._first_open if self._open is None else self._open

    def _folded(self, node: int, depth: int) -> bool:
        return (depth >= self._open_levels) != (node in self._toggled)

    def _arrange(self) -> None:
        tree = self._tree
        self._levels, self._width = lay_out(tree, self._folded, self._text) if tree else ([], 0)
        if tree and all(placed.node != self.cursor for level in self._levels for placed in level):
            self._move_to(0)
        self.virtual_size = Size(self._width, max(0, 2 * len(self._levels) - 1))
        self.place()
        self.refresh()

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
        return Offset(self._levels[depth][k].centre - width // 2, 2 * depth + 3 - max(3, height))

    @property
    def _margin(self) -> int:
        """A narrow tree is centred."""
        return max(0, (self.size.width - self._width) // 2)

    def on_click(self, event: events.Click) -> None:
        depth = (event.y + self.scroll_offset.y) // 2
        column = event.x + self.scroll_offset.x - self._margin
        for placed in self._levels[depth] if depth < len(self._levels) else []:
            if placed.start <= column < placed.end:
                if self.cursor == placed.node:
                    self.fold()
                else:
                    self.origin = self.scroll_offset
                    self._move_to(placed.node)

    def _pieces(self, y: int) -> Iterator[tuple[int, str, Style]]:
        """What stands on a line of the drawing, from left to right, each with its column."""
        (depth, edges), paint = divmod(y, 2), colours(self)
        lit, muted = Style(color=paint.proven, bold=True), Style(color=paint.muted)
        for placed in self._levels[depth] if depth < len(self._levels) else []:
            on_path, reach = placed.node in self._path, placed.reach
            if not edges:
                style = lit + Style(underline=True) if on_path else Style()
                yield placed.start, placed.text, style + Style(reverse=placed.node == self.cursor)
            elif reach and self._tree:
                zero, one = (child in self._path for child in self._tree.children(placed.node))
                light, heavy = "─" * (reach - 2), "━" * (reach - 2)
                start, centre = placed.centre - reach, placed.centre
                yield (start, f"┏0{heavy}", lit) if zero else (start, f"┌0{light}", muted)
                yield centre, "┹" if zero else "┺" if one else "┴", lit if on_path else muted
                yield (centre + 1, f"{heavy}1┓", lit) if one else (centre + 1, f"{light}1┐", muted)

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
