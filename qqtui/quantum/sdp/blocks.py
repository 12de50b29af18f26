"""The block form of the query program, for symmetric functions. docs/solving.md derives it.

Averaged over permutations, a Gram matrix is blocks G_k on the weights k..n-k. A step has an idle
matrix (register 0) and one matrix for all queries together (register 1). Part k of the latter acts
on pairs (p, q), where p feeds G_k and q feeds G_(k+1), and a query reflects each pair (p(w), q(w)).

If complementing every bit only renames the outputs, each matrix splits again, into its even and odd
functions, and a query exchanges the two. A `Block`'s part is then 2k + parity.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise, product
from math import comb, perm

import numpy as np

from qqtui.classical.approximation import orthonormal_polynomials
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.quantum.sdp.sizing import Shape, triangle_size
from qqtui.quantum.solvers.program import Block, BlockTerm, Program, conservation, success_rows
from qqtui.support.arrays import Floats, Ints

# Orthogonal polynomials make a query banded. What lies outside the band is below this.
_ROUNDING = 1e-12


def dimension(n: int, step: int, part: int) -> int:
    return max(0, min(step - part + 1, n - 2 * part + 1))


def _scale(n: int, part: int) -> Floats:
    """The root of the chance that (x1-x2)...(x_{2k-1}-x_{2k}) is nonzero, at each weight."""
    ways = [perm(w, part) * perm(n - w, part) << part for w in range(n + 1)]
    return np.sqrt([count / max(1, perm(n, 2 * part)) for count in ways])


def complement_renaming(function: BooleanFunction) -> dict[int, int] | None:
    """The code of f(not x) for each code of f(x), if the one decides the other."""
    pairs = set(zip(function.entries.tolist(), function.entries[::-1].tolist(), strict=True))
    renaming = dict(pairs)
    if len(renaming) < len(pairs) or renaming.pop(OUTSIDE, OUTSIDE) != OUTSIDE:
        return None
    return renaming


class BlockForm:
    """The program of a symmetric function, split by the irreducibles of the symmetric group.

    In part k the polynomial of degree d has the parity of k + d. Without the symmetry, every degree
    counts as even, and `complement` false leaves that symmetry unused.
    """

    small_entries = False

    def __init__(self, function: BooleanFunction, queries: int, complement: bool = True) -> None:
        self.function, self.n, self.queries = function, function.n, queries
        renaming = complement_renaming(function) if complement else None
        self.classes = 1 if renaming is None else 2
        # Of two outputs that are exchanged, the first stands for both, and is not split.
        partner = {z: (renaming or {}).get(z, z) for z in function.codes}
        self.fixed = [z for z in partner if partner[z] == z]
        self.exchanged = {z: partner[z] for z in partner if z < partner[z]}
        weights = np.flatnonzero(function.entries != OUTSIDE)
        self.weights = weights if renaming is None else weights[2 * weights <= self.n]

    def degrees(self, step: int, k: int, parity: int) -> range:
        return range((k + parity) % self.classes, dimension(self.n, step, k), self.classes)

    def parts(self, step: int) -> Iterator[tuple[int, int]]:
        """Each k and parity."""
        return product(range(min(step, self.n // 2) + 1), range(self.classes))

    def blocks(self) -> Iterator[tuple[Block, int, range, range]]:
        """Each block with its k, and its degrees in p and in q."""
        none = range(0)
        for step in range(self.queries + 1):
            for k, parity in self.parts(step):
                part, p = self.classes * k + parity, self.degrees(step, k, parity)
                for register in (0,) if step < self.queries else self.fixed:
                    if p:
                        yield Block(step, register, part), k, p, none
                q = self.degrees(step, k + 1, parity)
                if step < self.queries and 2 * k < self.n and (p or q):
                    yield Block(step, 1, part), k, p, q
                for z in self.exchanged if step == self.queries and not parity else ():
                    yield Block(step, z, part), k, range(dimension(self.n, step, k)), none

    @property
    def shape(self) -> Shape:
        stages = [
            sum(triangle_size(len(self.degrees(step, *part))) for part in self.parts(step))
            for step in range(self.queries + 1)
        ]
        stages[-1] += len(self.weights)
        return Shape(stages, [len(p) + len(q) for _, _, p, q in self.blocks()])

    def program(self) -> Program:
        function, n, queries = self.function, self.n, self.queries
        bases, identity = self._last_bases, np.eye(2 * queries + 2)
        reflections = [
            _reflection(n, k, *pair) for k, pair in enumerate(pairwise(bases)) if 2 * k < n
        ]
        sizes, terms, answers = {}, defaultdict(list), []

        def connect(block: Block, step: int, k: int, parity: int, rows: Floats) -> None:
            """`rows` has a row for each degree in part k."""
            matrix = rows[_slice(self.degrees(step, k, parity))]
            if matrix.any():
                term = BlockTerm(block, 1.0 if step == block.step else -1.0, matrix)
                terms[step, k, parity % self.classes].append(term)

        def answer(block: Block, weight: float, basis: Floats, output: int) -> None:
            right = function.entries[self.weights] == output
            answers.append(BlockTerm(block, weight, basis[self.weights] * right[:, None]))

        for block, k, p, q in self.blocks():
            step, register, parity = block.step, block.register, block.part % self.classes
            sizes[block] = len(p) + len(q)
            if step == queries and register in self.exchanged:
                for each in range(self.classes):
                    connect(block, step, k, each, identity[:, _slice(p)])
                answer(block, 0.5, bases[k], register)
                answer(block, 0.5, bases[k][::-1], self.exchanged[register])
            elif step == queries:
                connect(block, step, k, parity, identity[:, _slice(p)])
                answer(block, 1.0, bases[k][:, _slice(p)], register)
            elif register == 0:
                for stage in (step, step + 1):
                    connect(block, stage, k, parity, identity[:, _slice(p)])
            else:
                width = bases[k].shape[1]
                columns = [*p, *(width + degree for degree in q)]
                before, after = identity[:, columns], reflections[k][:, columns]
                for stage, image in ((step, before), (step + 1, after)):
                    connect(block, stage, k, parity + stage - step, image)
                    connect(block, stage, k + 1, parity + stage - step, image[width:])
        equations = [
            conservation(step, each, np.sqrt([n + 1.0]) if step == 0 else None)
            for (step, *_), each in sorted(terms.items())
        ]
        return Program(sizes, (*equations, success_rows(queries, answers)))

    @cached_property
    def _last_bases(self) -> list[Floats]:
        return _bases(self.n, self.queries)

    def never_wrong(self, block: Block) -> Floats:
        """Orthonormal columns for the vectors of an answer's block that vanish on other outputs.

        They are the multiples of the product of w - v over those outputs' weights v. A numerical
        kernel would not do: on many bits, other polynomials come within rounding of vanishing.
        """
        n, entries, (k, parity) = self.n, self.function.entries, divmod(block.part, self.classes)
        degrees, whole = self.degrees(self.queries, k, parity), dimension(n, self.queries, k)
        if block.register in self.exchanged:
            degrees = range(whole)
        wrong = [v for v in range(k, n - k + 1) if entries[v] not in (OUTSIDE, block.register)]
        points, vanishing = np.arange(n + 1.0), _scale(n, k)
        if len(wrong) >= whole:
            return np.zeros((len(degrees), 0))
        for v in wrong:
            vanishing = vanishing * (points - v)
            vanishing /= np.abs(vanishing).max()
        multiples = orthonormal_polynomials(points, vanishing, whole - len(wrong))
        face: Floats = self._last_bases[k][:, _slice(degrees)].T @ multiples
        # Under the complement each multiple is even or odd, so its norm here is 1 or 0.
        return face[:, np.linalg.norm(face, axis=0) > 0.5]

    def grams(self, blocks: dict[Block, Floats]) -> dict[tuple[int, int], Floats]:
        """The paper's matrices by (step, register), with a row for each input in the promise."""
        n, queries, bases = self.n, self.queries, self._last_bases
        by_weight: dict[Block, Floats] = {}

        def unscaled(rows: Floats, scale: Floats) -> Floats:
            return rows / np.where(scale > 0, scale, np.inf)[:, None]

        for block, k, p, q in self.blocks():
            step, register = block.step, block.register
            rows = unscaled(bases[k][:, _slice(p)], _scale(n, k))
            if step < queries and register:
                ones = np.arange(n + 1.0) - k
                spread = np.sqrt(np.clip(ones * (n - 2 * k - ones), 0, None))
                second = unscaled(bases[k + 1][:, _slice(q)], spread * _scale(n, k))
                rows = np.block([[rows, np.zeros_like(second)], [np.zeros_like(rows), second]])
            matrix = rows @ blocks[block] @ rows.T
            if step == queries and register in self.exchanged:
                matrix = matrix / 2
                by_weight[Block(step, self.exchanged[register], k)] = matrix[::-1, ::-1]
            whole = Block(step, register, k)
            by_weight[whole] = by_weight.get(whole, 0) + matrix
        return expand(self.function, queries, by_weight)


