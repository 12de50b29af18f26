"""The search under a function's group: solve, then round the dual or a solution on exact faces."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from flint import fmpq_mat

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.group import Group, find_query_group
from qqtui.quantum.proofs.numerics.guessing import lost_directions
from qqtui.quantum.proofs.numerics.nearest import CLEAR_MARGIN, Nearest
from qqtui.quantum.proofs.orbits.duals import round_error_bound
from qqtui.quantum.proofs.orbits.faces import Faces, first_faces, narrowed
from qqtui.quantum.proofs.orbits.reduction import OrbitReduction
from qqtui.quantum.proofs.orbits.rounding import round_solution
from qqtui.quantum.proofs.progress import FACES, ROUNDING, SOLVING, ProofProgress
from qqtui.quantum.proofs.trusted.certificate import EXACT, NOT_EXACT, Certificate
from qqtui.quantum.proofs.trusted.scope import ORBITS
from qqtui.quantum.sdp.fourier import FourierForm
from qqtui.quantum.sdp.sizing import require_memory
from qqtui.quantum.solvers.interior.method import solve_interior
from qqtui.quantum.solvers.margin import Margin, find_margin
from qqtui.quantum.solvers.program import Block, Program
from qqtui.support import limits

_DEEPER_FACES = 6
_SIZE = "size of the proof, in equations"
# A dual point is rounded only if its error is above this, and so many times the solve's inaccuracy.
_SMALLEST_ERROR, _ERROR_OVER_INACCURACY = 1e-8, 4


class OrbitSearch:
    """Finds certificates of the `orbits` form. What it returns is not yet checked."""

    def __init__(
        self,
        function: BooleanFunction,
        queries: int,
        progress: ProofProgress,
        most_equations: int,
    ) -> None:
        progress.stage(FACES)
        self._form = FourierForm(function, queries, group=find_query_group(function))
        self._progress, self._most_equations = progress, most_equations
        shape = self._form.shape
        limits.require(max(shape.stages), most_equations, _SIZE)
        require_memory(shape.bytes_needed(structured=True), None)
        generators = written_generators(self._form.group)
        self._blank = Certificate(function, queries, NOT_EXACT, ORBITS, {}, generators=generators)

    def candidates(self) -> Iterator[Certificate]:
        """An error bound and then an exact solution, as far as each is found."""
        for attempt in (self.error_bound, self.exact):
            if found := attempt():
                yield found

    def error_bound(self, tight: bool = False) -> Certificate | None:
        """A dual point, if the error is large enough to survive rounding."""
        self._progress.stage(SOLVING)
        point = solve_interior(self._form.program(), self._progress.iteration)
        if 1 - point.dual <= max(_SMALLEST_ERROR, _ERROR_OVER_INACCURACY * point.inaccuracy):
            return None
        self._progress.stage(ROUNDING)
        return round_error_bound(self._blank, self._form, point.multipliers, tight)

    def exact(self) -> Certificate | None:
        """A solution that is positive definite on the zero-error faces, or on guessed ones."""
        self._progress.stage(FACES)
        faces = first_faces(self._form, zero_error=True)
        for _ in range(_DEEPER_FACES):
            if not faces:
                break
            reduction = OrbitReduction(self._form, faces)
            program = self.affordable(reduction.program())
            self._progress.stage(SOLVING)
            margin = find_margin(program, self._progress.iteration, clear=CLEAR_MARGIN)
            if margin.interior:
                return self.solution(program, margin, reduction)
            if margin.infeasible or not (guesses := _guessed_faces(reduction, margin)):
                break
            self._progress.stage(FACES)
            faces = narrowed(self._form, reduction.faces | guesses)
        return None

    @cached_property
    def unconfined(self) -> OrbitReduction:
        """The program on the faces of all solutions, whatever their error."""
        self._progress.stage(FACES)
        return OrbitReduction(self._form, first_faces(self._form, zero_error=False))

    def solution(
        self, program: Program, margin: Margin, reduction: OrbitReduction | None = None
    ) -> Certificate:
        """Round a positive definite solution on a reduction's faces, by default `unconfined`."""
        reduction = reduction or self.unconfined
        self._progress.stage(ROUNDING)
        near = reduction.in_integer_bases(Nearest(program).projected(margin.blocks))
        return replace(
            self._blank,
            claim=EXACT,
            matrices=round_solution(reduction, program, near),
            bases={name: fmpq_mat(face.basis) for name, face in reduction.faces.items()},
            frames={name: face.frame.tolist() for name, face in reduction.faces.items()},
        )

    def affordable(self, program: Program) -> Program:
        """Refuse a program with too many equations. All steps are made exact together."""
        equations = sum(equation.rows for equation in program.equations)
        limits.require(equations, self._most_equations, _SIZE)
        return program


def written_generators(group: Group) -> list[list[int]]:
    """As a certificate lists them. The null query is bit n+1, and is named only if it moves."""
    if not group.moves_null_query:
        return [group.signed_images(element) for element in group.generators]
    width = group.function.n + 1

    def renumbered(image: int) -> int:
        bit = abs(image) - 1 or width
        return bit if image > 0 else -bit

    listed = (group.register_images(element) for element in group.generators)
    return [[renumbered(image) for image in (*images[1:], images[0])] for images in listed]


def _guessed_faces(reduction: OrbitReduction, margin: Margin) -> Faces:
    """The faces of the blocks that are singular, less their kernels where those look rational."""
    guesses = {}
    for name, triangle in reduction.triangles.items():
        lost = lost_directions(margin.blocks[Block(*name)], triangle.T)
        if lost is not None:
            guesses[name] = reduction.faces[name].cut(lost.numer_denom()[0])
    return guesses
