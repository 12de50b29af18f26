import json
import random
from fractions import Fraction

import pytest

import qqtui
from qqtui.functions.npn import class_key
from qqtui.knowledge.studies.explaining import explain
from qqtui.knowledge.studies.known import combined
from qqtui.knowledge.studies.study import Study
from qqtui.quantum.explanations.search import leaves
from qqtui.support import limits
from tests.oracles import best_tree, random_isomorph
from tests.quantum.explanations.reading import explained, quantum_leaves, queries_of, terms_of


def checked(f, found):
    tree = json.loads(json.dumps(found.nested()))
    assert queries_of(f, tree) == found.queries
    return quantum_leaves(tree)


def check_small(f):
    """With the atlas's facts, so that no time goes on proving Q_E again."""
    known = combined(class_key(f))
    found = explain(Study(f, known.facts))
    quantum = checked(f, found)
    assert found.queries == known.lower == known.upper
    assert (not quantum) == (known.whole("pairs_depth") == found.queries)
    for terms in map(terms_of, quantum):
        assert len(terms) <= 30
        assert max(Fraction(term["weight"]).denominator for term in terms) <= 64
    return quantum


def test_every_class_on_four_bits_is_short_and_right():
    found = [check_small(qqtui.parse(text)) for text in qqtui.collection("npn:4")]
    assert len(found) == 222
    # Every class with three queries is a question and then two queries.
    assert {len(steps) - 1 for quantum in found for steps in quantum} == {2}


def test_any_member_of_a_class_is_as_short():
    rng = random.Random(0)
    members = ["exact:4:2", "exact:3:2", "x1 & (x2 | x3)", "id:4:1633", "id:4:6625", "id:4:855"]
    for text in members * 4:
        assert check_small(random_isomorph(qqtui.parse(text), rng))


@pytest.mark.parametrize(
    ("text", "queries"),
    [
        ("parity:5", 3),
        ("parity:12", 6),
        ("(a & b) | (c & d & ~a)", 3),
        ("and:9", 9),
        ("th:9:2", 8),
        pytest.param("x1 ^ x2 ^ x3 ^ x4 ^ x5 ^ x6 ^ (x7 & x8)", 5, marks=pytest.mark.long),
        ("ordered:4", 2),
        ("1111", 0),
    ],
)
def test_an_optimal_pair_tree_is_the_whole_explanation(text, queries):
    found = explained(text)
    assert (checked(found.function, found), found.queries) == ([], queries)


def test_a_tree_needs_no_truth_table():
    assert len(explained("and:60").graph) == 121


def test_majority_of_five_takes_at_most_80_terms():
    found = explained("maj:5")
    (steps,) = checked(found.function, found)
    assert found.queries == 3 and len(terms_of(steps)) <= 80


@pytest.mark.parametrize(
    ("text", "queries"),
    [
        ("dj:8", 1),
        ("search:4", 1),
        ("bv:4", 1),
        ("mod:3:3", 2),
        ("x2 & (x4 | ~x6)", 2),
        ("inputs:6:100010=north,010011=east,001011=1 [south],000111=\\west", 1),
        pytest.param("ordered:6", 2, marks=pytest.mark.long),
        pytest.param("ordered:12", 3, marks=pytest.mark.long),
        pytest.param("search:16", 3, marks=pytest.mark.long),
        pytest.param("th:12:2", 11, marks=pytest.mark.long),
        pytest.param("kushilevitz", 4, marks=pytest.mark.long),
    ],
)
def test_promises_many_outputs_and_many_bits(text, queries):
    found = explained(text)
    assert checked(found.function, found) and found.queries == queries


@pytest.mark.long
@pytest.mark.parametrize(("text", "queries", "rows"), [("exact:6:3", 3, 20), ("maj:7", 4, 36)])
def test_orbits_fit_a_screen(text, queries, rows):
    found = explained(text)
    assert checked(found.function, found) and found.queries == queries
    assert sum(1 + len(step) for step in found.tree.leaves[0].lines) <= rows


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.long)])
def test_random_partial_functions(seed):
    rng = random.Random(seed)
    for _ in range(100 if seed else 3):
        n = rng.choice([3, 4]) if seed else 3
        f = qqtui.parse("table:0" + "".join(rng.choices("*00112", k=2**n - 1)))
        try:
            found = qqtui.explain(f)
        except qqtui.UndecidedError:
            assert seed
            continue
        assert bool(checked(f, found)) == (best_tree(f, 2)[0] > found.queries)
        assert found.queries == qqtui.complexity(f).estimate


def test_spare_queries_buy_a_tree():
    found = explained("exact:4:2", 9)
    assert (checked(found.function, found), found.queries) == ([], 3)
    assert explained("parity:12", 12).queries == 6


def test_too_few_queries_are_refused():
    with pytest.raises(qqtui.InputError, match=r"Q_E is at least 3 \(proven\)"):
        explained("and:3", 2)
    with pytest.raises(qqtui.InputError, match="no exact algorithm makes 2 queries"):
        explained("id:4:863", 2)
    with pytest.raises(qqtui.InputError, match="negative"):
        explained("and:3", -1)


def test_a_search_that_gives_up_says_why(monkeypatch):
    with pytest.raises(qqtui.UndecidedError, match="12,872 inputs of 16 bits are too many"):
        explained("dj:16")
    with pytest.raises(qqtui.LimitError, match="too large to write down"):
        explained("mod:99:3", 99)
    monkeypatch.setattr(limits, "LEAF_EFFORT", 1000)
    leaves._search.cache_clear()
    with pytest.raises(qqtui.UndecidedError, match="within the effort of 1,000 steps"):
        qqtui.explain(qqtui.parse("dj:6"))


def test_a_result_repeats():
    first = explained("search:4").nested()
    leaves._search.cache_clear()
    assert qqtui.explain(qqtui.parse("search:4")).nested() == first