def _bases(n: int, queries: int) -> list[Floats]:
    """For each k, orthonormal columns with a row for each weight, on which G_k lives."""
    return [
        orthonormal_polynomials(np.arange(n + 1.0), _scale(n, k), dimension(n, queries, k))
        for k in range(min(queries, n // 2) + 2)
    ]


def _reflection(n: int, k: int, p: Floats, q: Floats) -> Floats:
    """A query of part k, in the bases p and q side by side."""
    free = n - 2 * k
    ones = np.clip(np.arange(n + 1.0) - k, 0, free)[:, None]
    cos, sin = 1 - 2 * ones / free, 2 * np.sqrt(ones * (free - ones)) / free
    matrix = np.vstack([p.T @ np.hstack([cos * p, sin * q]), q.T @ np.hstack([sin * p, -cos * q])])
    return np.where(np.abs(matrix) > _ROUNDING, matrix, 0.0)


def _slice(degrees: range) -> slice:
    return slice(degrees.start, degrees.stop, degrees.step)


def expand(
    function: BooleanFunction, queries: int, blocks: dict[Block, Floats]
) -> dict[tuple[int, int], Floats]:
    """Blocks with a row for each weight (p, then q) as the paper's matrices on the promise.

    The entries may be floats, or Fractions in arrays of objects, which keeps the result exact.
    """
    n, bits = function.n, function.bits.astype(np.int64)
    weight = bits.sum(axis=1)
    grams: dict[tuple[int, int], Floats] = {}

    @lru_cache(maxsize=n + 1)
    def kernel(part: int, without: int, kind: np.dtype[np.float64]) -> Floats:
        return _kernel(np.delete(bits, without - 1, axis=1) if without else bits, part, kind)

    for (step, register, part), matrix in sorted(blocks.items(), key=lambda item: item[0][2]):
        kind = matrix.dtype
        if step == queries or register == 0:
            shares = {register: kernel(part, 0, kind) * matrix[np.ix_(weight, weight)]}
        else:
            shares = {}
            for i in range(1, n + 1):
                factor = weight - part - (n - 2 * part) * bits[:, i - 1]
                rows = matrix[weight] + factor[:, None].astype(kind) * matrix[n + 1 + weight]
                both = rows[:, weight] + factor.astype(kind) * rows[:, n + 1 + weight]
                shares[i] = kernel(part, i, kind) * both / n
        for index, share in shares.items():
            grams[step, index] = grams.get((step, index), 0) + share
    return grams


def _kernel(bits: Ints, pairs: int, kind: np.dtype[np.float64]) -> Floats:
    """The mean over permutations of h(x) h(y), h = (x1-x2)(x3-x4)... with so many `pairs`."""
    n, weight = bits.shape[1], bits.sum(axis=1)
    both = (bits.astype(float) @ bits.T).astype(np.int64)
    first, second = weight[:, None] - both, weight - both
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
