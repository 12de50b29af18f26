"""Polynomials over the reals and over F2, their degrees, and the Fourier spectrum.

Under a promise, the degree is the least over all polynomials that agree with f inside it. With
several outputs, it is the largest among the polynomials for [f(x) = z].
"""

from dataclasses import dataclass
from fractions import Fraction
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.effort import code_table
from qqtui.classical.spans import integer_matrix, pivots, require_exact, spans
from qqtui.errors import InputError
from qqtui.functions.bits import Ints, hadamard, subsets, variables_in
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.outputs import Output

_UNDER_A_PROMISE = "a degree under a promise"


@dataclass(frozen=True)
class Polynomial:
    """A sum of terms, lowest degree first.

    A term's key is a mask of variables. If `symmetric`, it is a size k instead, and stands for
    e_k: the sum over all sets of k variables.
    """

    n: int
    symmetric: bool
    keys: NDArray[Any]
    numerators: list[int]
    denominator: int = 1

    @property
    def degree(self) -> int:
        last = int(self.keys[-1]) if len(self.keys) else 0
        return last if self.symmetric else last.bit_count()

    def text(self, most: int = 64, letter: str = "x") -> str:
        parts = []
        for key, numerator in zip(self.keys[:most], self.numerators, strict=False):
            names = [f"{letter}{i}" for i in variables_in(self.n, int(key))]
            monomial = f"e{key}" if self.symmetric and key else "".join(names)
            size = Fraction(abs(numerator), self.denominator)
            term = monomial if size == 1 and monomial else f"{size} {monomial}".rstrip()
            parts.append(("- " if numerator < 0 else "+ ") + term)
        if len(self.keys) > most:
            parts.append(f"+ … ({len(self.keys):,} terms)")
        return " ".join(parts).removeprefix("+ ") or "0"


def _sparse(
    function: BooleanFunction, keys: Ints, numerators: list[int], denominator: int = 1
) -> Polynomial:
    kept = [k for k, numerator in enumerate(numerators) if numerator]
    nonzero = [numerators[k] for k in kept]
    return Polynomial(function.n, function.symmetric, keys[kept], nonzero, denominator)


def _keys(function: BooleanFunction, most: int) -> Ints:
    return np.arange(most + 1) if function.symmetric else subsets(function.n, most)


def polynomial(function: BooleanFunction, output: Output = 1, over_f2: bool = False) -> Polynomial:
    """A multilinear polynomial of least degree that equals [f(x) = output] on the promise.

    >>> from qqtui import parse
    >>> polynomial(parse("sel")).text()
    'x2 - x1x2 + x1x3'
    """
    code = function.code_of(output) if output in function.outputs else OUTSIDE - 1
    if not function.total:
        return _interpolated(function, code, over_f2)
    n, entries = function.n, function.entries if function.symmetric else code_table(function)
    target = (entries == code).astype(np.int64)
    keys = _keys(function, n)
    if function.symmetric:
        differences, numerators = target.astype(object), []
        for _ in keys:
            numerators.append(int(differences[0]))
            differences = np.diff(differences)
    else:
        for bit in range(n):
            pairs = target.reshape(-1, 2, 1 << bit)
            pairs[:, 1] -= pairs[:, 0]
        numerators = target[keys].tolist()
    return _sparse(function, keys, [c % 2 for c in numerators] if over_f2 else numerators)


def _interpolated(function: BooleanFunction, code: int, over_f2: bool) -> Polynomial:
    """Row reduction pivots on the earliest monomials, which gives the least degree."""
    from flint import fmpz_mat, nmod_mat

    # Over F2 a polynomial cannot be averaged, so the best one need not be symmetric.
    symmetric = function.symmetric and not over_f2
    if symmetric:
        keys = list(range(function.n + 1))
        inside = np.flatnonzero(function.entries != OUTSIDE).tolist()
        rows = [[*(comb(w, k) for k in keys), int(function.entries[w] == code)] for w in inside]
        matrix = fmpz_mat(rows)
    else:
        target = (function.answers == code)[:, None]
        known = spans(function, _UNDER_A_PROMISE, over_f2)
        keys, columns = known.basis(known.least_degree(target) if target.any() else 0)
        require_exact(len(keys))
        matrix = integer_matrix(np.hstack([columns, target]))
    if over_f2:
        (echelon, rank), denominator = nmod_mat(matrix, 2).rref(), 1
    else:
        echelon, denominator, rank = matrix.rref()
    sign = 1 if denominator > 0 else -1
    terms = {
        keys[column]: sign * int(echelon[row, len(keys)])
        for row, column in enumerate(pivots(echelon, rank))
    }
    terms = {key: numerator for key, numerator in terms.items() if numerator}
    kept = np.array(list(terms), dtype=object)
    return Polynomial(function.n, symmetric, kept, list(terms.values()), abs(int(denominator)))


def degree(function: BooleanFunction, over_f2: bool = False) -> int:
    core = function.reduced()
    # The first indicator is 1 less the others, so it cannot raise the degree.
    if not core.total and (over_f2 or not core.symmetric):
        known = spans(core, _UNDER_A_PROMISE, over_f2)
        return known.least_degree(core.answers[:, None] == np.array(core.codes[1:], dtype=int))
    found = 0
    for output in core.outputs[1:]:
        if found < core.n:
            found = max(found, polynomial(core, output, over_f2).degree)
    return found


def krawtchouk(n: int) -> list[list[int]]:
    """Entry [k][w]: the sum of (-1)^(x·S) over all |S| = k, for any x of weight w."""
    rows = [[1] * (n + 1), [n - 2 * w for w in range(n + 1)]]
    for k in range(1, n):
        pairs = enumerate(zip(rows[k], rows[k - 1], strict=True))
        rows.append([((n - 2 * w) * a - (n - k + 1) * b) // (k + 1) for w, (a, b) in pairs])
    return rows[: n + 1]


def fourier_spectrum(function: BooleanFunction) -> Polynomial:
    """(-1)^f as a polynomial in the signs s_i = (-1)^(x_i): its Fourier coefficients."""
    if not (function.total and function.boolean):
        raise InputError("the Fourier spectrum is for total functions with outputs 0 and 1")
    n, signs = function.n, 1 - 2 * function.entries.astype(np.int64)
    keys = _keys(function, n)
    if function.symmetric:
        sums = (signs.astype(object) @ np.array(krawtchouk(n), dtype=object)).tolist()
    else:
        sums = hadamard(signs)[keys].tolist()
    return _sparse(function, keys, sums, 1 << n)


def level_weights(spectrum: Polynomial) -> list[Fraction]:
    """The sum of the squared Fourier coefficients on the sets of each size. They add up to 1."""
    sums = [0] * (spectrum.n + 1)
    for key, numerator in zip(spectrum.keys.tolist(), spectrum.numerators, strict=True):
        if spectrum.symmetric:
            sums[key] += comb(spectrum.n, key) * numerator**2
        else:
            sums[key.bit_count()] += numerator**2
    return [Fraction(total, spectrum.denominator**2) for total in sums]
