"""Grids that are just as well another kind of table. Each is refused, with the way to choose."""

import re
from collections.abc import Callable

from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table.cells import bits_of, is_plain, is_value
from qqtui.functions.readers.table.grid import Grid
from qqtui.functions.readers.table.names import is_short, suggests_output

_Rows = list[list[str]]
_Doubt = tuple[str, str] | None
"""The two readings, and the way to choose between them."""


def _inputs_along_the_rows(grid: Grid, rows: _Rows) -> _Doubt:
    width = len(rows[0])
    if grid.has_names or not 2 < len(rows) < width == 1 << (len(rows) - 1):
        return None
    if len(set(zip(*(map(bits_of, row) for row in rows[:-1]), strict=True))) < width:
        return None
    readings = "have a row for each input or a column for each input"
    return readings, "Write FILE#promise or FILE#sideways"


def _labels_first(grid: Grid, rows: _Rows) -> _Doubt:
    heads, firsts = [name for name in grid.header if name], {row[0] for row in rows if row}
    if len(rows[0]) < 2 or len(firsts) < len(rows) or any(map(is_plain, firsts)):
        return None
    if firsts != {"x"} and all(map(is_value, firsts)):
        return None
    if not heads or not suggests_output(heads[0]) or any(map(is_short, heads[1:])):
        return None
    readings = "have its labels in the first column, or in the first row"
    return readings, f"Write FILE#2-{len(rows[0])}:1 or FILE#noheader#sideways"


def _one_input(grid: Grid, rows: _Rows) -> _Doubt:
    width = len(rows[0])
    is_one_row = len(rows) == 1 and width.bit_count() == 1 < width and rows[0][0][0] == "1"
    if grid.has_names or grid.default or not (is_one_row or rows == [["0", "1"]] * 2):
        return None
    readings = "give one input and its output, or list the outputs in order"
    return readings, "Write FILE#promise, or put each output on a line of its own"


def _small_matrix(grid: Grid, rows: _Rows) -> _Doubt:
    if [name for name in grid.header if name] != ["0", "1"] or (len(rows), len(rows[0])) != (2, 3):
        return None
    readings = "be a 2 by 2 matrix of outputs, or numbered rows of one input and its output"
    return readings, "Write the matrix as one line, or FILE#2:3 for the rows"


def _decimal_commas(grid: Grid, rows: _Rows) -> _Doubt:
    if len(rows[0]) != 2 or len(rows) <= 2 or len(grid.header) >= 2:
        return None
    if not all(whole in ("0", "1") and not decimals.strip("0") for whole, decimals in rows):
        return None
    readings = "be one column with decimal commas, or two columns whose output is always 0"
    return readings, "Write the outputs without decimals, or FILE#1:2 for two columns"


def _bit_strings_alone(grid: Grid, rows: _Rows) -> _Doubt:
    if len(rows[0]) != 1 or not all(re.fullmatch("[01]{2,}", row[0]) for row in rows):
        return None
    if any(suggests_output(name) for name in grid.header if name):
        return None
    readings = "list inputs with no outputs, or outputs that are bit strings"
    return readings, "Add a column of outputs, or write FILE#labels"


def _blocks_side_by_side(grid: Grid, rows: _Rows) -> _Doubt:
    widths = [len(bits_of(cell) or "") for cell in rows[0]]
    if grid.has_names or len(widths) < 4 or widths != [max(widths[0], 2), 1] * (len(widths) // 2):
        return None
    readings = "be one table, or a table in two halves or more that stand side by side"
    return readings, "Write FILE#promise, or put a heading such as x,f above each half"


def refuse_lookalikes(grid: Grid, choice: Choice) -> None:
    rows = [row.filled for row in grid.rows]
    if choice.of_columns or len(set(map(len, rows))) > 1:
        return
    doubts: list[Callable[[Grid, _Rows], _Doubt]] = [_inputs_along_the_rows, _blocks_side_by_side]
    if "labels" not in choice:
        doubts.append(_bit_strings_alone)
    for doubt in (*doubts, _labels_first, _one_input, _small_matrix, _decimal_commas):
        if found := doubt(grid, rows):
            raise TableError(grid.source, f"it could {found[0]}", found[1])
