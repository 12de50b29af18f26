import random
from fractions import Fraction

import pytest

import qqtui
from qqtui import parse
from qqtui.knowledge.measures.evaluation import evaluate, evaluate_all
from qqtui.knowledge.measures.model import Status
from qqtui.knowledge.measures.table import BY_KEY, MEASURES
from tests.knowledge.measures.values import measure
from tests.oracles import mixed_functions, shuffled

COLUMNS = {each.column: each.key for each in MEASURES}
# From the definitions, by plain linear programs in floating point.
KNOWN = {
    "or:3": (3, 2, 3, 1.732051, 3, 1, 8),
    "maj:3": (Fraction(8, 3), 1, 2, 2, 2, 1, 4),
    "maj:5": (Fraction(9, 2), 3, 3, 3, 3, 1, 16),
    "or:2@and:2": (3, 2, 2, 2, 2, 2, 16),
    "exact:4:2": (4, 4, 4, 3.464102, 2, 2, 8),
    "ambainis": (3, 2, 3, 2, 2, 2, 4),
    "kushilevitz": (6, 3, 6, 2.449490, 3, 3, 16),
}


@pytest.mark.parametrize("text", KNOWN)
def test_the_slow_measures_of_small_functions_have_the_values_that_their_definitions_give(text):
    columns = "R0", "R", "fbs", "lambda", "rdeg", "sdeg", "sparsity"
    for column, expected in zip(columns, KNOWN[text], strict=True):
        result = evaluate(parse(text), COLUMNS[column])
        if column == "lambda":
            assert (result.status, result.value) == ("numerical", pytest.approx(expected, abs=1e-6))
        else:
            assert (result.status, result.value) == ("exact", expected)


# Every bit of NAE is sensitive at 000. The other two follow Rubinstein: where an inner copy is 0 it
# has at most one sensitive bit, but up to two disjoint blocks, and the OR adds those up.
@pytest.mark.parametrize(
    ("text", "s", "bs"),
    [("nae:3@nae:3", 9, 9), ("or:3@table:01000010", 3, 6), ("or:4@table:0001000000001000", 4, 8)],
)
def test_sensitivity_and_block_sensitivity_of_compositions_have_their_values_by_hand(text, s, bs):
    f = parse(text)
    assert (measure(f, "sensitivity"), measure(f, "block_sensitivity")) == (s, bs)


def assert_known_inequalities(f, exact_quantum, adversary):
    keys = [each.key for each in MEASURES if adversary or not each.on_request]
    v = {BY_KEY[key].column: result.value for key, result in evaluate_all(f, keys).items()}
    assert v["s"] <= v["bs"] <= v["fbs"] <= v["C"] <= v["R0"] <= v["D"] <= f.n
    assert v["ndeg"] <= v["rdeg"] <= exact_quantum <= v["pairs"] <= v["D"]
    assert v["sdeg"] <= v["adeg"] <= v["R"] <= v["D"] <= v["C"] ** 2
    assert v["f2"] <= v["parity"] <= v["pairs"] and v["f2"] <= v["deg"] <= 2 * exact_quantum
    assert v["deg"] - 1e-6 <= v["lambda"] ** 2 and v["lambda"] <= v["s"] + 1e-6  # Huang
    assert v["sparsity"] <= 4 ** v["parity"] and v["bs"] <= v["deg"] ** 2
    if adversary:
        assert v["lambda"] - 1e-5 <= v["ADVpos"] <= v["ADV"] + 1e-5 <= 2 * exact_quantum + 2e-5


def test_inequalities_on_every_class_of_four_bits_and_some_of_five():
    rng = random.Random(22)
    texts = qqtui.collection("npn:4")
    assert len(texts) == 222
    texts += [f"id:5:{rng.getrandbits(32)}" for _ in range(10)]
    for place, f in enumerate(map(parse, texts)):
        assert_known_inequalities(f, qqtui.complexity(f).upper, adversary=place % 6 == 0)


def test_the_tables_inequalities_and_invariance_hold_under_promises():
    keys = [each.key for each in MEASURES if not each.on_request]
    for f in mixed_functions(12, range(2, 5), seed=5):
        values = {key: result.value for key, result in evaluate_all(f, keys).items()}
        for key, value in values.items():
            for other, factor in BY_KEY[key].at_most.items():
                if value is not None and values.get(other) is not None:
                    assert value <= factor * values[other] + 1e-6, (f.text, key, other)
            if BY_KEY[key].invariant:
                assert measure(shuffled(f), key) == pytest.approx(value), (f.text, key)


def test_past_its_limit_a_measure_names_it_and_has_bounds():
    rng = random.Random(9)
    f = parse("table:" + "".join(rng.choices("01", k=2**9)))
    found = evaluate_all(f, ["zero_error_randomized", "randomized", "certificate_complexity"])
    assert found["randomized"].status is Status.PAST_LIMIT
    assert "past the limit of" in found["randomized"].note
    assert found["zero_error_randomized"].low >= found["certificate_complexity"].value
    assert found["randomized"].high == measure(f, "D")


def test_a_measure_says_where_it_does_not_apply():
    assert evaluate(parse("dj:4"), "sparsity").text() == (
        "does not apply (it is defined for total functions)"
    )
    assert evaluate(parse("mod:4:3"), "sign_degree").status is Status.NOT_APPLICABLE


def test_whether_a_parity_tree_is_beaten_is_known_past_the_search():
    assert qqtui.complexity(parse("maj:7")).star is True  # 4 queries, against 7 + 1 - 3
    assert qqtui.complexity(parse("dj:16")).star is True
