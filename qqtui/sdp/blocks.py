"""The block form of the query program, for symmetric functions. docs/mathematics.md derives it.

Averaged over permutations, a Gram matrix is blocks G_k on the weights k..n-k. A step has an idle
matrix (register 0) and one matrix for all queries together (register 1). Part k of the latter acts
on pairs (p, q), where p feeds G_k and q feeds G_(k+1), and a query reflects each pair (p(w), q(w)).
"""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from math import comb, perm

import numpy as np

from qqtui.classical.degrees import orthonormal_polynomials
from qqtui.functions.bits import Floats, Ints
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.solvers.program import Block, Program, Term, conservation, success_rows


def dimension(n: int, step: int, part: int) -> int:
    return max(0, min(step - part + 1, n - 2 * part + 1))


def _scale(n: int, part: int) -> Floats:
    """The root of the chance that (x1-x2)...(x_{2k-1}-x_{2k}) is nonzero, at each weight."""
    ways = [perm(w, part) * perm(n - w, part) << part for w in range(n + 1)]
    return np.sqrt([count / max(1, perm(n, 2 * part)) for count in ways])


@lru_cache(maxsize=512)
def _polynomials(n: int, part: int) -> Floats:
    return orthonormal_polynomials(np.arange(n + 1.0), _scale(n, part), dimension(n, n, part))


def _basis(n: int, step: int, part: int) -> Floats:
    """Orthonormal columns, a row for each weight, on which G_part lives after `step` queries."""
    return _polynomials(n, part)[:, : dimension(n, step, part)]


def _pair(n: int, step: int, part: int) -> tuple[Floats, Floats]:
    """The maps from a query block's coordinates to p and to q."""
    p, q = _basis(n, step, part), _basis(n, step, part + 1)
    return np.hstack([p, 0 * q]), np.hstack([0 * p, q])


def _coordinates(basis: Floats, columns: Floats) -> Floats:
    """Orthogonal polynomials make this matrix banded; the rest is rounding, and is dropped."""
    matrix = basis.T @ columns
    return np.where(np.abs(matrix) > 1e-12, matrix, 0.0)


