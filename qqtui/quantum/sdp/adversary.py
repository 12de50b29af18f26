"""The adversary bounds ADV and ADV± (Høyer, Lee and Špalek, quant-ph/0611054). Numerical."""

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.automorphisms import searchable
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.group import Group, find_group, trivial_group
from qqtui.quantum.sdp.sizing import triangle_size
from qqtui.support import limits
from qqtui.support.arrays import Floats, Ints
from qqtui.support.errors import QqtuiError

if TYPE_CHECKING:
    from scipy import sparse

_UNKNOWNS = "pairs of inputs that symmetry leaves distinct, for the adversary bound"
_MOST_CONES = 4  # Clarabel holds a dense matrix for each cone; so many of the largest take a minute
_NOISE = 1e-12
_LEAST_WEIGHT = 1e-7  # added to β, so that an input with no weight does not magnify rounding
_NEGLIGIBLE = 1e-6  # an entry of the matrix below this share of the largest is left out


class PairOrbit(NamedTuple):
    """The `size` unordered pairs of inputs that are images of `pair`, and the weight of each."""

    pair: tuple[int, int]
    size: int
    weight: float


class AdversaryMatrix(NamedTuple):
    """Its nonzero entries, heaviest first, by orbit under the signed permutations `generators`."""

    orbits: list[PairOrbit]
    generators: list[list[int]]


def adversary_bound(function: BooleanFunction, negative: bool = True) -> float:
    """Maximise the sum of Γ's entries, with diag(β) ⪰ Γ∘D_i for every i and sum(β) = 1.

    Γ is zero where outputs agree, and D_i marks the pairs that differ in bit i. ADV± lets Γ be
    `negative`; ADV does not. Averaging makes Γ and β constant on the orbits of the group.
    """
    core = function.reduced()
    return 0.0 if core.constant else _solved(core, negative)[0]


def adversary_matrix(core: BooleanFunction, negative: bool = True) -> AdversaryMatrix:
    """The matrix of the bound's usual definition, scaled so that the largest ‖Γ∘D_i‖ is 1.

    It is the program's Γ with row and column x divided by the root of β_x.
    """
    if core.constant:
        return AdversaryMatrix([], [])
    entries, group = _solved(core, negative)[1], _group(core)
    roots = np.sqrt(entries.diagonal().clip(0) + _LEAST_WEIGHT)
    matrix = entries / np.outer(roots, roots)
    np.fill_diagonal(matrix, 0)
    if not negative:
        matrix = matrix.clip(0)
    matrix[np.abs(matrix) < _NEGLIGIBLE * np.abs(matrix).max()] = 0
    told_apart = (core.bits[:, [i - 1]] != core.bits[:, i - 1] for i, *_ in group.variable_orbits)
    matrix /= max(np.linalg.eigvalsh(matrix * pairs)[-1] for pairs in told_apart)
    xs, ys = np.nonzero(np.triu(matrix))
    _, firsts, sizes = np.unique(group.pair_orbits[xs, ys], return_index=True, return_counts=True)
    orbits = [
        PairOrbit((core.inputs[x], core.inputs[y]), int(size), float(matrix[x, y]))
        for x, y, size in zip(xs[firsts], ys[firsts], sizes, strict=True)
    ]
    orbits.sort(key=lambda orbit: -round(abs(orbit.weight), 6))
    return AdversaryMatrix(orbits, [group.signed_images(each) for each in group.generators])


def _group(core: BooleanFunction) -> Group:
    return find_group(core) if searchable(core) else trivial_group(core)


