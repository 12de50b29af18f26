"""The amplitudes that an exact algorithm can have, as subspaces of functions on the promise.

This is the rule of `quantum/proofs/trusted/faces.py` in floating point. It only prunes a search.
"""

import numpy as np
from scipy.linalg import svd

from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.explanations.model.polynomials import signs_of
from qqtui.support.arrays import Floats, Ints

# The subspaces are spanned by small integer vectors, so their angles are zero or far above this.
_ANGLE = 1e-7

Faces = list[dict[int, Floats]]
"""For each step, orthonormal rows under each variable that is read, or at the end each code."""


def _span(parts: list[Floats]) -> Floats:
    _, values, rows = svd(np.vstack(parts), full_matrices=False, lapack_driver="gesvd")
    return np.asarray(rows[values > _ANGLE])


def _within(rows: Floats, space: Floats) -> Floats:
    """The intersection of two spans."""
    if not len(rows):
        return rows
    outside = rows - rows @ space.T @ space
    left, values, _ = svd(outside, full_matrices=False, lapack_driver="gesvd")
    return np.asarray(left.T[values <= _ANGLE] @ rows)


def reached(signs: Ints, queries: int) -> list[Floats]:
    """For each step, the polynomials of at most that degree."""
    spans = [signs[:1] / np.sqrt(signs.shape[1])]
    for _ in range(queries):
        spans.append(_span([spans[-1] * row for row in signs]))
    return spans


def exact_faces(function: BooleanFunction, queries: int) -> Faces:
    signs, identity = signs_of(function.bits), np.eye(function.size)
    *spans, last = reached(signs, queries)
    faces: Faces = [dict.fromkeys(range(function.n + 1), span) for span in spans]
    faces.append({z: _within(identity[function.answers == z], last) for z in function.codes})
    before = None
    while before != (before := [len(rows) for step in faces for rows in step.values()]):
        for step in reversed(range(queries)):
            later = _span(list(faces[step + 1].values()))
            faces[step] = {i: _within(rows, later * signs[i]) for i, rows in faces[step].items()}
        for step in range(1, queries + 1):
            earlier = _span([rows * signs[i] for i, rows in faces[step - 1].items()])
            faces[step] = {i: _within(rows, earlier) for i, rows in faces[step].items()}
    return faces
