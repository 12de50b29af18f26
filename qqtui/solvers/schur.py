"""The Schur complement A (W ⊗ W) A^T of an interior-point step, built and factored by stage.

Two facts make this far cheaper than a general solver's KKT system. Each term is a congruence, so
the entry for two equations is a sum of Kronecker squares of small matrices. And only neighbouring
stages share blocks, so the whole is block tridiagonal.
"""

from collections import defaultdict
from itertools import groupby

import numpy as np
from scipy.linalg import blas, lapack

from qqtui.functions.bits import Floats
from qqtui.solvers.program import Block, Equation, triangle
from qqtui.solvers.standard import StandardForm
from qqtui.solvers.threads import threads

_CHUNK_ENTRIES = 1 << 16  # of the Kronecker product at a time, to stay in cache
_THREADED_ROWS = 500
_SHIFTS = (1e-15, 1e-14, 1e-12, 1e-10, 1e-8)


class SchurComplement:
    def __init__(self, form: StandardForm) -> None:
        self._form = form
        equations = form.program.equations
        self._stages: list[slice] = []
        self._places: list[tuple[int, slice]] = []
        for _, run in groupby(range(len(equations)), key=lambda e: equations[e].stage):
            spans = [form.spans[e] for e in run]
            start = spans[0].start
            self._places += [
                (len(self._stages), slice(span.start - start, span.stop - start)) for span in spans
            ]
            self._stages.append(slice(start, spans[-1].stop))
        self._terms = [term for equation in equations for term in equation.terms]
        owners = [e for e, equation in enumerate(equations) for _ in equation.terms]
        uses = defaultdict(list)
        for k, term in enumerate(self._terms):
            uses[term.block].append(k)
        shared = defaultdict(list)
        for users in uses.values():
            for k in users:
                for other in users:
                    if owners[k] >= owners[other]:
                        shared[owners[k], owners[other]].append((k, other))
        self._pairs = [
            (
                e,
                f,
                pairs,
                np.array([self._terms[k].weight * self._terms[m].weight for k, m in pairs]),
            )
            for (e, f), pairs in shared.items()
        ]
        # Only lower triangles are filled, in C order: to LAPACK they are upper, in Fortran order.
        counts = [stage.stop - stage.start for stage in self._stages]
        self._diagonal = [np.empty((count, count)) for count in counts]
        self._below = [np.empty(shape) for shape in zip(counts[1:], counts, strict=False)]
        self._shift = 0

    def factor(self, scaling: Floats) -> None:
        """`scaling` holds, laid out like x, a G for each block with W = G G^T."""
        factors: dict[Block, Floats] = {b: self._form.block(scaling, b) for b in self._form.offsets}
        scaled = [term.matrix @ factors[term.block] for term in self._terms]
        slacks = np.zeros(len(self._form.constant))
        slacks[self._form.slack_rows] = scaling[: len(self._form.slack_rows)] ** 4
        # Equations on a face can be dependent; a small shift of the diagonal stands in for them.
        while self._shift < len(_SHIFTS):
            self._assemble(scaled)
            with threads(many=max(map(len, self._diagonal)) >= _THREADED_ROWS):
                if self._cholesky(slacks, _SHIFTS[self._shift]):
                    return
            self._shift += 1
        raise np.linalg.LinAlgError("the Schur complement is not positive definite")

    def _assemble(self, scaled: list[Floats]) -> None:
        equations = self._form.program.equations
        for matrix in (*self._diagonal, *self._below):
            matrix.fill(0.0)
        for e, f, pairs, weights in self._pairs:
            (stage, rows), (other, columns) = self._places[e], self._places[f]
            target = (self._diagonal[stage] if stage == other else self._below[other])[
                rows, columns
            ]
            kernels = np.array([scaled[k] @ scaled[m].T for k, m in pairs])
            _kronecker_squares(kernels, weights, equations[e], equations[f], target)

    def _cholesky(self, slacks: Floats, shift: float) -> bool:
        for k, (stage, matrix) in enumerate(zip(self._stages, self._diagonal, strict=True)):
            diagonal = matrix.reshape(-1)[:: len(matrix) + 1]
            diagonal += slacks[stage]
            diagonal += shift * (diagonal + 1e-6 * diagonal.max())
            if k:
                link = self._below[k - 1].T
                blas.dtrsm(1.0, self._diagonal[k - 1].T, link, trans_a=1, overwrite_b=1)
                blas.dsyrk(-1.0, link, beta=1.0, c=matrix.T, trans=1, overwrite_c=1)
            if lapack.dpotrf(matrix.T, overwrite_a=1, clean=0)[1]:
                return False
        return True

    def solve(self, vector: Floats) -> Floats:
        parts: list[Floats] = []
        for k, stage in enumerate(self._stages):
            part = vector[stage] - self._below[k - 1] @ parts[-1] if k else vector[stage]
            parts.append(blas.dtrsv(self._diagonal[k].T, part, trans=1))
        for k in reversed(range(len(parts))):
            part = parts[k] - parts[k + 1] @ self._below[k] if k + 1 < len(parts) else parts[k]
            parts[k] = blas.dtrsv(self._diagonal[k].T, part)
        return np.concatenate(parts)


def _kronecker_squares(
    kernels: Floats, weights: Floats, left: Equation, right: Equation, target: Floats
) -> None:
    """target[(a,b), (c,d)] = the weighted sum of K[a,c] K[b,d] + K[a,d] K[b,c], scaled."""
    if left.diagonal and right.diagonal:
        target[:] = np.tensordot(weights, kernels * kernels, 1)
        return
    a, b, row_scale = triangle(left.dimension, left.diagonal)
    c, d, column_scale = triangle(right.dimension, right.diagonal)
    flat, width = c * right.dimension + d, right.dimension**2
    plain = kernels.transpose(1, 0, 2)
    weighted = plain * (weights[:, None] / 2)
    step = max(1, _CHUNK_ENTRIES // width)
    for start in range(0, len(a), step):
        rows = slice(start, start + step)
        first = np.concatenate((weighted[a[rows]], weighted[b[rows]]), axis=1)
        second = np.concatenate((plain[b[rows]], plain[a[rows]]), axis=1)
        first *= row_scale[rows, None, None]
        product = (first.transpose(0, 2, 1) @ second).reshape(-1, width)
        np.multiply(product.take(flat, axis=1), column_scale, out=target[rows])
