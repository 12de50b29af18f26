"""The command `plot`."""

import shutil
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from qqtui.cli import completion
from qqtui.cli.common import AsJson, CollectionName, open_store, progress, show
from qqtui.cli.listing import Condition, counts, measured
from qqtui.support import files, limits
from qqtui.support.errors import InputError, LimitError

if TYPE_CHECKING:
    from qqtui.lists.catalogue.catalogue import Catalogue
    from qqtui.support.arrays import Ints

_WIDEST, _HEIGHT = 100, 22


def plot(
    collection: CollectionName,
    ys: Annotated[
        list[str] | None,
        typer.Option(
            "--y",
            help="A column or arithmetic; repeatable. QE and D if unset. `success` solves each "
            "function, and plots its success against its queries.",
            autocompletion=completion.columns,
        ),
    ] = None,
    x: Annotated[
        str | None,
        typer.Option(
            "--x",
            help="The column along the bottom; n if unset.",
            autocompletion=completion.columns,
        ),
    ] = None,
    condition: Condition = "",
    out: Annotated[str | None, typer.Option(help="Save as .svg, .pdf, .png or .csv.")] = None,
    as_json: AsJson = False,
) -> None:
    """Plot columns of a collection against n, or against another column."""
    from qqtui.lists.catalogue.quantities import Quantity
    from qqtui.lists.plots import saving, terminal
    from qqtui.lists.plots.chart import SUCCESS, column_chart, success_chart

    asked = list(dict.fromkeys(ys or ["QE", "D"]))
    of_success = SUCCESS in asked
    if of_success and (len(asked) > 1 or x not in (None, "t")):
        raise InputError("success is plotted alone, against queries; for one column, use --y p2")
    limits.require(len(asked), limits.PLOTTED_CURVES, "columns in a plot")
    if out is not None:
        saving.require_saveable(out)
    with measured(collection, condition, [] if of_success else [x or "n", *asked]) as catalogue:
        matches = catalogue.search(condition)
        if of_success:
            _solve(catalogue, matches.rows)
            chart = success_chart(catalogue, matches.rows)
        else:
            columns = [Quantity.parse(text) for text in asked]
            chart = column_chart(catalogue, matches.rows, Quantity.parse(x or "n"), columns)
    data, lines = counts(matches)
    if chart.omitted:
        lines.append(("note", chart.omission))
    if out is not None:
        saving.save_chart(chart, out)
        lines.append(("saved to", files.shown(out)))
    elif chart.points and not as_json:
        width = min(_WIDEST, shutil.get_terminal_size().columns)
        print(terminal.as_text(chart, width, _HEIGHT, sys.stdout.isatty()).rstrip())
        print("   ".join(terminal.legend(chart)))
    show(as_json, None, {**data, "series": chart.to_json(), "omitted": chart.omitted}, lines)


def _solve(catalogue: "Catalogue", rows: "Ints") -> None:
    """Solve for what the curves of success lack. One that is past a limit stays short."""
    import qqtui
    from qqtui.functions.npn import class_key

    limits.require(len(rows), limits.PLOTTED_CURVES, "functions in a plot of success")
    with open_store() as store, progress() as reporter:
        for row in rows.tolist():
            function, profile = catalogue.member(row).function, catalogue.profile(row)
            known = {each.queries for each in profile.solved}
            with suppress(LimitError):
                for queries in sorted(set(range(1, profile.upper or 0)) - known):
                    qqtui.solve(function, queries, store=store, reporter=reporter)
            key = class_key(function)
            catalogue.update(key, store.known(key))
