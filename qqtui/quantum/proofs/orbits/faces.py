"""The exact faces of the blocks under a group, each in the coordinates of its own frame.

The rule is that of the literal form: each side of an equation lies in the span of the other. That
span is invariant, so its part inside a frame is its projection there, and a few generic members of
it are enough to show that. No matrix with a row and a column for every input is ever reduced.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from flint import fmpq_mat, fmpz_mat

from qqtui.quantum.proofs.numerics.linear import as_objects
from qqtui.quantum.proofs.orbits.frames import covering_frames, signed_moves, small_elements
from qqtui.quantum.proofs.trusted.constraints import Name
from qqtui.quantum.proofs.trusted.faces import annihilator, selection
from qqtui.quantum.proofs.trusted.orbit_form import query_signs
from qqtui.quantum.sdp.fourier import FourierForm, Register
from qqtui.support.arrays import Ints

_SPARE_SAMPLES = 12
_RANDOM_ELEMENTS = 100
# Each mixing doubles the number of group elements in a sample, which should well exceed the inputs.
_LEAST_MIXINGS, _SPARE_MIXINGS = 12, 4
_LARGEST_FACTOR = 3  # of the random coefficients, so that a mixing at most quadruples an entry
_INT64_ROOM = 2**62
_SHORT = 64  # a basis with no larger entry is not worth reducing
_PENALTY = 2**16  # times the longest row, it makes lattice reduction keep to the span


@dataclass(frozen=True)
class Face:
    """Integer rows with an entry for each orbit of the frame. `signs` are its register's."""

    frame: Ints
    signs: Ints
    basis: fmpz_mat

    def signed_frame(self, queried: bool) -> Ints:
        """The frame before its register's query, or after it."""
        return self.frame * self.signs if queried else self.frame

    def columns(self, queried: bool = False) -> Ints:
        """The basis as columns of Python integers, with a row for each input."""
        frame = self.signed_frame(queried)
        padded = np.vstack([np.zeros(self.basis.nrows(), dtype=object), as_objects(self.basis).T])
        rows: Ints = padded[np.abs(frame)] * np.sign(frame)[:, None].astype(object)
        return rows

    def within(self, samples: Ints, queried: bool) -> "Face":
        """The part that lies, before or after its query, in the invariant space of the samples."""
        frame, side = self.signed_frame(queried), self.basis.ncols()
        used = np.flatnonzero(frame)
        orbits, samples = np.abs(frame[used]) - 1, samples[used, : side + _SPARE_SAMPLES]
        projected = np.zeros((side, samples.shape[1]), dtype=samples.dtype)
        np.add.at(projected, orbits, samples * np.sign(frame[used, None]))
        normals = _echelon(annihilator(fmpq_mat(fmpz_mat(projected.T.tolist()))))
        orbit_sizes = fmpz_mat(np.diag(np.bincount(orbits)).tolist())
        return self.cut(normals * orbit_sizes * self.basis.transpose())

    def cut(self, normals: fmpz_mat) -> "Face":
        """The part whose coordinates in this basis are orthogonal to some rows."""
        if normals.is_zero():
            return self
        return replace(self, basis=_echelon(annihilator(fmpq_mat(normals)) * self.basis))

    def shortened(self) -> "Face":
        """With a reduced basis of all the integer rows in its span, if its own is long."""
        side, rank = self.basis.ncols(), self.basis.nrows()
        longest = max(map(abs, self.basis.entries()))
        if longest <= _SHORT:
            return self
        normals = as_objects(_echelon(annihilator(fmpq_mat(self.basis))))
        weight = int(longest) * side * _PENALTY
        lattice = fmpz_mat(np.hstack([np.eye(side, dtype=int), weight * normals.T]).tolist())
        short = [row[:side] for row in lattice.lll().tolist() if not any(row[side:])]
        return replace(self, basis=fmpz_mat(short)) if len(short) == rank else self


Faces = dict[Name, Face]


def _echelon(matrix: fmpq_mat) -> fmpz_mat:
    """The reduced echelon basis, with each row scaled to integers."""
    reduced, rank = matrix.rref()
    rows = (selection(range(rank), range(matrix.nrows())) * reduced).tolist()
    entries = [entry for row in rows for entry in fmpq_mat([row]).numer_denom()[0].entries()]
    return fmpz_mat(rank, matrix.ncols(), entries)


def first_faces(form: FourierForm, zero_error: bool) -> Faces:
    """Faces that hold every solution; with `zero_error`, every one that is never wrong."""
    function, t, faces = form.function, form.queries, {}
    for register in form.reading:
        signs = query_signs(function, register.number)
        for name, frame in _frames(form, register, range(t)):
            faces[name] = _face_on_inputs(frame, signs, np.ones(function.size, dtype=bool))
    for register in form.answering:
        allowed = np.ones(function.size, dtype=bool)
        if zero_error:
            allowed = function.answers == register.number
        for name, frame in _frames(form, register, range(t, t + 1)):
            faces[name] = _face_on_inputs(frame, query_signs(function, 0), allowed)
    return narrowed(form, faces, backwards=zero_error)


