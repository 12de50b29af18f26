"""Choose a formulation, and solve it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from qqtui import limits
from qqtui.errors import InputError, quoted
from qqtui.functions.bits import Floats
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import simplest
from qqtui.sdp.blocks import block_grams, block_program
from qqtui.sdp.sizing import Shape, block_shape, plain_shape, require_memory
from qqtui.sdp.solution import ACCURACY, NUMERICAL, RESOLUTION, Solution
from qqtui.solvers.choice import solve_program
from qqtui.solvers.program import Block, Iterate, Program, Progress

if TYPE_CHECKING:
    from qqtui.sdp.fourier import FourierForm

FORMULATIONS = ("auto", "fourier", "blocks", "paper")


def choose_formulation(function: BooleanFunction, formulation: str) -> str:
    chosen = {"block": "blocks"}.get(formulation.lower(), formulation.lower())
    if chosen not in FORMULATIONS:
        raise InputError(f"the formulations are {', '.join(FORMULATIONS)}; got {quoted(chosen)}")
    if chosen == "blocks" and not function.symmetric:
        raise InputError("the block form is for symmetric functions, and this one is not")
    return chosen if chosen != "auto" else "blocks" if function.symmetric else "fourier"


@dataclass(frozen=True)
class BlockForm:
    """The block form, with the members that `FourierForm` has."""

    function: BooleanFunction
    queries: int

    @property
    def shape(self) -> Shape:
        return block_shape(self.function, self.queries)

    def program(self) -> Program:
        return block_program(self.function, self.queries)

    def grams(self, blocks: dict[Block, Floats]) -> dict[tuple[int, int], Floats]:
        return block_grams(self.function, self.queries, blocks)


def formulate(
    function: BooleanFunction, queries: int, formulation: str, memory_gib: float | None = None
) -> "BlockForm | FourierForm":
    """A form whose size is known, and whose program is not yet built."""
    if formulation == "blocks":
        return BlockForm(function, queries)
    from qqtui.sdp.fourier import FourierForm

    return FourierForm(function, queries, memory_gib)


def build_program(function: BooleanFunction, queries: int, formulation: str) -> Program:
    return formulate(function, queries, formulation).program()


def solve_sdp(
    function: BooleanFunction,
    queries: int,
    formulation: str = "auto",
    solver: str = "auto",
    memory_gib: float | None = None,
    progress: Progress | None = None,
) -> Solution:
    """The optimal success probability, always by solving the program."""
    limits.require_queries(queries)
    target = simplest(function) if formulation.lower() == "auto" else function
    return _solve(target, queries, formulation, solver.lower(), memory_gib, progress)[0]


def solve_for_grams(
    function: BooleanFunction, queries: int, progress: Progress | None = None
) -> tuple[Solution, dict[tuple[int, int], Floats]]:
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
) -> tuple[Solution, Callable[[], dict[tuple[int, int], Floats]]]:
    """The solution, and a call that gives its matrices."""
    began = time.perf_counter()
    formulation = choose_formulation(function, formulation)
    useful = min(queries, function.n)  # n queries read the whole input
    if formulation == "paper":
        most = limits.PAPER_FORM_BITS
        limits.require(function.size, 1 << most, "inputs for the paper's form", most.advice)
        size = plain_shape(function, [function.size] * (useful + 1))
        require_memory(size.bytes_needed(structured=False), memory_gib)
        point = _solve_paper(function, useful, "clarabel" if solver == "auto" else solver)
    else:
        form = formulate(function, useful, formulation, memory_gib)
        require_memory(
            (size := form.shape).bytes_needed(solver in ("auto", "interior")), memory_gib
        )
        fits = size.bytes_needed(structured=False) <= limits.memory_gib(memory_gib) * 2**30
        point = solve_program(form.program(), solver, progress, ACCURACY, RESOLUTION, fits, tight)
    accurate = "optimal" if point.inaccuracy <= ACCURACY / 2 else "inaccurate"
    solution = Solution(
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
    return solution, lambda: form.grams(point.blocks)


def _solve_paper(function: BooleanFunction, queries: int, solver: str) -> Iterate:
    from qqtui.sdp.literal import solve_paper
    from qqtui.solvers.cvxpy_backend import require_solver

    if solver == "interior":
        raise InputError("the paper's form is solved through CVXPY; choose one of its solvers")
    require_solver(solver)
    return solve_paper(function, queries, solver)
