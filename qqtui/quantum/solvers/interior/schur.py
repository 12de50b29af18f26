"""The Schur complement A (W ⊗ W) A^T of an interior-point step, built and factored by stage.

Two facts make this far cheaper than a general solver's KKT system. Each term is a congruence, so
the entry for two equations is a sum of Kronecker squares of small matrices. And only neighbouring
stages share blocks, so the whole is block tridiagonal.
"""

from contextlib import nullcontext
from itertools import pairwise

import numpy as np
from scipy.linalg import blas, lapack

from qqtui.quantum.solvers.interior.assembly import Assembly
from qqtui.quantum.solvers.standard import StandardForm
from qqtui.quantum.solvers.threads import threads
from qqtui.support.arrays import Floats, Ints

_JOINED_ROWS = 80  # stages that have no more together are factored as one, in fewer calls
_THREADED_ROWS = 500
_DIVIDED_AT_ONCE = 32
_SHIFTS = (1e-15, 1e-14, 1e-12, 1e-10, 1e-8)
_LEAST_SHARE = 1e-6  # of the largest diagonal entry is shifted too, for rows that are all zero
_CANCELLED = 1e-12  # a row this small beside its neighbours is zero but for rounding


class SchurComplement:
    def __init__(self, form: StandardForm) -> None:
        self._form, terms = form, form.terms
        ends = np.cumsum(terms.rows)[np.diff(terms.stages, append=terms.stages[-1] + 1) != 0]
        edges = [0, int(ends[0])]
        for end in ends[1:].tolist():
            if end - edges[-2] <= _JOINED_ROWS:
                edges.pop()
            edges.append(end)
        self._stages = [slice(a, b) for a, b in pairwise(edges)]
        # Only lower triangles are filled, in C order: to LAPACK they are upper, in Fortran order.
        counts = np.diff(edges).tolist()
        self._diagonal: list[Floats] = [np.empty((count, count)) for count in counts]
        self._links: list[Floats] = [np.empty(shape) for shape in pairwise(counts)]
        self._cancelled: Ints | None = None
        self.large, self._shift = max(counts) >= _THREADED_ROWS, 0
        # The assembly leaves out the scales of the rows, and they are applied to vectors instead.
        self._scale: Floats = np.sqrt(2.0) / terms.entries_of_rows[3]

        stage = (np.searchsorted(edges, terms.first_row, side="right") - 1).tolist()
        tops = terms.first_row - np.array(edges)[stage]
        spans = list(map(slice, tops.tolist(), (tops + terms.rows).tolist()))

        def target(e: int, f: int) -> Floats:
            matrices = self._diagonal if stage[e] == stage[f] else self._links
            view: Floats = matrices[stage[e]][spans[e], spans[f]]
            return view

        ranks = np.argsort(np.argsort(-np.array(stage), kind="stable"))
        self._assembly = Assembly(terms, form.panels, ranks, target)

    def factor(self, scaling: Floats) -> None:
        """`scaling` holds, laid out like x, a G for each block with W = G G^T."""
        added = np.zeros(len(self._form.constant))
        added[self._form.slack_rows] = 2 * scaling[self._form.slack_entries] ** 4
        # Equations on a face can be dependent; a small shift of the diagonal stands in for them.
        while self._shift < len(_SHIFTS):
            for matrix in (*self._diagonal, *self._links):
                matrix.fill(0.0)
            self._assembly.fill(scaling)
            self._pin_cancelled_rows(added)
            with threads(many=True) if self.large else nullcontext():
                if self._cholesky(added, _SHIFTS[self._shift]):
                    return
            self._shift += 1
        raise np.linalg.LinAlgError("the Schur complement is not positive definite")

    def _pin_cancelled_rows(self, added: Floats) -> None:
        """Under a group of complex type the terms of some rows cancel, and leave only noise.

        No shift relative to such a row outweighs that noise, so it gets a large diagonal entry,
        which holds its multiplier at zero. They are the same rows at every interior point.
        """
        if self._cancelled is not None and not self._cancelled.size:
            return
        form, diagonal = self._form, np.concatenate([each.diagonal() for each in self._diagonal])
        if self._cancelled is None:
            equation, a, b, _ = form.terms.entries_of_rows
            rows = np.flatnonzero(a != b)
            first = form.terms.first_row[equation[rows]]
            ends = [diagonal[first + k[rows] * (k[rows] + 3) // 2] for k in (a, b)]
            small = diagonal[rows] ** 2 < _CANCELLED**2 * ends[0] * ends[1]
            idle = np.abs(form.constant[rows]) + np.abs(form.direction[rows]) < _CANCELLED
            self._cancelled = rows[small & idle]
        for stage in self._stages:
            inside = (stage.start <= self._cancelled) & (self._cancelled < stage.stop)
            added[self._cancelled[inside]] = diagonal[stage].max()

    def _cholesky(self, added: Floats, shift: float) -> bool:
        for k, (stage, matrix) in enumerate(zip(self._stages, self._diagonal, strict=True)):
            diagonal = matrix.reshape(-1)[:: len(matrix) + 1]
            diagonal += added[stage]
            diagonal += shift * (diagonal + _LEAST_SHARE * diagonal.max())
            if k:
                link = self._links[k - 1].T
                _divide(link, self._diagonal[k - 1].T)
                blas.dsyrk(-1.0, link, beta=1.0, c=matrix.T, overwrite_c=1)
            if lapack.dpotrf(matrix.T, overwrite_a=1, clean=0)[1]:
                return False
        return True

    def solve(self, vector: Floats) -> Floats:
        vector = vector * self._scale
        parts: list[Floats] = []
        for k, stage in enumerate(self._stages):
            part = vector[stage] - parts[-1] @ self._links[k - 1] if k else vector[stage]
            parts.append(blas.dtrsv(self._diagonal[k].T, part, trans=1))
        for k in reversed(range(len(parts))):
            part = parts[k] - self._links[k] @ parts[k + 1] if k + 1 < len(parts) else parts[k]
            parts[k] = blas.dtrsv(self._diagonal[k].T, part)
        return np.concatenate(parts) * self._scale


def _divide(matrix: Floats, upper: Floats) -> None:
    """matrix ← matrix · upper^-1, by halves: OpenBLAS multiplies far faster than it solves."""
    if len(upper) <= _DIVIDED_AT_ONCE:
        blas.dtrsm(1.0, upper, matrix, side=1, overwrite_b=1)
        return
    half = len(upper) // 16 * 8  # a multiple of the width of its kernels
    left, right = matrix[:, :half], matrix[:, half:]
    _divide(left, upper[:half, :half])
    blas.dgemm(-1.0, left, upper[:half, half:], beta=1.0, c=right, overwrite_c=1)
    _divide(right, upper[half:, half:])
