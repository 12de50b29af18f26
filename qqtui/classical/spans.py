"""The polynomials of each degree on a promise: a basis of monomials, no more of them than inputs.

Arithmetic modulo a prime only suggests which columns are independent. Independence there implies
it over the rationals, and any dependence is confirmed in integers.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.effort import few_inputs, require_bits
from qqtui.functions.boolean import BooleanFunction
from qqtui.support import limits
from qqtui.support.budget import Budget

Columns = NDArray[np.bool_]

_PRIME = 2**31 - 1
# Elimination does about this many multiplications in the time of one step of a search.
_PRODUCTS_PER_STEP = 1000


def integer_matrix(matrix: Columns) -> Any:
    from flint import fmpz_mat

    return fmpz_mat(*matrix.shape, matrix.astype(np.uint8).ravel().tolist())


def pivots(echelon: Any, rank: int) -> list[int]:
    """The first nonzero column in each row of an echelon form."""
    found, column = [], 0
    for row in range(rank):
        while echelon[row, column] == 0:
            column += 1
        found.append(column)
    return found


def require_exact(rank: int) -> None:
    what = "independent monomials on the promise, for exact linear algebra"
    limits.require(rank, limits.EXACT_RANK, what)


def independent(matrix: Columns, over_f2: bool, effort: Budget) -> list[int]:
    """Columns that are a basis of all, the earliest preferred."""
    from flint import nmod_mat

    effort.spend(matrix.size + matrix.size * min(matrix.shape) // _PRODUCTS_PER_STEP)
    exact = integer_matrix(matrix)
    echelon, rank = nmod_mat(exact, 2 if over_f2 else _PRIME).rref()
    if not over_f2 and rank < min(matrix.shape):
        require_exact(rank)
        if exact.rank() != rank:
            echelon, _, rank = exact.rref()
    return pivots(echelon, rank)


def _effort() -> Budget:
    return Budget(limits.SEARCH_STEPS, "the search for a polynomial of least degree")


class Spans:
    """Monomials as masks, by degree and then with x1 first. Each is new on the promise."""

    def __init__(self, function: BooleanFunction, over_f2: bool) -> None:
        self._function, self._over_f2 = function, over_f2
        self._effort = _effort()
        self._masks, self._ends = [0], [1]
        self._columns: Columns = np.ones((function.size, 1), dtype=bool)

    def basis(self, degree: int) -> tuple[list[int], Columns]:
        """A basis of the polynomials of at most this degree, with their values on the inputs."""
        while len(self._ends) <= degree:
            self._grow()
        end = self._ends[degree]
        return self._masks[:end], self._columns[:, :end]

    def full(self, degree: int) -> bool:
        """Whether every function on the promise has at most this degree."""
        return len(self.basis(degree)[0]) == self._function.size

    def _candidates(self) -> Iterator[tuple[int, Columns]]:
        """A monomial can be new only if each of its factors was."""
        n, bits = self._function.n, self._function.bits.astype(bool)
        start = self._ends[-2] if len(self._ends) > 1 else 0
        newest = {self._masks[k]: k for k in range(start, self._ends[-1])}
        columns = self._columns
        for mask, k in newest.items():
            factors = [1 << place for place in range(mask.bit_length()) if mask >> place & 1]
            places = range((mask & -mask).bit_length() - 1 if mask else n)
            self._effort.spend(len(places))
            for place in reversed(places):
                if all(mask ^ factor | 1 << place in newest for factor in factors):
                    yield mask | 1 << place, columns[:, k] & bits[:, n - 1 - place]

    def _grow(self) -> None:
        """Add the monomials of the next degree that are independent of those already known."""
        size, candidates = self._function.size, self._candidates()
        masks, columns = self._masks, self._columns
        seen = {bytes(size)} | {column.tobytes() for column in columns.T}
        while len(masks) < size:
            batch = []
            for mask, column in candidates:
                self._effort.spend(4)
                if column.tobytes() not in seen:
                    seen.add(column.tobytes())
                    batch.append((mask, column))
                    if len(batch) == size - len(masks) + size // 4:
                        break
            if not batch:
                break
            masks = masks + [mask for mask, _ in batch]
            columns = np.column_stack([columns, *(column for _, column in batch)])
            if not self._function.total:
                kept = independent(columns, self._over_f2, self._effort)
                masks, columns = [masks[k] for k in kept], columns[:, kept]
        self._masks, self._columns = masks, columns
        self._ends.append(len(masks))

    def least_degree(self, targets: Columns) -> int:
        """The least degree at which polynomials give each of these columns."""
        degree, effort = 0, _effort()
        while not self.full(degree):
            columns = self.basis(degree)[1]
            # Targets are indicators of different outputs, and so independent.
            if targets.shape[1] <= columns.shape[1]:
                both = np.hstack([columns, targets])
                if len(independent(both, self._over_f2, effort)) == columns.shape[1]:
                    break
            degree += 1
        return degree


def spans(function: BooleanFunction, what: str, over_f2: bool = False) -> Spans:
    if not few_inputs(function):
        require_bits(function, limits.LINEAR_ALGEBRA_BITS, what)
    return _spans(function, over_f2)


_spans = lru_cache(maxsize=8)(Spans)
