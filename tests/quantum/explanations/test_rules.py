"""The published algorithms for EXACT_k and thresholds, for any number of bits."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import qqtui
from qqtui import parse
from qqtui.quantum.explanations.check.rules import require_valid_rule
from qqtui.quantum.explanations.model.rules import BALANCED, MAJORITY, Scale, rule_for
from qqtui.quantum.explanations.output.rule_walk import rounds
from tests.oracles import shuffled
from tests.quantum.explanations.test_displayed_lines import value_of

SMALL = [f"exact:{n}:{k}" for n in range(2, 6) for k in range(n + 1)]
SMALL += [f"th:{n}:{k}" for n in range(1, 6) for k in range(1, n + 1)]


def possible_answers(name, bits):
    """What every run of the algorithm in arXiv:1302.1235 can answer, from its two identities."""
    signs, m = [1 - 2 * bit for bit in bits], len(bits)
    if m <= 1:
        return {bool(bits[0]) if m else True}
    drops = [pair for pair in combinations(range(m), 2) if signs[pair[0]] != signs[pair[1]]]
    answers = {False} if name == "balanced" and sum(signs) else set()
    if name == "majority":
        drops += [(i, j) for i in range(m) for j in range(m) if i != j and sum(signs) != signs[i]]
    rests = {tuple(sorted(b for k, b in enumerate(bits) if k not in pair)) for pair in drops}
    return answers.union(*(possible_answers(name, rest) for rest in rests))


@pytest.mark.parametrize("text", [*SMALL, "maj(x1, ~x3, x4)", "~x2 & x3 & x4"])
def test_the_rule_is_right_on_every_input_with_the_fewest_queries(text):
    f = parse(text)
    found = qqtui.explain(f, rule=True)
    data = found.nested()
    assert found.queries == qqtui.complexity(f, prove=True).lower
    for x, output in f.items():
        bits = [x >> (f.n - i) & 1 ^ (i in data["negated"]) for i in data["variables"]]
        bits += [1] * data["ones"] + [0] * data["zeros"]
        (holds,) = possible_answers(data["rule"], bits)
        assert data["yes" if holds else "no"] == output
        assert found.at_step(x, 10**3).here.remark.endswith(f" {output}.")
        assert found.last_step(x) <= 2 * found.queries


def test_a_member_of_the_class_with_labels_has_the_rule():
    f = shuffled(parse("exact:5:2"))
    found = qqtui.explain(f, rule=True)
    assert all(found.at_step(x, 99).here.remark.endswith(f" {z}.") for x, z in f.items())


@pytest.mark.parametrize(
    ("text", "queries"), [("maj:31", 16), ("exact:20:10", 10), ("th:256:3", 254)]
)
def test_a_large_function_gets_the_rule_unasked(text, queries, tmp_path):
    found = qqtui.explain(parse(text))
    assert isinstance(found, qqtui.RuleExplanation) and found.queries == queries
    assert "(the fewest possible)" in found.text() and "arXiv:1302.1235" in found.text()
    for name in ("e.txt", "e.md", "e.tex"):
        found.save(tmp_path / name)
    with pytest.raises(qqtui.LimitError, match="no certificate"):
        found.save(tmp_path / "e.json")


@pytest.mark.parametrize(("text", "x"), [("maj:9", 0b000011111), ("exact:9:2", 3), ("maj:31", 77)])
def test_the_amplitudes_that_are_shown_are_a_state_and_have_their_values(text, x):
    found = qqtui.explain(parse(text))
    for number, each in enumerate(rounds(found, x), 1):
        signs = {f"s{i}": sign for i, sign in each.live.items()} | {"S": sum(each.live.values())}
        for step in (2 * number - 1, 2 * number) if each.outcome else ():
            valued = [row for row in found.at_step(x, step).here.rows if row.value is not None]
            counts = [1 + int(re.search(r"\d+|$", row.scope)[0] or 0) for row in valued]
            values = [value_of(row.amplitude, signs) for row in valued]
            assert values == pytest.approx([float(row.value) for row in valued])
            assert np.dot(counts, np.square(values)) == pytest.approx(1)


def test_a_wrong_rule_fails_the_check():
    good = rule_for(parse("maj:7"))
    single, pair = MAJORITY.outcomes
    wrong = [
        replace(good, ones=2),
        replace(good, yes=0, no=1),
        replace(
            good, rule=replace(MAJORITY, outcomes=(single, replace(pair, scale=Scale(0, 1, 2))))
        ),
        replace(good, rule=replace(MAJORITY, outcomes=BALANCED.outcomes)),
    ]
    require_valid_rule(good)
    for algorithm in wrong:
        with pytest.raises(qqtui.QqtuiError, match="fails its exact check"):
            require_valid_rule(algorithm)


def test_only_exact_k_and_thresholds_have_a_rule():
    with pytest.raises(qqtui.InputError, match="only for EXACT_k and thresholds"):
        qqtui.explain(parse("parity:4"), rule=True)
    with pytest.raises(qqtui.InputError, match="at least 16"):
        qqtui.explain(parse("maj:31"), 15)
