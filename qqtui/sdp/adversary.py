"""The adversary bounds ADV and ADV± (Høyer, Lee and Špalek, quant-ph/0611054). Numerical."""

import numpy as np

from qqtui import limits
from qqtui.errors import QqtuiError
from qqtui.functions.bits import variable_bit
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import inputs_outside


def adversary_bound(function: BooleanFunction, negative: bool = True) -> float:
    """Maximise the sum of Γ's entries, with diag(β) ⪰ Γ∘D_i for every i and sum(β) = 1.

    Γ is zero where outputs agree, and D_i marks the pairs that differ in bit i. ADV± lets Γ be
    `negative`; ADV does not.
    """
    core = function.reduced()
    inside = (1 << core.n) - inputs_outside(core)
    limits.require(inside, limits.ADVERSARY_INPUTS, "inputs for the adversary bound")
    if core.constant:
        return 0.0
    import cvxpy as cp
    from scipy.sparse.csgraph import connected_components

    from qqtui.solvers.cvxpy_backend import run

    inputs = core.domain
    differ = core.table[inputs][:, None] != core.table[inputs]
    # One variable for each pair of inputs with different outputs; `entry` finds it.
    upper = np.triu(differ)
    entry = (np.cumsum(upper).reshape(upper.shape) - 1) * upper
    gamma, beta = (
        cp.Variable(int(upper.sum()), nonneg=not negative),
        cp.Variable(inside, nonneg=True),
    )
    constraints = [cp.sum(beta) == 1]
    for i in range(1, core.n + 1):
        pairs = differ & ((inputs[:, None] ^ inputs) & variable_bit(core.n, i) > 0)
        # With two outputs each matrix falls into two halves, which is many times quicker.
        count, labels = connected_components(pairs)
        for members in (np.flatnonzero(labels == label) for label in range(count)):
            block = np.ix_(members, members)
            weights = cp.multiply(pairs[block].astype(float), gamma[(entry + entry.T)[block]])
            constraints += [cp.diag(beta[members]) - weights >> 0] if len(members) > 1 else []
    problem = cp.Problem(cp.Maximize(2 * cp.sum(gamma)), constraints)
    run(problem, "CLARABEL")
    if max(np.max(constraint.violation()) for constraint in constraints) > 1e-6:
        raise QqtuiError("the adversary program did not converge")
    return float(problem.value)
