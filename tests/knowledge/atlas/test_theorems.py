"""Every published theorem, against our own certificates wherever both apply."""

import pytest

import qqtui
from qqtui import parse
from qqtui.functions.npn import simplest
from qqtui.knowledge.atlas import results_table, solved_classes, symmetric_table, theorems
from qqtui.knowledge.atlas.listed import listed_bounds
from qqtui.knowledge.studies.summary import Summary

AFRESH = {
    theorems.exact_k: ["exact:6:3", "exact:7:2"],
    theorems.threshold: ["maj:7", "th:6:2"],
    theorems.exact_kl: ["exact:7:3,4", "exact:6:2,4", "exact:6:0,4", "exact:6:1,5", "exact:9:2,6"],
    theorems.weight_modulo: ["mod:5:3", "mod:7:4", "mod:6:5", "sym:1001001"],
    theorems.middle_against_ends: ["dj:8", "balanced:8", "sym:000**1**000", "sym:0**11**0"],
    theorems.search: ["search:3", "search:4", "search:5", "search:10", "search:11"],
    theorems.not_and: ["id:4:863", "id:5:123456789"],
}


def assert_consistent(core, lower, upper):
    """Returns the number of theorems that apply."""
    found = theorems.published_bounds(core)
    for each in found:
        assert each.lower <= upper and lower <= each.upper, (core.text, each.source)
    return len(found)


@pytest.mark.parametrize("theorem", theorems.THEOREMS)
def test_each_theorem_agrees_with_new_certificates(theorem):
    for text in AFRESH[theorem]:
        f = parse(text)
        stated, proven = theorem(simplest(f)), qqtui.complexity(f, prove=True)
        assert proven.proven and not proven.theorems
        assert "theorem" not in proven.lower_reason + proven.upper_reason
        assert stated.lower <= proven.upper <= stated.upper, text


def test_the_theorems_agree_with_every_certificate_in_the_atlas():
    applied = 0
    for key in solved_classes.class_keys():
        known = Summary(solved_classes.facts_of(key))
        applied += assert_consistent(simplest(parse(key)), known.lower, known.upper)
    for key in symmetric_table.shipped():
        core = simplest(parse(key))
        for row in listed_bounds(core):
            applied += assert_consistent(core, row.lower, row.upper)
    for result in results_table.shipped():
        core = simplest(parse(result.function))
        for row in listed_bounds(core):
            applied += assert_consistent(core, row.lower, row.upper)
    assert applied > 2000


# Each value is its source's formula, worked out by hand.
@pytest.mark.parametrize(
    ("text", "value", "source"),
    [
        ("exact:20:10", 10, "1302.1235"),
        ("maj:31", 16, "1302.1235"),
        ("th:200:7", 194, "1302.1235"),
        ("mod:40:7", 35, "2303.10935"),
        ("exact:40:19,21", 20, "1608.02374"),
        ("search:100", 8, "quant-ph/0005055"),
    ],
)
def test_a_theorem_settles_a_large_function_and_is_cited(text, value, source):
    found = qqtui.complexity(parse(text))
    assert found.lower == found.upper == value
    assert any(source in citation for citation in found.theorems)


def test_a_theorem_holds_for_the_whole_class():
    found = qqtui.complexity(parse("maj(~x1, x2, ~x3, x4, x5, x6, x7, x8, x9, x10, ~x11)"))
    assert (found.lower, found.upper) == (6, 6)


def test_the_conjecture_on_exact_kl_is_not_taken_as_proven():
    found = theorems.exact_kl(parse("exact:40:10,20"))
    assert (found.lower, found.upper) == (29, 31)  # max(n-k, l) = 30, give or take one


@pytest.mark.parametrize(("bits", "upper"), [(14, 4 + 5), (16, 5 + 5)])
def test_a_large_inner_product_is_bounded_as_the_xor_of_two_proven_ones(bits, upper):
    # docs/results.md: the inner product takes 4 queries on 6 bits, and 5 on 8.
    (found,) = listed_bounds(simplest(parse(f"ip:{bits}").negated()))
    assert (found.lower, found.upper) == (0, upper) and "XOR" in found.reason
    assert not any("inner" in each.reason for each in theorems.published_bounds(parse("ip:6")))


# docs/results.md has the commands that certify these.
@pytest.mark.parametrize(
    ("text", "lower", "upper"),
    [("graph:5:triangle", 6, 6), ("sort:6", 6, 6), ("ordered:605", 4, 4), ("ordered:300", 4, 4)],
)
def test_the_atlas_knows_the_results_of_the_manual(text, lower, upper):
    found = qqtui.complexity(parse(text), prove=False)
    assert (found.lower, found.upper) == (lower, upper)
