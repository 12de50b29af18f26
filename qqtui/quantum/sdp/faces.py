"""The faces in floating point: the subspaces in which an exact algorithm's amplitudes must lie.

This is the rule of `quantum/proofs/trusted/faces.py`. It guides a search, and proves nothing.
"""

from itertools import pairwise

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import register_signs
from qqtui.quantum.sdp.spaces import polynomial_bases
from qqtui.support.arrays import Floats

ZERO = 1e-11
"""For a squared singular value. Small integer vectors span the faces, so others are far above."""
_ORTHOGONAL = 1e-6  # for the overlap of a face with the directions that it must avoid

Faces = list[dict[int, Floats]]
"""For each step, orthonormal rows under each variable that is read, or at the end each code."""


def face_stacks(queries: list[Floats], wrong: Floats) -> list[Floats]:
    """For each step, a stack with each register's face: orthonormal columns, padded with zeros.

    `queries[j][i]` is the isometry by which a query of bit i takes the polynomials of step j to
    those of the next. The kernel of `wrong[z]` is the polynomials that vanish off the output z.
    The faces are cut backwards and forwards until none shrinks, or the first step has none left.
    """
    # Each face is the kernel of what the step before cannot reach plus what the next cannot use.
    unreached = [np.zeros((query.shape[2],) * 2) for query in queries] + [0 * wrong[0]]
    while True:
        faces = [_kernels(wrong + unreached[-1])]
        for step, query in reversed(list(enumerate(queries))):
            unusable = query.mT @ _outside(faces[0]) @ query
            faces.insert(0, _kernels(unusable + unreached[step]))
        if not faces[0].any():
            return faces
        found = [_outside(query @ face) for query, face in zip(queries, faces, strict=False)]
        if all(np.abs(a @ b).max() < _ORTHOGONAL for a, b in zip(found, faces[1:], strict=True)):
            return faces
        unreached[1:] = [new + old for new, old in zip(found, unreached[1:], strict=True)]


def exact_faces(function: BooleanFunction, queries: int) -> Faces:
    """The faces as functions on the promise, with a column for each input."""
    bases, signs = polynomial_bases(function, queries), register_signs(function.bits)
    moves = [(after.T * signs[:, None, :]) @ before for before, after in pairwise(bases)]
    wrong = np.array([function.answers != z for z in function.codes])
    stacks = face_stacks(moves, (bases[-1].T * wrong[:, None, :]) @ bases[-1])
    registers = [range(function.n + 1)] * queries + [function.codes]
    return [
        {i: (basis @ face[:, face.any(axis=0)]).T for i, face in zip(names, stack, strict=True)}
        for names, basis, stack in zip(registers, bases, stacks, strict=True)
    ]


def _kernels(squares: Floats) -> Floats:
    """For each matrix of a stack, orthonormal columns for its kernel, padded with zero columns."""
    values, vectors = np.linalg.eigh(squares)
    kept = values < ZERO
    padded: Floats = vectors * kept[:, None, :]
    return padded[:, :, : max(1, int(kept.sum(axis=1).max()))]


def _outside(faces: Floats) -> Floats:
    """The projector on what a stack of faces does not span."""
    normals = _kernels((faces @ faces.mT).sum(axis=0)[None])[0]
    projector: Floats = normals @ normals.T
    return projector
