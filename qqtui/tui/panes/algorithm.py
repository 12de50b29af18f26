"""The Algorithm tab: step through the unitaries and queries on the chosen input."""

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Container

from qqtui import limits
from qqtui.algorithms.algorithm import Algorithm, Amplitudes, chances_text
from qqtui.functions.boolean import BooleanFunction
from qqtui.jobs.pool import FAILED, Job
from qqtui.studies.best_algorithm import Extraction
from qqtui.tui import tasks
from qqtui.tui.actions import bindings
from qqtui.tui.drawing import Caption, bar, choices, colours, pending
from qqtui.tui.panes.base import Pane, Shown
from qqtui.tui.session import Session
from qqtui.tui.widgets.heatmap import Heatmap, entry_text

_EXTRACTED = "extracted"
_SIDE_PANEL = 66
_SHOWN_VARIABLES = 12


class AlgorithmPane(Pane):
    SCOPE = "algorithm"
    BINDINGS = bindings(SCOPE)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.algorithm: Algorithm | None = None
        self._function: BooleanFunction | None = None
        self._sources, self._source = [_EXTRACTED], _EXTRACTED
        self._chosen_queries: int | None = None
        self._queries = self._step = 0
        self._small = self._asked = False
        self._matrix: Amplitudes | None = None

    def compose(self) -> ComposeResult:
        yield Caption(id="about", classes="caption")
        with Container(id="run"):
            yield Heatmap()
            yield Caption(id="weights")
        yield Caption(id="entry")

    def show(self, shown: Shown) -> None:
        function, summary, paint = shown.selection.function, shown.selection.summary, colours(self)
        if function != self._function:
            self._function, self._source, self._chosen_queries = function, _EXTRACTED, None
            self._small = self._asked = False
        best = summary.lower if summary.estimate is None else summary.estimate
        self._queries = best if self._chosen_queries is None else self._chosen_queries
        self._sources = [_EXTRACTED, *(self.session.view(tasks.names, function).result or [])]
        job = None if summary.upper is None else self._job(function)
        found: Extraction | None = job.result if job else None
        if (algorithm := found.algorithm if found else None) is not self.algorithm:
            self.algorithm, self._step = algorithm, 0
        lines = [choices("a", self._sources, self._source, paint)]
        if found:
            lines += self._about(found)
            self._draw_run(found.algorithm, shown.x)
        elif job:
            lines.append(pending(job, paint, "building the unitaries"))
            lines += [Text("Press a for another, or < and > to change t.")] * (job.state == FAILED)
        else:
            lines.append(self._waiting(function))
        self.query_one("#about", Caption).say(Text("\n").join(lines))
        self.query_one("#run").display = self.query_one("#entry").display = found is not None

    def _waiting(self, function: BooleanFunction) -> Text:
        if function.symmetric and function.n > limits.ALGORITHM_BITS:
            return Text(
                f"Unitaries are extracted for up to {limits.ALGORITHM_BITS} bits. "
                + "Press a for a named algorithm." * (len(self._sources) > 1)
            )
        return Text(
            f"Press enter to extract the best algorithm with t = {self._queries}; < > change t."
        )

    def _job(self, function: BooleanFunction) -> Job | None:
        """Small cases start by themselves. Others wait for a key, and go to the jobs panel."""
        if self._source != _EXTRACTED:
            return self.session.view(tasks.named, function, self._source)
        request = (function, self._queries, self._small)
        if function.n <= (6 if function.symmetric else 4) and not self._small:
            return self.session.view(tasks.extract, *request)
        if self._asked:
            self._asked, label = False, f"extract {function.label} t={self._queries}"
            return self.session.view(tasks.extract, *request, lane="solve", label=label)
        return self.session.peek(tasks.extract, *request)

    def _about(self, found: Extraction) -> list[Text]:
        algorithm, paint, roomy = found.algorithm, colours(self), self.size.height >= 24
        shrunk = f" (from {found.dimension_before})" * (self._small and self._source == _EXTRACTED)
        size = f"t = {algorithm.queries}, dimension {algorithm.dimension}{shrunk}, {found.standing}"
        check = (
            f"simulated {found.simulation.text()}"
            if roomy
            else f"simulated {found.simulation.value_text()}"
        )
        steps = ["Ox" if k % 2 else f"U{k // 2}" for k in range(2 * algorithm.queries + 1)]
        walk = Text("space:", paint.muted)
        for k, name in enumerate(steps):
            walk.append(" ").append(name, f"bold reverse {paint.accent}" if k == self._step else "")
        title = [Text(algorithm.name[:1].upper() + algorithm.name[1:], "bold")] * roomy
        return [*title, Text(size), Text(check, paint.muted), walk]

    def _draw_run(self, algorithm: Algorithm, x: int) -> None:
        state, paint = algorithm.states(x)[self._step], colours(self)
        self._matrix = algorithm.operator(self._step, x)
        self.query_one(Heatmap).show(algorithm, self._matrix, state)
        self.set_class(wide := self.size.width >= _SIDE_PANEL, "-side-panel")
        weights = list(enumerate(algorithm.query_weights(state).tolist()))
        if cut := len(weights) > _SHOWN_VARIABLES:
            weights = sorted(sorted(weights, key=lambda pair: -pair[1])[:_SHOWN_VARIABLES])
        text = Text(
            f"{'Top weights' if cut else 'Weight'}{' on each variable' * wide}", paint.accent
        )
        for i, weight in weights:
            drawn = f"\n{f'x{i}':4}{bar(weight + 1e-9, 12)} {weight:.3f}"
            text.append(drawn if wide else f" x{i}={weight:.2f}", "" if i else paint.muted)
        text.append("\n\nFinal probabilities\n" if wide else "\n")
        finals = chances_text(algorithm.probabilities(x))
        text.append(finals.replace(", ", "\n") if wide else finals, paint.numerical)
        self.query_one("#weights", Caption).say(text)
        self.on_heatmap_moved()

    def on_heatmap_moved(self) -> None:
        heatmap, name = self.query_one(Heatmap), "Ox" if self._step % 2 else f"U{self._step // 2}"
        if self._matrix is not None and self.algorithm is not None:
            row, column = heatmap.row, heatmap.column
            place = f"{name}[{heatmap.labels[row]}, {heatmap.labels[column]}]"
            text = Text(f"{place} = {entry_text(complex(self._matrix[row, column]))}")
            if self._step == 2 * self.algorithm.queries:
                text.append(f"; this row answers {self.algorithm.output[row]}", colours(self).muted)
            self.query_one("#entry", Caption).say(text)

    def action_step(self, forward: int) -> None:
        if self.algorithm:
            self._step = (self._step + forward) % (2 * self.algorithm.queries + 1)
            self.redraw()

    def action_source(self) -> None:
        place = self._sources.index(self._source) if self._source in self._sources else -1
        self._source = self._sources[(place + 1) % len(self._sources)]
        self.redraw()

    def action_extract(self) -> None:
        self._source, self._asked = _EXTRACTED, True
        self.redraw()

    def action_queries(self, more: int) -> None:
        most = self._function.n if self._function else 0
        self._chosen_queries = self._queries = max(0, min(most, self._queries + more))
        self._source, self._small = _EXTRACTED, False
        self.redraw()

    def action_small(self) -> None:
        self._small = not self._small
        self.action_extract()

    def action_zoom(self, out: int) -> None:
        self.query_one(Heatmap).zoom(out)

    def action_cursor(self, down: int, across: int) -> None:
        self.query_one(Heatmap).move(down, across)
