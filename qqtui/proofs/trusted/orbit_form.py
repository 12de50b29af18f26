"""The check of a certificate under a group, with no representation theory (docs/proofs.md).

Positive semidefinite blocks that meet each equation summed over every orbit of pairs of inputs have
group averages that meet it entry by entry. A dual point is one value for each such orbit.
"""

from math import lcm

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from qqtui.functions.bits import Ints, characters, integers, subsets
from qqtui.functions.boolean import BooleanFunction
from qqtui.proofs.trusted.certificate import Certificate
from qqtui.proofs.trusted.definite import positive_semidefinite
from qqtui.proofs.trusted.faces import spanning_columns
from qqtui.proofs.trusted.rejection import need
from qqtui.symmetry.orbits import orbit_labels, pair_orbits


def confirmed_moves(c: Certificate) -> Ints:
    """How each generator permutes the inputs, once it is confirmed to be a symmetry."""
    f, moves = c.function, []
    place = {x: k for k, x in enumerate(f.inputs)}
    for number, images in enumerate(c.generators, 1):
        need(sorted(map(abs, images)) == [*range(1, f.n + 1)], f"generator {number} is misshapen")
        moved = np.empty_like(f.bits)
        moved[:, [abs(i) - 1 for i in images]] = f.bits ^ np.array([i < 0 for i in images], bool)
        move = [place.get(x, -1) for x in integers(moved)]
        need(min(move) >= 0, f"generator {number} leaves the promise")
        renamings = set(zip(f.answers.tolist(), f.answers[move].tolist(), strict=True))
        need(len(renamings) == len(f.codes), f"generator {number} is no symmetry")
        moves.append(move)
    return np.array(moves, dtype=np.int64).reshape(-1, f.size)


def query_signs(function: BooleanFunction, register: int) -> Ints:
    bits = function.bits[:, register - 1] if register else np.zeros(function.size)
    return 1 - 2 * bits.astype(np.int64)


def tally(orbits: Ints, frame: Ints) -> tuple[Ints, Ints, Ints]:
    """How often each cell of a block stands, with its sign, in each orbit: orbit, cell and count.

    Input x has row |frame[x]| of the block, counted from 1, with that sign; or none if that is 0.
    """
    used = np.flatnonzero(frame)
    rows, signs, side = np.abs(frame[used]) - 1, np.sign(frame[used]), int(np.abs(frame).max())
    cells = np.minimum.outer(rows, rows) * side + np.maximum.outer(rows, rows)
    keys, where = np.unique(orbits[np.ix_(used, used)] * side**2 + cells, return_inverse=True)
    counts = np.zeros(len(keys), dtype=np.int64)
    np.add.at(counts, where.ravel(), np.outer(signs, signs).ravel())
    return keys[counts != 0] // side**2, keys[counts != 0] % side**2, counts[counts != 0]


