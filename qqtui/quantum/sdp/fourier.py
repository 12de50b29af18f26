"""The Fourier form of the query program, reduced by its group. For any function.

After j queries each amplitude is a polynomial of degree <= j on the promise, so the paper's M_i^(j)
is X_j A_i^(j) X_j^T for a basis X_j of those. Unlike the paper's form, this one has strictly
feasible points.

Averaged over the group, one register stands for each orbit of registers or outputs, with a block
for each irreducible of its stabiliser, and each step has an equation for each irreducible of the
group. A group that moves the null query acts in one way on the even steps and in another on the
odd ones. docs/solving.md derives all this.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import oracle_signs
from qqtui.functions.symmetry.group import Group, find_query_group, trivial_group
from qqtui.functions.symmetry.splitting import Component, averaging_maps, split
from qqtui.quantum.sdp.sizing import (
    Shape,
    least_bytes,
    require_memory,
    require_solvable,
    triangle_size,
)
from qqtui.quantum.sdp.spaces import distinct_registers, polynomial_layers
from qqtui.quantum.solvers.program import (
    Block,
    BlockTerm,
    Equation,
    Program,
    conservation,
    success_rows,
)
from qqtui.support import limits
from qqtui.support.arrays import Floats, Ints

# With fewer polynomials than this, the whole solve takes less time than the split would save.
_WORTH_SPLITTING = 20
_NOISE = 1e-7  # for a singular value of some rows of orthonormal columns


@dataclass(frozen=True)
class Register:
    """A variable (0 for none) or an output's code, which stands for its whole orbit."""

    number: int
    stabiliser: Group
    point: int


class _SplitRegister(NamedTuple):
    """A register at some steps on which the group acts alike, and its parts there."""

    register: Register
    steps: range
    parts: list[Component]


