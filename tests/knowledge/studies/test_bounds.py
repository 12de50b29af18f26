import random
import re

import pytest

import qqtui
from qqtui import BooleanFunction, parse
from qqtui.functions.npn import class_key
from qqtui.knowledge.atlas import five_bit_table
from qqtui.knowledge.facts import encoding
from qqtui.knowledge.facts.bounds import lower_bounds, tightest, upper_bounds
from qqtui.knowledge.facts.records import Facts
from qqtui.knowledge.studies.bounds import basic_measures, bounds_of
from qqtui.knowledge.studies.known import all_bounds, combined
from qqtui.knowledge.studies.study import Study
from qqtui.knowledge.studies.subfunctions import subfunction_bounds
from qqtui.knowledge.studies.summary import Summary
from tests.oracles import random_functions, random_problems, rows


def reasons(text):
    return [bound.reason for bound in all_bounds(parse(text))]


def stored_earlier(f, **cells):
    """The basic measures and simple bounds as a store has them, with some cells changed."""
    row = encoding.to_row(Facts(*basic_measures(f)), tightest(bounds_of(f)))
    return encoding.from_json({"measures": row | cells})


# Deutsch-Jozsa takes one query; section 6 of the paper gives two for `balanced`.
@pytest.mark.parametrize(("text", "queries"), [("dj:64", 1), ("dj:256", 1), ("balanced:100", 2)])
def test_the_papers_named_algorithms_are_upper_bounds(text, queries):
    for f in (parse(text), parse(text).negated()):
        found = tightest(bounds_of(f))
        assert found.lower == found.upper == queries


def test_only_a_boolean_restriction_is_called_and():
    assert not any("leaves AND" in each for each in reasons("mod:5:3"))
    assert any("its indicator is AND on 2 bits" in each for each in reasons("mod:5:3"))
    assert any("leaves AND on 3 bits" in each for each in reasons("maj:5"))


@pytest.mark.parametrize("text", ["x1", "parity:2", "dj:8", "th:20:10", "exact:20:9", "maj:13"])
def test_counts_in_reasons_read_as_english(text):
    said = [*reasons(text), Study(parse(text)).summary.beats_parity or ""]
    assert not re.search(r"\b1 (\w+ )?(queries|bits)|\b0 (bits )?to", " ".join(said))


def test_one_query_that_beats_parity_trees_is_singular():
    assert combined(class_key(parse("dj:8"))).beats_parity.startswith("1 quantum query does,")


def test_subfunction_bounds_hold_against_certificates():
    functions = [*random_functions(14, [3, 4], seed=3), *random_problems(4, [5], [6, 9], seed=1)]
    for f in functions:
        for bound in lower_bounds(subfunction_bounds(f)):
            assert qqtui.certify(f, bound.lower - 1).claim == "not-exact", (f.text, bound)
        for bound in upper_bounds(subfunction_bounds(f)):
            assert qqtui.complexity(f, prove=True).upper <= bound.upper, (f.text, bound)
    assert sum(bool(lower_bounds(subfunction_bounds(f))) for f in functions) > 5


def test_the_restriction_that_a_reason_names_needs_what_it_says():
    for f in random_functions(6, [6, 7, 8], ["01", "0001"]):
        (bound,) = lower_bounds(subfunction_bounds(f))
        setting = re.match(r"fixing (.*) leaves", bound.reason)[1].split()
        fixed = [([int(i) - 1 for i in re.findall(r"x(\d+)", s)], int(s[-1])) for s in setting]
        left = [z for x, z in rows(f) if all(sum(x[i] for i in q) % 2 == b for q, b in fixed)]
        row = five_bit_table.row_of(BooleanFunction.from_table("".join(map(str, left))).reduced())
        assert five_bit_table.column("lower")[row] == bound.lower


# MAJ on 2k-1 bits takes k queries (arXiv:1302.1235), and the parity of 5 bits takes 3.
@pytest.mark.parametrize(
    ("text", "upper"),
    [
        ("ip:6", 4),  # docs/results.md has its certificates
        ("x1 & MAJ(x2, x3, x4, x5, x6) | ~x1 & (x2 ^ x3 ^ x4 ^ x5 ^ x6)", 1 + 3),
        ("(x1 ^ x2) & MAJ(x3, x4, x5, x6, x7, x8, x9)", 1 + 4),
        ("maj:13", 1 + 7),  # a bit, and then the threshold 7 of 12 bits, or 6 of 12
    ],
)
def test_a_question_and_its_branches_give_an_upper_bound_no_worse_than_the_simple_ones(text, upper):
    f = parse(text)
    assert tightest(all_bounds(f)).upper <= upper <= tightest(bounds_of(f)).upper
    assert tightest(subfunction_bounds(f)).upper == upper


def test_a_question_and_its_branches_can_beat_every_simple_upper_bound():
    f = parse("(x1 ^ x2) & MAJ(x3, x4, x5, x6, x7, x8, x9) | x10 & ~(x1 ^ x2)")
    assert tightest(subfunction_bounds(f)).upper == 1 + 4 < tightest(bounds_of(f)).upper


def test_a_restriction_beats_the_cheap_bounds_and_is_kept_for_the_class():
    rng = random.Random(0)
    tables = ("".join(rng.choices("01", k=64)) for _ in range(20))
    f = next(f for f in map(parse, tables) if tightest(bounds_of(f)).lower < 4)
    assert tightest(all_bounds(f)).lower == 4
    with qqtui.Store() as store:
        found = qqtui.complexity(f, prove=False, store=store)
        assert found.lower == 4 and "subfunction" in found.lower_reason
        assert combined(class_key(f), store.facts(class_key(f))).lower == 4


@pytest.mark.parametrize("text", ["dj:8", "maj:5", "id:5:2260796480", "maj:11", "exact:20:3,12"])
def test_measures_stored_by_an_earlier_release_hide_no_shipped_bound(text):
    f = parse(text)
    old = stored_earlier(f, lower=1, upper=f.n, D=None)
    shipped, mixed = combined(class_key(f)), combined(class_key(f), old)
    assert mixed.proven and mixed.upper == shipped.upper
    assert all(mixed.whole(key) == shipped.whole(key) for key in encoding.BASIC_MEASURES.values())


def test_weak_stored_measures_give_way_to_todays_bounds():
    f = parse("dj:64")
    old = stored_earlier(f, upper=33)
    assert not Summary(old).proven
    for prove in (True, None, False):
        found = Study(f, old).complexity(prove)
        assert found.proven and found.upper == found.estimate == 1


def test_proving_after_a_plain_answer_uses_no_shipped_table():
    f = parse("(x1&x4&x6)^(x3&x5)^x2")
    with qqtui.Store() as store:
        assert "five-bit table" in qqtui.complexity(f, store=store).lower_reason
        assert "a certificate at t = 3" in qqtui.complexity(f, prove=True, store=store).lower_reason
