"""The list counted by two measures, as a shaded grid. Choosing a cell filters the list."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from rich.style import Style
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.containers import Vertical
from textual.coordinate import Coordinate
from textual.widgets import DataTable, Static

from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.grid import CountGrid, count
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.support.plurals import counted
from qqtui.tui.screens.list_view import ListView
from qqtui.tui.screens.quantities import QuantityMenu
from qqtui.tui.widgets.browser import Browser
from qqtui.tui.work.session import Session

_DEEPEST = 0.8  # of the way from the background to the theme's colour, for the fullest cell
_CELL_MARGIN = 3


class _Cells(DataTable[Text]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, f"cursor_{way}", show=False)
        for key, way in zip("hjkl", ("left", "down", "up", "right"), strict=True)
    ]


class SummaryGrid(ListView[CountGrid]):
    """`axes` holds the measure down and the one across, and is changed in place."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("q,number_sign", "close", priority=True),
        Binding("d", "choose(0)", priority=True),
        Binding("a", "choose(1)", priority=True),
    ]

    def __init__(
        self,
        session: Session,
        browser: Browser,
        catalogue: Catalogue,
        condition: str,
        axes: list[str],
        then: Callable[[str], object],
    ) -> None:
        super().__init__(session, browser)
        self._catalogue, self._condition = catalogue, condition
        self._axes, self._then = axes, then
        self._about, self._cell = Static("Counting…"), Static(id="cell", classes="hint")
        self._table = _Cells(cell_padding=0, cursor_background_priority="css")
        self._grid: CountGrid | None = None

    def compose(self) -> ComposeResult:
        keys = "enter lists the cell, d and a choose the measures, esc closes"
        with self.frame(Vertical(classes="page"), self._catalogue.collection.title, keys):
            yield self._about
            yield self._table
            yield self._cell

    def on_mount(self) -> None:
        self.set_focus(self._table)

    def quantities(self) -> list[Quantity]:
        return [Quantity.parse(axis) for axis in self._axes]

    def compute(self) -> Callable[[], CountGrid]:
        return partial(count, self._catalogue, self._condition, *self._axes)

    def show(self, grid: CountGrid) -> None:
        old, self._grid, table = self._grid, grid, self._table
        passing = f" that pass {self._condition}" if self._condition else ""
        about = f"{counted(grid.total, 'function')}{passing}, by {grid.down} (down) and "
        self._about.update(Text(f"{about}{grid.across} (across). {self.work_left}".rstrip()))
        cursor = table.cursor_coordinate
        if old is None or (old.rows, old.columns) != (grid.rows, grid.columns):
            places = [(n, i, j) for i, row in enumerate(grid.counts) for j, n in enumerate(row)]
            cursor = Coordinate(*max(places, default=(0, 0, 0))[1:])
        texts = [*grid.column_labels, *(f"{size:,}" for row in grid.counts for size in row)]
        width = max(map(len, [*texts, "000"])) + _CELL_MARGIN
        table.clear(columns=True)
        for label in grid.column_labels:
            table.add_column(Text(f"{label} ".rjust(width)), width=width)
        for i, label in enumerate(grid.row_labels):
            cells = (self._shaded(grid, i, j, width) for j in range(len(grid.columns)))
            table.add_row(*cells, label=Text(f"{label} ", justify="right"))
        table.cursor_coordinate = cursor
        self._describe()

    def _shaded(self, grid: CountGrid, i: int, j: int, width: int) -> Text:
        if not (size := grid.counts[i][j]):
            return Text("· ".rjust(width))
        share, primary = grid.shade(i, j), Color.parse(self.app.current_theme.primary)
        fill = self._table.background_colors[1].blend(primary, _DEEPEST * share)
        ink = fill + fill.get_contrast_text()
        mark = grid.shade_mark(i, j) if self.app.no_color else " "
        style = Style(color=ink.rich_color, bgcolor=fill.rich_color)
        return Text(mark + f"{size:,} ".rjust(width - 1), style)

    def _describe(self) -> None:
        text, (i, j) = "", self._table.cursor_coordinate
        if (grid := self._grid) and grid.total:
            text = f"{counted(grid.counts[i][j], 'function')}: {grid.filter(i, j)}"
        self._cell.update(Text(text))

    def on_data_table_cell_highlighted(self) -> None:
        self._describe()

    def on_data_table_cell_selected(self) -> None:
        i, j = self._table.cursor_coordinate
        if self._grid and self._grid.total and self._grid.counts[i][j]:
            self.finish(partial(self._then, self._grid.filter(i, j)))

    def action_choose(self, axis: int) -> None:
        def chosen(name: str) -> None:
            if name == self._axes[1 - axis]:
                self._axes.reverse()
            self._axes[axis] = name
            self.start_again()

        title = ("Down", "Across")[axis]
        self.app.push_screen(QuantityMenu(title, self._catalogue.queries, chosen))