class FourierForm:
    """The program of a function under a `group`, which by default is its whole query group."""

    def __init__(
        self,
        function: BooleanFunction,
        queries: int,
        memory_gib: float | None = None,
        group: Group | None = None,
    ) -> None:
        self.function, self.queries = function, queries
        self.layers, self.group = _layers_and_group(function, queries, memory_gib, group)
        self._known_splits: dict[tuple[Group, int], list[Component] | None] = {}
        if not all(self._split(self.group, steps[-1]) for steps in self._alike(queries + 1)):
            self.group = trivial_group(function)

    def _alike(self, count: int) -> list[range]:
        """The first `count` steps, in classes on each of which the group acts in one way."""
        period = 2 if self.group.moves_null_query else 1
        return [range(first, count, period) for first in range(min(period, count))]

    def _split(self, group: Group, step: int) -> list[Component] | None:
        if (group, step) not in self._known_splits:
            layers = _invariant_layers(self.layers, step, group.moves_null_query)
            self._known_splits[group, step] = split(group, layers, group.acts_with_signs(step))
        return self._known_splits[group, step]

    def components_at(self, step: int) -> list[Component]:
        """The irreducibles of the group's action at a step. Use just their first `side(step)`."""
        (steps,) = (steps for steps in self._alike(self.queries + 1) if step in steps)
        return self._split(self.group, steps[-1]) or []

    @property
    def components(self) -> list[Component]:
        return self.components_at(0)

    def _register(self, number: int, point: int) -> Register:
        return Register(number, self.group.stabiliser(point), point)

    @cached_property
    def reading(self) -> list[Register]:
        """A register for each orbit that may be queried. Copies of a bit lie in its orbit."""
        useful = set(distinct_registers(self.function))
        firsts = [orbit[0] for orbit in self.group.register_orbits if orbit[0] in useful]
        return [self._register(i, self.group.register_point(i)) for i in firsts]

    @cached_property
    def answering(self) -> list[Register]:
        """A register for each orbit of outputs."""
        firsts = [orbit[0] for orbit in self.group.output_orbits]
        return [self._register(code, self.group.output_point(code)) for code in firsts]

    def parts(self, register: Register, step: int) -> list[Component]:
        """The polynomials of a step, split under the register's stabiliser.

        They serve the earlier steps too: all of them if the stabiliser fixes the null query, and
        otherwise those of the same parity. If no split is found, one whole part is right as well.
        """
        if register.stabiliser is self.group:
            return self.components_at(step)
        found = self._split(register.stabiliser, step)
        return found or self._split(trivial_group(self.function), step) or []

    @cached_property
    def _split_registers(self) -> list[_SplitRegister]:
        found, last = [], self.queries
        for register in self.reading:
            for steps in self._alike(last):
                degree = steps[-1] if register.stabiliser.moves_null_query else last - 1
                found.append(_SplitRegister(register, steps, self.parts(register, degree)))
        for register in self.answering:
            parts = self.parts(register, last)
            found.append(_SplitRegister(register, range(last, last + 1), parts))
        return found

    @cached_property
    def _columns(self) -> dict[Block, Floats]:
        """The orthonormal columns of each block, with a row for each input."""
        found = {}
        for register, steps, parts in self._split_registers:
            for part, component in enumerate(parts):
                basis = component.basis
                for step in steps:
                    if side := component.side(step):
                        found[Block(step, register.number, part)] = basis[:, :side]
        return found

    @property
    def shape(self) -> Shape:
        steps, input_orbits = range(self.queries + 1), int(self.group.input_orbits.max()) + 1
        sides = [[each.side(step) for each in self.components_at(step)] for step in steps]
        stages = [sum(map(triangle_size, each)) for each in sides]
        stages[-1] += input_orbits
        blocks = [columns.shape[1] for columns in self._columns.values()]
        return Shape(stages, blocks, input_orbits * sum(sides[-1]))

    @property
    def small_entries(self) -> bool:
        """Unreduced, a step's trace is spread over large blocks, and starting there saves a sixth
        of the iterations. Under a group it costs as many.
        """
        return self.group.order == 1

    def program(self) -> Program:
        """An equation for each step and component, in that order, and then the success rows."""
        signs = oracle_signs(self.function.bits).astype(float)
        terms = defaultdict[tuple[int, int], list[BlockTerm]](list)
        for each in self._split_registers:
            for equation, term in self._terms(each, None):
                terms[equation].append(term)
            if each.steps[0] < self.queries:
                for equation, term in self._terms(each, signs[:, [each.register.number]]):
                    terms[equation].append(term)
        equations = [
            conservation(step, each, np.ones(1) if step == 0 else None)
            for (step, _), each in sorted(terms.items())
        ]
        sizes = {block: columns.shape[1] for block, columns in self._columns.items()}
        return Program(sizes, (*equations, *self.success_equations(self._columns)))

    def _terms(
        self, split_register: _SplitRegister, oracle: Floats | None
    ) -> Iterator[tuple[tuple[int, int], BlockTerm]]:
        """A register's terms, each with the step and the component of its equation.

        Without an `oracle`, they are its blocks' share of their own step's Gram matrix. With the
        column of its signs, they are what its blocks bring to the next step, to be subtracted.
        """
        register, steps, parts = split_register
        later, weight = (0, 1.0) if oracle is None else (1, -1.0)
        bases = [each.basis[:, : each.side(steps[-1])] for each in parts]
        if oracle is not None:
            bases = [basis * oracle for basis in bases]
        components = self.components_at(steps[-1] + later)
        for part, maps in enumerate(averaging_maps(components, bases)):
            for step in steps:
                block, width = Block(step, register.number, part), parts[part].side(step)
                for target, stack in maps.items():
                    for matrix in stack[:, : components[target].side(step + later), :width]:
                        if matrix.any():
                            yield (step + later, target), BlockTerm(block, weight, matrix)

    @cached_property
    def answered(self) -> dict[int, Ints]:
        """For each output that stands for an orbit, the orbits of inputs on which it occurs."""
        orbits, answers = self.group.input_orbits, self.function.answers
        return {each.number: np.unique(orbits[answers == each.number]) for each in self.answering}

    def success_equations(self, columns: dict[Block, Floats]) -> list[Equation]:
        """One for each output in `answered`, with a row for each of its orbits of inputs."""
        terms: dict[int, list[BlockTerm]] = {code: [] for code in self.answered}
        for block, basis in columns.items():
            if block.step == self.queries:
                terms[block.register] += self._answer_terms(block, basis)
        return [success_rows(self.queries, each) for each in terms.values()]

    def _answer_terms(self, block: Block, columns: Floats) -> list[BlockTerm]:
        """An orbit of inputs succeeds with the mean of the block's diagonal where it is right."""
        every_orbit, right = self.group.input_orbits, self.function.answers == block.register
        orbits = every_orbit[right]
        rows = columns[right] * np.sqrt(len(every_orbit) / np.bincount(every_orbit))[orbits, None]
        if self.group.order == 1:
            return [BlockTerm(block, 1.0, rows)]
        return [
            BlockTerm(block, 1.0, matrix) for matrix in _compressed(rows, orbits) if matrix.any()
        ]

    def never_wrong(self, block: Block) -> Floats:
        """Orthonormal columns for the vectors of an answer's block that vanish on other outputs."""
        wrong = self._columns[block][self.function.answers != block.register]
        _, values, vectors = np.linalg.svd(np.linalg.qr(wrong, mode="r"))
        return vectors[np.count_nonzero(values > _NOISE) :].T

    def grams(self, blocks: dict[Block, Floats]) -> dict[tuple[int, int], Floats]:
        """The paper's matrices by (step, register), with a row for each input in the promise."""
        sums: dict[tuple[int, int], Floats] = {}
        for block, matrix in blocks.items():
            columns, key = self._columns[block], (block.step, block.register)
            sums[key] = sums.get(key, 0.0) + self.function.size * columns @ matrix @ columns.T
        return spread(self.group, self.queries, sums)


