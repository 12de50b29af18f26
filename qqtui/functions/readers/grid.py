"""From text to a grid of cells. Every line is a row of values, the header, or accounted for."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

from qqtui import limits
from qqtui.errors import InputError
from qqtui.functions.readers.cells import SPREADSHEET_ERROR, integer_of, is_plain, is_value
from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.headings import in_family, names_index, names_key, names_output

# In order of preference: a semicolon comes before a comma, which may be a decimal mark.
_DELIMITERS = "\t;,|& "
_SAMPLE = 50
_BARS = str.maketrans("│┃║¦", "||||")
_RULE = re.compile(r"[-=~_+|:\s\u2500-\u257f]+")
_TEX = re.compile(r"\\(begin|end)\{.*|\\(hline|toprule|midrule|bottomrule|centering)\b|\\\\|\$")
_SEPARATOR = re.compile(r"\|+|-+>|=>|→|↦|(?<=\S):(?=\s)|(?<=\s)[:=](?=\s)")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def extent(self) -> int:
        return next((k for k in range(len(self.cells), 0, -1) if self.cells[k - 1]), 0)


@dataclass
class Grid:
    """`aside` has the lines that are no part of the table. `typed` is as in `read_outputs`."""

    source: str
    header: list[str]
    rows: list[Row]
    unit: str = "line"
    typed: bool = False
    aside: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    blank_lines: list[int] = field(default_factory=list)
    header_line: int = 0

    def place(self, row: int) -> str:
        return f"{self.source}, {self.unit} {self.rows[row].line}"


def read_grid(text: str, source: str, choice: Choice) -> Grid:
    grid = Grid(source, [], [])
    lines, comments = _content(text, grid)
    delimiter = _delimiter(lines)
    rows = list(_split(lines, delimiter, source))
    start = _first_row(rows, source, choice)
    above, grid.rows = rows[:start], rows[start:]
    _take_footer(grid, delimiter)
    headed = bool(above) and above[-1].extent == grid.rows[0].extent > 1
    if "noheader" in choice:
        above, grid.rows = [], above + grid.rows
    elif not headed and (("header" in choice and not above) or _numbers_columns(grid.rows, source)):
        above.append(grid.rows.pop(0))
    if not grid.rows:
        raise InputError(f"{source} has a header and no rows")
    if above and _take_header(grid, above[-1], lines, delimiter):
        above.pop()
    elif comments and "noheader" not in choice:
        _take_commented_header(grid, comments, delimiter)
    for row in above:
        if _mostly_values(lines[row.line - 1]):
            raise InputError(f"{source}, line {row.line}: its values are not separated as below")
        grid.aside["title"].append(row.line)
    named = [cell for cell in grid.header if cell]
    if grid.header_line == rows[max(start - 1, 0)].line and not any(map(is_plain, named[:1])):
        repeats = {row.line for row in grid.rows if row.filled == named}
        grid.rows = [row for row in grid.rows if row.line not in repeats]
        grid.aside["the header again"] += sorted(repeats)
    used = {row.line for row in rows}.union(*grid.aside.values())
    top = grid.header_line or grid.rows[0].line
    grid.blank_lines = [k for k in range(top + 1, len(lines) + 1) if k not in used]
    return grid


def _first_row(rows: list[Row], source: str, choice: Choice) -> int:
    """The place of the first row of values."""
    found = (k for k, row in enumerate(rows) if _is_data(row, rows[k + 1 : k + _SAMPLE]))
    start = next(found, None)
    lone = len(rows) > 1 and all(row.extent <= 1 for row in rows)
    firm = (
        start
        if start is None or rows[start].filled
        else next((k for k in found if rows[k].filled), None)
    )
    heads = [k for k, row in enumerate(rows[:firm]) if lone and names_output(row.cells[0])]
    if heads:
        return heads[0] + 1
    # In a lone column of labels nothing tells a title from a label, so there can be none.
    labelled = start is not None and not all(is_value(row.cells[0]) for row in rows[start:])
    if lone and (labelled or "labels" in choice):
        return int("header" in choice)
    if start is None:
        raise InputError(f"{source}: no row of 0s and 1s; expected input columns, then the output")
    return start


def count_rows(text: str) -> int:
    """How many of the first lines are rows of values."""
    lines = _content(text, Grid("", [], []))[0]
    rows = _sample(lines, _delimiter(lines))
    return sum(_is_data(row, rows[k + 1 :]) for k, row in enumerate(rows))


def _content(text: str, grid: Grid) -> tuple[list[str], dict[int, str]]:
    """The lines, with comments and ruled lines emptied so that the others keep their numbers."""
    lines, comments, started = text.translate(_BARS).removesuffix("\n").split("\n"), {}, 0
    latex = r"\\" in text and "&" in text
    for k, line in enumerate(lines):
        bare = line.strip()
        if latex and bare:
            lines[k] = bare = _TEX.sub("", bare).strip()
        # Markdown's shortest rule, |-|-|, can only be told from don't-cares by its place.
        rule = _RULE.fullmatch(bare) and (
            re.search(r"[-=~_\u2500-\u257f]{3}|:|\+-", bare) or (started == 1 and "|" in bare)
        )
        if rule or bare.startswith("```") or (line.strip() and not bare):
            grid.aside["rule"].append(k + 1)
            lines[k], started = "", started + bool(started)
        elif re.match(r'"?#|%|//', bare) and not SPREADSHEET_ERROR.match(bare.lstrip('"')):
            grid.aside["comment"].append(k + 1)
            lines[k], comments[k + 1] = "", bare
        elif "# " in line and '"' not in line and (comment := re.search(r"\s# ", line)):
            grid.aside["comment after the values"].append(k + 1)
            lines[k], started = line[: comment.start()], started + 1
        else:
            started += bool(bare)
    return lines, comments


def allow_long_cells() -> None:
    """A cell may be a whole truth table. The csv module's limit is global, so only raise it."""
    csv.field_size_limit(max(csv.field_size_limit(), int(limits.STRING_LENGTH)))


