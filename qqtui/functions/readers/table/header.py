"""Where a table's values start, and which line above them is its header."""

import re
from collections.abc import Iterator, Sequence

from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table import splitting
from qqtui.functions.readers.table.cells import has_values, integer_of, is_plain, is_value
from qqtui.functions.readers.table.grid import Grid, Row
from qqtui.functions.readers.table.names import in_family, names_index, names_key, names_output
from qqtui.functions.readers.table.splitting import SAMPLE, SEPARATOR

# Each pair is the two truth values in one file, and the names of two columns in another.
_TRUTH_PAIRS = ({"t", "f"}, {"T", "F"}, {"No", "Yes"})


def first_row(rows: list[Row], source: str, choice: Choice) -> int:
    """The place of the first row of values."""
    with_values = (k for k, row in enumerate(rows) if is_data(row, rows[k + 1 : k + SAMPLE]))
    start = first_filled = next(with_values, None)
    if start is not None and not rows[start].filled:
        first_filled = next((k for k in with_values if rows[k].filled), None)
    if _has_one_column(rows):
        for k, row in enumerate(rows[:first_filled]):
            if names_output(row.cells[0]):
                return k + 1
        # In a lone column of labels nothing tells a title from a label, so there can be none.
        has_labels = start is not None and not all(is_value(row.cells[0]) for row in rows[start:])
        if has_labels or "labels" in choice:
            return int("header" in choice)
    if start is None:
        raise TableError(source, "no row of 0s and 1s; expected input columns, then the output")
    return start


def _has_one_column(rows: Sequence[Row]) -> bool:
    return len(rows) > 1 and all(row.extent <= 1 for row in rows)


def is_data(row: Row, below: Sequence[Row]) -> bool:
    """Whether a row is meant as values, even with a faulty cell: it must not pass for a header."""
    if not (cells := row.filled):
        return True
    if not any(map(is_plain, cells)):
        return _are_words_for_values(row, below)
    # pandas heads an unnamed series 0, after the name of its index.
    if cells[1:] == ["0"] and names_key(cells[0]):
        return False
    as_long_as_the_rest = len(cells) == len(below[-1].filled if below else ())
    labels = {cell for other in below for cell in other.cells}
    half_are_values = 2 * sum(is_plain(cell) or cell in labels for cell in cells) >= len(cells)
    return has_values(cells) or (as_long_as_the_rest and half_are_values)


def _are_words_for_values(row: Row, below: Sequence[Row]) -> bool:
    """T, F, x and no are values in one file and the names of columns in another."""
    cells, later = row.filled, {cell for other in below for cell in other.cells}
    if below and any(pair & set(cells) and not pair & later for pair in _TRUTH_PAIRS):
        return False
    lowered = [cell.lower() for cell in cells]
    if lowered in (["x", "f"], ["x"]) or (lowered == ["f"] and not below):
        return False
    if len(set(cells)) < len(cells) and has_values(cells):  # no two columns have one name
        return True
    last_cells = below[-1].cells if below else []
    of_words = {k for k, cell in enumerate(last_cells) if not is_value(cell)}
    fits = all(is_value(cell) or k in of_words for k, cell in enumerate(row.cells))
    x_is_a_name = cells[0] in ("x", "X") and cells[0] not in later and not all(map(is_value, cells))
    return is_value(cells[0]) and fits and not x_is_a_name


def take_header(
    grid: Grid, above: list[Row], lines: Sequence[str], delimiter: str, choice: Choice
) -> list[Row]:
    """Give the grid its header, if it has one. Returns the lines above that, which are titles."""
    fits_the_rows = bool(above) and above[-1].extent == grid.rows[0].extent > 1
    if "noheader" in choice:
        grid.rows = above + grid.rows
        return []
    if not fits_the_rows and (("header" in choice and not above) or _numbers_the_columns(grid)):
        above = [*above, grid.rows.pop(0)]
    if not grid.rows:
        raise TableError(grid.source, "it has a header and no rows")
    if above and (names := _names_in(above[-1], grid.rows, lines, delimiter)):
        grid.header, grid.header_line = names, above[-1].line
        return above[:-1]
    _take_commented_header(grid, delimiter)
    return above


