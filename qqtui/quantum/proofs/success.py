"""A proof of the best success probability: a rational solution below it and a dual point above."""

from dataclasses import replace
from math import floor
from operator import index

from flint import fmpq

from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.proofs.direct.search import DirectSearch
from qqtui.quantum.proofs.numerics.nearest import CLEAR_MARGIN
from qqtui.quantum.proofs.orbits.search import OrbitSearch
from qqtui.quantum.proofs.progress import SILENT, SOLVING, ProofProgress
from qqtui.quantum.proofs.search import checked, chosen_form, find_certificate
from qqtui.quantum.proofs.trusted.certificate import EXACT, SUCCESS, Certificate
from qqtui.quantum.proofs.trusted.scope import ORBITS
from qqtui.quantum.solvers.interior.method import solve_interior
from qqtui.quantum.solvers.margin import find_margin
from qqtui.support import limits
from qqtui.support.errors import UndecidedError

WIDTH = fmpq(1, 10**6)
# The optimum is on the edge of the cone. This share of a point well inside gives room to round,
# and costs at most as much success.
_INSIDE = 4e-7
_TOLERANCE = 1e-10
_DENOMINATOR = 10**8  # of the lower bound


def find_success_certificate(
    function: BooleanFunction, queries: int, progress: ProofProgress = SILENT
) -> Certificate:
    """Checked bounds at most WIDTH apart, and both 1 where exactness can be proven."""
    queries = index(queries)  # the checker takes none of numpy's integers
    form = chosen_form(function, queries)
    search: OrbitSearch | DirectSearch
    if form == ORBITS:
        search = OrbitSearch(function, queries, progress, limits.PROOF_EQUATIONS)
    else:
        search = DirectSearch(function, queries, form, progress, limits.PROOF_EQUATIONS)
    above = search.error_bound(tight=True)
    if not above and (exact := _exact_solution(function, queries, progress)):
        return checked(replace(exact, claim=SUCCESS, between=(fmpq(1), fmpq(1))), progress)
    below, lower = _near_optimal_solution(search, progress)
    upper = 1 - above.error_bound if above else fmpq(1)
    if below is None or upper - lower > WIDTH:
        raise UndecidedError("undecided: no solve was accurate enough for bounds 1e-6 apart")
    return checked(replace(below, claim=SUCCESS, between=(lower, upper), above=above), progress)


def _exact_solution(
    function: BooleanFunction, queries: int, progress: ProofProgress
) -> Certificate | None:
    try:
        found = find_certificate(function, queries, progress, with_bound=False)
    except UndecidedError:
        return None
    return found if found.claim == EXACT else None


def _near_optimal_solution(
    search: OrbitSearch | DirectSearch, progress: ProofProgress
) -> tuple[Certificate | None, fmpq]:
    """A rational solution, if one is found, and a success that it should reach."""
    reduction = search.unconfined
    progress.stage(SOLVING)
    program = search.affordable(reduction.program())
    best = solve_interior(
        reduction.program(with_success=True), progress.iteration, tolerance=_TOLERANCE
    )
    inside = find_margin(program, progress.iteration, clear=CLEAR_MARGIN)
    mixed = {
        block: (1 - _INSIDE) * matrix + _INSIDE * inside.blocks[block]
        for block, matrix in best.blocks.items()
    }
    near = replace(inside, lower=_INSIDE * inside.lower, blocks=mixed)
    success = (1 - _INSIDE) * (best.primal - best.inaccuracy)
    lower = fmpq(floor(success * _DENOMINATOR) - 1, _DENOMINATOR)
    solution = search.solution(program, near) if near.lower > 0 else None
    return solution, lower
