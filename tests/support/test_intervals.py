import itertools
import operator
import random
from fractions import Fraction

import pytest

from qqtui.support.arithmetic.intervals import INFINITY, Excluded, Interval, evaluate
from qqtui.support.arithmetic.parsing import parse_arithmetic

OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
    "^": operator.pow,
}
HALVES = [Fraction(k, 2) for k in range(-4, 7)]


def holds(interval, number):
    low, high = interval
    above = low < number if type(low) is Excluded else low <= number
    return above and (number < high if type(high) is Excluded else number <= high)


@pytest.mark.parametrize("sign", OPERATIONS)
def test_interval_arithmetic_holds_every_result_and_excludes_no_end_that_is_reached(sign):
    seeded, expression = random.Random(0), parse_arithmetic(f"a {sign} b", str)
    for _ in range(300):
        a, b = (
            Interval(*(seeded.choice([Fraction, Excluded])(end) for end in ends))
            for ends in (sorted(seeded.sample(HALVES, 2)) for _ in "ab")
        )
        result = evaluate(expression, {"a": a, "b": b})
        for x, y in itertools.product(HALVES, repeat=2):
            defined = (x > 0 or sign != "^") and (y != 0 or sign in "+-*^")
            if holds(a, x) and holds(b, y) and defined:
                assert holds(result, OPERATIONS[sign](x, y)), (a, b, x, y)


def test_a_result_too_long_to_work_out_is_unbounded():
    nine = {"a": Interval(9, 9)}
    assert evaluate(parse_arithmetic("a^a^a", str), nine) == (-INFINITY, INFINITY)
    assert evaluate(parse_arithmetic("a^500", str), nine) == (9**500, 9**500)
