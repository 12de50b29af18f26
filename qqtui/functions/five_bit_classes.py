"""The 616,126 classes on at most five bits, as an array of their least IDs."""

from functools import cache

import numpy as np

from qqtui.functions.bits import variable_bit
from qqtui.functions.npn import class_ids, input_maps
from qqtui.support.arrays import Floats, Ints

_MANY = 50_000  # from about here, trying all symmetries costs more than building tables of halves
_BATCH = 32  # IDs whose 3,840 images stay in the cache


def rearranged(ids: Ints, source: Ints) -> Ints:
    """The IDs of the tables whose entry x is entry source[x] of the given 32-entry tables."""
    result, places = np.zeros(len(ids), dtype=np.int64), 1 << np.arange(len(source))[::-1]
    for shift in range(0, 32, 8):
        images = ((np.arange(256)[:, None] << shift) >> (31 - source) & 1) @ places
        result |= images[ids >> shift & 255]
    return result


def branches(ids: Ints, mask: int) -> tuple[Ints, Ints]:
    """The 4-bit IDs left where the parity of some bits is 0 and 1. The last of them is dropped."""
    parity = np.bitwise_count(np.arange(32) & mask) & 1
    zero, one = (rearranged(ids, np.flatnonzero(parity == bit)) for bit in (0, 1))
    return zero, one


def cofactors(ids: Ints, variable: int) -> tuple[Ints, Ints]:
    """The 4-bit IDs left by fixing a variable, counted from 1, to 0 and to 1."""
    return branches(ids, variable_bit(5, variable))


def exchanged(ids: Ints, variable: int) -> Ints:
    """Substitute x_j xor x_i for each x_j but x_i, which exchanges x_i with the null query."""
    inputs, bit = np.arange(32), variable_bit(5, variable)
    return rearranged(ids, np.where(inputs & bit, inputs ^ 31 ^ bit, inputs))


@cache
def _byte_actions() -> Ints:
    """Entry [g, h, b]: the image under symmetry g of the 4-bit table with b as its byte h."""
    places = 1 << np.arange(16)[::-1]
    tables = np.array([np.arange(256) << 8, np.arange(256)])[..., None] & places > 0
    images: Ints = np.moveaxis(tables[:, :, input_maps(4)] @ places, 2, 0).astype(np.uint16)
    return images


def act(symmetry: int | Ints, ids: Ints) -> Ints:
    """Apply NPN symmetries to 4-bit IDs. Those from 384 to 767 also negate the output."""
    actions, inputs = _byte_actions(), symmetry % 384
    image = actions[inputs, 0, ids >> 8] | actions[inputs, 1, ids & 255]
    result: Ints = image ^ np.asarray((symmetry // 384) * 0xFFFF, dtype=np.uint16)
    return result


@cache
def four_bit_classes() -> tuple[Ints, Ints]:
    """For each 4-bit ID, the least ID of its class and a symmetry that leads there."""
    ids = np.arange(1 << 16)
    least, route = ids.copy(), np.zeros_like(ids)
    for symmetry in range(768):
        image = act(symmetry, ids)
        better = image < least
        least[better], route[better] = image[better], symmetry
    return least, route


@cache
def _lowest(first: int) -> Ints:
    """For each second half of a table, its least image under the symmetries of this first half."""
    lowest = every = np.arange(1 << 16, dtype=np.uint16)
    for symmetry in np.flatnonzero(act(np.arange(768), np.full(768, first)) == first):
        lowest = np.minimum(lowest, act(int(symmetry), every))
    return lowest


@cache
def _place_values() -> Floats:
    """Entry [x, g]: what a 1 at input x adds to the ID of the table's image under symmetry g."""
    return np.asarray(2.0 ** (31 - np.argsort(input_maps(5), axis=1).T), dtype=np.float64)


def _least_of_few(ids: Ints) -> Ints:
    least = np.empty(len(ids), dtype=np.int64)
    for start in range(0, len(ids), _BATCH):
        images = (ids[start : start + _BATCH, None] >> np.arange(32)[::-1] & 1) @ _place_values()
        least[start : start + _BATCH] = np.minimum(images.min(1), 2**32 - 1 - images.max(1))
    return least


def least_ids(ids: Ints) -> Ints:
    """The least ID of the class of each 5-bit ID."""
    if len(ids) < _MANY:
        return _least_of_few(ids)
    (least, route), firsts = four_bit_classes(), np.array(class_ids(4))
    lowest, rows = np.array([_lowest(first) for first in class_ids(4)]), firsts.searchsorted(least)
    best = ids
    for variable in range(1, 6):
        halves = cofactors(ids, variable)
        for top, bottom in (halves, halves[::-1]):
            best = np.minimum(best, least[top] << 16 | lowest[rows[top], act(route[top], bottom)])
    return best


def leaders(ids: Ints) -> Ints:
    """For each least ID of a class, the least of the six classes that exchanges lead to.

    They all have the same success probabilities: docs/five-bits.md has the argument.
    """
    found: Ints = np.min([ids, *(least_ids(exchanged(ids, i)) for i in range(1, 6))], axis=0)
    return found


def enumerate_classes() -> Ints:
    """List the classes afresh.

    The least table of a class starts with the least 4-bit table that any cofactor can become. So
    fix that first half, and keep each second half that no choice of cofactor can lower.
    """
    least, route = four_bit_classes()
    every = np.arange(1 << 16)
    found = []
    for first in class_ids(4):
        lowest = _lowest(first)
        ids = (first << 16) | every[(lowest == every) & (least >= first)]
        for variable in range(1, 6):
            halves = cofactors(ids, variable)
            kept = np.ones(len(ids), dtype=bool)
            for top, bottom in (halves, halves[::-1]):
                rival = (least[top] << 16) | lowest[act(route[top], bottom)]
                kept &= (least[top] > first) | ((least[top] == first) & (rival >= ids))
            ids = ids[kept]
        found.append(ids)
    return np.concatenate(found)
