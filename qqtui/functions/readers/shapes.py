"""Tables that do not have a row for each input: one line of outputs, or a table on its side."""

import re
from dataclasses import replace
from itertools import pairwise

from qqtui.errors import InputError, quoted
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.readers.building import IN_ORDER, located
from qqtui.functions.readers.cells import bits_of, is_plain, is_value
from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.grid import Grid, Row
from qqtui.functions.readers.headings import is_short, names_output, suggests_output
from qqtui.functions.readers.layouts import Column


def one_line(grid: Grid) -> BooleanFunction | None:
    """The function, if the grid is the whole table in one cell, or in groups like `0110 1001`."""
    cells = grid.rows[0].filled
    groups = set(map(len, cells))
    if len(grid.rows) > 1 or len(groups) != 1 or groups == {1} or (grid.header and cells[1:]):
        return None
    digits = "".join(cells).strip("'")
    if cells[1:] and (digits.strip("01*") or groups == {2}):
        return None
    if not re.fullmatch("[01*-]+|[0-9]*[*][0-9*]*", digits) or digits == "-1":
        raise InputError(
            f"{grid.place(0)}: no row of 0s and 1s, and {quoted(digits)} is ambiguous; "
            "give it as a function string, after table:, hex: or id:n:"
        )
    with located(grid.source):
        return BooleanFunction.from_table(digits.replace("-", "*")).named("", IN_ORDER)


def straightened(grid: Grid, choice: Choice) -> tuple[Grid, list[str]]:
    """The grid with a row for each input, and a note if it had to be turned."""
    rows = [row.filled for row in grid.rows]
    named = any(name and not name.isdigit() for name in grid.header)
    if "sideways" in choice or (not named and _is_sideways(grid, rows, choice)):
        return _turned(grid), ["read sideways, a column for each input"]
    if not choice.of_columns:
        _refuse_lookalikes(grid, rows, named, choice)
    return grid, []


def _is_sideways(grid: Grid, rows: list[list[str]], choice: Choice) -> bool:
    """One line of outputs, or rows that start with the names that a header would have."""
    if not all(rows):
        return False
    if len(rows) == 1:
        packed = len(bits_of(rows[0][0]) or "") > 1 and rows[0][0] != "-1"
        return len(rows[0]) > 1 and not packed and not choice.of_columns
    if not grid.rows[0].cells[0] and grid.rows[-1].cells[0]:  # the numbers of the columns
        rows = rows[1:]
    names = [row[0] for row in rows]
    if (
        len(rows) < 2
        or len(rows[0]) < 2
        or any(map(is_plain, names))
        or len(set(names)) < len(names)
    ):
        return False
    if all(map(is_value, names)) and [name.lower() for name in names] != ["x", "f"]:
        return False
    if suggests_output(names[-1]) or any(names_output(name) and len(name) > 1 for name in names):
        return True
    if choice.of_columns:
        return False
    raise InputError(
        f"{grid.source} has no header, and each row starts with a word. If these name the "
        "variables, write FILE#sideways. Otherwise choose the columns, as in FILE#2-4:1"
    )


def _turned(grid: Grid) -> Grid:
    width = max(row.extent for row in grid.rows)
    if len(grid.rows) == 1:  # its last cells may be empty
        cells = grid.rows[0].cells
        width = len(cells) if len(cells).bit_count() == 1 != width.bit_count() else width
    for k, row in enumerate(grid.rows):
        if len(row.cells) < width:
            raise InputError(f"{grid.place(k)}: ragged row; {row.extent} cells of {width}")
    rows = [Row(k + 1, [row.cells[k] for row in grid.rows]) for k in range(width)]
    if len(grid.rows) == 1 and grid.header[:1] == [""]:  # the row's own number
        rows.pop(0)
    first = rows[0].cells
    named = not any(map(is_plain, first)) and (not all(map(is_value, first)) or first[-1] == "f")
    header = rows.pop(0).cells if named and len(rows) > 1 else []
    return replace(grid, header=header, rows=rows, unit="column", blank_lines=[], header_line=0)


