"""A chart in characters, drawn by plotext. Shapes carry the meaning, so colour is not needed."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import Any

from qqtui.lists.catalogue.values import BOUNDS, NUMERICAL, PROVEN
from qqtui.lists.plots.chart import SUCCESS, Chart, PlotPoint

# For each series, the mark of a proven value and of a numerical one.
MARKS = ("●○", "◆◇", "■□", "▲△", "▼▽", "◀◁", "▶▷", "♥♡")
_MOST_TICKS = 12
_CELLS_PER_TICK, _LINES_PER_TICK = 7, 2
_AXIS_CELLS = 8  # about what the frame and the labels on the left take of the width
_TICK_STEPS = (1, 2, 5, 10)
# Values that differ by less than this share of their size, or than this at all, are drawn as one.
_LEAST_SPREAD = 1e-5


def legend(chart: Chart) -> list[str]:
    """The name of each series after its mark, and then what the other marks mean."""
    entries = [f"{MARKS[k][0]} {series.heading}" for k, series in enumerate(chart.series)]
    standings = {point.standing for point in chart.points}
    if NUMERICAL in standings:
        entries.append("solid: proven; hollow: numerical")
    elif standings == {PROVEN}:
        entries.append("all proven")
    if BOUNDS in standings or any(s.span(p) for s in chart.series for p in s.points):
        entries.append("┬ to ┴: proven bounds")
    return entries


def ticks(values: Sequence[float], most: int) -> list[float]:
    """Round numbers that span the values, at most about so many. Whole values get whole ticks.

    >>> ticks([2, 20], 12), ticks([0.62, 1], 5)
    ([2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0], [0.6, 0.7, 0.8, 0.9, 1.0])
    """
    low, high = min(values), max(values)
    least_spread = max(-low, high, 1) * _LEAST_SPREAD
    if high - low < least_spread:
        low, high = math.ceil(low - least_spread) - 1, math.floor(high + least_spread) + 1
    least = (high - low) / max(1, min(most, _MOST_TICKS) - 1)
    if all(value == int(value) for value in values):
        least = max(least, 1)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * k for k in _TICK_STEPS if power * k >= least)
    first, last = math.floor(round(low / step, 9)), math.ceil(round(high / step, 9))
    return [round(k * step, 12) for k in range(first, last + 1)]


def draw(
    figure: Any,
    chart: Chart,
    size: tuple[int, int],
    colours: Sequence[Any],
    chosen: PlotPoint | None = None,
) -> None:
    """Draw on a plotext figure of this width and height. A dotted line marks a chosen point."""
    figure.clear_data()
    if not chart.points:
        return
    width, height = size
    xs = ticks([float(point.x_number) for point in chart.points], width // _CELLS_PER_TICK)
    ys = ticks(_heights(chart), height // _LINES_PER_TICK)
    # Columns stand a cell apart, so that equal values do not hide one another.
    are_curves = chart.y_heading == SUCCESS
    spare = 2 if are_curves else len(chart.series) + 1
    cell = (xs[-1] - xs[0]) / max(1, width - _AXIS_CELLS - spare)
    figure.xlim(xs[0] - cell, xs[-1] + (spare - 1) * cell)
    figure.ylim(ys[0], ys[-1])
    figure.xticks(xs, [f"{tick:.7g}" for tick in xs])
    figure.yticks(ys, [f"{tick:.7g}" for tick in ys])
    figure.xlabel(chart.x_heading)
    if chosen:
        x = float(chosen.x_number)
        figure.plot([x, x], [ys[0], ys[-1]], marker="┊", color="default")
    for series, colour in zip(chart.series if are_curves else [], cycle(colours)):
        curve = [(float(point.x_number), float(point.y.number or 0)) for point in series.points]
        if len(curve) > 1:
            figure.plot(*zip(*curve, strict=True), marker="·", color=colour)
    for k, (series, colour) in enumerate(zip(chart.series, cycle(colours))):
        places: dict[str, set[tuple[float, float]]] = {}
        spans = set()
        for point in series.points:
            x = float(point.x_number) + (0 if are_curves else k * cell)
            if span := series.span(point):
                spans.add((x, *span))
            if point.y.number is not None:
                mark = MARKS[k][point.standing == NUMERICAL]
                places.setdefault(mark, set()).add((x, float(point.y.number)))
        for x, low, high in sorted(spans):
            figure.plot([x, x], [low, high], marker="│", color=colour)
            figure.scatter([x, x], [low, high], marker=["┴", "┬"], color=colour)
        # Where both fall on one cell, the weaker claim is drawn last.
        for mark in filter(places.__contains__, MARKS[k]):
            figure.scatter(*zip(*sorted(places[mark]), strict=True), marker=mark, color=colour)


def _heights(chart: Chart) -> list[float]:
    heights: list[float] = []
    for series in chart.series:
        for point in series.points:
            heights += series.span(point) or [float(point.y.number or 0)]
    return heights


def as_text(chart: Chart, width: int, height: int, coloured: bool) -> str:
    """The whole picture, for printing."""
    import plotext

    plotext.clear_figure()
    plotext.theme("clear")
    plotext.limit_size(False, False)
    plotext.plot_size(width, height)
    draw(plotext, chart, (width, height), ["blue", "orange", "green", "magenta", "cyan", "red"])
    picture: str = plotext.build()
    return picture if coloured else plotext.uncolorize(picture)
