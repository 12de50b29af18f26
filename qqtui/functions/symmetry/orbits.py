"""Orbits of points and of pairs under some permutations. Integers only: the checker uses this."""

import numpy as np

from qqtui.support.arrays import Ints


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


def signed_pair_orbits(moves: Ints, signs: Ints) -> tuple[Ints, Ints]:
    """The `pair_orbits` of some signed permutations, and the twist of each pair.

    Generator g takes point x to moves[g, x], with the sign signs[g, x]. A symmetric matrix is
    invariant if M[gx, gy] = sign(x) sign(y) M[x, y] for each g. Those matrices are just the
    twists * values[orbits]. The twist is 1 at an orbit's least pair, and is 0 on the whole of an
    orbit that reaches a pair with both signs.

    >>> orbits, twists = signed_pair_orbits(np.array([[1, 2, 0]]), np.array([[1, 1, -1]]))
    >>> orbits.tolist(), twists.tolist()
    ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], [[1, 1, -1], [1, 1, 1], [-1, 1, 1]])
    """
    size = moves.shape[1]
    if (signs == signs[:, :1]).all():
        return pair_orbits(moves), np.ones((size, size), dtype=np.int8)
    # With a point size + x for the negative of x, a signed permutation is a plain one.
    images = np.where(signs > 0, moves, moves + size)
    doubled = np.hstack([images, (images + size) % (2 * size)])
    negation = np.roll(np.arange(2 * size), size)
    labels = pair_orbits(np.vstack([doubled, negation]))
    same, opposite = labels[:size, :size], labels[:size, size:]
    orbits = np.unique(np.minimum(same, opposite), return_inverse=True)[1]
    return orbits.reshape(size, size), np.sign(opposite - same).astype(np.int8)
