"""The zero-error program for three queries to five bits, as one small integer linear system.

A block is B^T K B, where the rows of B are integer polynomials in s_i = (-1)^x_i. Only the blocks
of steps 1 and 2 are unknowns. Those of step 0 and of the outputs follow from them, and are then
positive semidefinite too. What is left to ask, up to scale, is that

- the blocks of step 1 add up to a diagonal matrix,
- after their query they add up to the same as the blocks of step 2, and
- after the last query, inputs with different outputs have orthogonal states.
"""

from itertools import groupby

import numpy as np
from flint import fmpz_mat
from scipy.linalg import lapack

from qqtui.functions.bits import bit_rows, characters, subsets, variable_bit
from qqtui.functions.oracle import bit_signs, register_signs
from qqtui.quantum.proofs.five_bits.alternative import coefficients, upper
from qqtui.support.arrays import Floats, Ints

BITS, QUERIES = 5, 3
REGISTERS = range(BITS + 1)
Faces = dict[tuple[int, int], Floats]
"""For steps 1 and 2 and each register, the polynomials that span its face, as coefficients."""

_INPUTS = np.arange(1 << BITS)
MONOMIALS = [characters(subsets(BITS, degree), _INPUTS).astype(float) for degree in range(3)]
"""For each degree, the values of the monomials of at most that degree."""
_SIGNS = register_signs(bit_rows(BITS, range(1 << BITS))).astype(float)
_SHIFTS = np.array(
    [subsets(BITS, 1)[:, None] ^ variable_bit(BITS, i) == subsets(BITS, 2) for i in REGISTERS],
    float,
)
_PARITY = _SIGNS.prod(axis=0)
_LINEAR, _QUADRATIC = len(MONOMIALS[1]), len(MONOMIALS[2])
FIRST_PAIRS, SECOND_PAIRS = np.triu_indices(_LINEAR, 1), upper(_QUADRATIC)
_DEPENDENT = 1e-11  # a pivot of a Gram matrix with unit diagonal, below which it counts as zero
_PENALTY = 1 << 12  # outweighs any short vector, so that lattice reduction finds the kernel


def integers(matrix: Floats) -> fmpz_mat:
    return fmpz_mat(*matrix.shape, matrix.astype(np.int64).ravel().tolist())


def independent(gram: Floats) -> Ints:
    """A largest independent set of some vectors, from their Gram matrix."""
    scale = 1 / np.sqrt(np.maximum(gram.diagonal(), 1))
    unit = gram * scale * scale[:, None]
    _, order, rank, _ = lapack.dpstrf(unit.T, tol=_DEPENDENT, lower=1, overwrite_a=1)
    return np.sort(order[:rank] - 1)


def _reduced(conditions: Floats) -> Floats:
    """A basis of the integer vectors v that is short, and keeps v @ conditions shorter still."""
    size = len(conditions)
    penalties = np.rint(_PENALTY * conditions)
    lattice = integers(np.hstack([np.eye(size), penalties])).lll(delta=0.75)
    return np.array(list(map(int, lattice.entries())), float).reshape(size, -1)[:, :size]


def short_kernel(conditions: Floats) -> Floats:
    """Short integer rows that span the vectors v with v @ conditions = 0."""
    rows = _reduced(conditions)
    kernel: Floats = rows[~(rows @ conditions).any(axis=1)]
    return kernel


def first_faces(table: Ints) -> Faces:
    """A polynomial p before the last query must leave (-1)^f s_i p of degree at most 3.

    That is, orthogonal to the parity of all bits times any polynomial of degree 1.
    """
    normals = _SIGNS * _PARITY * bit_signs(table)
    conditions = (MONOMIALS[2] * _SIGNS[:, None, :]) @ normals.T / 2
    faces = {(2, i): short_kernel(conditions[i]) for i in REGISTERS}
    # One condition is the same for every register. If it is the only one, it is their normal.
    spanning, normal = np.vstack(list(faces.values())), conditions[0, :, :1]
    if not normal.any() or len(independent(spanning.T @ spanning)) < _QUADRATIC - 1:
        normal = short_kernel(spanning.T).T
    return faces | {(1, i): short_kernel(_SHIFTS[i] @ normal) for i in REGISTERS}


