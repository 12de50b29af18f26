"""States as a solution of the query program: a block for each variable and step, or answer."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq, fmpq_mat

from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.explanations.check.states import State
from qqtui.quantum.proofs.trusted.certificate import EXACT, ORBITS, Certificate
from qqtui.quantum.proofs.trusted.constraints import Name
from qqtui.support.arrays import Ints


def as_certificate(
    function: BooleanFunction, steps: Sequence[Sequence[State]], form: str
) -> Certificate:
    """A claim for the checker to judge, in the `literal` form or in `orbits` with no group."""
    queries = len(steps) - 1
    blocks: dict[Name, list[State]] = {
        (step, register, 0): []
        for step in range(queries + 1)
        for register in (function.codes if step == queries else range(function.n + 1))
    }
    for step, states in enumerate(steps):
        for state in states:
            register = state.query if state.output is None else function.code_of(state.output)
            blocks[step, register, 0].append(state)
    found = Certificate(function.on_bits, queries, EXACT, form, {})
    for name, states in blocks.items():
        values = np.array([state.values for state in states], dtype=int).reshape(-1, function.size)
        if form == ORBITS:
            if not values.any():
                continue
            values, found.frames[name] = _framed(values)
        found.matrices[name], found.bases[name] = _block(states, values)
    return found


def _framed(values: Ints) -> tuple[Ints, list[int]]:
    """The distinct columns up to sign, and each input's signed number among them, or 0."""
    signs = np.sign(values[(values != 0).argmax(axis=0), np.arange(values.shape[1])])
    columns, numbers = np.unique((values * signs)[:, signs != 0], axis=1, return_inverse=True)
    signs[signs != 0] *= numbers.ravel() + 1
    return columns, signs.tolist()


def _block(states: list[State], values: Ints) -> tuple[fmpq_mat, fmpq_mat]:
    """The weights on a diagonal, with the values as a basis."""
    count, width = values.shape
    basis, matrix = fmpq_mat(count, width, values.ravel().tolist()), fmpq_mat(count, count)
    for k, state in enumerate(states):
        matrix[k, k] = fmpq(state.weight.numerator, state.weight.denominator)
    if count <= width:
        return matrix, basis
    # A file's block may not have more rows than there are inputs, so this one is multiplied out.
    chosen = fmpq_mat(np.eye(width, dtype=int)[values.any(axis=0)].tolist())
    narrow = basis * chosen.transpose()
    return narrow.transpose() * matrix * narrow, chosen
