"""What `plot` gives: the chart that was asked for, of a collection that may need work first."""

import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import TYPE_CHECKING

from qqtui.functions.npn import class_key
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.knowledge.studies.study import Study
from qqtui.lists.catalogue.catalogue import Catalogue, Matches
from qqtui.lists.catalogue.collections import Members
from qqtui.lists.catalogue.listing import measured_catalogue, store_or_scratch
from qqtui.lists.catalogue.quantities import Quantity, separate_texts
from qqtui.lists.plots import saving
from qqtui.lists.plots.chart import SUCCESS, Chart, column_chart, success_chart
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError, LimitError

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot(
    collection: Members,
    y: str | Iterable[str] = ("QE", "D"),
    x: str | None = None,
    filter: str = "",
    *,
    store: Store | None = None,
    reporter: Reporter | None = None,
) -> "Figure":
    """Each column in `y` against `x`, which is n if None, as a matplotlib figure.

    With `y="success"`, each function is solved, and its success is plotted against its queries.

    >>> plot("maj:3..7", y="QE").axes[0].get_ylabel()
    '$Q_E$'
    """
    saving.require_matplotlib()
    with store_or_scratch(store) as used:
        chart, _ = asked_chart(collection, y, x, filter, used, reporter or Reporter())
    figure: Figure = saving.as_figure(chart)
    return figure


def asked_chart(
    members: Members,
    ys: str | Iterable[str],
    x: str | None,
    condition: str,
    store: Store,
    reporter: Reporter,
    warn: Callable[[str], None] = warnings.warn,
) -> tuple[Chart, Matches]:
    """The chart, and the rows that passed the filter. Commas may part the columns in `ys`."""
    asked = separate_texts(ys)
    of_success = SUCCESS in asked
    if of_success and (len(asked) > 1 or x not in (None, "t")):
        raise InputError("success is plotted alone, against queries; for one column, plot p2")
    limits.require(len(asked), limits.PLOTTED_CURVES, "columns in a plot")
    needed = [] if of_success else [x or "n", *asked]
    catalogue = measured_catalogue(members, condition, needed, store, reporter, warn)
    matches = catalogue.search(condition)
    if of_success:
        _solve(catalogue, matches.rows, store, reporter)
        return success_chart(catalogue, matches.rows), matches
    across, *columns = map(Quantity.parse, needed)
    return column_chart(catalogue, matches.rows, across, columns), matches


def _solve(catalogue: Catalogue, rows: Ints, store: Store, reporter: Reporter) -> None:
    """Solve for what the curves of success lack. One that is past a limit stays short."""
    limits.require(len(rows), limits.PLOTTED_CURVES, "functions in a plot of success")
    for row in rows.tolist():
        function, profile = catalogue.member(row).function, catalogue.profile(row)
        key, known = class_key(function), {each.queries for each in profile.solved}
        with suppress(LimitError):
            for queries in sorted(set(range(1, profile.upper or 0)) - known):
                reporter.stage(f"solving {function.label} at t = {queries}")
                with store.recording() as recorder:
                    Study(function, store.facts(key).own(), recorder).solve(queries)
        catalogue.update(key, store.known(key))
