"""Exact measures of very many 5-bit functions at once, from their IDs."""

from collections.abc import Callable

import numpy as np

from qqtui.classical.trees import tree_depth
from qqtui.functions.bits import span_basis, weights
from qqtui.functions.boolean import BooleanFunction, from_id
from qqtui.functions.five_bit_classes import branches, cofactors, four_bit_classes
from qqtui.functions.npn import class_ids, class_key
from qqtui.knowledge.studies.known import combined
from qqtui.quantum.algorithms.nonadaptive import coset_radii
from qqtui.support.arrays import Ints
from qqtui.support.errors import UndecidedError

_MOST_BITS = {"classical": 1, "pairs": 2, "parity": 5}  # in one question of each kind of tree


def _on_four_bits(measure: Callable[[BooleanFunction], int]) -> Ints:
    """A measure of classes, for every 4-bit ID."""
    by_class = np.zeros(1 << 16, dtype=np.int8)
    by_class[list(class_ids(4))] = [measure(from_id(4, number)) for number in class_ids(4)]
    return by_class[four_bit_classes()[0]]


def _worse_branches(ids: Ints, kind: str, measure: Ints) -> Ints:
    """For each question and function, the larger measure of the two subfunctions."""
    masks = [mask for mask in range(1, 32) if mask.bit_count() <= _MOST_BITS[kind]]
    return np.array([np.maximum(*(measure[half] for half in branches(ids, m))) for m in masks])


def _constant(ids: Ints) -> Ints:
    constant: Ints = (ids == 0) | (ids == 2**32 - 1)
    return constant


def depths(ids: Ints, kind: str = "classical") -> Ints:
    worse = _worse_branches(ids, kind, _on_four_bits(lambda each: tree_depth(each, kind)))
    return np.where(_constant(ids), 0, worse.min(axis=0) + 1)


def _atlas_queries(function: BooleanFunction) -> int:
    summary = combined(class_key(function))
    if not summary.proven:
        raise UndecidedError(f"the atlas has no proven Q_E for {function.text}")
    return summary.lower


def subfunction_bounds(ids: Ints) -> tuple[Ints, Ints]:
    """Q_E is at least that of any branch of a bit or pair parity, and at most 1 more than both.

    Where the two branches are one function, the question need not be asked.
    """
    queries = _on_four_bits(_atlas_queries)
    worse = _worse_branches(ids, "pairs", queries)
    lower, upper = worse.max(axis=0), worse.min(axis=0) + 1
    for variable in range(1, 6):
        zero, one = cofactors(ids, variable)
        upper = np.where(zero == one, queries[zero], upper)
    return np.maximum(lower, (degrees(ids) + 1) // 2), upper


def used_bits(ids: Ints) -> Ints:
    count: Ints = np.sum([np.not_equal(*cofactors(ids, i)) for i in range(1, 6)], axis=0)
    return count


def degrees(ids: Ints, over_f2: bool = False) -> Ints:
    coefficients = np.array([(ids >> (31 - x) & 1).astype(np.int8) for x in range(32)])
    for bit in range(5):
        pairs = coefficients.reshape(16 >> bit, 2, 1 << bit, len(ids))
        pairs[:, 1] -= pairs[:, 0]
    present = coefficients & 1 if over_f2 else coefficients != 0
    most: Ints = (present * weights(5).astype(np.int8)[:, None]).max(axis=0)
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


def measures(ids: Ints) -> dict[str, Ints]:
    """The five-bit table's columns, but for its bounds on Q_E."""
    found = {"n": used_bits(ids), "na": nonadaptive_queries(ids), "d": depths(ids)}
    found |= {"deg": degrees(ids), "f2": degrees(ids, over_f2=True)}
    return found | {kind: depths(ids, kind) for kind in ("pairs", "parity")}
