"""Saving a chart: as a figure for a paper, through matplotlib, or as its points in CSV."""

import os
import sys
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from qqtui.lists.catalogue.tables import csv_line
from qqtui.lists.catalogue.values import NUMERICAL
from qqtui.lists.plots.chart import Chart, Series
from qqtui.support import files
from qqtui.support.errors import InputError, printable

FORMATS = (".svg", ".pdf", ".png", ".csv")
_FIELDS = ("function", "x", "low", "high", "value", "standing")
_INCHES = 5.0, 3.2
_DOTS_PER_INCH = 300
_MARKERS = "oDs^v<>*"
# The palette of Okabe and Ito, which colour-blind readers can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")
_STYLE = {
    "font.family": "serif",
    "mathtext.fontset": "cm",
    "pdf.fonttype": 42,  # TrueType, since many publishers refuse Type 3 fonts
    "svg.hashsalt": "qqtui",
}
_KEY_COLOUR = "0.35"


def require_saveable(path: files.PathLike) -> str:
    """The path's ending, if a chart can be saved there."""
    suffix = files.suffix_of(path, FORMATS, "a plot")
    if suffix != ".csv" and find_spec("matplotlib") is None:
        raise InputError(
            "a picture needs matplotlib: install qqtui with its extra, [plot], or save a .csv"
        )
    files.require_writable(path)
    return suffix


def save_chart(chart: Chart, path: files.PathLike) -> None:
    """Write the format that the path's ending names."""
    suffix = require_saveable(path)
    if suffix == ".csv":
        lines = [csv_line(["series", *_FIELDS])]
        for name, points in chart.to_json().items():
            lines += [csv_line([name, *(point[key] for key in _FIELDS)]) for point in points]
        files.write_text(path, "\n".join(lines) + "\n")
        return
    _import_matplotlib()
    from matplotlib import style

    with style.context(["default", _STYLE]), files.writing(path) as stream:
        _figure(chart).savefig(stream, format=suffix[1:], dpi=_DOTS_PER_INCH)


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


def _math(latex: str, plain: str) -> str:
    """A label as mathematics, or as plain text if this matplotlib cannot set it."""
    from matplotlib.mathtext import MathTextParser

    # Before version 3.11 it has no underline.
    source = "$" + latex.replace(r"\underline{Q}_E", r"Q_E^{\mathrm{lower}}") + "$"
    source = source.replace(r"\overline{Q}_E", r"Q_E^{\mathrm{upper}}")
    with suppress(ValueError, RecursionError):
        if latex and MathTextParser("path").parse(source):
            return source
    return printable(plain).replace("$", r"\$")


def _figure(chart: Chart) -> Any:
    """The chart as a matplotlib figure."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=_INCHES, layout="constrained")
    axes = figure.subplots()
    keys = [_draw_series(axes, series, k) for k, series in enumerate(chart.series)]
    labels = [_math(series.latex, series.heading) for series in chart.series]
    if any(point.standing == NUMERICAL for point in chart.points):
        keys += axes.plot([], [], "o", color=_KEY_COLOUR, markerfacecolor="white")
        labels.append("numerical")
    if any(series.span(point) for series in chart.series for point in series.points):
        keys.append(axes.errorbar([], [], [], fmt="none", color=_KEY_COLOUR, capsize=3))
        labels.append("proven bounds")
    axes.legend(keys, labels, frameon=False)
    axes.set_xlabel(_math(chart.x_latex, chart.x_heading))
    axes.set_ylabel(
        labels[0] if len(chart.series) == 1 and not chart.y_heading else chart.y_heading
    )
    if all(point.x_number.denominator == 1 for point in chart.points):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if all(series.whole for series in chart.series):
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def _draw_series(axes: Any, series: Series, k: int) -> Any:
    """Draw it, and return its key for the legend. Later marks are smaller, so that all show."""
    colour = _COLOURS[k]
    look = {"marker": _MARKERS[k], "color": colour, "markersize": max(3.5, 7 - 2 * k), "ls": ""}
    valued = [point for point in series.points if point.y.number is not None]
    places = [(float(point.x_number), float(point.y.number or 0)) for point in valued]
    xs = [point.x_number for point in series.points]
    if len(valued) == len(xs) == len(set(xs)) > 1:  # one value for each x makes a curve
        axes.plot(*zip(*places, strict=True), color=colour, linewidth=0.8)
    spans = {(float(p.x_number), *span) for p in series.points if (span := series.span(p))}
    for x, low, high in sorted(spans):
        axes.errorbar(x, low, [[0], [high - low]], fmt="none", color=colour, capsize=3)
    for numerical, face in ((False, colour), (True, "white")):
        pairs = zip(valued, places, strict=True)
        chosen = sorted({at for point, at in pairs if (point.standing == NUMERICAL) == numerical})
        if chosen:
            axes.plot(*zip(*chosen, strict=True), markerfacecolor=face, **look)
    return axes.plot([], [], **look)[0]
