"""The lines under the list that say what its headings and its marks mean."""

import re
from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from qqtui.functions.labels import CUT
from qqtui.lists.catalogue.columns import QE
from qqtui.tui.widgets.columns import NOT_SOLVED, Slot

_GAP = "  "
# A mark is explained only where a cell matches its pattern. In a formula, ~ is a negation.
_MARKS = {
    "✓": "✓ proven",
    CUT: f"{CUT} cut, with a checksum",
    r"~\d": "~ numerical",
    "≈": "≈ numerical",
    r"\.\.": "2..4 proven bounds",
    "★": "★ beats parity trees",
    "☆": "☆ may beat parity trees",
    r"SEL\(": "SEL(a, b, c) = c if a else b",
    NOT_SOLVED: f"{NOT_SOLVED} not solved",
    "ᴬ": "ᴬ shipped with qqtui",
}
_MEANINGS = {"D": "classical queries", QE.name: "exact quantum queries"}


def _entries(slots: Sequence[Slot], cells: str) -> Iterator[str]:
    """The most important come first."""
    columns = [column for slot in slots if slot.quantity for column in slot.quantity.columns]
    measures = [column for column in dict.fromkeys(columns) if not column.queries]
    successes = [column for column in columns if column.queries]
    for column in measures:
        yield f"{column.heading}: {_MEANINGS.get(column.name, column.title)}"
    for column in successes[:1]:
        yield f"{column.heading}: best {column.title}"
    yield from (meaning for mark, meaning in _MARKS.items() if re.search(mark, cells))


def legend_lines(slots: Sequence[Slot], cells: str, width: int, most: int) -> list[str]:
    """At most so many lines on the columns in view and on the marks in `cells`. None is cut."""
    lines: list[str] = []
    for entry in _entries(slots, cells):
        fitting = [k for k, line in enumerate(lines) if cell_len(line + _GAP + entry) <= width]
        if fitting:
            lines[fitting[-1]] += _GAP + entry
        elif len(lines) < most and cell_len(entry) <= width:
            lines.append(entry)
    return lines