def _frames(form: FourierForm, register: Register, steps: range) -> Iterator[tuple[Name, Ints]]:
    """A register's blocks at some steps, each with its frame."""
    stabiliser = register.stabiliser
    elements = small_elements(form.group, stabiliser, register.point)
    period = 2 if stabiliser.moves_null_query else 1
    for alike in (steps[first::period] for first in range(min(period, len(steps)))):
        moves = signed_moves(stabiliser, elements, alike[-1])
        covers = covering_frames(form.parts(register, alike[-1]), moves, alike)
        for step, frames in zip(alike, covers, strict=True):
            for part, frame in enumerate(frames):
                yield (step, register.number, part), frame


def _face_on_inputs(frame: Ints, signs: Ints, allowed: Ints) -> Face:
    """The functions of a frame that vanish outside the `allowed` inputs, a union of its orbits."""
    rows = (np.setdiff1d(np.abs(frame[allowed]), 0) - 1).tolist()
    return Face(frame, signs, selection(rows, range(int(np.abs(frame).max()))))


class _Cut(NamedTuple):
    """Cut a step's faces to what arrives there; or, going `backwards`, to what the next can use."""

    step: int
    backwards: bool


def narrowed(form: FourierForm, start: Faces, backwards: bool = True) -> Faces:
    """Apply the rule forwards and backwards until no face shrinks. Empty faces are left out."""
    faces = _nonempty(start)
    sampler = _Sampler(form)
    sweep = [_Cut(step, False) for step in range(form.queries + 1)]
    if backwards:
        sweep += [_Cut(step, True) for step in reversed(range(form.queries))]
    pending = set(sweep)
    while pending:
        for cut in sweep:
            if cut not in pending:
                continue
            pending.remove(cut)
            own = {name: face for name, face in faces.items() if name[0] == cut.step}
            others = _other_side(faces, cut, form.function.size)
            if not own or not others:
                return {}
            count = max(face.basis.ncols() for face in own.values()) + _SPARE_SAMPLES
            equation = cut.step + 1 if cut.backwards else cut.step
            samples = sampler.generic(np.hstack(others), count, equation)
            for name, face in own.items():
                faces[name] = face.within(samples, queried=cut.backwards)
                if faces[name] is not face:
                    pending |= {_Cut(cut.step + 1, False), _Cut(cut.step - 1, True)} & set(sweep)
            faces = _nonempty(faces)
    return faces


def _nonempty(faces: Faces) -> Faces:
    return {name: face for name, face in faces.items() if face.basis.nrows()}


def _other_side(faces: Faces, cut: _Cut, size: int) -> list[Ints]:
    """Columns whose images under the group span the other side of a cut's equation."""
    if cut.backwards:
        return [face.columns() for name, face in faces.items() if name[0] == cut.step + 1]
    if cut.step == 0:
        return [np.ones((size, 1), dtype=object)]
    return [face.columns(queried=True) for name, face in faces.items() if name[0] == cut.step - 1]


class _Sampler:
    """Draws random integer members of invariant spaces."""

    def __init__(self, form: FourierForm) -> None:
        self._group, self._random = form.group, np.random.default_rng(0)
        self._elements = form.group.random_elements(_RANDOM_ELEMENTS, self._random)
        self._mixings = max(_LEAST_MIXINGS, form.function.size.bit_length() + _SPARE_MIXINGS)

    def generic(self, columns: Ints, count: int, step: int) -> Ints:
        """So many members of the least space that holds the columns and is invariant at a step."""
        random, size = self._random, len(columns)
        mixture = random.integers(-_LARGEST_FACTOR, _LARGEST_FACTOR + 1, (columns.shape[1], count))
        growth = mixture.size * size * (_LARGEST_FACTOR + 1) ** self._mixings
        samples: Ints
        if int(np.abs(columns).max()) * growth < _INT64_ROOM:
            samples = columns.astype(np.int64) @ mixture
        else:
            samples = as_objects(fmpz_mat(columns.tolist()) * fmpz_mat(mixture.tolist()))
        elements = self._elements[random.integers(len(self._elements), size=self._mixings)]
        for move in signed_moves(self._group, elements, step):
            factors = random.choice([-_LARGEST_FACTOR, -2, 2, _LARGEST_FACTOR], count)
            moved = np.vstack([samples, -samples])[np.ix_(move[:size], random.permutation(count))]
            samples = moved + samples * factors.astype(samples.dtype)
        return np.asarray(samples)
