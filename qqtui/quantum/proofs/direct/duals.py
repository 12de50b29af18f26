"""From floating-point multipliers to a not-exact certificate."""

from dataclasses import replace
from math import log2

import numpy as np
from flint import fmpq, fmpq_mat

from qqtui.quantum.proofs.direct.reduction import Reduction, rounded, to_rationals
from qqtui.quantum.proofs.numerics.error_bounds import error_budget, exact_distribution
from qqtui.quantum.proofs.trusted.certificate import Certificate
from qqtui.quantum.proofs.trusted.checker import slacks
from qqtui.quantum.proofs.trusted.constraints import START, Stage
from qqtui.quantum.proofs.trusted.faces import links_by_stage
from qqtui.quantum.solvers.program import Iterate
from qqtui.support.arrays import Floats

_SMALLEST_BOUND = 1e-7


def round_obstruction(
    blank: Certificate, reduction: Reduction, multipliers: tuple[Floats, ...]
) -> Certificate:
    """Multipliers of negative value, scaled to -4 and then given room to be rounded."""
    scale = -4 / float(multipliers[0][0, 0])
    return _sealed(blank, reduction, [y * scale for y in multipliers], room=1.0, value=fmpq(-1))


def worth_bounding(point: Iterate) -> bool:
    """Whether a solve's error is large enough to survive rounding."""
    return 1 - point.dual > max(_SMALLEST_BOUND, 100 * point.inaccuracy)


def round_error_bound(
    blank: Certificate, reduction: Reduction, multipliers: tuple[Floats, ...], tight: bool
) -> Certificate:
    room, bound = error_budget(1 - float(multipliers[0][0, 0]), tight)
    filled = replace(blank, distribution=exact_distribution(-multipliers[-1]), error_bound=bound)
    return _sealed(filled, reduction, list(multipliers[:-1]), room, 1 - bound)


def _sealed(
    blank: Certificate, reduction: Reduction, multipliers: list[Floats], room: float, value: fmpq
) -> Certificate:
    """Add a multiple of the identity that falls step by step, which lifts every slack alike.

    The multiplier of the start only ever adds to slacks, so it can be raised to a tidy `value`.
    """
    constraints = reduction.constraints
    steps = constraints.queries + 1
    exact: dict[Stage, tuple[list[int], fmpq_mat]]
    exact = {stage: ([], fmpq_mat(0, 0)) for stage in links_by_stage(constraints)}
    for (stage, frame), y in zip(reduction.equations.items(), multipliers, strict=True):
        lifted = y + room * (steps - stage[0]) / steps * np.eye(len(y))
        inverse = frame.change.inv()
        bits = int(log2(steps * len(y) / room / frame.root.min() ** 2)) + 6
        matrix = rounded(inverse * to_rationals(lifted) * inverse.transpose(), bits)
        exact[stage] = [constraints.points[stage[1]][c] for c in frame.pivots], matrix
    exact[START] = exact[START][0], fmpq_mat([[value]])
    filled = replace(blank, multipliers=exact)
    return replace(filled, matrices=slacks(filled, constraints, reduction.face))
