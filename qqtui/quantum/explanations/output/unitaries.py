"""Unitaries from an explanation: one basis state for each term, reused from step to step."""

from collections import Counter
from itertools import count

import numpy as np

from qqtui.functions.oracle import register_signs
from qqtui.quantum.algorithms.algorithm import Algorithm
from qqtui.quantum.algorithms.building import answering, registers
from qqtui.quantum.explanations.check.states import State, unfolded
from qqtui.quantum.explanations.model.tree import TreeAlgorithm
from qqtui.support import limits
from qqtui.support.arrays import Floats, Ints

# States have norm 1 and are exact up to rounding, so a remainder is far above this or is noise.
_INDEPENDENT = 1e-6
_ROUNDING = 1e-14


def compiled(explanation: TreeAlgorithm) -> Algorithm:
    """The explanation as explicit unitaries, which can be simulated and exported."""
    function, tree = explanation.function, explanation.tree
    ends = sum(not tree.query(node) for node in tree.graph)
    limits.require(ends, limits.ALGORITHM_DIMENSION, "basis states of an algorithm")
    limits.require(function.size * ends, limits.ALGORITHM_BYTES // 64, "amplitudes to compile")
    *before, last = steps = unfolded(explanation)
    needed: Counter[int] = Counter()
    for step in before:
        needed |= Counter(state.query for state in step)
    needed[0] += max(0, len(last) - needed.total())
    index = registers([needed[i] for i in range(function.n + 1)], tree.depth)

    codes = [function.code_of(state.output) for state in last if state.output is not None]
    order = np.argsort(codes, kind="stable")
    output = answering(map(function.output_of, sorted(codes)), len(index))
    places = [_places(step, index) for step in before] + [np.argsort(order).tolist()]
    signs = register_signs(function.bits)[index]
    sources = np.outer(np.eye(1, len(index)), np.ones(function.size))
    unitaries = []
    for step, rows in zip(steps, places, strict=True):
        targets = np.zeros_like(sources)
        targets[rows] = [np.sqrt(float(state.weight)) * state.values for state in step]
        unitaries.append(_unitary(sources, targets))
        sources = signs * targets
    name = "compiled from the explanation"
    pairs = None if tree.leaves else tree
    return Algorithm(function.n, np.array(unitaries), index, output, name, function.text, pairs)


def _places(step: list[State], index: Ints) -> list[int]:
    free = {i: count(int(np.searchsorted(index, i))) for i in {state.query for state in step}}
    return [next(free[state.query]) for state in step]


def _unitary(sources: Floats, targets: Floats) -> Floats:
    """The columns have equal Gram matrices, which fixes the map on their span.

    The rest is free. Any completion would do, but this one keeps entries simple.
    """
    left, values, right = np.linalg.svd(sources, full_matrices=False)
    rank = np.count_nonzero(values > _INDEPENDENT)
    before, after = left[:, :rank], targets @ right[:rank].T / values[:rank]
    unitary: Floats = after @ before.T + _complement(after) @ _complement(before).T
    unitary[np.abs(unitary) < _ROUNDING] = 0.0
    return unitary


def _complement(basis: Floats) -> Floats:
    """Gram-Schmidt on the basis states, outside the span of some orthonormal columns."""
    size, rank = basis.shape
    rows = np.vstack([basis.T, np.zeros((size - rank, size))])
    done = rank
    # A remainder this small would magnify rounding. The others always suffice: the squares of all
    # remainders add up to the dimension that is missing.
    least = 0.5 / np.sqrt(size)
    for state in np.eye(size):
        for _ in range(2):
            state = state - rows[:done].T @ (rows[:done] @ state)
        if (length := np.linalg.norm(state)) > least:
            rows[done], done = state / length, done + 1
    return rows[rank:].T
