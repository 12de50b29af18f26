"""Dynamic programming over all 3^n subcubes at once, a byte for each.

An array has one axis for each variable, with the places 0, 1 and FREE. It is kept flat, and viewed
as (earlier variables, one variable, later variables) to work along an axis.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.effort import code_table
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.support.arrays import Ints

FREE = 2
Bytes = NDArray[np.int8]


def _folded(values: Ints, n: int, combine: np.ufunc) -> Ints:
    """For each subcube, `combine` over the values of its inputs."""
    for done in range(n):
        halves = values.reshape(-1, 2, 3**done)
        both = combine(halves[:, :1], halves[:, 1:])
        values = np.concatenate([halves, both], axis=1)
    return values.ravel()


def _decided(core: BooleanFunction) -> NDArray[np.bool_]:
    """For each subcube, whether its allowed inputs have at most one output."""
    table = code_table(core)
    largest = _folded(table, core.n, np.maximum)
    least = _folded(np.where(table == OUTSIDE, table.max(), table), core.n, np.minimum)
    return least >= largest


def _dimensions(n: int) -> Bytes:
    """For each subcube, the number of its free variables."""
    dimensions = np.zeros(1, dtype=np.int8)
    for _ in range(n):
        dimensions = np.concatenate([dimensions, dimensions, dimensions + 1])
    return dimensions


@lru_cache(maxsize=4)
def certificate_sizes(core: BooleanFunction) -> Bytes:
    """For each input of the cube, the fewest of its bits that decide the output."""
    largest = np.where(_decided(core), _dimensions(core.n), np.int8(0))
    for done in range(core.n):
        thirds = largest.reshape(1 << done, 3, -1)
        largest = np.maximum(thirds[:, :FREE], thirds[:, FREE:])
    return (core.n - largest.ravel()).astype(np.int8)


def _along_first_axes(depths: Bytes, count: int) -> Iterator[Bytes]:
    for axis in range(count):
        yield depths.reshape(3**axis, 3, -1)


@lru_cache(maxsize=1)
def depths(core: BooleanFunction) -> Bytes:
    """For each subcube, the least depth of a decision tree, with one axis for each variable.

    Reading every free bit will do. That bound is lowered, one variable at a time, until reading no
    variable first would lower any: then the depths meet their recurrence.
    """
    n = core.n
    found = np.where(_decided(core), np.int8(0), _dimensions(n))
    before = None
    while (total := int(found.sum(dtype=np.int64))) != before:
        before = total
        # The last axes have short strides, on which numpy is slow. So each half of the variables
        # takes its turn in front, and two such turns restore the order.
        for count in (n // 2, n - n // 2):
            for thirds in _along_first_axes(found, count):
                after_reading = np.maximum(thirds[:, 0], thirds[:, 1]) + np.int8(1)
                np.minimum(thirds[:, FREE], after_reading, out=thirds[:, FREE])
            found = found.reshape(3**count, -1).T.ravel()
    return found.reshape((3,) * n)
