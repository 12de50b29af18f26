"""Decide, in floating point, which side of a theorem of the alternative holds.

Either positive definite blocks x meet A x = 0, or some A^T y is positive semidefinite and not zero.
This is a homogeneous primal-dual method with Nesterov-Todd scaling. Where x and s both scale to v,
a whole Newton step splits a target w into its parts in the kernel and in the row space of A. So
the method ends as soon as one of those parts is positive definite, after about two steps. The
general solver would spend longer on setting up than this takes in all.

A block's unknowns are its entries on and above the diagonal, row by row.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from qqtui.support.arrays import Floats, Ints

_MOST_ITERATIONS = 30  # more only ever approach a boundary
_USUAL_ITERATIONS = 4  # no boundary shows sooner
_CLEAR = 0.02  # the least eigenvalue that counts as positive, as a share of the scaled point's
_CAUTION = 0.9  # the share that a step takes of the way to the edge of the cone


class Boundary(NamedTuple):
    """Ratios to x's largest eigenvalue. The method stops once one of them is below `edge`.

    Those below `lost` are then taken to vanish. Nearly always, none is near its default.
    """

    edge: float = 1e-8
    lost: float = 1e-5


@dataclass(frozen=True)
class Alternative:
    """`solution` if x was found, `multipliers` if y was, and neither at a boundary.

    There `lost` has for each block, as columns, the directions in which x was tending to zero.
    """

    solution: Floats | None
    multipliers: Floats | None
    lost: list[Floats]


@cache
def upper(size: int) -> tuple[Ints, Ints]:
    rows, columns = np.triu_indices(size)
    return rows, columns


@cache
def places(size: int) -> Ints:
    """For each entry of a symmetric matrix, its place among the unknowns."""
    (rows, columns), found = upper(size), np.empty((size, size), dtype=np.intp)
    found[rows, columns] = found[columns, rows] = np.arange(len(rows))
    return found


def coefficients(left: Floats, right: Floats) -> Floats:
    """For stacks of columns u and v, the coefficient of each unknown of K in each u^T K v."""
    a, b = upper(left.shape[1])
    found: Floats = left.take(a, 1) * right.take(b, 1)
    found += left.take(b, 1) * right.take(a, 1)
    found[:, a == b] /= 2
    return found


@cache
def _norms(size: int) -> Floats:
    rows, columns = upper(size)
    return np.where(rows == columns, 1.0, np.sqrt(2))


class _Stack:
    """Blocks of one size, in coordinates where both x and s are diag(`values`)."""

    def __init__(self, frame: Floats, start: int) -> None:
        self.frame, (self.count, self.size, _) = frame, frame.shape
        self.span = slice(start, start + self.count * len(_norms(self.size)))
        self.values = np.ones((self.count, self.size))
        self.identity = np.eye(self.size)

    def scale(self, equations: Floats, out: Floats) -> None:
        """Write the equations in orthonormal coordinates of the scaled blocks."""
        (a, b), turned = upper(self.size), self.frame.mT
        self.change = coefficients(turned.take(a, 2), turned.take(b, 2))
        self.change /= _norms(self.size)[:, None]
        shape = self.count, len(a), -1
        np.matmul(self.change, equations[self.span].reshape(shape), out[self.span].reshape(shape))
        self.point = self.values[:, :, None] * self.identity
        roots = np.sqrt(self.values)
        self.geometric = roots[:, :, None] * roots[:, None, :]

    def pack(self, blocks: Floats) -> Floats:
        a, b = upper(self.size)
        packed: Floats = blocks[:, a, b] * _norms(self.size)
        return packed.ravel()

    def unpack(self, vector: Floats) -> Floats:
        entries = vector[self.span].reshape(self.count, -1) / _norms(self.size)
        return entries.take(places(self.size), 1)

    def unscaled(self, vector: Floats) -> Floats:
        return (vector[self.span].reshape(self.count, 1, -1) @ self.change).ravel()

    def spectrum(self) -> tuple[Floats, Floats]:
        """The eigenvalues of the unscaled x, as shares of the largest, and its eigenvectors."""
        values, vectors = np.linalg.eigh(self.frame * self.values[:, None, :] @ self.frame.mT)
        return values / values.max(), vectors

    def move(self, parts: Floats, lengths: Floats) -> None:
        x, s = self.point + lengths[:, None, None, None] * (parts - self.point)
        lower = np.linalg.cholesky(x)
        squares, vectors = np.linalg.eigh(lower.mT @ s @ lower)
        if not squares.min() > 0:
            raise np.linalg.LinAlgError("the dual point left the cone")
        self.values = np.sqrt(squares)
        self.frame = self.frame @ lower @ vectors / np.sqrt(self.values)[:, None, :]


class _Split:
    """A target's parts in the kernel and in the row space, and the least eigenvalue of each."""

    def __init__(
        self, stacks: list[_Stack], scaled: Floats, factor: Floats, targets: list[Floats]
    ) -> None:
        target = np.concatenate([s.pack(each) for s, each in zip(stacks, targets, strict=True)])
        self.multipliers = lapack.dpotrs(factor, target @ scaled, lower=1)[0]
        self.kernel = target - scaled @ self.multipliers
        self.parts, self.least = [], np.full(2, np.inf)
        for stack, whole in zip(stacks, targets, strict=True):
            x = stack.unpack(self.kernel)
            self.parts.append(np.array([x, whole - x]))
            values = np.linalg.eigvalsh(self.parts[-1] / stack.geometric)
            self.least = np.minimum(self.least, values[:, :, 0].min(axis=1))

    @property
    def decides(self) -> bool:
        return bool(self.least.max() > _CLEAR)

    @property
    def lengths(self) -> Floats:
        """How far x and s can each move towards their part before they leave the cone."""
        return np.asarray(1 / (1 - self.least))


