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
_SMALL_SIZE, _SIZE, _LARGE_SIZE = 6, 8, 10  # of the font
# The widths here are those at the middle size. This is how much each size stretches them.
_STRETCH = {_SMALL_SIZE: 0.88, _SIZE: 1, _LARGE_SIZE: 1.25}
_FONT_SCALE = 1.07  # how much wider this font is than the one that `latex.width` measures
_TYPEWRITER_ADVANCE = 4.3
_GAP, _LEAST_GAP = 9, 3
_LEAST_TEXT_WIDTH = 36
_WIDEST_FUNCTION = 82
_NAME_WIDTHS = (100, 190)  # a long name gets the least of these, or more if the page has room
_PAGE_LINES, _LARGE_PAGE_LINES = 46, 36
# A cell of more lines is cut with a mark, since a row cannot be broken between pages.
_CELL_LINES = 16
_HEAVY_RULE = r"\noalign{\vskip2pt\hrule height.8pt\vskip2pt}"
_LIGHT_RULE = r"\noalign{\vskip2pt\hrule height.4pt\vskip2pt}"

_Lines = list[str]
"""The LaTeX of each line of a cell."""


def latex_table(rows: Sequence[ResultRow], columns: Columns) -> Iterator[str]:
    """The function starts every part of a table that is too wide for one."""
    headings = latex_cells.number_headings(columns)
    numbers = [latex_cells.number_cells(row, columns) for row in rows]
    number_widths = [
        _FONT_SCALE * max(latex.width(cell.like) for cell in set(column))
        for column in zip(headings, *numbers, strict=True)
    ]
    texts = _texts(rows, columns)
    size, gap, text_widths = _layout(texts, number_widths, columns.only)
    titles = [*texts, *(cell.source for cell in headings)]
    text_cells = [
        [(_function if title == "function" else _name)(text, width) for text in texts[title]]
        for title, width in zip(texts, text_widths, strict=True)
    ]
    body = [
        [*words, *([cell.source] for cell in cells)]
        for *words, cells in zip(*text_cells, numbers, strict=True)
    ]
    yield rf"\par\begingroup\fontsize{{{size}}}{{{size + 2}}}\selectfont"
    yield rf"\setlength{{\tabcolsep}}{{{gap / 2:g}pt}}"
    parts = _parts([*text_widths, *number_widths], gap, _STRETCH[size])
    written = [line for part in parts for line in _tabulars(titles, body, part, len(texts))]
    yield from written
    yield rf"\noindent\raggedright\fontsize{{{_SIZE}}}{{{_SIZE + 2}}}\selectfont"
    yield from latex_cells.notes(columns, "\n".join(written))
    yield r"\par\endgroup"


def _texts(rows: Sequence[ResultRow], columns: Columns) -> dict[str, list[str]]:
    """The columns of text, by their headings. A paper calls a kept function by its name alone."""
    if columns.only:
        texts = {"function": [row.function.removeprefix("my:") for row in rows]}
        texts |= {text: [getattr(row, text) for row in rows] for text in columns.texts}
        if texts.get("name") == texts["function"]:
            del texts["name"]
    else:
        texts = {"function": [row.function for row in rows]}
        texts["name"] = [row.failure or row.name for row in rows]
    return {title: list(map(printable, column)) for title, column in texts.items()}


def _layout(
    texts: dict[str, list[str]], number_widths: Sequence[float], chosen: bool
) -> tuple[int, int, list[float]]:
    """The size of the font, the gap between columns, and the width of each column of text.

    Chosen columns get a paper's own size if they fit in it. To stay in one table, long texts wrap,
    then the gaps close, and at last the font shrinks.
    """
    functions, *names = texts.values()
    longest = [max(map(_function_width, functions), default=0)]
    longest += [_FONT_SCALE * max(map(latex.width, set(each)), default=0) for each in names]
    longest = [max(width, _LEAST_TEXT_WIDTH) for width in longest]

    def room(gap: int, size: int = _SIZE) -> float:
        """The width that the numbers leave for the texts."""
        gaps = gap * (len(texts) + len(number_widths) - 1)
        return (latex.PAGE_WIDTH - gaps - 1) / _STRETCH[size] - sum(number_widths)

    if chosen:
        if sum(longest) <= room(_GAP, _LARGE_SIZE) and len(functions) <= _LARGE_PAGE_LINES:
            return _LARGE_SIZE, _GAP, longest
        tries = [(_SIZE, _GAP, most) for most in range(latex.PAGE_WIDTH, _WIDEST_FUNCTION, -1)]
        narrower = range(_WIDEST_FUNCTION, _LEAST_TEXT_WIDTH, -1)
        gaps = range(_GAP, _LEAST_GAP - 1, -1)
        tries += [
            (size, gap, most) for most in narrower for size in (_SIZE, _SMALL_SIZE) for gap in gaps
        ]
        for size, gap, most in tries:
            widths = [min(width, most) for width in longest]
            if sum(widths) <= room(gap, size):
                return size, gap, widths
    function = min(longest[0], _WIDEST_FUNCTION)
    least, most = _NAME_WIDTHS
    name = min(most, max(least, room(_GAP) - function))
    return _SIZE, _GAP, [function, *(min(width, name) for width in longest[1:])]


def _is_code(function: str) -> bool:
    """A function string is set as code, and a formula as mathematics."""
    return function.isascii() and not latex_cells.is_formula(function)


def _function_width(text: str) -> float:
    as_code = len(text) * _TYPEWRITER_ADVANCE
    return as_code if _is_code(text) else max(as_code, _FONT_SCALE * latex.width(text))


def _function(text: str, width: float) -> _Lines:
    if not _is_code(text):
        return _name(text, width)
    length = int(width / _TYPEWRITER_ADVANCE + 0.1)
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


def _parts(widths: Sequence[float], gap: int, stretch: float) -> list[list[int]]:
    """The columns of each part of the table."""
    parts = [[0]]
    for column in range(1, len(widths)):
        width = stretch * sum(widths[each] for each in [*parts[-1], column])
        if width + gap * len(parts[-1]) > latex.PAGE_WIDTH:
            parts.append([0])
        parts[-1].append(column)
    return parts


def _tabulars(
    titles: Sequence[str], body: Sequence[list[_Lines]], part: list[int], text_columns: int
) -> Iterator[str]:
    """Some columns of the table, as a tabular for each page."""
    alignment = "".join("l" if column < text_columns else "r" for column in part)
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
