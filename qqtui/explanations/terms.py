"""The states of a quantum leaf: its terms, and the lines in which they are shown."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from qqtui.explanations.polynomials import (
    Polynomial,
    Substitution,
    product,
    substituted,
    value_at,
    written,
)
from qqtui.explanations.roots import Root
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.outputs import Output


@dataclass(frozen=True)
class Term:
    """One basis state, with amplitude sqrt(weight) times the product of `factors`.

    It reads the variable `query` (0 is idle) or, in a leaf's last step, gives `output`.
    """

    weight: Fraction
    factors: tuple[Polynomial, ...]
    query: int = 0
    output: Output | None = None

    @cached_property
    def polynomial(self) -> Polynomial:
        return product(self.factors)

    def amplitude(self, n: int, x: int) -> Root:
        """The exact value on an input of the whole function, which has n bits."""
        value = value_at(self.polynomial, n, x)
        return Root(-1 if value < 0 else 1, self.weight * value**2)

    def moved(self, images: Substitution) -> "Term":
        factors = tuple(substituted(each, images) for each in self.factors)
        return replace(self, factors=factors, query=abs(images.get(self.query, self.query)))

    def nested(self) -> dict[str, Any]:
        role = {"query": self.query} if self.output is None else {"output": self.output}
        polynomial = [[c, list(monomial)] for c, monomial in self.polynomial]
        return role | {"weight": str(self.weight), "polynomial": polynomial}


@dataclass(frozen=True)
class Range:
    """Letters that run over different members of `among`. Each of `chains` is increasing."""

    chains: tuple[tuple[str, ...], ...]
    among: tuple[int, ...]


@dataclass(frozen=True)
class Line:
    """Terms that a symmetry permutes, shown as the first of them.

    With `ranges`, `letters` stand in that one for some of its variables. Without, the others are
    its images under the leaf's symmetries. `Line((term,))` shows one term.
    """

    terms: tuple[Term, ...]
    letters: Mapping[int, str] = field(default_factory=dict)
    ranges: tuple[Range, ...] = ()

    def _name(self, symbol: str, variable: int) -> str:
        letter = self.letters.get(variable)
        return f"{symbol}_{letter}" if letter else f"{symbol}{variable}"

    @property
    def role(self) -> str:
        """`reads x_k`, `idle` or `answer 1`. An output is the user's text."""
        term = self.terms[0]
        if term.output is not None:
            return f"answer {term.output}"
        return f"reads {self._name('x', term.query)}" if term.query else "idle"

    @property
    def amplitude(self) -> str:
        """Such as `sqrt(1/32) (s_i - s_j)`."""
        term = self.terms[0]
        polynomial = written(term.factors, lambda i: self._name("s", i))
        if term.weight == 1 and polynomial:
            return polynomial
        return f"{Root(1, term.weight)} {polynomial}".strip()

    @property
    def scope(self) -> str:
        """Such as `for all i < j in 1..4`, or `and its 9 images`. It is empty for one term."""
        clauses = [
            f"{', '.join(' < '.join(chain) for chain in each.chains)} in {among_text(each.among)}"
            for each in self.ranges
        ]
        if clauses:
            return "for all " + " and ".join(clauses)
        others = len(self.terms) - 1
        return f"and its {others} images" if others > 1 else "and its image" * others


def among_text(variables: tuple[int, ...]) -> str:
    if len(variables) > 2 and variables[-1] - variables[0] == len(variables) - 1:
        return f"{variables[0]}..{variables[-1]}"
    return "{" + ", ".join(map(str, variables)) + "}"


@dataclass(frozen=True)
class Symmetry:
    """A substitution of the variables, with the outputs that it renames."""

    images: Substitution
    outputs: Mapping[Output, Output]

    def of(self, term: Term) -> Term:
        output = None if term.output is None else self.outputs.get(term.output, term.output)
        return replace(term.moved(self.images), output=output)

    @property
    def text(self) -> str:
        moves = [f"s{i} → {'-' * (j < 0)}s{abs(j)}" for i, j in self.images.items() if i != j]
        renamed = [f"answer {a} → {b}" for a, b in self.outputs.items() if a != b]
        return ", ".join(moves + renamed)


@dataclass(frozen=True)
class Leaf:
    """An exact quantum algorithm for a subfunction, whose k-th bit is `variables[k-1]`.

    `lines[j]` is the state before query j+1, and `lines[-1]` the state that is measured. Terms
    name the whole function's variables. `symmetries` generate the images that lines speak of.
    """

    function: BooleanFunction
    variables: tuple[int, ...]
    lines: tuple[tuple[Line, ...], ...]
    symmetries: tuple[Symmetry, ...] = ()

    @property
    def queries(self) -> int:
        return len(self.lines) - 1

    @cached_property
    def steps(self) -> tuple[tuple[Term, ...], ...]:
        return tuple(tuple(term for line in step for term in line.terms) for step in self.lines)

    @property
    def size(self) -> int:
        """The number of terms in all steps."""
        return sum(map(len, self.steps))

    def heading(self, step: int) -> str:
        return f"before query {step + 1}" if step < self.queries else "at the end"
