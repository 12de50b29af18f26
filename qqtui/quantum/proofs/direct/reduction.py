"""The rational program on its faces, in orthonormal floating-point coordinates, and the way back.

Echelon bases keep certificates short but are badly conditioned. So each gets an exact change of
basis T that makes it orthonormal, and only the result is turned into floats.
"""

from dataclasses import dataclass
from math import frexp

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from qqtui.quantum.proofs.numerics.linear import as_objects
from qqtui.quantum.proofs.trusted.constraints import START, Constraints, Link, Name, Stage
from qqtui.quantum.proofs.trusted.faces import from_rows, links_by_stage, span
from qqtui.quantum.solvers.program import Block, BlockTerm, Program, conservation, success_rows
from qqtui.support.arrays import Floats

_KEPT_BITS = 128  # of a matrix of floats, counted from the top of its largest entry


def to_floats(matrix: fmpq_mat) -> Floats:
    numerators, denominator = matrix.numer_denom()
    return np.asarray(as_objects(numerators) / int(denominator), dtype=float)


def to_rationals(matrix: Floats) -> fmpq_mat:
    """The same matrix, but for what is negligible beside its largest entry."""
    shift = _KEPT_BITS - frexp(np.abs(matrix).max(initial=0))[1]
    numerators = list(map(int, np.ldexp(matrix, shift).ravel().tolist()))
    return fmpz_mat(*matrix.shape, numerators) * fmpq(1, 2) ** shift


def rounded(matrix: fmpq_mat, bits: int) -> fmpq_mat:
    """Each entry to the nearest multiple of 2^-bits."""
    numerators, denominator = (matrix * 2**bits).numer_denom()
    half = denominator // 2
    entries = [(entry + half) // denominator for entry in numerators.entries()]
    return fmpq_mat(fmpz_mat(matrix.nrows(), matrix.ncols(), entries)) / 2**bits


@dataclass(frozen=True)
class Frame:
    """An echelon `basis`, and the `change` after which it is orthonormal under `root`²."""

    basis: fmpq_mat
    change: fmpq_mat
    root: Floats
    rows: Floats

    @classmethod
    def of(cls, basis: fmpq_mat, metric: Floats) -> "Frame":
        root, change = np.sqrt(metric), to_rationals(np.eye(basis.nrows()))
        for _ in range(6):
            rows = to_floats(change * basis) * root
            if np.abs(rows @ rows.T - np.eye(len(rows))).max(initial=0) < 1e-14:
                break
            change = to_rationals(np.linalg.inv(np.linalg.qr(rows.T, mode="r")).T) * change
        return cls(basis, change, root, rows)

    @property
    def pivots(self) -> list[int]:
        """The columns whose entries are a vector's coordinates in the echelon basis."""
        return [next(c for c, entry in enumerate(row) if entry) for row in self.basis.tolist()]

    def selection(self) -> fmpq_mat:
        pivots = self.pivots
        rows = [[int(column == pivot) for pivot in pivots] for column in range(len(self.root))]
        return from_rows(rows, len(pivots))

    def orthonormal(self, matrix: fmpq_mat) -> Floats:
        """A matrix in the echelon basis, in the orthonormal one."""
        rows = self.rows * self.root
        return rows @ to_floats(self.basis.transpose() * matrix * self.basis) @ rows.T

    @property
    def stretch(self) -> float:
        """How much a rounding error in echelon coordinates can grow."""
        return float((to_floats(self.basis) ** 2).sum()) + 1


class Reduction:
    def __init__(self, constraints: Constraints, face: dict[Name, fmpq_mat]) -> None:
        self.constraints, self.face = constraints, face
        self.links: dict[Stage, list[Link]] = {}
        self.equations: dict[Stage, Frame] = {}
        self._frames: dict[tuple[str, bytes], Frame] = {}
        # Under this metric a query is an isometry, and the starting state has norm 1.
        by_part = [
            np.array([float(constraints.share(part, x)) / len(constraints.value) for x in points])
            for part, points in enumerate(constraints.points)
        ]
        metrics: dict[Name, Floats] = {}
        for stage, links in links_by_stage(constraints).items():
            metric = by_part[stage[1]]
            live = [link for link in links if face[link.unknown].nrows()]
            if (basis := span(stage, live, face, len(metric))).nrows():
                self.links[stage], self.equations[stage] = live, self._frame(basis, metric)
            for link in (link for link in live if link.sign > 0):
                own = link.weight * to_floats(link.matrix) ** 2 @ metric
                metrics[link.unknown] = metrics.get(link.unknown, 0.0) + own
        self.unknowns = {name: self._frame(face[name], metric) for name, metric in metrics.items()}

    def _frame(self, basis: fmpq_mat, metric: Floats) -> Frame:
        key = (basis.str(), metric.tobytes())
        if key not in self._frames:
            self._frames[key] = Frame.of(basis, metric)
        return self._frames[key]

    def program(self, with_success: bool = False) -> Program:
        """The equations alone, or the program that maximises the success probability."""
        equations = []
        for stage, frame in self.equations.items():
            terms = []
            for link in self.links[stage]:
                own = self.unknowns[link.unknown]
                image = (own.rows / own.root) @ to_floats(link.matrix) * frame.root
                matrix = np.sqrt(link.weight) * frame.rows @ image.T
                matrix[np.abs(matrix) < 3e-15] = 0.0
                terms.append(BlockTerm(Block(*link.unknown), float(link.sign), matrix))
            start = frame.rows @ frame.root if stage == START else None
            equations.append(conservation(stage[0], terms, start))
        if with_success:
            equations.append(success_rows(self.constraints.queries, self._answers()))
        sizes = {Block(*name): len(frame.rows) for name, frame in self.unknowns.items()}
        return Program(sizes, tuple(equations))

    def _answers(self) -> list[BlockTerm]:
        value, terms = self.constraints.value, []
        for name, frame in self.unknowns.items():
            if name[0] == self.constraints.queries:
                points = self.constraints.points[name[2]]
                right = np.array([[x == y and value[x] == name[1] for y in points] for x in value])
                terms.append(
                    BlockTerm(Block(*name), 1.0, np.sqrt(len(value)) * right @ frame.rows.T)
                )
        return terms

    def by_points(self, blocks: dict[Block, Floats]) -> dict[Name, Floats]:
        """A numerical solution with rows for points again, as a certificate's blocks have."""
        rows = {name: frame.rows / frame.root for name, frame in self.unknowns.items()}
        return {name: each.T @ blocks[Block(*name)] @ each for name, each in rows.items()}
