"""Whether a convex combination of integer columns is zero, decided in integers."""

from fractions import Fraction

import numpy as np
from flint import fmpz_mat

from qqtui.support.arrays import Floats, Ints

Weights = dict[int, Fraction]
_DUST = 1e-13  # smaller entries of a vertex from HiGHS are rounding


def zero_combination(matrix: Ints, masses: list[int]) -> Weights | None:
    """The nonzero entries of some w >= 0 with matrix·w = 0 and masses·w = 1, or None.

    The masses are positive. HiGHS suggests a solution or a refutation, which is checked in
    integers. Its tolerance is 1e-7, so where neither holds up the simplex method runs exactly.
    """
    if not fmpz_mat(matrix.tolist()).nullspace()[1]:
        return None
    scaled = (matrix / np.array(masses, dtype=object)).astype(float)
    if found := _suggested_solution(matrix, scaled, masses):
        return found
    return None if _suggested_refutation(matrix, scaled) else exact_simplex(matrix, masses)


def _suggested_solution(matrix: Ints, scaled: Floats, masses: list[int]) -> Weights | None:
    """Exact weights, from a floating-point solution of the linear program. None if that fails."""
    from scipy.optimize import linprog

    equations = np.vstack([scaled, np.ones(len(masses))])
    wanted = np.eye(len(equations))[-1]
    result = linprog(np.zeros(len(masses)), A_eq=equations, b_eq=wanted, method="highs-ds")
    if not result.success:
        return None
    support = np.flatnonzero(result.x > _DUST).tolist()
    kernel, nullity = fmpz_mat(matrix[:, support].tolist()).nullspace()
    weights = {k: int(kernel[row, 0]) for row, k in enumerate(support)}
    if not nullity or min(weights.values()) < 0 < max(weights.values()):
        return None
    total = sum(weight * masses[k] for k, weight in weights.items())
    return {k: Fraction(weight, total) for k, weight in weights.items() if weight}


def _suggested_refutation(matrix: Ints, scaled: Floats) -> bool:
    """Whether HiGHS finds a combination of the rows whose entries are all positive."""
    from scipy.optimize import linprog

    rows, columns = matrix.shape
    result = linprog(
        -np.eye(rows + 1)[-1],
        A_ub=np.hstack([-scaled.T, np.ones((columns, 1))]),
        b_ub=np.zeros(columns),
        bounds=(-1, 1),
    )
    if not result.success:
        return False
    combination = np.array([round(value * 2**60) for value in result.x[:-1].tolist()], dtype=object)
    return bool((combination @ matrix > 0).all())


def exact_simplex(matrix: Ints, masses: list[int]) -> Weights | None:
    """The same question, by the simplex method on a tableau of integers over one denominator.

    It maximises masses·w over the cone, where the optimum is 0 or unbounded. Every pivot is
    degenerate, so ties are broken lexicographically, which cannot cycle.
    """
    echelon, denominator, rank = fmpz_mat(matrix.tolist()).rref()
    sign, count = (1 if denominator > 0 else -1), len(masses)
    rows = np.array([[sign * int(a) for a in row] for row in echelon.tolist()[:rank]], dtype=object)
    rows = rows.reshape(rank, count)
    basis = [int(np.flatnonzero(row)[0]) for row in rows]
    below, order = abs(int(denominator)), list(basis)
    mass = np.array(masses, dtype=object)
    tableau = np.vstack([rows, below * mass - mass[basis] @ rows])
    while tableau[-1, entering := int(np.argmax(tableau[-1]))] > 0:
        column = tableau[:, entering].copy()
        blocking = [row for row in range(rank) if column[row] > 0]
        if not blocking:  # a ray of w >= 0 with matrix·w = 0
            ray = {entering: below} | {k: -a for k, a in zip(basis, column, strict=False) if a}
            return {k: Fraction(weight, column[-1]) for k, weight in ray.items()}
        for k in order:
            ratios = [Fraction(tableau[row, k], column[row]) for row in blocking]
            least = min(ratios)
            blocking = [row for row, ratio in zip(blocking, ratios, strict=True) if ratio == least]
        pivot_row = tableau[leaving := blocking[0]].copy()
        tableau = (tableau * column[leaving] - np.outer(column, pivot_row)) // below
        tableau[leaving], basis[leaving], below = pivot_row, entering, column[leaving]
    return None
