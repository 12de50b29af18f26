"""A program in standard form: A x + p d = b, with x the blocks laid end to end."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from scipy import sparse

from qqtui.functions.bits import Floats, Ints
from qqtui.solvers.program import Block, Equation, Iterate, Program, triangle

# One call for a stack of dense products takes as long as this many sparse entries.
_ENTRIES_PER_PRODUCT = 8000


@dataclass(frozen=True)
class Group:
    """Blocks of one size, adjacent in x, so that numpy can treat them as one stack."""

    size: int
    span: slice

    def of(self, vector: Floats) -> Floats:
        return vector[self.span].reshape(-1, self.size, self.size)


class StandardForm:
    """Each block takes size² entries of x. The slacks of the inequalities come first, as 1×1."""

    def __init__(self, program: Program) -> None:
        self.program = program
        equations = program.equations
        starts = list(accumulate((equation.rows for equation in equations), initial=0))
        self.spans = [slice(a, b) for a, b in pairwise(starts)]
        self.slack_rows = np.flatnonzero(
            np.repeat([e.diagonal for e in equations], [e.rows for e in equations])
        )
        self.offsets: dict[Block, int] = {}
        self.length = len(self.slack_rows)
        ends = {1: self.length} if self.length else {}
        for block, size in sorted(program.sizes.items(), key=lambda item: item[1]):
            self.offsets[block] = self.length
            ends[size] = self.length = self.length + size * size
        edges = [0, *ends.values()]
        self.groups = [Group(size, slice(edges[k], edges[k + 1])) for k, size in enumerate(ends)]
        self.constant = self.pack([equation.constant for equation in equations])
        self.direction = self.pack([equation.direction for equation in equations])
        self.cost = np.zeros(self.length)
        for block, cost in program.costs.items():
            self.block(self.cost, block)[:] = cost
        self._stacks = [self._stacked(equation) for equation in equations]

    def _stacked(self, equation: Equation) -> list[tuple[Ints, Floats, Floats]]:
        """The terms by block size: their entries of x, their matrices, and those weighted."""
        by_size = defaultdict(list)
        for term in equation.terms:
            by_size[term.matrix.shape[1]].append(term)
        stacks = []
        for size, terms in by_size.items():
            starts = np.array([self.offsets[term.block] for term in terms])
            entries = (starts[:, None] + np.arange(size * size)).reshape(-1, size, size)
            weighted = np.array([term.weight * term.matrix for term in terms])
            stacks.append((entries, np.array([term.matrix for term in terms]), weighted))
        return stacks

    def pack(self, sides: list[Floats]) -> Floats:
        """One value for each equation, as one vector."""
        parts = []
        for side in sides:
            rows, columns, scale = triangle(len(side), side.ndim == 1)
            parts.append(side if side.ndim == 1 else side[rows, columns] * scale)
        return np.concatenate(parts)

    def unpack(self, vector: Floats) -> tuple[Floats, ...]:
        return tuple(
            vector[span] if equation.diagonal else from_triangle(vector[span], equation.dimension)
            for equation, span in zip(self.program.equations, self.spans, strict=True)
        )

    def block(self, vector: Floats, block: Block) -> Floats:
        size, start = self.program.sizes[block], self.offsets[block]
        return vector[start : start + size * size].reshape(size, size)

    @cached_property
    def _mirror(self) -> Ints:
        places = np.arange(self.length, dtype=float)
        return np.concatenate([group.of(places).mT.ravel() for group in self.groups]).astype(int)

    def symmetric(self, vector: Floats) -> Floats:
        return (vector + vector[self._mirror]) / 2

    def identity(self) -> Floats:
        vector = np.zeros(self.length)
        for group in self.groups:
            group.of(vector)[:] = np.eye(group.size)
        return vector

    def operators(self) -> tuple[Callable[[Floats], Floats], Callable[[Floats], Floats]]:
        """x -> A x and y -> A^T y, by a sparse matrix or dense products: the less work."""
        entries, count = 0.0, 0
        for equation, stacks in zip(self.program.equations, self._stacks, strict=True):
            for _, plain, _ in stacks:
                per_term = np.count_nonzero(plain, axis=(1, 2)) / equation.dimension
                entries += equation.rows * float(per_term @ per_term)
                count += 1
        if entries > _ENTRIES_PER_PRODUCT * count:
            return self._apply, self._adjoint
        matrix = self.matrix()
        return matrix.dot, matrix.T.dot

    def _apply(self, x: Floats) -> Floats:
        sides = []
        for equation, stacks in zip(self.program.equations, self._stacks, strict=True):
            side = np.zeros_like(equation.constant)
            for entries, plain, weighted in stacks:
                half = weighted @ x[entries]
                side += (
                    (half * plain).sum((0, 2)) if equation.diagonal else (half @ plain.mT).sum(0)
                )
            sides.append(side)
        result = self.pack(sides)
        result[self.slack_rows] -= x[: len(self.slack_rows)]
        return result

    def _adjoint(self, y: Floats) -> Floats:
        result = np.zeros(self.length)
        result[: len(self.slack_rows)] = -y[self.slack_rows]
        for side, stacks in zip(self.unpack(y), self._stacks, strict=True):
            for entries, plain, weighted in stacks:
                half = side[:, None] * plain if side.ndim == 1 else side @ plain
                np.add.at(result, entries, weighted.mT @ half)  # a block may be there twice
        return result

    def matrix(self) -> sparse.csr_array:
        """A, to be applied to symmetric blocks. A^T y must be made symmetric after."""
        slacks = len(self.slack_rows)
        columns: list[Ints] = [np.arange(slacks)]
        rows, values = [self.slack_rows], [-np.ones(slacks)]
        for equation, span, stacks in zip(
            self.program.equations, self.spans, self._stacks, strict=True
        ):
            a, b, scale = triangle(equation.dimension, equation.diagonal)
            for entries, plain, weighted in stacks:
                # Each row of L is cut to its nonzero entries, padded to the longest.
                width = max(1, int(np.count_nonzero(plain, axis=2).max()))
                where = np.argsort(plain == 0, axis=2, kind="stable")[:, :, :width]
                left = np.take_along_axis(weighted, where, axis=2)[:, a] * scale[:, None]
                right = np.take_along_axis(plain, where, axis=2)[:, b]
                product = left[..., :, None] * right[..., None, :]
                term, row, i, j = np.nonzero(product)
                rows.append(span.start + row)
                columns.append(entries[term, where[term, a[row], i], where[term, b[row], j]])
                values.append(product[term, row, i, j])
        index = np.concatenate(rows), np.concatenate(columns)
        return sparse.csr_array((np.concatenate(values), index), (len(self.constant), self.length))

    def triangles(self) -> tuple[sparse.csr_array, list[int]]:
        """The isometry from the blocks' upper triangles (column by column) to x, and the sizes."""
        rows, columns, values, sizes, count = [], [], [], [], 0
        for group in self.groups:
            a, b, scale = triangle(group.size)
            entries = group.of(np.arange(self.length, dtype=float)).astype(int)
            numbers = count + np.arange(len(entries) * len(a))
            for mirror in (entries[:, a, b], entries[:, b, a]):
                rows.append(mirror.ravel())
                columns.append(numbers)
                values.append(np.tile(scale / 2, len(entries)))
            count += len(numbers)
            sizes += [group.size] * len(entries)
        index = np.concatenate(rows), np.concatenate(columns)
        return sparse.csr_array((np.concatenate(values), index), (self.length, count)), sizes

    def iterate(self, solver: str, reason: str, count: int, point: "Point") -> Iterate:
        blocks = {block: self.block(point.x, block) for block in self.offsets}
        values = point.primal, point.dual, point.residual
        return Iterate(solver, reason, count, *values, blocks, self.unpack(point.y), point.drift)


