"""Whether a rational matrix is positive semidefinite."""

import numpy as np
from flint import fmpq_mat, fmpz_mat

# Past so many rows squared times bits, the characteristic polynomial is the slower test.
_SMALL = 20_000
_TURNS = 3


def positive_semidefinite(matrix: fmpq_mat | fmpz_mat) -> bool:
    """A symmetric M has no negative eigenvalue just when det(x + M) has no negative coefficient."""
    whole = matrix if isinstance(matrix, fmpz_mat) else matrix.numer_denom()[0]
    if whole != whole.transpose():
        return False
    size = whole.nrows()
    if (
        size
        and size**2 * whole[0, 0].bit_length() > _SMALL
        and (quick := _turned(whole)) is not None
    ):
        return quick
    return bool(min((-whole).charpoly().coeffs()) >= 0)


def _turned(matrix: fmpz_mat) -> bool | None:
    """Replace M by R M R^T, for square integer R, until its definiteness is plain to see.

    Floats only suggest R. Whatever R is, a strictly dominant diagonal shows that R is invertible
    and M positive definite, and a negative entry on the diagonal that M is not semidefinite.
    """
    for _ in range(_TURNS):
        rows = np.array([list(map(int, row)) for row in matrix.tolist()], dtype=object)
        if min(rows.diagonal()) < 0:
            return False
        if all(2 * rows.diagonal() > np.abs(rows).sum(axis=1)):
            return True
        scales = np.array([1 << entry.bit_length() // 2 for entry in rows.diagonal()], dtype=object)
        if (np.abs(rows) > 2 * (pairs := np.outer(scales, scales))).any():
            return False  # the diagonal is below 2·scale², so a 2×2 minor is negative
        values, vectors = np.linalg.eigh((rows / pairs).astype(float))
        guess = np.rint(2.0**30 * vectors / np.sqrt(np.abs(values) + 1e-15)).astype(np.int64)
        turn = fmpz_mat((guess.T.astype(object) * (max(scales) // scales)).tolist())
        matrix = turn * matrix * turn.transpose()
    return None
