"""Gaussian elimination modulo a prime, in doubles, so that its matrix products run in BLAS.

Residues are kept between -PRIME/2 and PRIME/2. A sum of 2^15 products of them is then below 2^53,
so nothing is ever rounded.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas

from qqtui.support.arrays import Floats, Ints

PRIME = 2**20 - 3
"""If it is unlucky, some equation is left unmet, and the certificate fails its check."""
_PANEL = 32  # so few columns are eliminated one at a time


class Pivots(NamedTuple):
    """A largest invertible submatrix, and its inverse."""

    rows: Ints
    columns: Ints
    inverse: Floats


def residues(values: Floats) -> Floats:
    """Whole numbers modulo the prime. This is several times as fast as numpy's remainder."""
    multiples = values * (1 / PRIME)
    np.rint(multiples, out=multiples)
    multiples *= -PRIME
    multiples += values
    return multiples


def earliest_pivots(matrix: Floats) -> Pivots:
    """Take each column that is independent of those before it."""
    used = np.flatnonzero(matrix.any(axis=1))
    if len(used) < len(matrix):
        matrix = matrix[used]
    small = matrix.shape[1] <= _PANEL or not len(used)
    rows, columns, inverse = _one_at_a_time(matrix) if small else _by_halves(matrix)
    return Pivots(used[rows], columns, inverse)


def _by_halves(matrix: Floats) -> Pivots:
    """The pivots of the left half, and then those of its Schur complement."""
    half = matrix.shape[1] // 2
    left, right = matrix[:, :half], matrix[:, half:]
    first = earliest_pivots(left)
    rest = np.delete(np.arange(len(matrix)), first.rows)
    below = residues(left[np.ix_(rest, first.columns)] @ first.inverse)
    second = earliest_pivots(residues(right[rest] - below @ right[first.rows]))
    beside = residues(first.inverse @ right[np.ix_(first.rows, second.columns)])
    lower = residues(second.inverse @ below[second.rows])
    size = len(first.rows)
    inverse = np.empty((size + len(second.rows),) * 2)
    inverse[:size, :size] = residues(first.inverse + beside @ lower)
    inverse[:size, size:] = residues(-beside @ second.inverse)
    inverse[size:, :size], inverse[size:, size:] = -lower, second.inverse
    return Pivots(
        np.append(first.rows, rest[second.rows]),
        np.append(first.columns, half + second.columns),
        inverse,
    )


def _one_at_a_time(matrix: Floats) -> Pivots:
    """Gauss-Jordan elimination by columns, with the identity below to collect the inverse."""
    height, width = matrix.shape
    rows, columns = list[int](), list[int]()
    if not height:
        return Pivots(np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros((0, 0)))
    work = np.asfortranarray(np.vstack([matrix, np.eye(width)]))
    for column in range(width):
        values = residues(work[:, column])
        row = values.nonzero()[0][0]
        if row < height:
            reciprocal = pow(int(values[row]), -1, PRIME)
            factors = work[row] % PRIME * reciprocal % PRIME
            factors[column] -= reciprocal  # which leaves this column divided by its pivot
            work = blas.dger(-1.0, values, factors, a=work, overwrite_a=1)
            rows.append(row)
            columns.append(column)
    inverse = residues(work[height:][np.ix_(columns, columns)])
    return Pivots(np.array(rows), np.array(columns), inverse)
