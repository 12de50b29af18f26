"""The block program handed to any solver that CVXPY has installed."""

import io
import signal
import warnings
from contextlib import redirect_stdout
from typing import Any

import clarabel
import cvxpy as cp
import numpy as np
from cvxpy.reductions.solvers.conic_solvers.clarabel_conif import dims_to_solver_cones
from cvxpy.reductions.solvers.defines import SOLVER_MAP_CONIC
from scipy import sparse

from qqtui.quantum.solvers.clarabel_backend import run_clarabel
from qqtui.quantum.solvers.program import Iterate, Program
from qqtui.quantum.solvers.standard import Point, StandardForm
from qqtui.support.arrays import Floats
from qqtui.support.errors import InputError, QqtuiError, quoted

_TIGHT: dict[str, dict[str, Any]] = {"SCS": {"eps": 1e-9, "max_iters": 200_000}}
_SCS_INTERRUPTED = -5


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
    options = dict(_TIGHT.get(name, {})) if tight else {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # inaccuracy goes into the result instead
        try:
            data, chain, inverse = problem.get_problem_data(name, solver_opts=options)
            if name == "CLARABEL":
                found = _clarabel(data)
            else:
                with redirect_stdout(io.StringIO()):  # SCS announces an interrupt there
                    found = chain.solve_via_data(problem, data, solver_opts=options)
            if name == "SCS" and found["info"]["status_val"] == _SCS_INTERRUPTED:
                signal.raise_signal(signal.SIGINT)  # it took the signal from Python's handler
            problem.unpack_results(found, chain, inverse)
        except cp.SolverError as error:
            raise QqtuiError(f"{name} failed: {error}") from None
    if problem.status not in cp.settings.SOLUTION_PRESENT:
        raise QqtuiError(f"{name} found no solution: it reports {problem.status}")


def _clarabel(data: dict[str, Any]) -> Any:
    """CVXPY's own call sets no callback, so Ctrl-C would wait for the whole solve."""
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    quadratic = sparse.triu(data.get("P", sparse.csc_array((data["c"].size,) * 2))).tocsc()
    cones = dims_to_solver_cones(data["dims"])
    return run_clarabel(
        clarabel.DefaultSolver(quadratic, data["c"], data["A"], data["b"], cones, settings)
    )


def solve_cvxpy(program: Program, solver: str) -> Iterate:
    """Solve through CVXPY, with any solver that it knows."""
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
