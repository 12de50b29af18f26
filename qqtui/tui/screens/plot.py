"""The list as a plot. Choosing a point opens its function."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import cycle, islice, zip_longest
from typing import ClassVar

from rich.columns import Columns
from rich.text import Text
from textual.app import ComposeResult, RenderResult
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.containers import Vertical
from textual.widgets import Static
from textual_plotext import PlotextPlot

from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.lists.catalogue.values import value_text
from qqtui.lists.plots import saving, terminal
from qqtui.lists.plots.chart import Chart, PlotPoint, column_chart, other_error_chart, success_chart
from qqtui.quantum.sdp.error_kinds.kinds import WORST, ErrorKind
from qqtui.quantum.sdp.solution import success_text
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.tui.drawing import colours, sentence
from qqtui.tui.screens.destination import Destination
from qqtui.tui.screens.list_view import ListView
from qqtui.tui.screens.quantities import QuantityMenu
from qqtui.tui.widgets.browser import Browser
from qqtui.tui.widgets.prose import Prose
from qqtui.tui.work import tasks
from qqtui.tui.work.session import Session

_KEYS = "←→ choose, enter opens, w saves, esc closes"
_MOST_JOBS = 100  # more are started from the list, which says how long they will take
_SUCCESS_DIGITS = 6


@dataclass
class Axes:
    """What the user has chosen to plot. It is kept from one plot to the next."""

    x: str = "n"
    ys: list[str] = field(default_factory=lambda: ["QE", "D"])
    of_success: bool = False


class _Canvas(PlotextPlot):
    """Draws afresh at each size, since the ticks depend on it."""

    chart: Chart | None = None
    chosen: PlotPoint | None = None

    def render(self) -> RenderResult:
        if self.chart is None or not self.chart.points:
            return ""
        shades = [Color.parse(colour).rgb for colour in colours(self).series]
        terminal.draw(self.plt, self.chart, self.size, shades, self.chosen)
        return super().render()


class PlotView(ListView[Chart]):
    """`then` gets the row of the chosen point, in the collection."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("q,percent_sign", "close", priority=True),
        Binding("right,l,down,j", "move(1)", priority=True),
        Binding("left,h,up,k", "move(-1)", priority=True),
        Binding("home", f"move({-limits.PLOTTED_ROWS})", priority=True),
        Binding("end", f"move({limits.PLOTTED_ROWS})", priority=True),
        Binding("enter", "open", priority=True),
        Binding("y", "choose_y", priority=True),
        Binding("x", "choose_x", priority=True),
        Binding("t", "toggle_success", priority=True),
        Binding("s", "work('solve')", priority=True),
        Binding("p", "work('prove')", priority=True),
        Binding("w,e", "save", priority=True),
    ]

    def __init__(
        self,
        session: Session,
        browser: Browser,
        catalogue: Catalogue,
        axes: Axes,
        error_kind: ErrorKind,
        then: Callable[[int], object],
    ) -> None:
        super().__init__(session, browser)
        self._catalogue, self._axes, self._then = catalogue, axes, then
        self._error_kind = error_kind
        self._canvas = _Canvas()
        self._legend, self._point = Prose(), Static(id="point")
        self._hint = Static(classes="hint")
        self._stops: list[PlotPoint] = []  # one point for each place that the cursor can be at
        self._first = browser.table.cursor
        self._row = int(browser.table.rows[self._first])

    def compose(self) -> ComposeResult:
        title = self._catalogue.collection.title
        if self.browser.condition:
            title += f", where {self.browser.condition}"
        with self.frame(Vertical(classes="page"), title, _KEYS):
            yield from (self._legend, self._canvas, self._point, self._hint)

    @property
    def _rows(self) -> Ints:
        """Curves of success are drawn for a few functions, from the list's cursor on."""
        rows, most = self.browser.table.rows, limits.PLOTTED_CURVES
        if not self._axes.of_success:
            return rows
        first = max(0, min(self._first, len(rows) - most))
        return rows[first : first + most]

    def quantities(self) -> list[Quantity]:
        names = [] if self._axes.of_success else [self._axes.x, *self._axes.ys]
        return [Quantity.parse(name) for name in names]

    def compute(self) -> Callable[[], Chart]:
        if self._axes.of_success and self._error_kind != WORST:
            asked = self._catalogue, self._rows, self._error_kind
            return partial(other_error_chart, *asked, self.session.store)
        if self._axes.of_success:
            return partial(success_chart, self._catalogue, self._rows)
        x, *ys = self.quantities()
        return partial(column_chart, self._catalogue, self._rows, x, ys)

    def show(self, chart: Chart) -> None:
        old, self._canvas.chart = self._canvas.chosen, chart
        stops = {(point.x_number, point.row): point for point in reversed(chart.points)}
        order = sorted(stops, key=lambda stop: stop[::-1] if self._axes.of_success else stop)
        self._stops = [stops[stop] for stop in order]
        own = [point for point in self._stops if point.row == self._row]
        same = [point for point in own if old and point.x == old.x]
        self._choose(next(iter(same or own or self._stops), None))
        shades = islice(cycle(colours(self).series), len(chart.series))
        entries = zip_longest(terminal.legend(chart), shades, fillvalue="")
        self._legend.say(Columns([Text(*entry) for entry in entries], padding=(0, 3)))
        self._hint.update(Text(" ".join(filter(None, self._remarks(chart)))))

    def refuse(self, reason: str) -> None:
        self._canvas.chart, self._stops = None, []
        self._choose(None)
        self._legend.say(Text(sentence(reason)))
        self._hint.update(Text(self._other_keys))

    @property
    def _other_keys(self) -> str:
        if self._axes.of_success:
            return "Keys: s solves these, t plots columns."
        return "Keys: y and x choose columns, t plots success, s solves, p proves."

    def _remarks(self, chart: Chart) -> list[str]:
        remarks = [self.work_left or chart.omission, self._other_keys]
        if self._axes.of_success and len(self._rows) < len(self.browser.table.rows):
            remarks.insert(0, f"These are {len(self._rows)} of the list, from its cursor on.")
        if self._axes.of_success:
            remarks.insert(0, f"Success {self._error_kind.meaning}.")
        return remarks

    def _choose(self, point: PlotPoint | None) -> None:
        self._canvas.chosen = point
        self._canvas.refresh()
        if point:
            self._row = point.row
        self._point.update(Text(self._described(point) if point else "", "bold"))

    def _described(self, point: PlotPoint) -> str:
        chart = self._canvas.chart
        assert chart is not None
        if self._axes.of_success:
            success = "1, proven"
            if not point.y.proven.is_point:
                success = f"{success_text(float(point.y.number or 0), _SUCCESS_DIGITS)}, numerical"
            return f"┊ {point.function}: with t = {point.x_number}, the success is {success}"
        values = [f"{chart.x_heading} = {value_text(point.x)}"]
        for series in chart.series:
            own = (each for each in series.points if each.row == point.row)
            values += [f"{series.heading} = {value_text(each.y)}" for each in own]
        return f"┊ {point.function}: {', '.join(values)}".replace("= ≈", "≈ ")

    def action_move(self, steps: int) -> None:
        if self._canvas.chosen in self._stops:
            place = self._stops.index(self._canvas.chosen) + steps
            self._choose(self._stops[max(0, min(place, len(self._stops) - 1))])

    def action_open(self) -> None:
        if point := self._canvas.chosen:
            self.finish(partial(self._then, point.row))

    def _ask_column(self, title: str, change: Callable[[str], None]) -> None:
        def chosen(name: str) -> None:
            change(name)
            self._axes.of_success = False
            self.start_again()

        self.app.push_screen(QuantityMenu(title, self._catalogue.queries, chosen))

    def action_choose_x(self) -> None:
        self._ask_column("Along the bottom", partial(setattr, self._axes, "x"))

    def action_choose_y(self) -> None:
        ys = self._axes.ys

        def toggle(name: str) -> None:
            if name not in ys:
                ys.append(name)
            elif len(ys) > 1:
                ys.remove(name)
            else:
                self.session.warn("Add another column first: this is the only one.")

        self._ask_column(f"Add a column, or take one away from {', '.join(ys)}", toggle)

    def action_toggle_success(self) -> None:
        self._axes.of_success = not self._axes.of_success
        self.start_again()

    def action_work(self, verb: str) -> None:
        rows = self._rows.tolist()
        if verb == "prove":
            rows = [row for row in rows if not self._catalogue.profile(row).proven]
        if not rows:
            self.session.warn("Q_E is proven for all of these.")
        elif len(rows) >= _MOST_JOBS:
            advice = f"That is {len(rows):,} jobs. Close the plot, and press {{{verb}_list}}."
            self.session.warn(self.session.keys.filled(advice))
        else:
            kind = self._error_kind if self._axes.of_success else WORST
            label, task = tasks.solving(kind) if verb == "solve" else (verb, tasks.prove)
            functions = (self._catalogue.member(row).function for row in rows)
            self.session.jobs.study_all(label, task, functions, len(rows))
            self.notify(f"Started to {verb} {len(rows)}. The plot fills in as they finish.")

    def action_save(self) -> None:
        if chart := self._canvas.chart:
            save = partial(self.session.saving.in_worker, tasks.save_plot, partial(tuple, [chart]))
            prompt = Destination(self.session, "The plot", "plot", saving.FORMATS, save)
            self.app.push_screen(prompt)
