"""Nonadaptive exact algorithms (section 7 of the paper): query one coset of a code uniformly."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import comb

import numpy as np

from qqtui.functions.bits import (
    Input,
    as_input,
    bit_rows,
    bit_string,
    hadamard,
    of_weight,
    syndromes,
    variables_in,
    weights,
)
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import bit_signs
from qqtui.functions.outputs import Output
from qqtui.functions.translations import invariant_translations
from qqtui.quantum.algorithms.algorithm import Algorithm
from qqtui.quantum.algorithms.building import (
    answering,
    measurement,
    orthonormal,
    preparation,
    registers,
)
from qqtui.support import limits
from qqtui.support.arrays import Floats, Ints
from qqtui.support.plurals import counted
from qqtui.support.results import Printable

CASES = {
    1: "constant: no query",
    2: "PARITY or its negation: ceil(n/2) queries",
    3: "f(x) = f(not x): n-1 queries",
    4: "no flip of bits keeps f: n queries",
}


@dataclass(frozen=True, repr=False)
class Nonadaptive(Printable):
    """Q_E^na, proven, and an algorithm that attains it. Bit strings are masks with x1 on top.

    For a total function the best coset is `leader` + span(`code`), where `code` is a basis of the
    dual of S_f and `translations` one of S_f. `case` is that of the paper's tetrachotomy. Under a
    promise `chances` gives the probability of each set queried, or for a symmetric function, that
    of each size of set.
    """

    n: int
    queries: int
    translations: tuple[int, ...] = ()
    code: tuple[int, ...] = ()
    leader: int = 0
    case: int | None = None
    chances: tuple[tuple[int, Fraction], ...] = ()
    by_size: bool = False

    def in_brief(self) -> str:
        return f"Q_E^na = {self.queries} (proven)"

    def support(self) -> tuple[list[int], Floats]:
        """The sets that the algorithm queries, and their probabilities."""
        if self.chances and not self.by_size:
            return [s for s, _ in self.chances], np.array([float(p) for _, p in self.chances])
        if self.chances:
            count = sum(comb(self.n, size) for size, _ in self.chances)
            limits.require(count, limits.ENUMERATED_INPUTS, "sets queried, to list them")
            each = {size: float(p / comb(self.n, size)) for size, p in self.chances}
            sets = sorted(s for size in each for s in of_weight(self.n, size))
            return sets, np.array([each[s.bit_count()] for s in sets])
        members = coset_members(self.code, self.leader)
        return members, np.full(len(members), 1 / len(members))

    def distribution(self) -> list[tuple[str, Fraction]]:
        """`chances`, with each set or size of set written out."""
        return [
            (f"any {counted(key, 'bit')}" if self.by_size else bit_string(self.n, key), chance)
            for key, chance in self.chances
        ]

    @property
    def coset(self) -> list[str] | None:
        """The sets queried, as bit strings with x1 first; None if there are too many to list."""
        return limits.within(lambda: [bit_string(self.n, s) for s in self.support()[0]])


@dataclass(frozen=True)
class CosetRun:
    """The four steps on one input: the phases, what measuring can give, and the answer."""

    sets: list[int]
    phases: Ints
    outcomes: dict[int, float]
    answers: dict[Output, float]


def coset_members(code: tuple[int, ...], leader: int) -> list[int]:
    limits.require(1 << len(code), limits.ENUMERATED_INPUTS, "sets queried, to list them")
    members = [leader]
    for generator in code:
        members += [member ^ generator for member in members]
    return sorted(members)


def dual_code(n: int, basis: tuple[int, ...]) -> tuple[int, ...]:
    """A basis of the strings orthogonal to a reduced echelon basis."""
    leading = {1 << (vector.bit_length() - 1): vector for vector in basis}
    free = [1 << i for i in reversed(range(n)) if 1 << i not in leading]
    return tuple(bit + sum(top for top, vector in leading.items() if vector & bit) for bit in free)


def coset_radii(n: int, translations: tuple[int, ...]) -> tuple[Ints, Ints]:
    """For every coset of the dual of S_f, its least member and its largest weight."""
    limits.require(n, limits.TABLE_BITS, "bits for a list of every coset")
    labels = syndromes(np.arange(1 << n), translations)
    radii = np.zeros(1 << len(translations), dtype=np.int64)
    np.maximum.at(radii, labels, weights(n))
    leaders = np.sort(np.unique(labels, return_index=True)[1])
    return leaders, radii[labels[leaders]]


def tetrachotomy(function: BooleanFunction) -> tuple[int, int, int]:
    """For a total symmetric function: its case, Q_E^na, and a member of a best coset."""
    n, values = function.n, function.values
    if function.constant:
        return 1, 0, 0
    if values[2:] == values[:-2]:
        return 2, (n + 1) // 2, (1 << n // 2) - 1
    return (3, n - 1, 1 - n % 2) if values == values[::-1] else (4, n, 0)


def nonadaptive(function: BooleanFunction) -> Nonadaptive:
    """The exact nonadaptive quantum query complexity, with the best coset.

    >>> from qqtui import parse
    >>> found = nonadaptive(parse("parity:4"))
    >>> found.queries, found.coset
    (2, ['0011', '1100'])
    """
    n = function.n
    if not function.total:
        from qqtui.quantum.algorithms.promise_lp import least_queries

        queries, chances = least_queries(function)
        return Nonadaptive(n, queries, chances=chances, by_size=function.symmetric)
    translations = invariant_translations(function)
    if function.symmetric:
        case, queries, leader = tetrachotomy(function)
        return Nonadaptive(n, queries, translations, dual_code(n, translations), leader, case)
    leaders, radii = coset_radii(n, translations)
    code = dual_code(n, translations)
    return Nonadaptive(n, int(radii.min()), translations, code, int(leaders[radii.argmin()]))


def run_coset(function: BooleanFunction, found: Nonadaptive, x: Input) -> CosetRun:
    """Simulate the state of n qubits, the Hadamard gates and the measurement.

    Under a promise Hadamard gates need not do, so the state is projected on each answer's span.
    """
    n = function.n
    if function.total:
        limits.require(n, limits.LISTED_BITS, "bits, to run the nonadaptive algorithm")
    sets, chance = found.support()
    phases = _phases(n, sets, [as_input(n, x)])[:, 0]
    if not function.total:
        answers = {
            output: float(((orthonormal(columns).T @ (phases * np.sqrt(chance))) ** 2).sum())
            for output, columns in _finals(function, sets, chance).items()
        }
        return CosetRun(sets, phases, {}, answers)
    state = np.zeros(1 << n)
    state[sets] = phases * np.sqrt(chance)
    weight = hadamard(state) ** 2 / len(state)
    outcomes = {int(y): float(weight[y]) for y in np.flatnonzero(weight > 1e-20)}
    totals = np.bincount(function.answers, weight)[list(function.codes)].tolist()
    return CosetRun(sets, phases, outcomes, dict(zip(function.outputs, totals, strict=True)))


def _phases(n: int, sets: list[int], inputs: Sequence[int]) -> Ints:
    """(-1)^(s·x), with a row for each set s and a column for each input x."""
    overlaps = bit_rows(n, sets).astype(np.float32) @ bit_rows(n, inputs).T.astype(np.float32)
    return bit_signs(overlaps.astype(np.int64) & 1)


def _finals(function: BooleanFunction, sets: list[int], chance: Floats) -> dict[Output, Floats]:
    what = "inputs × sets queried, to run the nonadaptive algorithm"
    limits.require(function.size * len(sets), limits.NONADAPTIVE_ENTRIES, what)
    states = np.sqrt(chance)[:, None] * _phases(function.n, sets, function.inputs).astype(float)
    return {function.output_of(z): states[:, function.answers == z] for z in function.codes}


def coset_widths(found: Nonadaptive) -> Ints:
    """Each set has a basis state that queries nothing, and one for each of its variables."""
    sets = found.support()[0]
    return np.append(len(sets), bit_rows(found.n, sets).sum(axis=0, dtype=int))


def coset_algorithm(function: BooleanFunction) -> Algorithm:
    """The same as unitaries: the state of each set s reads the bits of s, one query at a time."""
    found = nonadaptive(function)
    sets, chance = found.support()
    count, widths = len(sets), coset_widths(found)
    index = registers(widths, found.queries)
    free = (np.cumsum(widths) - widths).tolist()
    orders = np.tile(np.arange(len(index)), (found.queries, 1))
    # At each step, the idle state of s changes places with one of its own that reads a bit of s.
    for idle, s in enumerate(sets):
        for order, i in zip(orders, variables_in(function.n, s), strict=False):
            order[idle], order[free[i]] = free[i], idle
            free[i] += 1
    identity = np.eye(len(index))
    first, last = identity.copy(), identity.copy()
    first[:count, :count] = preparation(np.sqrt(chance))
    last[:count, :count], output = measurement(_finals(function, sets, chance), function.outputs[0])
    swaps = [identity[order] for order in orders]
    unitaries = [a @ b for a, b in zip([*swaps, last], [first, *swaps], strict=True)]
    return Algorithm(function.n, np.array(unitaries), index, answering(output.tolist(), len(index)))