def _refuse_lookalikes(grid: Grid, rows: list[list[str]], named: bool, choice: Choice) -> None:
    width = len(rows[0])
    if any(len(row) != width for row in rows):
        return
    if not named and 2 < len(rows) < width == 1 << (len(rows) - 1):
        inputs = set(zip(*(map(bits_of, row) for row in rows[:-1]), strict=True))
        if len(inputs) == width:
            raise InputError(
                f"{grid.source} could have a row for each input or a column for each input. "
                "Write FILE#promise or FILE#sideways"
            )
    heads = [name for name in grid.header if name]
    strings = width == 1 and all(re.fullmatch("[01]{2,}", row[0]) for row in rows)
    if strings and "labels" not in choice and not any(map(suggests_output, heads)):
        raise InputError(
            f"{grid.source} could list inputs with no outputs, or outputs that are bit strings. "
            "Add a column of outputs, or write FILE#labels"
        )
    firsts = {row[0] for row in rows if row}
    worded = width > 1 and len(firsts) == len(rows) and not any(map(is_plain, firsts))
    worded &= firsts == {"x"} or not all(map(is_value, firsts))
    if worded and heads and suggests_output(heads[0]) and not any(map(is_short, heads[1:])):
        raise InputError(
            f"{grid.source} could have its labels in the first column, or in the first row. "
            f"Write FILE#2-{width}:1 or FILE#noheader#sideways"
        )
    pair = len(rows) == 1 and width.bit_count() == 1 < width and rows[0][0][0] == "1"
    if not named and (pair or rows == [["0", "1"]] * 2):
        raise InputError(
            f"{grid.source} could give one input and its output, or list the outputs in order. "
            "Write FILE#promise, or put each output on a line of its own"
        )
    if heads == ["0", "1"] and (len(rows), width) == (2, 3):
        raise InputError(
            f"{grid.source} could be a 2 by 2 matrix of outputs, or numbered rows of one input and "
            "its output. Write the matrix as one line, or FILE#2:3 for the rows"
        )
    decimals = width == 2 and len(rows) > 2 and not any(row[1].strip("0") for row in rows)
    if decimals and len(grid.header) < 2 and all(row[0] in ("0", "1") for row in rows):
        raise InputError(
            f"{grid.source} could be one column with decimal commas, or two columns whose output "
            "is always 0. Write the outputs without decimals, or FILE#1:2 for two columns"
        )


def with_blank_lines(grid: Grid, columns: list[Column]) -> tuple[Grid, list[Column]]:
    """In a lone column a spreadsheet saves an empty cell as a blank line. The count tells which."""
    lines = [row.line for row in grid.rows]
    blanks, size = grid.blank_lines, len(lines)
    inner = [line for line in blanks if line < lines[-1]]
    gaps = {after - before for before, after in pairwise(lines)}
    spaced = gaps == {2} or (len(gaps) == 1 and gaps != {1} and size > 2)
    if len(columns) > 1 or not blanks or (spaced and size.bit_count() == 1):
        return grid, columns
    fits = {size + len(some) for some in ([], inner, blanks) if (size + len(some)).bit_count() == 1}
    if fits <= {size} or (size in fits and size <= 2 and not inner):
        return grid, columns
    if fits != {size + len(inner)}:
        raise InputError(
            f"{grid.source}, line {blanks[0]}: blank lines could be spacing, or inputs outside the "
            "promise. Delete them, or write * on them"
        )
    (column,) = columns
    cells = dict.fromkeys(inner, "") | dict(zip(lines, column.cells, strict=True))
    rows = [Row(line, [cells[line]]) for line in sorted(cells)]
    return replace(grid, rows=rows), [Column(1, column.name, tuple(row.cells[0] for row in rows))]
