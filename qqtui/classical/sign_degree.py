"""The sign degree: the least degree of a polynomial with the sign of (-1)^f on each allowed input.

By Gordan's theorem, either there is such a polynomial of degree d, or there is a distribution of
inputs under which (-1)^f is uncorrelated with every parity of at most d bits. A linear program
suggests one or the other, and integers confirm it.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import count, pairwise
from math import prod
from typing import NamedTuple

import numpy as np

from qqtui.classical.effort import few_inputs, require_bits
from qqtui.classical.linear.folding import fold
from qqtui.classical.linear.program import Entries, LinearProgram
from qqtui.classical.polynomials import Polynomial, by_weight_polynomial, negative_code
from qqtui.classical.spans import spans
from qqtui.functions.bits import bit_rows, subsets
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.oracle import bit_signs
from qqtui.support import limits
from qqtui.support.arrays import Floats, Ints
from qqtui.support.errors import QqtuiError

_WHAT = "the sign degree"
_SCALES = (1, 2, 3, 4, 6, 8, 12, *(2**k for k in range(4, 30)))  # the least that serves is taken
_SOME_SHORTFALL = 0.5  # the least total shortfall is either 0, or at least 1


class SignRepresentation(NamedTuple):
    """A `polynomial` of least degree with the right signs, in the variables named by `letter`.

    Under `obstacle`, a distribution of inputs, no polynomial of lower degree is correlated with
    (-1)^f. A symmetric function has none listed: its sign changes `degree` times along the weights.
    """

    degree: int
    polynomial: Polynomial
    letter: str
    obstacle: dict[int, Fraction]


@lru_cache(maxsize=8)
def sign_representation(core: BooleanFunction) -> SignRepresentation:
    """Of a function with at most two outputs, on its used variables.

    >>> from qqtui import parse
    >>> [sign_representation(parse(text)).degree for text in ("maj:5", "or:2@and:2", "parity:4")]
    [1, 2, 4]
    """
    if core.symmetric:
        return _by_sign_changes(core)
    if not few_inputs(core):
        require_bits(core, limits.SIGN_DEGREE_BITS, _WHAT)
    from qqtui.classical.linear.solving import SolvedProgram

    refuted = None
    for degree in count():
        masks = _monomials(core, degree)
        signed = _signed_characters(core, masks)
        folded = fold(_shortfall_program(signed))
        what = f"inputs × monomials that symmetry leaves distinct, for {_WHAT}"
        distinct = len(folded.small.bound) * int(folded.column_classes[: len(masks)].max() + 1)
        limits.require(distinct, limits.DISTINCT_SIGN_ENTRIES, what)
        solved = SolvedProgram(folded)
        if solved.value < _SOME_SHORTFALL:
            break
        refuted = solved
    positive, negative = solved.rough_primal[: 2 * len(masks)].reshape(2, -1)
    coefficients = _whole_coefficients(signed, positive - negative)
    polynomial = Polynomial.from_terms(core.n, dict(zip(masks, coefficients, strict=True)))
    obstacle = _distribution(core, refuted.exact().dual) if refuted else {}
    return SignRepresentation(degree, polynomial, "s", obstacle)


def _by_sign_changes(core: BooleanFunction) -> SignRepresentation:
    """Averaging keeps the signs, so a polynomial in the weight will do: a root for each change."""
    allowed = np.flatnonzero(core.entries != OUTSIDE).tolist()
    changes = [a for a, b in pairwise(allowed) if core.entries[a] != core.entries[b]]
    first = -1 if core.entries[allowed[0]] == negative_code(core) else 1
    values = [first * prod(2 * a + 1 - 2 * w for a in changes) for w in range(core.n + 1)]
    return SignRepresentation(len(changes), by_weight_polynomial(values), "x", {})


def _monomials(core: BooleanFunction, degree: int) -> list[int]:
    """Sets of variables whose parities span the polynomials of this degree on the promise."""
    if core.n > limits.SIGN_DEGREE_BITS:
        return spans(core, _WHAT).basis(degree)[0]
    masks: list[int] = subsets(core.n, degree).tolist()
    return masks


def _signed_characters(core: BooleanFunction, masks: list[int]) -> Ints:
    """(-1)^f(x) (-1)^(x·S), with a row for each input x and a column for each set S."""
    what = f"inputs × monomials, for {_WHAT}"
    limits.require(core.size * len(masks), limits.SIGN_DEGREE_ENTRIES, what)
    overlaps = core.bits.astype(np.float32) @ bit_rows(core.n, masks).T.astype(np.float32)
    negative = core.answers == negative_code(core)
    return bit_signs((overlaps.astype(np.int64) + negative[:, None]) & 1)


def _shortfall_program(signed: Ints) -> LinearProgram:
    """Minimise the total by which (-1)^f p falls short of 1 on the inputs.

    The unknowns are the positive and negative parts of the coefficients, and then the shortfalls.
    """
    size, width = signed.shape
    inputs, terms = np.arange(size), np.arange(width)
    parts: list[Entries] = [
        (inputs[:, None], terms, signed),
        (inputs[:, None], width + terms, -signed),
        (inputs, 2 * width + inputs, 1),
    ]
    cost = np.repeat([0, 1], [2 * width, size])
    return LinearProgram.from_parts(cost, np.ones(size, dtype=np.int64), parts)


def _whole_coefficients(signed: Ints, rough: Floats) -> list[int]:
    """Small integers in about the same proportions, which are checked to give the right signs."""
    for scale in _SCALES:
        whole = [round(scale * coefficient) for coefficient in rough.tolist()]
        if (signed.astype(object) @ np.array(whole, dtype=object) > 0).all():
            return whole
    raise QqtuiError(f"the polynomial for {_WHAT} could not be confirmed in integers")


def _distribution(core: BooleanFunction, weights: list[Fraction]) -> dict[int, Fraction]:
    total = sum(weights)
    if not total:
        raise QqtuiError(f"the lower bound on {_WHAT} could not be confirmed in rationals")
    return {x: weight / total for x, weight in zip(core.inputs, weights, strict=True) if weight}
