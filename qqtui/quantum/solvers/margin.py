"""Whether a system of conservation equations has a positive definite solution, and by how much."""

from dataclasses import dataclass, replace

import numpy as np

from qqtui.quantum.solvers.interior.method import Start, solve_interior
from qqtui.quantum.solvers.program import Block, Program, Progress
from qqtui.support.arrays import Floats


@dataclass(frozen=True)
class Margin:
    """`lower` > 0 means that `blocks` solve the system, with that least eigenvalue or more.

    `upper` < 0 means that no positive semidefinite solution exists, as `multipliers` show.
    """

    lower: float
    upper: float
    residual: float
    blocks: dict[Block, Floats]
    multipliers: tuple[Floats, ...]

    @property
    def interior(self) -> bool:
        return self.lower > max(100 * self.residual, 1e-13)

    @property
    def infeasible(self) -> bool:
        return self.upper < -max(100 * self.residual, 1e-11)


def find_margin(program: Program, progress: Progress | None = None, clear: float = 0.0) -> Margin:
    """Maximise λ subject to A(X + λcI) = (1 + λ) b, and stop once its sign is known.

    The bases must be orthonormal. Then λ = -1 with X = cI is feasible, and so is the dual point
    that counts the stages left, so every iterate bounds the optimum from both sides. With `clear`,
    go on until the bound that decides is that share of the other.
    """
    stages = program.equations[-1].stage + 1
    mass = stages * float(np.trace(program.equations[0].constant))
    level = 2 * mass / sum(program.sizes.values())
    # Each step has the same trace, so its blocks are measured against their share of it.
    sides = np.bincount([block.step for block in program.sizes], list(program.sizes.values()))
    shares = sides.mean() / sides
    equations = []
    for equation in program.equations:
        terms = tuple(t._replace(weight=t.weight * shares[t.block.step]) for t in equation.terms)
        at_identity = sum(term.weight * term.matrix @ term.matrix.T for term in terms)
        direction = level * at_identity - equation.constant
        equations.append(replace(equation, terms=terms, direction=direction))
    counts = [
        (1 / shares[each.stage :]).sum() / mass * np.eye(each.dimension) for each in equations
    ]

    def enough(primal: float, dual: float, residual: float) -> bool:
        noise = 1e3 * residual / level + 1e-8
        return primal > max(clear * dual, noise) or dual < min(clear * primal, -noise)

    start = Start(primal=level, slack=1 / mass, p=-1.0, multipliers=counts)
    point = solve_interior(Program(program.sizes, tuple(equations)), progress, start, enough, 1e-13)
    lift, scale = point.primal * level, max(1 + point.primal, 1e-9)
    blocks = {
        b: shares[b.step] * (x + lift * np.eye(len(x))) / scale for b, x in point.blocks.items()
    }
    return Margin(
        float(shares.min()) * lift / scale, point.dual, point.residual, blocks, point.multipliers
    )
