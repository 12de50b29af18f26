"""A unitary as a signed heatmap beside the state, drawn a visible line at a time.

A cell's characters give its sign or its phase, and without colour, its size too.
"""

import cmath
from functools import lru_cache
from math import tau

import numpy as np
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.color import Color
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from qqtui.algorithms.algorithm import Algorithm, Amplitudes
from qqtui.paper.closed_forms import closed_form
from qqtui.tui.drawing import colours

# Columns to a cell, and entries to a cell's side. Far out, a cell shows its largest entry.
_ZOOMS = [(6, 1), (2, 1), (1, 1), *((1, 1 << k) for k in range(1, 9))]
_ARROWS = "→↗↑↖←↙↓↘"
_STATE_WIDTH = 7
_ZERO = 5e-4


def entry_text(value: complex) -> str:
    plain = f"{value.real:+z.6f}" + (f" {value.imag:+.6f}i" if abs(value.imag) > 1e-12 else "")
    form = closed_form(value)
    return f"{plain} ≈ {form}" if form else plain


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
    form = closed_form(size) or ""
    return (sign + (form if 0 < len(form) < width - 1 else f"{size:.3f}".lstrip("0"))).center(width)


@lru_cache(maxsize=2048)
def _cell_style(colour: Color, background: Color, strength: int) -> Style:
    fill = background.blend(colour, 0.12 + 0.08 * strength)
    return Style(bgcolor=fill.rich_color, color=fill.get_contrast_text(1.0).rich_color)


class Heatmap(Widget):
    class Moved(Message):
        """The cursor is on another entry."""

    def __init__(self) -> None:
        super().__init__()
        self._algorithm: Algorithm | None = None
        self._matrix: Amplitudes = np.zeros((0, 0))
        self._state: Amplitudes = np.zeros(0)
        self.labels: list[str] = []
        self.row = self.column = self._top = self._left = 0
        self._zoom: int | None = None

    def show(self, algorithm: Algorithm, matrix: Amplitudes, state: Amplitudes) -> None:
        if algorithm is not self._algorithm:
            self._algorithm, self.labels, self._zoom = algorithm, algorithm.basis_labels(), None
            self.row = self.column = self._top = self._left = 0
        self._matrix, self._state = matrix, state
        self.refresh()

    @property
    def _margin(self) -> int:
        return max(map(len, self.labels), default=0) + _STATE_WIDTH + 2

    @property
    def _level(self) -> int:
        """Until the user zooms: numbers if they all fit across, or else sign and shade."""
        fits = _ZOOMS[0][0] * len(self.labels) <= self.size.width - self._margin
        return int(not fits or len(self.labels) > 40) if self._zoom is None else self._zoom

    def zoom(self, out: int) -> None:
        level = max(0, min(len(_ZOOMS) - 1, self._level + out))
        if _ZOOMS[level][1] <= max(1, len(self.labels) // 4):
            self._zoom = level
        self.refresh()

    def move(self, down: int, across: int) -> None:
        side, last = _ZOOMS[self._level][1], max(0, len(self.labels) - 1)
        self.row = max(0, min(last, self.row + down * side))
        self.column = max(0, min(last, self.column + across * side))
        self.post_message(self.Moved())
        self.refresh()

    def on_click(self, event: events.Click) -> None:
        width, side = _ZOOMS[self._level]
        if event.y and event.x >= self._margin:
            column = self._left + (event.x - self._margin) // width
            self.move(self._top + event.y - 1 - self.row // side, column - self.column // side)

    def on_mouse_scroll_down(self) -> None:
        self.move(3, 0)

    def on_mouse_scroll_up(self) -> None:
        self.move(-3, 0)

    def _window(self) -> range:
        """Keep the cursor in view. Returns the visible columns of cells."""
        width, side = _ZOOMS[self._level]
        cells = -(-len(self.labels) // side)
        across, down = (
            max(1, (self.size.width - self._margin) // width),
            max(1, self.size.height - 1),
        )
        row, column = self.row // side, self.column // side
        self._top = max(0, min(self._top, row, cells - down), row - down + 1)
        self._left = max(0, min(self._left, column, cells - across), column - across + 1)
        return range(self._left, min(cells, self._left + across))

    def _cell(self, value: complex, width: int, marked: bool = False) -> Segment:
        paint, style = colours(self), self.rich_style
        if abs(value) < _ZERO:
            style += Style(color=paint.muted)
        elif not self.app.no_color:
            named = {"+": paint.positive, "-": paint.negative}.get(_sign(value))
            hue = (0.59 + cmath.phase(value) / tau) % 1
            colour = Color.parse(named) if named else Color.from_hsl(hue, 0.8, 0.5)
            style += _cell_style(colour, self.background_colors[1], round(abs(value) * 10))
        text = _cell_text(value, width, not self.app.no_color)
        return Segment(text, style + Style(reverse=marked, bold=marked))

    def _header(self, columns: range) -> str:
        """Each register is named where it begins, and every column if there is room."""
        (width, side), text, last = _ZOOMS[self._level], "", ""
        for k, column in enumerate(columns):
            label = self.labels[column * side]
            register = label.partition("·")[0]
            if width > 2 or (register != last and len(text) <= k * width):
                text = text.ljust(k * width) + (
                    label.center(width)[:width] if width > 2 else register
                )
                last = register
        return "state".center(_STATE_WIDTH).rjust(self._margin - 1) + "│" + text

    def render_line(self, y: int) -> Strip:
        muted = self.rich_style + Style(color=colours(self).muted)
        (width, side), columns = _ZOOMS[self._level], self._window()
        start, segments = (self._top + y - 1) * side, []
        if y == 0 and self.labels:
            segments = [Segment(self._header(columns), muted)]
        elif 0 <= start < len(self.labels):
            rows, here = slice(start, start + side), start <= self.row < start + side
            label = self.labels[start].ljust(self._margin - _STATE_WIDTH - 1)
            segments = [Segment(label, self.rich_style + Style(bold=True) if here else muted)]
            segments += [self._cell(_largest(self._state[rows]), _STATE_WIDTH), Segment("│", muted)]
            for column in columns:
                value = _largest(self._matrix[rows, column * side : (column + 1) * side])
                segments.append(self._cell(value, width, here and column == self.column // side))
        return Strip(segments).adjust_cell_length(self.size.width, self.rich_style)


def _largest(entries: Amplitudes) -> complex:
    return complex(entries.flat[np.abs(entries).argmax() if entries.size > 1 else 0])
