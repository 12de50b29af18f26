"""Orbits of points and of pairs under some permutations. Integers only: the checker uses this."""

import numpy as np

from qqtui.functions.bits import Ints


def orbit_labels(generators: Ints) -> Ints:
    """For each point, the least point of its orbit. Each row of `generators` is a permutation."""
    labels = np.arange(generators.shape[1])
    while True:
        before = labels
        for move in generators:
            labels = np.minimum(labels, labels[move])
        labels = labels[labels]
        if np.array_equal(labels, before):
            return labels


def pair_orbits(generators: Ints) -> Ints:
    """Entry [x, y] numbers the orbit of the unordered pair, in the order of their least pairs.

    A label is always a pair of the same orbit, and once none falls, each move keeps the labels.
    """
    size = generators.shape[1]
    own = np.arange(size * size, dtype=np.int32).reshape(size, size)
    labels = own
    while True:
        before, labels = labels, np.minimum(labels, labels.T)
        for move in generators:
            labels = np.minimum(labels, labels.take(move, axis=0).take(move, axis=1))
        labels = labels.ravel()[labels]
        if np.array_equal(labels, before):
            numbers: Ints = (np.cumsum(labels == own) - 1)[labels]
            return numbers
