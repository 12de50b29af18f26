"""A query algorithm, and a simulator that sees only its unitaries and the oracle."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.trees import DecisionTree
from qqtui.functions.bits import Input, as_input, bit_rows, bit_string
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import oracle_signs
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.functions.outputs import Output, in_order
from qqtui.quantum.sdp.solution import success_text
from qqtui.support import limits
from qqtui.support.arrays import Floats, Ints
from qqtui.support.errors import InputError
from qqtui.support.plurals import counted

Amplitudes = NDArray[Any]
"""Real or complex."""

_SAMPLE_PER_WEIGHT = 64
_SHOWN_CHANCES = 10
_BATCH = 1024  # inputs that are simulated together
_ROUNDING = 1e-7  # a smaller amplitude counts as none

NUMERICAL_NOTE = "The unitaries are floating point, so they are numerical and prove nothing."
"""Written into each file that holds unitaries."""


def output_array(answers: Iterable[Output]) -> NDArray[Any]:
    """Answers as an array: of integers if they fit, or else of Python's integers and labels."""
    listed = list(answers)
    fits = all(not isinstance(answer, str) and -(2**63) <= answer < 2**63 for answer in listed)
    return np.array(listed, dtype=np.int64 if fits else object)


@dataclass(frozen=True)
class Simulation:
    """The worst input found: among all in the promise if `exhaustive`, else a seeded sample."""

    success: float
    error: float
    worst_input: int
    inputs: int
    exhaustive: bool

    def value_text(self) -> str:
        if self.error >= 1e-6:
            return f"success {self.success:.6f}"
        return f"error {self.error:.1e}" if self.error >= 1e-12 else "error below 1e-12"

    def text(self) -> str:
        if self.inputs == 1:
            return f"{self.value_text()} on the only input (numerical)"
        scope = f"{'all' if self.exhaustive else 'a sample of'} {self.inputs:,} inputs"
        return f"{self.value_text()} on the worst of {scope} (numerical)"


