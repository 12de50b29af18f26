"""What `list` gives: a collection with all that is asked of it computed, and its rows."""

import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.parse import read
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.collections import Members, collection_of
from qqtui.lists.catalogue.filters import Filter, asked_quantities
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.lists.catalogue.rows import Columns, record

_TEXTS = ("function", "name", "failure", "definition")


class _Scratch(Store):
    """It stands in for a store that was not given, and so cannot know what the user has kept."""

    def resolve(self, text: str) -> BooleanFunction:
        return read(text)


@contextmanager
def store_or_scratch(store: Store | None) -> Iterator[Store]:
    """The caller's store, or an empty one that leaves nothing behind."""
    if store is not None:
        yield store
        return
    with tempfile.TemporaryDirectory() as folder, _Scratch(folder) as scratch:
        yield scratch


def measured_catalogue(
    members: Members,
    condition: str,
    quantities: Iterable[str],
    store: Store,
    reporter: Reporter,
    warn: Callable[[str], None] = warnings.warn,
) -> Catalogue:
    """A collection, with every measure computed that the filter and the quantities need."""
    Filter.parse(condition)  # a mistake is refused before any work
    columns = [column for text in quantities for column in Quantity.parse(text).columns]
    catalogue = Catalogue(collection_of(members, store, reporter), store)
    for warning in catalogue.warnings:
        warn(warning)
    catalogue.supply(reporter, condition, columns)
    return catalogue


def rows(
    collection: Members,
    columns: str | Iterable[str] | None = None,
    filter: str = "",
    sort: str = "",
    *,
    reverse: bool = False,
    store: Store | None = None,
    reporter: Reporter | None = None,
) -> list[dict[str, Any]]:
    """What `list` gives, as a dictionary for each function: ready for `pandas.DataFrame`.

    With `columns`, each has the function and just those. A rational is a `Fraction`, and what is
    not known is None. Measures are computed, but nothing is solved.

    >>> rows(["maj:3", "and:2"], columns="n,QE,R0", filter="QE<D")
    [{'function': 'maj:3', 'n': 3, 'QE': 2, 'R0': Fraction(8, 3)}]
    """
    chosen = None if columns is None else Columns.chosen(columns)
    asked = [each.name for each in asked_quantities(filter, sort, chosen.asked if chosen else ())]
    with store_or_scratch(store) as used:
        catalogue = measured_catalogue(collection, filter, asked, used, reporter or Reporter())
        shown = chosen or Columns(catalogue.queries, asked=asked)
        shown = shown.with_names(catalogue.collection.commented)
        if (matches := catalogue.search(filter, sort, reverse)).hint:
            warnings.warn(matches.hint, stacklevel=2)
        table = catalogue.table(matches.rows, reporter, asked)
        return [_with_fractions(record(row, shown)) for row in table]


def _with_fractions(data: dict[str, Any]) -> dict[str, Any]:
    """A record holds a rational as text, such as `8/3`."""
    for key, field in data.items():
        if isinstance(field, str) and "/" in field and key not in _TEXTS:
            data[key] = Fraction(field)
    return data
