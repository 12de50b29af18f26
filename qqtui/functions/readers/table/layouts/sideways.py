"""Tables that do not have a row for each input: one line of outputs, or a table on its side."""

import re
from dataclasses import replace

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.readers.building import IN_ORDER, located
from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table.cells import bits_of, is_plain, is_value
from qqtui.functions.readers.table.grid import Grid, Row
from qqtui.functions.readers.table.names import names_output, suggests_output
from qqtui.support.errors import quoted


def one_line(grid: Grid) -> BooleanFunction | None:
    """The function, if the grid is the whole table in one cell, or in groups like `0110 1001`."""
    cells = grid.rows[0].filled
    lengths = set(map(len, cells))
    if len(grid.rows) > 1 or len(lengths) != 1 or lengths == {1} or (grid.header and cells[1:]):
        return None
    digits = "".join(cells).strip("'")
    if cells[1:] and (digits.strip("01*") or lengths == {2}):
        return None
    if not re.fullmatch("[01*-]+|[0-9]*[*][0-9*]*", digits) or digits == "-1":
        raise TableError(
            grid.place(0),
            f"no row of 0s and 1s, and {quoted(digits)} is ambiguous",
            "Give it as a function string, after table:, hex: or id:n:",
        )
    with located(grid.source):
        return BooleanFunction.from_table(digits.replace("-", "*")).named("", IN_ORDER)


def is_sideways(grid: Grid, choice: Choice) -> bool:
    """One line of outputs, or rows that start with the names that a header would have."""
    rows = [row.filled for row in grid.rows]
    if "sideways" in choice or grid.has_names or not all(rows):
        return "sideways" in choice
    if len(rows) == 1:
        starts_with_input = len(bits_of(rows[0][0]) or "") > 1 and rows[0][0] != "-1"
        return len(rows[0]) > 1 and not (starts_with_input or choice.of_columns or grid.default)
    if _has_inputs_above_outputs(rows) and not choice.of_columns:
        return True
    if not grid.rows[0].cells[0] and grid.rows[-1].cells[0]:  # the numbers of the columns
        rows = rows[1:]
    heads = [row[0] for row in rows]
    if len(rows) < 2 or len(rows[0]) < 2 or not _could_be_names(heads):
        return False
    if suggests_output(heads[-1]) or any(names_output(name) and len(name) > 1 for name in heads):
        return True
    if choice.of_columns:
        return False
    raise TableError(
        grid.source,
        "it has no header, and each row starts with a word",
        "If these name the variables, write FILE#sideways. Otherwise choose the columns, as in "
        "FILE#2-4:1",
    )


def _has_inputs_above_outputs(rows: list[list[str]]) -> bool:
    """As the rule of a cellular automaton is printed: `111 110 101 ...`, and a digit under each."""
    inputs, outputs = rows[0], rows[-1]
    if len(rows) != 2 or not 2 < len(set(inputs)) == len(inputs) == len(outputs):
        return False
    are_strings = len(set(map(len, inputs))) == 1 and not "".join(inputs).strip("01")
    return are_strings and all(len(bits_of(cell) or cell) == 1 for cell in outputs)


def _could_be_names(cells: list[str]) -> bool:
    if any(map(is_plain, cells)) or len(set(cells)) < len(cells):
        return False
    return not all(map(is_value, cells)) or [cell.lower() for cell in cells] == ["x", "f"]


def turned(grid: Grid) -> Grid:
    """The grid with its columns as rows."""
    width = max(row.extent for row in grid.rows)
    if len(grid.rows) == 1:  # its last cells may be empty
        cells = grid.rows[0].cells
        is_whole = width.bit_count() != 1 or Row(0, grid.header).extent == len(cells)
        width = len(cells) if len(cells).bit_count() == 1 and is_whole else width
    for k, row in enumerate(grid.rows):
        if len(row.cells) < width:
            raise TableError(grid.place(k), f"ragged row; {row.extent} cells of {width}")
    rows = [Row(k + 1, [row.cells[k] for row in grid.rows]) for k in range(width)]
    if len(grid.rows) == 1 and grid.header[:1] == [""]:  # the row's own number
        rows.pop(0)
    first = rows[0].cells
    named = not any(map(is_plain, first)) and (not all(map(is_value, first)) or first[-1] == "f")
    header = rows.pop(0).cells if named and len(rows) > 1 else []
    if len(grid.rows) > 1:  # a bar after the names leaves an empty column
        rows = [row for row in rows if row.filled]
    return replace(grid, header=header, rows=rows, unit="column", blank_lines=[], header_line=0)