class Point:
    """A primal and dual point, measured. `image` is A x, and `coefficients` is A^T y."""

    def __init__(
        self,
        form: StandardForm,
        primal: tuple[Floats, float],
        dual: tuple[Floats, Floats],
        image: Floats,
        coefficients: Floats,
    ) -> None:
        (self.x, self.p), (self.y, self.s) = primal, dual
        self.primal, self.dual = float(self.p - form.cost @ self.x), float(form.constant @ self.y)
        self.primal_gap = form.constant - image - self.p * form.direction
        self.dual_gap = coefficients + form.cost - self.s
        self.scale_gap = 1 - float(form.direction @ self.y)
        self.complementarity = float(self.x @ self.s)
        gaps = np.abs(self.primal_gap).max(), np.abs(self.dual_gap).max(), abs(self.scale_gap)
        self.residual = float(np.max(gaps))
        effect = abs(self.y @ self.primal_gap) + np.abs(self.x) @ np.abs(self.dual_gap)
        self.drift = float(abs(self.complementarity) + effect)

    @property
    def inaccuracy(self) -> float:
        return max(abs(self.dual - self.primal), self.residual, self.drift)


def from_triangle(vector: Floats, dimension: int) -> Floats:
    rows, columns, scale = triangle(dimension)
    matrix = np.empty((dimension, dimension))
    matrix[rows, columns] = matrix[columns, rows] = vector / scale
    return matrix
