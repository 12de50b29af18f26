"""The approximate degree, by linear programming in floating point."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qqtui.classical.effort import code_table, few_inputs, require_bits
from qqtui.functions.bits import characters, subsets, variable_bit
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.oracle import oracle_signs
from qqtui.support import limits
from qqtui.support.arrays import Floats
from qqtui.support.errors import LimitError, QqtuiError

# The error that the definition allows, and a margin for the linear program's rounding.
_THIRD = 1 / 3 + 1e-9
_INFEASIBLE = 2  # a status of scipy's linprog


class Approximation(NamedTuple):
    """A polynomial that is within `error` of [f(x) = z].

    `numbers` has the coefficient of each product of signs, by its mask. For a symmetric function
    it has the polynomial's value at each weight instead.
    """

    error: float
    numbers: dict[int, float]


def approximate_degree(function: BooleanFunction) -> int:
    """The least degree that comes within 1/3 of each [f(x) = z], by linear programming.

    Outside the promise the polynomial must stay within 1/3 of [0, 1].
    """
    return least_approximations(function.reduced())[0]


@lru_cache(maxsize=8)
def least_approximations(core: BooleanFunction) -> tuple[int, dict[int, Approximation]]:
    """The approximate degree, and a polynomial for each code. Of two codes, the later will do."""
    if core.constant:
        keys = range(core.n + 1) if core.symmetric else [0]
        return 0, {core.codes[0]: Approximation(0.0, dict.fromkeys(keys, 1.0))}
    codes = core.codes if len(core.codes) > 2 else core.codes[1:]
    if not core.symmetric:
        if core.n > limits.LINEAR_ALGEBRA_BITS and few_inputs(core):
            what = "outputs × inputs × bits, for the approximate degree"
            limits.require(len(codes) * core.size * core.n, limits.APPROXIMATION_ENTRIES, what)
            return 1, {code: _of_degree_one(core, code) for code in codes}
        require_bits(core, limits.LINEAR_ALGEBRA_BITS, "the approximate degree")
        what = "outputs × 4^bits, for the approximate degree"
        limits.require(len(codes) * 4**core.n, limits.APPROXIMATION_ENTRIES, what)
    low, high, best = 0, core.n, None
    while low < high:
        middle = (low + high) // 2
        if found := _within_a_third(core, codes, middle):
            high, best = middle, found
        else:
            low = middle + 1
    return low, best or _within_a_third(core, codes, low)


def _within_a_third(
    core: BooleanFunction, codes: tuple[int, ...], degree: int
) -> dict[int, Approximation]:
    """A polynomial of this degree for each code, or nothing if some code has none."""
    found = {}
    for code in codes:
        found[code] = _closest(core, code, degree)
        if found[code].error > _THIRD:
            return {}
    return found


def _closest(core: BooleanFunction, code: int, degree: int) -> Approximation:
    """The polynomial of this degree whose largest error is least, by a linear program."""
    from scipy.optimize import linprog

    n, masks = core.n, []
    if core.symmetric:
        entries = core.entries
        basis = orthonormal_polynomials(np.arange(n + 1.0), np.ones(n + 1), degree + 1)
    else:
        entries, masks = code_table(core), subsets(n, degree).tolist()
        basis = characters(np.arange(1 << n), np.array(masks)).astype(float)
    floor = (entries == code).astype(float)
    ceiling = np.where(entries == OUTSIDE, 1.0, floor)
    error = -np.ones((len(basis), 1))
    result = linprog(
        np.append(np.zeros(basis.shape[1]), 1.0),
        A_ub=np.block([[basis, error], [-basis, error]]),
        b_ub=np.concatenate([ceiling, -floor]),
        bounds=(None, None),
    )
    if not result.success:
        raise _failure(result.message)
    coefficients = result.x[:-1]
    if core.symmetric:
        return Approximation(float(result.fun), dict(enumerate((basis @ coefficients).tolist())))
    return Approximation(float(result.fun), dict(zip(masks, coefficients.tolist(), strict=True)))


def _of_degree_one(core: BooleanFunction, code: int) -> Approximation:
    """Only at degree 1 can the bound outside the promise be had without going through the cube.

    There, 1/2 + c + sum of a_i s_i strays from 1/2 by exactly |c| + sum of |a_i| at its worst. So
    some polynomial does just when a size of at most 5/6 can put each input 1/6 on its own side.
    """
    from scipy.optimize import linprog

    signs = oracle_signs(core.bits)
    sided = np.where(core.answers == code, 1.0, -1.0)[:, None] * signs
    parts = np.hstack([-sided, sided])
    result = linprog(np.ones(parts.shape[1]), parts, np.full(core.size, -1 / 6))
    if not result.success and result.status != _INFEASIBLE:
        raise _failure(result.message)
    if not result.success or result.fun > 1 / 2 + _THIRD:
        raise LimitError(
            "the approximate degree is more than 1, and the polynomial must be bounded on the "
            f"whole cube: {core.n:,} bits is past the limit of {limits.LINEAR_ALGEBRA_BITS}; "
            + limits.LINEAR_ALGEBRA_BITS.advice
        )
    positive, negative = result.x.reshape(2, -1)
    numbers = {variable_bit(core.n, i): float(c) for i, c in enumerate(positive - negative)}
    numbers[0] += 1 / 2
    return Approximation(1 / 3, numbers)


def _failure(message: str) -> QqtuiError:
    return QqtuiError(f"the linear program for the approximate degree failed: {message}")


def orthonormal_polynomials(points: Floats, scale: Floats, count: int) -> Floats:
    """Orthonormal columns that span scale·p(points), deg p < count, in order of degree.

    Lanczos with re-orthogonalisation: powers of the points are too ill-conditioned to factor.
    """
    basis = np.zeros((len(points), count))
    vector, centred = scale, points - points.mean()
    for k in range(count):
        for _ in range(2):
            vector = vector - basis @ (basis.T @ vector)
        basis[:, k] = vector / np.linalg.norm(vector)
        vector = centred * basis[:, k]
    return basis
