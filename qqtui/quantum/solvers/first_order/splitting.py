"""Douglas-Rachford splitting, which stops on bounds from feasible points.

The problem is to maximise the least of some numbers u, over vectors (blocks, u) in an affine space
whose blocks are positive semidefinite. With `prox` for the cones and the objective, and `project`
for the affine space, an iteration is

    x = prox(z),    z <- z + project(2x - z) - x.

At a fixed point x is optimal, and (x - z) / step is the dual solution's slack.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from qqtui.quantum.solvers.first_order.anderson import Anderson
from qqtui.quantum.solvers.first_order.stacks import Stack, cone_projection
from qqtui.quantum.solvers.program import Progress
from qqtui.quantum.solvers.threads import thread_count, threads
from qqtui.support.arrays import Floats

MEMORY = 20
"""The iterations that Anderson acceleration looks back on."""
# The bounds cost about as much as three iterations. They are taken often only near the end.
_BOUNDS_EVERY = 50
_BOUNDS_EVERY_NEAR_THE_END = 10
_NEAR_THE_END = 30  # the gap, in multiples of the aim
# A solve that is accurate enough goes on toward its aim for this many times its iterations so far.
_PATIENCE = 1.5


class SplitProblem(Protocol):
    """What the method needs of a program. In its vectors, u follows the `stacks`."""

    stacks: Sequence[Stack]
    size: int
    step: float
    """The step of the method."""
    unit: float
    """The objective is `unit` times the least entry of u."""

    def project(self, vector: Floats) -> Floats:
        """The nearest point of the affine space."""

    def lower_bound(self, point: Floats) -> float:
        """The value of a feasible point near this one, whose blocks are positive semidefinite."""

    def upper_bound(self, slack: Floats) -> float:
        """The value of a feasible dual point whose slack is near this one."""


@dataclass(frozen=True)
class Bracket:
    """The optimum is between `lower` and `upper`, and `point` is what gave the lower bound."""

    lower: float
    upper: float
    point: Floats
    iterations: int


def raise_the_least(values: Floats, amount: float) -> Floats:
    """Raise the least values to one level, adding `amount` in all: the prox of -amount * min.

    >>> raise_the_least(np.array([0.0, 1.0, 5.0]), 3.0).tolist()
    [2.0, 2.0, 5.0]
    """
    levels = (np.cumsum(np.sort(values)) + amount) / np.arange(1, len(values) + 1)
    return np.asarray(np.maximum(values, levels.min()))


def solve_split(
    problem: SplitProblem,
    accuracy: float,
    aim: float,
    most_iterations: int,
    progress: Progress | None = None,
) -> Bracket:
    """Iterate until the bounds are `aim` apart, or `accuracy` apart and slow to improve."""
    u = slice(problem.stacks[-1].stop, None)
    anderson = Anderson(problem.size, MEMORY)
    z = problem.project(np.zeros(problem.size))
    lower, upper, best = -math.inf, math.inf, z
    next_bounds, last_iteration = 1, most_iterations
    iteration = 0
    with cone_projection(problem.stacks, thread_count()) as project_cones, threads(many=False):
        while upper - lower > aim and iteration < last_iteration:
            iteration += 1
            x = project_cones(z)
            x[u] = raise_the_least(z[u], problem.step * problem.unit)
            if iteration in (next_bounds, last_iteration):
                if (reached := problem.lower_bound(x)) > lower:
                    lower, best = reached, x
                upper = min(upper, problem.upper_bound((x - z) / problem.step))
                near = upper - lower < _NEAR_THE_END * aim
                next_bounds += _BOUNDS_EVERY_NEAR_THE_END if near else _BOUNDS_EVERY
                if upper - lower <= accuracy:
                    last_iteration = min(last_iteration, math.ceil(_PATIENCE * iteration))
            if progress:
                progress(iteration, upper - lower)
            z = anderson.next_point(z, problem.project(2 * x - z) - x)
    return Bracket(lower, upper, best, iteration)
