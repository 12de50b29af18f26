"""Sensitivity, block sensitivity, certificate complexity, and the largest AND inside a function.

Under a promise, only inputs inside it count, both as the input and as its flipped neighbour.
"""

from functools import cache
from itertools import takewhile

import numpy as np

from qqtui import limits
from qqtui.classical import promise_measures
from qqtui.classical.effort import code_table, either_way
from qqtui.classical.lattice import fold, lattice, settled
from qqtui.functions.bits import Ints, variable_bit
from qqtui.functions.boolean import OUTSIDE, BooleanFunction

# The search for an AND goes through the whole lattice once for each output.
_FOLDED_OUTPUTS = 16


def _gaps(values: str) -> list[tuple[int, int, int]]:
    """For each weight in the promise, how far below and above the output first differs.

    Where it never does, the distance is one more than there are bits to flip.
    """
    gaps = []
    for w, digit in enumerate(values):
        if digit != "*":
            below, above = (
                len(side) - len(side.lstrip(digit + "*")) for side in (values[w::-1], values[w:])
            )
            gaps.append((w, below, above))
    return gaps


def sensitivity(function: BooleanFunction) -> int:
    n = function.n
    if function.symmetric:
        gaps = _gaps(function.values)
        return max(w * (below == 1) + (n - w) * (above == 1) for w, below, above in gaps)
    if function.listed:
        return promise_measures.sensitivity(function)
    cube, count = function.cube, np.zeros((2,) * n, dtype=np.int8)
    for axis in range(n):
        flipped = np.flip(cube, axis)
        count += (flipped != cube) & (flipped != OUTSIDE) & (cube != OUTSIDE)
    return int(count.max())


def block_sensitivity(function: BooleanFunction) -> int:
    core = function.reduced()
    if core.symmetric:
        return max(w // below + (core.n - w) // above for w, below, above in _gaps(core.values))
    return either_way(
        core,
        limits.BLOCK_SENSITIVITY_BITS,
        "block sensitivity",
        lambda: _block_sensitivity_on_cube(core),
        lambda: promise_measures.block_sensitivity(core),
    )


def _block_sensitivity_on_cube(core: BooleanFunction) -> int:
    inputs, table = np.array(core.inputs), code_table(core)
    flipped = table[inputs[None, :] ^ np.arange(1 << core.n)[:, None]]
    # most[S, x]: the most disjoint sensitive blocks of x inside the set S.
    most = ((flipped != table[inputs]) & (flipped != OUTSIDE)).astype(np.int8)
    for mask in range(1, 1 << core.n):
        parts = _proper_subsets(mask)
        if len(parts):
            most[mask] = np.maximum(most[mask], (most[parts] + most[mask ^ parts]).max(axis=0))
    return int(most[-1].max())


@cache
def _proper_subsets(mask: int) -> Ints:
    return np.array([part for part in range(1, mask) if part & mask == part], dtype=int)


def certificate_complexity(function: BooleanFunction) -> int:
    core = function.reduced()
    if core.symmetric:
        gaps = _gaps(core.values)
        return max(core.n - (below - 1) - (above - 1) for _, below, above in gaps)
    return either_way(
        core,
        limits.TREE_BITS["classical"],
        "certificate complexity",
        lambda: _certificate_on_cube(core),
        lambda: promise_measures.certificate_complexity(core),
    )


def _certificate_on_cube(core: BooleanFunction) -> int:
    layers = lattice(core.n, 1)
    constant = settled(layers, code_table(core))[0]
    # Going down, each subcube learns the dimension of the largest constant one around it.
    largest = np.zeros(1, dtype=np.int8)
    for k in range(core.n, 0, -1):
        largest = np.maximum(largest, np.int8(k) * constant[k])
        inherited = np.zeros(len(constant[k - 1]), dtype=np.int8)
        for children in (layers[k - 1].zero, layers[k - 1].one):
            np.maximum.at(inherited, children, largest[:, None])
        largest = inherited
    return core.n - int(largest[list(core.inputs)].min())


def largest_and(function: BooleanFunction) -> tuple[int, dict[int, int]]:
    """The most bits k, and bits to fix, that leave a total function taking some output just once.

    Telling that one input from the rest is AND on k bits up to negations, so Q_E >= k.
    """
    core, used = function.reduced(), function.used_variables
    if core.symmetric:
        k, ones = max(_isolated_windows(core.values))
        return k, {used[i]: int(i < k + ones) for i in range(k, core.n)}
    if len(core.outputs) > _FOLDED_OUTPUTS:
        corner, free = promise_measures.largest_and(core)
    else:
        corner, free = either_way(
            core,
            limits.TREE_BITS["classical"],
            "the search for an AND inside it",
            lambda: _largest_and_on_cube(core),
            lambda: promise_measures.largest_and(core),
        )
    bits = {used[i - 1]: variable_bit(core.n, i) for i in range(1, core.n + 1)}
    fixed = {name: int(bool(corner & bit)) for name, bit in bits.items() if not free & bit}
    return free.bit_count(), fixed


def _largest_and_on_cube(core: BooleanFunction) -> tuple[int, int]:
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
