"""Commands that show what is known of a collection: `list` and `summary`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from qqtui.cli import completion
from qqtui.cli.common import (
    TABLE_HELP,
    AsJson,
    CollectionName,
    MoreColumns,
    OnlyColumns,
    cut,
    open_store,
    print_table,
    progress,
    resumable,
    show,
    warn,
)
from qqtui.support import files, limits

if TYPE_CHECKING:
    from qqtui.lists.catalogue.catalogue import Catalogue, Matches
    from qqtui.lists.catalogue.grid import CountGrid

Condition = Annotated[str, typer.Option("--filter", help="Such as 'QE<D', is:monotone or beats.")]
_SHOWN_ROWS = 1000


@contextmanager
def measured(collection: str, condition: str, quantities: Sequence[str]) -> Iterator["Catalogue"]:
    """A collection in the user's store, with what the filter and the quantities need computed."""
    from qqtui.lists.catalogue.listing import measured_catalogue

    with open_store() as store:
        with resumable(None) as reporter:
            catalogue = measured_catalogue(collection, condition, quantities, store, reporter, warn)
        yield catalogue


def counts(matches: "Matches") -> tuple[dict[str, int], list[tuple[str, str]]]:
    """How many rows passed the filter and how many are in doubt, for programs and for people."""
    entries = {
        "functions": (len(matches.rows), ""),
        "undecided": (
            matches.undecided,
            " more might pass the filter: add the word undecided to list them",
        ),
        "numerical": (
            matches.numerical,
            " of those listed pass on a numerical value, with no proof",
        ),
        "numerically_excluded": (
            matches.numerically_excluded,
            " more are left out on a numerical value, with no proof",
        ),
    }
    lines = [
        (key.replace("numerically_", ""), f"{count:,}{remark}")
        for key, (count, remark) in entries.items()
        if count or key == "functions"
    ]
    if matches.hint:
        warn(matches.hint)
    return {key: count for key, (count, _) in entries.items()}, lines


def list_collection(
    collection: CollectionName,
    condition: Condition = "",
    sort: Annotated[
        str,
        typer.Option(
            help="A column such as QE or p2, or arithmetic such as D/QE.",
            autocompletion=completion.columns,
        ),
    ] = "",
    reverse: Annotated[bool, typer.Option("--reverse", help="The largest first.")] = False,
    more: MoreColumns = None,
    only: OnlyColumns = None,
    out: Annotated[str | None, typer.Option(help=TABLE_HELP)] = None,
    as_json: AsJson = False,
) -> None:
    """Show or save what is known of a collection. Nothing is solved."""
    from qqtui.lists.catalogue import rows, tables
    from qqtui.lists.catalogue.filters import asked_quantities

    if out is not None:
        files.suffix_of(out, tables.FORMATS, "a table")
        files.require_writable(out)
    chosen = None if only is None else rows.Columns.chosen([only, *(more or ())])
    wanted = chosen.asked if chosen else more or ()
    asked = [each.name for each in asked_quantities(condition, sort, wanted)]
    with measured(collection, condition, asked) as catalogue:
        matches = catalogue.search(condition, sort, reverse)
        columns = chosen or rows.Columns(catalogue.queries, asked=asked)
        columns = columns.with_names(catalogue.collection.commented)
        if out is not None:
            with progress() as reporter:
                tables.save_table(out, catalogue.table(matches.rows, reporter, asked), columns)
        shown = matches.rows[: _SHOWN_ROWS if out is None else 0]
        listed = list(catalogue.table(shown, asked=asked))
    if listed and not as_json:
        brief = columns.briefly()
        cells = ([cut(cell) for cell in rows.cells(row, brief)] for row in listed)
        print_table([rows.headings(brief), *cells])
        print(columns.legend)
    data, lines = counts(matches)
    if 0 < len(listed) < len(matches.rows):
        lines.append(("shown", f"the first {len(listed):,}; --out saves all"))
    if out is not None:
        lines.append(("saved to", files.shown(out)))
    records = [rows.record(row, columns) for row in listed if as_json]
    show(as_json, None, {**data, "rows": records}, lines)


def summary(
    collection: CollectionName,
    down: Annotated[
        str,
        typer.Option("--rows", help="The column down the side.", autocompletion=completion.columns),
    ] = "QE",
    across: Annotated[
        str,
        typer.Option(
            "--columns", help="The column along the top.", autocompletion=completion.columns
        ),
    ] = "D",
    condition: Condition = "",
    as_json: AsJson = False,
) -> None:
    """Count a collection by two measures, as a shaded grid.

    Each is a column such as QE, D, deg or bs, or arithmetic such as D-QE.
    """
    from qqtui.lists.catalogue.grid import count

    with measured(collection, condition, [down, across]) as catalogue:
        grid, matches = count(catalogue, condition, down, across), catalogue.search(condition)
    cells = [
        {"row": side, "column": top, "count": grid.counts[i][j], "filter": grid.filter(i, j)}
        for i, side in enumerate(grid.row_labels)
        for j, top in enumerate(grid.column_labels)
        if grid.counts[i][j]
    ]
    longest = max((len(str(cell["filter"])) for cell in cells), default=0)
    advice = "shorten --filter, --rows or --columns"
    limits.require(longest, limits.FILTER_LENGTH, "characters in the filter of a cell", advice)
    data, lines = counts(matches)
    if cells and not as_json:
        print_table(list(_drawn(grid)), right=True)
        lines.append(("to list a cell", f"`list` takes a filter such as '{cells[-1]['filter']}'"))
    show(as_json, None, {**data, "rows": grid.down, "columns": grid.across, "cells": cells}, lines)


def _drawn(grid: "CountGrid") -> Iterator[list[str]]:
    """The grid's cells as text, with headings and totals."""

    def cell(i: int, j: int) -> str:
        shade = grid.shade_mark(i, j)
        return f"{grid.counts[i][j]:,} {shade}{shade}" if grid.counts[i][j] else "-   "

    yield [f"{grid.down} \\ {grid.across}", *(f"{top}   " for top in grid.column_labels), "all"]
    for i, (side, row) in enumerate(zip(grid.row_labels, grid.counts, strict=True)):
        yield [side, *(cell(i, j) for j in range(len(row))), f"{sum(row):,}"]
    totals = (f"{sum(column):,}   " for column in zip(*grid.counts, strict=True))
    yield ["all", *totals, f"{grid.total:,}"]
