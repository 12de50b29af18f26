"""From the small system's floating-point outcome to a certificate in the `literal` form."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

import numpy as np
from flint import fmpq, fmpq_mat, fmpz, fmpz_mat
from scipy.linalg import lapack

from qqtui.functions.bits import subsets
from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.proofs.five_bits.alternative import Boundary, decide, places
from qqtui.quantum.proofs.five_bits.system import (
    BITS,
    FIRST_PAIRS,
    MONOMIALS,
    QUERIES,
    REGISTERS,
    SECOND_PAIRS,
    System,
    first_faces,
    integers,
)
from qqtui.quantum.proofs.numerics.linear import Coefficients, StagedSystem
from qqtui.quantum.proofs.trusted.certificate import EXACT, NOT_EXACT, Certificate
from qqtui.quantum.proofs.trusted.checker import check, slacks
from qqtui.quantum.proofs.trusted.constraints import START, Name, literal
from qqtui.quantum.proofs.trusted.faces import find_faces
from qqtui.quantum.solvers.threads import threads
from qqtui.support.arrays import Floats

_GRID_BITS = 36  # an entry is rounded to this many places; its products must still fit a double
_DEEPER_FACES = 3
_PATIENT_FACES, _PATIENT_ATTEMPTS = 12, 100


def quick_certificate(function: BooleanFunction, queries: int) -> Certificate | None:
    """A checked certificate, or None where the general search is needed."""
    return _first_valid(function, queries, [[Boundary()] * _DEEPER_FACES])


def patient_certificate(function: BooleanFunction, queries: int) -> Certificate | None:
    """For a face that lies several steps down, where eigenvalues vanish at different rates.

    No one threshold parts those from the rest, so each attempt draws its own for each step.
    """
    random = np.random.default_rng(0)
    edges = 10 ** random.uniform(-10, -7.5, (_PATIENT_ATTEMPTS, _PATIENT_FACES))
    lost = edges * 10 ** random.uniform(0.5, 2.5, edges.shape)
    attempts = (map(Boundary, *pair) for pair in zip(edges.tolist(), lost.tolist(), strict=True))
    return _first_valid(function, queries, attempts)


def _first_valid(
    function: BooleanFunction, queries: int, attempts: Iterable[Iterable[Boundary]]
) -> Certificate | None:
    if (function.n, queries, function.outputs) != (BITS, QUERIES, (0, 1)) or not function.total:
        return None
    found = chain.from_iterable(_candidates(function, attempt) for attempt in attempts)
    with threads(many=False):
        return next((each for each in found if check(each).valid), None)


def _candidates(function: BooleanFunction, boundaries: Iterable[Boundary]) -> Iterator[Certificate]:
    system = System(function.table, first_faces(function.table))
    for depth, boundary in enumerate(boundaries):
        if not all(map(len, system.pivots)):
            return
        outcome = decide(system.equations, system.centre(), boundary)
        if outcome.solution is not None:
            yield _exact(function, system, outcome.solution)
        if outcome.multipliers is not None and not depth:  # on a guessed face they show nothing
            yield from _obstructions(function, system, outcome.multipliers)
        if not any(each.size for each in outcome.lost):
            return
        system = system.without(outcome.lost)


def _bases(system: System) -> dict[Name, fmpq_mat]:
    """The faces before each query, by their values on the inputs."""
    faces = system.faces | {(0, i): np.eye(1) for i in REGISTERS}
    return {(t, i, 0): fmpq_mat(integers(face @ MONOMIALS[t])) for (t, i), face in faces.items()}


def exact_point(equations: Floats, side: Floats, near: Floats) -> tuple[list[fmpz], fmpz]:
    """A solution of A x = b near a given one: numerators and a denominator. `equations` is A^T.

    All unknowns are rounded to integers but some that partial pivoting finds well conditioned.
    """
    count, point = equations.shape[1], np.rint(near)
    order = list(range(len(equations)))
    for row, other in enumerate(lapack.dgetrf(equations)[1].tolist()):
        order[row], order[other] = order[other], order[row]
    square = Coefficients(np.arange(count), equations[order[:count]].T.astype(np.int64))
    system = StagedSystem(count, [square])
    changes, denominator = system.solve((side - point @ equations).astype(np.int64))
    numerators = [each * denominator for each in point.astype(np.int64).tolist()]
    for pivot, change in zip(system.pivots, changes, strict=True):
        numerators[order[pivot]] += change
    return numerators, denominator


def _exact(function: BooleanFunction, system: System, solution: Floats) -> Certificate:
    """Round a solution to one whose equations hold exactly."""
    traces = system.traces()
    total = traces.sum(axis=1)
    side = np.append(np.zeros(system.equations.shape[1]), 2.0**_GRID_BITS)
    near = solution * side[-1] / (solution @ total)
    numerators, denominator = exact_point(np.column_stack([system.equations, total]), side, near)
    denominator <<= _GRID_BITS
    entries = [fmpq(each, denominator) for each in numerators]
    matrices = {(step, i, 0): fmpq_mat(0, 0) for step, i in system.faces}
    bases, start = _bases(system), 0
    outputs = [fmpz_mat(len(each), len(each)) for each in system.pivots]
    for step, i in system.names:
        size = len(system.faces[step, i])
        where = (start + places(size)).ravel().tolist()
        matrices[step, i, 0] = fmpq_mat(size, size, [entries[k] for k in where])
        start = where[-1] + 1
        if step == 2:
            block = fmpz_mat(size, size, [numerators[k] for k in where])
            for output, pivots in enumerate(system.pivots):
                states = integers(system.last[i][:, pivots])
                outputs[output] += states.transpose() * block * states
    used = np.flatnonzero(traces.any(axis=1)).tolist()
    weights = fmpz_mat(1, len(used), [numerators[k] for k in used]) * integers(traces[used])
    for i in REGISTERS:
        matrices[0, i, 0] = fmpq_mat(1, 1, [fmpq(weights[0, i], denominator)])
    for output in (0, 1):
        matrices[QUERIES, output, 0] = fmpq_mat(outputs[output]) / denominator
        bases[QUERIES, output, 0] = _output_basis(system, output)
    return Certificate(function, QUERIES, EXACT, "literal", matrices, bases)


def _output_basis(system: System, output: int) -> fmpq_mat:
    """The span of the last states on one output's inputs, as the identity on its pivots."""
    pivots = system.pivots[output]
    rows = system.gram[pivots] * (system.table == output)
    return integers(rows[:, pivots]).solve(integers(rows))


