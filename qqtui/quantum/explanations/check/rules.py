"""The exact check of a rule, weight by weight and in whole numbers.

The amplitudes are linear in the signs. If their squares add up to 1 on every input, then the
columns of that linear map are orthogonal; and since permuting the bits only permutes the outcomes
and changes their signs, all columns are equally long. So a unitary gives those amplitudes.
"""

from collections.abc import Iterator
from itertools import product
from math import factorial, lcm

import numpy as np

from qqtui.functions.bits import variable_bit
from qqtui.functions.oracle import bit_sign
from qqtui.quantum.explanations.check.failure import need
from qqtui.quantum.explanations.model.rules import Outcome, Rule, RuleAlgorithm
from qqtui.support.arrays import Ints


def require_valid_rule(algorithm: RuleAlgorithm) -> None:
    """Every round is a measurement that keeps the answer, and that answer is the function's."""
    rule, width = algorithm.rule, algorithm.width
    need(width >= rule.last and (width - rule.last) % 2 == 0, "the rounds leave the wrong bits")
    need(min(algorithm.ones, algorithm.zeros) >= 0, "the padding is negative")
    _check_padding(algorithm)
    for live in range(width, rule.last, -2):
        _check_round(rule, live)
    ending = rule.holds(rule.last, np.arange(rule.last + 1)).tolist()
    need(ending == ([False, True] if rule.last else [True]), "the last step answers wrongly")


def _check_padding(algorithm: RuleAlgorithm) -> None:
    """The rule's question about the padded bits is the function."""
    function = algorithm.function
    n = function.n
    if function.symmetric and not algorithm.negated:
        need(algorithm.variables == tuple(range(1, n + 1)), "a bit is left out")
        weights = np.arange(n + 1)
        codes = np.array([int(digit) for digit in function.values])
    else:
        read = sum(variable_bit(n, i) for i in algorithm.variables)
        negated = sum(variable_bit(n, i) for i in algorithm.negated)
        inputs = np.array(function.inputs)
        weights = np.bitwise_count((inputs ^ negated) & read).astype(np.int64)
        codes = function.answers
    holds = algorithm.rule.holds(algorithm.width, weights + algorithm.ones)
    given = np.where(holds, function.code_of(algorithm.yes), function.code_of(algorithm.no))
    need(np.array_equal(given, codes), "the padded question is another function")


def _check_round(rule: Rule, live: int) -> None:
    """For each weight, the probabilities add up to 1, and no possible outcome misleads."""
    weights = np.arange(live + 1)
    squares = [outcome.scale.square(live) for outcome in rule.outcomes]
    denominator = lcm(*(square.denominator for square in squares))
    total = np.zeros(live + 1, dtype=object)  # Python's integers cannot overflow
    for outcome, square in zip(rule.outcomes, squares, strict=True):
        need(square >= 0, "a weight is negative")
        need(outcome.own[1:] in ((), (-sum(outcome.own[:1]),)), "an outcome favours one bit")
        need(len(outcome.own) < 2 or not outcome.total, "an outcome favours one bit")
        for bits, choices, values in _cases(outcome, live):
            total += int(square * denominator) * (choices * values**2).astype(object)
            _check_conclusion(rule, live, weights[(choices > 0) & (values != 0)], bits)
    need(all(total == 2 * denominator), f"the probabilities on {live} bits do not add up to 1")


def _cases(outcome: Outcome, live: int) -> Iterator[tuple[tuple[int, ...], Ints, Ints]]:
    """For each value of the named bits: by weight, twice the number of such outcomes, and the
    linear form's value. Twice, since a pair is counted in both of its orders.
    """
    weights = np.arange(live + 1)
    for bits in product((0, 1), repeat=len(outcome.own)):
        choices = np.full(live + 1, 2 // factorial(len(bits)))
        for place, bit in enumerate(bits):
            alike = weights if bit else live - weights
            choices *= np.maximum(0, alike - bits[:place].count(bit))
        own = sum(c * bit_sign(bit) for c, bit in zip(outcome.own, bits, strict=True))
        yield bits, choices, outcome.total * (live - 2 * weights) + own


def _check_conclusion(rule: Rule, live: int, weights: Ints, bits: tuple[int, ...]) -> None:
    """An outcome that names bits of these values can occur at these weights."""
    before = rule.holds(live, weights)
    if not bits:
        need(not before.any(), "an outcome answers no wrongly")
        return
    # A single bit is dropped with any other, which may be a 0 or a 1.
    for dropped in [sum(bits)] if len(bits) == 2 else [bits[0], bits[0] + 1]:
        left = weights - dropped
        possible = (left >= 0) & (left <= live - 2)
        after = rule.holds(live - 2, left)
        need(np.array_equal(before[possible], after[possible]), "dropping bits changes the answer")
