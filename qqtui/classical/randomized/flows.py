"""The best random tree, as a linear program: a flow from the start through the states.

The flow along a reading is the chance that the algorithm makes it, on any input that is left in
its state. So the expected cost and the success on each input are linear in the flow. The dual
solution has a weight for each input, which is a hardest distribution (Yao's principle).
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from qqtui.classical.effort import few_inputs, require_bits
from qqtui.classical.linear.folding import fold
from qqtui.classical.linear.program import LinearProgram, Point
from qqtui.classical.randomized import ENOUGH
from qqtui.classical.randomized.states import States, Transition
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.group import find_group
from qqtui.support import limits

_DISTINCT = "choices for a random tree that symmetry leaves distinct"
_SOLVER_ERROR = 1e-7  # a success this near to 2/3 is compared with it in rationals


class Answering(NamedTuple):
    """In `state`, stop and give the output with this code."""

    state: int
    code: int


Choice = Transition | Answering
RandomTree = dict[int, dict[Choice, Fraction]]
"""For each state that is reached, from 0 on, the chance of each choice there."""


@dataclass(frozen=True)
class Equilibrium:
    """A random tree and a distribution of inputs, each the best reply to the other.

    `value` is the tree's expected cost, or its success, on its worst input. Unless `exact`, all
    is rounded from floating point.
    """

    value: Fraction
    tree: RandomTree
    distribution: dict[int, Fraction]
    exact: bool


@dataclass(frozen=True)
class LeastDepth:
    """R, with the best that `depth` queries can do, and the best that one `fewer` can."""

    depth: int
    enough: Equilibrium
    fewer: Equilibrium

    @property
    def exact(self) -> bool:
        return self.enough.exact and self.fewer.exact


class _Game:
    """A solved program. Its first rows are the inputs, and its first unknowns are the `choices`."""

    def __init__(self, states: States, choices: list[Choice], program: LinearProgram) -> None:
        self._states, self._choices = states, choices
        folded = fold(program)
        distinct = len(np.unique(folded.column_classes[: len(choices)]))
        limits.require(distinct, limits.DISTINCT_CHOICES, _DISTINCT)
        from qqtui.classical.linear.solving import SolvedProgram

        self._solved = SolvedProgram(folded)

    @property
    def rough_value(self) -> float:
        return abs(self._solved.value)

    def equilibrium(self) -> Equilibrium:
        optimum, inputs = self._solved.confirmed(), self._states.function.inputs
        weights = {x: weight for x, weight in zip(inputs, optimum.dual, strict=False) if weight}
        total = sum(weights.values())
        distribution = {x: weight / total for x, weight in weights.items()}
        tree = self._tree(optimum.primal)
        return Equilibrium(abs(optimum.value), tree, distribution, optimum.exact)

    def _tree(self, flows: Point) -> RandomTree:
        """Each state divides its chance among its choices in proportion to their flows."""
        leaving: dict[int, dict[Choice, Fraction]] = defaultdict(dict)
        for choice, flow in zip(self._choices, flows, strict=False):
            if flow:
                leaving[choice.state][choice] = flow
        tree: RandomTree = {}
        reached, seen = [0], {0}
        for state in reached:  # the list grows meanwhile
            flows_out = leaving[state] or {self._any_answer(state): Fraction(1)}
            total = sum(flows_out.values())
            tree[state] = {choice: flow / total for choice, flow in flows_out.items()}
            for choice in flows_out:
                if isinstance(choice, Transition):
                    reached += [each for each in (choice.zero, choice.one) if each not in seen]
                    seen.update((choice.zero, choice.one))
        return tree

    def _any_answer(self, state: int) -> Choice:
        """For a state with no flow out: its output is certain, or the optimum does not need it."""
        return Answering(state, self._states.some_code(state))


def _require_in_reach(core: BooleanFunction) -> None:
    """Refuse at once what would be refused after all the subcubes had been listed."""
    if few_inputs(core):
        return
    require_bits(core, limits.RANDOM_TREE_BITS, "a random tree")
    choices = core.n * 3 ** (core.n - 1)
    if choices > limits.DISTINCT_CHOICES:
        limits.require(choices // find_group(core).order, limits.DISTINCT_CHOICES, _DISTINCT)


@lru_cache(maxsize=8)
def least_expected_cost(core: BooleanFunction) -> Equilibrium:
    """R0 of a function that is not constant: minimise c, where

    - on each input, the visits to the unfinished states that hold it add up to at most c;
    - a state is visited at least as often as readings lead to it, and the start always;
    - each visit to an unfinished state is followed by a reading.
    """
    _require_in_reach(core)
    states = States(core)
    source, zero, one = states.reading_arrays()
    unfinished = np.unique(source)
    place = np.full(len(states), -1)
    place[unfinished] = np.arange(len(unfinished))

    readings = np.arange(len(source))
    visits = len(readings) + np.arange(len(unfinished))
    worst_cost = visits[-1] + 1
    inputs = np.arange(core.size)
    arrivals = core.size + np.arange(len(unfinished))
    departures = arrivals + len(unfinished)

    holder, held = states.members(unfinished)
    parts = [
        (inputs, worst_cost, 1),
        (held, visits[holder], -1),
        (arrivals, visits, 1),
        *((arrivals[to[to >= 0]], readings[to >= 0], -1) for to in (place[zero], place[one])),
        (departures[place[source]], readings, 1),
        (departures, visits, -1),
    ]
    cost = np.zeros(worst_cost + 1, dtype=np.int64)
    bound = np.zeros(departures[-1] + 1, dtype=np.int64)
    cost[worst_cost] = bound[arrivals[0]] = 1
    program = LinearProgram.from_parts(cost, bound, parts)
    return _Game(states, list(states.readings), program).equilibrium()


def _success_game(core: BooleanFunction, depth: int) -> _Game:
    """Maximise p for trees of this depth, where

    - on each input, the flows of the right answers in the states that hold it add up to at least p;
    - no more flows out of a state than into it, and at most 1 out of the start.

    An answer is given only where nothing more can be read, since reading never does harm.
    """
    states = States(core, depth)
    source, zero, one = states.reading_arrays()
    finished = np.setdiff1d(np.arange(len(states)), source)
    holder, held = states.members(finished)
    code_count = core.codes[-1] + 1
    pairs, right = np.unique(
        finished[holder] * code_count + core.answers[held], return_inverse=True
    )
    answer_states, answer_codes = np.divmod(pairs, code_count)

    readings = np.arange(len(source))
    answers = len(readings) + np.arange(len(pairs))
    worst_success = answers[-1] + 1
    inputs = np.arange(core.size)
    balances = core.size + np.arange(len(states))

    parts = [
        (inputs, worst_success, -1),
        (held, answers[right], 1),
        (balances[zero], readings, 1),
        (balances[one], readings, 1),
        (balances[source], readings, -1),
        (balances[answer_states], answers, -1),
    ]
    cost = np.zeros(worst_success + 1, dtype=np.int64)
    bound = np.zeros(balances[-1] + 1, dtype=np.int64)
    cost[worst_success] = bound[balances[0]] = -1
    answerings = map(Answering, answer_states.tolist(), answer_codes.tolist())
    choices: list[Choice] = [*states.readings, *answerings]
    return _Game(states, choices, LinearProgram.from_parts(cost, bound, parts))


@lru_cache(maxsize=8)
def least_depth(core: BooleanFunction) -> LeastDepth:
    """R of a function that is not constant. With no query its success is at most 1/2."""
    _require_in_reach(core)
    previous = _success_game(core, 0)
    for depth in count(1):
        game = _success_game(core, depth)
        if game.rough_value > ENOUGH - _SOLVER_ERROR:
            found = game.equilibrium()
            if found.value >= ENOUGH or not found.exact:
                break
        previous = game
    fewer = previous.equilibrium()
    if fewer.exact and fewer.value >= ENOUGH:
        raise AssertionError("a confirmed optimum contradicts the floats that suggested it")
    return LeastDepth(depth, found, fewer)
