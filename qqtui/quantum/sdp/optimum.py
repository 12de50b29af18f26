"""Choose a formulation, and solve it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import simplest
from qqtui.quantum.sdp.error_kinds.kinds import WORST, ErrorKind
from qqtui.quantum.sdp.formulations import Formulation, Grams, choose_formulation, formulate
from qqtui.quantum.sdp.sizing import plain_shape, require_memory
from qqtui.quantum.sdp.solution import ACCURACY, NO_SOLVER, NUMERICAL, RESOLUTION, Solution
from qqtui.quantum.sdp.sparse_sizing import iterations_in_the_time_of, require_sparse, sparse_fits
from qqtui.quantum.solvers.choice import solve_program
from qqtui.quantum.solvers.program import Iterate, Program, Progress
from qqtui.support import limits
from qqtui.support.errors import InputError, LimitError

FIRST_ORDER = "first-order"
_NEVER_ANSWERED = "on some input, every amplitude that is never wrong vanishes"

# On fewer bits, the interior-point method takes at most a second or two on any function.
_FIRST_ORDER_FROM_BITS = 7
# The first-order solver is not started with fewer iterations than most programs need, twice over.
_FIRST_ORDER_LEAST_ITERATIONS = 1000
_TIGHT_GAP = 1e-9  # for a solution from which an algorithm is extracted

_Solved = tuple[Iterate, Callable[[], Grams]]


@dataclass(frozen=True)
class _Request:
    """What is to be solved, and how. A `tight` solve goes further, for its matrices' sake."""

    function: BooleanFunction
    queries: int
    formulation: str
    solver: str
    memory_gib: float | None
    progress: Progress | None
    tight: bool = False


def solve_sdp(
    function: BooleanFunction,
    queries: int,
    formulation: str = "auto",
    solver: str = "auto",
    memory_gib: float | None = None,
    progress: Progress | None = None,
    kind: ErrorKind = WORST,
) -> Solution:
    """The optimal success probability, always by solving the program."""
    limits.require_queries(queries)
    if kind != WORST:
        request = _Request(function, queries, formulation, solver.lower(), memory_gib, progress)
        return _solve_other_error(request, kind)
    target = simplest(function) if formulation.lower() == "auto" else function
    return _solve(target, queries, formulation, solver.lower(), memory_gib, progress)[0]


def solve_for_grams(
    function: BooleanFunction, queries: int, progress: Progress | None = None
) -> tuple[Solution, Grams]:
    """A solution with the paper's matrices, by (step, register). Needs queries <= n."""
    form = "auto" if function.n <= limits.TABLE_BITS else "fourier"  # blocks expand through a table
    # Our solver's equations hold more tightly than Clarabel's, and extraction feels that.
    solution, grams = _solve(function, queries, form, "auto", None, progress, tight=True)
    return solution, grams()


def _solve(
    function: BooleanFunction,
    queries: int,
    formulation: str,
    solver: str,
    memory_gib: float | None,
    progress: Progress | None,
    tight: bool = False,
) -> tuple[Solution, Callable[[], Grams]]:
    """The solution, and a call that gives its matrices."""
    began = time.perf_counter()
    if solver == FIRST_ORDER and formulation.lower() == "auto":
        formulation = "fourier"
    formulation = choose_formulation(function, formulation)
    useful = min(queries, function.n)  # n queries read the whole input
    request = _Request(function, useful, formulation, solver, memory_gib, progress, tight)
    point, grams = _OWN_METHODS.get(formulation, _solve_form)(request)
    return _solution(point, queries, formulation, began), grams


def _solve_other_error(request: _Request, kind: ErrorKind) -> Solution:
    from qqtui.quantum.sdp.error_kinds.programs import ErrorProgram

    began, function, queries = time.perf_counter(), request.function, request.queries
    if request.solver == FIRST_ORDER:
        raise InputError("the first-order solver is for the worst case; leave out --solver")
    kind.require_fits(function)
    posed = ErrorProgram(function, queries, kind, request.formulation, request.memory_gib)
    _require_room(request, posed.form)
    if program := posed.program():
        point = _best_point(request, posed.form, program)
    else:
        point = Iterate(NO_SOLVER, _NEVER_ANSWERED, 0, 0.0, 0.0, 0.0, {})
    return replace(_solution(point, queries, posed.formulation, began), error_kind=kind.text)


def _solution(point: Iterate, queries: int, formulation: str, began: float) -> Solution:
    accurate = "optimal" if point.inaccuracy <= ACCURACY / 2 else "inaccurate"
    return Solution(
        queries=queries,
        success=min(math.nextafter(1.0, 0.0), max(0.0, point.primal)),
        status="approximate" if formulation == "paper" and point.residual < 1e-3 else accurate,
        standing=NUMERICAL,
        formulation=formulation,
        solver=point.solver,
        reason=point.reason,
        iterations=point.iterations,
        gap=point.dual - point.primal,
        residual=max(point.residual, point.drift),
        seconds=time.perf_counter() - began,
    )


