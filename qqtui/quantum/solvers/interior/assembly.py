"""The entries of the Schur complement, as sums of Kronecker squares.

Two terms on one block have the kernel K = L W L'^T. For a pair of equations,

    entry[(a,b), (c,d)] = the sum over such terms of weight · (K[a,c] K[b,d] + K[a,d] K[b,c])

Pairs of small equations are done many at a time, and a large pair a few rows at a time.
"""

from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np

from qqtui.quantum.solvers.batching import batches, runs, starts
from qqtui.quantum.solvers.panels import Panels, Stacks
from qqtui.quantum.solvers.program import triangle
from qqtui.quantum.solvers.terms import Terms
from qqtui.support.arrays import Floats, Ints

_CHUNK_ENTRIES = 1 << 16  # of a product at a time, to stay in cache
_BATCH_COST = 25_000  # nanoseconds for one more batch, as are the costs below
# With this many entries for each of its passes, a pair is quicker alone than in a batch.
_ENTRIES_PER_PASS = 1200


def _pair_cost(height: Floats, width: Floats, count: Floats) -> Floats:
    area = height * width
    return area * (area * (1.2 + 0.05 * count) + 3.0 * count)


def _diagonal_cost(height: Floats, width: Floats, count: Floats) -> Floats:
    return height * width * (width * (1.2 + 0.05 * count) + 3.0 * count)


def _diagonals_cost(height: Floats, width: Floats, count: Floats) -> Floats:
    return 4.0 * height * width * count


