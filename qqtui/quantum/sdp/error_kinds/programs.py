"""The query program for another kind of error. Only its last step differs from the worst case's.

On average, the success rows are summed with the prior's weights. An answer is never wrong just when
its amplitudes vanish on every input with another output, so its blocks keep to those polynomials.
With zero error every answer's do, and further blocks, for "don't know", take the rest.

The program is reduced by the symmetries that keep the prior, or the answer that is never wrong.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import comb

import numpy as np

from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.npn import simplest
from qqtui.functions.symmetry.group import find_query_group, query_group_keeping
from qqtui.quantum.sdp.blocks import BlockForm, complement_renaming
from qqtui.quantum.sdp.error_kinds.kinds import AVERAGE, ZERO, ErrorKind
from qqtui.quantum.sdp.error_kinds.priors import Prior, uniform_prior
from qqtui.quantum.sdp.formulations import choose_formulation
from qqtui.quantum.sdp.fourier import FourierForm
from qqtui.quantum.sdp.sizing import require_solvable
from qqtui.quantum.solvers.program import Block, BlockTerm, Equation, Program, success_rows
from qqtui.support.arrays import Floats
from qqtui.support.errors import InputError

_DONT_KNOW = -1  # the register of the blocks that give no answer
_ROUNDING = 1e-13  # for an entry of a product of matrices with orthonormal columns
# A success row whose entries are all smaller than this cannot reach the solver's resolution.
_HOPELESS = 1e-9


class ErrorProgram:
    """The program of a function for a kind of error, made from a `form` of the worst case's."""

    def __init__(
        self,
        function: BooleanFunction,
        queries: int,
        kind: ErrorKind,
        formulation: str = "auto",
        memory_gib: float | None = None,
    ) -> None:
        function, kind = _simplified(function, kind, formulation.lower() == "auto")
        self._function, self._kind, self._queries = function, kind, min(queries, function.n)
        self._code = None if kind.output is None else function.code_of(kind.output)
        self.formulation = choose_formulation(function, formulation)
        if self.formulation == "paper":
            raise InputError("the paper's form is for the worst case; leave out --formulation")
        by_weight = self._chances_by_weight() if function.symmetric else None
        if by_weight is None and formulation.lower() == "auto":
            self.formulation = "fourier"
        self.form: BlockForm | FourierForm
        if self.formulation == "fourier":
            self.form, self._row_chances = self._fourier_form(memory_gib)
        elif by_weight is None:
            raise InputError("the block form needs a prior that depends on the weight |x| alone")
        else:
            self.form, self._row_chances = self._block_form(by_weight)

    def _chances_by_weight(self) -> Floats | None:
        """The prior's total on each Hamming weight, unless it tells inputs of one weight apart."""
        function, prior = self._function, self._kind.prior
        inside = (function.entries != OUTSIDE).tolist()
        counts = [comb(function.n, w) * inside[w] for w in range(function.n + 1)]
        if prior is None:
            return np.array([count / function.size for count in counts])
        pairs = {(x.bit_count(), p) for x, p in prior.on(function).items()}
        each = dict(pairs)
        if len(each) < len(pairs):
            return None
        return np.array([count * each.get(w, 0.0) for w, count in enumerate(counts)])

    def _block_form(self, by_weight: Floats) -> tuple[BlockForm, Floats]:
        """The form, and the prior's total on the inputs that each success row stands for."""
        renaming = complement_renaming(self._function) or {}
        keeps_output = self._code is None or renaming.get(self._code) == self._code
        keeps_prior = np.array_equal(by_weight, by_weight[::-1])
        form = BlockForm(self._function, self._queries, keeps_output and keeps_prior)
        stands_for_two = (2 * form.weights < form.n) & (form.classes == 2)
        return form, by_weight[form.weights] * (1 + stands_for_two)

    def _fourier_form(self, memory_gib: float | None) -> tuple[FourierForm, Floats]:
        """The form, and the prior's total on the inputs that each success row stands for."""
        function, prior = self._function, self._kind.prior
        require_solvable(function, self._queries, memory_gib)
        if prior:
            chances = np.array(prior.chances)
            group = query_group_keeping(function, np.unique(chances, return_inverse=True)[1])
        else:
            chances, group = np.full(function.size, 1 / function.size), find_query_group(function)
        if self._code is not None:
            group = group.stabiliser(group.output_point(self._code))
        form = FourierForm(function, self._queries, memory_gib, group)
        by_orbit = np.bincount(form.group.input_orbits, chances)
        return form, by_orbit[np.concatenate(list(form.answered.values()))]

    def program(self) -> Program | None:
        """None if the success is 0, since some input can never get its answer."""
        program = self.form.program()
        if self._kind.name == AVERAGE:
            return _on_average(program, self._queries, self._row_chances)
        faces = {
            block: self.form.never_wrong(block)
            for block in program.sizes
            if block.step == self._queries and self._code in (None, block.register)
        }
        program = _on_faces(program, faces)
        if any(_has_a_hopeless_row(each) for each in program.equations if each.diagonal):
            return None
        return _with_dont_know(program, self._queries) if self._kind.name == ZERO else program


