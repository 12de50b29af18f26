"""One exact solution of a large, sparse, underdetermined system of integer equations.

This is Dixon's method. The system is factored once modulo a prime, and that gives the solution's
digits in the base of the prime, one after another, until they determine its fractions.

The unknowns come in steps, and only neighbouring steps share an equation. Each step in turn meets
the equations that it can and leaves the rest to the next, so a dense matrix holds just one step.
"""

from collections.abc import Iterable, Iterator
from itertools import count, islice
from typing import NamedTuple, cast

import numpy as np
from flint import fmpz, fmpz_mat
from scipy import sparse

from qqtui.quantum.proofs.numerics.modular import PRIME, earliest_pivots, residues
from qqtui.support.arrays import Floats, Ints

_SPARE_BITS = 32  # a fraction is believed once it is this much shorter than chance would give
_FIRST_DIGITS, _MORE_DIGITS = 17, 1.2  # when to look for fractions, and again at each such multiple
_WEIGHTS = 2**10  # bounds the random coefficients of the sum that shows when there are enough
_SPARSE_SHARE, _SPARSE_SIZE = 0.2, 10**5  # a matrix is kept sparse if it is this empty and large
_Fractions = tuple[list[fmpz], fmpz]


class Coefficients(NamedTuple):
    """A column for each of one step's unknowns, on the ascending equations `rows` that hold any.

    The values have a type from `integer_type`.
    """

    rows: Ints
    values: Ints


class _Step(NamedTuple):
    """One step, factored modulo the prime.

    Its pivots have this `inverse` in the equations `solved`, whose `multiples` clear them from the
    equations `rest`. `exact` has their coefficients, in the base of the prime, on the `rows`.
    """

    solved: Ints
    inverse: Floats
    rest: Ints
    multiples: Floats
    rows: Ints
    exact: list[Floats]


class StagedSystem:
    """`pivots` are the unknowns that are solved for: each that is independent of those before."""

    def __init__(self, equations: int, steps: Iterable[Coefficients]) -> None:
        """The unknowns are numbered through the steps, in their order."""
        self._equations, self._steps = equations, list[_Step]()
        self.pivots: list[int] = []
        first = 0
        for step in steps:
            self.pivots += (first + self._eliminate(step)).tolist()
            first += step.values.shape[1]
        # If there is a solution, the equations that have no pivot follow from the others.
        needed = np.zeros(equations, dtype=bool)
        needed[np.concatenate([step.solved for step in self._steps])] = True
        for k, each in enumerate(self._steps):
            rest, rows = needed[each.rest], needed[each.rows]
            self._steps[k] = each._replace(
                rest=each.rest[rest],
                multiples=each.multiples[rest],
                rows=each.rows[rows],
                exact=[_compact(digits[rows]) for digits in each.exact],
            )

    def _eliminate(self, step: Coefficients) -> Ints:
        """Factor one more step, and return its pivots."""
        rows, digits = step.rows, _digits(step.values)
        if not self._steps:
            matrix = digits[0].astype(float)
        else:
            before = self._steps[-1]
            rows = np.union1d(np.setdiff1d(step.rows, before.solved), before.rest)
            matrix, rest = _on_rows(rows, step.rows, digits[0]), rows.searchsorted(before.rest)
            above = _on_rows(before.solved, step.rows, digits[0])
            matrix[rest] = residues(matrix[rest] - before.multiples @ above)
        solved, columns, inverse = earliest_pivots(matrix)
        rest = np.setdiff1d(np.flatnonzero(matrix.any(axis=1)), solved)
        multiples = residues(matrix[np.ix_(rest, columns)] @ inverse)
        exact = [cast(Floats, each.take(columns, axis=1)) for each in digits]
        self._steps.append(_Step(rows[solved], inverse, rows[rest], multiples, step.rows, exact))
        return columns

    def solve(self, side: Ints) -> _Fractions:
        """The numerators of the `pivots` and their denominator, when all other unknowns are 0."""
        source = self._lifted(side)
        digits = np.array(list(islice(source, _FIRST_DIGITS)))
        weights = np.random.default_rng(0).integers(1, _WEIGHTS, (len(self.pivots), 1))
        while not _fractions(digits @ weights) or not (found := _fractions(digits)):
            digits = np.vstack([digits, *islice(source, int(len(digits) * (_MORE_DIGITS - 1)))])
        return found

    def _lifted(self, side: Ints) -> Iterator[Ints]:
        """The digits of the solution, from the least significant."""
        side_digits = _digits(side)
        residual = np.zeros((max(len(step.exact) for step in self._steps) + 1, self._equations))
        for place in count():
            if place < len(side_digits):
                residual[0] += side_digits[place]
            yield self._next_digit(residual)
            residual[1] += np.rint(residual[0] / PRIME)
            residual[:-1], residual[-1] = residual[1:], 0

    def _next_digit(self, residual: Floats) -> Ints:
        """Solve modulo the prime, and take what that achieves from the digits of the residual."""
        side = residues(residual[0])
        for step in self._steps[:-1]:
            side[step.rest] = residues(side[step.rest] - step.multiples @ side[step.solved])
        side -= residual[0]  # so that adding it again brings in the steps that are already solved
        parts: list[Floats] = []
        for step in reversed(self._steps):
            parts.insert(0, residues(step.inverse @ residues((side + residual[0])[step.solved])))
            for place, coefficients in enumerate(step.exact):
                residual[place, step.rows] -= coefficients @ parts[0]
        return np.concatenate(parts).astype(np.int64)