@lru_cache(maxsize=4)
def _solved(core: BooleanFunction, negative: bool) -> tuple[float, Floats]:
    """The optimum, and the matrix Γ + diag(β) that attains it."""
    limits.require(core.size, limits.ADVERSARY_SYMMETRIC_INPUTS, "inputs for the adversary bound")
    counts, diagonal, cones, numbers = _program(core)
    import cvxpy as cp

    from qqtui.quantum.solvers.cvxpy_backend import run

    unknown = cp.Variable(len(counts))
    constraints = [(counts * diagonal) @ unknown == 1]
    constraints.append(unknown[np.flatnonzero(diagonal | (not negative))] >= 0)
    for side, cone in cones:
        constraints.append(cp.reshape(cone @ unknown, (side, side), order="C") >> 0)
    problem = cp.Problem(cp.Maximize((counts * ~diagonal) @ unknown), constraints)
    run(problem, "CLARABEL")
    if max(np.max(constraint.violation()) for constraint in constraints) > 1e-6:
        raise QqtuiError("the adversary program did not converge")
    # A pair with equal outputs has the number -1, which picks the zero that is appended.
    return float(problem.value), np.append(unknown.value / counts, 0.0)[numbers]


@lru_cache(maxsize=1)
def _program(
    function: BooleanFunction,
) -> tuple[Floats, NDArray[np.bool_], list[tuple[int, "sparse.csr_array"]], Ints]:
    """Each unknown's weight in a sum and whether it is of β; each cone's side and map; and for
    each pair of inputs, the number of its unknown.
    """
    from scipy import sparse

    group = _group(function)
    differ = function.answers[:, None] != function.answers
    limits.require(int(differ.sum()) // (2 * group.order), limits.ADVERSARY_UNKNOWNS, _UNKNOWNS)
    limits.require(len(np.unique(group.pair_orbits[differ])), limits.ADVERSARY_UNKNOWNS, _UNKNOWNS)
    own = np.eye(function.size, dtype=bool)
    orbits, counts = np.unique(group.pair_orbits[differ | own], return_counts=True)
    numbers = np.searchsorted(orbits, group.pair_orbits)
    blocks = list(_blocks(group, differ))
    if function.size > limits.ADVERSARY_INPUTS or not function.tabular:
        entries = sum(triangle_size(basis.shape[1]) ** 2 for _, basis in blocks)
        limits.require(
            entries, _MOST_CONES * limits.ADVERSARY_UNKNOWNS**2, "size of the adversary program"
        )
    # An unknown is an entry times the root of how many it stands for, which keeps all to one scale.
    scale, cones = counts**-0.5, []
    for pairs, basis in blocks:
        rows = np.flatnonzero(np.abs(basis).max(axis=1) > _NOISE)
        x, y = (rows[each] for each in np.nonzero((pairs | own)[np.ix_(rows, rows)]))
        order, side = numbers[x, y].argsort(), basis.shape[1]
        present, starts = np.unique(numbers[x, y][order], return_index=True)
        cone = np.zeros((len(orbits), side, side))
        for number, members in zip(present, np.split(order, starts[1:]), strict=True):
            sign = 1 if x[members[0]] == y[members[0]] else -1
            cone[number] = sign * scale[number] * basis[x[members]].T @ basis[y[members]]
        flat = cone.reshape(len(orbits), -1).T
        cones.append((side, sparse.csr_array(np.where(np.abs(flat) > _NOISE, flat, 0.0))))
    of_beta = np.isin(np.arange(len(orbits)), numbers.diagonal())
    return counts * scale, of_beta, cones, np.where(differ | own, numbers, -1)


def _blocks(group: Group, differ: Ints) -> Iterator[tuple[Ints, Floats]]:
    """For one variable of each orbit, the pairs that it tells apart, and bases that split them.

    With two outputs those pairs fall into two unconnected halves, and the stabiliser splits each.
    """
    from scipy.sparse.csgraph import connected_components

    from qqtui.functions.symmetry.splitting import split

    function, identity = group.function, np.eye(group.function.size)
    for variable, *_ in group.variable_orbits:
        stabiliser = group.stabiliser(group.variable_point(variable))
        pairs = differ & (function.bits[:, [variable - 1]] != function.bits[:, variable - 1])
        together = stabiliser.input_orbits[:, None] == stabiliser.input_orbits
        labels = connected_components(pairs | together)[1]
        for label in np.unique(labels[pairs.any(axis=1)]):
            layer = identity[:, labels == label]
            parts = split(stabiliser, [layer])
            yield from (
                (pairs, basis) for basis in ([p.basis for p in parts] if parts else [layer])
            )
