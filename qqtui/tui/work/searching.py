"""Filtering and sorting a list for the screen. This runs on a thread."""

from collections.abc import Sequence
from typing import NamedTuple

from qqtui.lists.catalogue.catalogue import Catalogue, Matches
from qqtui.lists.catalogue.filters import Filter, asked_quantities
from qqtui.lists.catalogue.quantities import Quantity, measure_keys
from qqtui.support.errors import InputError, LimitError


class ListChoices(NamedTuple):
    """All that the user has chosen of the list.

    `top` is the first row in view. `skipped` columns are scrolled off; -1 follows the sorted one.
    `more` has the columns that were added, with commas between them.
    """

    collection: str = "highlights"
    filter: str = ""
    sort: str = ""
    descending: bool = False
    top: int = 0
    skipped: int = -1
    more: str = ""


class SearchResult(NamedTuple):
    """The `matches` of a `condition`, which is the filter up to its `fault`, if it has one.

    The `asked` quantities get a column. The rows in `todo` lack some measure among `keys`, and
    `refusal` says why they are not computed, if they are too many.
    """

    condition: str
    matches: Matches
    fault: InputError | None
    asked: list[Quantity]
    todo: list[int]
    keys: list[str]
    refusal: str


def search(
    catalogue: Catalogue, listing: ListChoices, hidden: Sequence[Quantity] = ()
) -> SearchResult:
    """While the filter has a fault, as it does with a term half typed, the terms before it hold.

    The `hidden` quantities are computed too, for a plot or a grid, but get no column.
    """
    condition, fault = _readable(listing.filter)
    try:
        asked = asked_quantities(condition, listing.sort, filter(None, listing.more.split(",")))
    except InputError:  # the order or a column was saved by another release
        return search(catalogue, listing._replace(sort="", more=""), hidden)
    matches = catalogue.search(condition, listing.sort, listing.descending)
    columns = [column for quantity in (*asked, *hidden) for column in quantity.columns]
    try:
        lacking, refusal = catalogue.lacking(matches, columns).tolist(), ""
    except LimitError as error:
        lacking, refusal = [], str(error)
    if lacking:
        return SearchResult(
            condition, matches, fault, asked, lacking, measure_keys(columns), refusal
        )
    return SearchResult(
        condition, matches, fault, asked, catalogue.incomplete().tolist(), [], refusal
    )


def _readable(text: str) -> tuple[str, InputError | None]:
    try:
        readable, mistake = Filter.up_to_a_mistake(text)
    except LimitError as error:
        return "", error
    return readable.text, mistake
