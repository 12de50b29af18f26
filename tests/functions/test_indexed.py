"""Indexed formulas, held against the same definitions written in Python."""

import pickle
from itertools import combinations

import pytest

import qqtui
from qqtui import InputError, LimitError, parse

CYCLE = "OR(x[i] & x[i%n+1] for i=1..n)"


def cycle(n):
    return parse(lambda x: int(any(x[i] and x[(i + 1) % n] for i in range(n))), n)


@pytest.mark.parametrize(
    ("text", "n", "rule"),
    [
        ("OR(x[i] & x[i+1] for i=1..4)", 5, lambda x: "11" in "".join(map(str, x))),
        ("Or[x[i] && !x[i+1] for i = 1..3]", 4, lambda x: "10" in "".join(map(str, x))),
        ("OR(x[i] & x[j] for i=1..5, j=i+1..5)", 5, lambda x: sum(x) >= 2),
        ("OR(x[i]x[j] for i=1..5 for j=i+1..5)", 5, lambda x: sum(x) >= 2),
        ("AND(OR(x[2*i+j] for j=1..2) for i=0..1)", 4, lambda x: any(x[:2]) and any(x[2:])),
        ("AND(OR(x[i,j] for j=1..2) for i=1..2)", 4, lambda x: any(x[:2]) and any(x[2:])),
        ("AND(OR(x[i][j] for j=1..2) for i=1..2)", 4, lambda x: any(x[:2]) and any(x[2:])),
        ("AND(OR(x_{i,j} for j=1..2) for i=1..2)", 4, lambda x: any(x[:2]) and any(x[2:])),
        ("XOR(x[i] & y[i] for i=1..2)", 4, lambda x: x[0] & x[2] ^ x[1] & x[3]),
        ("OR(x_i & x_{i+1} for i=1..2)", 3, lambda x: x[1] and (x[0] or x[2])),
        ("OR(x(i) & x{i+1} for i=1..2)", 3, lambda x: x[1] and (x[0] or x[2])),
        ("OR(x[i] & x[(i+1)%3] for i=0..2)", 3, lambda x: sum(x) >= 2),
        ("MAJ(x[i] for i=1..5)", 5, lambda x: sum(x) >= 3),
        ("NAE(x[i] for i=1..4)", 4, lambda x: 0 < sum(x) < 4),
        ("SEL(x[i] for i=1..3)", 3, lambda x: x[1 + x[0]]),
        ("x1 & ~NOR(x[i] for i=2..3)", 3, lambda x: x[0] and any(x[1:])),
        ("f(x1, ..., x4) = AND(x[i] for i=1..2)", 4, lambda x: all(x[:2])),
        ("x[4-1] & x[1]", 3, lambda x: x[0] and x[2]),
        ("OR(x[i] & AND(~x[j] for j=i+1..3) for i=2..3) ^ x1", 3, lambda x: any(x[1:]) ^ x[0]),
        ("sum(x[i] for i=1..4)", 4, sum),
        ("sum(x[i] for i=1..4) == 1", 4, lambda x: sum(x) == 1),
        ("sum(x[i] for i=1..5) >= 5//2", 5, lambda x: sum(x) >= 2),
        ("sum(x[i] for i=1..5) mod 3", 5, lambda x: sum(x) % 3),
        ("sum(i*x[i] for i=1..3) >= 3", 3, lambda x: x[0] + 2 * x[1] + 3 * x[2] >= 3),
        ("sum(2i x[i] for i=1..2) > 4", 2, lambda x: 2 * x[0] + 4 * x[1] > 4),
        ("sum(2^(i-1)*x[i] for i=1..3) % 3 == 0", 3, lambda x: (x[0] + 2 * x[1] + x[2]) % 3 == 0),
        ("y & (sum(x[i] for i=1..3) >= 2)", 4, lambda x: x[3] and sum(x[:3]) >= 2),
        ("anf:sum(x[i]*x[i+1] for i=1..2)", 3, lambda x: x[1] & (x[0] ^ x[2])),
        ("OR(x[i] for i=1..2)@AND(x[i] for i=1..2)", 4, lambda x: all(x[:2]) or all(x[2:])),
        (f"{CYCLE} for n=6..6", 6, lambda x: "11" in "".join(map(str, x * 2))),
    ],
)
def test_an_indexed_formula_is_the_function_that_python_computes(text, n, rule):
    assert parse(text) == parse(lambda x: int(rule(x)), n)


