"""Two functions side by side."""

from typing import ClassVar

from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from qqtui.sdp.solution import PROVEN_EXACT
from qqtui.studies.summary import Summary
from qqtui.tui import tasks
from qqtui.tui.drawing import bar, colours, complexity, number
from qqtui.tui.screens.dialogs import Page
from qqtui.tui.session import Selection, Session


class Compare(Page):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("s", "solve"), Binding("p", "prove")]

    def __init__(self, session: Session, pair: tuple[Selection, Selection]) -> None:
        super().__init__()
        self._session, self._pair, self._body = session, pair, Static()
        self.summaries = {each.key: each.summary for each in pair}

    def compose(self) -> ComposeResult:
        with self.frame(
            VerticalScroll(classes="page"), "Compare", "s solves, p proves, esc closes"
        ):
            yield self._body

    def on_mount(self) -> None:
        self.redraw()

    def redraw(self) -> None:
        paint, pair = colours(self), self._pair
        summaries = [self.summaries[each.key] for each in pair]
        table = Table.grid(padding=(0, 2), expand=True)
        table.add_column(no_wrap=True)
        for _ in pair:
            table.add_column(ratio=1, overflow="fold")

        def add(label: str, values: list[Text], compared: bool = True) -> None:
            differs = compared and values[0].plain != values[1].plain
            name = Text(f"{'≠' if differs else ' '} {label}", "bold" if differs else paint.muted)
            table.add_row(name, *values)

        add("", [Text(each.function.label, f"bold {paint.accent}") for each in pair], False)
        add("name", [Text(each.title) for each in pair], False)
        add("bits", [Text(str(each.function.n)) for each in pair])
        add("Q_E", [complexity(summary, paint) for summary in summaries])
        for t in range(1, max(summary.upper or 0 for summary in summaries) + 1):
            if any(summary.solution(t) for summary in summaries):
                add(f"success, t={t}", [self._success(summary, t) for summary in summaries])
        for each in pair:
            if self.summaries[each.key].measures is None:
                self._session.view(tasks.measure, each.function)
        left, right = (self._session.view(tasks.info, each.function).result for each in pair)
        if left and right:
            add("class", [Text(info.npn_class or "past a limit") for info in (left, right)])
            for (label, a), (_, b) in zip(left.measures(), right.measures(), strict=True):
                add(label, [Text(number(a)), Text(number(b))])
        self._body.update(table)

    def _success(self, summary: Summary, queries: int) -> Text:
        paint, solution = colours(self), summary.solution(queries)
        if solution is None:
            return Text("press s", paint.muted)
        exact = solution.standing == PROVEN_EXACT
        text = f"{bar(solution.success, 8)} {'1 proven' if exact else '~' + solution.text()}"
        return Text(text, paint.proven if exact else paint.numerical)

    def action_solve(self) -> None:
        for each in self._pair:
            self._session.study("solve", tasks.solve, each.function)

    def action_prove(self) -> None:
        for each in self._pair:
            self._session.study("prove", tasks.prove, each.function)
