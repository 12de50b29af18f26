"""What a classical algorithm can know: the sets of inputs that its answers so far can leave.

A set of inputs is an integer with one bit for each, the first input on top.
"""

from typing import NamedTuple

import numpy as np

from qqtui.functions.bits import bit_rows, integers
from qqtui.functions.boolean import BooleanFunction
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.budget import Budget


class Transition(NamedTuple):
    """In `state`, read `variable`, and go on to the state `zero` or `one`."""

    state: int
    variable: int
    zero: int
    one: int


class States:
    """Every state, numbered from 0 for the start, and every reading that tells something.

    Nothing is read once the output is certain, or after `depth` queries if that is given. Two
    routes to one set of inputs meet in one state, unless they leave different numbers of queries.
    """

    def __init__(self, function: BooleanFunction, depth: int | None = None) -> None:
        self.function = function
        self.readings: list[Transition] = []
        self._numbers: dict[tuple[int, int | None], int] = {}
        self._found: list[tuple[int, int | None]] = []
        self._number((1 << function.size) - 1, depth)
        self._explore()

    def __len__(self) -> int:
        return len(self._found)

    def _number(self, inputs: int, queries_left: int | None) -> int:
        state = inputs, queries_left
        if state not in self._numbers:
            self._numbers[state] = len(self._found)
            self._found.append(state)
        return self._numbers[state]

    def _explore(self) -> None:
        """List every set of inputs that queries can leave, with the queries that split it."""
        function = self.function
        budget = Budget(limits.SEARCH_STEPS, "listing the choices of a random tree")
        ones_of = integers(function.bits.T)
        alike = integers(np.array(function.codes)[:, None] == function.answers)
        with_code = dict(zip(function.codes, alike, strict=True))
        for state, (inputs, queries_left) in enumerate(self._found):  # the list grows meanwhile
            first = function.size - inputs.bit_length()
            if queries_left == 0 or not inputs & ~with_code[int(function.answers[first])]:
                continue
            budget.spend(function.n)
            left = None if queries_left is None else queries_left - 1
            seen = {0, inputs}
            for variable, column in enumerate(ones_of, 1):
                if (ones := inputs & column) not in seen:
                    seen.update((ones, inputs ^ ones))
                    zero, one = self._number(inputs ^ ones, left), self._number(ones, left)
                    self.readings.append(Transition(state, variable, zero, one))
            self._require_size()

    def _require_size(self) -> None:
        what = "choices for a random tree, at least"
        limits.require(len(self.readings), limits.RANDOM_TREE_CHOICES, what)
        what = "inputs × states of a random tree, at least"
        limits.require(self.function.size * len(self), limits.RANDOM_TREE_ENTRIES, what)

    def reading_arrays(self) -> tuple[Ints, Ints, Ints]:
        """For each reading, its state and the two that it leads to."""
        state, _, zero, one = np.array(self.readings, dtype=np.int64).reshape(-1, 4).T
        return state, zero, one

    def members(self, states: Ints) -> tuple[Ints, Ints]:
        """Each pair of a place in `states` and the place of an input that is left in that state."""
        sets = [self._found[state][0] for state in states.tolist()]
        places, inputs = np.nonzero(bit_rows(self.function.size, sets))
        return places, inputs

    def some_code(self, state: int) -> int:
        """The code of the output on one input that is left."""
        return int(self.function.answers[self.function.size - self._found[state][0].bit_length()])
