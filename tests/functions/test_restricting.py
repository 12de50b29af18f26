import random

import pytest

from qqtui import parse
from qqtui.functions.restricting import restriction
from qqtui.support.errors import InputError


@pytest.mark.parametrize(
    "text", ["maj:5", "x1 & x2 | x3 & ~x5 | x4", "dj:4", "search:7", "mod:4:3"]
)
def test_the_free_variables_keep_their_numbers(text):
    function, rng = parse(text), random.Random(text)
    for _ in range(10):
        inside = format(rng.choice(function.inputs), f"0{function.n}b")
        fixed = {i: int(inside[i - 1]) for i in rng.sample(range(1, function.n + 1), 2)}
        rest = restriction(function, fixed)
        assert rest(inside) == function(inside)
        for x, output in rest.items():
            bits = format(x, f"0{function.n}b")
            forced = "".join(str(fixed.get(i, bit)) for i, bit in enumerate(bits, 1))
            assert output == function(forced)


def test_a_large_symmetric_function_says_how_it_was_renumbered():
    rest = restriction(parse("maj:31"), {1: 0, 5: 1})
    assert rest == parse("maj:29")
    assert rest.notes == ("renumbered: x1…x29 here were x2 x3 x4 x6…x31",)
    assert not restriction(parse("maj:31"), {31: 0}).notes


def test_a_restriction_outside_the_function_is_refused():
    with pytest.raises(InputError, match="x1 to x3; got x4"):
        restriction(parse("maj:3"), {4: 0})
    with pytest.raises(InputError, match="no input inside the promise"):
        restriction(parse("search:7"), {1: 1, 2: 1})
