"""Tables that do not have a row for each input: one line of outputs, or a table on its side."""

from dataclasses import replace
from itertools import pairwise

from qqtui.errors import InputError, quoted
from qqtui.functions.readers.cells import bits_of, is_plain, is_value
from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.grid import Grid, Row
from qqtui.functions.readers.headings import suggests_output
from qqtui.functions.readers.layouts import Column


def straightened(grid: Grid, choice: Choice) -> tuple[Grid, list[str]]:
    """The grid with a row for each input, and a note if it had to be turned."""
    rows = [row.filled for row in grid.rows]
    named = any(name and not name.isdigit() for name in grid.header)
    if len(rows) == 1 == len(rows[0]) and len(digits := rows[0][0].strip("'")) > 1:
        if (digits.strip("01*-") and not set(digits) & set("*-")) or digits == "-1":
            raise InputError(
                f"{grid.place(0)}: no row of 0s and 1s, and {quoted(digits)} is ambiguous; "
                "give it as a function string, after table:, hex: or id:n:"
            )
        return replace(grid, rows=[Row(grid.rows[0].line, [d]) for d in digits], blank_lines=[]), []
    if "sideways" in choice or (not named and not choice.of_columns and _is_sideways(grid, rows)):
        return _turned(grid), ["read sideways, a column for each input"]
    if not choice.of_columns:
        _refuse_lookalikes(grid, rows, named)
    return grid, []


def _is_sideways(grid: Grid, rows: list[list[str]]) -> bool:
    if not all(rows) or len(rows[0]) < 2:
        return False
    if len(rows) == 1:
        return not any(len(bits_of(cell) or "") > 1 and cell != "-1" for cell in rows[0][:1])
    names = [row[0] for row in rows]
    if any(map(is_plain, names)) or len(set(names)) < len(names):
        return False
    if all(map(is_value, names)) and names != ["x", "f"]:
        return False
    return suggests_output(names[-1])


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


def _refuse_lookalikes(grid: Grid, rows: list[list[str]], named: bool) -> None:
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
    if [name for name in grid.header if name] == ["0", "1"] and (len(rows), width) == (2, 3):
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
    spaced = size > 1 and all(after - before > 1 for before, after in pairwise(lines))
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
