"""A function's two groups: its own symmetries, and the larger group of its query program.

A symmetry permutes and negates bits, keeps the promise, and at most renames the outputs. One of the
query program may also exchange the null query with a bit. docs/solving.md has the mathematics.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import factorial

import numpy as np

from qqtui.functions.automorphisms import automorphisms, plainly_rigid
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import oracle_signs
from qqtui.functions.symmetry.null_query import automorphisms_with_null_query, null_query_stands_out
from qqtui.functions.symmetry.orbits import orbit_labels, pair_orbits, signed_pair_orbits
from qqtui.support import limits
from qqtui.support.arrays import Floats, Ints

# So many random elements beyond the number of generators miss a subgroup about once in a million.
SPARE_ELEMENTS = 20
_LEAST_SHUFFLES = 10  # rounds of product replacement; each doubles the length of the words


@dataclass(frozen=True, eq=False)
class Group:
    """A group that acts on points: the places in `function.inputs`, then the variables, then the
    places in `function.codes`, and last the null query. An element is an array of their images.

    A register is a variable, or 0 for the null query.

    >>> from qqtui import parse
    >>> group = find_group(parse("x1 & (x2 | x3)"))
    >>> group.order, group.variable_orbits
    (2, [[1], [2, 3]])
    """

    function: BooleanFunction
    order: int
    generators: Ints

    @property
    def on_inputs(self) -> Ints:
        """For each generator, the place in `function.inputs` of each input's image."""
        return self.generators[:, : self.function.size]

    def variable_point(self, variable: int) -> int:
        return self.function.size + variable - 1

    def output_point(self, code: int) -> int:
        return self.function.size + self.function.n + self.function.codes.index(code)

    def register_point(self, register: int) -> int:
        if register:
            return self.variable_point(register)
        return self.function.size + self.function.n + len(self.function.codes)

    @cached_property
    def moves_null_query(self) -> bool:
        null = self.register_point(0)
        return bool((self.generators[:, null:] != null).any())

    def _registers_at(self, points: Ints) -> Ints:
        return np.where(points == self.register_point(0), 0, points - self.function.size + 1)

    @cached_property
    def _oracle_signs(self) -> Ints:
        return oracle_signs(self.function.bits).astype(np.int8)

    def signs(self, elements: Ints) -> Ints:
        """For each element and input, -1 if the input's image had to be complemented, and else 1.

        That is so where the bit that moves to the null query's place is 1. After an odd number of
        queries an element multiplies each amplitude by this sign as it moves it.
        """
        moved_null = self._registers_at(elements[:, self.register_point(0)])
        return self._oracle_signs[elements[:, : self.function.size], moved_null[:, None]]

    def signed_moves(self, elements: Ints) -> Ints:
        """The elements as permutations of the inputs k and their negatives size + k."""
        size = self.function.size
        images = elements[:, :size] + np.where(self.signs(elements) > 0, 0, size)
        return np.hstack([images, (images + size) % (2 * size)])

    def signed_images(self, element: Ints) -> list[int]:
        """For each variable, the one that its bit moves to, negative if the bit is negated.

        The element must fix the null query.
        """
        size, n, bits = self.function.size, self.function.n, self.function.bits
        images = element[size : size + n] - size
        kept = bits[element[0], images] == bits[0]
        signed: list[int] = np.where(kept, images + 1, -(images + 1)).tolist()
        return signed

    def register_images(self, element: Ints) -> list[int]:
        """As `signed_images`, for the bits x0 to xn numbered from 1. x0 is never negated."""
        points = [self.register_point(i) for i in range(self.function.n + 1)]
        images, signs = self._registers_at(element[points]), self._oracle_signs
        changed = signs[element[0], images] != signs[0]
        signed: list[int] = np.where(changed == changed[0], images + 1, -(images + 1)).tolist()
        return signed

    @cached_property
    def leaders(self) -> Ints:
        """For each point, the least of its orbit."""
        return orbit_labels(self.generators)

    def _orbits(self, names: Sequence[int], points: Sequence[int]) -> list[list[int]]:
        orbits: dict[int, list[int]] = {}
        for name, leader in zip(names, self.leaders[list(points)].tolist(), strict=True):
            orbits.setdefault(leader, []).append(name)
        return list(orbits.values())

    @property
    def variable_orbits(self) -> list[list[int]]:
        variables = range(1, self.function.n + 1)
        return self._orbits(variables, [self.variable_point(i) for i in variables])

    @property
    def register_orbits(self) -> list[list[int]]:
        """Orbits of the variables and the null query, which comes first in the first."""
        registers = range(self.function.n + 1)
        return self._orbits(registers, [self.register_point(i) for i in registers])

    @property
    def output_orbits(self) -> list[list[int]]:
        """Orbits of the outputs' codes."""
        codes = self.function.codes
        first = self.output_point(codes[0])
        return self._orbits(codes, range(first, first + len(codes)))

    @cached_property
    def input_orbits(self) -> Ints:
        """For each input, the number of its orbit."""
        return np.unique(self.leaders[: self.function.size], return_inverse=True)[1]

    @cached_property
    def pair_orbits(self) -> Ints:
        """For each unordered pair of inputs, the number of its orbit."""
        return pair_orbits(self.on_inputs)

    @cached_property
    def _signed_pair_orbits(self) -> tuple[Ints, Ints]:
        return signed_pair_orbits(self.on_inputs, self.signs(self.generators))

    def acts_with_signs(self, step: int) -> bool:
        """Whether some element changes signs of amplitudes after so many queries."""
        return step % 2 == 1 and self.moves_null_query

    def averaged(self, matrix: Floats, step: int = 0) -> Floats:
        """The mean over the group of a Gram matrix of the states after `step` queries."""
        if self.order == 1:
            return matrix
        if not self.acts_with_signs(step):
            return _orbit_means(matrix, self.pair_orbits)
        orbits, twists = self._signed_pair_orbits
        return twists * _orbit_means(twists * matrix, orbits)

    def random_elements(self, count: int, random: np.random.Generator) -> Ints:
        """Nearly uniform elements, by product replacement on all of them at once."""
        pool = np.vstack([self.generators, np.arange(self.generators.shape[1])])
        pool = pool[np.arange(max(count, 2 * len(pool))) % len(pool)]
        # Along a cycle of the registers the words cancel, so it takes two rounds to double how far
        # they reach.
        rounds = max(_LEAST_SHUFFLES, 2 * (self.function.n + 1).bit_length() + 2)
        for _ in range(rounds):
            shuffled = random.permutation(len(pool))
            first, second = shuffled[: len(pool) // 2], shuffled[len(pool) // 2 :]
            for own, other in ((first, second), (second, first)):
                pool[own] = pool[own[:, None], pool[random.choice(other, len(own))]]
        return pool[:count]

    def transversal(self, point: int) -> dict[int, Ints]:
        """For each point of an orbit, an element that takes `point` there."""
        found: dict[int, Ints] = {point: np.arange(self.generators.shape[1])}
        waiting = [point]
        for here in waiting:
            for number, there in enumerate(self.generators[:, here].tolist()):
                if there not in found:
                    found[there] = self.generators[number][found[here]]
                    waiting.append(there)
        return found

    def stabiliser(self, point: int) -> Group:
        """The elements that fix a point, generated by random ones that are led back to it."""
        routes = self.transversal(point)
        if len(routes) == 1:
            return self
        order = self.order // len(routes)
        if order == 1:
            return replace(self, order=1, generators=self.generators[:0])
        count = len(self.generators) + SPARE_ELEMENTS
        distinct: dict[bytes, Ints] = {}
        for element in self.random_elements(count, np.random.default_rng(point)):
            way_back = np.argsort(routes[element[point]])
            fixing = way_back[element]
            distinct[fixing.tobytes()] = fixing
        return replace(self, order=order, generators=np.array(list(distinct.values())))


def _orbit_means(matrix: Floats, orbits: Ints) -> Floats:
    """Each entry replaced by the mean of those with the same number in `orbits`."""
    labels = orbits.ravel()
    return (np.bincount(labels, matrix.ravel()) / np.bincount(labels))[orbits]


def trivial_group(function: BooleanFunction) -> Group:
    points = function.size + function.n + len(function.codes) + 1
    return Group(function, 1, np.zeros((0, points), dtype=np.int64))


@lru_cache(maxsize=32)
def _fixing_null_query(function: BooleanFunction) -> Group:
    order, generators = automorphisms(function)
    null = generators.shape[1]
    return Group(function, order, np.column_stack([generators, np.full(len(generators), null)]))


def find_group(function: BooleanFunction) -> Group:
    """The function's own symmetries, which all fix the null query."""
    what = "inputs times bits in a search for symmetries"
    limits.require(function.size * function.n, limits.SYMMETRY_ENTRIES, what)
    return _fixing_null_query(function)


def _too_large_to_reduce(function: BooleanFunction) -> bool:
    return function.size * function.n > limits.QUERY_GROUP_ENTRIES


@lru_cache(maxsize=32)
def find_query_group(function: BooleanFunction) -> Group:
    """The symmetries of the query program; only the identity if the function is too large.

    Ordered search among N has just a reflection of its own, and gains the N cyclic shifts:

    >>> from qqtui import parse
    >>> find_group(parse("ordered:7")).order, find_query_group(parse("ordered:7")).order
    (2, 14)
    """
    if _too_large_to_reduce(function):
        return trivial_group(function)
    if null_query_stands_out(function):
        return _fixing_null_query(function)
    return Group(function, *automorphisms_with_null_query(function))


def query_group_keeping(function: BooleanFunction, marks: Ints) -> Group:
    """The symmetries of the query program that keep `marks`, a number from 0 up for each input."""
    if plainly_unreduced(function):
        return trivial_group(function)
    return Group(function, *automorphisms_with_null_query(function, marks))


def plainly_unreduced(function: BooleanFunction) -> bool:
    """True only if `find_query_group` gives the identity alone. It is quick, and misses a few."""
    if _too_large_to_reduce(function):
        return True
    return plainly_rigid(function) and null_query_stands_out(function)


def symmetries(function: BooleanFunction) -> tuple[int, list[list[int]]]:
    """The order of the group and its orbits of variables, for a function of any size that has them.

    >>> from qqtui import parse
    >>> symmetries(parse("maj:3")), symmetries(parse("x1 & x3"))
    ((12, [[1, 2, 3]]), (4, [[1, 3], [2]]))
    """
    core, used = function.reduced(), function.used_variables
    if core.symmetric and core.n > 2:
        order, orbits = factorial(core.n) * _negations(core.values), [list(used)]
    else:
        group = find_group(core)
        order, orbits = group.order, [[used[i - 1] for i in each] for each in group.variable_orbits]
    if unused := [i for i in range(1, function.n + 1) if i not in used]:
        order *= factorial(len(unused)) * 2 ** len(unused)
        orbits.append(unused)
    return order, sorted(orbits)


def _negations(values: str) -> int:
    """How many sets of bits a symmetric function can have negated.

    Those sets are closed under permutations. So they are the empty set alone, that and all bits,
    every set of even size, or every set.
    """
    n = len(values) - 1
    if values[2:] == values[:-2]:
        # Only the weight's parity counts, so an odd set will do unless it leaves the promise.
        return 1 << (n - 1) if "*" in values else 1 << n
    pairs = set(zip(values, values[::-1], strict=True))
    keeps_promise = all((a == "*") == (b == "*") for a, b in pairs)
    return 2 if keeps_promise and len(pairs) == len(set(values)) else 1
