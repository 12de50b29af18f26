"""A subfunction under a group of its symmetries: the equations that a leaf's terms must meet.

A term with values p adds the matrix p p^T to one step's Gram matrix, and the same with its query's
signs to the next. If its images have equal weights, the sums of these matrices over each orbit of
pairs of coordinates say all. The coordinates are Fourier coefficients for a total function, where
they are sparse, and values for any other.
"""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import qr

from qqtui.functions.bits import characters, subsets
from qqtui.functions.oracle import register_signs
from qqtui.functions.symmetry.group import Group
from qqtui.functions.symmetry.orbits import pair_orbits
from qqtui.quantum.sdp.spaces import polynomial_bases
from qqtui.support.arrays import Floats, Ints

_PRODUCTS_AT_ONCE = 1 << 21  # 16 MiB of them
_SAMPLED_ELEMENTS = 2048  # a larger orbit is counted short, but is still known to be large


class OrbitEquations:
    def __init__(self, group: Group, queries: int) -> None:
        self.group, self.function, self.queries = group, group.function, queries
        self.signs = register_signs(self.function.bits)
        self._random = np.random.default_rng(0)
        size = self.function.size
        noise = self._random.normal(size=(size, size))
        self._invariant = group.averaged(noise + noise.T)
        self._by_orbit = self._random.normal(size=size)[group.input_orbits]

    def fingerprints(self, values: Ints) -> Floats:
        """A number for each row, which its images and its multiples share, and others seldom do."""
        rows = values / np.linalg.norm(values, axis=1, keepdims=True)
        prints = ((rows @ self._invariant) * rows).sum(axis=1)
        return np.asarray(prints + (rows * rows) ** 2 @ self._by_orbit)

    @cached_property
    def _probes(self) -> Floats:
        """One vector of large integers, as many random elements of the group move it."""
        size = self.function.size
        count = min(_SAMPLED_ELEMENTS, 8 * self.group.order)
        elements = self.group.random_elements(count, self._random)[:, :size]
        return self._random.integers(1 << 30, size=size)[np.unique(elements, axis=0).T].astype(
            float
        )

    def orbit_sizes(self, before: Ints, after: Ints) -> Ints:
        """About how many images each term has, given its values before and after its query."""
        seen = np.sort(np.abs(before @ self._probes) + np.pi * np.abs(after @ self._probes))
        return np.asarray(1 + np.count_nonzero(np.diff(seen), axis=1))

    @property
    def equations(self) -> int:
        """The most that a step can have."""
        return int(self._pair_sums[2].shape[0])

    @cached_property
    def _characters(self) -> Floats:
        n = self.function.n
        return characters(np.arange(1 << n), subsets(n, self.queries)).astype(float)

    def _coordinates(self, values: Ints | Floats) -> Floats:
        if not self.function.total:
            return values.astype(float)
        return np.asarray(values @ self._characters / self.function.size)

    @cached_property
    def _pair_sums(self) -> tuple[Ints, Ints, sparse.csr_array]:
        """The pairs a <= b of coordinates, and the signed sums of them that the group keeps."""
        if self.function.total:
            size = self._characters.shape[1]
            moved = [self._coordinates(self._characters.T[:, g]) for g in self.group.on_inputs]
            # The group permutes the monomials and their negatives, which are `size` further on.
            moves = np.array([np.block([[m, -m], [-m, m]]).argmax(axis=1) for m in moved], int)
            labels = pair_orbits(moves.reshape(-1, 2 * size))
            same = np.minimum(labels[:size, :size], labels[size:, size:])
            other = np.minimum(labels[:size, size:], labels[size:, :size])
            orbits, signs = np.minimum(same, other), np.sign(other - same)
        else:
            orbits = self.group.pair_orbits
            size, signs = len(orbits), np.ones_like(orbits)
        a, b = np.triu_indices(size)
        entries = signs[a, b] * np.where(a == b, 1.0, 2.0)
        rows = np.unique(orbits[a, b], return_inverse=True)[1]
        return a, b, sparse.csr_array((entries, (rows, np.arange(len(a)))))

    @cached_property
    def _sums_by_step(self) -> list[sparse.csr_array]:
        """Only the orbits that are needed: a few inputs fix a polynomial of low degree."""
        a, b, sums = self._pair_sums
        if self.function.total:
            return [sums] * (self.queries + 1)
        found = []
        for basis in polynomial_bases(self.function, self.queries):
            pivots = np.isin(np.arange(len(basis)), qr(basis.T, pivoting=True)[2][: basis.shape[1]])
            found.append(sums[np.flatnonzero(sums @ (pivots[a] & pivots[b]))])
        return found

    def gram_sums(self, step: int, values: Ints) -> sparse.csc_array:
        """A column of integers for each row p of `values`: the sums of p p^T over the orbits."""
        (a, b, _), sums = self._pair_sums, self._sums_by_step[step]
        coordinates = np.ascontiguousarray(self._coordinates(values).T)
        used = np.count_nonzero(coordinates, axis=1) > 0
        kept = np.flatnonzero(used[a] & used[b] & (abs(sums).sum(axis=0) > 0))
        a, b, sums = a[kept], b[kept], sums[:, kept]
        parts = np.array_split(coordinates, 1 + len(a) * len(values) // _PRODUCTS_AT_ONCE, axis=1)
        return sparse.hstack([sparse.csc_array(sums @ (c[a] * c[b])) for c in parts], format="csc")