def _numbers_the_columns(grid: Grid) -> bool:
    """Whether the first row is the header that pandas gives to unnamed columns: 0, 1, 2, ..."""
    first, *below = grid.rows
    cells = first.filled
    count = next((k for k, cell in enumerate(cells) if cell != str(k)), len(cells))
    rest = cells[count:]
    if not below or not count or any(map(is_plain, rest)):
        return False
    margin = first.cells.index("0")
    if count > 3 or all(any(row.cells[:margin]) for row in below):
        return True
    if rest:
        used = {cell.lower() for row in below for cell in row.cells[margin + count :]}
        names_the_output = names_output(rest[-1]) and not used & {rest[-1].lower(), "t"}
        return names_the_output or count > 2
    if count == 2:
        return any(re.fullmatch("0[01]+", row.filled[0]) for row in below if row.filled)
    if count == 3 and not any(list(map(integer_of, row.filled[:2])) == [0, 1] for row in below):
        raise TableError(
            grid.place(0),
            "0, 1, 2 could number the columns, or say that f(01) = 2",
            "Put #header or #noheader after the path",
        )
    return count == 3


def _splittings(row: Row, line: str, delimiter: str) -> Iterator[list[str]]:
    """The ways to split a header into names, the likeliest first. A name may hold a delimiter."""
    if delimiter == "," and "(" in line and '"' not in line:  # f(a,b), typed with no quotes
        yield [name.strip() for name in re.split(r",(?![^(]*\))", line)]
    yield row.cells
    if delimiter == " ":
        left, _, right = SEPARATOR.sub("|", line.strip().strip("|")).partition("|")
        yield line.split()
        yield re.split(r"\s{2,}", line.strip())
        yield [*left.split(), "", right.strip()]


def _names_in(row: Row, rows: list[Row], lines: Sequence[str], delimiter: str) -> list[str]:
    """The names of the columns, if the line above the values has one for each. Else nothing."""
    line = lines[row.line - 1]
    extents = {other.extent for other in rows} - {0} or {1}
    width, firsts = max(extents), {other.cells[0] for other in rows}
    numbered = len(firsts) == len(rows) and all(map(str.isdigit, firsts))
    indented = (
        delimiter == " "
        and line.startswith(" " * max(map(len, firsts)))
        and not any(lines[other.line - 1].startswith(" ") for other in rows)
    )
    for attempt, names in enumerate(_splittings(row, line, delimiter)):
        extent = Row(0, names).extent
        if attempt and not extents & {extent, extent + numbered}:
            continue
        only_remarks_follow = not any(is_plain(c) for other in rows for c in other.cells[extent:])
        printed = delimiter in " \t" and not names_index(names[0])
        one_short = extents == {extent + 1} and len(firsts) > 2
        one_short = one_short and (printed or not only_remarks_follow)
        if numbered and (one_short or (indented and extent < width and names[0])):
            return ["", *names]  # R and pandas print no name above the row numbers
        fits = extent in extents or (extent < width and only_remarks_follow)
        if fits and not extent == 1 < width:
            return names
    if _names_only_the_inputs(row, rows):
        return [*row.cells[: row.extent], "", "output"]
    return row.cells if _is_a_header_of_another_width(row, rows, width, delimiter) else []


def _names_only_the_inputs(row: Row, rows: list[Row]) -> bool:
    """As `p q` does above `0 0 : 1`, where a separator sets the one output apart."""
    count = row.extent
    if count < 2 or len(row.filled) < count or not all(map(str.isidentifier, row.filled)):
        return False
    return all(len(other.cells) == count + 2 and not other.cells[count] for other in rows)


def _is_a_header_of_another_width(row: Row, rows: list[Row], width: int, delimiter: str) -> bool:
    """Such a line is no title. Taken as the header, it has the rows found ragged."""
    names = row.filled
    return row.extent > 1 and (
        width < row.extent <= min(len(other.cells) for other in rows)
        or any(map(in_family, names, names[1:]))
        or (row.extent > width and delimiter != " " and all(map(str.isidentifier, names)))
    )


def _take_commented_header(grid: Grid, delimiter: str) -> None:
    """numpy writes its header as a comment, and a spreadsheet may call its first column #."""
    top = grid.rows[0].line
    comments = [each for each in grid.aside if each.role == "comment" and each.line < top]
    if not comments:
        return
    comment, width = comments[-1], max(row.extent for row in grid.rows)
    mark = delimiter if delimiter in comment.text else ","
    for line in (comment.text.lstrip("#%/ ").strip(), comment.text):
        for row in splitting.sample([line], mark):
            if row.extent == width > 1 and row.cells[0] and not any(map(is_plain, row.cells)):
                grid.header, grid.header_line = row.cells, comment.line
                grid.aside.remove(comment)
                return
