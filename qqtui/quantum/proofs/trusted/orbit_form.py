"""The check of a certificate under a group, with no representation theory (docs/proofs.md).

Positive semidefinite blocks that meet each equation summed over every orbit of pairs of inputs have
group averages that meet it entry by entry. A dual point is one value for each such orbit.
"""

from math import lcm

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from qqtui.functions.bits import characters, subsets
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import bit_signs
from qqtui.functions.symmetry.orbits import orbit_labels
from qqtui.quantum.proofs.trusted.certificate import Certificate
from qqtui.quantum.proofs.trusted.constraints import Name
from qqtui.quantum.proofs.trusted.definite import positive_semidefinite
from qqtui.quantum.proofs.trusted.faces import spanning_columns
from qqtui.quantum.proofs.trusted.rejection import need
from qqtui.quantum.proofs.trusted.symmetries import (
    PairOrbits,
    Symmetries,
    confirmed_symmetries,
    pair_orbits_by_step,
)
from qqtui.support.arrays import Ints


def query_signs(function: BooleanFunction, register: int) -> Ints:
    """The oracle's sign on each input. Register 0 is the null query."""
    if register == 0:
        return np.ones(function.size, dtype=np.int64)
    return bit_signs(function.bits[:, register - 1])


def tally(orbits: PairOrbits, frame: Ints) -> tuple[Ints, Ints, Ints]:
    """How often each cell of a block stands, with its sign, in each orbit: orbit, cell and count.

    Input x has row |frame[x]| of the block, counted from 1, with that sign; or none if that is 0.
    The block is symmetric, so only its cells on and above the diagonal are named.
    """
    used = np.flatnonzero(frame)
    pairs = np.ix_(used, used)
    rows, signs = np.abs(frame[used]) - 1, np.sign(frame[used])
    side = int(np.abs(frame).max())
    cells = np.minimum.outer(rows, rows) * side + np.maximum.outer(rows, rows)
    keys, where = np.unique(orbits.numbers[pairs] * side**2 + cells, return_inverse=True)
    counts = np.zeros(len(keys), dtype=np.int64)
    np.add.at(counts, where.ravel(), (np.outer(signs, signs) * orbits.twists[pairs]).ravel())
    orbit, cell = np.divmod(keys[counts != 0], side**2)
    return orbit, cell, counts[counts != 0]


def check_solution(c: Certificate, success: fmpq) -> None:
    """Averaged over the group, the blocks solve the program with at least this success."""
    f = c.function
    symmetries = confirmed_symmetries(f, c.generators)
    need(c.frames.keys() == c.bases.keys() == c.matrices.keys(), "a block lacks its frame or basis")
    blocks = {name: _multiplied_out(c, name) for name in c.matrices}
    orbits = pair_orbits_by_step(symmetries.moves, symmetries.signs, c.queries)
    leaders = orbit_labels(symmetries.moves)
    # Everything from here on is multiplied by `scale`, and is held in Python's integers.
    scale = lcm(*(denominator for _, denominator in blocks.values()))
    pair_counts = np.bincount(orbits[0].numbers.ravel()).astype(object)
    balances = np.zeros((c.queries + 1, len(pair_counts)), dtype=object)
    balances[0] = -scale * pair_counts
    successes = np.zeros(f.size, dtype=object)
    for name, (block, denominator) in blocks.items():
        step, register, _ = name
        frame, factor = np.array(c.frames[name]), scale // denominator
        cells = np.array(list(map(int, block.entries())), dtype=object)
        balances[step] += factor * _orbit_sums(orbits[step], frame, cells, len(pair_counts))
        if step < c.queries:
            queried = frame * query_signs(f, register)
            arriving = _orbit_sums(orbits[step + 1], queried, cells, len(pair_counts))
            balances[step + 1] -= factor * arriving
        else:
            right = np.flatnonzero((f.answers == register) & (frame != 0))
            diagonal = cells.reshape(block.nrows(), -1).diagonal()
            np.add.at(successes, leaders[right], factor * diagonal[np.abs(frame[right]) - 1])
    for step, balance in enumerate(balances):
        need(not balance.any(), f"equation {step} does not hold")
    for total, members in zip(successes, np.bincount(leaders).tolist(), strict=False):
        need(total >= success * members * scale, "some input gets a wrong output too often")


def _multiplied_out(c: Certificate, name: Name) -> tuple[fmpz_mat, int]:
    """A block's B^T K B, as integers over a denominator, once its name and shape are confirmed."""
    f, (step, register, _) = c.function, name
    matrix, basis, frame = c.matrices[name], c.bases[name], c.frames[name]
    registers = f.codes if step == c.queries else range(f.n + 1)
    need(0 <= step <= c.queries and register in registers, f"{name} is extra")
    need(len(frame) == f.size, f"{name} is misshapen")
    fits = 0 < matrix.nrows() == basis.nrows() and max(map(abs, frame)) == basis.ncols() > 0
    need(fits, f"{name} is misshapen")
    rows, basis_denominator = basis.numer_denom()
    entries, matrix_denominator = matrix.numer_denom()
    return rows.transpose() * entries * rows, int(basis_denominator**2 * matrix_denominator)


