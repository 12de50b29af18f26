"""The Overview tab: success against queries, the truth table, the measures and the polynomials."""

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from qqtui.functions.bits import bit_string
from qqtui.functions.boolean import BooleanFunction
from qqtui.sdp.solution import PROVEN_EXACT, PROVEN_NOT_EXACT
from qqtui.studies.summary import Summary
from qqtui.tui import tasks
from qqtui.tui.actions import bindings
from qqtui.tui.drawing import Colours, bar, colours, grid, heading, number, pending
from qqtui.tui.panes.base import Shown, TextPane

_MEASURES_WIDTH = 41
_TABLE_ROWS = 32


class OverviewPane(TextPane):
    SCOPE = "overview"
    BINDINGS = bindings(SCOPE)

    def page(self, shown: Shown) -> list[RenderableType]:
        selection, paint, width = shown.selection, colours(self), self.size.width - 2
        summary, job = selection.summary, self.session.view(tasks.info, selection.function)
        top: list[RenderableType] = (
            [Text(f"{selection.note}\n", "italic")] if selection.note else []
        )
        top += [
            heading("Success against queries", paint, first=True),
            _chart(summary, width, paint),
        ]
        if summary.beats_parity:
            top.append(Text(f"★ {summary.beats_parity}.", paint.accent))
        rows = [("read as", selection.reading)]
        if job.result and job.result.npn_class:
            rows.append(("class", job.result.npn_class))
        truth = _truth_table(selection.function, shown.x, width, paint)
        table = Group(heading("Truth table", paint), truth)
        if job.result is None:
            return [*top, heading("Function", paint), grid(rows, paint), table, pending(job, paint)]
        rows += [(f, t) for f, t in job.result.forms.items() if f != "table" and len(t) < 200]
        measures = Group(heading("Measures", paint), self._measures(shown, job.result.measures()))
        middle: list[RenderableType] = [measures, table]
        if width >= _MEASURES_WIDTH + max(map(len, truth.plain.splitlines())):
            middle = [columns := Table.grid(padding=(0, 3))]
            columns.add_column()
            columns.add_column(no_wrap=True)
            columns.add_row(measures, table)
        middle += [heading("Polynomials", paint), grid(job.result.formulas(), paint)]
        return [*top, heading("Function", paint), grid(rows, paint), *middle]

    def _measures(self, shown: Shown, exact: list[tuple[str, int | None]]) -> Table:
        paint = colours(self)
        rows: list[tuple[str, str | Text]] = [(label, number(value)) for label, value in exact]
        queries = shown.selection.summary.bounded_error(shown.epsilon)
        bounded = Text("press s" if queries is None else f"~{queries}", paint.numerical)
        rows.append((f"Q_ε at ε = {shown.epsilon:.3g} (E)", bounded))
        job = self.session.view(tasks.numerical_measures, shown.selection.function, lane="slow")
        for label, value in job.result or []:
            rows.append((label, Text("~" * (value is not None) + number(value), paint.numerical)))
        rows.append(
            ("~ is numerical", "") if job.result else ("ADV, ADV± and more", pending(job, paint))
        )
        return grid(rows, paint)


def _chart(summary: Summary, width: int, paint: Colours) -> Text:
    if summary.upper is None:
        return Text("finding the bounds…", paint.muted)
    lines, length = [], max(4, min(48, width - (28 if width < 56 else 40)))
    known = {
        t: s for t in range(min(1, summary.upper), summary.upper + 1) if (s := summary.solution(t))
    }
    for t, solution in known.items():
        exact = solution.standing == PROVEN_EXACT
        words = "proven exact" if exact else "numerical"
        if solution.standing == PROVEN_NOT_EXACT and width >= 56:
            words += ", proven < 1"
        mark = " ᴬ" if {f"solve:{t}", f"claim:{t}"} & summary.from_atlas else ""
        if not exact and f"solve:{t}" not in summary.from_atlas:
            mark = ""
        style = paint.proven if exact else paint.numerical
        drawn = (bar(solution.success, length), style)
        label, value = f"t={t:<{len(str(summary.upper))}} ", f" {solution.text():9}"
        lines.append(Text.assemble(label, drawn, value, (words + mark, paint.muted)))
    if any("ᴬ" in line.plain for line in lines):
        lines.append(Text("ᴬ from the shipped atlas", paint.muted))
    if len(known) < summary.upper and (summary.estimate is None or len(known) < summary.estimate):
        lines.append(Text("Press s to solve the other numbers of queries.", "bold"))
    elif not summary.proven:
        lines.append(Text("Press p to prove Q_E.", "bold"))
    return Text("\n").join(lines)


def _truth_table(function: BooleanFunction, x: int, width: int, paint: Colours) -> Text:
    """Rows for the first bits and columns for the last; by weight if it is large and symmetric."""
    n, by_weight = function.n, function.symmetric and function.n > 6
    columns = 1 << min((n + 1) // 2, 3 if width >= 50 else 2)
    low = columns.bit_length() - 1
    marked = x.bit_count() if by_weight else x
    values = function.values if by_weight or not function.symmetric else function.table_text
    count = -(-len(values) // columns)
    first = max(0, min(marked // columns - _TABLE_ROWS // 2, count - _TABLE_ROWS))
    corner = "weight" if by_weight else f"x1..x{n - low}" if n - low > 1 else "x1" * (n - low)
    margin, cell = max(len(corner), 0 if by_weight else n - low), max(low, 1) + 1
    tops = (f"+{c}" if by_weight else bit_string(low, c) for c in range(columns))
    text = Text(corner.rjust(margin) + "".join(top.rjust(cell) for top in tops), paint.muted)
    for row in range(first, min(count, first + _TABLE_ROWS)):
        label = str(row * columns) if by_weight else bit_string(n - low, row)
        text.append("\n" + label.rjust(margin))
        for k, value in enumerate(values[row * columns : (row + 1) * columns], row * columns):
            style = "" if value in "0*" else f"bold {paint.accent}"
            text.append(" " * (cell - 1)).append(
                value, f"{style} reverse" if k == marked else style
            )
    if count > _TABLE_ROWS:
        text.append(f"\n{_TABLE_ROWS} of {count:,} rows, around the input (i)")
    return text
