"""A chart as a matplotlib figure that is fit to print. Import this module late."""

import io
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from matplotlib import font_manager, rc_context, style
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator

from qqtui.lists.catalogue.values import NUMERICAL
from qqtui.lists.plots.chart import Chart, Series
from qqtui.quantum.sdp.error_kinds.kinds import WORST
from qqtui.support.errors import printable

_INCHES = 4.8, 3.2  # the text width of LaTeX's article class
_LEGEND_LINE_INCHES = 0.2
_NOTEBOOK_DOTS_PER_INCH = 130
_MARKERS = "oDs^v<>*"
# The palette of Okabe and Ito, which colour-blind readers can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")
_KEY_COLOUR = "0.35"
# STIX comes with matplotlib. Its Computer Modern makes fontTools complain when a PDF is saved.
_FONT, _FONT_SIZE = "STIXGeneral", 10
_STYLE = {"font.family": _FONT, "mathtext.fontset": "stix", "font.size": _FONT_SIZE}
# Widths in points: of a label, of the legend, and of a mark with the space around it.
_LABEL_WIDTH, _LEGEND_WIDTH, _KEY_WIDTH = 150, 310, 32
_MOST_KEPT = 20  # characters at each end of a name that is cut


class _PrintedFigure(Figure):
    """It embeds TrueType fonts, as many publishers refuse Type 3, and shows itself in notebooks."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with rc_context({"pdf.fonttype": 42, "svg.hashsalt": "qqtui", "mathtext.fontset": "stix"}):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        self.savefig(stream := io.BytesIO(), format="png", dpi=_NOTEBOOK_DOTS_PER_INCH)
        return stream.getvalue()


def drawn(chart: Chart) -> Figure:
    """The figure has one pair of axes, with its legend above them, where it hides no point."""
    with style.context(["default", _STYLE]):
        figure = _PrintedFigure(figsize=_INCHES, layout="constrained")
        axes = figure.subplots()
        keys = [_draw_series(axes, series, k) for k, series in enumerate(chart.series)]
        _add_legend(figure, chart, keys)
        axes.set_xlabel(_label(chart.x_latex, chart.x_heading))
        axes.set_ylabel(_y_label(chart))
        if all(point.x_number.denominator == 1 for point in chart.points):
            axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))
        if all(series.whole for series in chart.series):
            axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelfontfamily=_FONT)
    return figure


def _draw_series(axes: Any, series: Series, k: int) -> Any:
    """Draw it, and return its key for the legend. Later marks are smaller, so that all show."""
    colour = _COLOURS[k]
    look = {"marker": _MARKERS[k], "color": colour, "markersize": max(3.5, 7 - 2 * k), "ls": ""}
    xs = [float(point.x_number) for point in series.points]
    ys = [math.nan if point.y.number is None else float(point.y.number) for point in series.points]
    valued = [(x, y) for x, y in zip(xs, ys, strict=True) if not math.isnan(y)]
    if len(set(xs)) == len(xs) and len(valued) > 1:  # one function for each x makes a curve
        axes.plot(xs, ys, color=colour, linewidth=0.8)
        if len(valued) < len(xs):  # it is dotted where it passes a point that has no value
            axes.plot(*zip(*valued, strict=True), ":", color=colour, linewidth=0.8)
    for x, low, high in _bars(series):
        axes.errorbar(x, low, [[0], [high - low]], fmt="none", color=colour, capsize=3)
    for numerical, face in ((False, colour), (True, "white")):
        places = {
            (x, y)
            for point, x, y in zip(series.points, xs, ys, strict=True)
            if not math.isnan(y) and (point.standing == NUMERICAL) == numerical
        }
        if places:
            axes.plot(*zip(*sorted(places), strict=True), markerfacecolor=face, **look)
    return axes.plot([], [], **look)[0]


def _bars(series: Series) -> list[tuple[float, float, float]]:
    """The x and the two ends of each interval. A measure that was not computed gets none."""
    spans = ((point, series.span(point)) for point in series.points if point.computed)
    return sorted({(float(point.x_number), *span) for point, span in spans if span})


def _add_legend(figure: Figure, chart: Chart, keys: list[Any]) -> None:
    """The figure grows by the legend's height, so that the axes keep their size."""
    axes, labels, widest = figure.axes[0], [], 0.0
    names = _told_apart([series.heading for series in chart.series])
    for series, name in zip(chart.series, names, strict=True):
        missing = sum(not point.computed for point in series.points)
        remark = f" ({missing:,} not computed)" if missing else ""
        labels.append(_label(series.latex if name == series.heading else "", name) + remark)
        widest = max(widest, _width(name + remark))
    if any(point.standing == NUMERICAL for point in chart.points):
        keys += axes.plot([], [], "o", color=_KEY_COLOUR, markerfacecolor="white")
        labels.append("numerical")
    if any(map(_bars, chart.series)):
        keys.append(axes.errorbar([], [], [], fmt="none", color=_KEY_COLOUR, capsize=3))
        labels.append("proven bounds")
    widest = max([widest, *map(_width, labels[len(names) :])])
    across = max(1, int(_LEGEND_WIDTH / (widest + _KEY_WIDTH)))
    place: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "ncols": across}
    if keys:
        axes.legend(keys, labels, frameon=False, handletextpad=0.2, columnspacing=1.2, **place)
    figure.set_figheight(_INCHES[1] + _LEGEND_LINE_INCHES * (math.ceil(len(keys) / across) - 1))


