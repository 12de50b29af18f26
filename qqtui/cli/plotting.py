"""The command `plot`."""

import shutil
import sys
from typing import Annotated

import typer

from qqtui.cli import completion
from qqtui.cli.common import AsJson, CollectionName, open_store, resumable, show, warn
from qqtui.cli.listing import Condition, counts
from qqtui.support import files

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
    from qqtui.lists.plots import saving, terminal
    from qqtui.lists.plots.plotting import asked_chart

    if out is not None:
        saving.require_saveable(out)
    with open_store() as store, resumable(None) as reporter:
        asked = ys or ["QE", "D"]
        chart, matches = asked_chart(collection, asked, x, condition, store, reporter, warn)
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
