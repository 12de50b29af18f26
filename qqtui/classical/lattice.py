"""Every state of knowledge that some kind of query can reach, as arrays for dynamic programming.

A node is the set of inputs that agree with the answers so far: a subcube for single bits, an
affine subspace for parities. The lattice depends on n and the kind of query, never on f.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.bits import subsets
from qqtui.functions.boolean import OUTSIDE
from qqtui.support.arrays import Ints


@dataclass(frozen=True)
class Layer:
    """The nodes of 2^k inputs. Entry [v, c] of each array is for the c-th way to split node v."""

    query: Ints
    zero: Ints
    one: Ints


@lru_cache(maxsize=8)
def lattice(n: int, width: int) -> tuple[Layer, ...]:
    """The layers k = 1..n, for parities of at most `width` bits.

    `zero` and `one` index the layer below. Below layer 1 are the inputs themselves.
    """
    return _subcubes(n) if width == 1 else _subspaces(n, width)


def _subcubes(n: int) -> tuple[Layer, ...]:
    """The subcubes, in layers by their dimension, with the two halves that each query leaves."""
    # Subcube number c has base-3 digit 2 where a variable is free.
    powers = 3 ** np.arange(n - 1, -1, -1, dtype=np.int32)
    cubes = np.arange(3**n, dtype=np.int32)
    free = cubes[:, None] // powers % 3 == 2
    dimension = free.sum(axis=1)
    place = np.zeros(3**n, dtype=np.int32)
    layers = []
    for k in range(n + 1):
        members = cubes[dimension == k]
        place[members] = np.arange(len(members))
        if k:
            axis = np.nonzero(free[members])[1].reshape(-1, k)
            zero, one = (place[members[:, None] - (2 - bit) * powers[axis]] for bit in (0, 1))
            layers.append(Layer((1 << (n - 1 - axis)).astype(np.int16), zero, one))
    return tuple(layers)


def _subspaces(n: int, width: int) -> tuple[Layer, ...]:
    """The affine subspaces that parities of at most `width` bits leave, in layers by dimension."""
    # Sets of inputs are bit sets. Of the queries that split a node alike, the lightest is kept.
    masks = subsets(n, width)[1:].tolist()
    odd = [(mask, sum(((x & mask).bit_count() & 1) << x for x in range(1 << n))) for mask in masks]
    nodes = {(1 << (1 << n)) - 1: 0}
    layers = []
    for k in range(n, 0, -1):
        below = {1 << x: x for x in range(1 << n)} if k == 1 else {}
        rows = []
        for node in nodes:
            seen, row = {0, node}, []
            for mask, inputs in odd:
                one = node & inputs
                if one not in seen:
                    zero = node ^ one
                    seen.add(one)
                    seen.add(zero)
                    row += [mask, below.setdefault(zero, len(below))]
                    row.append(below.setdefault(one, len(below)))
            rows.append(row)
        edges = np.array(rows, dtype=np.int32).reshape(len(nodes), -1, 3)
        layers.append(Layer(edges[..., 0], edges[..., 1], edges[..., 2]))
        nodes = below
    return tuple(reversed(layers))


def fold(layers: tuple[Layer, ...], leaves: Ints, combine: np.ufunc) -> list[Ints]:
    """For each node of each layer from 0, `combine` applied over the values of its inputs."""
    values = [leaves]
    for layer in layers:
        values.append(combine(values[-1][layer.zero[:, 0]], values[-1][layer.one[:, 0]]))
    return values


def settled(layers: tuple[Layer, ...], table: Ints) -> tuple[list[NDArray[np.bool_]], list[Ints]]:
    """For each node of each layer from 0, whether it has at most one output, and its largest."""
    largest = fold(layers, table, np.maximum)
    least = fold(layers, np.where(table == OUTSIDE, table.max(), table), np.minimum)
    return [low >= high for low, high in zip(least, largest, strict=True)], largest
