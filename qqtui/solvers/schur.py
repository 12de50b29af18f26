"""The Schur complement A (W ⊗ W) A^T of an interior-point step, built and factored by stage.

Two facts make this far cheaper than a general solver's KKT system. Each term is a congruence, so
the entry for two equations is a sum of Kronecker squares of small matrices. And only neighbouring
stages share blocks, so the whole is block tridiagonal.
"""

from contextlib import nullcontext
from itertools import pairwise

import numpy as np
from scipy.linalg import blas, lapack

from qqtui.functions.bits import Floats
from qqtui.solvers.assembly import Assembly
from qqtui.solvers.standard import StandardForm
from qqtui.solvers.threads import threads

_THREADED_ROWS = 500
_SHIFTS = (1e-15, 1e-14, 1e-12, 1e-10, 1e-8)
_LEAST_SHARE = 1e-6  # of the largest diagonal entry is shifted too, for rows that are all zero


class SchurComplement:
    def __init__(self, form: StandardForm) -> None:
        self._form, terms = form, form.terms
        opens = np.diff(terms.stages, prepend=terms.stages[0] - 1) != 0
        edges = [*terms.first_row[opens].tolist(), len(form.constant)]
        self._stages = [slice(a, b) for a, b in pairwise(edges)]
        # Only lower triangles are filled, in C order: to LAPACK they are upper, in Fortran order.
        counts = np.diff(edges).tolist()
        self._diagonal = [np.empty((count, count)) for count in counts]
        self._below = [np.empty(shape) for shape in zip(counts[1:], counts, strict=False)]
        self._shift = 0
        # The assembly leaves out the scales of the rows, and they are applied to vectors instead.
        self._scale = np.sqrt(2.0) / terms.entries_of_rows[3]

        stage = (np.cumsum(opens) - 1).tolist()
        tops = terms.first_row - np.array(edges)[stage]
        spans = list(map(slice, tops.tolist(), (tops + terms.rows).tolist()))

        def target(e: int, f: int) -> Floats:
            matrices = (self._diagonal, self._below)[stage[e] - stage[f]]
            return matrices[stage[f]][spans[e], spans[f]]

        self._assembly = Assembly(terms, form.panels, target)

    def factor(self, scaling: Floats) -> None:
        """`scaling` holds, laid out like x, a G for each block with W = G G^T."""
        slacks = np.zeros(len(self._form.constant))
        slacks[self._form.slack_rows] = 2 * scaling[self._form.slack_entries] ** 4
        # Equations on a face can be dependent; a small shift of the diagonal stands in for them.
        while self._shift < len(_SHIFTS):
            for matrix in (*self._diagonal, *self._below):
                matrix.fill(0.0)
            self._assembly.fill(scaling)
            large = max(map(len, self._diagonal)) >= _THREADED_ROWS
            with threads(many=True) if large else nullcontext():
                if self._cholesky(slacks, _SHIFTS[self._shift]):
                    return
            self._shift += 1
        raise np.linalg.LinAlgError("the Schur complement is not positive definite")

    def _cholesky(self, slacks: Floats, shift: float) -> bool:
        for k, (stage, matrix) in enumerate(zip(self._stages, self._diagonal, strict=True)):
            diagonal = matrix.reshape(-1)[:: len(matrix) + 1]
            diagonal += slacks[stage]
            diagonal += shift * (diagonal + _LEAST_SHARE * diagonal.max())
            if k:
                link = self._below[k - 1].T
                blas.dtrsm(1.0, self._diagonal[k - 1].T, link, trans_a=1, overwrite_b=1)
                blas.dsyrk(-1.0, link, beta=1.0, c=matrix.T, trans=1, overwrite_c=1)
            if lapack.dpotrf(matrix.T, overwrite_a=1, clean=0)[1]:
                return False
        return True

    def solve(self, vector: Floats) -> Floats:
        vector = vector * self._scale
        parts: list[Floats] = []
        for k, stage in enumerate(self._stages):
            part = vector[stage] - self._below[k - 1] @ parts[-1] if k else vector[stage]
            parts.append(blas.dtrsv(self._diagonal[k].T, part, trans=1))
        for k in reversed(range(len(parts))):
            part = parts[k] - parts[k + 1] @ self._below[k] if k + 1 < len(parts) else parts[k]
            parts[k] = blas.dtrsv(self._diagonal[k].T, part)
        return np.concatenate(parts) * self._scale
