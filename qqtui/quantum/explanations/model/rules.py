"""Algorithms for any number of bits: query the live bits, measure, drop two bits, and repeat.

Both rules are those of Ambainis, Iraids and Smotrovs (arXiv:1302.1235). A round on m live bits
puts the amplitude sqrt(1/m) on each and queries. A unitary then leaves, on each outcome, a
multiple of a linear form in the signs s_i = (-1)^x_i of the live bits, whose sum is S.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.bits import variable_bit
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import symmetric_twin
from qqtui.functions.outputs import Output
from qqtui.support.arrays import Ints

SOURCE = "Ambainis, Iraids and Smotrovs, arXiv:1302.1235"
LETTERS = "ij"
"""The indices of the bits that an outcome names."""


@dataclass(frozen=True)
class Scale:
    """The factor sqrt((m-2)^a / (m^b (m-1)^c)) of an amplitude, for m live bits."""

    a: int
    b: int
    c: int

    def square(self, m: int) -> Fraction:
        """The square of the factor."""
        return Fraction((m - 2) ** self.a, m**self.b * (m - 1) ** self.c)


@dataclass(frozen=True)
class Outcome:
    """A kind of outcome of a round's measurement, with one for each choice of `len(own)` bits.

    Its amplitude is `scale` times (`total` S + own[0] s_i + own[1] s_j). An outcome that names no
    bit answers "no". One that names two drops both, and one that names a single bit drops it and
    any other. `shows` says why that is right.
    """

    scale: Scale
    total: int
    own: tuple[int, ...]
    shows: str


@dataclass(frozen=True)
class Rule:
    """`holds(m, weights)` is the question that the rule answers about m bits of these weights.

    Rounds go on until `last` bits are live. With none the answer is "yes", and one is read.
    """

    name: str
    question: str
    holds: Callable[[int, Ints], NDArray[np.bool_]]
    outcomes: tuple[Outcome, ...]
    last: int
    identity: str


def _is_balanced(m: int, weights: Ints) -> NDArray[np.bool_]:
    return np.equal(2 * weights, m)


def _is_majority(m: int, weights: Ints) -> NDArray[np.bool_]:
    return np.greater(2 * weights, m)


BALANCED = Rule(
    name="balanced",
    question="exactly half of the live bits are 1",
    holds=_is_balanced,
    outcomes=(
        Outcome(Scale(0, 2, 0), 1, (), "the live bits are not balanced"),
        Outcome(Scale(0, 2, 0), 0, (1, -1), "the two bits differ"),
    ),
    last=0,
    identity=r"$S^2 + \sum_{i<j} (s_i - s_j)^2 = m^2$",
)
MAJORITY = Rule(
    name="majority",
    question="most of the live bits are 1",
    holds=_is_majority,
    outcomes=(
        Outcome(Scale(0, 1, 2), 1, (-1,), "the other live bits are not balanced"),
        Outcome(Scale(1, 1, 2), 0, (1, -1), "the two bits differ"),
    ),
    last=1,
    identity=r"$\sum_i (S - s_i)^2 + (m-2) \sum_{i<j} (s_i - s_j)^2 = m (m-1)^2$",
)


@dataclass(frozen=True, repr=False)
class RuleAlgorithm:
    """A rule, run on the `variables` of `function` and on so many constant `ones` and `zeros`.

    The variables in `negated` are read negated. The output is `yes` where the rule's question
    holds of all these bits, and else `no`. Q_E is proven to be at least `lower`.
    """

    function: BooleanFunction
    rule: Rule
    variables: tuple[int, ...]
    negated: tuple[int, ...]
    ones: int
    zeros: int
    yes: Output
    no: Output
    lower: int = 0

    @property
    def width(self) -> int:
        """The number of bits that are live at the start."""
        return len(self.variables) + self.ones + self.zeros

    @property
    def queries(self) -> int:
        """The most queries on any input: one for each round, and one for a last bit."""
        return (self.width + 1) // 2

    def live_bits(self, x: int) -> dict[int, int]:
        """The value of each bit that is live at the start. Constants are numbered after x's."""
        n = self.function.n
        read = {i: int(bool(x & variable_bit(n, i)) != (i in self.negated)) for i in self.variables}
        constants = [1] * self.ones + [0] * self.zeros
        return read | dict(enumerate(constants, n + 1))


def rule_for(function: BooleanFunction) -> RuleAlgorithm | None:
    """The published algorithm, not yet checked, for a function in the class of EXACT_k or of a
    threshold.

    >>> from qqtui import parse
    >>> found = rule_for(parse("exact:9:2"))
    >>> found.rule.name, found.ones, found.zeros, found.queries
    ('balanced', 5, 0, 7)
    """
    if function.oracle:
        return None
    if not function.total or len(function.outputs) != 2:
        return None
    core = function.reduced()
    if (found := _symmetric_form(core)) is None:
        return None
    outputs, negated_places = found
    n, variables = core.n, function.used_variables
    negated = tuple(variables[place] for place in negated_places)
    yes = outputs[-1]
    k = outputs.index(yes)
    if all(output == yes for output in outputs[k:]):
        # The weight is at least k just when most of the padded bits are 1.
        half = max(k, n - k + 1)
        ones, zeros = half - k, half - (n - k + 1)
        return RuleAlgorithm(function, MAJORITY, variables, negated, ones, zeros, yes, outputs[0])
    no = outputs[0]
    others = [weight for weight, output in enumerate(outputs) if output != no]
    if len(others) != 1:
        return None
    k = others[0]
    ones, zeros = max(0, n - 2 * k), max(0, 2 * k - n)
    return RuleAlgorithm(function, BALANCED, variables, negated, ones, zeros, outputs[k], no)


def _symmetric_form(core: BooleanFunction) -> tuple[list[Output], list[int]] | None:
    """The output at each weight, and the places of any bits to negate to make it symmetric."""
    n = core.n
    if core.symmetric:
        return [int(digit) for digit in core.values], []
    if (negated := _negations(core)) is None:
        return None
    mask = sum(variable_bit(n, place + 1) for place in negated)
    outputs = [core(((1 << weight) - 1) ^ mask) for weight in range(n + 1)]
    return [output for output in outputs if output is not None], negated


def _negations(core: BooleanFunction) -> list[int] | None:
    """The places of the bits that can be exchanged with the first only once they are negated."""
    cube = core.answers.reshape((2,) * core.n)
    if symmetric_twin(BooleanFunction.from_table(cube.ravel() != cube.flat[0])) is None:
        return None
    places = range(1, core.n)
    return [place for place in places if not np.array_equal(cube, cube.swapaxes(0, place))]
