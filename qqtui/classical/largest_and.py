"""The largest AND that fixing some bits of a function leaves, which bounds Q_E from below."""

from itertools import takewhile

import numpy as np

from qqtui.classical.blocks.model import single_bits
from qqtui.classical.blocks.promise import sensitive_variables
from qqtui.classical.effort import code_table, either_way
from qqtui.classical.lattice import fold, lattice
from qqtui.functions.bits import variable_bit
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.support import limits
from qqtui.support.budget import Budget

# The search for an AND goes through the whole lattice once for each output.
_FOLDED_OUTPUTS = 16


def largest_and(function: BooleanFunction) -> tuple[int, dict[int, int]]:
    """The most bits k, and bits to fix, that leave a total function taking some output just once.

    Telling that one input from the rest is AND on k bits up to negations, so Q_E >= k.
    """
    core, used = function.reduced(), function.used_variables
    if core.symmetric:
        k, ones = max(_isolated_windows(core.values))
        return k, {used[i]: int(i < k + ones) for i in range(k, core.n)}
    if len(core.outputs) > _FOLDED_OUTPUTS:
        corner, free = _largest_and_on_promise(core)
    else:
        corner, free = either_way(
            core,
            limits.TREE_BITS["classical"],
            "the search for an AND inside it",
            lambda: _largest_and_on_cube(core),
            lambda: _largest_and_on_promise(core),
        )
    bits = {used[i - 1]: variable_bit(core.n, i) for i in range(1, core.n + 1)}
    fixed = {name: int(bool(corner & bit)) for name, bit in bits.items() if not free & bit}
    return free.bit_count(), fixed


def _largest_and_on_promise(function: BooleanFunction) -> tuple[int, int]:
    """An input, and the most variables that span a subcube on which its output is its own."""
    budget = Budget(limits.SEARCH_STEPS, "the search for an AND inside the function")
    known, best = dict(function.items()), (function.inputs[0], 0)
    for x, variables in sensitive_variables(function).items():
        if variables.bit_count() <= best[1].bit_count():
            continue
        bits = list(single_bits(variables))
        level = set(bits)
        # A set of variables serves just when its far corner does, and each set with one fewer.
        while level:
            best = max(best, (x, min(level)), key=lambda found: found[1].bit_count())
            budget.spend(2 * len(level) * len(bits))
            larger = (free | bit for free in level for bit in bits if bit > free)
            level = {
                free
                for free in larger
                if known.get(x ^ free, known[x]) != known[x]
                and all(free ^ bit in level for bit in single_bits(free))
            }
    return best


def _largest_and_on_cube(core: BooleanFunction) -> tuple[int, int]:
    """The same, from a count over every subcube. An input outside the promise counts twice."""
    layers, table = lattice(core.n, 1), code_table(core)
    outside = (table == OUTSIDE).astype(np.int32)
    counts = [fold(layers, (table == z) + 2 * outside, np.add) for z in core.codes]
    k, v = max(
        (k, int(np.argmax(count == 1)))
        for by_layer in counts
        for k, count in enumerate(by_layer)
        if (count == 1).any()
    )
    corner, free = v, 0
    for layer in reversed(layers[:k]):
        free |= int(layer.query[corner, 0])
        corner = int(layer.zero[corner, 0])
    return corner, free


def _isolated_windows(values: str) -> list[tuple[int, int]]:
    """Pairs (k, a) where, among the weights a..a+k, the output at one end occurs only there."""
    windows = []
    for w, digit in enumerate(values):
        if digit != "*":
            differs = set("0123456789") - {digit}
            below = len(list(takewhile(differs.__contains__, reversed(values[:w]))))
            above = len(list(takewhile(differs.__contains__, values[w + 1 :])))
            windows += [(below, w - below), (above, w)]
    return windows