def check_solution(c: Certificate, success: fmpq) -> None:
    """Averaged over the group, the blocks solve the program with at least this success."""
    f, moves = c.function, confirmed_moves(c)
    need(c.frames.keys() == c.bases.keys() == c.matrices.keys(), "a block lacks its frame or basis")
    orbits, leaders, blocks = pair_orbits(moves), orbit_labels(moves), {}
    for name, matrix in c.matrices.items():
        (step, register, _), basis, given = name, c.bases[name], c.frames[name]
        need(register in (f.codes if step == c.queries else range(f.n + 1)), f"{name} is extra")
        need(step <= c.queries and len(given) == f.size, f"{name} is extra or is misshapen")
        fits = 0 < matrix.nrows() == basis.nrows() and max(map(abs, given)) == basis.ncols() > 0
        need(fits, f"{name} is misshapen")
        (rows, below), (whole, under) = basis.numer_denom(), matrix.numer_denom()
        blocks[name] = rows.transpose() * whole * rows, int(below**2 * under)
    scale = lcm(*(below for _, below in blocks.values()))
    totals = np.zeros((c.queries + 1, int(orbits.max()) + 1), dtype=object)
    totals[0] = np.bincount(orbits.ravel()).astype(object) * -scale
    right = np.zeros(f.size, dtype=object)
    for name, (block, below) in blocks.items():
        (step, register, _), frame = name, np.array(c.frames[name])
        cells = np.array(list(map(int, block.entries())), dtype=object)
        sides = [(step, frame, 1)]
        if step < c.queries:
            sides.append((step + 1, frame * query_signs(f, register), -1))
        else:
            rows = np.flatnonzero((f.answers == register) & (frame != 0))
            diagonal = cells[(np.abs(frame[rows]) - 1) * (block.nrows() + 1)]
            np.add.at(right, leaders[rows], diagonal * (scale // below))
        for stage, signed, sign in sides:
            orbit, cell, count = tally(orbits, signed)
            sums = np.zeros_like(totals[0])
            np.add.at(sums, orbit, cells[cell] * count.astype(object))
            totals[stage] += sums * (sign * scale // below)
    for stage, total in enumerate(totals):
        need(not total.any(), f"equation {stage} does not hold")
    for total, members in zip(right, np.bincount(leaders).tolist(), strict=False):
        need(total >= success * members * scale, "some input gets a wrong output too often")


def check_dual(c: Certificate) -> None:
    """Every slack is positive semidefinite on the polynomials that its step can reach."""
    f, t, moves = c.function, c.queries, confirmed_moves(c)
    orbits, chances = pair_orbits(moves), np.array(c.distribution, dtype=object)
    counts = np.bincount(orbits.ravel()).tolist()
    fits = [len(values) for values in c.orbit_multipliers] == [len(counts)] * (t + 1)
    need(fits and not c.matrices, "the multipliers are misshapen")
    need(len(chances) == f.size, "the distribution is misshapen")
    need(min(chances) >= 0 and sum(chances) == 1, "that is no distribution")
    need(
        all((chances[move] == chances).all() for move in moves), "the distribution is not invariant"
    )
    value = sum(y * count for y, count in zip(c.orbit_multipliers[0], counts, strict=True))
    need(value < 1 and c.error_bound == 1 - value, "the dual does not give this error bound")
    numbers = [*c.distribution, *(y for values in c.orbit_multipliers for y in values)]
    whole = np.array(fmpq_mat([numbers]).numer_denom()[0].entries(), dtype=object)
    chances, multipliers = whole[: f.size], whole[f.size :].reshape(t + 1, -1)
    # The group carries a register's slack to those of its orbit, so the first of each is enough.
    variables = np.array([[0, *map(abs, images)] for images in c.generators], dtype=np.int64)
    registers = np.unique(orbit_labels(variables.reshape(-1, f.n + 1))).tolist()
    reached = polynomials(f, t)
    for step, register in ((step, register) for step in range(t) for register in registers):
        signs, (now, later) = query_signs(f, register), multipliers[step : step + 2]
        both = np.array([now - later, now + later])
        slack = both[(signs[:, None] != signs).astype(np.int8), orbits]
        need(_fits(slack, reached[step]), f"slack {step, register} is not positive semidefinite")
    firsts = orbit_labels(moves)
    for code in {firsts[f.answers == code].min(): code for code in f.codes}.values():
        slack = multipliers[t][orbits]
        slack[np.diag_indices(f.size)] -= np.where(f.answers == code, chances, 0)
        need(_fits(slack, reached[t]), f"slack {t, code} is not positive semidefinite")


def _fits(slack: Ints, basis: fmpz_mat) -> bool:
    return positive_semidefinite(basis * fmpz_mat(slack.tolist()) * basis.transpose())


def polynomials(function: BooleanFunction, degree: int) -> list[fmpz_mat]:
    """For j = 0..degree, a basis of the polynomials of degree <= j on the promise, as rows."""
    size, n = function.size, function.n
    if function.total:
        rows = (characters(subsets(n, j), np.arange(size)) for j in range(degree + 1))
        return [fmpz_mat(each.tolist()) for each in rows]
    known = layer = np.ones((1, size), dtype=np.int64)
    bases = [fmpz_mat(known.tolist())]
    for _ in range(degree):
        start, batch = len(known), max(1, size // max(1, len(layer)))
        for first in range(1, n + 1, batch):
            if len(known) < size and len(layer):
                asked = range(first, min(first + batch, n + 1))
                products = np.unique(
                    np.vstack([layer * query_signs(function, i) for i in asked]), axis=0
                )
                stack = np.vstack([known, products])
                known = stack[spanning_columns([fmpz_mat(stack.T.tolist())], len(stack))]
        layer = known[start:]
        bases.append(fmpz_mat((np.eye(size, dtype=int) if len(known) == size else known).tolist()))
    return bases
