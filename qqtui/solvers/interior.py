"""A primal-dual interior-point method for the block program.

Nesterov-Todd scaling with Mehrotra's predictor and corrector. It exists because general solvers
put a dense matrix of side size²/2 into their KKT system for every block. docs/performance.md has
what that costs them here.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qqtui.functions.bits import Floats
from qqtui.solvers.program import Iterate, Program, Progress
from qqtui.solvers.schur import SchurComplement
from qqtui.solvers.standard import Point, StandardForm
from qqtui.solvers.threads import threads

NAME = "interior"
_MOST_ITERATIONS = 80
_MOST_REFINEMENTS = 25
_PATIENCE = 4
_Enough = Callable[[float, float, float], bool]


@dataclass(frozen=True)
class Start:
    """x = primal·I and s = slack·I, with the given p and multipliers."""

    primal: float = 10.0
    slack: float = 1.0
    p: float = 0.0
    multipliers: list[Floats] | None = None


@dataclass(frozen=True)
class _Step:
    p: float
    y: Floats
    x: Floats
    s: Floats
    scaled_x: Floats
    scaled_s: Floats


def solve_interior(
    program: Program,
    progress: Progress | None = None,
    start: Start | None = None,
    enough: _Enough | None = None,
    tolerance: float = 1e-9,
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
        if count - best_count >= _PATIENCE and best.inaccuracy < 1e-4:
            reason = "stalled"
            break
        try:
            method.advance(enough)
        except np.linalg.LinAlgError:
            reason = "out of precision"
            break
    return form.iterate(NAME, reason, count, best)


class _Method:
    def __init__(self, form: StandardForm, start: Start) -> None:
        self._form, self._schur = form, SchurComplement(form)
        self._apply, self._transpose = form.operators()
        self._identity = form.identity()
        self._padding = [np.eye(g.size) - g.of(self._identity) for g in form.groups]
        self._order = float(self._identity.sum())
        y = form.pack(start.multipliers) if start.multipliers else 0 * form.constant
        self._move_to(start.primal * self._identity, start.p, y, start.slack * self._identity)

    def _move_to(self, x: Floats, p: float, y: Floats, s: Floats) -> None:
        self.point = Point(self._form, (x, p), (y, s), self._apply(x), self._adjoint(y))

    def _adjoint(self, y: Floats) -> Floats:
        return self._form.symmetric(self._transpose(y))

    def _congruence(self, factors: list[Floats], vector: Floats) -> Floats:
        pairs = zip(self._form.groups, factors, strict=True)
        return np.concatenate([(g @ group.of(vector) @ g.mT).ravel() for group, g in pairs])

    def advance(self, enough: _Enough | None) -> None:
        self._scale()
        self._schur.factor(np.concatenate([g.ravel() for g in self._forward]))
        self._along_p = self._schur.solve(self._form.direction)
        point = self._identity * self._mean
        affine = self._direction(-point, refine=False)
        lengths = self._lengths(affine)
        if enough and self._leap(affine, lengths, enough):
            return
        primal, dual = (min(1.0, length) for length in lengths)
        reached = (point + primal * affine.scaled_x) @ (point + dual * affine.scaled_s)
        centring = max(reached / self.point.complementarity, 0.0) ** max(
            1.0, 3 * min(primal, dual) ** 2
        )
        products = [g.of(affine.scaled_x) @ g.of(affine.scaled_s) for g in self._form.groups]
        second_order = self._form.symmetric(np.concatenate([p.ravel() for p in products]))
        target = min(centring, 1.0) * self.point.complementarity / self._order
        step = self._direction((target * self._identity - second_order) / self._mean - point, True)
        caution = 0.9 + 0.09 * min(primal, dual)
        lengths = self._lengths(step)
        if not (enough and self._leap(step, lengths, enough)):
            self._take(step, *(min(1.0, caution * length) for length in lengths))

    def _take(self, step: _Step, primal: float, dual: float) -> None:
        old = self.point
        x = old.x + primal * self._form.symmetric(step.x)
        self._move_to(x, old.p + primal * step.p, old.y + dual * step.y, old.s + dual * step.s)

    def _leap(self, step: _Step, lengths: tuple[float, float], enough: _Enough) -> bool:
        """Go nearly to the edge of the cone if that is `enough`: no later step needs the room."""
        old, (primal, dual) = self.point, (min(2.0, 0.99 * length) for length in lengths)
        values = old.primal + primal * step.p, old.dual + dual * float(self._form.constant @ step.y)
        if enough(*values, old.residual):
            self._take(step, primal, dual)
            if enough(self.point.primal, self.point.dual, self.point.residual):
                return True
            self.point = old
        return False

    def _scale(self) -> None:
        """Find G with G^T S G = G^-1 X G^-T = diag(λ), and the two means of each λ_i and λ_j."""
        self._forward, arithmetic, geometric = [], [], []
        for group, padding in zip(self._form.groups, self._padding, strict=True):
            lower = np.linalg.cholesky(group.of(self.point.x) + padding) - padding
            squares, vectors = np.linalg.eigh(lower.mT @ group.of(self.point.s) @ lower)
            squares += padding.diagonal(axis1=1, axis2=2)
            if not squares.min() > 0:
                raise np.linalg.LinAlgError("the dual point left the cone")
            values = np.sqrt(squares)
            roots = np.sqrt(values)
            self._forward.append(lower @ vectors / roots[:, None, :])
            arithmetic.append((values[:, :, None] + values[:, None, :]).ravel() / 2)
            geometric.append((roots[:, :, None] * roots[:, None, :]).ravel())
        self._backward = [g.mT for g in self._forward]
        self._mean, self._geometric = np.concatenate(arithmetic), np.concatenate(geometric)
        self._scaled_dual_gap = self._congruence(self._backward, self.point.dual_gap)

    def _direction(self, scaled_sum: Floats, refine: bool) -> _Step:
        """The Newton step whose scaled primal and dual parts add up to `scaled_sum`."""
        point, d = self.point, self._form.direction
        x = self._congruence(self._forward, scaled_sum - self._scaled_dual_gap)
        y, p = self._solve(self._apply(x) - point.primal_gap, point.scale_gap)
        s = point.dual_gap + self._adjoint(y)
        scaled_s = self._congruence(self._backward, s)
        x = self._congruence(self._forward, scaled_sum - scaled_s)
        if not refine:
            return _Step(p, y, x, s, scaled_sum - scaled_s, scaled_s)
        # Near the optimum the factor is only a preconditioner. Conjugate gradients against the
        # true operator keep the equations from drifting.
        best, least, search, last = None, np.inf, 0 * d, np.inf
        for count in range(_MOST_REFINEMENTS):
            missing = self._apply(x) + p * d - point.primal_gap
            if (size := float(np.abs(missing).max())) < least or best is None:
                best, least, best_count = (
                    _Step(p, y, x, s, scaled_sum - scaled_s, scaled_s),
                    size,
                    count,
                )
            if size < 1e-12 + 1e-4 * min(point.complementarity, 1e-6) or count > best_count + 5:
                break
            change, more = self._solve(missing, 0.0)
            if not (energy := float((missing + more * d) @ change)) > 0:
                break
            search, last = change + energy / last * search, energy
            slack = self._adjoint(search)
            scaled = self._congruence(self._backward, slack)
            length = energy / float(scaled @ scaled)
            y, s, scaled_s = y + length * search, s + length * slack, scaled_s + length * scaled
            x, p = x - length * self._congruence(self._forward, scaled), p + more
        assert best is not None
        return best

    def _solve(self, side: Floats, along: float) -> tuple[Floats, float]:
        """y and p with M y = side + p d and d·y = along, where M is the Schur complement."""
        y, d = self._schur.solve(side), self._form.direction
        p = float((along - d @ y) / (d @ self._along_p))
        return y + p * self._along_p, p

    def _lengths(self, step: _Step) -> tuple[float, float]:
        """How far the primal and the dual point can move before they leave the cone."""
        x, s = step.scaled_x / self._geometric, step.scaled_s / self._geometric
        least = np.full(2, -1e-9)
        for group in self._form.groups:
            values = np.linalg.eigvalsh(np.array([group.of(x), group.of(s)]))
            least = np.minimum(least, values[:, :, 0].min(axis=1))
        return -1 / least[0], -1 / least[1]
