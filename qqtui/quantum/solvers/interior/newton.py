"""The Newton equations at one interior point, under Nesterov-Todd scaling.

    A dx + dp d = the primal gap      A^T dy - ds = -the dual gap      d·dy = the gap in scale

and the scaled parts G^-1 dX G^-T and G^T dS G have a given sum.
"""

from dataclasses import dataclass, replace

import numpy as np

from qqtui.quantum.solvers.interior.schur import SchurComplement
from qqtui.quantum.solvers.standard import Point, StandardForm
from qqtui.support.arrays import Floats

_MOST_REFINEMENTS = 25
_REFINEMENT_PATIENCE = 5
# A step may miss its equations by this share of the complementarity, within these bounds. The
# least is rounding, and the most keeps an early step's error from outlasting the solve.
_MISS_SHARE, _LEAST_MISS, _MOST_MISS = 1e-4, 1e-12, 1e-10
_LONGEST_STEP = 1e9  # stands for a direction that never leaves the cone


@dataclass(frozen=True)
class Step:
    """`x` is left out until it is needed, since most steps only lead to a better one."""

    p: float
    y: Floats
    s: Floats
    scaled_x: Floats
    scaled_s: Floats
    x: Floats | None = None


class Newton:
    def __init__(self, form: StandardForm) -> None:
        self._form, self._schur = form, SchurComplement(form)
        self.large = self._schur.large
        self._apply, self._transpose = form.operators()
        self._identity = form.identity()
        self._padding = [np.eye(group.size) - group.of(self._identity) for group in form.groups]

    def measure(self, x: Floats, p: float, y: Floats, s: Floats) -> Point:
        return Point(self._form, (x, p), (y, s), self._apply(x), self._adjoint(y))

    def _adjoint(self, y: Floats) -> Floats:
        return self._form.symmetric(self._transpose(y))

    def linearise(self, point: Point) -> None:
        """Find G with G^T S G = G^-1 X G^-T = diag(λ), and the two means of each λ_i and λ_j."""
        self._point, self._factors = point, []
        scaling, self._mean, self._geometric = np.empty((3, self._form.length))
        for group, padding in zip(self._form.groups, self._padding, strict=True):
            lower = np.linalg.cholesky(group.of(point.x) + padding) - padding
            # The padding has eigenvalue 0, so it keeps its place before the positive ones.
            squares, vectors = np.linalg.eigh(lower.mT @ group.of(point.s) @ lower)
            squares += padding.diagonal(axis1=1, axis2=2)
            if not squares.min() > 0:
                raise np.linalg.LinAlgError("the dual point left the cone")
            values = np.sqrt(squares)
            roots, halves = np.sqrt(values), values / 2
            factor = np.divide(lower @ vectors, roots[:, None, :], out=group.of(scaling))
            self._factors.append((factor, factor.mT.copy()))
            np.add(halves[:, :, None], halves[:, None, :], out=group.of(self._mean))
            np.multiply(roots[:, :, None], roots[:, None, :], out=group.of(self._geometric))
        self.scaled_point = self._identity * self._mean
        self._scaled_dual_gap = self._scaled(point.dual_gap)
        self._schur.factor(scaling)
        self._along_p = self._schur.solve(self._form.direction)

    def _scaled(self, s: Floats) -> Floats:
        """G^T S G."""
        found = np.empty_like(s)
        for group, (factor, transposed) in zip(self._form.groups, self._factors, strict=True):
            np.matmul(transposed @ group.of(s), factor, out=group.of(found))
        return found

    def _unscaled(self, x: Floats) -> Floats:
        """G X G^T."""
        found = np.empty_like(x)
        for group, (factor, transposed) in zip(self._form.groups, self._factors, strict=True):
            np.matmul(factor @ group.of(x), transposed, out=group.of(found))
        return found

    def product(self, step: Step) -> Floats:
        """The symmetric part of dX dS, scaled: what the linear equations leave out."""
        found = np.empty(self._form.length)
        for group in self._form.groups:
            np.matmul(group.of(step.scaled_x), group.of(step.scaled_s), out=group.of(found))
        return self._form.symmetric(found)

    def complementarity(self, step: Step, primal: float, dual: float) -> float:
        """<X, S> after steps of these lengths."""
        x, s = self.scaled_point + primal * step.scaled_x, self.scaled_point + dual * step.scaled_s
        return float(x @ s)

    def scaled_sum(self, target: Floats) -> Floats:
        """The sum of the scaled parts that takes X S to `target`, to first order."""
        return target / self._mean - self.scaled_point

    def direction(self, scaled_sum: Floats) -> Step:
        point = self._point
        x = self._unscaled(scaled_sum - self._scaled_dual_gap)
        y, p = self._solve(self._apply(x) - point.primal_gap, point.scale_gap)
        s = point.dual_gap + self._adjoint(y)
        scaled_s = self._scaled(s)
        return Step(p, y, s, scaled_sum - scaled_s, scaled_s)

    def primal_part(self, step: Step) -> Floats:
        return self._unscaled(step.scaled_x) if step.x is None else step.x

    def refined(self, step: Step) -> Step:
        """Near the optimum the factor is only a preconditioner. Conjugate gradients against the
        true operator keep the equations from drifting."""
        point, d = self._point, self._form.direction
        allowed = _LEAST_MISS + min(_MISS_SHARE * point.complementarity, _MOST_MISS)
        best = step = replace(step, x=(x := self.primal_part(step)))
        least, best_count, search, last = np.inf, 0, 0 * d, np.inf
        for count in range(_MOST_REFINEMENTS):
            missing = self._apply(x) + step.p * d - point.primal_gap
            if (size := float(np.abs(missing).max())) < least:
                best, least, best_count = step, size, count
            if size < allowed or count > best_count + _REFINEMENT_PATIENCE:
                break
            change, more = self._solve(missing, 0.0)
            if not (energy := float((missing + more * d) @ change)) > 0:
                break
            search, last = change + energy / last * search, energy
            slack = self._adjoint(search)
            scaled = self._scaled(slack)
            length = energy / float(scaled @ scaled)
            y, s, scaled = step.y + length * search, step.s + length * slack, length * scaled
            x = x - self._unscaled(scaled)
            step = Step(step.p + more, y, s, step.scaled_x - scaled, step.scaled_s + scaled, x)
        return best

    def _solve(self, side: Floats, along: float) -> tuple[Floats, float]:
        """y and p with M y = side + p d and d·y = along, where M is the Schur complement."""
        y, d = self._schur.solve(side), self._form.direction
        p = float((along - d @ y) / (d @ self._along_p))
        return y + p * self._along_p, p

    def lengths(self, step: Step) -> tuple[float, float]:
        """How far the primal and the dual point can move before they leave the cone."""
        primal, dual = (self._extremes(part)[0] for part in (step.scaled_x, step.scaled_s))
        return _length(primal), _length(dual)

    def affine_lengths(self, step: Step) -> tuple[float, float]:
        """The same for the predictor, whose two parts add up to -I relative to the point."""
        least, most = self._extremes(step.scaled_s)
        return _length(-1 - most), _length(least)

    def _extremes(self, scaled: Floats) -> tuple[float, float]:
        """The least and the largest eigenvalue of a change, relative to the point."""
        relative = scaled / self._geometric
        values = np.concatenate(
            [np.linalg.eigvalsh(group.of(relative)).ravel() for group in self._form.groups]
        )
        return float(values.min()), float(values.max())


def _length(least: float) -> float:
    return 1 / max(-least, 1 / _LONGEST_STEP)