class Assembly:
    """`target(e, f)` takes the entries of two equations, of which e has no lower a rank."""

    def __init__(
        self, terms: Terms, panels: Panels, ranks: Ints, target: Callable[[int, int], Floats]
    ) -> None:
        self._panels = panels
        squares = Stacks(panels.stacks.members, panels.heights, panels.heights)
        self._kernels = np.empty(squares.length)
        self._squares = squares.of(self._kernels)
        self._scratch = np.empty(_CHUNK_ENTRIES)
        self._jobs: list[Callable[[], None]] = []

        u, v, self._counts = _meetings(terms, ranks)
        self._first = starts(self._counts)
        self._corners = squares.at(terms.block[u], panels.top[u], panels.top[v])
        self._strides = squares.strides[terms.block[u]]
        self._weights = terms.weight[u] * terms.weight[v]
        e, f = terms.equation[u[self._first]], terms.equation[v[self._first]]
        self._targets = [
            target(b, a).T if turned else target(a, b)
            for a, b, turned in zip(e.tolist(), f.tolist(), ranks[e] < ranks[f], strict=True)
        ]
        self._shapes = np.array([terms.dimensions[e], terms.dimensions[f], self._counts])
        diagonals, entries = (
            1 * terms.diagonal[e] + terms.diagonal[f],
            terms.rows[e] * terms.rows[f],
        )
        passes = np.where(diagonals, 8, terms.dimensions[e])
        alone = (entries > _ENTRIES_PER_PASS * passes) | (entries > _CHUNK_ENTRIES)
        for pair in np.flatnonzero(alone).tolist():
            self._add_alone(pair, int(diagonals[pair]), e[pair] == f[pair])
        for kind, cost in enumerate((_pair_cost, _diagonal_cost, _diagonals_cost)):
            pairs = np.flatnonzero(~alone & (diagonals == kind))
            for batch in batches(self._shapes[:, pairs], cost, _BATCH_COST):
                self._add_batch(pairs[batch], kind)

    def _add_alone(self, pair: int, diagonals: int, own: bool) -> None:
        height, width, count = self._shapes[:, pair].tolist()
        span = slice(self._first[pair], self._first[pair] + count)
        views = [
            np.ndarray((height, width), float, self._kernels, 8 * corner, (8 * stride, 8))
            for corner, stride in zip(self._corners[span], self._strides[span], strict=True)
        ]
        fill = (partial(_large_pair, own=own), _large_diagonal, _large_diagonals)[diagonals]
        self._jobs.append(partial(fill, views, self._weights[span], self._targets[pair]))

    def _add_batch(self, pairs: Ints, diagonals: int) -> None:
        """The padding of a kernel reads its neighbours, and reaches only entries that are cut."""
        height, width, count = self._shapes[:, pairs].max(axis=1).tolist()
        steps, counts = np.arange(max(2, count)), self._counts[pairs, None]  # BLAS needs two
        meetings = self._first[pairs, None] + np.minimum(steps, counts - 1)
        weights = (self._weights[meetings] * (steps < counts))[..., None, None]
        entries = self._strides[meetings, None, None] * np.arange(height)[:, None] + np.arange(
            width
        )
        entries += self._corners[meetings, None, None]
        rows, columns = (len(triangle(d, k < diagonals)[0]) for k, d in enumerate((height, width)))
        step = max(1, _CHUNK_ENTRIES // (4 * rows * columns))
        shape = min(step, len(pairs)), rows, columns
        fits = rows * columns <= _CHUNK_ENTRIES
        out = np.ndarray(shape, float, self._scratch) if fits else np.empty(shape)
        compute = (_pairs, _diagonal, _diagonals)[diagonals]
        for start in range(0, len(pairs), step):
            part = slice(start, start + step)
            targets = [self._targets[pair] for pair in pairs[part].tolist()]
            copies = [(t, out[k, : t.shape[0], : t.shape[1]]) for k, t in enumerate(targets)]
            arrays = entries[part], weights[part], out[: len(targets)]
            self._jobs.append(partial(_batch, compute, self._kernels, *arrays, copies))

    def fill(self, scaling: Floats) -> None:
        """`scaling` holds, laid out like x, a G for each block with W = G G^T."""
        panels = self._panels
        stacks = zip(panels.matrices, panels.blocks(scaling), self._squares, strict=True)
        for panel, factors, square in stacks:
            scaled = panel @ factors
            np.matmul(scaled, scaled.mT.copy(), out=square)
        for job in self._jobs:
            job()


def _meetings(terms: Terms, ranks: Ints) -> tuple[Ints, Ints, Ints]:
    """The pairs of terms on one block, by their pair of equations, and how many each of those has.

    A diagonal equation comes first in its pair, and otherwise the one of higher rank does.
    """
    order, users = np.argsort(terms.block, kind="stable"), np.bincount(terms.block)
    u, place = runs(users[terms.block])
    v = order[starts(users)[terms.block[u]] + place]
    count = len(terms.rows)
    rank = (ranks + count * terms.diagonal)[terms.equation]
    kept = np.flatnonzero(rank[u] >= rank[v])
    keys = rank[u[kept]] * 2 * count + rank[v[kept]]
    kept = kept[np.argsort(keys, kind="stable")]
    return u[kept], v[kept], np.unique(keys, return_counts=True)[1]


def _batch(
    compute: Callable[[Floats, Floats, Floats], None],
    source: Floats,
    entries: Ints,
    weights: Floats,
    out: Floats,
    copies: list[tuple[Floats, Floats]],
) -> None:
    kernels = source.take(entries, mode="clip")
    compute(kernels, kernels * weights, out)
    for target, result in copies:
        target[...] = result


@cache
def _mirrored(width: int) -> tuple[Ints, Ints]:
    """The entries (c, d) and (d, c) of a flat square, for each row of an equation."""
    c, d, _ = triangle(width)
    return c * width + d, d * width + c


@lru_cache(maxsize=256)
def _crossed(height: int, width: int) -> tuple[Ints, Ints]:
    """The entries [a,c,b,d] and [a,d,b,c] of a flat product of two kernels."""
    (a, b, _), (c, d, _), area = triangle(height), triangle(width), height * width
    rows = (a * area + b)[:, None] * width
    return rows + c * area + d, rows + d * area + c


def _add_columns(matrix: Floats, first: Ints, second: Ints, out: Floats) -> None:
    """No index is out of range; "clip" is only the quickest mode."""
    np.add(matrix.take(first, 1, mode="clip"), matrix.take(second, 1, mode="clip"), out=out)


def _pairs(kernels: Floats, weighted: Floats, out: Floats) -> None:
    pairs, count, height, width = kernels.shape
    product = weighted.reshape(pairs, count, -1).mT @ kernels.reshape(pairs, count, -1)
    _add_columns(product.reshape(pairs, -1), *_crossed(height, width), out)


def _diagonal(kernels: Floats, weighted: Floats, out: Floats) -> None:
    """The first equation is diagonal, so a = b."""
    pairs, _, height, width = kernels.shape
    product = weighted.transpose(0, 2, 3, 1) @ kernels.transpose(0, 2, 1, 3)
    np.multiply(product.reshape(pairs, height, -1).take(_mirrored(width)[0], 2), 2.0, out=out)


def _diagonals(kernels: Floats, weighted: Floats, out: Floats) -> None:
    np.multiply((kernels * weighted).sum(axis=1), 2.0, out=out)


def _large_pair(views: list[Floats], weights: Floats, target: Floats, own: bool) -> None:
    """One pass for each a. Of an equation with itself, only the lower triangle is needed."""
    kernels = np.array([*views, *views[:1] * (len(views) == 1)])  # BLAS needs two
    count, height, width = kernels.shape
    weighted = kernels * np.append(weights, 0.0)[:count, None, None]
    plain = kernels.transpose(1, 2, 0).copy()
    for a in range(height):
        used, top = a + 1 if own else width, a * (a + 1) // 2
        product = plain[: a + 1, :used].reshape(-1, count) @ weighted[:, a, :used]
        first, second = _mirrored(used)
        rows = target[top : top + a + 1, : len(first)]
        _add_columns(product.reshape(a + 1, -1), first, second, rows)


def _large_diagonal(views: list[Floats], weights: Floats, target: Floats) -> None:
    step = max(1, _CHUNK_ENTRIES // target.shape[1] // 2)
    for start in range(0, len(target), step):
        kernels = np.array([view[start : start + step] for view in views])[None]
        _diagonal(kernels, kernels * weights[:, None, None], target[None, start : start + step])


def _large_diagonals(views: list[Floats], weights: Floats, target: Floats) -> None:
    step = max(1, _CHUNK_ENTRIES // target.shape[1])
    for start in range(0, len(target), step):
        for view, weight in zip(views, weights, strict=True):
            target[start : start + step] += 2 * weight * view[start : start + step] ** 2
