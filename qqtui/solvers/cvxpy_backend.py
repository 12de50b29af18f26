"""The block program handed to any solver that CVXPY has installed."""

import warnings
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.reductions.solvers.defines import SOLVER_MAP_CONIC

from qqtui.errors import InputError, QqtuiError, quoted
from qqtui.functions.bits import Floats
from qqtui.solvers.program import Iterate, Program
from qqtui.solvers.standard import Point, StandardForm

_TIGHT: dict[str, dict[str, Any]] = {"SCS": {"eps": 1e-9, "max_iters": 200_000}}


def sdp_solvers() -> list[str]:
    """The installed solvers that CVXPY can give a semidefinite constraint to."""
    return [
        name
        for name in cp.installed_solvers()
        if name in SOLVER_MAP_CONIC
        and any("PSD" in cone.__name__ for cone in SOLVER_MAP_CONIC[name].SUPPORTED_CONSTRAINTS)
    ]


def require_solver(name: str) -> None:
    if name.upper() not in (present := sdp_solvers()):
        raise InputError(
            f"no installed SDP solver is called {quoted(name)}; "
            f"those present are {', '.join(present)} and qqtui's own, INTERIOR"
        )


def run(problem: Any, solver: str, tight: bool = True) -> None:
    """Solve a CVXPY problem, or raise our own error."""
    name = solver.upper()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # inaccuracy goes into the result instead
        try:
            problem.solve(solver=name, **(_TIGHT.get(name, {}) if tight else {}))
        except cp.SolverError as error:
            raise QqtuiError(f"{name} failed: {error}") from None
    if problem.status not in cp.settings.SOLUTION_PRESENT:
        raise QqtuiError(f"{name} found no solution: it reports {problem.status}")


def solve_cvxpy(program: Program, solver: str) -> Iterate:
    form = StandardForm(program)
    slacks = len(form.slack_rows)
    pieces = [cp.Variable(slacks, nonneg=True)] + [
        cp.vec(cp.Variable((program.sizes[block],) * 2, PSD=True), order="C")
        for block in form.offsets
    ]
    x, p = cp.hstack(pieces), cp.Variable()
    equations = (matrix := form.matrix()) @ x + p * form.direction == form.constant
    problem = cp.Problem(cp.Maximize(p - form.cost @ x), [equations])
    run(problem, solver)
    y = equations.dual_value / (form.direction @ equations.dual_value)
    # A solver may stop outside either cone, so the point is measured from inside them.
    inside = _clipped(form, x.value)
    coefficients = form.symmetric(matrix.T @ y)
    dual = y, _clipped(form, coefficients + form.cost)
    point = Point(form, (inside, float(p.value)), dual, matrix @ inside, coefficients)
    return form.iterate(solver.lower(), problem.status, problem.solver_stats.num_iters or 0, point)


def _clipped(form: StandardForm, vector: Floats) -> Floats:
    """Each block without its negative eigenvalues."""
    spectra = (np.linalg.eigh(group.of(vector)) for group in form.groups)
    return np.concatenate([(v * w.clip(0)[:, None, :] @ v.mT).ravel() for w, v in spectra])