@pytest.mark.parametrize("call", ["OR", "NOR", "XOR", "XNOR"])
def test_a_loop_may_have_more_terms_than_a_written_call(call):
    def rule(x):
        held = sum(map(all, combinations(x, 3)))
        return (held % 2 if "X" in call else held > 0) ^ ("N" in call)

    found = parse(f"{call}(x[i] & x[j] & x[k] for i=1..10, j=i+1..10, k=j+1..10)")
    assert found == parse(lambda x: int(rule(x)), 10)


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("OR(x[i] & x[i+‸] for i=1..4)", "expected a number"),
        ("OR(x[i+‸j] for i=1..4)", "no range"),
        ("OR(x[i] for i=1..‸n)", "'n' has no range"),
        ("OR(x[2‸i] for i=1..4)", r"write \*"),
        ("OR(x[‸i-2] for i=1..4)", "negative where i=1"),
        ("OR(x[‸i/2] for i=2..4)", "not a whole number where i=3"),
        ("OR(x[i] for i=‸4..1)", "empty"),
        ("OR(x[i] for i=‸4)", "two dots"),
        ("OR(x[i] for ‸i in 1..4)", "with ="),
        ("OR(xi for ‸i=1..4)", "never used"),
        ("OR(x1‸, x[i] for i=2..4)", "one argument"),
        ("OR‸(x[i] for i=1..4", "never closed"),
        ("x1 & ‸(x[i] for i=1..4)", "needs a call"),
        ("‸prod(x[i] for i=1..4)", "takes no loop"),
        ("‸SEL(x[i] for i=1..4)", "takes 3 arguments"),
        ("AND(OR(x[i] for ‸i=1..2) for i=1..2)", "already"),
        ("OR(x[i] & x[i+1] for i=1..12) & ‸# x1", "unexpected '#'"),
        ("OR(x[i] ‸# x[i+1] for i=10..12)", "unexpected '#'"),
        ("sum(x[i] for i=1..4) >= ‸k", "'k' has no range"),
        ("OR(x[n] & x[i%n+‸] for i=1..n) for n=10..12", "expected a number"),
        ("OR(x[n] ‸# x[i] for i=1..n) for n=10..12", "unexpected '#'"),
        ("OR(x[n] for ‸n=1..3) for n=1..2", "already"),
    ],
)
def test_a_mistake_in_an_indexed_formula_is_shown_at_its_column(marked, cause):
    with pytest.raises(InputError, match=cause) as raised:
        parse(marked.replace("‸", ""))
    assert f"(column {marked.index('‸') + 1})" in str(raised.value)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


@pytest.mark.parametrize(
    "text",
    [
        "OR(x[i] for i=1..21)",
        "OR(x[i] for i=1..10^17)",
        "OR(x[(i+j+k)%9+1] for i=1..999, j=1..999, k=1..999)",
        "OR(AND(OR(x[(i+j+k)%9+1] for k=1..999) for j=1..999) for i=1..999)",
        "OR(AND(x[i+j+k] for j=1..4000, k=1..0) for i=1..4000)",
        "OR(" + "x1 & " * 2000 + "x[i%9+1] for i=1..4000)",
        "OR(x[9^9^9^i] for i=1..2)",
        "OR(x[9^(99*i)] for i=1..2)",
        f"{CYCLE} for n=3..21",
        f"{CYCLE} for n=1..10^9",
    ],
    ids=lambda text: text[:40],
)
def test_an_expansion_past_a_limit_is_refused(text):
    with pytest.raises(LimitError):
        parse(text)


def test_a_formula_with_ranges_after_it_is_a_collection():
    assert list(map(parse, qqtui.collection(f"{CYCLE} for n=3..8"))) == [*map(cycle, range(3, 9))]


def test_the_variables_of_a_template_may_be_compared_with_a_sum():
    found = qqtui.collection("sum(x[i] for i=1..n) >= k for n=3..4, k=2..n-1")
    assert list(map(parse, found)) == list(map(parse, ["th:3:2", "th:4:2", "th:4:3"]))


def test_a_template_skips_the_sizes_that_give_no_whole_range():
    found = qqtui.collection("XOR(x[2*i-1] & x[2*i] for i=1..n/2) for n=1..6")
    assert list(map(parse, found)) == list(map(parse, ["ip:2", "ip:4", "ip:6"]))


def test_the_index_of_a_template_needs_no_loop_beside_it():
    assert list(map(parse, qqtui.collection("x[1] & x[n-1] for n=3..4"))) == [
        parse("x1 & x2"),
        parse("x1 & x3"),
    ]


def test_a_list_file_may_hold_indexed_formulas(tmp_path):
    lines = ["sum(x[i] for i=1..3) >= 2", "MAJ(x[i] ^ x[j] for i=1..3, j=i+1..3)"]
    (tmp_path / "list.txt").write_text("\n".join(lines))
    assert qqtui.collection(str(tmp_path / "list.txt")) == lines
