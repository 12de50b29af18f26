"""A program in standard form: A x + p d = b, with x the blocks laid end to end."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from qqtui.quantum.solvers.batching import batches, runs, starts
from qqtui.quantum.solvers.fusing import fused
from qqtui.quantum.solvers.panels import DenseOperators, Panels
from qqtui.quantum.solvers.program import Block, Iterate, Program
from qqtui.quantum.solvers.terms import Terms
from qqtui.support.arrays import Floats, Ints

# Costs are in nanoseconds, as measured. They choose between ways to the same result.
_GROUP_COST = 120_000  # of one more stack of blocks, in an iteration
_SPARSE_ENTRY_COST = 2.0  # in a product with A, with its share of building A
_DENSE_CALL_COST = 40_000
_DENSE_ENTRY_COST = 8.0


def _block_cost(side: Floats) -> Floats:
    """An iteration's eigenvalues and products for one block."""
    return 2000 + 350.0 * side**2


@dataclass(frozen=True)
class BlockStack:
    """Blocks padded to one size and adjacent in x, so that numpy can treat them as one stack."""

    size: int
    span: slice

    def of(self, vector: Floats) -> Floats:
        return vector[self.span].reshape(-1, self.size, self.size)


class StandardForm:
    """Each block takes size² entries of x. The slacks of the inequalities come first, as 1×1.

    If `padded`, blocks of nearby sizes share a group. A smaller one then takes the last rows and
    columns of its place, and the rest is zero in every vector.
    """

    def __init__(self, program: Program, padded: bool = False) -> None:
        self.program, self.terms = program, (terms := Terms(fused(program)))
        self.slack_rows = np.flatnonzero(np.repeat(terms.inequality, terms.rows))
        slacks = len(self.slack_rows)
        sides = np.concatenate([np.ones(slacks, dtype=np.int64), terms.sides])
        if padded:
            members = batches(sides[None], _block_cost, _GROUP_COST)
        else:
            members = [np.flatnonzero(sides == side) for side in np.unique(sides)]
        self.groups, self.length = [], 0
        corners, strides = np.empty_like(sides), np.empty_like(sides)
        for items in members:
            strides[items] = size = int(sides[items].max())
            places = self.length + size * size * np.arange(len(items))
            corners[items] = places + (size - sides[items]) * (size + 1)
            self.groups.append(BlockStack(size, slice(self.length, int(places[-1]) + size * size)))
            self.length = self.groups[-1].span.stop
        block, place = runs(sides)
        self._diagonal = corners[block] + place * (strides[block] + 1)
        self.slack_entries = corners[:slacks]
        self._corners, self._strides = corners[slacks:], strides[slacks:]
        found = zip(self._corners.tolist(), self._strides.tolist(), program.sizes, strict=True)
        self._places = {block: (corner, stride) for corner, stride, block in sorted(found)}
        self.offsets = {block: corner for block, (corner, _) in self._places.items()}
        self.constant = self.pack([equation.constant for equation in program.equations])
        self.direction = self.pack([equation.direction for equation in program.equations])
        self.cost = np.zeros(self.length)
        for name, cost in program.costs.items():
            self.block(self.cost, name)[:] = cost

    def pack(self, sides: list[Floats]) -> Floats:
        """One value for each equation, as one vector."""
        upper, _, scale = self._triangles
        return np.concatenate([side.ravel() for side in sides])[upper] * scale

    def unpack(self, vector: Floats) -> tuple[Floats, ...]:
        upper, lower, scale = self._triangles
        whole = np.empty(upper[-1] + 1)
        whole[upper] = whole[lower] = vector / scale
        shapes = [equation.constant.shape for equation in self.program.equations]
        ends = np.cumsum([equation.constant.size for equation in self.program.equations])
        parts = zip([0, *ends.tolist()], ends.tolist(), shapes, strict=False)
        return tuple(whole[start:end].reshape(shape) for start, end, shape in parts)

    @cached_property
    def _triangles(self) -> tuple[Ints, Ints, Floats]:
        """For each row, its two entries in the equations' values laid end to end, and its scale."""
        terms = self.terms
        equation, a, b, scale = terms.entries_of_rows
        stride = np.where(terms.diagonal, 0, terms.dimensions)
        start = starts(terms.dimensions * np.maximum(stride, 1))[equation]
        return start + a * stride[equation] + b, start + b * stride[equation] + a, scale

    def block(self, vector: Floats, block: Block) -> Floats:
        size, (corner, stride) = self.program.sizes[block], self._places[block]
        start = corner - (stride - size)
        return vector[start : start + size * stride].reshape(size, stride)[:, stride - size :]

    @cached_property
    def _mirror(self) -> Ints:
        places = np.arange(self.length, dtype=float)
        return np.concatenate([group.of(places).mT.ravel() for group in self.groups]).astype(int)

    def symmetric(self, vector: Floats) -> Floats:
        return (vector + vector.take(self._mirror, mode="clip")) * 0.5

    def identity(self) -> Floats:
        vector = np.zeros(self.length)
        vector[self._diagonal] = 1.0
        return vector

    @cached_property
    def panels(self) -> Panels:
        return Panels(self.terms, self._corners, self._strides, self.length)

    def operators(self) -> tuple[Callable[[Floats], Floats], Callable[[Floats], Floats]]:
        """x -> A x and y -> A^T y, by a sparse matrix or dense products: the less work."""
        dense = _DENSE_CALL_COST + _DENSE_ENTRY_COST * len(self.terms.values)
        if _SPARSE_ENTRY_COST * self._partners[-1].sum() > dense:
            products = DenseOperators(self.terms, self.panels, self.slack_rows, self.slack_entries)
            return products.apply, products.adjoint
        matrix = self.matrix()
        return matrix.dot, matrix.T.dot

    @cached_property
    def _partners(self) -> tuple[Ints, Ints, Ints]:
        """The terms' nonzero entries, and for each the first and the number of those it multiplies.

        These are the entries of its term up to the end of its row; on a diagonal, its row alone.
        """
        terms, nonzero = self.terms, np.flatnonzero(self.terms.values)
        line = terms.line[nonzero]
        term, counts = terms.term_of_line[line], np.bincount(line)
        first_line = np.where(terms.diagonal[terms.equation[term]], line, terms.first_line[term])
        first = starts(counts)[first_line]
        return nonzero, first, np.cumsum(counts)[line] - first

    def entries(self) -> tuple[Floats, tuple[Ints, Ints]]:
        """The values of A with their rows and columns. Those in one place add up."""
        terms, (nonzero, first, counts) = self.terms, self._partners
        line, column, value = terms.line[nonzero], terms.column[nonzero], terms.values[nonzero]
        term = terms.term_of_line[line]
        equation, block, row = terms.equation[term], terms.block[term], terms.row_of_line[line]
        start = terms.first_row[equation] + row * (row + 1) // 2 * ~terms.diagonal[equation]
        u, v = runs(counts)
        v += first[u]
        rows = start[u] + row[v]
        columns = (self._corners[block] + column * self._strides[block])[u] + column[v]
        values = (terms.weight[term] * value)[u] * value[v] * self._triangles[2][rows]
        index = np.append(rows, self.slack_rows), np.append(columns, self.slack_entries)
        return np.append(values, -np.ones(len(self.slack_rows))), index

    def matrix(self) -> sparse.csr_array:
        """A, to be applied to symmetric blocks. A^T y must be made symmetric after."""
        return sparse.csr_array(self.entries(), (len(self.constant), self.length))

    def triangles(self) -> tuple[Ints, Floats]:
        """The isometry x = share · z[number] from the blocks' upper triangles, column by column."""
        places = np.arange(self.length)
        # A block's upper triangle by columns has the order of its lower triangle by rows.
        number = (np.cumsum(places >= self._mirror) - 1)[np.maximum(places, self._mirror)]
        return number, np.where(places == self._mirror, 1.0, np.sqrt(0.5))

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
