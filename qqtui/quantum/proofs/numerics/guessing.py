"""Guess a smaller rational face from a solution on the edge of its cone."""

from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat
from scipy.linalg import qr

from qqtui.support.arrays import Floats

_LOST = 1e-7  # an eigenvalue below this is taken to be zero in every solution
_DENOMINATOR = 200
_NEAR = 2e-5  # well under the least distance between such fractions


def lost_directions(block: Floats, change: Floats) -> fmpq_mat | None:
    """Rows that span `change` times the block's kernel, if there is one and it looks simple."""
    values, vectors = np.linalg.eigh(block)
    if not (lost := vectors[:, values < _LOST]).size:
        return None
    normals = (change @ lost).T
    pivots = qr(normals, pivoting=True, mode="r")[1][: len(normals)]
    reduced = np.linalg.solve(normals[:, pivots], normals)
    near = [Fraction(value).limit_denominator(_DENOMINATOR) for value in reduced.flat]
    if np.abs(np.array(near, dtype=float) - reduced.ravel()).max() >= _NEAR:
        return None
    return fmpq_mat(*reduced.shape, [fmpq(q.numerator, q.denominator) for q in near])