def _compressed(rows: Floats, orbits: Ints) -> Floats:
    """Matrices with one row for each orbit, whose rows have the same sum of r^T r as its own.

    An SVD of each orbit's rows needs only as many matrices as their rank.
    """
    counts = np.unique(orbits, return_counts=True)[1]
    members, starts = orbits.argsort(), counts.cumsum() - counts
    stack = np.zeros((min(int(counts.max()), rows.shape[1]), len(counts), rows.shape[1]))
    for count in np.unique(counts):
        chosen = np.flatnonzero(counts == count)
        alike = rows[members[starts[chosen, None] + np.arange(count)]]
        _, values, vectors = np.linalg.svd(alike, full_matrices=False)
        factors = np.where(values > _NOISE, values, 0.0)[:, :, None] * vectors
        stack[: values.shape[1], chosen] = factors.swapaxes(0, 1)
    return stack


def spread(
    group: Group, queries: int, sums: dict[tuple[int, int], Floats]
) -> dict[tuple[int, int], Floats]:
    """From one matrix for some registers to the group's average, with a matrix for every one."""
    function = group.function
    number_at = [*range(1, function.n + 1), *function.codes, 0]  # the points after the inputs
    stabilisers: dict[int, Group] = {}
    grams: dict[tuple[int, int], Floats] = {}
    for (step, register), matrix in sums.items():
        point = group.register_point(register) if step < queries else group.output_point(register)
        if point not in stabilisers:
            stabilisers[point] = group.stabiliser(point)
        routes = group.transversal(point)
        share = stabilisers[point].averaged(matrix, step) / len(routes)
        for there, element in routes.items():
            signs = group.signs(element[None]) if group.acts_with_signs(step) else np.ones((1, 1))
            back, key = element[: function.size].argsort(), (step, number_at[there - function.size])
            grams[key] = grams.get(key, 0.0) + (signs.T * share * signs)[np.ix_(back, back)]
    return grams


def _invariant_layers(layers: list[Floats], step: int, by_parity: bool) -> list[Floats]:
    """The layers up to a step, each of them invariant under the group's action at that step.

    A group that moves the null query keeps only the spaces of degrees step, step - 2, and so on.
    So `by_parity` joins each layer of the other parity to the next, and leaves its place empty.
    """
    if not by_parity:
        return layers[: step + 1]
    joined = [layers[0][:, :0]] * (step + 1)
    for degree, layer in enumerate(layers[: step + 1]):
        place = degree + (step - degree) % 2
        joined[place] = np.hstack([joined[place], layer])
    return joined


def _layers_and_group(
    function: BooleanFunction, queries: int, memory_gib: float | None, group: Group | None
) -> tuple[list[Floats], Group]:
    """The layers, and the group if it is worth using. A hopeless size is refused on the way."""
    require_solvable(function, queries, memory_gib)
    layers, dimension = [], 0
    for layer in polynomial_layers(function, queries):
        layers.append(layer)
        dimension += layer.shape[1]
        what = "polynomials that these queries can reach"
        limits.require(dimension, limits.SPLIT_DIMENSION, what)
        if group is None and dimension >= _WORTH_SPLITTING:
            group = find_query_group(function)
        require_memory(least_bytes(dimension, group.order if group else 1), memory_gib, least=True)
    return layers, group or trivial_group(function)