@lru_cache(maxsize=8)
def _queries(n: int, queries: int) -> tuple[dict[Block, int], dict[tuple[int, int], list[Term]]]:
    sizes, terms = {}, defaultdict(list)

    def connect(block: Block, step: int, part: int, columns: Floats) -> None:
        sizes[block] = columns.shape[1]
        if dimension(n, step, part):
            matrix = _coordinates(_basis(n, step, part), columns)
            if matrix.any():
                terms[step, part].append(Term(block, 1.0 if step == block.step else -1.0, matrix))

    for step in range(queries):
        for part in range(min(step, n // 2) + 1):
            for stage in (step, step + 1):
                connect(Block(step, 0, part), stage, part, _basis(n, step, part))
            if free := n - 2 * part:
                ones = np.clip(np.arange(n + 1.0) - part, 0, free)[:, None]
                cos, sin = 1 - 2 * ones / free, 2 * np.sqrt(ones * (free - ones)) / free
                block, (p, q) = Block(step, 1, part), _pair(n, step, part)
                connect(block, step, part, p)
                connect(block, step, part + 1, q)
                connect(block, step + 1, part, cos * p + sin * q)
                connect(block, step + 1, part + 1, sin * p - cos * q)
    return sizes, dict(terms)


def block_program(function: BooleanFunction, queries: int) -> Program:
    n = function.n
    shared_sizes, shared_terms = _queries(n, queries)
    sizes, terms = dict(shared_sizes), {key: list(each) for key, each in shared_terms.items()}
    inside = function.entries != OUTSIDE
    answers = []
    for part in range(min(queries, n // 2) + 1):
        basis = _basis(n, queries, part)
        for z in function.outputs:
            block = Block(queries, z, part)
            sizes[block] = basis.shape[1]
            terms.setdefault((queries, part), []).append(Term(block, 1.0, np.eye(sizes[block])))
            answers.append(Term(block, 1.0, (basis * (function.entries == z)[:, None])[inside]))
    equations = [
        conservation(step, each, np.sqrt([n + 1.0]) if step == 0 else None)
        for (step, _), each in sorted(terms.items())
    ]
    return Program(sizes, (*equations, success_rows(queries, answers)))


def block_grams(
    function: BooleanFunction, queries: int, blocks: dict[Block, Floats]
) -> dict[tuple[int, int], Floats]:
    """The paper's matrices by (step, register), with a row for each input in the promise."""
    n = function.n

    def unscaled(rows: Floats, scale: Floats) -> Floats:
        return rows / np.where(scale > 0, scale, np.inf)[:, None]

    by_weight = {}
    for block, matrix in blocks.items():
        step, register, part = block
        if step == queries or register == 0:
            rows = unscaled(_basis(n, step, part), _scale(n, part))
        else:
            p, q = _pair(n, step, part)
            ones = np.arange(n + 1.0) - part
            spread = np.sqrt(np.clip(ones * (n - 2 * part - ones), 0, None))
            rows = np.vstack([unscaled(p, _scale(n, part)), unscaled(q, spread * _scale(n, part))])
        by_weight[block] = rows @ matrix @ rows.T
    return expand(function, queries, by_weight)


def expand(
    function: BooleanFunction, queries: int, blocks: dict[Block, Floats]
) -> dict[tuple[int, int], Floats]:
    """Blocks with a row for each weight (p, then q) as the paper's matrices on the promise.

    The entries may be floats, or Fractions in arrays of objects, which keeps the result exact.
    """
    n, inputs = function.n, function.domain
    weight = np.bitwise_count(inputs).astype(np.int64)
    grams: dict[tuple[int, int], Floats] = {}

    @lru_cache(maxsize=n + 1)
    def kernel(part: int, without: int, kind: np.dtype[np.float64]) -> Floats:
        return _kernel(inputs & ~without, n - bool(without), part, kind)

    for (step, register, part), matrix in sorted(blocks.items(), key=lambda item: item[0][2]):
        kind = matrix.dtype
        if step == queries or register == 0:
            shares = {register: kernel(part, 0, kind) * matrix[np.ix_(weight, weight)]}
        else:
            shares = {}
            for i in range(1, n + 1):
                bit = 1 << (n - i)
                factor = weight - part - (n - 2 * part) * (inputs & bit > 0)
                rows = matrix[weight] + factor[:, None].astype(kind) * matrix[n + 1 + weight]
                both = rows[:, weight] + factor.astype(kind) * rows[:, n + 1 + weight]
                shares[i] = kernel(part, bit, kind) * both / n
        for index, share in shares.items():
            grams[step, index] = grams.get((step, index), 0) + share
    return grams


def _kernel(inputs: Ints, n: int, pairs: int, kind: np.dtype[np.float64]) -> Floats:
    """The mean over permutations of h(x) h(y), h = (x1-x2)(x3-x4)... with so many `pairs`."""
    counts = [inputs[:, None] & inputs, inputs[:, None] & ~inputs, ~inputs[:, None] & inputs]
    both, first, second = (np.bitwise_count(each).astype(np.int64) for each in counts)
    types, where = np.unique((both * (n + 1) + first) * (n + 1) + second, return_inverse=True)
    values = []
    for code in types.tolist():
        a, b, c = code // (n + 1) ** 2, code // (n + 1) % (n + 1), code % (n + 1)
        agreeing = [perm(a, s) * perm(n - a - b - c, s) for s in range(pairs + 1)]
        ways = sum(
            (-1) ** s * comb(pairs, s) * perm(b, s) * perm(c, s) * agreeing[pairs - s]
            for s in range(pairs + 1)
        )
        values.append(Fraction(ways << pairs, perm(n, 2 * pairs)))
    return np.array(values, dtype=kind)[where].reshape(both.shape)