def _simplified(
    function: BooleanFunction, kind: ErrorKind, may_move_bits: bool
) -> tuple[BooleanFunction, ErrorKind]:
    """A problem with the same success: on the prior's inputs alone, or else the `simplest`."""
    if kind.name == AVERAGE and (prior := kind.prior or uniform_prior(function)):
        chances = prior.on(function)
        rest = BooleanFunction.from_inputs(function.n, {x: function.on_bits(x) for x in chances})
        on_bits = Prior(tuple(map(rest.input_text, chances)), tuple(chances.values()), prior.source)
        return rest, replace(kind, prior=on_bits)
    if not may_move_bits:
        return function.on_bits, kind
    core = function.reduced()
    if kind.output is not None and not core.tabular:
        # `simplest` numbers such a function's outputs in the order in which they first occur.
        order = list(dict.fromkeys(output for _, output in core.items()))
        kind = replace(kind, output=order.index(kind.output))
    return simplest(core), kind


def _on_average(program: Program, queries: int, row_chances: Floats) -> Program:
    """The weighted sum of the success rows becomes the objective, and one row holds p to 0."""
    costs: dict[Block, Floats] = {}
    for equation in (each for each in program.equations if each.diagonal):
        chances, row_chances = np.split(row_chances, [equation.dimension])
        for block, weight, rows in equation.terms:
            costs[block] = costs.get(block, 0.0) - weight * (rows.T * chances) @ rows
    spare = Block(queries, _DONT_KNOW)
    at_most_zero = success_rows(queries, [BlockTerm(spare, -1.0, np.ones((1, 1)))])
    kept = [each for each in program.equations if not each.diagonal]
    return Program(program.sizes | {spare: 1}, (*kept, at_most_zero), costs)


def _on_faces(program: Program, faces: dict[Block, Floats]) -> Program:
    """Each block X that has a face F becomes F X F^T, and goes if F has no column."""

    def on_faces(terms: tuple[BlockTerm, ...]) -> Iterator[BlockTerm]:
        for term in terms:
            if term.block not in faces:
                yield term
            elif (np.abs(matrix := term.matrix @ faces[term.block]) > _ROUNDING).any():
                yield term._replace(matrix=matrix)

    sizes = program.sizes | {block: face.shape[1] for block, face in faces.items()}
    equations = (replace(each, terms=tuple(on_faces(each.terms))) for each in program.equations)
    return Program({block: side for block, side in sizes.items() if side}, tuple(equations))


def _has_a_hopeless_row(equation: Equation) -> bool:
    largest = np.zeros(equation.dimension)
    for term in equation.terms:
        largest = np.maximum(largest, np.abs(term.matrix).max(axis=1))
    return bool(largest.min() < _HOPELESS)


def _with_dont_know(program: Program, queries: int) -> Program:
    """Each equation of the last step gets a block of its own, for what no answer takes."""
    sizes, equations = dict(program.sizes), list(program.equations)
    for number, equation in enumerate(program.equations):
        if equation.stage == queries and not equation.diagonal:
            rest = BlockTerm(Block(queries, _DONT_KNOW, number), 1.0, np.eye(equation.dimension))
            sizes[rest.block] = equation.dimension
            equations[number] = replace(equation, terms=(*equation.terms, rest))
    return Program(sizes, tuple(equations))
