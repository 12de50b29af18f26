"""From lines to cells: finding the delimiter, and splitting at it."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table.cells import has_values, is_mostly_values, is_plain, is_value
from qqtui.functions.readers.table.grid import Row
from qqtui.support import limits
from qqtui.support.errors import InputError

# In order of preference: a semicolon comes before a comma, which may be a decimal mark.
_DELIMITERS = "\t;,|& "
_FOR_PEOPLE = "|& "  # these have no quoting rules
SAMPLE = 50
"""So many lines are looked at to choose a delimiter, or to tell a header from a row."""
SEPARATOR = re.compile(r"\|+|-+>|=>|→|↦|(?<=\S):(?=\s)|(?<=\s)[:=](?=\s)")
"""What stands between the inputs and the output in a line with spaces."""
_WEIGHT_OF_X = re.compile(r"\s*\|x\|(?=\s)")


def allow_long_cells() -> None:
    """A cell may be a whole truth table. The csv module's limit is global, so only raise it."""
    csv.field_size_limit(max(csv.field_size_limit(), int(limits.STRING_LENGTH)))


def split(lines: Sequence[str], delimiter: str, source: str) -> Iterator[Row]:
    """A row for each line that has a cell."""
    if delimiter not in _FOR_PEOPLE:
        yield from _csv_rows(lines, delimiter, source)
        return
    for number, line in enumerate(lines, 1):
        if any(cells := _cells(line, delimiter)):
            yield Row(number, cells)


def _csv_rows(lines: Sequence[str], delimiter: str, source: str) -> Iterator[Row]:
    """The rows under one delimiter. A quote that swallows other rows is refused."""
    allow_long_cells()
    reader = csv.reader((f"{k}\n" for k in lines), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for raw in reader:
            inside_quotes = lines[number : reader.line_num]
            if any(map(is_mostly_values, inside_quotes)):
                raise TableError(f"{source}, line {number}", "a quote swallows the rows after it")
            # pandas writes a lone empty cell as "", to tell it from a blank line.
            if any(cells := list(map(str.strip, raw))) or lines[number - 1].strip() == '""':
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise TableError(f"{source}, line {number}", str(error)) from None


def _cells(line: str, delimiter: str) -> list[str]:
    """The cells of a line that is laid out for people. A bar among spaces is an empty column."""
    if delimiter != "|" and (weight := _WEIGHT_OF_X.match(line)):  # those bars are no borders
        return ["|x|", *_cells("x" + line[weight.end() :], delimiter)[1:]]
    line = line.strip().removeprefix("|").removesuffix("|")
    if delimiter == " ":
        words = re.findall(r'"[^"]*"|\S+', SEPARATOR.sub(" | ", line))
        return ["" if word == "|" else word.strip('"') for word in words]
    cells = (cell.strip() for cell in re.split(rf"(?<!\\)\{delimiter}", line))
    return list(map(_without_markdown, cells))


def _without_markdown(cell: str) -> str:
    """Without the marks of bold type, code or mathematics around it, and without escapes."""
    return re.sub(r"^(\*\*|[`$])(.+)\1$|^\\(\*)$", r"\2\3", cell).replace(r"\|", "|")


def sample(lines: Sequence[str], delimiter: str) -> list[Row]:
    """The first rows. A fault in them is reported when the whole file is split."""
    try:
        return list(islice(split(lines, delimiter, ""), SAMPLE))
    except InputError:
        return [Row(0, line.split(delimiter)) for line in lines[:SAMPLE] if line.strip(delimiter)]


def delimiter_of(lines: Sequence[str]) -> str:
    """The one that splits most lines into values, and leaves the fewest cells that are none."""

    def is_row(row: Row, delimiter: str) -> bool:
        is_split = len(row.cells) > 1 or (delimiter == "|" and "|" in lines[row.line - 1])
        if not (is_split and row.filled):
            return False
        # A label may come before its input, or on each side. With spaces, that could be a title.
        has_bits = is_plain(row.filled[-1]) or 2 * sum(map(is_plain, row.filled)) >= len(row.filled)
        return has_values(row.filled) or (delimiter != " " and has_bits)

    def score(delimiter: str) -> tuple[int, int]:
        rows = [row for row in sample(lines, delimiter) if is_row(row, delimiter)]
        return len(rows), -sum(not is_value(cell) for row in rows for cell in row.cells)

    return max(_DELIMITERS, key=score)
