"""D, the degree and Q_E^na of very many 5-bit functions at once, from their IDs."""

from functools import cache

import numpy as np

from qqtui.algorithms.nonadaptive import coset_radii
from qqtui.classical.trees import tree_depth
from qqtui.functions.bits import Ints, span_basis, weights
from qqtui.functions.boolean import from_id
from qqtui.functions.five_bits import cofactors, four_bit_classes
from qqtui.functions.npn import class_ids


@cache
def _four_bit_depths() -> Ints:
    by_class = np.zeros(1 << 16, dtype=np.int8)
    by_class[list(class_ids(4))] = [tree_depth(from_id(4, number)) for number in class_ids(4)]
    return by_class[four_bit_classes()[0]]


def depths(ids: Ints) -> Ints:
    halves = _four_bit_depths()
    best = np.min([np.maximum(*(halves[h] for h in cofactors(ids, i))) for i in range(1, 6)], 0)
    return np.where((ids == 0) | (ids == 2**32 - 1), 0, best + 1)


def used_bits(ids: Ints) -> Ints:
    count: Ints = np.sum([np.not_equal(*cofactors(ids, i)) for i in range(1, 6)], axis=0)
    return count


def degrees(ids: Ints) -> Ints:
    coefficients = np.array([(ids >> (31 - x) & 1).astype(np.int8) for x in range(32)])
    for bit in range(5):
        pairs = coefficients.reshape(16 >> bit, 2, 1 << bit, len(ids))
        pairs[:, 1] -= pairs[:, 0]
    most: Ints = ((coefficients != 0) * weights(5).astype(np.int8)[:, None]).max(axis=0)
    return most


def nonadaptive_queries(ids: Ints) -> Ints:
    # Gray code order: each translate is the last with one variable negated.
    invariant, moved = np.zeros(len(ids), dtype=np.int64), ids
    for count in range(1, 32):
        step = count & -count
        low = sum(1 << x for x in range(32) if not x & step)
        moved = (moved & low) << step | (moved >> step) & low
        invariant |= (moved == ids).astype(np.int64) << (count ^ count >> 1)
    groups, where = np.unique(invariant, return_inverse=True)
    bases = (span_basis(np.flatnonzero(group >> np.arange(32) & 1)) for group in groups)
    return np.array([coset_radii(5, basis)[1].min() for basis in bases])[where]
