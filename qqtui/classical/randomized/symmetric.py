"""R0 and R of a symmetric function, on any number of bits.

Averaging an algorithm over all permutations does not make its worst input worse. So the best one
reads the bits in a uniformly random order, and a hardest distribution depends on the weight alone.
"""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import comb
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.linear.folding import fold
from qqtui.classical.linear.program import LinearProgram, Point
from qqtui.classical.randomized import ENOUGH
from qqtui.functions.boolean import OUTSIDE, BooleanFunction

if TYPE_CHECKING:
    from qqtui.classical.linear.solving import Optimum

_SOLVER_ERROR = Fraction(1, 10**7)
_SHORT_PROGRAM = 32  # with so few weights, the exact optimum is quick to find and the best to read


def least_expected_cost(core: BooleanFunction) -> tuple[Fraction, int]:
    """R0, and a weight that attains it. The algorithm stops as soon as the output is certain.

    The cost of an input is the number of its beginnings that leave the output open. `totals[w]`
    adds that up over the inputs of weight w, one more bit at a time.

    >>> from qqtui import parse
    >>> least_expected_cost(parse("maj:3"))
    (Fraction(8, 3), 1)
    """
    n, values = core.n, core.values
    totals: list[int] = [0]
    for read in range(n):
        for ones in range(read + 1):
            if len(set(values[ones : ones + n - read + 1]) - {"*"}) > 1:
                totals[ones] += comb(read, ones)
        totals = [a + b for a, b in zip([*totals, 0], [0, *totals], strict=True)]
    costs = {w: Fraction(totals[w], comb(n, w)) for w in range(n + 1) if values[w] != "*"}
    hardest = max(costs, key=costs.__getitem__)
    return costs[hardest], hardest


@dataclass(frozen=True)
class Sampling:
    """Read `depth` random bits, and on seeing k ones give each code the chance `rule[k][code]`.

    That is right with probability at least `success` on every input. If the weight is drawn from
    `weights`, no tree of this depth is right with probability more than `ceiling`. Both figures
    are computed exactly from the rule and the weights, wherever those came from.
    """

    depth: int
    rule: list[dict[int, Fraction]]
    success: Fraction
    weights: dict[int, Fraction]
    ceiling: Fraction

    @property
    def decided(self) -> bool:
        return self.success >= ENOUGH or self.ceiling < ENOUGH


@lru_cache(maxsize=8)
def least_depth(core: BooleanFunction) -> tuple[Sampling, Sampling]:
    """For a function that is not constant: the best with R queries, and the best with one fewer."""
    tried: dict[int, Sampling] = {}

    def best(depth: int) -> Sampling:
        if depth not in tried:
            tried[depth] = _SamplingProgram(core, depth).best()
        return tried[depth]

    def is_enough(depth: int) -> bool:
        found = best(depth)
        return found.success >= (ENOUGH if found.decided else ENOUGH - _SOLVER_ERROR)

    depth = bisect_left(range(core.n), True, lo=1, key=is_enough)
    return best(depth), best(depth - 1)


class _SamplingProgram:
    """Maximise the least success over the weights. The unknowns are the rule's chances."""

    def __init__(self, core: BooleanFunction, depth: int) -> None:
        self._core, self._depth = core, depth
        self._weights: list[int] = np.flatnonzero(core.entries != OUTSIDE).tolist()
        self._sizes = np.array([comb(core.n, w) for w in self._weights], dtype=object)
        self._counts = self._right_counts()

    def _right_counts(self) -> NDArray[Any]:
        """Entry [w, k, z] counts inputs of the w-th weight and z-th output with k sampled ones."""
        core, depth = self._core, self._depth
        in_sample = [comb(depth, k) for k in range(depth + 1)]
        in_rest = [comb(core.n - depth, k) for k in range(core.n - depth + 1)]
        counts = np.zeros((len(self._weights), depth + 1, len(core.codes)), dtype=object)
        for row, weight in enumerate(self._weights):
            output = core.codes.index(int(core.entries[weight]))
            for ones in range(max(0, weight - core.n + depth), min(depth, weight) + 1):
                counts[row, ones, output] = in_sample[ones] * in_rest[weight - ones]
        return counts

    def _program(self) -> LinearProgram:
        """A row for each weight, then for each number of ones. The last unknown is the success."""
        height, sightings, outputs = self._counts.shape
        successes = np.column_stack([self._counts.reshape(height, -1), -self._sizes])
        totals = np.pad(-np.eye(sightings, dtype=int).repeat(outputs, axis=1), ((0, 0), (0, 1)))
        cost = [0] * (sightings * outputs) + [-1]
        bound = [0] * height + [-1] * sightings
        return LinearProgram.from_dense(cost, bound, np.vstack([successes, totals.astype(object)]))

    def best(self) -> Sampling:
        from qqtui.classical.linear.solving import SolvedProgram

        solved = SolvedProgram(fold(self._program()))
        if len(self._weights) > _SHORT_PROGRAM:
            rough = self._evaluated(solved.rounded())
            if rough.decided:
                return rough
        return self._evaluated(solved.confirmed())

    def _evaluated(self, optimum: "Optimum") -> Sampling:
        """The solver's rule and hardest weights as rationals, with the exact success of each."""
        height, sightings, outputs = self._counts.shape
        rule = [_shares(optimum.primal[k * outputs : (k + 1) * outputs]) for k in range(sightings)]
        chances = np.array(rule, dtype=object)
        success = min(
            (counts[counts != 0] * chances[counts != 0]).sum() / size
            for counts, size in zip(self._counts, self._sizes, strict=True)
        )
        shares = _shares(list(optimum.dual[:height] * self._sizes))
        drawn = [row for row in range(height) if shares[row]]
        joint = sum(self._counts[row] * (shares[row] / self._sizes[row]) for row in drawn)
        return Sampling(
            depth=self._depth,
            rule=[{z: p for z, p in zip(self._core.codes, row, strict=True) if p} for row in rule],
            success=success,
            weights={self._weights[row]: shares[row] for row in drawn},
            ceiling=np.max(joint, axis=1).sum(),
        )


def _shares(amounts: Point) -> Point:
    """The amounts scaled to add up to 1. If all are 0, the first gets everything."""
    total = sum(amounts)
    if not total:
        return [Fraction(1), *amounts[1:]]
    return [amount / total for amount in amounts]
