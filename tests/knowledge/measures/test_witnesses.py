import json
import random
import subprocess
import sys
from math import prod

import pytest

import qqtui
from qqtui import parse
from qqtui.classical.spectral import largest_eigenpair
from qqtui.knowledge.measures.evaluation import evaluate, witness
from qqtui.knowledge.measures.table import BY_KEY
from tests.knowledge.measures import definitions
from tests.oracles import mixed_functions, random_functions, random_problems, rows, shuffled

NAMED = ["maj:5", "ambainis", "x2 & (x3 | x5)", "x1 ^ x3", "dj:4", "ordered:5", "sym:111", "0"]


def as_dictionary(f):
    return {"".join(map(str, x)): output for x, output in rows(f)}


def check(f, key):
    found = witness(f, key)
    assert found.lines and (found.input is None or f(found.input) is not None)
    data = json.loads(json.dumps(found.data))
    definitions.CHECKS[key](as_dictionary(f), data, evaluate(f, key).value)


@pytest.mark.parametrize("key", BY_KEY)
def test_each_witness_meets_its_definition(key):
    functions = [*map(parse, NAMED), *mixed_functions(16, range(2, 5), seed=22)]
    functions += random_problems(3, [7], [5, 7], seed=22)
    checked = [f for f in functions if evaluate(f, key).value is not None]
    for f in checked:
        check(f, key)
    assert len(checked) >= 12


@pytest.mark.parametrize("key", BY_KEY)
def test_each_witness_meets_its_definition_on_constant_promises_and_with_labels(key):
    plain = [*map(parse, ["table:00*0", "table:1*11", "table:*2**", "sym:0*0", "table:0*1*2110"])]
    plain += random_functions(3, [3], ["1**", "0123*"], seed=26)
    for f in [*plain, *map(shuffled, plain)]:
        if evaluate(f, key).value is not None:
            check(f, key)


@pytest.mark.parametrize(
    "text", ["ip:8", "or:3@and:3", "(x1 & x2 | x3) ^ MAJ(x4, x5, x6) ^ x7 & x8"]
)
def test_the_eigenvector_is_the_same_each_time_that_it_is_computed(text):
    f = parse(text)
    first, *others = (largest_eigenpair.__wrapped__(f) for _ in range(4))
    assert others == [first] * 3
    check(f, "spectral_sensitivity")


def test_info_writes_sums_of_bits_and_sums_of_signs_differently():
    # By hand: MAJ on 3 bits is x1x2 + x1x3 + x2x3 - 2 x1x2x3, and (s1 + s2 + s3 - s1s2s3)/2.
    lines = dict(qqtui.info(parse("maj:3"), keys=()).formulas())
    assert (lines["real"], lines["Fourier"]) == ("e2 - 2 e3", "1/2 e1(s) - 1/2 e3(s)")
    assert "k bits, and ek(s) of k signs" in lines["where"]


def test_a_quick_measure_loads_no_heavy_library():
    script = (
        "import sys, qqtui; from qqtui.knowledge.measures.evaluation import evaluate\n"
        "evaluate(qqtui.parse('id:4:863'), 'D')\n"
        "sys.exit(bool({'scipy', 'flint', 'cvxpy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_false_witness_is_noticed():
    f = parse("maj:3")
    with pytest.raises(AssertionError):
        definitions.blocks(as_dictionary(f), {"input": "011", "blocks": [[1], [2]]}, 2)
    data = witness(parse("x1 & (x2 | x3)"), "zero_error_randomized").data
    with pytest.raises(AssertionError):
        definitions.zero_error(as_dictionary(f), data, evaluate(f, "zero_error_randomized").value)


def test_a_tree_on_more_bits_than_the_search_for_a_smallest():
    check(parse("sel(x1, x2&x3&x4&x5&x6&x7, x8|x9|x10|x11|x12|x13)"), "D")


@pytest.mark.parametrize("text", ["maj:15", "dj:14", "sym:00*1*0011*0*10"])
def test_reading_in_order_takes_the_depth_on_the_witness(text):
    f = parse(text)
    table, x = as_dictionary(f), witness(f, "D").data["input"]
    settled = (
        k for k in range(f.n + 1) if len({z for y, z in table.items() if y[:k] == x[:k]}) == 1
    )
    assert next(settled) == evaluate(f, "D").value


@pytest.mark.parametrize("text", ["nae:9", "exact:9:4", "sym:0011111100"])
def test_products_of_differences_are_nonzero_just_on_their_output(text):
    f, rng = parse(text), random.Random(0)
    table, found = as_dictionary(f), witness(f, "rational_degree").data["polynomials"]

    def nonzero(x, differences, roots):
        ones, zeros = ([i for i in range(f.n) if x[i] == bit] for bit in "10")
        matched = len(list(zip(ones, zeros, strict=False))) >= differences
        return matched and prod(len(ones) - root for root in roots) != 0

    for polynomial in found:
        for x in [*rng.sample(sorted(table), 100), "0" * f.n, "1" * f.n]:
            any_nonzero = any(nonzero(x, **each) for each in polynomial["products"])
            assert any_nonzero == (table[x] == polynomial["output"])
    degrees = [each["differences"] + len(each["roots"]) for p in found for each in p["products"]]
    assert max(degrees) == evaluate(f, "rational_degree").value


def test_info_gives_every_witness_and_names_a_limit():
    assert set(qqtui.info(parse("maj:3"), witnesses=True).witnesses) == set(BY_KEY)
    found = qqtui.info(parse("ordered:70"), witnesses=True, keys=["degree"])
    assert "past the limit of 64" in found.witnesses["degree"].data["past_limit"]
