"""The list's columns on the screen: which there are, which fit, and what a cell says."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rich.cells import cell_len

from qqtui.knowledge.studies.summary import complexity_text
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.columns import QE, success_column
from qqtui.lists.catalogue.profiles import Profile
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.lists.catalogue.rows import STARS
from qqtui.lists.catalogue.values import NUMERICAL, PROVEN, value_text
from qqtui.quantum.sdp.solution import success_text
from qqtui.tui.drawing import Colours, with_exponent

LABEL, NAME = "function", "name"
USUAL_LABEL = "usual function"
"""Among the widths that are needed, that which most labels fit in."""
NOT_SOLVED = "·"
SORTED, REVERSED = "↑", "↓"
WIDEST = {LABEL: 20, NAME: 48}
"""A longer function string or name is cut. No number ever is."""

_MARGINS = 3  # the cursor's mark, and a space and a mark on the right
_NARROWEST_TEXT = 8
_SUCCESS_DIGITS = 4
_SUCCESS_WIDTH = len("0.0000")
_FIRST = [Quantity.parse(name) for name in ("D", "QE")]
_LAST = [Quantity.parse(name) for name in ("nonadaptive", "degree")]


class Slot(NamedTuple):
    """A column's place on the screen. The function and its name have no `quantity`."""

    name: str
    heading: str
    width: int
    quantity: Quantity | None = None


def leading(asked: Sequence[Quantity]) -> list[Quantity]:
    """The numbers that matter most: D, Q_E, and what the user asked about."""
    return list({quantity.name: quantity for quantity in (*_FIRST, *asked)}.values())


def main_slots(asked: Sequence[Quantity]) -> list[Slot]:
    """The function, its name and the leading numbers, before they have a width."""
    numbers = [Slot(each.name, each.heading, 0, each) for each in leading(asked)]
    return [Slot(LABEL, LABEL, 0), Slot(NAME, NAME, 0), *numbers]


def every_slot(
    queries: range, asked: Sequence[Quantity], sort: str, needed: Mapping[str, int], width: int
) -> list[Slot]:
    """Every column, in order. `needed` has the longest cell seen in each, by name.

    The leading numbers come first for room, then the whole name, and only then the others.
    """

    def slot(quantity: Quantity) -> Slot:
        least = _SUCCESS_WIDTH if quantity.queries else 1
        heading = len(quantity.heading) + (len(SORTED) if quantity.name == sort else 0)
        room = max(least, heading, needed.get(quantity.name, 0))
        return Slot(quantity.name, quantity.heading, room, quantity)

    numbers = [slot(quantity) for quantity in leading(asked)]
    successes = [Quantity.parse(success_column(t).name) for t in queries]
    taken = {each.name for each in numbers}
    others = [slot(quantity) for quantity in (*successes, *_LAST) if quantity.name not in taken]
    beside_label = _cells(numbers[: len(_FIRST)])
    label = max(_NARROWEST_TEXT, min(needed.get(LABEL, 0), width - _MARGINS - beside_label))
    beside_name = width - _MARGINS - 1 - _cells(numbers) - _NARROWEST_TEXT
    if max(_NARROWEST_TEXT, needed.get(USUAL_LABEL, label)) <= beside_name:
        label = min(label, beside_name)  # the few longer labels run on into the name
    first, room = Slot(LABEL, LABEL, label), width - label - _MARGINS - 1
    name = max(len(NAME), needed.get(NAME, 0))
    if room - _cells(numbers) < min(name, _NARROWEST_TEXT):  # it would push Q_E off, so it is last
        return [first, *numbers, *others, Slot(NAME, NAME, max(1, min(name, room)))]
    return [first, Slot(NAME, NAME, min(name, room - _cells(numbers))), *numbers, *others]


def fitted(slots: list[Slot], skipped: int, sort: str, width: int) -> tuple[list[Slot], int]:
    """The columns that show, and how many are skipped after the first.

    No more are skipped than it takes to see the last. For -1, it is the sorted one.
    """
    first, *others = slots
    room = width - first.width - _MARGINS

    def shown(skip: int) -> list[Slot]:
        ends = range(skip + 1, len(others) + 1)
        return [others[end - 1] for end in ends if _cells(others[skip:end]) <= room]

    def skip_to(name: str) -> int:
        reaching = (k for k in range(len(others)) if any(each.name == name for each in shown(k)))
        return next(reaching, 0)

    skip = skip_to(sort) if skipped < 0 else min(skipped, skip_to(others[-1].name))
    return [first, *shown(skip)], skip


def label_room(slots: list[Slot]) -> int:
    """The most cells that a label may take. It may run on into a name beside it."""
    beside = [slot.width + 1 for slot in slots[1:2] if slot.name == NAME]
    return slots[0].width + sum(beside)


def shared(slots: list[Slot], texts: list[str]) -> list[Slot]:
    """The columns for one row, with the line between its label and its name moved to suit them.

    A long label takes room from the name. A name takes room from a short label, if it then fits.
    """
    if len(slots) < 2 or slots[1].name != NAME:
        return slots
    label, name, *others = slots
    spare, lacking = label.width - cell_len(texts[0]), cell_len(texts[1]) - name.width
    moved = spare if spare < 0 else lacking if 0 < lacking <= spare else 0
    label, name = label._replace(width=label.width - moved), name._replace(width=name.width + moved)
    return [label, name, *others]


def _cells(slots: list[Slot]) -> int:
    return sum(slot.width + 1 for slot in slots)


def cell(catalogue: Catalogue, row: int, slot: Slot, paint: Colours) -> tuple[str, str | None]:
    """The text and its colour."""
    if slot.quantity is None:
        member = catalogue.member(row)
        return (member.title, paint.muted) if slot.name == NAME else (member.function.label, None)
    profile = catalogue.profile(row)
    if slot.quantity.column is QE:
        return _exact_quantum(profile), paint.proven if profile.proven else paint.numerical
    value = slot.quantity.value(profile)
    if slot.quantity.queries and value:
        if value.number is None:
            return NOT_SOLVED, paint.muted
        if value.standing == PROVEN and value.number == 1:
            return "1", paint.proven
        return success_text(float(value.number), _SUCCESS_DIGITS), None
    colours = {PROVEN: None, NUMERICAL: paint.numerical}
    colour = colours.get(value.standing if value else "", paint.muted)
    return with_exponent(value_text(value)), colour


def _exact_quantum(profile: Profile) -> str:
    unmarked = profile.upper is None or "parity" in profile.not_applicable
    star = "" if unmarked else STARS[profile.star]
    return complexity_text(profile.lower, profile.upper, profile.estimate) + (star or " ")
