"""The library as a notebook uses it: strings for functions, operators, and short results."""

import inspect
import operator
import random

import pytest

import qqtui
from qqtui import BooleanFunction, parse

MORE_ARGUMENTS = {
    "solve": (1,),
    "certify": (1,),
    "bounded_error": (0.25,),
    "compose": ("or:2",),
    "save_sdp": (1, "p.dat-s"),
}
CALLS_ON_A_FUNCTION = [
    name
    for name in qqtui.__all__
    if inspect.isfunction(call := getattr(qqtui, name))
    and next(iter(inspect.signature(call).parameters)) in ("function", "outer")
    and name != "with_oracle"
]


@pytest.mark.parametrize("name", CALLS_ON_A_FUNCTION)
def test_a_call_takes_a_string_and_its_result_names_the_function(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    call, more = getattr(qqtui, name), MORE_ARGUMENTS.get(name, ())
    result = call("and:2", *more)
    assert repr(result) == repr(call(parse("and:2"), *more))
    if name != "canonical" and not isinstance(result, int | float | list | None):
        assert "and:2" in repr(result) and len(repr(result)) <= 160


def test_a_printed_result_says_what_is_proven_and_what_is_numerical():
    # AND_2 with one query succeeds with 1/2 + n/(n²+1), by arXiv:1701.06942.
    assert repr(qqtui.solve("and:2", 1)) == (
        "<Solution: and:2, success 0.900000 with 1 query (numerical, and proven not exact)>"
    )
    assert repr(qqtui.complexity("exact:4:2")) == "<Complexity: exact:4:2, Q_E = 2 (proven)>"


def test_a_kept_name_is_read_from_the_store_that_the_call_is_handed(tmp_path):
    with qqtui.Store(tmp_path) as store:
        store.keep("door", parse("x1 & (x2 | x3)"))
        assert qqtui.complexity("my:door", store=store).upper == 2


def random_function(draw, n, kind):
    if kind == "symmetric":
        return parse("sym:0" + "".join(draw.choices("01*", k=n)))
    inputs = range(1, min(1 << n, 32))
    return BooleanFunction.from_inputs(
        n, {0: 1} | {x: draw.getrandbits(1) for x in inputs if draw.random() < 0.8}
    )


@pytest.mark.parametrize("combine", [operator.and_, operator.or_, operator.xor])
@pytest.mark.parametrize("n", [4, 30])
def test_an_operator_combines_outputs_where_both_promises_hold(combine, n):
    draw = random.Random(n)
    for _ in range(30):
        f, g = (random_function(draw, n, draw.choice(["symmetric", "any"])) for _ in range(2))
        for x in range(min(1 << n, 64)):
            expected = None if None in (f(x), g(x)) else combine(f(x), g(x))
            assert combine(f, g)(x) == expected


def test_de_morgans_law_holds_and_composition_is_the_strings():
    f, g = parse("maj:3"), parse("x1 ^ x3")
    assert ~(f & g) == ~f | ~g
    assert f @ g == parse("maj:3@table:01011010")


@pytest.mark.parametrize(
    ("other", "cause"), [("maj:5", "the same bits"), ("sym:0120", "outputs 0 and 1")]
)
def test_an_operator_refuses_other_bits_and_other_outputs(other, cause):
    with pytest.raises(qqtui.InputError, match=cause):
        parse("maj:3") & parse(other)


def test_the_name_of_a_joined_function_is_not_a_formula_for_another():
    joined = parse("a & b") ^ parse("b & c")
    assert joined.constant
    assert joined.label == "(a & b) ^ (b & c) by position"


def test_an_algorithm_names_its_function_and_is_simulated_on_a_string():
    algorithm = qqtui.algorithm("parity:2", 1).algorithm
    assert repr(algorithm).startswith("<Algorithm: sym:010, 1 query, dimension")
    assert algorithm.simulate("x1 ^ x2").success == pytest.approx(1)


def test_rows_suggests_the_property_when_a_text_search_finds_nothing():
    with pytest.warns(UserWarning, match="is:monotone"):
        assert qqtui.rows("npn:2", filter="monotone") == []