def _corrected(stacks: list[_Stack], affine: _Split) -> list[Floats]:
    """Mehrotra's target: centred as far as the affine step fell short, less its second order."""
    order = sum(stack.values.size for stack in stacks)
    mean = sum(float((stack.values**2).sum()) for stack in stacks) / order
    centre = mean * (1 - float(affine.lengths.min()))
    targets = []
    for stack, parts in zip(stacks, affine.parts, strict=True):
        product = (parts[0] - stack.point) @ (parts[1] - stack.point)
        sums = stack.values[:, :, None] + stack.values[:, None, :]
        targets.append(stack.point + (2 * centre * stack.identity - product - product.mT) / sums)
    return targets


def decide(equations: Floats, frames: list[Floats], boundary: Boundary) -> Alternative:
    """`equations` is A^T, with independent columns. x starts as G G^T for each G of `frames`."""
    stacks: list[_Stack] = []
    for frame in frames:
        stacks.append(_Stack(frame, stacks[-1].span.stop if stacks else 0))
    scaled = np.empty_like(equations)
    for count in range(_MOST_ITERATIONS):
        for stack in stacks:
            stack.scale(equations, scaled)
        normal = blas.dsyrk(1.0, scaled.T, lower=1)
        factor, failed = lapack.dpotrf(normal, lower=1, clean=0, overwrite_a=1)
        if failed:
            break
        split = _Split(stacks, scaled, factor, [stack.point for stack in stacks])
        if not split.decides:
            split = _Split(stacks, scaled, factor, _corrected(stacks, split))
        if split.least[0] > _CLEAR:
            return Alternative(np.concatenate([s.unscaled(split.kernel) for s in stacks]), None, [])
        if split.least[1] > _CLEAR:
            return Alternative(None, split.multipliers, [])
        try:
            for stack, parts in zip(stacks, split.parts, strict=True):
                stack.move(parts, _CAUTION * split.lengths)
        except np.linalg.LinAlgError:
            break
        if count >= _USUAL_ITERATIONS and any(
            s.spectrum()[0].min() < boundary.edge for s in stacks
        ):
            break
    spectra = (pair for stack in stacks for pair in zip(*stack.spectrum(), strict=True))
    return Alternative(
        None, None, [vectors[:, values < boundary.lost] for values, vectors in spectra]
    )
