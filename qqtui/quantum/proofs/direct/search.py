"""The search in the literal and block forms, on the checker's own constraints and faces."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from flint import fmpq_mat
from scipy.linalg import inv

from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.proofs.direct.duals import round_error_bound, round_obstruction, worth_bounding
from qqtui.quantum.proofs.direct.reduction import Reduction, to_floats
from qqtui.quantum.proofs.direct.rounding import round_solution
from qqtui.quantum.proofs.numerics.guessing import lost_directions
from qqtui.quantum.proofs.numerics.nearest import CLEAR_MARGIN
from qqtui.quantum.proofs.progress import FACES, ROUNDING, SOLVING, ProofProgress
from qqtui.quantum.proofs.trusted.certificate import EXACT, NOT_EXACT, Certificate
from qqtui.quantum.proofs.trusted.constraints import FORMS, Constraints, Name
from qqtui.quantum.proofs.trusted.faces import annihilator, echelon, find_faces, narrowed
from qqtui.quantum.solvers.interior.method import solve_interior
from qqtui.quantum.solvers.margin import Margin, find_margin
from qqtui.quantum.solvers.program import Block, Program
from qqtui.support import limits

_BOUND_POINTS = {"literal": 64, "blocks": 15}  # past these, a bound costs far more than the proof
_DEEPER_FACES = 5


class DirectSearch:
    """What it returns is not yet checked."""

    def __init__(
        self,
        function: BooleanFunction,
        queries: int,
        form: str,
        progress: ProofProgress,
        most: int,
    ) -> None:
        self._blank = Certificate(function, queries, NOT_EXACT, form, {})
        self._progress, self._most = progress, min(most, limits.STEP_EQUATIONS)

    @cached_property
    def _constraints(self) -> Constraints:
        return FORMS[self._blank.form](self._blank.function, self._blank.queries)

    def decide(self) -> Certificate | None:
        """An exact solution, or an obstruction."""
        self._progress.stage(FACES)
        reduction = Reduction(self._constraints, find_faces(self._constraints, zero_error=True))
        if not reduction.unknowns:
            return round_obstruction(self._blank, reduction, (-np.ones((1, 1)),))
        program = self.affordable(reduction.program())
        margin = self._margin(program)
        if margin.infeasible:
            self._progress.stage(ROUNDING)
            return round_obstruction(self._blank, reduction, margin.multipliers)
        for _ in range(_DEEPER_FACES):
            if margin.interior and (found := self.solution(program, margin, reduction)):
                return found
            self._progress.stage(FACES)
            face = narrowed(self._constraints, _guessed_faces(reduction, margin))
            if face == reduction.face or not any(basis.nrows() for basis in face.values()):
                break
            reduction = Reduction(self._constraints, face)
            margin = self._margin(program := reduction.program())
            if margin.infeasible:  # on a guessed face, which shows nothing
                break
        return None

    def _margin(self, program: Program) -> Margin:
        self._progress.stage(SOLVING)
        return find_margin(program, self._progress.iteration, clear=CLEAR_MARGIN)

    @property
    def bound_is_cheap(self) -> bool:
        return len(self._constraints.value) <= _BOUND_POINTS[self._blank.form]

    @cached_property
    def unconfined(self) -> Reduction:
        """The program on the faces of all solutions, whatever their error."""
        self._progress.stage(FACES)
        return Reduction(self._constraints, find_faces(self._constraints, zero_error=False))

    def error_bound(self, tight: bool = False) -> Certificate | None:
        """A dual point says more than an obstruction, where the error is large enough to round."""
        program = self.unconfined.program(with_success=True)
        self._progress.stage(SOLVING)
        point = solve_interior(program, self._progress.iteration)
        if not worth_bounding(point):
            return None
        self._progress.stage(ROUNDING)
        return round_error_bound(self._blank, self.unconfined, point.multipliers, tight)

    def solution(
        self, program: Program, margin: Margin, reduction: Reduction | None = None
    ) -> Certificate | None:
        reduction = reduction or self.unconfined
        self._progress.stage(ROUNDING)
        if not (matrices := round_solution(reduction, program, margin)):
            return None
        empty = dict.fromkeys(reduction.face, fmpq_mat(0, 0))
        return replace(self._blank, claim=EXACT, matrices=empty | matrices, bases=reduction.face)

    def affordable(self, program: Program) -> Program:
        """The steps are made exact one at a time."""
        stages = np.bincount(
            [e.stage for e in program.equations], [e.rows for e in program.equations]
        )
        limits.require(
            int(stages.max()), self._most, "size of the proof, in equations at one query"
        )
        return program


def _guessed_faces(reduction: Reduction, margin: Margin) -> dict[Name, fmpq_mat]:
    face = dict(reduction.face)
    for name, frame in reduction.unknowns.items():
        lost = lost_directions(margin.blocks[Block(*name)], inv(to_floats(frame.change)))
        if lost is not None:
            face[name] = echelon((annihilator(lost) * frame.basis).tolist(), frame.basis.ncols())
    return face