def _split(lines: Sequence[str], delimiter: str, source: str) -> Iterator[Row]:
    if delimiter in "|& ":
        for number, line in enumerate(lines, 1):
            if any(cells := _cells(line, delimiter)):
                yield Row(number, cells)
        return
    allow_long_cells()
    reader = csv.reader((f"{k}\n" for k in lines), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for raw in reader:
            if reader.line_num > number and any(
                map(_mostly_values, lines[number : reader.line_num])
            ):
                raise InputError(f"{source}, line {number}: a quote swallows the rows after it")
            # pandas writes a lone empty cell as "", to tell it from a blank line.
            if any(cells := list(map(str.strip, raw))) or lines[number - 1].strip() == '""':
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{source}, line {number}: {error}") from None


def _cells(line: str, delimiter: str) -> list[str]:
    """The cells of a line that is laid out for people. A bar among spaces is an empty column."""
    line = line.strip().removeprefix("|").removesuffix("|")
    if delimiter == " ":
        words = re.findall(r'"[^"]*"|\S+', _SEPARATOR.sub(" | ", line))
        return ["" if word == "|" else word.strip('"') for word in words]
    cells = (cell.strip() for cell in re.split(rf"(?<!\\)\{delimiter}", line))
    return [re.sub(r"^(\*\*|[`$])(.+)\1$|^\\(\*)$", r"\2\3", cell) for cell in cells]


def _sample(lines: Sequence[str], delimiter: str) -> list[Row]:
    try:
        return list(islice(_split(lines, delimiter, ""), _SAMPLE))
    except InputError:  # reported when the whole file is split
        return [Row(0, line.split(delimiter)) for line in lines[:_SAMPLE] if line.strip(delimiter)]


def _delimiter(lines: Sequence[str]) -> str:
    """The one that splits most lines into values, and leaves the fewest cells that are none."""

    def score(delimiter: str) -> tuple[int, int]:
        rows = [row for row in _sample(lines, delimiter) if len(row.cells) > 1 or delimiter == "|"]
        pair = delimiter != " "  # a label, then its input; with spaces that could be a title
        data = [
            row
            for row in rows
            if row.filled and (_has_values(row.filled) or (pair and is_plain(row.filled[-1])))
        ]
        split = [row for row in data if len(row.cells) > 1 or "|" in lines[row.line - 1]]
        return len(split), -sum(not is_value(cell) for row in split for cell in row.cells)

    return max(_DELIMITERS, key=score)


def _has_values(cells: Sequence[str]) -> bool:
    return is_plain(cells[0]) or 2 * sum(map(is_value, cells)) > len(cells)


def _mostly_values(line: str) -> bool:
    """Whether a line would be a row under some delimiter, and so must not pass for prose."""
    words = re.findall(r'[^\s,;|&"]+', line)
    count = sum(map(is_plain, words))
    return bool(words) and 2 * count + is_plain(words[0]) > len(words)


def _is_data(row: Row, below: Sequence[Row]) -> bool:
    """Whether a row is meant as values, even with a faulty cell: it must not pass for a header."""
    if not (cells := row.filled):
        return True
    if any(map(is_plain, cells)):
        # pandas heads an unnamed series 0, after the name of its index.
        series = cells[1:] == ["0"] and names_key(cells[0])
        like_rest = len(cells) == len(below[-1].filled if below else ()) and not series
        return (_has_values(cells) and not series) or (
            like_rest and 2 * sum(map(is_plain, cells)) >= len(cells)
        )
    # T, F, x and no are values in one file and the names of columns in another.
    later = {cell for other in below for cell in other.cells}
    pairs = ({"t", "f"}, {"T", "F"}, {"No", "Yes"})
    if any(pair & set(cells) and not pair & later for pair in pairs if below):
        return False
    if [cell.lower() for cell in cells] in (["x", "f"], ["x"], ["f"] * (not below)):
        return False
    last = below[-1].cells if below else []
    worded = {k for k, cell in enumerate(last) if not is_value(cell)}
    faults = [k for k, cell in enumerate(row.cells) if not is_value(cell) and k not in worded]
    repeats = len(set(cells)) < len(cells) and _has_values(cells)
    unused = cells[0] in ("x", "X") and cells[0] not in later and not all(map(is_value, cells))
    return repeats or (is_value(cells[0]) and not faults and not unused)


def _numbers_columns(rows: Sequence[Row], source: str) -> bool:
    """Whether the first row is the header that pandas gives to unnamed columns: 0, 1, 2, ..."""
    if len(rows) < 2:
        return False
    first, below = rows[0], rows[1:]
    cells = first.filled
    count = next((k for k, cell in enumerate(cells) if cell != str(k)), len(cells))
    rest = cells[count:]
    if not count or any(map(is_plain, rest)):
        return False
    margin = first.cells.index("0")
    if count > 3 or all(any(row.cells[:margin]) for row in below):
        return True
    if rest:
        used = {cell.lower() for row in below for cell in row.cells[margin + count :]}
        named = names_output(rest[-1]) and not used & {rest[-1].lower(), "t"}
        return named or count > 2
    if count == 2:
        return any(re.fullmatch("0[01]+", row.filled[0]) for row in below if row.filled)
    if count == 3 and not any(list(map(integer_of, row.filled[:2])) == [0, 1] for row in below):
        raise InputError(
            f"{source}, line {first.line}: 0, 1, 2 could number the columns, or say that "
            "f(01) = 2. Put #header or #noheader after the path"
        )
    return count == 3


def _take_footer(grid: Grid, delimiter: str) -> None:
    while grid.rows[0].extent > 1 and len(grid.rows) > 1:
        row = grid.rows[-1]
        text = " ".join(row.filled)
        if len(row.filled) > 1 and delimiter != " ":
            break
        if not re.search(r"[^\W\d]{3}", text) or is_value(row.filled[0]) or _mostly_values(text):
            break
        grid.aside["footer"].insert(0, grid.rows.pop().line)


def _take_header(grid: Grid, row: Row, lines: list[str], delimiter: str) -> bool:
    """The line above the values is the header if it has a name for each column."""
    extents = {other.extent for other in grid.rows} - {0} or {1}
    width, options, line = max(extents), [row.cells], lines[row.line - 1]
    if delimiter == " ":  # a name may hold a space
        left, _, right = _SEPARATOR.sub("|", line.strip().strip("|")).partition("|")
        options += [
            line.split(),
            re.split(r"\s{2,}", line.strip()),
            [*left.split(), "", right.strip()],
        ]
    elif delimiter == "," and "(" in line and '"' not in line:  # f(a,b), typed with no quotes
        options.insert(0, [name.strip() for name in re.split(r",(?![^(]*\))", line)])
    numbers = {other.cells[0] for other in grid.rows}
    numbered = len(numbers) == len(grid.rows) and all(map(str.isdigit, numbers))
    indented = delimiter == " " and line.startswith(" " * max(map(len, numbers)))
    indented &= not any(lines[other.line - 1].startswith(" ") for other in grid.rows)
    for names in options:
        extent = Row(0, names).extent
        remarks = not any(is_plain(cell) for other in grid.rows for cell in other.cells[extent:])
        if names is not options[0] and not extents & {extent, extent + numbered}:
            continue
        printed = delimiter in " \t" and not names_index(names[0])
        short = extents == {extent + 1} and len(numbers) > 2 and (printed or not remarks)
        if numbered and (short or (indented and extent < width and names[0])):
            names = ["", *names]  # R and pandas print no name above the row numbers
        elif (extent == 1 < width) or not (extent in extents or (extent < width and remarks)):
            continue
        grid.header, grid.header_line = names, row.line
        return True
    names = row.filled
    if row.extent > 1 and (
        width < row.extent <= min(len(other.cells) for other in grid.rows)
        or any(map(in_family, names, names[1:]))
        or (row.extent > width and delimiter != " " and all(map(str.isidentifier, names)))
    ):
        grid.header, grid.header_line = row.cells, row.line  # the rows are then found ragged
    return bool(grid.header)


def _take_commented_header(grid: Grid, comments: dict[int, str], delimiter: str) -> None:
    """numpy writes its header as a comment, and a spreadsheet may call its first column #."""
    number = max((k for k in comments if k < grid.rows[0].line), default=0)
    width = max(row.extent for row in grid.rows)
    text = comments.get(number, "")
    mark = delimiter if delimiter in text else ","
    lines = [text.lstrip("#%/ ").strip(), text]
    for row in chain.from_iterable(_sample([line], mark) for line in lines):
        if row.extent == width > 1 and row.cells[0] and not any(map(is_plain, row.cells)):
            grid.header, grid.header_line = row.cells, number
            grid.aside["comment"].remove(number)
            return