def _form_that_fits(request: _Request) -> Formulation:
    """The form for a second-order solver, or a refusal if that would need too much memory."""
    if request.solver == FIRST_ORDER:
        raise InputError("the first-order solver takes the Fourier form; leave out --formulation")
    form = formulate(request.function, request.queries, request.formulation, request.memory_gib)
    _require_room(request, form)
    return form


def _require_room(request: _Request, form: Formulation) -> None:
    structured = request.solver in ("auto", "interior")
    require_memory(form.shape.bytes_needed(structured), request.memory_gib)


def _solve_form(request: _Request, form: Formulation | None = None) -> _Solved:
    form = form or _form_that_fits(request)
    point = _best_point(request, form, form.program())
    return point, lambda: form.grams(point.blocks)


def _best_point(request: _Request, form: Formulation, program: Program) -> Iterate:
    allowed = limits.memory_gib(request.memory_gib) * 2**30
    clarabel_fits = form.shape.bytes_needed(structured=False) <= allowed
    return solve_program(
        program,
        request.solver,
        request.progress,
        ACCURACY,
        RESOLUTION,
        clarabel_fits,
        request.tight,
        start_near=form.small_entries and not request.tight,
    )


def _solve_fourier(request: _Request) -> _Solved:
    """The Fourier form is the one that the first-order solver can take too."""
    if request.solver == FIRST_ORDER:
        return _solve_first_order(request, limits.FIRST_ORDER_ITERATIONS)
    if request.solver == "auto" and _may_be_large(request):
        return _solve_by_the_quicker_method(request)
    return _solve_form(request)


def _may_be_large(request: _Request) -> bool:
    """Whether the first-order solver is possible, and has a chance to be the quicker."""
    if request.function.n < _FIRST_ORDER_FROM_BITS:
        return False
    return sparse_fits(request.function, request.queries, request.memory_gib)


def _solve_by_the_quicker_method(request: _Request) -> _Solved:
    """The first-order solver if it should be well ahead, and otherwise the interior-point one.

    The first needs a few hundred iterations on most programs, and many thousands on degenerate
    ones. So it gets half of the other's time, and hands over if it has not finished by then.
    """
    try:
        form = _form_that_fits(request)
    except LimitError:
        return _solve_first_order(request, limits.FIRST_ORDER_ITERATIONS)
    allowed = iterations_in_the_time_of(form.shape, request.function, request.queries) // 2
    if allowed >= _FIRST_ORDER_LEAST_ITERATIONS:
        point, grams = _solve_first_order(request, min(allowed, limits.FIRST_ORDER_ITERATIONS))
        if point.inaccuracy <= ACCURACY / 2:
            return point, grams
    return _solve_form(request, form)


def _solve_first_order(request: _Request, most_iterations: int) -> _Solved:
    """The sparse form by splitting. Both values belong to feasible points."""
    require_sparse(request.function, request.queries, request.memory_gib)
    from qqtui.quantum.sdp.sparse import SparseForm
    from qqtui.quantum.solvers.first_order.splitting import solve_split

    form = SparseForm(request.function, request.queries)
    aim = _TIGHT_GAP if request.tight else RESOLUTION
    found = solve_split(form, ACCURACY / 2, aim, most_iterations, request.progress)
    reason = "converged"
    if found.upper - found.lower > ACCURACY / 2:
        interval = _outward(found.lower, found.upper)
        reason = f"stopped after {found.iterations:,} iterations, with the success {interval}"
    point = Iterate(FIRST_ORDER, reason, found.iterations, found.lower, found.upper, 0.0, {})
    return point, lambda: form.grams(found.point)


def _outward(lower: float, upper: float) -> str:
    """An interval to seven places, rounded so that it only grows."""
    scale = 10**7
    return f"from {math.floor(lower * scale) / scale:.7f} to {math.ceil(upper * scale) / scale:.7f}"


def _solve_paper(request: _Request) -> _Solved:
    """The program as the paper prints it. It is a reference for the value, and has no matrices."""
    function, most = request.function, limits.PAPER_FORM_BITS
    limits.require(function.size, 1 << most, "inputs for the paper's form", most.advice)
    size = plain_shape(function, [function.size] * (request.queries + 1))
    require_memory(size.bytes_needed(structured=False), request.memory_gib)
    if request.solver in ("interior", FIRST_ORDER):
        raise InputError("the paper's form is solved through CVXPY; choose one of its solvers")
    from qqtui.quantum.sdp.literal import solve_paper
    from qqtui.quantum.solvers.cvxpy_backend import require_solver

    solver = "clarabel" if request.solver == "auto" else request.solver
    require_solver(solver)
    return solve_paper(function, request.queries, solver), dict


# Any other formulation has its `Program` solved by `_solve_form`.
_OWN_METHODS: dict[str, Callable[[_Request], _Solved]] = {
    "fourier": _solve_fourier,
    "paper": _solve_paper,
}
