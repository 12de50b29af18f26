"""Short integer polynomials on the faces: the candidates for a leaf's terms, one for each orbit.

There are two sources. Products of sums and differences are what algorithms found by hand use: each
factor is a query and a measurement. A reduced basis of a face's lattice, and its short sums, find
what no product gives.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from math import comb

import numpy as np
from flint import fmpz_mat

from qqtui.quantum.explanations.model.polynomials import Monomial, Polynomial, collected
from qqtui.quantum.explanations.search.orbit_equations import OrbitEquations
from qqtui.quantum.sdp.faces import Faces
from qqtui.support.arrays import Floats, Ints

_ON_FACE = 1e-8  # an integer vector's distance from a face is rounding, or is far more
_PENALTY = 2.0**32  # on leaving the face: large enough to reject, and too small to see rounding
_GRID = 64  # lengths are rounded to integers for LLL, after scaling by this
_NO_ROOM = 1e-9  # the size of a solver's eigenvalues where a solution has none
_SAME_PRINT = 1e-12  # fingerprints are about 1, so those of images differ by rounding alone
_COEFFICIENT, _SUMMANDS, _CONSTANT = 99, 4, 4  # anything larger is no longer short
_LATTICE_MONOMIALS = 130  # LLL's time grows with about the fourth power of this
_ALL_FORMS_BITS, _SUMS_BITS = 8, 10  # these keep the linear forms to about ten thousand
_SIFTED = 12  # candidates that are looked at for each one that may be kept

Factors = tuple[Polynomial, ...]


@dataclass(frozen=True)
class Candidates:
    """Polynomials by their `values` on the promise. `lengths` count the monomials to write."""

    values: Ints
    lengths: Ints
    factors: Callable[[int], Factors]

    def __len__(self) -> int:
        return len(self.values)

    def at(self, rows: Ints) -> "Candidates":
        factors = self.factors
        return Candidates(self.values[rows], self.lengths[rows], lambda k: factors(rows[k]))


def _from_coefficients(rows: Ints, monomials: list[Monomial], table: Ints) -> Candidates:
    lengths = np.count_nonzero(rows, axis=1) + np.count_nonzero(np.abs(rows) > 1, axis=1)
    return Candidates(
        (rows @ table.astype(float)).astype(np.int64),
        lengths,
        lambda k: (collected(zip(rows[k].tolist(), monomials, strict=True)),),
    )


def shortest_distinct(prints: Floats, lengths: Ints) -> Ints:
    """The places of the shortest with each fingerprint, shortest first."""
    order = np.argsort(prints)
    kinds = np.empty(len(prints), dtype=np.int64)
    kinds[order] = np.cumsum(np.diff(prints[order], prepend=-np.inf) > _SAME_PRINT)
    by_length = np.argsort(lengths, kind="stable")
    return np.asarray(by_length[np.sort(np.unique(kinds[by_length], return_index=True)[1])])


@cache
def _signed_sums(size: int, count: int) -> Ints:
    """Rows with `count` entries of ±1, the first of them positive."""
    places = np.array(list(combinations(range(size), count)), dtype=int).reshape(-1, count)
    signs = np.array([(1, *rest) for rest in product((1, -1), repeat=count - 1)])
    rows = np.zeros((len(places), len(signs), size), dtype=np.int8)
    np.put_along_axis(rows, places[:, None, :].repeat(len(signs), 1), signs[None], axis=2)
    return rows.reshape(-1, size)


def _linear_forms(n: int) -> Ints:
    """Coefficients of 1, s_1, ..., s_n, as many kinds as the number of bits allows.

    A plain sum may have any small constant, which stands for bits that are known.
    """
    parts = [_signed_sums(n + 1, k) for k in range(1, n + 2 if n <= _ALL_FORMS_BITS else 3)]
    sums = product((0, 1), repeat=n) if n <= _SUMS_BITS else [(1,) * n]
    constants = range(-_CONSTANT, _CONSTANT + 1)
    parts.append(np.array([(c, *row) for row in sums for c in constants if any(row)]))
    forms = np.vstack(parts).astype(np.int64)
    return np.asarray(forms[np.sort(np.unique(forms, axis=0, return_index=True)[1])])


class Dictionary:
    def __init__(self, frame: OrbitEquations, faces: Faces, most: int) -> None:
        """At most `most` polynomials come from each source at each step."""
        self._frame, self._faces, self._most = frame, faces, most
        random = np.random.default_rng(1)
        # A vector is on a face just when it is orthogonal to a random normal of it.
        self._normals: list[dict[int, Floats]] = [{} for _ in faces]
        for normals, step in zip(self._normals, faces, strict=True):
            for register, rows in step.items():
                noise = random.normal(size=frame.function.size)
                normals[register] = noise - rows @ noise @ rows

    def fits(self, step: int, register: int, values: Ints) -> Ints:
        """The places of the rows that lie on a face."""
        return np.flatnonzero(np.abs(values @ self._normals[step][register]) < _ON_FACE)

    def _distinct(self, found: Candidates) -> Candidates:
        found = found.at(np.flatnonzero(found.values.any(axis=1)))
        prints = self._frame.fingerprints(found.values)
        return found.at(shortest_distinct(prints, found.lengths)[: self._most])

    def products(self) -> list[Candidates]:
        """For each step, what one more linear factor makes of the products of the step before."""
        signs = self._frame.signs
        forms = _linear_forms(len(signs) - 1)
        linear = _from_coefficients(forms, [(), *((i,) for i in range(1, len(signs)))], signs)
        linear.lengths[0] = 0
        found = [linear.at(np.arange(1))]
        for step in range(1, len(self._faces)):
            found.append(self._extended(found[-1], step, forms, linear))
        return found

    def _extended(
        self, known: Candidates, step: int, forms: Ints, linear: Candidates
    ) -> Candidates:
        """The next step's candidates: known ones, each times a linear form that it may read."""
        signs = self._frame.signs
        barred = np.ones((len(known), len(signs)), dtype=np.float32)
        for register in range(len(signs)):
            barred[self.fits(step - 1, register, known.values), register] = 0
        # A factor holds only variables that the amplitude so far may read.
        allowed = barred @ (forms != 0).T.astype(np.float32) == 0
        on_face = np.zeros_like(allowed)
        for normal in self._normals[step].values():
            on_face |= np.abs((known.values * normal) @ signs.T @ forms.T) < _ON_FACE
        nonzero = (known.values != 0).astype(np.float32) @ (linear.values != 0).T > 0
        rows, columns = np.nonzero(allowed & on_face & nonzero)
        lengths = known.lengths[rows] + linear.lengths[columns]
        best = np.argsort(lengths, kind="stable")[: _SIFTED * self._most]
        rows, columns, first, second = rows[best], columns[best], known.factors, linear.factors
        values = known.values[rows] * linear.values[columns]
        return self._distinct(
            Candidates(values, lengths[best], lambda k: first(rows[k]) + second(columns[k]))
        )

    def _monomials(self, step: int) -> list[Monomial]:
        """Those of degree up to `step`, less the degrees that are too many and add nothing."""
        signs = self._frame.signs
        found: list[Monomial] = []
        for degree in range(step + 1):
            if len(found) + comb(len(signs) - 1, degree) > _LATTICE_MONOMIALS:
                table = [signs[list(m)].prod(axis=0) for m in found]
                return found if np.linalg.matrix_rank(table) == signs.shape[1] else []
            found += combinations(range(1, len(signs)), degree)
        return found

    def lattice(self, step: int, register: int, gram: Floats | None) -> Candidates | None:
        """An LLL basis of the integer polynomials on a face, and signed sums of a few of it.

        With the block `gram` of a numerical solution, a polynomial p is also short as far as
        p^T gram^-1 p is small, which is where the solution has room for it.
        """
        face, size = self._faces[step][register], self._frame.function.size
        if not len(face) or not (monomials := self._monomials(step)):
            return None
        table = np.array([self._frame.signs[list(m)].prod(axis=0) for m in monomials])
        left, sizes, _ = np.linalg.svd(table - table @ face.T @ face, full_matrices=False)
        parts = [_GRID * np.eye(len(table)), _PENALTY * left[:, sizes > _ON_FACE]]
        if gram is not None:
            room, axes = np.linalg.eigh(face @ gram @ face.T / size)
            parts.append(_GRID * table @ face.T @ axes / np.sqrt(room.clip(0) + _NO_ROOM))
        rows = np.rint(np.hstack(parts)).astype(np.int64)
        reduced = np.array(fmpz_mat(rows.tolist()).lll().tolist(), dtype=float)
        basis = (reduced[:, : len(table)] / _GRID).astype(np.int64)
        basis = basis[self.fits(step, register, basis @ table)]
        basis = basis[(basis @ table).any(axis=1) & (np.abs(basis).max(axis=1) <= _COEFFICIENT)]
        if not len(basis):
            return None
        sums = [
            _signed_sums(len(basis), k) @ basis
            for k in range(1, min(_SUMMANDS, len(basis)) + 1)
            if comb(len(basis), k) << (k - 1) <= _SIFTED * self._most
        ]
        return self._distinct(_from_coefficients(np.vstack(sums), monomials, table))
