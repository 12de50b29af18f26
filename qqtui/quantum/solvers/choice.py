"""Choose a back end for a program, and try another way if that one stalls."""

from collections.abc import Callable, Iterator
from functools import partial

from qqtui.quantum.solvers.program import Iterate, Program, Progress
from qqtui.support.errors import QqtuiError

# Clarabel keeps a dense matrix for each block. With more entries than this in all, it is slower
# than our solver, which pays Python's overhead at every iteration; it also stalls more often.
_CLARABEL_ENTRIES = 3000
_NEAR = 0.1, 1.0  # the primal and slack of a start near the origin
_AFAR = 1e3, 1e2  # the primal and slack of a second start, for a solve that stalls
_PLAIN_ERROR = 1e-3  # from here on, an error is shown to six places and not to three figures
_FAILED = 1e-2
_Attempt = Callable[[Program, Progress | None], Iterate]


def solve_program(
    program: Program,
    solver: str,
    progress: Progress | None,
    accuracy: float,
    resolution: float,
    clarabel_fits: bool = True,
    tight: bool = False,
    start_near: bool = False,
) -> Iterate:
    """The best point of `solver`: auto, interior, clarabel, or any that CVXPY has.

    A point within half of `accuracy` is good. The aim is a fifth of `resolution`, the least error
    that is told from zero. A `tight` solve goes further, for those who use the matrices.
    `clarabel_fits` says whether memory allows Clarabel as a last resort. `start_near` is for a
    program whose solutions are known to have small entries.
    """
    aim = resolution / 5
    points: list[Iterate] = []
    for attempt in _attempts(program, solver, None if tight else aim, clarabel_fits, start_near):
        points.append(attempt(program, progress))
        best, allowed = min(points, key=lambda point: point.inaccuracy), accuracy / 2
        if len(points) == 1 and best.solver == "clarabel":
            # It often stalls a little early, and there our solver is cheap and does better.
            allowed = resolution if 1 - best.primal > _PLAIN_ERROR else aim
        if best.inaccuracy <= allowed:
            break
    if best.inaccuracy > _FAILED:
        stops = "; ".join(f"{point.solver}: {point.reason}" for point in points)
        raise QqtuiError(f"the solve did not converge ({stops})")
    return best


def _attempts(
    program: Program, solver: str, aim: float | None, clarabel_fits: bool, start_near: bool
) -> Iterator[_Attempt]:
    """The solvers to try, in order, until one is accurate enough."""
    from qqtui.quantum.solvers.clarabel_backend import solve_clarabel
    from qqtui.quantum.solvers.interior.method import TOLERANCE, Start, solve_interior

    if solver not in ("auto", "interior", "clarabel"):
        from qqtui.quantum.solvers.cvxpy_backend import require_solver, solve_cvxpy

        require_solver(solver)
        yield lambda program, _: solve_cvxpy(program, solver)
        return
    entries = sum((side * (side + 1) // 2) ** 2 for side in program.sizes.values())
    small = solver == "auto" and aim is not None and entries < _CLARABEL_ENTRIES
    if small or solver == "clarabel":
        yield solve_clarabel
    if solver != "clarabel":
        for start in (Start(*_NEAR) if start_near else Start(), Start(*_AFAR)):
            yield partial(solve_interior, start=start, tolerance=aim or TOLERANCE)
    if solver == "auto" and clarabel_fits and not small:
        yield solve_clarabel