@dataclass(frozen=True, eq=False, repr=False)
class Algorithm:
    """U_t O_x ... U_1 O_x U_0 applied to basis state 0, and then a measurement.

    `unitaries` has shape (t+1, d, d). O_x multiplies basis state b by (-1)^(x_i), where
    i = `query_index[b]` and x_0 = 0. Measuring basis state b gives the answer `output[b]`,
    an integer or a label.

    A `tree` of pair parities gives the same answers with no more queries. OpenQASM is written from
    it, in far fewer gates. Files of unitaries do not keep it.
    """

    n: int
    unitaries: Amplitudes
    query_index: Ints
    output: NDArray[Any]
    name: str = ""
    function: str = ""
    tree: DecisionTree | None = None

    def __repr__(self) -> str:
        subject = f"{self.function}, " if 0 < len(self.function) <= limits.NAME_LENGTH else ""
        return f"<Algorithm: {subject}{counted(self.queries, 'query')}, dimension {self.dimension}>"

    @property
    def queries(self) -> int:
        return len(self.unitaries) - 1

    @property
    def dimension(self) -> int:
        return len(self.output)

    @property
    def workspace(self) -> int:
        """The most basis states that query one variable."""
        return int(np.bincount(self.query_index).max())

    @cached_property
    def _answers(self) -> tuple[dict[Output, int], Ints]:
        """A number for each distinct answer, and that number for each basis state."""
        given = self.output.tolist()
        numbers = {answer: number for number, answer in enumerate(in_order(given))}
        return numbers, np.array([numbers[answer] for answer in given])

    @cached_property
    def problem(self) -> OracleProblem | None:
        """The problem that `function` names, if that is one for another oracle."""
        from qqtui.functions.strings import parse_string

        if self.function.startswith(("sym:", "table:", "inputs:")) and " " not in self.function:
            return None
        with suppress(InputError):
            if (
                isinstance(found := parse_string(self.function), OracleProblem)
                and found.n == self.n
            ):
                return found
        return None

    def read_input(self, x: Input) -> int:
        """An input as an integer. For another oracle, text is an input as the problem was asked."""
        asked = None if isinstance(x, int) else self.problem
        return asked.read_input(x) if asked else as_input(self.n, x)

    def input_text(self, x: int) -> str:
        """The inverse of `read_input`."""
        return self.problem.input_text(x) if self.problem else bit_string(self.n, x)

    def basis_labels(self, symbol: str = "x") -> list[str]:
        """`x2·1` is workspace state 1 of the register that queries x2; `x0` queries nothing."""
        counts = [count() for _ in range(self.n + 1)]
        suffix = "·{}" if self.workspace > 1 else ""
        return [f"{symbol}{i}" + suffix.format(next(counts[i])) for i in self.query_index.tolist()]

    def operator(self, step: int, x: int) -> Amplitudes:
        """The matrix at a step of `states`: U_0, O_x, U_1, ..."""
        return np.diag(self.oracle([x])[:, 0]) if step % 2 else self.unitaries[step // 2]

    def unitarity_error(self) -> float:
        identity = np.eye(self.dimension)
        return max(float(np.abs(u.conj().T @ u - identity).max()) for u in self.unitaries)

    def oracle(self, inputs: Sequence[int]) -> Floats:
        """The diagonal of O_x, as a column for each input."""
        signs = oracle_signs(bit_rows(self.n, [int(x) for x in inputs]))
        return signs.T.astype(float)[self.query_index]

    def states(self, x: Input) -> list[Amplitudes]:
        """The state after each of U_0, O_x, U_1, ..., U_t."""
        signs, states = self.oracle([self.read_input(x)])[:, 0], [self.unitaries[0][:, 0]]
        for unitary in self.unitaries[1:]:
            states.append(signs * states[-1])
            states.append(unitary @ states[-1])
        return states

    def query_weights(self, state: Amplitudes) -> Floats:
        """The probability on the null query and on each variable."""
        return np.bincount(self.query_index, np.abs(state) ** 2, self.n + 1).astype(float)

    def probabilities(self, x: Input) -> dict[Output, float]:
        """The chance of each answer on one input: an integer, or bits with x1 first."""
        numbers, by_state = self._answers
        chances = np.bincount(by_state, np.abs(self.states(x)[-1]) ** 2)
        return dict(zip(numbers, chances.tolist(), strict=True))

    def simulate(self, function: BooleanFunction | str) -> Simulation:
        """Run every input in the promise, or a sample of each weight if there are too many."""
        if isinstance(function, str):
            from qqtui.functions.parse import read

            function = read(function)
        if function.n != self.n:
            raise InputError(
                f"the algorithm reads {self.n} bits, and {function.label} {function.n}"
            )
        inputs, exhaustive = _inputs(function)
        numbers, by_state = self._answers
        errors = []
        for batch in _batches(inputs):
            (states,) = deque(self._runs(batch), maxlen=1)
            right = (numbers.get(z, -1) for z in map(function, batch) if z is not None)
            wrong = by_state[:, None] != np.fromiter(right, dtype=int)
            errors += (np.abs(states) ** 2 * wrong).sum(axis=0).tolist()
        error = max(errors)
        worst, error = inputs[errors.index(error)], min(error, 1.0)  # rounding can pass 1
        return Simulation(1 - error, error, worst, len(inputs), exhaustive)

    def reached(self, function: BooleanFunction) -> NDArray[np.bool_]:
        """Whether some input in the promise has amplitude on each basis state before each step.

        The steps are those of `operator`. A column that is not reached only completes its matrix
        to a unitary. If the inputs are too many to run, any path of nonzero entries counts.
        """
        inputs, exhaustive = _inputs(function)
        start = np.arange(self.dimension) == 0
        after = np.zeros((self.queries + 1, self.dimension), dtype=bool)  # each unitary
        if exhaustive:
            for batch in _batches(inputs):
                for k, states in enumerate(self._runs(batch)):
                    after[k] |= (np.abs(states) > _ROUNDING).any(axis=1)
        else:
            for k, unitary in enumerate(self.unitaries):
                columns = unitary[:, after[k - 1] if k else start]
                after[k] = (np.abs(columns) > _ROUNDING).any(axis=1)
        # A query changes only signs, so it and the next unitary meet the same basis states.
        return np.vstack([start, np.repeat(after[:-1], 2, axis=0)])

    def _runs(self, inputs: Sequence[int]) -> Iterator[Amplitudes]:
        """The states after each unitary, with a column for each input."""
        signs, states = self.oracle(inputs), self.unitaries[0][:, [0] * len(inputs)]
        yield states
        for unitary in self.unitaries[1:]:
            states = unitary @ (signs * states)
            yield states


def _batches(inputs: Sequence[int]) -> Iterator[Sequence[int]]:
    return (inputs[start : start + _BATCH] for start in range(0, len(inputs), _BATCH))


def chances_text(chances: dict[Output, float]) -> str:
    """Simulated probabilities by output, or of many the likeliest.

    They are numerical, so none is written as a bare 1.
    """
    shown = list(chances)
    if len(shown) > _SHOWN_CHANCES:
        shown = sorted(shown, key=lambda z: -round(chances[z], 9))[:3]
    parts = [(f"P({z})", chances[z]) for z in shown]
    if others := set(chances) - set(shown):
        parts.append((f"the other {len(others):,} together", sum(chances[z] for z in others)))
    written = ((name, success_text(p, 6, resolution=1e-12)) for name, p in parts)
    return ", ".join(f"{name} > {p[1:]}" if p[0] == ">" else f"{name} = {p}" for name, p in written)


def _inputs(function: BooleanFunction) -> tuple[Sequence[int], bool]:
    if not function.symmetric or function.size <= limits.ENUMERATED_INPUTS:
        return function.inputs, True
    n = function.n
    allowed = [w for w, digit in enumerate(function.values) if digit != "*"]
    random = np.random.default_rng(0)
    sample = {
        sum(1 << bit for bit in random.permutation(n)[:w].tolist())
        for w in allowed
        for _ in range(_SAMPLE_PER_WEIGHT)
    }
    return sorted(sample), False
