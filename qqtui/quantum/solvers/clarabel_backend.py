"""The block program handed straight to Clarabel, with no modelling layer."""

from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from qqtui.quantum.solvers.interrupts import deferred_errors
from qqtui.quantum.solvers.program import Iterate, Program, Progress
from qqtui.quantum.solvers.standard import Point, StandardForm

NAME = "clarabel"


def run_clarabel(solver: Any, progress: Progress | None = None) -> Any:
    """Solve. Ctrl-C, or an exception from `progress`, is raised after the current iteration."""
    with deferred_errors() as errors:

        def report(info: Any) -> bool:
            try:
                if progress and not errors:
                    progress(info.iterations, info.gap_abs)
            except BaseException as error:
                errors.append(error)
            return bool(errors)

        solver.set_termination_callback(report)
        return solver.solve()


def solve_clarabel(program: Program, progress: Progress | None = None) -> Iterate:
    """Clarabel is given the dual, which has fewer variables; its own dual is then our primal."""
    form = StandardForm(program)
    (number, share), (values, (rows, columns)) = form.triangles(), form.entries()
    count, along = len(form.constant), np.flatnonzero(form.direction)
    # The first row says d·y = 1, and the others that A^T y + cost lies in the cones.
    matrix = sparse.csc_matrix(
        (
            np.append(form.direction[along], -values * share[columns]),
            (np.append(0 * along, 1 + number[columns]), np.append(along, rows)),
        ),
        (2 + number[-1], count),
    )
    sizes = [group.size for group in form.groups for _ in group.of(form.cost)]
    cones = [clarabel.ZeroConeT(1), clarabel.NonnegativeConeT(sizes.count(1))]
    cones += [clarabel.PSDTriangleConeT(size) for size in sizes if size > 1]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1  # more are slower on these programs
    settings.chordal_decomposition_enable = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-9
    solver = clarabel.DefaultSolver(
        sparse.csc_matrix((count, count)),
        form.constant,
        matrix,
        np.append(1.0, np.bincount(number, share * form.cost)),
        cones,
        settings,
    )
    found = run_clarabel(solver, progress)
    y, (x, s) = np.array(found.x), (share * np.array(z)[1 + number] for z in (found.z, found.s))
    image = np.bincount(rows, values * x[columns], count).astype(float)
    coefficients = form.symmetric(np.bincount(columns, values * y[rows], form.length).astype(float))
    point = Point(form, (x, -found.z[0]), (y, s), image, coefficients)
    return form.iterate(NAME, str(found.status), found.iterations, point)
