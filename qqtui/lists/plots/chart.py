"""The points of a plot. Each keeps its proven bounds, so that no drawing can claim more."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from qqtui.functions.npn import class_key
from qqtui.knowledge.storage.store import Store
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.columns import success_column
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.lists.catalogue.values import (
    LARGEST_FLOAT,
    NUMERICAL,
    Value,
    number_for_json,
    value_json,
)
from qqtui.quantum.sdp.error_kinds.kinds import WORST, ErrorKind
from qqtui.support import limits
from qqtui.support.arithmetic.expressions import Rational
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError
from qqtui.support.plurals import counted

SUCCESS = "success"
"""In place of a column, this asks for each function's success against its queries."""


class PlotPoint(NamedTuple):
    """What is known of one function. `row` is its place in the collection.

    Unless it is `computed`, some measure in y has only the bounds that other measures give it.
    """

    function: str
    row: int
    x: Value
    y: Value
    computed: bool = True

    @property
    def x_number(self) -> Rational:
        assert self.x.number is not None
        return self.x.number

    @property
    def standing(self) -> str:
        """That of y, unless x is only numerical."""
        is_numerical = self.x.standing == NUMERICAL and self.y.number is not None
        return NUMERICAL if is_numerical else self.y.standing


class Series(NamedTuple):
    """Points that share a mark. `name` is for JSON, `heading` for text, and `latex` for math."""

    name: str
    heading: str
    latex: str
    points: list[PlotPoint]
    whole: bool = False

    def span(self, point: PlotPoint) -> tuple[float, float] | None:
        """The interval to draw: the proven bounds, unless they meet or only say what is plain.

        A numerical success or eigenvalue has such bounds. A numerical Q_E does not.
        """
        low, high = point.y.proven
        if low == high or (point.y.number is not None and not self.whole):
            return None
        return float(low), float(high)


@dataclass(frozen=True)
class Chart:
    """`omitted` counts the points that have no known x, no bounds on y, or too large a value."""

    title: str
    x_heading: str
    x_latex: str
    y_heading: str
    series: list[Series]
    omitted: int = 0
    error_kind: ErrorKind = WORST  # of a plot of success

    @property
    def points(self) -> list[PlotPoint]:
        return [point for series in self.series for point in series.points]

    @property
    def omission(self) -> str:
        """A sentence on the points that are left out, if any are."""
        if not self.omitted:
            return ""
        return (
            f"Left out, as not known, not defined or too large: {counted(self.omitted, 'point')}."
        )

    def to_json(self) -> dict[str, list[dict[str, Any]]]:
        """The points, under what was asked for. All curves of success share one name."""
        found: dict[str, list[dict[str, Any]]] = {}
        for series in self.series:
            found.setdefault(series.name, []).extend(
                _point_json(series, point) for point in series.points
            )
        return found


def _point_json(series: Series, point: PlotPoint) -> dict[str, Any]:
    value = value_json(point.y)
    low: object = value
    high: object = value
    if series.span(point):
        low, high = map(number_for_json, point.y.proven)
    x = value_json(point.x)
    data = {"function": point.function, "x": x, "low": low, "high": high}
    return data | {"value": value, "standing": point.standing}


def _is_drawable(value: Value, whole: bool) -> bool:
    """Whether the value, or else its proven bounds, and the bounds of a whole one, fit floats."""
    ends = value.proven if value.number is None or whole else [value.number]
    return all(-LARGEST_FLOAT < end < LARGEST_FLOAT for end in ends)


def column_chart(catalogue: Catalogue, rows: Ints, x: Quantity, ys: Sequence[Quantity]) -> Chart:
    """Some columns against another, with a point for each function."""
    limits.require(len(rows), limits.PLOTTED_ROWS, "functions in a plot")
    limits.require(len(ys), limits.PLOTTED_CURVES, "columns in a plot")
    series = [
        Series(y.text, y.heading, y.latex, [], all(column.whole for column in y.columns))
        for y in ys
    ]
    for row in rows.tolist():
        profile, text = catalogue.profile(row), catalogue.collection.entry(row).text
        place = x.value(profile)
        if place is None or place.number is None or not _is_drawable(place, False):
            continue
        for y, each in zip(ys, series, strict=True):
            if (value := y.value(profile)) and _is_drawable(value, each.whole):
                measures = (profile.value(column.name) for column in y.columns if column.measure)
                computed = value.number is not None or all(
                    measure and measure.number is not None for measure in measures
                )
                each.points.append(PlotPoint(text, row, place, value, computed))
    for each in series:
        each.points.sort(key=lambda point: point.x_number)
    omitted = len(rows) * len(ys) - sum(len(each.points) for each in series)
    return Chart(catalogue.collection.title, x.heading, x.latex, "", series, omitted)


def success_chart(catalogue: Catalogue, rows: Ints) -> Chart:
    """A curve for each function: its best success with t queries, until that reaches 1.

    A success that has not been solved for is left out, since its bounds are only 0 and 1.
    """
    limits.require(len(rows), limits.PLOTTED_CURVES, "functions in a plot of success")
    series, omitted = [], 0
    for row in rows.tolist():
        profile, text = catalogue.profile(row), catalogue.collection.entry(row).text
        last = profile.n if profile.upper is None else profile.upper
        points = []
        for queries in range(1, min(max(1, last), limits.QUERIES) + 1):
            value = profile.value(success_column(queries).name)
            if value is None or value.number is None:
                omitted += 1
            else:
                points.append(PlotPoint(text, row, Value.exact(queries), value))
        series.append(Series(SUCCESS, text, "", points))
    title = catalogue.collection.title
    return Chart(title, "queries t", r"\mathrm{queries}\ t", SUCCESS, series, omitted)


def other_error_chart(catalogue: Catalogue, rows: Ints, kind: ErrorKind, store: Store) -> Chart:
    """As `success_chart`, for another kind of error. A function that it does not fit has no point.

    The list keeps only the worst case, so the values come from the store.
    """
    worst, series, omitted = success_chart(catalogue, rows), [], 0
    for row, curve in zip(rows.tolist(), worst.series, strict=True):
        function, profile = catalogue.member(row).function, catalogue.profile(row)
        last = max(1, profile.n if profile.upper is None else profile.upper)
        summary, values = store.known(class_key(function)), {}
        with suppress(InputError):
            kind.require_fits(function)
            for queries in range(1, min(last, limits.QUERIES + 1)):
                if solved := summary.solution_for(function, kind, queries):
                    values[queries] = Value.between(0, 1).estimated(solved.success)
            values[last] = Value.exact(1)
        points = [PlotPoint(curve.heading, row, Value.exact(t), y) for t, y in values.items()]
        series.append(curve._replace(name=f"{SUCCESS}, {kind.text}", points=points))
        omitted += last - len(points)
    return replace(worst, series=series, omitted=omitted, error_kind=kind)
