import random
from itertools import product

import pytest

from qqtui import LimitError, canonical, collection, parse
from qqtui.functions.names import PAPER_NAMES, class_name, title
from qqtui.functions.npn import class_key
from qqtui.lists.paper.reproduction import published_rows
from tests.oracles import mixed_functions, orbit, random_functions, random_isomorph


def test_class_counts_are_those_of_oeis_a000370():
    assert [len(collection(f"npn:{n}")) for n in range(5)] == [1, 2, 4, 14, 222]


def test_the_lists_carry_the_papers_ids_in_its_order():
    printed = [row["function"] for row in published_rows()]
    assert collection("npn:4")[2:] == printed[:220]
    printed[printed.index("sym:0010010") + 1] = "sym:0010011"
    assert collection("symmetric:5")[1:] + collection("symmetric:6")[1:] == printed[220:]


def test_the_papers_formulas_are_in_their_classes():
    for name, formula in PAPER_NAMES.items():
        if "x1" in formula:
            assert class_name(parse(formula)) == name
    for name in collection("npn:4"):
        if "x1" in (formula := title(parse(name))):
            assert parse(formula) == parse(name)


def test_the_canonical_form_is_the_least_of_the_orbit():
    for f in random_functions(12, (2, 3, 4), ("01", "01*")):
        assert canonical(f).table_text == min(orbit(f))
    with pytest.raises(LimitError):
        canonical(parse("and:7"))


def test_isomorphic_functions_share_a_key_that_is_itself_isomorphic():
    rng = random.Random(1)
    for f in mixed_functions(30, range(1, 7)):
        key, core = class_key(f), f.reduced()
        assert canonical(parse(key)) == canonical(core)
        assert class_key(random_isomorph(f, rng)) == key


def test_a_large_function_that_is_symmetric_after_negations_is_recognised():
    assert class_key(parse("MAJ(x1, ~x2, x3, x4, ~x5, x6, x9)")) == class_key(parse("maj:7"))


@pytest.mark.parametrize("n", [2, 3, 4])
def test_symmetric_functions_share_a_key_just_when_they_are_isomorphic(n):
    values = ["".join(digits) for digits in product("012*", repeat=n + 1)]
    functions = [parse(f"sym:{each}") for each in values if each.strip("*")]
    pairs = {(class_key(f), canonical(f.reduced())) for f in functions}
    assert len(pairs) == len(dict(pairs)) == len({least for _, least in pairs})


def test_a_promise_of_odd_weight_is_in_the_class_of_even_weight():
    assert class_key(parse("sym:0*0")) == class_key(parse("sym:*0*")) == "sym:*0*"
    assert class_key(parse("sym:" + "1*" * 15 + "1")) == class_key(parse("sym:" + "*0" * 15 + "*"))
