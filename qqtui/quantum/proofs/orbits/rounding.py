"""From a positive definite floating-point solution under a group to one that holds exactly.

Round every entry, pick as many entries as there are independent equations, and solve exactly for
their corrections. They are picked to be well conditioned, so the corrections stay as small as the
residuals.
"""

from collections import defaultdict
from itertools import groupby
from math import log2
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat
from scipy import linalg, sparse

from qqtui.quantum.proofs.numerics.linear import (
    Coefficients,
    StagedSystem,
    as_objects,
    integer_type,
)
from qqtui.quantum.proofs.orbits.faces import Face
from qqtui.quantum.proofs.orbits.reduction import OrbitReduction
from qqtui.quantum.proofs.trusted.constraints import Name
from qqtui.quantum.proofs.trusted.orbit_form import tally
from qqtui.quantum.proofs.trusted.symmetries import pair_orbits_by_step
from qqtui.quantum.sdp.fourier import FourierForm
from qqtui.quantum.solvers.program import Program, triangle
from qqtui.support.arrays import Floats, Ints

_BATCH = 600
_PIVOT = 0.03  # of the largest in its batch: a weaker one waits for a better
_NOISE = 1e-9  # for the part of a unit column outside the span of those picked
_LIMB_BITS = 30  # times the pairs of 4,096 inputs, a sum stays within 64 bits
_FLOAT_BITS = 52


class _Entry(NamedTuple):
    """An entry of a block, which stands for its mirror image too."""

    name: Name
    row: int
    column: int


class _OrbitEquations:
    """A row for each step and orbit of pairs, and a column for each entry of each block."""

    def __init__(self, reduction: OrbitReduction) -> None:
        form, group = reduction.form, reduction.form.group
        signs = group.signs(group.generators)
        self._orbits = pair_orbits_by_step(group.on_inputs, signs, form.queries)
        self._kept = _deciding_orbits(form)
        pair_counts = np.bincount(group.pair_orbits.ravel())
        self.rows = int(self._kept.sum())
        self._start = int(pair_counts[self._kept[0]][0])
        self._bases = {name: as_objects(face.basis) for name, face in reduction.faces.items()}
        self._tallies = {name: self._tally(name[0], face) for name, face in reduction.faces.items()}

    def _tally(self, step: int, face: Face) -> sparse.csr_array:
        """The coefficient in each equation of each cell of a block, spread over its frame."""
        row_numbers = np.cumsum(self._kept).reshape(self._kept.shape) - 1
        shape = self.rows, face.basis.ncols() ** 2
        total = sparse.csr_array(shape, dtype=np.int64)
        sides = [(step, 1, face.frame)]
        if step + 1 < len(self._orbits):
            sides.append((step + 1, -1, face.signed_frame(queried=True)))
        for stage, sign, frame in sides:
            orbit, cell, count = tally(self._orbits[stage], frame)
            wanted = self._kept[stage, orbit]
            where = row_numbers[stage, orbit[wanted]], cell[wanted]
            total += sparse.csr_array((sign * count[wanted], where), shape)
        return total

    def coefficients(self, entries: list[_Entry], step: int) -> Coefficients:
        """The columns of those entries that belong to one step. They must be sorted by block."""
        rows = np.flatnonzero(np.isin(self._kept.nonzero()[0], (step, step + 1)))
        columns: list[Ints] = [np.zeros((len(rows), 0), dtype=np.int64)]
        for name, own in groupby(entries, lambda entry: entry.name):
            if name[0] == step:
                basis, (_, a, b) = self._bases[name], zip(*own, strict=True)
                basis = basis.astype(integer_type(np.abs(basis).max() ** 2))
                left, right = basis[list(a)].T, basis[list(b)].T
                touched = (left != 0).astype(float) @ (right != 0).T
                cells = np.flatnonzero(np.triu(touched + touched.T))
                first, second = np.divmod(cells, len(touched))
                added = left[first] * right[second] + right[first] * left[second]
                columns.append(_exact_product(self._tallies[name][rows][:, cells], added))
        return Coefficients(rows, np.hstack(columns))

    def residual(self, blocks: dict[Name, Ints], denominator: int) -> Ints:
        """What each equation lacks, when the blocks are these integers over a denominator."""
        missing = np.zeros(self.rows, dtype=object)
        missing[0] = self._start * denominator
        for name, block in blocks.items():
            basis = fmpz_mat(self._bases[name].tolist())
            cells = as_objects(basis.transpose() * fmpz_mat(block.tolist()) * basis)
            missing -= _exact_product(self._tallies[name], cells.ravel()).astype(object)
        return missing


def _deciding_orbits(form: FourierForm) -> Ints:
    """For each step and orbit of pairs, whether its equation is needed.

    An equation holds everywhere once it holds on inputs that determine its polynomials.
    """
    orbits = form.group.pair_orbits
    kept = np.zeros((form.queries + 1, int(orbits.max()) + 1), dtype=bool)
    for step in range(form.queries + 1):
        values = np.hstack(form.layers[: step + 1])
        inputs = linalg.qr(values.T, pivoting=True, mode="r")[1][: values.shape[1]]
        kept[step, orbits[np.ix_(inputs, inputs)]] = True
    return kept


def _exact_product(matrix: sparse.csr_array, values: Ints) -> Ints:
    """A sparse matrix of counts times integers, a limb at a time. In int64 if one is enough."""
    limb = 1 << _LIMB_BITS
    if np.abs(values).max() < limb:
        return np.asarray(matrix @ values.astype(np.int64))
    low = matrix @ (values & (limb - 1)).astype(np.int64)
    high = _exact_product(matrix, values >> _LIMB_BITS)
    product: Ints = low.astype(object) + (high.astype(object) << _LIMB_BITS)
    return product


