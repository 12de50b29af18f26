"""Whether a rational matrix is positive semidefinite."""

import numpy as np
from flint import fmpq_mat, fmpz_mat

from qqtui.support.arrays import Ints

# Past so many rows squared times bits, the characteristic polynomial is the slower test.
_SMALL = 20_000
_CONGRUENCES = 3
# These only shape a guess, and no verdict depends on them.
_GUESS_SCALE = 2.0**30
_LEADING_BITS, _LEADING_SHARE = 32, 16
_LEAST_EIGENVALUE = 1e-15


def positive_semidefinite(matrix: fmpq_mat | fmpz_mat) -> bool:
    """A symmetric M has no negative eigenvalue just when det(x + M) has no negative coefficient."""
    integers = matrix if isinstance(matrix, fmpz_mat) else matrix.numer_denom()[0]
    if integers != integers.transpose():
        return False
    size = integers.nrows()
    if size and _shown_by_leading_bits(integers):
        return True
    if size and size**2 * integers[0, 0].bit_length() > _SMALL:
        verdict = _by_congruence(integers)
        if verdict is not None:
            return verdict
    return bool(min((-integers).charpoly().coeffs()) >= 0)


def _shown_by_leading_bits(matrix: fmpz_mat) -> bool:
    """Whether a matrix of long numbers is definite by so much that their last bits cannot matter.

    M / 2^k is a matrix of integers L, plus one with entries below 1, whose norm is below its size
    n. So M is positive semidefinite if L - nI is.
    """
    size = matrix.nrows()
    bits = min(matrix[k, k].bit_length() for k in range(size))
    if bits < 2 * _LEADING_BITS:
        return False
    dropped = bits - max(_LEADING_BITS, bits // _LEADING_SHARE)
    leading = fmpz_mat(size, size, [entry >> dropped for entry in matrix.entries()])
    for k in range(size):
        leading[k, k] -= size
    return positive_semidefinite(leading)


def _by_congruence(matrix: fmpz_mat) -> bool | None:
    """Replace M by R M R^T, for square integer R, until its definiteness is plain to see.

    Floats only suggest R. Whatever R is, a strictly dominant diagonal shows that R is invertible
    and M positive definite, and a negative minor that M is not semidefinite. None if neither shows.
    """
    for _ in range(_CONGRUENCES):
        rows = np.array([list(map(int, row)) for row in matrix.tolist()], dtype=object)
        diagonal = rows.diagonal()
        if min(diagonal) < 0:
            return False
        if all(2 * diagonal > np.abs(rows).sum(axis=1)):
            return True
        scales = np.array([1 << (entry.bit_length() // 2) for entry in diagonal], dtype=object)
        if (np.abs(rows) > 2 * np.outer(scales, scales)).any():
            return False  # the diagonal is below 2·scale², so a 2×2 minor is negative
        change = _diagonalising_guess(rows, scales)
        matrix = change * matrix * change.transpose()
    return None


def _diagonalising_guess(rows: Ints, scales: Ints) -> fmpz_mat:
    """Rounded eigenvectors of M, after its rows and columns are divided by `scales`."""
    values, vectors = np.linalg.eigh((rows / np.outer(scales, scales)).astype(float))
    lengths = np.sqrt(np.abs(values) + _LEAST_EIGENVALUE)
    guess = np.rint(_GUESS_SCALE * vectors / lengths).astype(np.int64)
    return fmpz_mat((guess.T.astype(object) * (max(scales) // scales)).tolist())
