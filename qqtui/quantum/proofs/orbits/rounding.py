"""From a positive definite floating-point solution under a group to one that holds exactly.

Round every entry, pick as many entries as there are independent equations, and solve exactly for
their corrections. They are picked to be well conditioned, so the corrections stay as small as the
residuals.
"""

from collections.abc import Iterator
from math import log2
from typing import NamedTuple, cast

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat
from scipy import linalg, sparse

from qqtui.quantum.proofs.numerics.linear import Coefficients, StagedSystem, as_objects
from qqtui.quantum.proofs.orbits.faces import Face
from qqtui.quantum.proofs.orbits.reduction import OrbitReduction
from qqtui.quantum.proofs.trusted.constraints import Name
from qqtui.quantum.proofs.trusted.orbit_form import tally
from qqtui.quantum.proofs.trusted.symmetries import pair_orbits_by_step
from qqtui.quantum.sdp.fourier import FourierForm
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
        self._row_scales = np.broadcast_to(pair_counts**-0.5, self._kept.shape)[self._kept]
        self._bases = {name: as_objects(face.basis) for name, face in reduction.faces.items()}
        self.lengths = {name: np.linalg.norm(r, axis=0) for name, r in reduction.triangles.items()}
        self._unit_bases = {
            name: basis.astype(float) / self.lengths[name][:, None]
            for name, basis in self._bases.items()
        }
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

    def scores(self, direction: Floats) -> dict[Name, Floats]:
        """The inner product of each scaled column with a direction, in an upper triangle."""
        found = {}
        for name, basis in self._unit_bases.items():
            cells = self._tallies[name].T @ (direction * self._row_scales)
            cells = cells.reshape(basis.shape[1], -1)
            found[name] = np.triu(basis @ (cells + cells.T) @ basis.T)
        return found

    def scaled_columns(self, entries: list[_Entry]) -> Floats:
        """In floats, with the scales that make the equations and the entries comparable."""
        found = np.zeros((self.rows, len(entries)))
        for where, counts, values in self._factors(entries, self._unit_bases):
            found[where] = counts @ values
        return found * self._row_scales[:, None]

    def coefficients(self, entries: list[_Entry], step: int) -> list[Coefficients]:
        """The exact columns of those entries that belong to one step."""
        bases = {name: basis for name, basis in self._bases.items() if name[0] == step}
        parts = []
        for (rows, places), counts, values in self._factors(entries, bases):
            product = _exact_product(counts, cast(Ints, values))
            r, c = product.nonzero()
            parts.append(Coefficients(rows[r, 0], places[0, c], product[r, c]))
        return parts

    def _factors(
        self, entries: list[_Entry], bases: dict[Name, Ints] | dict[Name, Floats]
    ) -> Iterator[tuple[tuple[Ints, ...], sparse.csr_array, Ints | Floats]]:
        """For each block: where its entries' columns go, and two matrices whose product they are.

        The second has what each entry adds to each cell that any of them touches.
        """
        for name in sorted({entry.name for entry in entries} & bases.keys()):
            places = [k for k, entry in enumerate(entries) if entry.name == name]
            left = bases[name][[entries[k].row for k in places]]
            right = bases[name][[entries[k].column for k in places]]
            touched = (left != 0).T.astype(float) @ (right != 0)
            cells = np.flatnonzero(np.triu(touched + touched.T))
            first, second = np.divmod(cells, len(touched))
            values = left[:, first] * right[:, second] + right[:, first] * left[:, second]
            counts = self._tallies[name][:, cells]
            rows = np.unique(counts.nonzero()[0])
            yield np.ix_(rows, np.array(places)), counts[rows], values.T

    def residual(self, blocks: dict[Name, Ints], denominator: int) -> Ints:
        """What each equation lacks, when the blocks are these integers over a denominator."""
        missing = np.zeros(self.rows, dtype=object)
        missing[0] = self._start * denominator
        for name, block in blocks.items():
            basis = fmpz_mat(self._bases[name].tolist())
            cells = as_objects(basis.transpose() * fmpz_mat(block.tolist()) * basis)
            missing -= _exact_product(self._tallies[name], cells.ravel())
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
    """A sparse matrix of counts times Python integers, a limb at a time."""
    limb = 1 << _LIMB_BITS
    if np.abs(values).max() < limb:
        return np.asarray(matrix @ values.astype(np.int64)).astype(object)
    low = matrix @ (values & (limb - 1)).astype(np.int64)
    high = _exact_product(matrix, values >> _LIMB_BITS)
    product: Ints = low.astype(object) + (high << _LIMB_BITS)
    return product


def _pivots(equations: _OrbitEquations) -> list[_Entry]:
    """Entries whose columns span all the others.

    Entries are drawn by their weight along a random direction that those so far do not span.
    """
    random, picked = np.random.default_rng(0), list[_Entry]()
    span = np.zeros((equations.rows, 0))

    def outside(columns: Floats) -> Floats:
        return columns - span @ (span.T @ columns)

    while True:
        direction = outside(outside(random.normal(size=equations.rows)))
        batch = _drawn(equations.scores(direction), random)
        if not batch:
            return picked
        fresh = outside(equations.scaled_columns(batch))
        gram = fresh.T @ fresh
        _, order, rank, _ = linalg.lapack.dpstrf(gram, tol=_PIVOT**2 * gram.diagonal().max())
        independent = order[:rank] - 1  # LAPACK counts from 1
        picked += [batch[k] for k in independent]
        span = np.hstack([span, np.linalg.qr(outside(fresh[:, independent]))[0]])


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


def round_solution(reduction: OrbitReduction, blocks: dict[Name, Floats]) -> dict[Name, fmpq_mat]:
    """Matrices near these that meet the equations. Whether they are definite is not checked."""
    equations = _OrbitEquations(reduction)
    entries = sorted(_pivots(equations), reverse=True)
    steps = reversed(range(reduction.form.queries + 1))
    coefficients = (equations.coefficients(entries, step) for step in steps)
    system = StagedSystem((equations.rows, len(entries)), coefficients)
    longest = max(float(lengths.max()) for lengths in equations.lengths.values())
    denominator = 1 << (_FLOAT_BITS + 2 * int(log2(longest)))  # keeps all that a float knows
    numerators = {
        name: np.vectorize(round, otypes=[object])((block + block.T) * (denominator / 2))
        for name, block in blocks.items()
    }
    changes = system.solve(equations.residual(numerators, denominator))
    found = {name: fmpq_mat(block.tolist()) for name, block in numerators.items()}
    for pivot, change in zip(system.pivots, changes, strict=True):
        name, row, column = entries[pivot]
        found[name][row, column] += change
        found[name][column, row] += change
    return {name: matrix * fmpq(1, denominator) for name, matrix in found.items()}