class _UnitColumns:
    """The entries' columns in the floating-point program, whose coordinates are orthonormal.

    It has far fewer equations than there are orbits. Each face's rows are scaled to length 1.
    """

    def __init__(self, reduction: OrbitReduction, program: Program) -> None:
        self._units = {n: r / np.linalg.norm(r, axis=0) for n, r in reduction.triangles.items()}
        self._terms = defaultdict[Name, list[tuple[slice, Floats, Floats]]](list)
        self.rows = 0
        for equation in program.equations:
            rows = slice(self.rows, self.rows + equation.rows)
            for block in dict.fromkeys(term.block for term in equation.terms):
                own = [term for term in equation.terms if term.block == block]
                images = np.array([term.matrix for term in own]) @ self._units[block]
                weights = np.array([term.weight for term in own])[:, None, None]
                self._terms[block].append((rows, images, weights * images))
            self.rows = rows.stop

    def scores(self, direction: Floats) -> dict[Name, Floats]:
        """The inner product of each column with a direction, in an upper triangle."""
        found = {}
        for name, unit in self._units.items():
            total = np.zeros(unit.shape)
            for rows, images, weighted in self._terms[name]:
                a, b, scale = triangle(images.shape[1])
                multiplier = np.zeros((images.shape[1],) * 2)
                multiplier[a, b] = direction[rows] * scale
                total += (images.mT @ multiplier @ weighted).sum(axis=0)
            found[name] = np.triu(total + total.T)
        return found

    def columns(self, entries: list[_Entry]) -> Floats:
        """Those of some entries that are sorted by block, each as a row."""
        found, top = np.zeros((len(entries), self.rows)), 0
        for name, own in groupby(entries, lambda entry: entry.name):
            _, left, right = map(list, zip(*own, strict=True))
            for rows, images, weighted in self._terms[name]:
                a, b, scale = triangle(images.shape[1])
                products = images.T[left] @ weighted.T[right].mT
                found[top : top + len(left), rows] = (products[:, a, b] + products[:, b, a]) * scale
            top += len(left)
        return found


def _pivots(equations: _UnitColumns) -> list[_Entry]:
    """Entries whose columns span all the others.

    Entries are drawn by their weight along a random direction that those so far do not span.
    """
    random, picked = np.random.default_rng(0), list[_Entry]()
    span = np.empty((equations.rows, equations.rows))  # an orthonormal row for each that is picked

    def outside(vectors: Floats) -> Floats:
        return vectors - vectors @ span[: len(picked)].T @ span[: len(picked)]

    while True:
        direction = outside(outside(random.normal(size=equations.rows)))
        batch = _drawn(equations.scores(direction), random)
        if not batch:
            return picked
        fresh = outside(equations.columns(batch))
        gram = fresh @ fresh.T
        _, order, rank, _ = linalg.lapack.dpstrf(gram, tol=_PIVOT**2 * gram.diagonal().max())
        independent = order[:rank] - 1  # LAPACK counts from 1
        basis = linalg.qr(outside(fresh[independent]).T, mode="economic")[0]
        span[len(picked) : len(picked) + rank] = basis.T
        picked += [batch[k] for k in independent]


def _drawn(scores: dict[Name, Floats], random: np.random.Generator) -> list[_Entry]:
    """A batch of entries, drawn by their squared scores. It is empty if all of them are noise."""
    weights = np.concatenate([score.ravel() for score in scores.values()]) ** 2
    weights[weights < _NOISE**2] = 0.0
    if not weights.any():
        return []
    names, starts = list(scores), np.cumsum([0, *(score.size for score in scores.values())])
    batch = []
    for place in np.unique(random.choice(len(weights), _BATCH, p=weights / weights.sum())):
        owner = int(starts.searchsorted(place, "right")) - 1
        row, column = divmod(int(place - starts[owner]), len(scores[names[owner]]))
        batch.append(_Entry(names[owner], row, column))
    return batch


def round_solution(
    reduction: OrbitReduction, program: Program, blocks: dict[Name, Floats]
) -> dict[Name, fmpq_mat]:
    """Matrices near these that meet the equations. Whether they are definite is not checked."""
    equations = _OrbitEquations(reduction)
    entries = sorted(_pivots(_UnitColumns(reduction, program)), reverse=True)
    steps = reversed(range(reduction.form.queries + 1))
    coefficients = (equations.coefficients(entries, step) for step in steps)
    system = StagedSystem(equations.rows, coefficients)
    longest = max(np.linalg.norm(r, axis=0).max() for r in reduction.triangles.values())
    denominator = 1 << (_FLOAT_BITS + 2 * int(log2(longest)))  # keeps all that a float knows
    numerators = {
        name: np.vectorize(round, otypes=[object])((block + block.T) * (denominator / 2))
        for name, block in blocks.items()
    }
    changes, common = system.solve(equations.residual(numerators, denominator))
    found = {name: fmpq_mat(block.tolist()) for name, block in numerators.items()}
    for pivot, change in zip(system.pivots, changes, strict=True):
        name, row, column = entries[pivot]
        found[name][row, column] += fmpq(change, common)
        found[name][column, row] += fmpq(change, common)
    return {name: matrix * fmpq(1, denominator) for name, matrix in found.items()}
