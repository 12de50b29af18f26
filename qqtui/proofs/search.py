"""The search for a certificate. Nothing here is trusted: the checker passes whatever it returns."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat
from scipy.linalg import qr

from qqtui import limits
from qqtui.errors import UndecidedError
from qqtui.functions.boolean import BooleanFunction
from qqtui.proofs.duals import round_error_bound, round_obstruction
from qqtui.proofs.reduction import Reduction, to_floats
from qqtui.proofs.rounding import round_solution
from qqtui.proofs.trusted.certificate import EXACT, NOT_EXACT, Certificate, require_provable
from qqtui.proofs.trusted.checker import check
from qqtui.proofs.trusted.constraints import FORMS, Constraints, Name
from qqtui.proofs.trusted.faces import annihilator, echelon, find_faces, narrowed
from qqtui.solvers.interior import solve_interior
from qqtui.solvers.margin import Margin, find_margin
from qqtui.solvers.program import Block, Program, Progress

_SMALLEST_BOUND = 1e-7
_BOUND_POINTS = {"literal": 64, "blocks": 15}  # past these, a bound costs far more than the proof
_DEEPER_FACES = 5


def find_certificate(
    function: BooleanFunction,
    queries: int,
    progress: Progress | None = None,
    most_equations: int = limits.PROOF_EQUATIONS,
) -> Certificate:
    """A checked certificate, one way or the other. Raises UndecidedError if none is found."""
    form = "blocks" if function.symmetric else "literal"
    require_provable(function, queries, form)
    constraints = FORMS[form](function, queries)
    blank = Certificate(function, queries, NOT_EXACT, form, {})
    reduction = Reduction(constraints, find_faces(constraints, zero_error=True))
    if not reduction.unknowns:
        found = round_obstruction(blank, reduction, (-np.ones((1, 1)),))
    else:
        program = _affordable(reduction.program(), most_equations)
        margin = find_margin(program, progress, clear=0.3)
        if margin.infeasible:
            found = round_obstruction(blank, reduction, margin.multipliers)
        else:
            found = _exact(blank, reduction, program, margin)
    if found.claim == NOT_EXACT and (bounded := _error_bound(blank, constraints, progress)):
        return bounded
    if not (verdict := check(found)).valid:
        raise UndecidedError(f"undecided: the rounded point fails its check ({verdict.reason})")
    return found


def _affordable(program: Program, most_equations: int) -> Program:
    stages = [0] * (program.equations[-1].stage + 1)
    for equation in program.equations:
        stages[equation.stage] += equation.rows
    limits.require(max(stages), most_equations, "equations at one step of a proof")
    return program


def _exact(
    blank: Certificate, reduction: Reduction, program: Program, margin: Margin
) -> Certificate:
    for _ in range(_DEEPER_FACES):
        if margin.interior and (matrices := round_solution(reduction, program, margin)):
            empty = dict.fromkeys(reduction.face, fmpq_mat(0, 0))
            return replace(blank, claim=EXACT, matrices=empty | matrices, bases=reduction.face)
        face = narrowed(reduction.constraints, _guessed_faces(reduction, margin))
        if face == reduction.face or not any(basis.nrows() for basis in face.values()):
            break
        reduction = Reduction(reduction.constraints, face)
        program = reduction.program()
        margin = find_margin(program, clear=0.3)
        if margin.infeasible:  # on a guessed face, which shows nothing
            break
    raise UndecidedError(
        "undecided: the zero-error program is on the edge of feasibility, as far as floating point "
        "can tell, and no smaller rational face with a positive definite solution was found"
    )


def _guessed_faces(reduction: Reduction, margin: Margin) -> dict[Name, fmpq_mat]:
    """Cut each face to the numerical range of its block, where that looks simple and rational."""
    face = dict(reduction.face)
    for name, frame in reduction.unknowns.items():
        values, vectors = np.linalg.eigh(margin.blocks[Block(*name)])
        if not (lost := vectors[:, values < 1e-7]).size:
            continue
        normals = (np.linalg.inv(to_floats(frame.change)) @ lost).T
        pivots = qr(normals, pivoting=True, mode="r")[1][: len(normals)]
        reduced = np.linalg.solve(normals[:, pivots], normals)
        near = [Fraction(value).limit_denominator(200) for value in reduced.flat]
        if np.abs(np.array(near, dtype=float) - reduced.ravel()).max() < 2e-5:
            exact = fmpq_mat(*reduced.shape, [fmpq(q.numerator, q.denominator) for q in near])
            face[name] = echelon((annihilator(exact) * frame.basis).tolist(), frame.basis.ncols())
    return face


def _error_bound(
    blank: Certificate, constraints: Constraints, progress: Progress | None
) -> Certificate | None:
    """A dual point says more than an obstruction, where the error is large enough to round."""
    if len(constraints.value) > _BOUND_POINTS[blank.form]:
        return None
    reduction = Reduction(constraints, find_faces(constraints, zero_error=False))
    point = solve_interior(reduction.program(with_success=True), progress)
    if not 1 - point.dual > max(_SMALLEST_BOUND, 100 * point.inaccuracy):
        return None
    found = round_error_bound(blank, reduction, point.multipliers)
    return found if check(found).valid else None
