"""A matrix as a signed heatmap. A cell's characters give its sign or phase, and its size.

It is drawn a visible line at a time: Textual's `DataTable` holds every cell, and here there may
be six million.
"""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import tau
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.color import Color
from textual.geometry import Offset, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from qqtui.lists.paper.closed_forms import closed_form
from qqtui.quantum.algorithms.algorithm import Amplitudes
from qqtui.quantum.explanations.model.roots import recognised
from qqtui.tui.drawing import colours, shortened
from qqtui.tui.widgets.scrolling import Anchored

# Columns to a cell, and entries to a cell's side. Far out, a cell shows its largest entry.
_ZOOMS = [(9, 1), (6, 1), (2, 1), (1, 1), *((1, 1 << k) for k in range(1, 9))]
_SHADES = 2
_ARROWS = "→↗↑↖←↙↓↘"
_LABEL_WIDTH = 18
_ZERO = 5e-4  # what three decimals show as 0


@dataclass(frozen=True, eq=False)
class Matrix:
    """`groups` name runs of columns where there is no room for `columns`. `state` stands left.

    The columns that `dimmed` marks are drawn faintly.
    """

    entries: Amplitudes
    rows: Sequence[str]
    columns: Sequence[str]
    groups: Sequence[str]
    state: Amplitudes | None = None
    dimmed: NDArray[np.bool_] | None = None


@lru_cache(maxsize=4096)
def _simple(value: complex) -> str:
    """A closed form that the entry is, to the eye: it is no proof."""
    root = recognised(value)
    return closed_form(value) or ("" if root is None else root.text("√({})"))


def entry_text(value: complex) -> str:
    plain = f"{value.real:+z.6f}" + (f" {value.imag:+.6f}i" if abs(value.imag) > 1e-12 else "")
    return f"{plain} ≈ {form}" if (form := _simple(value)) else plain


def _sign(value: complex) -> str:
    if abs(value.imag) < _ZERO:
        return "-" if value.real < 0 else "+"
    return _ARROWS[round(cmath.phase(value) / tau * 8) % 8]


def _cell_text(value: complex, width: int, coloured: bool) -> str:
    size, sign = abs(value), _sign(value)
    if size < _ZERO:
        return "·".center(width)
    level = int(np.searchsorted((0.1, 0.3, 0.6), size))
    if width == 1:
        return {"+": "'+*#", "-": ",-=≡"}.get(sign, sign * 4)[level]
    if width == 2:
        return sign + (" " if coloured else "░▒▓█"[level])
    form, decimal = _simple(size), f"{min(size, 0.999):.3f}".lstrip("0")
    return (sign + (form if 0 < len(form) < width - 1 else decimal)).center(width)


@lru_cache(maxsize=2048)
def _cell_style(colour: Color, background: Color, strength: int) -> Style:
    fill = background.blend(colour, 0.12 + 0.08 * strength)
    return Style(bgcolor=fill.rich_color, color=fill.get_contrast_text(1.0).rich_color)


def _largest(entries: Amplitudes) -> complex:
    return complex(entries.flat[np.abs(entries).argmax() if entries.size > 1 else 0])


