"""A table of any size as LaTeX tabulars that each fit a page.

Only the kernel's `tabular` is used, so that a paper needs no package to include the file.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from qqtui.lists.catalogue import latex_cells
from qqtui.lists.catalogue.rows import Columns, ResultRow
from qqtui.support import latex
from qqtui.support.errors import printable

# Lengths are in points.
_FONT = r"\fontsize{8}{10}\selectfont"
_FONT_SCALE = 1.07  # how much wider this font is than the one that `latex.width` measures
_TYPEWRITER_ADVANCE = 4.3
_GAP = 9
_LEAST_TEXT_WIDTH = 36
_WIDEST_FUNCTION = 80
_NAME_WIDTHS = (100, 190)  # a long name gets the least of these, or more if the page has room
_PAGE_LINES = 46
# A cell of more lines is cut with a mark, since a row cannot be broken between pages.
_CELL_LINES = 16
_TEXT_COLUMNS = 2  # the function and its name
_HEAVY_RULE = r"\noalign{\vskip2pt\hrule height.8pt\vskip2pt}"
_LIGHT_RULE = r"\noalign{\vskip2pt\hrule height.4pt\vskip2pt}"

_Lines = list[str]
"""The LaTeX of each line of a cell."""


def latex_table(rows: Sequence[ResultRow], columns: Columns) -> Iterator[str]:
    """The function starts every part of a table that is too wide for one."""
    headings = latex_cells.number_headings(columns)
    numbers = [latex_cells.number_cells(row, columns) for row in rows]
    functions = [printable(row.function) for row in rows]
    names = [printable(row.failure or row.name) for row in rows]
    number_widths = [
        _FONT_SCALE * max(latex.width(cell.like) for cell in set(column))
        for column in zip(headings, *numbers, strict=True)
    ]
    widths = [*_text_widths(functions, names, number_widths), *number_widths]
    titles = ["function", "name", *(cell.source for cell in headings)]
    body = [
        [_function(function, widths[0]), _name(name, widths[1]), *([c.source] for c in cells)]
        for function, name, cells in zip(functions, names, numbers, strict=True)
    ]
    yield rf"\par\begingroup{_FONT}\setlength{{\tabcolsep}}{{{_GAP / 2:g}pt}}"
    written = [line for part in _parts(widths) for line in _tabulars(titles, body, part)]
    yield from written
    yield r"\noindent\raggedright"
    yield from latex_cells.notes(columns, "\n".join(written))
    yield r"\par\endgroup"


def _typewriter_width(text: str) -> float:
    return len(text) * _TYPEWRITER_ADVANCE


def _text_widths(
    functions: Sequence[str], names: Sequence[str], number_widths: Sequence[float]
) -> tuple[float, float]:
    """The widths of the function and of its name, which takes what the numbers leave."""
    longest = max(map(_typewriter_width, functions), default=0)
    function = max(_LEAST_TEXT_WIDTH, min(longest, _WIDEST_FUNCTION))
    if not all(text.isascii() for text in functions):
        function = _WIDEST_FUNCTION
    room = latex.PAGE_WIDTH - function - _GAP - sum(width + _GAP for width in number_widths)
    least, most = _NAME_WIDTHS
    longest = _FONT_SCALE * max(map(latex.width, set(names)), default=0)
    return function, max(_LEAST_TEXT_WIDTH, min(longest, most, max(least, room - 1)))


def _function(text: str, width: float) -> _Lines:
    """A function string is set as code, and a formula as mathematics."""
    if latex_cells.is_formula(text) or not text.isascii():
        return _name(text, width)
    length = int(width / _TYPEWRITER_ADVANCE + 0.5)
    lines = (text[start : start + length] for start in range(0, len(text), length))
    return _cut(map(latex.typewriter, lines))


def _name(text: str, width: float) -> _Lines:
    lines = list(islice(latex.wrapped(text, width / _FONT_SCALE), _CELL_LINES + 1))
    # A line may have been broken inside a word, which is then no formula.
    if latex_cells.is_formula(text) and all(map(latex_cells.is_formula, lines)):
        return _cut(map(latex_cells.formula, lines))
    return _cut(map(latex.escaped, lines))


def _cut(lines: Iterator[str]) -> _Lines:
    kept = list(islice(lines, _CELL_LINES + 1))
    return kept if len(kept) <= _CELL_LINES else [*kept[: _CELL_LINES - 1], r"\ldots"]


def _parts(widths: Sequence[float]) -> list[list[int]]:
    """The columns of each part of the table."""
    parts = [[0]]
    for column in range(1, len(widths)):
        if sum(widths[each] + _GAP for each in parts[-1]) + widths[column] > latex.PAGE_WIDTH:
            parts.append([0])
        parts[-1].append(column)
    return parts


def _tabulars(
    titles: Sequence[str], body: Sequence[list[_Lines]], part: list[int]
) -> Iterator[str]:
    """Some columns of the table, as a tabular for each page."""
    alignment = "".join("l" if column < _TEXT_COLUMNS else "r" for column in part)
    rows = [_row_lines([cells[column] for column in part]) for cells in body]
    for page in _pages(rows):
        yield rf"\noindent\begin{{tabular}}{{@{{}}{alignment}@{{}}}}{_HEAVY_RULE}"
        yield " & ".join(titles[column] for column in part) + rf" \\ {_LIGHT_RULE}"
        yield from page
        yield rf"{_HEAVY_RULE}\end{{tabular}}\par\medskip"


def _row_lines(cells: Sequence[_Lines]) -> list[str]:
    return [
        " & ".join(cell[line] if line < len(cell) else "" for cell in cells) + r" \\"
        for line in range(max(map(len, cells)))
    ]


def _pages(rows: Sequence[list[str]]) -> list[list[str]]:
    pages: list[list[str]] = [[]]
    for lines in rows:
        if len(pages[-1]) + len(lines) > _PAGE_LINES:
            pages.append([])
        pages[-1] += lines
    return pages
