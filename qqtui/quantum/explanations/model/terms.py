"""The states of a quantum leaf: its terms, and the lines in which they are shown."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.outputs import Output
from qqtui.quantum.explanations.model.polynomials import (
    Polynomial,
    Substitution,
    product,
    substituted,
    up_to_sign,
    value_at,
    written,
)
from qqtui.quantum.explanations.model.roots import Root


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

    def after_query(self) -> "Term":
        """A state that reads x_i gains the factor s_i, which is put first."""
        if not self.query:
            return self
        sign: Polynomial = ((1, (self.query,)),)
        return replace(self, factors=(sign, *self.factors))

    def with_plus_signs(self) -> "Term":
        """The same up to sign, which no identity feels, with no factor that starts with a minus."""
        return replace(self, factors=tuple(map(up_to_sign, self.factors)))

    def nested(self) -> dict[str, Any]:
        role = {"query": self.query} if self.output is None else {"output": self.output}
        polynomial = [[c, list(monomial)] for c, monomial in self.polynomial]
        return role | {"weight": str(self.weight), "polynomial": polynomial}


@dataclass(frozen=True)
class Range:
    """Letters that run over different members of `among`. Each of `chains` is increasing."""

    chains: tuple[tuple[str, ...], ...]
    among: tuple[int, ...]

    def text(self, formula: str) -> str:
        """Such as `i < j and other k in 1..4`, with each formula put into `formula`."""
        ordered = ", ".join(" < ".join(chain) for chain in self.chains if len(chain) > 1)
        free = ", ".join(chain[0] for chain in self.chains if len(chain) == 1)
        first, last = self.among[0], self.among[-1]
        unbroken = 2 < len(self.among) == last - first + 1
        among = f"{first}..{last}" if unbroken else "{" + ", ".join(map(str, self.among)) + "}"
        letters = " and other ".join(formula.format(each) for each in (ordered, free) if each)
        distinct = "distinct " if not ordered and len(self.chains) > 1 else ""
        return f"{distinct}{letters} in {among}"


@dataclass(frozen=True)
class Line:
    """Terms that a symmetry permutes, shown as the first of them.

    With `ranges`, `letters` stand in that one for some of its variables. Without, the others are
    its images under the leaf's symmetries. `Line((term,))` shows one term.
    """

    terms: tuple[Term, ...]
    letters: Mapping[int, str] = field(default_factory=dict)
    ranges: tuple[Range, ...] = ()
    reads: str = ""
    """A letter for the variable that is read, where the amplitude does not depend on it."""
    queried: bool = False
    """Whether each term's first factor is the sign that a query has just given it."""
    symbol: str = "x"
    """The letter for a bit: b for those that another oracle is translated to."""

    def after_query(self) -> "Line":
        if not self.terms[0].query:
            return self
        return replace(self, terms=tuple(term.after_query() for term in self.terms), queried=True)

    def moved(self, names: Substitution) -> "Line":
        """The line in other variables, which keep the order of these."""
        letters = {names[i]: letter for i, letter in self.letters.items()}
        ranges = (Range(each.chains, tuple(names[i] for i in each.among)) for each in self.ranges)
        terms = tuple(term.moved(names) for term in self.terms)
        return Line(terms, letters, tuple(ranges), self.reads)

    def index(self, variable: int) -> str:
        return self.letters.get(variable, str(variable))

    @property
    def read_index(self) -> str:
        return self.reads or self.index(self.terms[0].query)

    @property
    def role(self) -> str:
        """`reads x_k`, `idle` or `answer 1`. An output is the user's text."""
        term = self.terms[0]
        if term.output is not None:
            return f"answer {term.output}"
        return f"reads {subscripted(self.symbol, self.read_index)}" if term.query else "idle"

    def polynomial_text(self, sign: Callable[[str], str]) -> str:
        """The product of the factors, where `sign` writes s with an index. It is empty for 1.

        The query's sign takes the index that is read. That may be a letter even where the same
        variable stands for itself in the other factors.
        """
        factors = self.terms[0].factors
        own = written(factors[1:] if self.queried else factors, lambda i: sign(self.index(i)))
        return f"{sign(self.read_index)} {own}".rstrip() if self.queried else own

    @property
    def amplitude(self) -> str:
        """Such as `sqrt(1/32) (s_i - s_j)`."""
        term = self.terms[0]
        polynomial = self.polynomial_text(lambda index: subscripted("s", index))
        if term.weight == 1 and polynomial:
            return polynomial
        return f"{Root(1, term.weight)} {polynomial}".strip()

    @property
    def scope(self) -> str:
        """Such as `for all i < j in 1..4`, or `and its 9 images`. It is empty for one term."""
        return self.scope_with("{}")

    def scope_with(self, formula: str) -> str:
        if self.ranges:
            return "for all " + "; ".join(each.text(formula) for each in self.ranges)
        others = len(self.terms) - 1
        return {0: "", 1: "and its image"}.get(others, f"and its {others} images")


def subscripted(symbol: str, index: str) -> str:
    """Such as `s3` or `s_i`."""
    return f"{symbol}_{index}" if index.isalpha() else symbol + index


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
        moves = [
            f"s{i} → {'-' if j < 0 else ''}s{abs(j)}" for i, j in self.images.items() if i != j
        ]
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

    def with_symbol(self, symbol: str) -> "Leaf":
        lines = tuple(tuple(replace(line, symbol=symbol) for line in step) for step in self.lines)
        return replace(self, lines=lines)

    def of(self, function: BooleanFunction, variables: tuple[int, ...]) -> "Leaf":
        """This leaf on x1..xn, as one whose bits are `variables`, which increase."""
        if variables == self.variables:
            return replace(self, function=function)
        names = dict(enumerate(variables, 1))
        signed = names | {-i: -j for i, j in names.items()}
        lines = tuple(tuple(line.moved(names) for line in step) for step in self.lines)
        symmetries = (
            Symmetry({names[i]: signed[j] for i, j in each.images.items()}, each.outputs)
            for each in self.symmetries
        )
        return Leaf(function, variables, lines, tuple(symmetries))
