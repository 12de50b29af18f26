"""The paper's program as it is printed, through CVXPY: the reference for the other forms."""

from typing import Any

import cvxpy as cp
import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import oracle_signs
from qqtui.quantum.solvers.cvxpy_backend import run
from qqtui.quantum.solvers.program import Block, Iterate


def _violation(problem: Any) -> float:
    return float(max(np.max(constraint.violation()) for constraint in problem.constraints))


def solve_paper(function: BooleanFunction, queries: int, solver: str) -> Iterate:
    """Definition 1 of the paper, word for word, with a row for each input in the promise.

    It has no strictly feasible point, so a small residual does not make its value accurate.
    """
    n, signs = function.n, oracle_signs(function.bits)
    oracles = [np.outer(column, column) for column in signs.T]
    unknown = {
        Block(step, register): cp.Variable((function.size,) * 2, PSD=True)
        for step in range(queries + 1)
        for register in (range(n + 1) if step < queries else function.codes)
    }
    error = cp.Variable()
    gram: Any = oracles[0]
    constraints = []
    for step in range(queries):
        matrices = [unknown[Block(step, i)] for i in range(n + 1)]
        constraints.append(sum(matrices) == gram)
        gram = sum(cp.multiply(e, m) for e, m in zip(oracles, matrices, strict=True))
    constraints.append(sum(unknown[Block(queries, z)] for z in function.codes) == gram)
    for z in function.codes:
        right = np.flatnonzero(function.answers == z)
        constraints.append(unknown[Block(queries, z)][right, right] >= 1 - error)
    problem = cp.Problem(cp.Minimize(error), constraints)
    run(problem, solver, tight=False)
    value, count = 1 - float(error.value), problem.solver_stats.num_iters or 0
    blocks = {block: variable.value for block, variable in unknown.items()}
    return Iterate(solver.lower(), problem.status, count, value, value, _violation(problem), blocks)
