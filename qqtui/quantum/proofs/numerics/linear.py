"""One exact solution of a large, sparse, underdetermined system of integer equations.

The unknowns come in steps, and the equations of stage j hold only those of steps j-1 and j. Going
backwards, each stage takes pivots from its own step and hands back the equations that it cannot
meet. That keeps every dense elimination to the size of one stage.
"""

from dataclasses import dataclass

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat, nmod_mat

from qqtui.support.arrays import Ints

# Pivots are chosen modulo this prime. If it is unlucky, the certificate fails its check.
_PRIME = 2**23 - 15


@dataclass(frozen=True)
class _Stage:
    rows: list[int]
    pivots: list[int]
    square: fmpz_mat
    earlier: Ints
    handed_back: fmpz_mat


class StagedSystem:
    def __init__(self, own: list[Ints], earlier: list[Ints]) -> None:
        """own[j] x_j + earlier[j] x_(j-1) = b_j, with Python integers in arrays of objects."""
        self._stages: list[_Stage] = []
        extra = own[-1][:0]
        for matrix, before in zip(reversed(own), reversed(earlier), strict=True):
            matrix = np.vstack([matrix, extra])
            before = np.vstack([before, np.zeros((len(extra), before.shape[1]), dtype=object)])
            modular = (matrix % _PRIME).astype(np.int64)
            pivots = _independent_columns(modular)
            rows = list(range(len(matrix)))
            combinations = fmpz_mat(0, len(matrix))
            if len(pivots) < len(matrix):
                rows = _independent_columns(modular[:, pivots].T)
                combinations = _dependencies(matrix[:, pivots], rows)
            square = _exact(matrix[np.ix_(rows, pivots)])
            self._stages.insert(0, _Stage(rows, pivots, square, before, combinations))
            extra = (
                as_objects(combinations * _exact(before)) if combinations.nrows() else before[:0]
            )

    def solve(self, sides: list[list[fmpq]]) -> list[dict[int, fmpq]]:
        """For each step, the values of its pivot unknowns. All others are zero."""
        full: list[list[fmpq]] = []
        extra: list[fmpq] = []
        for stage, side in zip(reversed(self._stages), reversed(sides), strict=True):
            full.insert(0, side + extra)
            extra = (stage.handed_back * fmpq_mat(len(full[0]), 1, full[0])).entries()
        solution: list[dict[int, fmpq]] = []
        for stage, side in zip(self._stages, full, strict=True):
            wanted = fmpq_mat(len(stage.rows), 1, [side[row] for row in stage.rows])
            if solution:
                known = fmpq_mat(len(solution[-1]), 1, list(solution[-1].values()))
                wanted -= _exact(stage.earlier[np.ix_(stage.rows, list(solution[-1]))]) * known
            values = fmpq_mat(stage.square).solve(wanted).entries()
            solution.append(dict(zip(stage.pivots, values, strict=True)))
        return solution


def as_objects(matrix: fmpz_mat) -> Ints:
    entries = np.array([int(entry) for entry in matrix.entries()], dtype=object)
    return entries.reshape(matrix.nrows(), matrix.ncols())


def _exact(matrix: Ints) -> fmpz_mat:
    return fmpz_mat(*matrix.shape, matrix.ravel().tolist())


def _dependencies(matrix: Ints, rows: list[int]) -> fmpz_mat:
    """Integer combinations of the rows that vanish: one for each row outside `rows`."""
    others = sorted(set(range(len(matrix))) - set(rows))
    shares = fmpq_mat(_exact(matrix[rows].T)).solve(fmpq_mat(_exact(matrix[others].T)))
    combinations = np.zeros((len(others), len(matrix)), dtype=object)
    for k, (other, share) in enumerate(zip(others, shares.transpose().tolist(), strict=True)):
        above, below = fmpq_mat(1, len(share), share).numer_denom()
        combinations[k, rows], combinations[k, other] = as_objects(above)[0], -int(below)
    return _exact(combinations)


def _independent_columns(matrix: Ints) -> list[int]:
    """The earliest columns that span the rest, modulo the prime."""
    modular = nmod_mat(*matrix.shape, _PRIME)
    rows, columns = np.nonzero(matrix)
    values = matrix[rows, columns].tolist()
    for row, column, value in zip(rows.tolist(), columns.tolist(), values, strict=True):
        modular[row, column] = value
    reduced, rank = modular.rref()
    pivots, column = [], 0
    for row in range(rank):
        while not reduced[row, column]:
            column += 1
        pivots.append(column)
    return pivots
