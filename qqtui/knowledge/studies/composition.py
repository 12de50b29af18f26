"""Separations that grow (section 3 of the paper): g(f, ..., f), with no truth table."""

from dataclasses import dataclass

import numpy as np

from qqtui.classical.polynomials import degree
from qqtui.functions.bits import Input, as_input
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies.best_algorithm import extract
from qqtui.knowledge.studies.study import Study
from qqtui.support import limits
from qqtui.support.errors import InputError
from qqtui.support.results import Printable


@dataclass(frozen=True)
class BlockRun:
    """The block-by-block algorithm on one input. `error` bounds the chance that any block errs."""

    output: int
    blocks: list[int]
    queries: int
    error: float


@dataclass(frozen=True, repr=False)
class Composition(Printable):
    """`levels` layers of `outer` over copies of `inner`, with the bounds of Proposition 1.

    All are proven: degrees multiply, so D >= `degree` and Q_E >= `lower`, half of it. `upper` is
    the cost of computing each block that matters with `inner_queries` queries, for which
    `complexity` gives the reason.
    """

    outer: BooleanFunction
    inner: BooleanFunction
    levels: int
    n: int
    degree: int
    lower: int
    upper: int
    inner_queries: int

    def in_brief(self) -> str:
        name = "@".join([self.outer.label] * self.levels + [self.inner.label])
        return f"{name} on {self.n:,} bits, {self.lower:,} ≤ Q_E ≤ {self.upper:,} (proven)"

    def _combined(self, values: list[int]) -> int:
        width = self.outer.n
        for _ in range(self.levels):
            groups = (values[k : k + width] for k in range(0, len(values), width))
            values = [int(self.outer("".join(map(str, group))) == 1) for group in groups]
        return values[0]

    def function(self) -> BooleanFunction:
        """The composed function as a truth table, if it has at most 20 bits."""
        limits.require(self.n, limits.TABLE_BITS, "bits in a truth table")
        function = self.inner
        for _ in range(self.levels):
            function = self.outer @ function
        return function

    def run(self, bits: Input) -> BlockRun:
        """Simulate the exact algorithm for `inner` on each block, then combine the answers."""
        limits.require(self.n, limits.COMPOSED_BITS, "bits of a composed input")
        text, width = format(as_input(self.n, bits), f"0{self.n}b"), self.inner.n
        algorithm = extract(Study(self.inner), self.inner_queries).algorithm
        blocks = [text[k : k + width] for k in range(0, self.n, width)]
        chances = {block: algorithm.probabilities(block) for block in set(blocks)}
        matters = np.ones(1, dtype=bool)
        for _ in range(self.levels):
            used = np.isin(np.arange(1, self.outer.n + 1), self.outer.used_variables)
            matters = np.outer(matters, used).ravel()
        answers, error = [], 0.0
        for block, asked in zip(blocks, matters, strict=True):
            *wrong, (_, likeliest) = sorted((p, z) for z, p in chances[block].items())
            answers.append(int(likeliest) if asked else 0)
            error += sum(p for p, _ in wrong) if asked else 0.0
        return BlockRun(
            self._combined(answers), answers, int(matters.sum()) * algorithm.queries, error
        )


def compose(outer: BooleanFunction, inner: BooleanFunction, levels: int = 1) -> Composition:
    """g(f, ..., f). The k-th iterate of f is `compose(f, f, k - 1)`.

    >>> from qqtui import parse
    >>> found = compose(parse("and:100"), parse("exact:4:2"))
    >>> found.n, found.lower, found.upper, found.degree
    (400, 200, 200, 400)
    """
    for function in (outer, inner):
        function.require_bits("a composition")
        if not (function.total and function.boolean and function.n):
            raise InputError(
                f"{function.label}: these bounds are for total functions with outputs 0 and 1; "
                "for others, write the function string G@F"
            )
    if levels < 0:
        raise InputError("an iterate has at least one level")
    limits.require(levels, limits.COMPOSED_LEVELS, "levels of a composition")
    study = Study(inner)
    study.complete()
    study.prove(limits.QUICK_PROOF_EQUATIONS)
    product, blocks = degree(outer) ** levels * degree(inner), len(outer.used_variables) ** levels
    n = outer.n**levels * inner.n
    return Composition(
        outer, inner, levels, n, product, (product + 1) // 2, blocks * study.upper, study.upper
    )
