"""A primal-dual interior-point method for the block program.

Nesterov-Todd scaling with Mehrotra's predictor and a repeated corrector. It exists because general
solvers put a dense matrix of side size²/2 into their KKT system for every block, or do not see that
each term is a congruence. docs/performance.md has what that costs them here.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qqtui.quantum.solvers.interior.newton import Newton, Step
from qqtui.quantum.solvers.program import Iterate, Program, Progress
from qqtui.quantum.solvers.standard import StandardForm
from qqtui.quantum.solvers.threads import threads
from qqtui.support.arrays import Floats

NAME = "interior"
TOLERANCE = 1e-9
_MOST_ITERATIONS = 80
_PATIENCE = 4  # iterations with no better point, once within _NEAR, before it counts as stalled
_NEAR = 1e-4
# The corrector is repeated only after a predictor this long, and while the change that it asks
# for shrinks by this factor. Otherwise the repeats can diverge.
_REPEAT_LENGTH, _REPEAT_SHRINK = 0.4, 0.9
_REPEAT_FLOOR = 0.1  # a change below this share of the target is not worth another
_REPEATS = 4
# A step goes this share of the way to the cone's edge: the more, the longer the predictor was.
_LEAST_SHARE, _MOST_SHARE = 0.9, 0.99
_LAST_SHARE = 0.999  # for a step that ends the solve
_Enough = Callable[[float, float, float], bool]


@dataclass(frozen=True)
class Start:
    """x = primal·I and s = slack·I, with the given p and multipliers."""

    primal: float = 10.0
    slack: float = 1.0
    p: float = 0.0
    multipliers: list[Floats] | None = None


def solve_interior(
    program: Program,
    progress: Progress | None = None,
    start: Start | None = None,
    enough: _Enough | None = None,
    tolerance: float = TOLERANCE,
) -> Iterate:
    """Iterate to `tolerance`, or until `enough(primal, dual, residual)`; return the best point."""
    with threads(many=False):
        return _iterate(
            StandardForm(program, padded=True), progress, start or Start(), enough, tolerance
        )


def _iterate(
    form: StandardForm,
    progress: Progress | None,
    start: Start,
    enough: _Enough | None,
    tolerance: float,
) -> Iterate:
    """Take steps until the point is good enough or progress stops, and return the best point."""
    method = _Method(form, start)
    best, best_count, reason = method.point, 0, "iteration limit"
    for count in range(_MOST_ITERATIONS):
        point = method.point
        stop = enough is not None and enough(point.primal, point.dual, point.residual)
        if point.inaccuracy < best.inaccuracy or stop:
            best, best_count = point, count
        if progress:
            progress(count, point.inaccuracy)
        if stop or point.inaccuracy < tolerance:
            reason = "converged"
            break
        if count - best_count >= _PATIENCE and best.inaccuracy < _NEAR:
            reason = "stalled"
            break
        try:
            method.advance(enough, tolerance)
        except np.linalg.LinAlgError:
            reason = "out of precision"
            break
    return form.iterate(NAME, reason, count, best)


class _Method:
    """Chooses the steps. `Newton` solves for them."""

    def __init__(self, form: StandardForm, start: Start) -> None:
        self._form, self._newton = form, Newton(form)
        self._identity = form.identity()
        self._order = float(self._identity.sum())
        y = form.pack(start.multipliers) if start.multipliers else 0 * form.constant
        x, s = start.primal * self._identity, start.slack * self._identity
        self.point = self._newton.measure(x, start.p, y, s)

    def advance(self, enough: _Enough | None, tolerance: float) -> None:
        """Take one predictor-corrector step."""
        newton = self._newton
        newton.linearise(self.point)
        affine = newton.direction(-newton.scaled_point)
        lengths = newton.affine_lengths(affine)
        if enough and self._leap(affine, lengths, enough):
            return
        primal, dual = (min(1.0, length) for length in lengths)
        shorter, reached = min(primal, dual), newton.complementarity(affine, primal, dual)
        centring = min(max(reached / self.point.complementarity, 0.0), 1.0) ** 2
        # A solve that ends on `enough` takes so few steps that cheap ones pay best.
        repeats = _REPEATS if newton.large or not enough else 0
        steps = self._corrected(affine, centring, repeats if shorter > _REPEAT_LENGTH else 0)
        lengths = newton.lengths(step := newton.refined(steps[-1]))
        if len(steps) > 1 and min(lengths) < shorter:
            lengths = newton.lengths(step := newton.refined(steps[0]))
        ended = self._leap(step, lengths, enough) if enough else self._end(step, lengths, tolerance)
        if not ended:
            share = _LEAST_SHARE + (_MOST_SHARE - _LEAST_SHARE) * shorter
            self._take(step, *(min(1.0, share * length) for length in lengths))

    def _corrected(self, affine: Step, centring: float, repeats: int) -> list[Step]:
        """Steps towards (X + dX)(S + dS) = μI, each with the product dX dS of the one before."""
        newton = self._newton
        target = centring * self.point.complementarity / self._order * self._identity
        steps, known, change = [affine], 0 * target, np.inf
        negligible = _REPEAT_FLOOR * float(np.linalg.norm(target))
        for _ in range(1 + repeats):
            product = newton.product(steps[-1])
            before, change = change, float(np.linalg.norm(product - known))
            if len(steps) > 1 and not negligible < change < _REPEAT_SHRINK * before:
                break
            known = product
            steps.append(newton.direction(newton.scaled_sum(target - product)))
        return steps[1:]

    def _take(self, step: Step, primal: float, dual: float) -> None:
        old = self.point
        x = old.x + primal * self._form.symmetric(self._newton.primal_part(step))
        y, s = old.y + dual * step.y, old.s + dual * step.s
        self.point = self._newton.measure(x, old.p + primal * step.p, y, s)

    def _end(self, step: Step, lengths: tuple[float, float], tolerance: float) -> bool:
        """Take a last step to within `tolerance`, if this one can be that."""
        old, (primal, dual) = self.point, (min(1.0, _LAST_SHARE * length) for length in lengths)
        if self._newton.complementarity(step, primal, dual) < tolerance:
            self._take(step, primal, dual)
            if self.point.inaccuracy < tolerance:
                return True
            self.point = old
        return False

    def _leap(self, step: Step, lengths: tuple[float, float], enough: _Enough) -> bool:
        """Go nearly to the edge of the cone if that is `enough`: no later step needs the room."""
        old, (primal, dual) = self.point, (min(2.0, _MOST_SHARE * length) for length in lengths)
        values = old.primal + primal * step.p, old.dual + dual * float(self._form.constant @ step.y)
        if enough(*values, old.residual):
            self._take(step, primal, dual)
            if enough(self.point.primal, self.point.dual, self.point.residual):
                return True
            self.point = old
        return False
