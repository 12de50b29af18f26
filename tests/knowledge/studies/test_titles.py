"""A function that counts its bits is shown as a count, and what is shown reads back."""

import random
from itertools import product

import pytest

import qqtui
from qqtui import parse
from qqtui.knowledge.studies.titles import formula, title


def test_every_symmetric_function_under_negations_is_shown_without_selection():
    rng = random.Random(0)
    for n in (3, 4, 5):
        for values in product((0, 1), repeat=n + 1):
            for mask in (0, rng.getrandbits(n)) if len(set(values)) > 1 else ():
                f = parse([values[(x ^ mask).bit_count()] for x in range(1 << n)])
                assert "SEL" not in title(f) + formula(f) and parse(formula(f)) == f


@pytest.mark.parametrize("n", [4, 5, 6, 8])
def test_a_threshold_function_is_shown_without_selection(n):
    rng = random.Random(n)
    for _ in range(10):
        weights = [rng.choice([-3, -2, -1, 1, 2, 3, 5]) for _ in range(n)]
        sums = [
            sum(w * b for w, b in zip(weights, x, strict=True)) for x in product((0, 1), repeat=n)
        ]
        f = parse([int(2 * each > sum(weights)) for each in sums])
        assert "SEL" not in title(f) + formula(f)
        assert parse(formula(f)).reduced() == f.reduced()


def test_the_formula_of_each_class_on_four_bits_reads_back():
    for f in map(parse, qqtui.collection("npn:4")[1:]):
        assert parse(formula(f)) == f


def test_a_majority_inside_a_formula_is_named():
    assert (
        title(parse("x1 & (x2 & ~x3 | x2 & x4 | ~x3 & x4) ^ x5")) == "(x1 & MAJ(x2, ~x3, x4)) ^ x5"
    )
    assert qqtui.info(parse("th:5:2")).forms["formula"] == "x1 + x2 + x3 + x4 + x5 >= 2"
