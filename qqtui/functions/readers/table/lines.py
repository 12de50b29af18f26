"""From text to a grid. Every line is a row, the header, a default, or is set aside with a role."""

import re
from collections.abc import Sequence

from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table import header, splitting
from qqtui.functions.readers.table.cells import (
    SPREADSHEET_ERROR,
    is_mostly_values,
    is_plain,
    is_value,
)
from qqtui.functions.readers.table.defaults import default_in
from qqtui.functions.readers.table.equations import equation_rows
from qqtui.functions.readers.table.grid import Aside, Default, Grid, Row
from qqtui.functions.readers.table.maps import refuse_karnaugh_map
from qqtui.functions.readers.table.splitting import SAMPLE
from qqtui.support.errors import InputError

_BARS = str.maketrans("│┃║¦", "||||")
_RULE = re.compile(r"[-=~_+|:\s\u2500-\u257f]+")
_LONG_STROKE = re.compile(r"[-=~_\u2500-\u257f]{3}|:|\+-")
_TEX = re.compile(r"\\(begin|end)\{.*|\\(hline|toprule|midrule|bottomrule|centering)\b|\\\\|\$")
_DEFAULT_LINES = 5  # at each end of a table, so many lines may give a default


def read_grid(text: str, source: str, choice: Choice) -> Grid:
    """The rows and the header of a table in text."""
    lines, aside = _content(text)
    grid = Grid(source, [], [], aside=aside)
    name, equations = equation_rows(lines, source)
    if equations:
        return _of_equations(grid, name, equations, lines)
    refuse_karnaugh_map(lines, source)
    delimiter = splitting.delimiter_of(lines)
    rows = list(splitting.split(lines, delimiter, source))
    used = {row.line for row in rows}.union(each.line for each in aside)
    rows = take_default(grid, rows)
    start = header.first_row(rows, source, choice)
    above, grid.rows = rows[:start], rows[start:]
    if not grid.rows:
        raise TableError(source, "it has a header and no rows")
    _take_footer(grid, delimiter)
    for row in header.take_header(grid, above, lines, delimiter, choice):
        _set_aside(grid, row.line, "title", lines[row.line - 1])
    if grid.header_line == rows[max(start - 1, 0)].line:
        _take_repeated_headers(grid)
    top = grid.header_line or grid.rows[0].line
    grid.blank_lines = [k for k in range(top + 1, len(lines) + 1) if k not in used]
    return grid


def count_rows(text: str) -> int:
    """How many of the first lines are rows of values."""
    lines, _ = _content(text)
    try:
        if equations := equation_rows(lines[:SAMPLE], "")[1]:
            return len(equations)
    except InputError:  # reported when the file is read
        return 1
    rows = splitting.sample(lines, splitting.delimiter_of(lines))
    return sum(header.is_data(row, rows[k + 1 :]) for k, row in enumerate(rows))


def _content(text: str) -> tuple[list[str], list[Aside]]:
    """The lines, with comments and ruled lines emptied so that the others keep their numbers."""
    lines, aside = text.translate(_BARS).removesuffix("\n").split("\n"), []
    is_latex, lines_of_table = r"\\" in text and "&" in text, 0
    for k, line in enumerate(lines):
        bare = line.strip()
        if is_latex and bare:
            lines[k] = bare = _TEX.sub("", bare).strip()
        if _is_rule(bare, lines_of_table) or (line.strip() and not bare):
            aside.append(Aside(k + 1, "rule"))
            lines[k] = ""
            lines_of_table += bool(lines_of_table)
        elif re.match(r'"?#|%|//', bare) and not SPREADSHEET_ERROR.match(bare.lstrip('"')):
            aside.append(Aside(k + 1, "comment", bare))
            lines[k] = ""
        elif "# " in line and '"' not in line and (comment := re.search(r"\s# ", line)):
            aside.append(Aside(k + 1, "comment after the values", line[comment.end() :]))
            lines[k] = line[: comment.start()]
            lines_of_table += 1
        elif bare:
            lines_of_table += 1
    return lines, aside


def _is_rule(line: str, lines_above: int) -> bool:
    """Markdown's shortest rule, |-|-|, can only be told from don't-cares by its place."""
    if line.startswith("```"):
        return True
    if not _RULE.fullmatch(line):
        return False
    return bool(_LONG_STROKE.search(line)) or (lines_above == 1 and "|" in line)


def _set_aside(grid: Grid, number: int, role: str, text: str) -> None:
    if is_mostly_values(text):
        cause = "its values are not separated as in the other lines"
        raise TableError(f"{grid.source}, line {number}", cause)
    grid.aside.append(Aside(number, role, text))


def _of_equations(grid: Grid, name: str, rows: list[Row], lines: Sequence[str]) -> Grid:
    """Any other line is a default, a title or a footer."""
    grid.header, grid.rows = ["x", f"{name}(x)" if name != "f" else name], rows
    taken = {row.line for row in rows}
    others = [Row(k, [line]) for k, line in enumerate(lines, 1) if line.strip() and k not in taken]
    for number, (text,) in others:
        if grid.default is None and (
            cell := default_in(text, rows[:SAMPLE], number > rows[-1].line)
        ):
            grid.default = Default(number, cell)
        elif rows[0].line < number < rows[-1].line or re.search(r"[(\[].*=", text):
            cause = "this is no equation of the form f(01) = 1"
            raise TableError(f"{grid.source}, line {number}", cause)
        else:
            _set_aside(grid, number, "title" if number < rows[0].line else "footer", text)
    return grid


def take_default(grid: Grid, rows: list[Row]) -> list[Row]:
    """The rows without one such as `otherwise 0`, which goes into the grid."""
    values = [row for row in rows[:SAMPLE] if row.filled and is_mostly_values(" ".join(row.cells))]
    for row in (*rows[:_DEFAULT_LINES], *rows[_DEFAULT_LINES:][-_DEFAULT_LINES:]):
        others = [other for other in values if other is not row]
        if others and (cell := default_in(" ".join(row.filled), others, row is rows[-1])):
            if grid.default:
                place = f"{grid.source}, {grid.unit} {row.line}"
                raise TableError(place, "a second output is given for all other inputs")
            grid.default = Default(row.line, cell)
    return [row for row in rows if not grid.default or row.line != grid.default.line]


def _take_footer(grid: Grid, delimiter: str) -> None:
    """A footer is prose in one cell, under a table of several columns."""
    while grid.rows[0].extent > 1 and len(grid.rows) > 1:
        cells = grid.rows[-1].filled
        text = " ".join(cells)
        if len(cells) > 1 and delimiter != " ":
            break
        if not re.search(r"[^\W\d]{3}", text) or is_value(cells[0]) or is_mostly_values(text):
            break
        grid.aside.append(Aside(grid.rows.pop().line, "footer", text))


def _take_repeated_headers(grid: Grid) -> None:
    """A printed table repeats its header on each page."""
    named = [cell for cell in grid.header if cell]
    if not any(map(is_plain, named[:1])):
        repeats = {row.line for row in grid.rows if row.filled == named}
        grid.rows = [row for row in grid.rows if row.line not in repeats]
        grid.aside += [Aside(line, "the header again") for line in sorted(repeats)]
