"""The terms' matrices joined into panels, so that a sum over terms is one matrix product.

A block's panel has the matrices of its terms one below another, and an equation's has them side
by side. Panels of like shape are padded with zeros and stacked.
"""

from collections.abc import Callable

import numpy as np

from qqtui.quantum.solvers.batching import batches, positions
from qqtui.quantum.solvers.terms import Terms
from qqtui.support.arrays import Floats, Ints

_STACK_COST = 8000  # nanoseconds for the calls on one more stack, as are the costs below


class Stacks:
    """Matrices of the given shapes in one flat array: matrix k has (i, j) at `at(k, i, j)`."""

    def __init__(self, members: list[Ints], heights: Ints, widths: Ints) -> None:
        self.members, self.length = members, 0
        self.shapes: list[tuple[int, int, int]] = []
        self._spans = []
        self.corners, self.strides = np.zeros_like(heights), np.zeros_like(heights)
        for items in members:
            height, width = int(heights[items].max()), int(widths[items].max())
            self.corners[items] = self.length + height * width * np.arange(len(items))
            self.strides[items] = width
            self.shapes.append((len(items), height, width))
            self._spans.append(slice(self.length, self.length + len(items) * height * width))
            self.length = self._spans[-1].stop

    def at(self, matrix: Ints, i: Ints, j: Ints | int) -> Ints:
        return np.add(self.corners[matrix] + i * self.strides[matrix], j, dtype=np.intp)

    def of(self, flat: Floats) -> list[Floats]:
        return [flat[s].reshape(shape) for s, shape in zip(self._spans, self.shapes, strict=True)]


def _stacked(cost: Callable[[Floats, Floats], Floats], items: Ints, *shape: Ints) -> list[Ints]:
    return [items[batch] for batch in batches(np.array(shape)[:, items], cost, _STACK_COST)]


class Panels:
    """The blocks' panels. Block b has (i, j) at `corners[b] + i·strides[b] + j` in a vector."""

    def __init__(self, terms: Terms, corners: Ints, strides: Ints, length: int) -> None:
        self.length, sides = length, terms.sides
        self.heights = np.bincount(terms.block, terms.heights, len(sides)).astype(np.int64)
        self.top = positions(terms.block, terms.heights)
        members = _stacked(
            lambda height, side: height * (height + 2.0 * side) * (0.5 + 0.05 * side),
            np.flatnonzero(self.heights),
            self.heights,
            sides,
        )
        self.stacks = Stacks(members, self.heights, sides)
        term = terms.term_of_line
        lines = self.stacks.at(terms.block[term], self.top[term] + terms.row_of_line, 0)
        self.places = lines[terms.line] + terms.column
        flat = np.zeros(self.stacks.length)
        flat[self.places] = terms.values
        self.matrices = self.stacks.of(flat)
        self._entries = []
        for items, (_, _, side) in zip(members, self.stacks.shapes, strict=True):
            block, steps = items[:, None, None], np.arange(side)
            entries = corners[block] + steps[:, None] * strides[block] + steps
            inside = np.maximum(steps[:, None], steps) < sides[block]
            self._entries.append(np.where(inside, entries, length))

    def blocks(self, vector: Floats) -> list[Floats]:
        """The vector's blocks, stacked as the panels are."""
        with_zero = np.append(vector, 0.0)
        return [with_zero.take(entries, mode="clip") for entries in self._entries]

    def vector(self, blocks: list[Floats]) -> Floats:
        found = np.zeros(self.length + 1)
        for entries, stack in zip(self._entries, blocks, strict=True):
            found[entries] = stack
        return found[:-1]


class DenseOperators:
    """A x and A^T y, each as products with one kind of panel, a reordering, and the other kind."""

    def __init__(self, terms: Terms, panels: Panels, slack_rows: Ints, slack_entries: Ints) -> None:
        self._panels, self._slack_rows, self._slack_entries = panels, slack_rows, slack_entries
        sizes, diagonal = terms.dimensions, terms.diagonal
        widths = np.bincount(terms.equation, terms.widths, len(sizes)).astype(np.int64)
        full, thin = (
            _stacked(lambda d, w: d * w * (2 + 0.05 * d), np.flatnonzero(kind), sizes, widths)
            for kind in (~diagonal, diagonal)
        )
        self._diagonal = [False] * len(full) + [True] * len(thin)
        self._stacks = stacks = Stacks(full + thin, sizes, widths)
        term, left = terms.term_of_line, positions(terms.equation, terms.widths)
        places = stacks.at(terms.equation[term], terms.row_of_line, left[term])[terms.line]
        places += terms.column
        flat = np.zeros(stacks.length)
        flat[places] = terms.values * terms.weight[term][terms.line]
        self._matrices = stacks.of(flat)
        # The padding is sent entry 0, which then meets a zero of the panel.
        self._to_equations = np.zeros(stacks.length, dtype=np.intp)
        self._to_blocks = np.zeros(panels.stacks.length, dtype=np.intp)
        self._to_equations[places], self._to_blocks[panels.places] = panels.places, places
        self._sides = Stacks(full + thin, sizes, np.where(diagonal, 1, sizes))
        equation, a, b, self._scale = terms.entries_of_rows
        square = ~diagonal[equation]
        self._upper = self._sides.at(equation, a, b * square)
        self._lower = self._sides.at(equation, b, a * square)

    def apply(self, x: Floats) -> Floats:
        panels = self._panels
        by_block, sides = np.empty(panels.stacks.length), np.empty(self._sides.length)
        stacks = zip(panels.matrices, panels.blocks(x), panels.stacks.of(by_block), strict=True)
        for panel, blocks, half in stacks:
            np.matmul(panel, blocks, out=half)
        halves = self._stacks.of(by_block.take(self._to_equations, mode="clip"))
        for diagonal, panel, half, side in zip(
            self._diagonal, self._matrices, halves, self._sides.of(sides), strict=True
        ):
            side[:] = np.vecdot(half, panel)[..., None] if diagonal else half @ panel.mT
        result = sides[self._upper] * self._scale
        result[self._slack_rows] -= x[self._slack_entries]
        return result

    def adjoint(self, y: Floats) -> Floats:
        """The adjoint of the equations' linear map, applied to the multipliers y."""
        panels = self._panels
        by_equation, sides = np.empty(self._stacks.length), np.zeros(self._sides.length)
        sides[self._upper] = sides[self._lower] = y / self._scale
        for diagonal, panel, half, side in zip(
            self._diagonal,
            self._matrices,
            self._stacks.of(by_equation),
            self._sides.of(sides),
            strict=True,
        ):
            (np.multiply if diagonal else np.matmul)(side, panel, out=half)
        halves = panels.stacks.of(by_equation.take(self._to_blocks, mode="clip"))
        result = panels.vector([p.mT @ h for p, h in zip(panels.matrices, halves, strict=True)])
        result[self._slack_entries] = -y[self._slack_rows]
        return result
