"""Weights for a dictionary's polynomials: a sparse vertex of a linear program, made exact."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import fmpz_mat
from scipy import sparse
from scipy.optimize import linprog

from qqtui.quantum.explanations.model.polynomials import tidied
from qqtui.quantum.explanations.model.terms import Term
from qqtui.quantum.explanations.search.candidates import Candidates, Factors, shortest_distinct
from qqtui.quantum.explanations.search.orbit_equations import OrbitEquations
from qqtui.support.arrays import Floats, Ints
from qqtui.support.budget import Budget

_USED = 1e-9  # a smaller probability at a vertex is the solver's rounding
# Work is counted in matrix entries for each pivot. These stand for what any pivot or solve costs.
_PIVOT_OVERHEAD, _SETUP_PIVOTS = 10_000, 100


@dataclass(frozen=True)
class CandidateBlock:
    """The candidates for the states that read one variable at one step, or give one answer."""

    step: int
    register: int
    candidates: Candidates


class WeightProgram:
    """Each column is the orbit of one term: a block's candidate, with about `sizes` images.

    Its unknown is the sum of their equal weights. The rows say that the first Gram matrix is all
    ones, and that each later one is what the query before it left.
    """

    def __init__(self, frame: OrbitEquations, blocks: list[CandidateBlock]) -> None:
        self._frame = frame
        self._columns: list[tuple[CandidateBlock, int]] = []
        self._written: dict[int, tuple[Factors, int]] = {}
        parts, norms, lengths, sizes = [], [], [], []
        for step in range(frame.queries + 1):
            own = [block for block in blocks if block.step == step]
            places = [(block, k) for block in own for k in range(len(block.candidates))]
            last = step == frame.queries
            before = np.vstack([block.candidates.values for block in own])
            after = before * frame.signs[[0 if last else block.register for block, _ in places]]
            written = np.concatenate([block.candidates.lengths for block in own])
            prints = frame.fingerprints(before) + np.pi * frame.fingerprints(after)
            kept = shortest_distinct(prints, written)
            before, after = before[kept], after[kept]
            column = {step: frame.gram_sums(step, before)}
            if not last:
                column[step + 1] = -frame.gram_sums(step + 1, after)
            parts.append([column.get(stage) for stage in range(frame.queries + 1)])
            self._columns += [places[k] for k in kept]
            norms.append((before**2).mean(axis=1))
            lengths.append(written[kept])
            sizes.append(frame.orbit_sizes(before, after))
        self.lengths: Ints = np.concatenate(lengths)
        self.sizes: Ints = np.concatenate(sizes)
        matrix = sparse.block_array(list(zip(*parts, strict=True)), format="csr")
        side = np.zeros(matrix.shape[0])
        start = frame.gram_sums(0, frame.signs[:1]).toarray()[:, 0]
        side[: len(start)] = start
        rows = np.flatnonzero(np.diff(matrix.indptr))
        self._matrix, self._side = matrix[rows].tocsc(), side[rows]
        # The solver's unknowns are probabilities, on an average input, so all are of one size.
        scaled = self._matrix @ sparse.diags_array(1 / np.concatenate(norms))
        self._scales = 1 / abs(scaled).max(axis=1).toarray().ravel()
        self._scaled = (sparse.diags_array(self._scales) @ scaled).tocsc()

    def pivots_within(self, effort: Budget) -> int:
        return int(effort.left // (self._scaled.nnz + _PIVOT_OVERHEAD)) - _SETUP_PIVOTS

    def vertex(self, costs: Floats, effort: Budget) -> Floats | None:
        """The probabilities of least cost. None if there are none, or the effort runs out."""
        if (pivots := self.pivots_within(effort)) <= 0:
            return None
        result = linprog(
            costs,
            A_eq=self._scaled,
            b_eq=self._side * self._scales,
            method="highs-ds",
            options={"maxiter": pivots, "presolve": False},
        )
        effort.charge((self._scaled.nnz + _PIVOT_OVERHEAD) * (result.nit + _SETUP_PIVOTS))
        return np.asarray(result.x) if result.status == 0 else None

    @staticmethod
    def support(chances: Floats) -> tuple[int, ...]:
        return tuple(np.flatnonzero(chances > _USED).tolist())

    def exact(self, used: tuple[int, ...]) -> dict[int, Fraction] | None:
        """The weights of the columns that a vertex uses, if rationals confirm them."""
        system = np.column_stack([self._matrix[:, list(used)].toarray(), self._side])
        system = np.unique(system[system.any(axis=1)].astype(np.int64), axis=0)
        reduced, below, rank = fmpz_mat(system.tolist()).rref()
        if rank != len(used) or not reduced[rank - 1, rank - 1]:
            return None
        weights = [Fraction(int(reduced[k, rank]), int(below)) for k in range(rank)]
        if min(weights) < 0:
            return None
        return {column: w for column, w in zip(used, weights, strict=True) if w}

    def term(self, column: int, weight: Fraction) -> tuple[int, Term]:
        """A column's step, and its term with the weight of the whole orbit."""
        block, place = self._columns[column]
        if column not in self._written:
            self._written[column] = tidied(block.candidates.factors(place))
        factors, content = self._written[column]
        if block.step < self._frame.queries:
            return block.step, Term(weight * content**2, factors, query=block.register)
        output = self._frame.function.output_of(block.register)
        return block.step, Term(weight * content**2, factors, output=output)