def _orbit_sums(orbits: PairOrbits, frame: Ints, cells: Ints, orbit_count: int) -> Ints:
    """The sum over each orbit of pairs of a block that a frame spreads over the inputs."""
    orbit, cell, count = tally(orbits, frame)
    sums = np.zeros(orbit_count, dtype=object)
    np.add.at(sums, orbit, cells[cell] * count.astype(object))
    return sums


def check_dual(c: Certificate) -> None:
    """The multipliers give the error bound, and their slacks are positive semidefinite."""
    symmetries = confirmed_symmetries(c.function, c.generators)
    orbits = pair_orbits_by_step(symmetries.moves, symmetries.signs, c.queries)
    pair_counts = np.bincount(orbits[0].numbers.ravel()).tolist()
    lengths = [len(values) for values in c.orbit_multipliers]
    fits = lengths == [len(pair_counts)] * (c.queries + 1)
    need(fits and not c.matrices, "the multipliers are misshapen")
    chances = np.array(c.distribution, dtype=object)
    need(len(chances) == c.function.size, "the distribution is misshapen")
    need(min(chances) >= 0 and sum(chances) == 1, "that is no distribution")
    invariant = all((chances[move] == chances).all() for move in symmetries.moves)
    need(invariant, "the distribution is not invariant")
    value = sum(y * count for y, count in zip(c.orbit_multipliers[0], pair_counts, strict=True))
    need(value < 1 and c.error_bound == 1 - value, "the dual does not give this error bound")
    _check_slacks(c, symmetries, orbits)


def _check_slacks(c: Certificate, symmetries: Symmetries, orbits: list[PairOrbits]) -> None:
    """Each slack must be positive semidefinite on the polynomials that its step can reach.

    The group carries a register's slack to those of its orbit, so one of each orbit is enough.
    """
    f, t = c.function, c.queries
    rationals = [*c.distribution, *(y for values in c.orbit_multipliers for y in values)]
    numerators = np.array(fmpq_mat([rationals]).numer_denom()[0].entries(), dtype=object)
    chances, values = numerators[: f.size], numerators[f.size :].reshape(t + 1, -1)
    reached = polynomials(f, t)

    def multiplier(step: int) -> Ints:
        return np.asarray(values[step][orbits[step].numbers] * orbits[step].twists.astype(object))

    def check(step: int, register: int, slack: Ints) -> None:
        on_face = reached[step] * fmpz_mat(slack.tolist()) * reached[step].transpose()
        need(positive_semidefinite(on_face), f"slack {step, register} is not positive semidefinite")

    for step in range(t):
        now, later = multiplier(step), multiplier(step + 1)
        for register in np.unique(orbit_labels(symmetries.register_moves)).tolist():
            signs = query_signs(f, register)
            check(step, register, now - np.outer(signs, signs).astype(object) * later)
    # Two outputs are in one orbit just when their inputs are in the same orbits.
    leaders = orbit_labels(symmetries.moves)
    for code in {leaders[f.answers == code].min(): code for code in f.codes}.values():
        slack = multiplier(t)
        slack[np.diag_indices(f.size)] -= np.where(f.answers == code, chances, 0)
        check(t, code, slack)


def polynomials(function: BooleanFunction, degree: int) -> list[fmpz_mat]:
    """For j = 0..degree, a basis of the polynomials of degree <= j on the promise, as rows."""
    size = function.size
    if function.total:
        rows = (characters(subsets(function.n, j), np.arange(size)) for j in range(degree + 1))
        return [fmpz_mat(each.tolist()) for each in rows]
    known: Ints = np.ones((1, size), dtype=np.int64)
    newest = known
    bases = [fmpz_mat(known.tolist())]
    for _ in range(degree):
        count = len(known)
        known = _extended(function, known, newest)
        newest = known[count:]
        basis = np.eye(size, dtype=int) if len(known) == size else known
        bases.append(fmpz_mat(basis.tolist()))
    return bases


def _extended(function: BooleanFunction, known: Ints, newest: Ints) -> Ints:
    """The independent rows `known`, and then enough to span each query's signs times `newest`."""
    if not len(newest):
        return known
    variables = range(1, function.n + 1)
    batch = max(1, function.size // len(newest))  # variables whose products are reduced together
    for first in range(0, function.n, batch):
        if len(known) == function.size:
            break
        products = [newest * query_signs(function, i) for i in variables[first : first + batch]]
        stack = np.vstack([known, np.unique(np.vstack(products), axis=0)])
        known = stack[spanning_columns([fmpz_mat(stack.T.tolist())], len(stack))]
    return known
