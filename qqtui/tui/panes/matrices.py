"""An algorithm as matrices: its unitaries on one input, or the overlaps of all inputs."""

import re
from collections import Counter

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Container, Vertical

from qqtui.algorithms.algorithm import Algorithm, Amplitudes, chances_text
from qqtui.explanations.overlaps import Overlaps
from qqtui.functions.describe import counted, short_input
from qqtui.tui.drawing import bar, colours
from qqtui.tui.widgets.heatmap import Heatmap, Matrix, entry_text
from qqtui.tui.widgets.prose import Prose

_SIDE_PANEL = 72
_SHOWN_VARIABLES = 12
_INLINE_VARIABLES = 6
_INPUT_WIDTH = 12
_UNSEEN = 5e-4  # what three decimals show as 0


def step_name(step: int) -> str:
    return "Ox" if step % 2 else f"U{step // 2}"


class MatrixView(Vertical):
    """A heatmap, with the entry under its cursor written out below."""

    def __init__(self) -> None:
        super().__init__()
        self.heatmap, self._remark = Heatmap(), Prose(classes="remark")
        self._matrix: Matrix | None = None

    def describe(self, matrix: Matrix, row: int, column: int) -> tuple[str, str]:
        """An entry's name, and a remark on it."""
        raise NotImplementedError

    def _show(self, matrix: Matrix) -> None:
        self._matrix = matrix
        self.heatmap.show(matrix)
        self.on_heatmap_moved()

    def entry(self) -> tuple[str, str, str]:
        if self._matrix is None:
            return "", "", ""
        row, column = self.heatmap.cursor
        name, remark = self.describe(self._matrix, row, column)
        return name, entry_text(complex(self._matrix.entries[row, column])), remark

    def on_heatmap_moved(self) -> None:
        name, value, remark = self.entry()
        self._remark.say(Text.assemble(f"{name} = {value}", (remark, colours(self).muted)))

    def copyable(self) -> list[tuple[str, str]]:
        if self._matrix is None:
            return []
        name, value, _ = self.entry()
        row = self._matrix.entries[self.heatmap.cursor[0]]
        values = [(name, value), ("that row of the matrix", _numbers(row))]
        state = self._matrix.state
        return values if state is None else [*values, ("the state", _numbers(state))]


def _numbers(vector: Amplitudes) -> str:
    return ", ".join(f"{entry:z.12g}" for entry in vector.round(12).tolist())


class UnitariesView(MatrixView):
    def __init__(self) -> None:
        super().__init__()
        self._weights, self._run = Prose(id="weights"), Container(id="run")

    def compose(self) -> ComposeResult:
        with self._run:
            yield self.heatmap
            yield self._weights
        yield self._remark

    def on_resize(self) -> None:
        self._run.set_class(self.size.width >= _SIDE_PANEL, "-side-panel")
        self._weights.lay_out_again()

    def show(self, algorithm: Algorithm, x: int, step: int) -> None:
        """Rows are named by the variable that they read next, and at the end by their answer."""
        labels, state = algorithm.basis_labels(), algorithm.states(x)[step]
        self._step, self._last = step, step == 2 * algorithm.queries
        self._outputs = algorithm.output.tolist()
        rows = _answer_labels(self._outputs) if self._last else labels
        groups = [label.partition("·")[0] for label in labels]
        self._show(Matrix(algorithm.operator(step, x), rows, labels, groups, state))
        weights = list(enumerate(algorithm.query_weights(state).tolist()))
        finals = chances_text(algorithm.probabilities(x))
        reading = not self._last
        self._weights.lay_out(lambda width: self._side(weights * reading, finals))

    def _side(self, weights: list[tuple[int, float]], finals: str) -> list[Text]:
        paint, wide = colours(self), self._run.has_class("-side-panel")
        most = _SHOWN_VARIABLES if wide else _INLINE_VARIABLES
        if len(weights) > most:
            weights = [pair for pair in weights if pair[1] > _UNSEEN]
        if cut := len(weights) > most:
            weights = sorted(sorted(weights, key=lambda pair: -round(pair[1], 9))[:most])
        title = "Top weights" if cut else "Weight on each variable" if wide else "Weight"
        text = Text(title, paint.accent)
        for i, weight in weights:
            drawn = f"\n{f'x{i}':6}{bar(weight + 1e-9, 12)} {weight:.3f}"
            text.append(drawn if wide else f" x{i}={weight:.2f}", "" if i else paint.muted)
        lines = [text, *[Text()] * wide] * bool(weights)
        if wide:
            lines.append(Text("Final probabilities", paint.accent))
        return [
            *lines,
            Text(re.sub(r", (?=P\(|the other)", "\n", finals) if wide else finals, paint.numerical),
        ]

    def describe(self, matrix: Matrix, row: int, column: int) -> tuple[str, str]:
        name = f"{step_name(self._step)}[{matrix.rows[row]}, {matrix.columns[column]}]"
        return name, f"; this row answers {self._outputs[row]}" * self._last


def _answer_labels(outputs: list[object]) -> list[str]:
    """`→1·0`, `→1·1`, ... are the basis states that answer 1."""
    totals, seen, labels = Counter(outputs), Counter[object](), []
    for output in outputs:
        labels.append(f"→{output}" + f"·{seen[output]}" * (totals[output] > 1))
        seen[output] += 1
    return labels


class OverlapsView(MatrixView):
    def __init__(self) -> None:
        super().__init__()
        self._progress = Prose(classes="remark")

    def compose(self) -> ComposeResult:
        yield from (self.heatmap, self._progress, self._remark)

    def show(self, found: Overlaps, n: int, queries: int) -> None:
        self._found, self._n, paint = found, n, colours(self)
        inputs = [short_input(n, x, _INPUT_WIDTH) if n else "" for x in found.inputs]
        rows = [f"{x}→{output}" for x, output in zip(inputs, found.outputs, strict=True)]
        groups = [f"→{output}" for output in found.outputs]
        self._show(Matrix(found.matrices[queries], rows, inputs, groups))
        worst = f"{found.confusion(queries):.3f}"
        text = Text(f"Largest overlap across outputs: {worst}")
        if len(set(found.outputs)) == 1:
            text = Text("There is one output, so nothing to pull apart")
        if not found.complete:
            text.append(f" (a sample of {counted(len(inputs), 'input')})", paint.muted)
        self._progress.say(text)

    def describe(self, matrix: Matrix, row: int, column: int) -> tuple[str, str]:
        found = self._found
        left, right = (short_input(self._n, found.inputs[k]) for k in (row, column))
        same = found.outputs[row] == found.outputs[column]
        return f"⟨{left}|{right}⟩", "; same output" if same else "; different outputs"
