"""Files that name many functions: a list of function strings, or a table that qqtui exported."""

import csv
import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from qqtui.functions.readers.table.splitting import allow_long_cells
from qqtui.support import files
from qqtui.support.errors import InputError

_HEADINGS = ("f", "function", "functions", "formula", "formulas", "name", "expression")
_EMBEDDED = re.compile(r"% function: (.*)|<!-- function: (.*) -->")
_CSV_HEADER = re.compile(r'(?im)^(?:[^\n]{0,200}?([,;\t]))? *"?function"? *(?(1)(?:\1|$)|([,;\t]))')
_MARKDOWN_HEADER = re.compile(r"(?im)^ *\| *function *\|")
_PREAMBLE = 2000


class ListedFunction(NamedTuple):
    """A line's number, its function string, and the comment after it."""

    number: int
    text: str
    comment: str = ""


def table_format(text: str) -> str:
    """The kind of exported table that a text starts like, or the empty string."""
    if re.search(r"(?m)^(% function: |<!-- function: |function & name & )", text):
        return "embedded"
    if re.match(
        r'(?i)\s*\{[^\n]*?"function"\s*:\s*"[^\n]*(\}\s*\n\s*\{|"(name|n)"|\}\s*$|$)', text
    ):
        return "jsonl"
    if _MARKDOWN_HEADER.search(text, 0, _PREAMBLE):
        return "markdown"
    return "csv" if _CSV_HEADER.search(text[:_PREAMBLE]) else ""


def function_lines(text: str, source: str) -> Iterator[ListedFunction]:
    """Each function string in a file, unread, with its line."""
    readers = {"embedded": _embedded, "jsonl": _json_lines, "markdown": _markdown, "csv": _csv}
    return readers.get(table_format(text), _plain)(text, source)


def _plain(text: str, source: str) -> Iterator[ListedFunction]:
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        # A spreadsheet quotes a cell that holds a comma, and pads rows with empty cells.
        bare = line.strip().rstrip(",;").strip()
        if len(bare) > 1 and bare[0] == bare[-1] == '"':
            bare = bare[1:-1].replace('""', '"')
        # A # that touches the text chooses a file's output.
        string, *comment = re.split(r"(?:^|\s)#+", bare, maxsplit=1)
        if string := string.strip():
            lines.append(ListedFunction(number, string, " ".join("".join(comment).split())))
    headed = len(lines) > 1 and lines[0].text.lower() in _HEADINGS
    return iter(lines[headed:])


def _embedded(text: str, source: str) -> Iterator[ListedFunction]:
    found: list[tuple[int, list[str]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if start := _EMBEDDED.fullmatch(line):
            found.append((number, [start[1] or start[2] or ""]))
        elif found and line.startswith("%+ "):
            found[-1][1].append(line.removeprefix("%+ "))
    if not found and "% function:" not in text and "\\multicolumn" in text:
        raise InputError(f"{source} does not hold its functions' strings; export the table again")
    return (ListedFunction(number, "".join(parts)) for number, parts in found)


def _json_lines(text: str, source: str) -> Iterator[ListedFunction]:
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            place = f"{source}, line {number}"
            record = {
                k.strip().lower(): v for k, v in files.parse_json(line, source, number).items()
            }
            string = record.get("definition") or record.get("function")
            if not isinstance(string, str):
                raise InputError(f'{place}: expected a function string under the key "function"')
            yield ListedFunction(number, string)


def _markdown(text: str, source: str) -> Iterator[ListedFunction]:
    started = False
    for number, line in enumerate(text.split("\n"), 1):
        if _MARKDOWN_HEADER.match(line):
            started = True
        elif started and line.lstrip().startswith("|") and line.strip("|-: "):
            cell = re.match(r"\s*\|((?:[^\\|]+|\\.)*+)\|", line)
            if not cell:
                raise InputError(f"{source}, line {number}: the row is cut short")
            yield ListedFunction(number, re.sub(r"\\(.)", r"\1", cell[1].strip()))


def _csv(text: str, source: str) -> Iterator[ListedFunction]:
    """The function strings in a table of results, each with its line."""
    head = _CSV_HEADER.search(text[:_PREAMBLE])
    assert head
    above = text.count("\n", 0, head.start())
    allow_long_cells()
    stream = io.StringIO(text[head.start() :])
    reader = csv.reader(stream, delimiter=head[1] or head[2], skipinitialspace=True)
    try:
        names = [name.strip().lower() for name in next(reader)]
        width = len(",".join(names).rstrip(",").split(","))
        for cells in reader:
            row = dict(zip(names, map(str.strip, cells), strict=False))
            number = above + reader.line_num
            if not any(row.values()) or row.get("function", "").lower() == "function":
                continue
            if cells[0].startswith("#"):
                continue
            # A lost quote or a cut would leave a shorter string, which may name another function.
            if any(cells[len(names) :]) or len(cells) < min(width, names.index("function") + 2):
                raise InputError(
                    f"{source}, line {number}: ragged row; {len(cells)} cells where the header "
                    f"has {width}"
                )
            string = row.get("definition") or row["function"]
            yield ListedFunction(number, re.sub(r"^'(?=\s*[-=+@])", "", string))
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{source}, line {above + reader.line_num}: {error}") from None
