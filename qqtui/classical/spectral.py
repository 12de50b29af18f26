"""Spectral sensitivity: the largest eigenvalue of the graph of sensitive edges. Numerical.

An edge joins two allowed inputs that differ in one bit and in their output (Aaronson, Ben-David,
Kothari, Rao and Tal, arXiv:2010.12629).
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.blocks.model import single_bits
from qqtui.classical.blocks.promise import sensitive_variables
from qqtui.classical.effort import code_table, require_bits
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.support import limits
from qqtui.support.arrays import Floats, Ints

_DENSE_INPUTS = 128  # up to here a dense eigensolver is quicker than loading the sparse one
_NEGLIGIBLE = 1e-9  # an entry of a unit vector that is left out
_DECIMALS = 10  # the digits after these are noise, and differ from run to run


class Eigenpair(NamedTuple):
    """The largest eigenvalue, and the nonzero entries of a unit eigenvector.

    The keys are inputs. If `by_weight` they are weights, and an entry is the length of the part of
    the vector on that weight, where it is constant.
    """

    value: float
    vector: dict[int, float]
    by_weight: bool


@lru_cache(maxsize=4)
def largest_eigenpair(core: BooleanFunction) -> Eigenpair:
    """Of a function on its used variables.

    >>> from qqtui import parse
    >>> round(largest_eigenpair(parse("or:9")).value, 9)
    3.0
    """
    if core.symmetric:
        value, vector = _dense_eigenpair(_between_weights(core))
        return Eigenpair(
            round(value, _DECIMALS), _nonzero(range(core.n + 1), vector), by_weight=True
        )
    starts, ends = _edges_of_list(core) if core.listed else _edges_of_cube(core)
    value, vector = _eigenpair_of_graph(core.size, starts, ends)
    # Where several components have this eigenvalue, an eigensolver gives any mixture of their
    # vectors. On one component the vector is unique (Perron-Frobenius), so the first is taken.
    support = np.abs(vector) > _NEGLIGIBLE
    component = _component(int(support.argmax()), core.size, starts, ends)
    if (support & ~component).any():
        inside = component[starts]
        value, vector = _eigenpair_of_graph(core.size, starts[inside], ends[inside])
    return Eigenpair(round(value, _DECIMALS), _nonzero(core.inputs, vector), by_weight=False)


def _component(vertex: int, size: int, starts: Ints, ends: Ints) -> NDArray[np.bool_]:
    """Which vertices a path joins to this one."""
    reached: NDArray[np.bool_] = np.arange(size) == vertex
    while (leaving := reached[starts] & ~reached[ends]).any():
        reached[ends[leaving]] = True
    return reached


def _eigenpair_of_graph(size: int, starts: Ints, ends: Ints) -> tuple[float, Floats]:
    touched = np.union1d(starts, [0]).astype(int)
    if len(touched) > _DENSE_INPUTS:
        return _sparse_eigenpair(size, starts, ends)
    matrix, vector = np.zeros((len(touched), len(touched))), np.zeros(size)
    matrix[np.searchsorted(touched, starts), np.searchsorted(touched, ends)] = 1
    value, vector[touched] = _dense_eigenpair(matrix)
    return value, vector


def _nonzero(keys: range | tuple[int, ...], vector: Floats) -> dict[int, float]:
    """No entry of the matrix is negative, so dropping the signs leaves a largest eigenvector."""
    entries = zip(keys, np.abs(vector).round(_DECIMALS).tolist(), strict=True)
    return {key: entry for key, entry in entries if entry > _NEGLIGIBLE}


def _between_weights(core: BooleanFunction) -> Floats:
    """The graph's matrix on the unit vectors that are constant on one weight."""
    lighter, heavier = core.entries[:-1], core.entries[1:]
    sensitive = (lighter != heavier) & (lighter != OUTSIDE) & (heavier != OUTSIDE)
    weight = np.arange(core.n)
    steps = np.where(sensitive, np.sqrt((weight + 1) * (core.n - weight)), 0.0)
    matrix: Floats = np.diag(steps, 1) + np.diag(steps, -1)
    outside = core.entries == OUTSIDE
    matrix[outside, outside] = -1  # so that the eigenvector avoids them even if there is no edge
    return matrix


def _edges_of_cube(core: BooleanFunction) -> tuple[Ints, Ints]:
    """The places in `inputs` of the two ends of each edge, in both directions."""
    require_bits(core, limits.SUBCUBE_BITS, "spectral sensitivity")
    table, inputs = code_table(core), np.array(core.inputs)
    neighbours = inputs[:, None] ^ (1 << np.arange(core.n))
    sensitive = (table[neighbours] != table[inputs, None]) & (table[neighbours] != OUTSIDE)
    return np.nonzero(sensitive)[0], np.searchsorted(inputs, neighbours[sensitive])


def _edges_of_list(core: BooleanFunction) -> tuple[Ints, Ints]:
    place = {x: k for k, x in enumerate(core.inputs)}
    edges = [
        (place[x], place[x ^ bit])
        for x, variables in sensitive_variables(core).items()
        for bit in single_bits(variables)
    ]
    starts, ends = np.array(edges, dtype=np.int64).reshape(-1, 2).T
    return starts, ends


def _dense_eigenpair(matrix: Floats) -> tuple[float, Floats]:
    values, vectors = np.linalg.eigh(matrix)
    return float(values[-1]), vectors[:, -1]


def _sparse_eigenpair(size: int, starts: Ints, ends: Ints) -> tuple[float, Floats]:
    """By the Lanczos method. A positive start cannot miss the largest eigenvector."""
    from scipy import sparse
    from scipy.sparse.linalg import eigsh

    matrix = sparse.csr_array((np.ones(len(starts)), (starts, ends)), shape=(size, size))
    values, vectors = eigsh(matrix, k=1, which="LA", v0=np.ones(size))
    return float(values[0]), vectors[:, 0]
