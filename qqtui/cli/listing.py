"""Commands that show what is known of a collection: `list` and `summary`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from qqtui import files
from qqtui.cli import completion
from qqtui.cli.common import (
    TABLE_HELP,
    AsJson,
    CollectionName,
    cut,
    open_store,
    print_table,
    progress,
    show,
    warn,
)
from qqtui.errors import InputError, quoted

if TYPE_CHECKING:
    from qqtui.catalogue.catalogue import Catalogue, Matches
    from qqtui.catalogue.grid import Grid

Condition = Annotated[str, typer.Option("--filter", help="Such as 'QE<D' or beats.")]
_SHOWN_ROWS = 1000
_SHADES = "░▒▓█"


@contextmanager
def _measured(collection: str) -> Iterator["Catalogue"]:
    from qqtui.catalogue.catalogue import Catalogue

    with open_store() as store:
        catalogue = Catalogue(collection, store)
        for warning in catalogue.warnings:
            warn(warning)
        if catalogue.unmeasured:
            with progress() as reporter:
                catalogue.measure(reporter)
        yield catalogue


def _counts(matches: "Matches") -> tuple[dict[str, int], list[tuple[str, str]]]:
    """How many rows passed the filter and how many are in doubt, for programs and for people."""
    data = {"functions": len(matches.rows)}
    data |= {"undecided": matches.undecided, "numerical": matches.numerical}
    remarks = {
        "functions": "",
        "undecided": " more might pass the filter: add the word undecided to list them",
        "numerical": " of those listed pass on a numerical value, with no proof",
    }
    shown = [key for key, count in data.items() if count or key == "functions"]
    return data, [(key, f"{data[key]:,}{remarks[key]}") for key in shown]


def list_collection(
    collection: CollectionName,
    condition: Condition = "",
    sort: Annotated[
        str,
        typer.Option(
            help="A column of the filter, such as QE, D or p2.", autocompletion=completion.measures
        ),
    ] = "",
    reverse: Annotated[bool, typer.Option("--reverse", help="The largest first.")] = False,
    out: Annotated[str | None, typer.Option(help=TABLE_HELP)] = None,
    as_json: AsJson = False,
) -> None:
    """Show or save what is known of a collection. Nothing is solved."""
    from qqtui.catalogue import tables
    from qqtui.catalogue.filters import column_named

    if out is not None:
        files.suffix_of(out, tables.FORMATS, "a table")
        files.require_writable(out)
    with _measured(collection) as catalogue:
        if sort and column_named(sort) not in catalogue.columns:
            raise InputError(f"cannot sort by {quoted(sort)}: use {', '.join(catalogue.columns)}")
        matches = catalogue.search(condition, column_named(sort), reverse)
        columns = tables.Columns(catalogue.queries)
        if out is not None:
            with progress() as reporter:
                tables.save_table(out, catalogue.table(matches.rows, reporter), columns)
        rows = list(catalogue.table(matches.rows[: _SHOWN_ROWS if out is None else 0]))
    if rows and not as_json:
        asked = set(map(column_named, re.findall(r"\w+", f"{condition} {sort}")))
        brief = columns._replace(more=[name for name in tables.MORE if name in asked])
        listed = [tables.cells(row, brief) for row in rows]
        print_table([tables.headings(brief), *([cut(cell) for cell in row] for row in listed)])
        print(tables.LEGEND)
    data, lines = _counts(matches)
    if 0 < len(rows) < len(matches.rows):
        lines.append(("shown", f"the first {len(rows):,}; --out saves all"))
    if out is not None:
        lines.append(("saved to", files.shown(out)))
    records = [tables.record(row, columns) for row in rows if as_json]
    show(as_json, None, {**data, "rows": records}, lines)


def summary(
    collection: CollectionName,
    down: Annotated[
        str,
        typer.Option(
            "--rows", help="The measure down the side.", autocompletion=completion.measures
        ),
    ] = "QE",
    across: Annotated[
        str,
        typer.Option(
            "--columns", help="The measure along the top.", autocompletion=completion.measures
        ),
    ] = "D",
    condition: Condition = "",
    as_json: AsJson = False,
) -> None:
    """Count a collection by two measures, as a shaded grid.

    A measure is QE, D, deg, na, f2, pairs, parity, n, lower or upper.
    """
    from qqtui.catalogue.grid import measure_named

    down, across = measure_named(down), measure_named(across)
    with _measured(collection) as catalogue:
        grid, matches = catalogue.grid(condition, down, across), catalogue.search(condition)
    cells = [
        {"row": side, "column": top, "count": grid.counts[i][j], "filter": grid.filter(i, j)}
        for i, side in enumerate(grid.row_labels)
        for j, top in enumerate(grid.column_labels)
        if grid.counts[i][j]
    ]
    data, lines = _counts(matches)
    if cells and not as_json:
        print_table(list(_drawn(grid)), right=True)
        lines.append(("to list a cell", f"`list` takes a filter such as '{cells[-1]['filter']}'"))
    show(as_json, None, {**data, "rows": grid.down, "columns": grid.across, "cells": cells}, lines)


def _drawn(grid: "Grid") -> Iterator[list[str]]:
    def cell(i: int, j: int) -> str:
        shade = _SHADES[min(int(grid.shade(i, j) * len(_SHADES)), len(_SHADES) - 1)]
        return f"{grid.counts[i][j]:,} {shade * 2}" if grid.counts[i][j] else "-   "

    yield [f"{grid.down} \\ {grid.across}", *(f"{top}   " for top in grid.column_labels), "all"]
    for i, (side, counts) in enumerate(zip(grid.row_labels, grid.counts, strict=True)):
        yield [side, *(cell(i, j) for j in range(len(counts))), f"{sum(counts):,}"]
    totals = (f"{sum(column):,}   " for column in zip(*grid.counts, strict=True))
    yield ["all", *totals, f"{grid.total:,}"]
