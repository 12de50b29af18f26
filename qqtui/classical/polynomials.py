"""Polynomials over the reals and over F2, their degrees, and the Fourier spectrum.

Under a promise, the degree is the least over all polynomials that agree with f inside it. With
several outputs, it is the largest among the polynomials for [f(x) = z].
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.effort import code_table
from qqtui.classical.spans import integer_matrix, pivots, require_exact, spans
from qqtui.functions.bits import hadamard, subsets, variables_in
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.outputs import Output
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError

_UNDER_A_PROMISE = "a degree under a promise"
# The code of an output that the function never gives, which no entry of a table has.
_NO_SUCH_OUTPUT = OUTSIDE - 1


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

    @classmethod
    def from_terms(
        cls, n: int, terms: Mapping[int, int], denominator: int = 1, symmetric: bool = False
    ) -> "Polynomial":
        """From each key's numerator, with the keys in order of degree. Zero terms are dropped."""
        kept = {key: numerator for key, numerator in terms.items() if numerator}
        keys = np.array(list(kept), dtype=object)
        return cls(n, symmetric, keys, list(kept.values()), denominator)

    @property
    def degree(self) -> int:
        last = int(self.keys[-1]) if len(self.keys) else 0
        return last if self.symmetric else last.bit_count()

    @property
    def term_count(self) -> int:
        """The number of monomials, once each e_k is written out."""
        if self.symmetric:
            return sum(comb(self.n, size) for size in self.keys.tolist())
        return len(self.keys)

    def text(self, most: int = 64, letter: str = "x") -> str:
        """The first `most` terms as a sum, with variables named by `letter`."""
        parts = []
        for key, numerator in zip(self.keys[:most], self.numerators, strict=False):
            monomial = self._monomial(int(key), letter)
            size = Fraction(abs(numerator), self.denominator)
            term = monomial if size == 1 and monomial else f"{size} {monomial}".rstrip()
            parts.append(("- " if numerator < 0 else "+ ") + term)
        if len(self.keys) > most:
            parts.append(f"+ … ({len(self.keys):,} terms)")
        return " ".join(parts).removeprefix("+ ") or "0"

    def _monomial(self, key: int, letter: str) -> str:
        """A sum of all products of k bits is written ek, and one of k signs ek(s)."""
        if self.symmetric and key:
            return f"e{key}" if letter == "x" else f"e{key}({letter})"
        return "".join(f"{letter}{i}" for i in variables_in(self.n, key))


def _from_coefficients(
    function: BooleanFunction, numerators: NDArray[Any], denominator: int = 1
) -> Polynomial:
    """The polynomial with an entry of `numerators` for each mask, or each size if symmetric."""
    keys = np.arange(function.n + 1) if function.symmetric else subsets(function.n, function.n)
    keys = keys[numerators[keys] != 0]
    return Polynomial(function.n, function.symmetric, keys, numerators[keys].tolist(), denominator)


def polynomial(function: BooleanFunction, output: Output = 1, over_f2: bool = False) -> Polynomial:
    """A multilinear polynomial of least degree that equals [f(x) = output] on the promise.

    >>> from qqtui import parse
    >>> polynomial(parse("sel")).text()
    'x2 - x1x2 + x1x3'
    """
    code = function.code_of(output) if output in function.outputs else _NO_SUCH_OUTPUT
    if not function.total:
        return _interpolated(function, code, over_f2)
    if function.symmetric:
        coefficients = _forward_differences((function.entries == code).astype(np.int64))
    else:
        coefficients = _moebius_transform(code_table(function) == code)
    return _from_coefficients(function, coefficients % 2 if over_f2 else coefficients)


def by_weight_polynomial(values: list[int], denominator: int = 1) -> Polynomial:
    """The symmetric polynomial that is values[w] / denominator on the inputs of weight w."""
    coefficients = _forward_differences(np.array(values, dtype=object)).tolist()
    terms = dict(enumerate(coefficients))
    return Polynomial.from_terms(len(values) - 1, terms, denominator, symmetric=True)


def _forward_differences(by_weight: NDArray[Any]) -> NDArray[Any]:
    """The coefficient of each e_k, which is the k-th difference of the values at weight 0."""
    differences, coefficients = by_weight.astype(object), []
    while len(differences):
        coefficients.append(differences[0])
        differences = np.diff(differences)
    return np.array(coefficients, dtype=object)


def _moebius_transform(table: NDArray[np.bool_]) -> Ints:
    """The coefficient of each monomial in the polynomial with this truth table."""
    coefficients = table.astype(np.int64)
    for bit in range(len(table).bit_length() - 1):
        pairs = coefficients.reshape(-1, 2, 1 << bit)
        pairs[:, 1] -= pairs[:, 0]
    return coefficients


def _interpolated(function: BooleanFunction, code: int, over_f2: bool) -> Polynomial:
    """Solve for the coefficients on a promise.

    Row reduction pivots on the earliest monomials, which gives the least degree.
    """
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
        echelon, rank = nmod_mat(matrix, 2).rref()
        denominator = 1
    else:
        echelon, denominator, rank = matrix.rref()
    sign = 1 if denominator > 0 else -1
    terms = {
        keys[column]: sign * int(echelon[row, len(keys)])
        for row, column in enumerate(pivots(echelon, rank))
    }
    return Polynomial.from_terms(function.n, terms, abs(int(denominator)), symmetric)


@lru_cache(maxsize=256)
def degree(function: BooleanFunction, over_f2: bool = False) -> int:
    """The largest degree of the polynomials for the outputs."""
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
        # The recurrence (k+1) K_(k+1)(w) = (n-2w) K_k(w) - (n-k+1) K_(k-1)(w).
        pairs = enumerate(zip(rows[k], rows[k - 1], strict=True))
        rows.append([((n - 2 * w) * a - (n - k + 1) * b) // (k + 1) for w, (a, b) in pairs])
    return rows[: n + 1]


def fourier_sums(function: BooleanFunction, code: int) -> NDArray[Any]:
    """2^n times the Fourier coefficients of the sign that is -1 just where f gives `code`.

    The function is total. There is an entry for each mask, or for each size if it is symmetric.
    """
    if function.symmetric:
        signs = np.where(function.entries == code, -1, 1).astype(object)
        return np.asarray(signs @ np.array(krawtchouk(function.n), dtype=object))
    return hadamard(np.where(code_table(function) == code, np.int32(-1), np.int32(1)))


def negative_code(function: BooleanFunction) -> int:
    """The code of the output that counts as -1 in (-1)^f: 1, or else the later of two outputs."""
    return 1 if function.boolean else function.codes[-1]


def fourier_spectrum(function: BooleanFunction) -> Polynomial:
    """(-1)^f as a polynomial in the signs s_i = (-1)^(x_i): its Fourier coefficients."""
    if not function.total or len(function.outputs) > 2:
        raise InputError("the Fourier spectrum is for total functions with two outputs")
    sums = fourier_sums(function, negative_code(function))
    return _from_coefficients(function, sums, 1 << function.n)


def level_weights(spectrum: Polynomial) -> list[Fraction]:
    """The sum of the squared Fourier coefficients on the sets of each size. They add up to 1."""
    sums = [0] * (spectrum.n + 1)
    for key, numerator in zip(spectrum.keys.tolist(), spectrum.numerators, strict=True):
        if spectrum.symmetric:
            sums[key] += comb(spectrum.n, key) * numerator**2
        else:
            sums[key.bit_count()] += numerator**2
    return [Fraction(total, spectrum.denominator**2) for total in sums]