class System:
    """`equations` has a row for each unknown of the blocks `names`, and a column for each equation.

    The columns are those of `kept` among: the `FIRST_PAIRS` of linear monomials, the `SECOND_PAIRS`
    of quadratic ones, and each of `pivots[0]` with each of `pivots[1]`. The pivots of an output are
    inputs on which the last states determine those on all its inputs.
    """

    def __init__(self, table: Ints, faces: Faces) -> None:
        self.table, self.faces = table, faces
        self.names = sorted((name for name in faces if len(faces[name])), key=self._shape)
        self.last = {i: faces[2, i] @ MONOMIALS[2] * _SIGNS[i] for i in REGISTERS}
        states = np.vstack(list(self.last.values()))
        self.gram = states.T @ states
        inputs = [np.flatnonzero(table == output) for output in (0, 1)]
        self.pivots = [each[independent(self.gram[each][:, each])] for each in inputs]
        self.stacks = [list(names) for _, names in groupby(self.names, self._shape)]
        every = np.vstack([self._rows(names) for names in self.stacks])
        self.width, self.kept = every.shape[1], independent(every.T @ every)
        self.equations = every if len(self.kept) == self.width else every.take(self.kept, 1)

    def _shape(self, name: tuple[int, int]) -> tuple[int, int]:
        return name[0], len(self.faces[name])

    def _rows(self, names: list[tuple[int, int]]) -> Floats:
        """The coefficients, in every equation, of the unknowns with these steps and registers."""

        def entries(stack: Floats, pairs: tuple[Ints, ...]) -> Floats:
            return coefficients(stack.take(pairs[0], 2), stack.take(pairs[1], 2))

        bases, registers = np.array([self.faces[name] for name in names]), [i for _, i in names]
        zeros, ones = self.pivots
        across = np.repeat(zeros, len(ones)), np.tile(ones, len(zeros))
        first = len(FIRST_PAIRS[0])
        second = first + len(SECOND_PAIRS[0])
        rows = np.zeros((len(names), len(upper(bases.shape[1])[0]), second + len(across[0])))
        if names[0][0] == 1:
            rows[..., :first] = entries(bases, FIRST_PAIRS)
            rows[..., first:second] = -entries(bases @ _SHIFTS[registers], SECOND_PAIRS)
        else:
            rows[..., first:second] = entries(bases, SECOND_PAIRS)
            rows[..., second:] = entries(np.array([self.last[i] for i in registers]), across)
        return rows.reshape(-1, rows.shape[2])

    def centre(self) -> list[Floats]:
        """Frames G that make G G^T a multiple of the identity on each face, with steps alike."""
        steps, sizes = zip(*map(self._shape, self.names), strict=True)
        sides = np.bincount(steps, sizes)
        frames = []
        for names in self.stacks:
            bases = np.array([self.faces[name] for name in names])
            lower = np.linalg.cholesky(sides[names[0][0]] * bases @ bases.mT)
            frames.append(np.linalg.inv(lower).mT)
        return frames

    def traces(self) -> Floats:
        """The coefficient of each unknown in each register's block of step 0."""
        parts = []
        for names in self.stacks:
            bases = np.array([self.faces[name][:, :_LINEAR] for name in names])
            parts.append(coefficients(bases, bases).reshape(-1, _LINEAR) * (names[0][0] == 1))
        return np.vstack(parts)

    def without(self, lost: list[Floats]) -> "System":
        """A guess at the system on smaller faces, which lack each block's `lost` directions."""
        faces = dict(self.faces)
        for name, directions in zip(self.names, lost, strict=True):
            if directions.size:
                rows = _reduced(directions)
                nearest = np.argsort(np.abs(rows @ directions).max(axis=1))
                faces[name] = rows[nearest[: -directions.shape[1]]] @ faces[name]
        return System(self.table, faces)
