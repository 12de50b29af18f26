"""An algorithm as matrices: its unitaries on one input, or the overlaps of all inputs."""

import re
from collections import Counter
from functools import partial

from rich.cells import cell_len
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Container, Vertical

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import bit_symbol, shown_input
from qqtui.functions.outputs import Output
from qqtui.quantum.algorithms.algorithm import Amplitudes, chances_text
from qqtui.quantum.explanations.output.overlaps import Overlaps
from qqtui.support.plurals import counted
from qqtui.tui.drawing import Colours, bar, colours, shortened
from qqtui.tui.widgets.heatmap import Heatmap, Matrix, entry_text
from qqtui.tui.widgets.prose import Prose
from qqtui.tui.work.algorithm_tasks import Run

_SIDE_PANEL = 72
_SHOWN_VARIABLES = 12
_INPUT_WIDTH = 12
_UNSEEN = 5e-4  # what three decimals show as 0
_Weights = list[tuple[int, float]]


def step_name(step: int) -> str:
    """The symbol of the step's matrix."""
    return "Ox" if step % 2 else f"U{step // 2}"


def step_title(step: int) -> str:
    return f"query {(step + 1) // 2}, Ox" if step % 2 else f"the unitary {step_name(step)}"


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
        self._legend = Prose(classes="remark")

    def compose(self) -> ComposeResult:
        with self._run:
            yield self.heatmap
            yield self._weights
        yield self._remark
        yield self._legend

    def on_resize(self) -> None:
        self._run.set_class(self.size.width >= _SIDE_PANEL, "-side-panel")
        self._weights.lay_out_again()

    def show(self, run: Run, x: int, step: int) -> None:
        """Rows are named by the variable that they read next, and at the end by their answer."""
        algorithm, reached = run.algorithm, run.reached[step]
        labels, state = algorithm.basis_labels(bit_symbol(run.function)), algorithm.states(x)[step]
        self._step, self._last = step, step == 2 * algorithm.queries
        self._outputs, self._function = algorithm.output.tolist(), run.function
        self._reads = algorithm.query_index.tolist()
        rows = _answer_labels(self._outputs) if self._last else labels
        groups = [label.partition("·")[0] for label in labels]
        self._show(Matrix(algorithm.operator(step, x), rows, labels, groups, state, ~reached))
        inputs = "input" if run.function.total else "promised input"
        self._legend.say(Text(f"Dim columns: no {inputs} gets there", colours(self).muted))
        self._legend.display = not reached.all()
        weights = [] if self._last else list(enumerate(algorithm.query_weights(state).tolist()))
        self._weights.lay_out(partial(self._side, weights, algorithm.probabilities(x)))

    def _side(self, weights: _Weights, chances: dict[Output, float], width: int) -> list[Text]:
        paint, symbol = colours(self), bit_symbol(self._function)
        if not self._run.has_class("-side-panel"):
            return _below(weights, chances, width, paint, symbol)
        lines, shown = [], _heaviest(weights, _SHOWN_VARIABLES)
        if weights:
            title = "Weight on each variable" if shown == weights else "The largest weights"
            lines = [Text(title, paint.accent)]
            lines += [Text(f"{f'{symbol}{i}':6}{bar(w + 1e-9, 12)} {w:.3f}") for i, w in shown] + [
                Text()
            ]
        finals = re.sub(r", (?=P\(|the other)", "\n", chances_text(chances))
        return [*lines, Text("Final probabilities", paint.accent), Text(finals, paint.numerical)]

    def describe(self, matrix: Matrix, row: int, column: int) -> tuple[str, str]:
        name = f"{step_name(self._step)}[{matrix.rows[row]}, {matrix.columns[column]}]"
        if self._last:
            return name, f"; this row answers {self._outputs[row]}"
        function, bit = self._function, self._reads[row]
        asked = function.bit_name(bit) if bit else "nothing"
        return name, f"; b{bit} asks {asked}" if function.oracle else ""


def _heaviest(weights: _Weights, most: int) -> _Weights:
    if len(weights) <= most:
        return weights
    seen = (pair for pair in weights if pair[1] > _UNSEEN)
    return sorted(sorted(seen, key=lambda pair: -round(pair[1], 9))[:most])


def _below(
    weights: _Weights, chances: dict[Output, float], width: int, paint: Colours, symbol: str
) -> list[Text]:
    """The side panel in two lines, for a narrow tab."""
    finals, likeliest = chances_text(chances), max(chances, key=chances.__getitem__)
    if cell_len(finals) > width:
        finals = chances_text({shortened(str(likeliest), width // 2): chances[likeliest]})
    shown = _heaviest(weights, max(1, (width - len("Weight …")) // len(" x10=.25")))
    shares = "".join(f" {symbol}{i}={weight:.2f}".replace("=0.", "=.") for i, weight in shown)
    if any(pair[1] > _UNSEEN and pair not in shown for pair in weights):
        shares += " …"
    weighed = [Text.assemble(("Weight", paint.accent), shares)] if weights else []
    return [*weighed, Text(finals, paint.numerical)]


def _answer_labels(outputs: list[object]) -> list[str]:
    """`→1·0`, `→1·1`, ... are the basis states that answer 1."""
    totals, seen, labels = Counter(outputs), Counter[object](), []
    for output in outputs:
        labels.append(f"→{output}·{seen[output]}" if totals[output] > 1 else f"→{output}")
        seen[output] += 1
    return labels


class OverlapsView(MatrixView):
    def __init__(self) -> None:
        super().__init__()
        self._progress = Prose(classes="remark")

    def compose(self) -> ComposeResult:
        yield from (self.heatmap, self._progress, self._remark)

    def show(self, found: Overlaps, function: BooleanFunction, queries: int) -> None:
        self._found, self._function, paint = found, function, colours(self)
        inputs = [
            shown_input(function, x, _INPUT_WIDTH) if function.n else "" for x in found.inputs
        ]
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
        left, right = (shown_input(self._function, found.inputs[k]) for k in (row, column))
        same = found.outputs[row] == found.outputs[column]
        return f"⟨{left}|{right}⟩", "; same output" if same else "; different outputs"