def _obstructions(
    function: BooleanFunction, system: System, multipliers: Floats
) -> Iterator[Certificate]:
    """Round the multipliers to integers so long that a start of -1 costs the slacks nothing."""
    every = np.zeros(system.width)
    every[system.kept] = np.rint(multipliers * 2.0**_GRID_BITS / np.abs(multipliers).max())
    first, second, across = np.split(every, np.cumsum([len(FIRST_PAIRS[0]), len(SECOND_PAIRS[0])]))
    exact = {START: ([0], fmpq_mat([[-1]]))}
    for step, pairs, values in ((1, FIRST_PAIRS, first), (2, SECOND_PAIRS, second)):
        rows = subsets(BITS, step)
        y = np.zeros((len(rows), len(rows)))
        y[pairs] = values
        y += y.T - (step == 1) * np.eye(len(y))
        to_monomials = integers(MONOMIALS[step][:, rows]).inv()
        exact[step, 0] = rows.tolist(), to_monomials * integers(y) * to_monomials.transpose()
    zeros, ones = system.pivots
    y = np.zeros((len(zeros) + len(ones),) * 2)
    y[: len(zeros), len(zeros) :] = -across.reshape(len(zeros), len(ones))
    exact[QUERIES, 0] = [*zeros.tolist(), *ones.tolist()], fmpq_mat(integers(y + y.T))
    found = Certificate(function, QUERIES, NOT_EXACT, "literal", {}, multipliers=exact)
    constraints = literal(function, QUERIES)
    # The checker wants the slacks on its own faces. Nearly always those are the ones at hand.
    spans = _bases(system) | {(QUERIES, z, 0): _output_basis(system, z) for z in (0, 1)}
    faces = {name: basis.rref()[0] for name, basis in spans.items()}
    yield replace(found, matrices=slacks(found, constraints, faces))
    faces = find_faces(constraints, zero_error=True)
    yield replace(found, matrices=slacks(found, constraints, faces))
