"""Symmetric matrices of one size, laid end to end in a vector, and their positive parts."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from qqtui.quantum.solvers.program import triangle
from qqtui.support.arrays import Floats, Ints

# For a smaller matrix, handing it to a thread costs more than its eigendecomposition.
_THREADED_SIDE = 48


class Stack:
    """`count` matrices of one `side`, whose triangles lie in a vector from `start` on.

    Entries off the diagonal are scaled by sqrt(2), so the vectors have the matrices' inner product.
    """

    def __init__(self, start: int, count: int, side: int) -> None:
        self.start, self.count, self.side = start, count, side
        self.rows, self.columns, self._scales = triangle(side)
        self.entries = len(self.rows)
        self.stop = start + count * self.entries

    @cached_property
    def places(self) -> Ints:
        """For each entry of a matrix, its place in the triangle."""
        places = np.zeros((self.side, self.side), dtype=np.int64)
        places[self.rows, self.columns] = places[self.columns, self.rows] = range(self.entries)
        return places

    def triangles(self, vector: Floats) -> Floats:
        """A view of this stack's part of the vector, with a row for each matrix."""
        return vector[self.start : self.stop].reshape(self.count, self.entries)

    def unpacked(self, triangles: Floats) -> Floats:
        """The matrices that have these triangles."""
        return np.asarray((triangles / self._scales).take(self.places, axis=-1))

    def packed(self, matrices: Floats) -> Floats:
        """The triangles of these matrices."""
        return np.asarray(matrices[..., self.rows, self.columns] * self._scales)

    def matrices(self, vector: Floats) -> Floats:
        """This stack's matrices in the vector."""
        return self.unpacked(self.triangles(vector))


def positive_part(matrices: Floats) -> Floats:
    """The nearest positive semidefinite matrices: those with the negative eigenvalues set to 0."""
    values, vectors = np.linalg.eigh(matrices)
    vectors *= np.sqrt(np.maximum(values, 0.0))[..., None, :]
    return np.asarray(vectors @ vectors.swapaxes(-1, -2))


@contextmanager
def cone_projection(stacks: Sequence[Stack], threads: int) -> Iterator[Callable[[Floats], Floats]]:
    """A call that replaces every matrix in a vector by its positive part, on so many threads."""
    pieces: list[tuple[Stack, slice]] = []
    for stack in sorted(stacks, key=lambda stack: -stack.side):
        together = stack.count if stack.side < _THREADED_SIDE else 1
        pieces += [(stack, slice(k, k + together)) for k in range(0, stack.count, together)]

    def project(vector: Floats) -> Floats:
        result = vector.copy()

        def project_piece(piece: tuple[Stack, slice]) -> None:
            stack, chosen = piece
            triangles = stack.triangles(result)[chosen]
            triangles[:] = stack.packed(positive_part(stack.unpacked(triangles)))

        each = pool.map if threads > 1 else map
        list(each(project_piece, pieces))
        return result

    with ThreadPoolExecutor(threads) as pool:
        yield project
