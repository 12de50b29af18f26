"""The catalogue's columns: which there are, which fit, and what a cell says."""

import math
from typing import NamedTuple

from qqtui.catalogue.catalogue import Catalogue
from qqtui.catalogue.grid import MEASURES
from qqtui.sdp.solution import success_text
from qqtui.studies.summary import complexity_text
from qqtui.tui.drawing import Colours

LABEL, NAME = "function", "name"
_MARGINS = 3  # the cursor's mark, and a space and a mark on the right
_LABEL_WIDTHS, _NAME_WIDTHS = (8, 18), (8, 28, 48)  # least, (usual,) most


class Column(NamedTuple):
    name: str
    heading: str
    width: int


def sortable(catalogue: Catalogue) -> dict[str, str]:
    """The title of each column that the list can be sorted by."""
    titles = {name: MEASURES[name] for name in ("d", "qe", "na", "deg")} | MEASURES
    return titles | {f"p{t}": f"success, t={t}" for t in catalogue.queries}


def label_width(catalogue: Catalogue) -> int:
    size = catalogue.collection.size
    some = [*range(min(size, 40)), *range(size)[-1:]]
    lengths = [len(catalogue.member(row).function.label) for row in some]
    return min(_LABEL_WIDTHS[1], max([_LABEL_WIDTHS[0], *lengths]))


def every_column(queries: range, sort: str, label: int, width: int) -> list[Column]:
    """A measure that has no column of its own gets one while the list is sorted by it."""
    wide = len(queries) > 8
    numbers = [Column("d", "D", 2 + wide), Column("qe", "Q_E", 5 + 2 * wide)]
    label = max(_LABEL_WIDTHS[0], min(label, width - _MARGINS - _cells(numbers)))
    numbers.append(Column("na", "na", 2 + wide))
    if sort in MEASURES and all(sort != column.name for column in numbers):
        numbers.append(Column(sort, sort, max(3, len(sort))))
    numbers += [Column(f"p{t}", f"t={t}", 7) for t in queries]
    numbers += [Column("deg", "deg", 3)] * (sort != "deg")
    first, room = Column(LABEL, LABEL, label), width - label - _MARGINS - 1
    least, usual, most = _NAME_WIDTHS
    if room - _cells(numbers[:2]) < least:  # the name would push Q_E off, so it goes last
        return [first, *numbers, Column(NAME, NAME, max(1, room))]
    # The name gives way to the first three success columns, and grows once all of them fit.
    name = max(least, min(usual, room - _cells(numbers[:6])), min(most, room - _cells(numbers)))
    return [first, Column(NAME, NAME, name), *numbers]


def fitted(columns: list[Column], skipped: int, sort: str, width: int) -> tuple[list[Column], int]:
    """The columns that show, and how many are skipped after the first.

    No more are skipped than it takes to see the last. For -1, it is the sorted one.
    """
    first, *others = columns

    def shown(skip: int) -> list[Column]:
        room = width - first.width - _MARGINS
        return [c for k, c in enumerate(others[skip:], skip + 1) if _cells(others[skip:k]) <= room]

    def skip_to(name: str) -> int:
        reach = (k for k in range(len(others)) if any(c.name == name for c in shown(k)))
        return next(reach, 0)

    skip = skip_to(sort) if skipped < 0 else min(skipped, skip_to(others[-1].name))
    return [first, *shown(skip)], skip


def _cells(columns: list[Column]) -> int:
    return sum(column.width + 1 for column in columns)


def cell(catalogue: Catalogue, row: int, column: str, paint: Colours) -> tuple[str, str | None]:
    """The text and its colour."""
    if column in (LABEL, NAME):
        member = catalogue.member(row)
        return (member.title, paint.muted) if column == NAME else (member.function.label, None)
    if column == "qe":
        lower, upper, estimate = (catalogue.value(name, row) for name in ("lower", "upper", "qe"))
        star = "★" if catalogue.value("beats", row) else " "
        colour = paint.proven if catalogue.value("proven", row) else paint.numerical
        return complexity_text(lower or 0, upper, estimate) + star, colour
    if math.isnan(value := catalogue.columns[column][row]):
        return "·", paint.muted
    if column in MEASURES:
        return str(int(value)), None
    return ("1", paint.proven) if value == 1 else (success_text(value, 4), None)