def integer_type(largest: int) -> type:
    """The narrowest that holds integers of this size, with room to add a few."""
    return np.int32 if largest < 2**28 else np.int64 if largest < 2**60 else object


def as_objects(matrix: fmpz_mat) -> Ints:
    """As an array of Python's integers."""
    entries = np.array(list(map(int, matrix.entries())), dtype=object)
    return entries.reshape(matrix.nrows(), matrix.ncols())


def _on_rows(wanted: Ints, rows: Ints, matrix: Ints) -> Floats:
    """A matrix that is zero but on the ascending `rows`, on the rows that are `wanted`."""
    found, present = np.zeros((len(wanted), matrix.shape[1])), np.isin(wanted, rows)
    found[present] = matrix[rows.searchsorted(wanted[present])]
    return found


def _compact(matrix: Floats) -> Floats:
    if matrix.size > _SPARSE_SIZE and np.count_nonzero(matrix) < _SPARSE_SHARE * matrix.size:
        return cast(Floats, sparse.csr_array(matrix).astype(float))
    return matrix.astype(float)


def _digits(values: Ints) -> list[Ints]:
    """In the base of the prime, with signed digits, from the least significant."""
    digits: list[Ints] = []
    while max(values.max(initial=0), -values.min(initial=0)) > PRIME // 2:
        higher = (values + PRIME // 2) // PRIME
        digits.append((values - higher * PRIME).astype(np.int32))
        values = higher
    return [*digits, values.astype(np.int32, copy=False)]


def _whole(digits: Ints) -> Ints:
    """The integer of each column of digits."""
    if len(digits) <= 2:
        return np.asarray(PRIME ** np.arange(len(digits)) @ digits).astype(object)
    half = (len(digits) + 2) // 4 * 2
    return np.asarray(_whole(digits[:half]) + _whole(digits[half:]) * fmpz(PRIME) ** half)


def _fractions(digits: Ints) -> _Fractions | None:
    """The short fraction that each column of digits starts to expand, if all have one.

    They mostly share their denominator, so Euclid's algorithm seldom has to run.
    """
    modulus, denominator, numerators = fmpz(PRIME) ** len(digits), fmpz(1), list[fmpz]()
    bound = modulus.isqrt() >> _SPARE_BITS // 2
    for value in _whole(digits):
        numerator = (value * denominator + bound) % modulus - bound
        if numerator > bound:
            remainder, factor, earlier = modulus, fmpz(1), fmpz(0)
            while numerator > bound:
                quotient, left = divmod(remainder, numerator)
                remainder, numerator = numerator, left
                earlier, factor = factor, earlier - quotient * factor
            denominator *= abs(factor)
            if denominator > bound:
                return None
            numerator *= 1 if factor > 0 else -1
            numerators = [each * abs(factor) for each in numerators]
        numerators.append(numerator)
    return numerators, denominator