def _y_label(chart: Chart) -> str:
    if chart.y_heading:
        kind = "" if chart.error_kind == WORST else f"\n({chart.error_kind.title})"
        return f"{chart.y_heading} probability" + kind.replace("$", r"\$")
    headings = ", ".join(series.heading for series in chart.series)
    if _width(headings) > _LABEL_WIDTH and len(chart.series) > 1:
        return "value"
    return _label(r",\ ".join(series.latex for series in chart.series), headings)


def _label(latex: str, plain: str) -> str:
    """Mathematics, or else plain text: if it is long, or if this matplotlib cannot set it."""
    # Before version 3.11 it has no underline.
    source = "$" + latex.replace(r"\underline{Q}_E", r"Q_E^{\mathrm{lower}}") + "$"
    source = source.replace(r"\overline{Q}_E", r"Q_E^{\mathrm{upper}}")
    with suppress(ValueError, RecursionError):
        if latex and _width(plain) <= _LABEL_WIDTH and MathTextParser("path").parse(source):
            return source
    # A legend leaves out a label that starts with an underscore.
    return re.sub("^_", " _", _told_apart([plain])[0].replace("$", r"\$"))


def _told_apart(names: Sequence[str]) -> list[str]:
    """Names that fit a label. A long one keeps its two ends, and a number if those do not differ.

    >>> _told_apart(["and:3", *(30 * "0" + middle + 30 * "0" for middle in "01")])
    ['and:3', '000000000000…000000000000 (2)', '000000000000…000000000000 (3)']
    """
    cut = list(map(_shortened, names))
    return [
        f"{short} ({k})" if "…" in short and cut.count(short) > 1 else short
        for k, short in enumerate(cut, 1)
    ]


def _shortened(name: str) -> str:
    if len(name) <= 3 * _MOST_KEPT and _width(name) <= _LABEL_WIDTH:
        return _in_the_font(name)
    cuts = (f"{name[:kept]}…{name[-kept:]}" for kept in range(_MOST_KEPT, 0, -1))
    return _in_the_font(next(cut for cut in cuts if _width(f"{cut} (8)") <= _LABEL_WIDTH))


def _width(text: str) -> float:
    """The points that plain text takes."""
    font = font_manager.FontProperties(family=[_FONT], size=_FONT_SIZE)
    return float(text_to_path.get_text_width_height_descent(_in_the_font(text), font, False)[0])


def _in_the_font(text: str) -> str:
    """A character that the font lacks is given by its number, as in a LaTeX table."""
    font = font_manager.get_font(font_manager.findfont(_FONT))
    return "".join(
        char if font.get_char_index(ord(char)) else f"[U+{ord(char):04X}]"
        for char in printable(text)
    )
