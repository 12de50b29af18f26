"""Each property against its definition, tried on every member of the class."""

import random
from functools import cache
from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy.linalg import hadamard
from scipy.optimize import linprog

from qqtui import BooleanFunction, collection, parse
from qqtui.classical.properties import PROPERTIES, has_property
from qqtui.classical.thresholds import threshold_weights
from tests.oracles import random_functions, random_isomorph


def held(function):
    return {name for name in PROPERTIES if has_property(function, name)}


def points(n):
    return list(product((0, 1), repeat=n))


def negations(f):
    """Each function f(x ⊕ z), as a dict. Reordering bits changes none of the properties."""
    for z in range(2**f.n):
        yield {bits: f(x ^ z) for x, bits in enumerate(points(f.n))}


def is_separable(f):
    signs = 2 * f.table - 1
    rows = signs[:, None] * np.column_stack([f.bits, np.ones(f.size)])
    return linprog(np.zeros(f.n + 1), -rows, -np.ones(f.size), bounds=(None, None)).success


@cache
def read_once_tables(n, variables):
    """The table of every formula that reads each of these variables once."""
    if len(variables) < 2:
        table = tuple(sum(x[i] for i in variables) for x in points(n))
        return {table, tuple(1 - z for z in table)}
    return {
        tuple(map(gate, left, right))
        for size in range(1, len(variables) // 2 + 1)
        for some in combinations(variables, size)
        for left in read_once_tables(n, some)
        for right in read_once_tables(n, tuple(i for i in variables if i not in some))
        for gate in (min, max)
    }


@cache
def reorderings(n):
    return {
        order: [tuple(x[i] for i in order) for x in points(n)] for order in permutations(range(n))
    }


def is_transitive(table, n):
    """Some permutation takes the first bit to each other, and at most renames the outputs."""
    reached = set()
    for order, images in reorderings(n).items():
        pairs = set(zip(table.values(), map(table.get, images), strict=True))
        keeps_promise = all((a is None) == (b is None) for a, b in pairs)
        if keeps_promise and len(pairs) == len(set(table.values())):
            reached.update(order[:1])
    return len(reached) == n


def by_definition(f):
    n, members = f.n, list(negations(f))
    below = [(x, y) for x in points(n) for y in points(n) if all(map(int.__le__, x, y))]
    spectrum = hadamard(2**n) @ (1 - 2 * f.table)
    verdicts = {
        "monotone": any(all(g[x] <= g[y] for x, y in below) for g in members),
        "ltf": is_separable(f),
        "read-once": tuple(f.table.tolist()) in read_once_tables(n, tuple(range(n))),
        "self-dual": all(f(x) != f(tuple(1 - bit for bit in x)) for x in points(n)),
        "balanced": 2 * sum(map(f, points(n))) == 2**n,
        "bent": n > 0 and len(set(map(abs, spectrum))) == 1,
        "transitive": any(is_transitive(g, n) for g in members),
    }
    return {name for name, verdict in verdicts.items() if verdict}


def test_every_class_on_four_bits_has_the_properties_that_brute_force_finds():
    generator = random.Random(1)
    for f in map(parse, collection("npn:4")):
        assert held(random_isomorph(f, generator)) == by_definition(f), f


def test_the_counts_on_four_bits_are_the_known_ones():
    found = [(f.n, held(f)) for f in map(parse, collection("npn:4"))]
    known = {"monotone": 17, "ltf": 15, "read-once": 10, "balanced": 58, "self-dual": 7}
    assert {name: sum(name in names for _, names in found) for name in known} == known
    assert sum("bent" in names for n, names in found if n == 4) == 4


def test_symmetric_functions_on_five_bits_agree_with_brute_force():
    for f in map(parse, collection("symmetric:5")[1:]):
        assert held(f) == by_definition(f), f


def test_a_promise_problem_or_one_with_three_outputs_can_only_be_transitive():
    for f in random_functions(60, (2, 3), ("01*", "012", "0**")):
        core = f.reduced()
        if not f.total or len(f.outputs) > 2:
            transitive = any(is_transitive(g, core.n) for g in negations(core))
            assert held(f) == ({"transitive"} if transitive else set()), f.text


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("maj:255", "monotone ltf self-dual balanced transitive"),
        ("or:256", "monotone ltf read-once transitive"),
        ("parity:101", "self-dual balanced transitive"),
        ("sym:" + "0011" * 25 + "0", "bent transitive"),
        ("dj:64", "transitive"),
        ("search:100", "transitive"),
        ("ordered:20", ""),
        ("ip:8", "bent transitive"),
        ("or:3@and:2@or:2", "monotone read-once transitive"),
        ("maj:3@maj:3", "monotone self-dual balanced transitive"),
        ("x1&x2 | x2&x3 | x3&x4 | x4&x5 | x5&x6 | x6&x7", "monotone"),
        ("inputs:2:00=no,01=no,10=no,11=yes", "monotone ltf read-once bent transitive"),
        ("table:77727772", "monotone ltf read-once bent transitive"),
    ],
)
def test_well_known_functions_have_their_properties(text, names):
    assert held(parse(text)) == set(names.split())


def test_transitivity_is_left_open_past_the_limit_of_the_search():
    assert has_property(parse("or:4@and:4"), "transitive") is None
    assert has_property(parse("address:3"), "transitive") is False


def vote(weights, at_least):
    return BooleanFunction.from_table(np.array(points(len(weights))) @ weights >= at_least)


def test_the_weights_that_are_found_give_the_function():
    generator = random.Random(2)
    functions = list(map(parse, ["0", "1", "sym:1100", "maj:7", "x2 & ~x4", "table:1111"]))
    for n in (3, 5, 6, 6, 7, 8, 9, 12):
        weights = [generator.randint(-30, 30) for _ in range(n)]
        functions.append(vote(weights, sum(weights) // 2 + generator.randint(-9, 9)))
    for f in functions:
        assert vote(*threshold_weights(f)) == f


def test_functions_with_ordered_bits_are_thresholds_just_where_a_plain_program_says_so():
    """The AND of two votes with falling weights passes the quick tests, and so needs the proof."""
    generator, verdicts = random.Random(3), set()
    for _ in range(30):
        weights = [sorted(generator.choices(range(1, 9), k=8), reverse=True) for _ in range(2)]
        f = vote(weights[0], sum(weights[0]) // 2) & vote(weights[1], sum(weights[1]) // 2)
        verdicts.add(separable := is_separable(f))
        assert has_property(f, "ltf") == separable
    assert verdicts == {True, False}
