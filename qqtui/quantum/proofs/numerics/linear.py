"""One exact solution of a large, sparse, underdetermined system of integer equations.

This is Dixon's method. The system is factored once modulo a prime, and that gives the solution's
digits in the base of the prime, one after another, until they determine its fractions.

The unknowns come in steps, and only neighbouring steps share an equation. Each step in turn meets
the equations that it can and leaves the rest to the next, so a dense matrix holds just one step.
"""

from collections.abc import Iterable, Iterator
from itertools import count, islice
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpz, fmpz_mat
from scipy import sparse

from qqtui.quantum.proofs.numerics.modular import PRIME, Pivots, earliest_pivots, residues
from qqtui.support.arrays import Floats, Ints

_SPARE_BITS = 32  # a fraction is believed once it is this much shorter than chance would give
_FIRST_DIGITS, _MORE_DIGITS = 8, 1.2  # when to look for fractions, and again at each such multiple
_WEIGHTS = 2**10  # bounds the random coefficients of the sum that shows when there are enough


class Coefficients(NamedTuple):
    """Some of a matrix: `values` at these rows and columns, as int64 or as Python's integers."""

    rows: Ints
    columns: Ints
    values: Ints


class _Step(NamedTuple):
    """`multiples` of the pivot rows clear this step's unknowns from the rows `rest`.

    `following` has the coefficients of the next step's pivot unknowns in the pivot rows.
    """

    pivots: Pivots
    rest: Ints
    multiples: Floats
    following: sparse.csr_array


class StagedSystem:
    """`pivots` are the unknowns that are solved for: each that is independent of those before."""

    def __init__(self, shape: tuple[int, int], steps: Iterable[list[Coefficients]]) -> None:
        """Each of `steps` has the coefficients of a range of columns, and the ranges ascend."""
        self._height, self._steps = shape[0], list[_Step]()
        self.pivots: list[int] = []
        chosen = []
        for parts in steps:
            matrix = _in_digits(parts, shape)
            unknowns = np.flatnonzero(np.diff(matrix.indptr))
            pivots = unknowns[self._eliminate(matrix[: self._height, unknowns].tocsr())]
            self.pivots += pivots.tolist()
            chosen.append(matrix[:, pivots])
        for matrix in chosen:
            matrix.resize(max(each.shape[0] for each in chosen), matrix.shape[1])
        self._exact = sparse.hstack(chosen, format="csr")

    def _eliminate(self, matrix: sparse.csr_array) -> Ints:
        """Factor one more step, from its coefficients modulo the prime. Returns its pivots."""
        rows = np.flatnonzero(np.diff(matrix.indptr))
        if before := self._steps[-1] if self._steps else None:
            rows = np.union1d(np.setdiff1d(rows, before.pivots.rows), before.rest)
        dense = matrix[rows].astype(float).toarray()
        if before:
            above, rest = matrix[before.pivots.rows].astype(float), rows.searchsorted(before.rest)
            dense[rest] = residues(dense[rest] - before.multiples @ above)
        pivots = earliest_pivots(dense)
        if before:
            self._steps[-1] = before._replace(following=above[:, pivots.columns])
        rest = np.setdiff1d(np.flatnonzero(dense.any(axis=1)), pivots.rows)
        multiples = residues(dense[np.ix_(rest, pivots.columns)] @ pivots.inverse)
        following = sparse.csr_array((len(pivots.rows), 0))
        pivots = pivots._replace(rows=rows[pivots.rows])
        self._steps.append(_Step(pivots, rows[rest], multiples, following))
        return pivots.columns

    def solve(self, side: Ints) -> list[fmpq]:
        """The values of the `pivots`, when all other unknowns are zero."""
        source = self._lifted(side)
        digits = np.array(list(islice(source, _FIRST_DIGITS)))
        weights = np.random.default_rng(0).integers(1, _WEIGHTS, (len(self.pivots), 1))
        while not _fractions(digits @ weights) or (found := _fractions(digits)) is None:
            digits = np.vstack([digits, *islice(source, int(len(digits) * (_MORE_DIGITS - 1)))])
        return found

    def _lifted(self, side: Ints) -> Iterator[Ints]:
        """The digits of the solution, from the least significant."""
        side_digits = _digits(side)
        residual = np.zeros((self._exact.shape[0] // self._height + 1, self._height), np.int64)
        for place in count():
            if place < len(side_digits):
                residual[0] += side_digits[place]
            digit = self._modulo_prime(residues((residual[0] % PRIME).astype(float)))
            residual[:-1] -= (self._exact @ digit).reshape(-1, self._height)
            residual[1] += residual[0] // PRIME
            residual[:-1], residual[-1] = residual[1:], 0
            yield digit

    def _modulo_prime(self, side: Floats) -> Ints:
        """Solve modulo the prime: eliminate step by step, and substitute back."""
        for step in self._steps:
            side[step.rest] = residues(side[step.rest] - step.multiples @ side[step.pivots.rows])
        parts = [np.zeros(0)]
        for step in reversed(self._steps):
            wanted = residues(side[step.pivots.rows] - step.following @ parts[0])
            parts.insert(0, residues(step.pivots.inverse @ wanted))
        return np.concatenate(parts).astype(np.int64)


def as_objects(matrix: fmpz_mat) -> Ints:
    """As an array of Python's integers."""
    entries = np.array(list(map(int, matrix.entries())), dtype=object)
    return entries.reshape(matrix.nrows(), matrix.ncols())


def _digits(values: Ints) -> list[Ints]:
    """In the base of the prime, with signed digits, from the least significant."""
    digits: list[Ints] = []
    while values.any():
        higher = (values + PRIME // 2) // PRIME
        digits.append((values - higher * PRIME).astype(np.int64))
        values = higher
    return digits


def _in_digits(parts: list[Coefficients], shape: tuple[int, int]) -> sparse.csc_array:
    """A matrix of the lowest digits, with that of the next digits below it, and so on."""
    found = [(np.zeros(0, dtype=np.int64),) * 3]
    for rows, columns, values in parts:
        for place, digits in enumerate(_digits(values)):
            used = digits != 0
            found.append((digits[used], rows[used] + place * shape[0], columns[used]))
    digits, rows, columns = map(np.concatenate, zip(*found, strict=True))
    height = (int(rows.max(initial=0)) // shape[0] + 1) * shape[0]
    return sparse.csc_array((digits, (rows, columns)), (height, shape[1]))


def _whole(digits: Ints) -> Ints:
    """The integer of each column of digits."""
    if len(digits) <= 2:
        return np.asarray(PRIME ** np.arange(len(digits)) @ digits).astype(object)
    half = (len(digits) + 2) // 4 * 2
    return np.asarray(_whole(digits[:half]) + _whole(digits[half:]) * fmpz(PRIME) ** half)


def _fractions(digits: Ints) -> list[fmpq] | None:
    """The short fraction that each column of digits starts to expand, if all have one.

    They mostly share their denominator, so Euclid's algorithm seldom has a step to take.
    """
    modulus, denominator, found = fmpz(PRIME) ** len(digits), fmpz(1), []
    bound = modulus.isqrt() >> _SPARE_BITS // 2
    for value in _whole(digits):
        remainders, factors = (modulus, value * denominator % modulus), (0, 1)
        while remainders[1] > bound:
            quotient, remainder = divmod(remainders[0], remainders[1])
            remainders = remainders[1], remainder
            factors = factors[1], factors[0] - quotient * factors[1]
        denominator *= factors[1]
        if abs(denominator) > bound:
            return None
        found.append(fmpq(remainders[1], denominator))
    return found