class Heatmap(Anchored, ScrollView, can_focus=False, inherit_bindings=False):
    """The labels and the state stay put. The scroll position counts the cells' characters."""

    ALLOW_SELECT = False

    class Moved(Message):
        """The cursor is on another entry."""

    def __init__(self) -> None:
        super().__init__()
        self._matrix = Matrix(np.zeros((0, 0)), (), (), ())
        self._label_width = 0
        self.restore({})

    def state(self) -> dict[str, Any]:
        return {"cursor": list(self._cursor), "zoom": self._zoom, "origin": self.origin_state()}

    def restore(self, state: dict[str, Any]) -> None:
        self._cursor = Offset(*state.get("cursor", (0, 0)))
        self._zoom: int | None = state.get("zoom")
        self.go_to(state.get("origin"))

    def show(self, matrix: Matrix) -> None:
        self._matrix = matrix
        self._label_width = min(_LABEL_WIDTH, max(map(cell_len, matrix.rows), default=0))
        self._arrange()

    def on_resize(self) -> None:
        self._arrange()

    def _arrange(self) -> None:
        width, side = _ZOOMS[self._level]
        cells = -(-self._count // side)
        self.virtual_size = Size(self._margin(width) + cells * width, 1 + cells)
        self.place()
        self.refresh()

    @property
    def _count(self) -> int:
        return len(self._matrix.rows)

    @property
    def cursor(self) -> tuple[int, int]:
        """The row and the column."""
        column, row = self._cursor.clamp(self._count, self._count)
        return row, column

    def _state_width(self, width: int) -> int:
        return 0 if self._matrix.state is None else _ZOOMS[0][0] if width != 6 else 7

    def _margin(self, width: int) -> int:
        return self._label_width + self._state_width(width) + 2

    @property
    def _level(self) -> int:
        """Until the user zooms: the widest cells that all fit across, or else sign and shade."""
        if self._zoom is not None:
            return self._zoom
        room = self.size.width - self.styles.scrollbar_size_vertical
        fits = (self._margin(w) + w * self._count <= room for w, _ in _ZOOMS[:_SHADES])
        return next((level for level, fit in enumerate(fits) if fit), _SHADES)

    def zoom(self, out: int) -> None:
        level = max(0, min(len(_ZOOMS) - 1, self._level + out))
        if _ZOOMS[level][1] <= max(1, self._count // 4):
            self._zoom, self.origin = level, None
            self._arrange()

    def _window(self) -> tuple[range, range]:
        """The rows and the columns of cells that are in view."""
        (width, side), (x, y) = _ZOOMS[self._level], self.scroll_offset
        room, cells = self.scrollable_content_region.size, -(-self._count // side)
        across, left = max(1, (room.width - self._margin(width)) // width), -(-x // width)
        return range(y, min(cells, y + room.height - 1)), range(left, min(cells, left + across))

    def home(self) -> Offset:
        """The cursor in the middle."""
        (width, side), (row, column) = _ZOOMS[self._level], self.cursor
        room = self.scrollable_content_region.size
        across = max(1, (room.width - self._margin(width)) // width)
        return Offset((column // side - across // 2) * width, row // side - (room.height - 1) // 2)

    def move(self, down: int, across: int) -> None:
        side, (row, column) = _ZOOMS[self._level][1], self.cursor
        moved = Offset(column + across * side, row + down * side)
        self._cursor = moved.clamp(self._count, self._count)
        (rows, columns), (row, column) = self._window(), self.cursor
        in_view = row // side in rows and column // side in columns
        self.go_to(self.scroll_offset if in_view else None)
        self.post_message(self.Moved())
        self.refresh()

    def on_click(self, event: events.Click) -> None:
        (width, side), (rows, columns) = _ZOOMS[self._level], self._window()
        if event.y and event.x >= self._margin(width):
            row, column = self.cursor
            across = columns.start + (event.x - self._margin(width)) // width - column // side
            self.move(rows.start + event.y - 1 - row // side, across)

    def _cell(self, value: complex, width: int, marked: bool = False, dim: bool = False) -> Segment:
        paint, style = colours(self), self.rich_style
        if dim or abs(value) < _ZERO:
            style += Style(color=paint.muted, dim=dim)
        elif not self.app.no_color:
            named = {"+": paint.positive, "-": paint.negative}.get(_sign(value))
            hue = (0.59 + cmath.phase(value) / tau) % 1
            colour = Color.parse(named) if named else Color.from_hsl(hue, 0.8, 0.5)
            style += _cell_style(colour, self.background_colors[1], round(abs(value) * 10))
        text = _cell_text(value, width, not (dim or self.app.no_color))
        return Segment(text, style + Style(reverse=marked, bold=marked))

    def _header(self, columns: range) -> str:
        """Every column is named if there is room, or else each group where it begins."""
        (width, side), matrix, text, last = _ZOOMS[self._level], self._matrix, "", None
        named = all(cell_len(matrix.columns[column * side]) < width for column in columns)
        for k, column in enumerate(columns):
            group, gap = matrix.groups[column * side], k * width - cell_len(text)
            if named:
                text += " " * gap + matrix.columns[column * side].center(width).rstrip()
            elif group != last and (gap > 0 or not k):
                text += " " * gap + shortened(group, _LABEL_WIDTH)
            last = group
        state = "" if matrix.state is None else "state".center(self._state_width(width))
        return state.rjust(self._margin(width) - 1) + "│" + text

    def render_line(self, y: int) -> Strip:
        muted, matrix = self.rich_style + Style(color=colours(self).muted), self._matrix
        (width, side), (rows, columns) = _ZOOMS[self._level], self._window()
        start, segments = (rows.start + y - 1) * side, []
        if y == 0 and self._count:
            segments = [Segment(self._header(columns), muted)]
        elif 0 <= start < self._count:
            band, (row, column) = slice(start, start + side), self.cursor
            here, label = row // side == start // side, matrix.rows[start]
            label = set_cell_size(shortened(label, self._label_width), self._label_width + 1)
            segments = [Segment(label, self.rich_style + Style(bold=True) if here else muted)]
            if matrix.state is not None:
                segments.append(self._cell(_largest(matrix.state[band]), self._state_width(width)))
            segments.append(Segment("│", muted))
            for k in columns:
                across = slice(k * side, (k + 1) * side)
                value = _largest(matrix.entries[band, across])
                dim = matrix.dimmed is not None and bool(matrix.dimmed[across].all())
                segments.append(self._cell(value, width, here and k == column // side, dim))
        return Strip(segments).adjust_cell_length(self.size.width, self.rich_style)
