"""The query program over the rationals, as the checker reads it. docs/proofs.md derives it.

There is one equation for each step and part. Every unknown X is positive semidefinite, and

    sum of weight · T^T X T over the links that leave the equation
        = the same sum over the links that arrive, or the all-ones matrix at step 0, part 0.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from math import perm
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import bit_sign

Name = tuple[int, int, int]
"""An unknown: its step, its register (the output, at the last step) and its part."""
Stage = tuple[int, int]
"""An equation: its step and its part."""
START: Stage = (0, 0)


class Link(NamedTuple):
    unknown: Name
    stage: Stage
    weight: int
    matrix: fmpq_mat

    @property
    def sign(self) -> int:
        """+1 if the unknown leaves this equation, -1 if it arrives there after its query."""
        return 1 if self.unknown[0] == self.stage[0] else -1


@dataclass(frozen=True)
class Constraints:
    """`points[k]` labels the rows of part k with inputs, or with Hamming weights.

    Point x is answered rightly with probability sum_k share(k, x) · X_(queries, value[x], k)[x, x].
    """

    queries: int
    points: list[list[int]]
    value: dict[int, int]
    share: Callable[[int, int], fmpq]
    links: list[Link]

    @property
    def sizes(self) -> dict[Name, int]:
        return {link.unknown: link.matrix.nrows() for link in self.links}


def _diagonal(
    rows: list[int], columns: list[int], entry: Callable[[int], fmpq]
) -> list[list[fmpq]]:
    return [[entry(x) if x == y else 0 for y in columns] for x in rows]


def _keep(unknown: Name, stage: Stage, points: list[int]) -> Link:
    return Link(unknown, stage, 1, fmpq_mat(_diagonal(points, points, lambda _: 1)))


@lru_cache(maxsize=1)
def _oracles(n: int, inputs: tuple[int, ...]) -> list[fmpq_mat]:
    """No input has bit n set, so register 0 is the null query, and its oracle is the identity."""
    oracles = [fmpq_mat(len(inputs), len(inputs)) for _ in range(n + 1)]
    for i, oracle in enumerate(oracles):
        for row, x in enumerate(inputs):
            oracle[row, row] = bit_sign(x >> (n - i) & 1)
    return oracles


def literal(function: BooleanFunction, queries: int) -> Constraints:
    """Definition 1 of the paper, with a row for each input in the promise."""
    n, value = function.n, dict(zip(function.inputs, function.answers.tolist(), strict=True))
    inputs = list(value)
    oracles = _oracles(n, tuple(inputs))
    links = [Link((queries, z, 0), (queries, 0), 1, oracles[0]) for z in function.codes]
    for i, oracle in enumerate(oracles):
        for step in range(queries):
            links.append(Link((step, i, 0), (step, 0), 1, oracles[0]))
            links.append(Link((step, i, 0), (step + 1, 0), 1, oracle))
    return Constraints(queries, [inputs], value, lambda part, x: fmpq(1), links)


def blocks(function: BooleanFunction, queries: int) -> Constraints:
    """The program of a symmetric function, averaged over permutations.

    Register 0 idles. Register 1 queries; part k of it has rows p(w) for the points of part k, and
    then rows q(w) for those of part k+1.
    """
    n = function.n
    value = {w: int(digit) for w, digit in enumerate(function.values) if digit != "*"}
    points = [[w for w in value if k <= w <= n - k] for k in range(n // 2 + 2)]
    links = []
    for k in range(n // 2 + 1):
        if points[k]:
            links += [_keep((queries, z, k), (queries, k), points[k]) for z in function.codes]
            moves = _query_moves(n, k, points[k], points[k + 1]) if 2 * k < n else []
            for step in range(queries):
                links += [_keep((step, 0, k), (step + later, k), points[k]) for later in (0, 1)]
                links += [Link((step, 1, k), (step + a, k + b), c, t) for a, b, c, t in moves]

    def share(k: int, w: int) -> fmpq:
        return fmpq(2**k * perm(w, k) * perm(n - w, k), perm(n, 2 * k))

    return Constraints(queries, points, value, share, links)


def _query_moves(
    n: int, k: int, p: list[int], q: list[int]
) -> list[tuple[int, int, int, fmpq_mat]]:
    """The links of a query block: steps later, parts higher, weight and T. With m = n-2k and
    r = w-k, a query makes p into ((m-2r) p + 2r(m-r) q)/m, and q into (2p - (m-2r) q)/m.
    """
    m = n - 2 * k

    def stack(to: list[int], of_p: Callable[[int], int], of_q: Callable[[int], int]) -> fmpq_mat:
        top = _diagonal(p, to, lambda w: fmpq(of_p(w - k), m))
        return fmpq_mat(top + _diagonal(q, to, lambda w: fmpq(of_q(w - k), m)))

    moves = [
        (0, 0, 1, stack(p, lambda r: m, lambda r: 0)),
        (1, 0, 1, stack(p, lambda r: m - 2 * r, lambda r: 2 * r * (m - r))),
    ]
    if q:
        moves.append((0, 1, m * (m - 1) // 2, stack(q, lambda r: 0, lambda r: m)))
        moves.append((1, 1, m * (m - 1) // 2, stack(q, lambda r: 2, lambda r: 2 * r - m)))
    return moves


FORMS = {"literal": literal, "blocks": blocks}
