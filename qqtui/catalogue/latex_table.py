"""A table of any size as LaTeX tabulars that each fit a page.

Only the kernel's `tabular` is used, so that a paper needs no package to include the file.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from qqtui import latex

# Lengths are in points.
_GAP = 8
_PAGE_LINES = 60
_TEXT_WIDTHS = (72, 100)
_LEAST_TEXT_WIDTH = 36
# A cell of more lines is cut with a mark, since a row cannot be broken between pages.
_CELL_LINES = 16
_SYMBOLS = {"D": "$D$", "Q_E": "$Q_E$", "Q_E^na": r"$Q_E^{\mathrm{na}}$"}


def latex_table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], legend: str, last_group: int
) -> Iterator[str]:
    """The first two columns are text, which is wrapped. The first starts every part of a table
    that is too wide for one. The columns from `last_group` on are not split from each other.
    """
    widths = [max(map(latex.width, set(column))) for column in zip(headings, *rows, strict=True)]
    for k, most in enumerate(_TEXT_WIDTHS):
        widths[k] = max(_LEAST_TEXT_WIDTH, min(widths[k], most))
    yield rf"\par\begingroup{latex.SMALL}\setlength{{\tabcolsep}}{{{_GAP / 2:g}pt}}"
    for part in _parts(widths, last_group):
        start = [rf"\noindent\begin{{tabular}}{{@{{}}{''.join('lr'[k > 1] for k in part)}@{{}}}}"]
        names = (_SYMBOLS.get(headings[k]) or latex.escaped(headings[k]) for k in part)
        start.append(" & ".join(names) + r" \\ \hline")
        for page in _pages([_lines(row, part, widths) for row in rows]):
            yield from [*start, *page, r"\hline \end{tabular}\par\medskip"]
    yield rf"\noindent\raggedright {latex.escaped(legend)}\par\endgroup"


def _parts(widths: Sequence[float], last_group: int) -> list[list[int]]:
    parts = [[0]]
    for k in range(1, len(widths)):
        added = range(k, len(widths)) if k == last_group else [k]
        if sum(widths[each] + _GAP for each in (*parts[-1], *added)) - _GAP > latex.PAGE_WIDTH:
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
    lines = list(islice(latex.wrapped(text, width), _CELL_LINES + 1))
    return lines if len(lines) <= _CELL_LINES else [*lines[:-2], lines[-2][:-3] + "…"]


def _pages(rows: Sequence[list[str]]) -> list[list[str]]:
    pages: list[list[str]] = [[]]
    for lines in rows:
        if len(pages[-1]) + len(lines) > _PAGE_LINES:
            pages.append([])
        pages[-1] += lines
    return pages
