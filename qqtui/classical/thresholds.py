"""Whether a function is monotone, or a linear threshold function, once some bits are negated."""

from math import lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.effort import code_table
from qqtui.functions.bits import bit_rows
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.classes.least_tables import ids_of
from qqtui.functions.classes.monotone import small_thresholds
from qqtui.support import limits
from qqtui.support.arrays import Ints

Cube = NDArray[np.bool_]
"""A truth table with one axis for each variable."""


class Threshold(NamedTuple):
    """The output is the larger one just where the sum of `weights[i] * x_(i+1)` is `at_least`."""

    weights: tuple[int, ...]
    at_least: int


def increasing_form(cube: Cube) -> tuple[Cube, list[int]] | None:
    """The monotone function that negating some axes makes of this one, and those axes."""
    falling = []
    for axis in range(cube.ndim):
        at_zero, at_one = cube.take(0, axis), cube.take(1, axis)
        if (at_zero > at_one).any():
            if (at_zero < at_one).any():
                return None
            falling.append(axis)
    return np.flip(cube, tuple(falling)), falling


def threshold_weights(function: BooleanFunction) -> Threshold | None:
    """Small whole weights, or None unless it is a total linear threshold function.

    Both answers are exact. An unused bit has weight 0.

    >>> from qqtui import parse
    >>> threshold_weights(parse("x2 & (x1 | ~x3)")), threshold_weights(parse("or:2@and:2"))
    (Threshold(weights=(1, 2, -1), at_least=2), None)
    """
    if function.oracle or not function.total or len(function.outputs) > 2:
        return None
    if function.constant:
        return Threshold((0,) * function.n, int(function.codes == (0,)))
    if function.symmetric:
        return _by_weight(function.values)
    cube = code_table(function).reshape((2,) * function.n) == function.codes[-1]
    if (form := increasing_form(cube)) is None:
        return None
    cube, falling = form
    # Of two bits of a threshold function, the heavier is 1 in at least as many accepted inputs.
    order = sorted(range(function.n), key=lambda axis: -np.count_nonzero(cube.take(1, axis)))
    used = len(function.used_variables)  # the others come last
    table = cube.transpose(order).reshape(1 << used, -1)[:, 0]
    if (found := _falling_weights(used, table)) is None:
        return None
    weight_of = dict(zip(order, found.weights, strict=False))
    weights = [weight_of.get(i, 0) * (-1 if i in falling else 1) for i in range(function.n)]
    return Threshold(tuple(weights), found.at_least + sum(weights[i] for i in falling))


def _by_weight(values: str) -> Threshold | None:
    """A symmetric function is a threshold function if its output changes only once."""
    n, change = len(values) - 1, values.index(values[-1])
    if change == 0 or values[0] in values[change:]:
        return None
    return (
        Threshold((1,) * n, change) if values[0] < values[-1] else Threshold((-1,) * n, 1 - change)
    )


def _falling_weights(n: int, table: Cube) -> Threshold | None:
    """The weights of a monotone function, if it has any that fall from the first bit to the last.

    With such weights, the sum never grows when a 1 moves one place to the right, or off the end. So
    it is enough to separate the accepted inputs that no such move keeps accepted from the rejected
    ones that no move backwards keeps rejected.
    """
    if n <= limits.CANONICAL_BITS:
        found = small_thresholds(n).get(int(ids_of(table[None])[0]))
        return None if found is None else Threshold(*found)
    inputs, lowest, highest = np.arange(1 << n), table.copy(), ~table
    for bit in (1 << place for place in range(n)):
        moved = bit | bit >> 1
        before = inputs[inputs & moved == bit]
        after = before ^ moved
        if (table[after] > table[before]).any():
            return None
        lowest[before] &= ~table[after]
        highest[after] &= table[before]
    accepted, rejected = (bit_rows(n, inputs[each].tolist()) for each in (lowest, highest))
    return _separating(accepted.cumsum(1, dtype=np.int64), rejected.cumsum(1, dtype=np.int64))


def _separating(accepted: Ints, rejected: Ints) -> Threshold | None:
    """Each row counts the ones among the first 1, 2, ... bits of an input.

    The unknowns are the steps by which the weights fall, and the threshold. The first program also
    has the amount by which they may fail, and the second makes the weights small.
    """
    from qqtui.classical.linear.folding import unfolded
    from qqtui.classical.linear.program import LinearProgram
    from qqtui.classical.linear.solving import SolvedProgram

    n, is_rejected = accepted.shape[1], np.repeat([0, 1], [len(accepted), len(rejected)])
    matrix = np.column_stack([np.vstack([accepted, -rejected]), 2 * is_rejected - 1])
    relaxed = np.column_stack([matrix, np.ones_like(is_rejected)])
    failure = LinearProgram.from_dense([0] * (n + 1) + [1], is_rejected, relaxed)
    if SolvedProgram(unfolded(failure)).exact().value > 0:
        return None
    smallest = LinearProgram.from_dense([*range(1, n + 1), 1], is_rejected, matrix)
    point = SolvedProgram(unfolded(smallest)).exact().primal
    scale = lcm(*(each.denominator for each in point))
    *steps, at_least = (int(each * scale) for each in point)
    return Threshold(tuple(sum(steps[i:]) for i in range(n)), at_least)
