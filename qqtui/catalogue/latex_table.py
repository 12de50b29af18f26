"""A table of any size as LaTeX tabulars that each fit a page.

Only the kernel's `tabular` is used, so that a paper needs no package to include the file.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from qqtui import latex

# In points, at \scriptsize, for the article class: the narrowest of the usual one-column pages.
_PAGE_WIDTH = 345
_GAP = 4
_PAGE_LINES = 56
_TEXT_WIDTHS = (72, 88)
_LEAST_TEXT_WIDTH = 36
# A cell of more lines is cut with a mark, since a row cannot be broken between pages.
_CELL_LINES = 16
# Advance widths in Computer Modern at 7 points, rounded up.
_WIDTHS = (
    (re.compile(r"[il.,:;!' ]"), 2.7),
    (re.compile(r"[fjrst()\[\]|\-]"), 3.3),
    (re.compile(r"[0-9acegoz_^~*?/]"), 4.05),
    (re.compile(r"[bdhknpquvxy]"), 4.5),
    (re.compile(r"[MWm@]"), 8.1),
)
_WIDE, _SPELLED_OUT = 6.7, 46.0


def latex_table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], legend: str
) -> Iterator[str]:
    """The first two columns are text, which is wrapped. The first starts every part of a table
    that is too wide for one.
    """
    widths = [max(map(_width, set(column))) for column in zip(headings, *rows, strict=True)]
    for k, most in enumerate(_TEXT_WIDTHS):
        widths[k] = max(_LEAST_TEXT_WIDTH, min(widths[k], most))
    yield rf"\par\begingroup\scriptsize\setlength{{\tabcolsep}}{{{_GAP / 2:g}pt}}"
    for part in _parts(widths):
        start = [rf"\noindent\begin{{tabular}}{{@{{}}{''.join('lr'[k > 1] for k in part)}@{{}}}}"]
        start.append(" & ".join(latex.escaped(headings[k]) for k in part) + r" \\ \hline")
        for page in _pages([_lines(row, part, widths) for row in rows]):
            yield from [*start, *page, r"\hline \end{tabular}\par\medskip"]
    yield rf"\noindent\raggedright {latex.escaped(legend)}\par\endgroup"


def _width(text: str) -> float:
    return sum(map(_advance, text))


@cache
def _advance(char: str) -> float:
    if "U+" in latex.escaped(char):
        return _SPELLED_OUT
    return next((width for chars, width in _WIDTHS if chars.match(char)), _WIDE)


def _parts(widths: Sequence[float]) -> list[list[int]]:
    parts = [[0]]
    for k in range(1, len(widths)):
        if sum(widths[each] + _GAP for each in parts[-1]) + widths[k] > _PAGE_WIDTH:
            parts.append([0])
        parts[-1].append(k)
    return parts


def _lines(row: Sequence[str], part: Sequence[int], widths: Sequence[float]) -> list[str]:
    cells = [_wrapped(row[k], widths[k]) if k < len(_TEXT_WIDTHS) else [row[k]] for k in part]
    return [
        " & ".join(latex.escaped(cell[line]) if line < len(cell) else "" for cell in cells) + r" \\"
        for line in range(max(map(len, cells)))
    ]


def _wrapped(text: str, width: float) -> list[str]:
    """Lines that break at a space where there is one."""
    lines, line, used = [], "", 0.0
    for char in text:
        if line and used + _advance(char) > width:
            if len(lines) == _CELL_LINES - 1:
                return [*lines, line[:-3] + "…"]
            head, _, tail = line.rpartition(" ")
            lines.append(head or line)
            line = tail if head else ""
            used = _width(line)
        line, used = line + char, used + _advance(char)
    return [*lines, line]


def _pages(rows: Sequence[list[str]]) -> list[list[str]]:
    pages: list[list[str]] = [[]]
    for lines in rows:
        if len(pages[-1]) + len(lines) > _PAGE_LINES:
            pages.append([])
        pages[-1] += lines
    return pages
