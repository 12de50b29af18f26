"""Saving a chart: as a figure for a paper, through matplotlib, or as its points in CSV."""

import os
import sys
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from qqtui.lists.catalogue.tables import csv_line
from qqtui.lists.plots.chart import Chart
from qqtui.support import files
from qqtui.support.errors import InputError

FORMATS = (".svg", ".pdf", ".png", ".csv")
_FIELDS = ("function", "x", "low", "high", "value", "standing")
_DOTS_PER_INCH = 300


def require_saveable(path: files.PathLike) -> str:
    """The path's ending, if a chart can be saved there."""
    suffix = files.suffix_of(path, FORMATS, "a plot")
    if suffix != ".csv":
        require_matplotlib(", or save a .csv")
    files.require_writable(path)
    return suffix


def require_matplotlib(otherwise: str = "") -> None:
    if find_spec("matplotlib") is None:
        raise InputError(
            f"a picture needs matplotlib: install qqtui with its extra, [plot]{otherwise}"
        )


def save_chart(chart: Chart, path: files.PathLike) -> None:
    """Write the format that the path's ending names."""
    suffix = require_saveable(path)
    if suffix == ".csv":
        lines = [csv_line(["series", *_FIELDS])]
        for name, points in chart.to_json().items():
            lines += [csv_line([name, *(point[key] for key in _FIELDS)]) for point in points]
        files.write_text(path, "\n".join(lines) + "\n")
        return
    with files.writing(path) as stream:
        as_figure(chart).savefig(stream, format=suffix[1:], dpi=_DOTS_PER_INCH)


def as_figure(chart: Chart) -> Any:
    """The chart as a matplotlib `Figure`."""
    _import_matplotlib()
    from qqtui.lists.plots.figure import drawn

    return drawn(chart)


def _import_matplotlib() -> None:
    """Import it without MPLBACKEND, which saving does not use.

    Jupyter sets that variable for the commands it runs, and matplotlib fails to load if the back
    end that it names is not installed beside qqtui.
    """
    try:
        import_module("matplotlib")
    except ValueError:
        backend = os.environ.pop("MPLBACKEND", "")
        # The failed import leaves behind submodules, which the second one must load afresh.
        for name in [name for name in sys.modules if name.startswith("matplotlib.")]:
            del sys.modules[name]
        try:
            import_module("matplotlib")
        finally:
            os.environ["MPLBACKEND"] = backend
