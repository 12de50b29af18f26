"""Problems given by their inputs, the families that need them, and composition."""

import pickle
import random
from itertools import combinations, permutations, product
from math import factorial

import networkx as nx
import pytest

from qqtui import BooleanFunction, InputError, LimitError, parse
from qqtui.functions.describe import conventions, first_input, next_input, reading
from qqtui.functions.families import NoSuchMemberError
from qqtui.functions.graph_properties import PROPERTIES, graph_property
from qqtui.functions.names import title
from qqtui.functions.npn import class_key
from tests.oracles import shuffled

LABELS = ["yes", "a,b=c", "[red]", "50%", "x@y", "é#/", "007", "*", -3, 10**30, 12]


def random_problem(rng, n, size, outputs):
    return BooleanFunction.from_inputs(
        n, {rng.getrandbits(n): rng.choice(outputs) for _ in range(size)}
    )


def test_a_function_is_the_same_however_it_was_given():
    assert BooleanFunction.from_inputs(2, {0: 0, 1: 0, 2: "0", 3: True}) == parse("and:2")
    assert BooleanFunction.from_inputs(2, {"01": 3, "10": 1}).text == "table:*31*"
    assert BooleanFunction.from_inputs(40, {0: 0, 2**40 - 1: 1}).text == "sym:0" + "*" * 39 + "1"


@pytest.mark.parametrize("n", [0, 1, 5, 21, 33, 64, 65, 1024])
def test_listed_problems_keep_their_inputs_and_labels(n):
    rng = random.Random(n)
    given = {rng.getrandbits(n): label for label in LABELS}
    f = BooleanFunction.from_inputs(n, given)
    assert dict(f.items()) == given and f.size == len(given) and not f.tabular
    assert parse(f.text) == f == pickle.loads(pickle.dumps(f))
    for x, row, code in zip(f.inputs, f.bits, f.answers, strict=True):
        assert int("0" + "".join(map(str, row)), 2) == x
        assert f.output_of(code) == f(x) == given[x]
    walk = [first_input(f)]
    for _ in given:
        walk.append(next_input(f, walk[-1], 1))
    assert set(walk) == set(given) and next_input(f, walk[1], -1) == walk[0]
    assert conventions(f) == {"inputs": f.text} and len(reading(f)) < 250
    with pytest.raises(LimitError, match="truth table"):
        _ = f.table


def test_a_labelled_copy_behaves_as_its_table_does():
    rng = random.Random(1)
    for _ in range(40):
        f = random_problem(rng, rng.randint(1, 4), rng.randint(1, 40), [0, 1, 2])
        padded = {x << 1 | bit: z for x, z in f.items() for bit in (0, 1)}
        f = BooleanFunction.from_inputs(f.n + 1, padded)
        g = BooleanFunction.from_inputs(f.n, {x: "abc"[z] for x, z in f.items()})
        assert g.used_variables == f.used_variables and class_key(g) == class_key(f)
        pairs = [(f.reduced(), g.reduced()), (f.restricted(f.n, 1), g.restricted(f.n, 1))]
        for table, listed in pairs:
            assert dict(listed.items()) == {x: "abc"[z] for x, z in table.items()}


@pytest.mark.parametrize(
    "text", ["search:9", "ordered:30", "bv:4", "identity:4", "sym:012" + "*" * 26 + "10"]
)
def test_isomorphic_problems_share_a_key_that_names_one_of_them(text):
    key = class_key(parse(text))
    assert key == class_key(shuffled(parse(text))) == class_key(parse(key)) and len(key) < 2000


def test_the_families_are_as_defined():
    assert [parse("search:12")(1 << (12 - i)) for i in range(1, 13)] == list(range(1, 13))
    assert dict(parse("ordered:56").items()) == {
        int("0" * k + "1" * (55 - k), 2): k for k in range(56)
    }
    for s in range(32):
        assert parse("bv:5")("".join(str((s & i).bit_count() % 2) for i in range(32))) == s
    assert all(x == z for x, z in parse("identity:5").items())
    assert parse("ip:4") == parse("x1 & x2 ^ x3 & x4")
    assert parse("address:2") == parse("SEL(x1, SEL(x2, x3, x4), SEL(x2, x5, x6))")
    assert all(z == x.bit_count() % 11 for x, z in parse("mod:11:11").items())
    assert parse("mod:4:50").text == "sym:01234"
    assert title(parse("search:12")) == "search among 12"
    assert title(parse("ordered:6")) == "ordered search among 6"


@pytest.mark.parametrize("items", range(2, 7))
def test_sorting_names_the_order_that_the_comparisons_show(items):
    f = parse(f"sort:{items}")
    assert f.size == len(f.outputs) == factorial(items)
    for keys in permutations(range(items)):
        comparisons = [int(a > b) for a, b in combinations(keys, 2)]
        assert [keys[int(item) - 1] for item in f(comparisons).split("<")] == sorted(keys)
    assert parse(f.text) == f
    assert items == 2 or title(f) == f"sorting {items} items"


@pytest.mark.parametrize(
    "text", ["ip:3", "dj:5", "balanced:2", "exact:4:5", "th:2:3", "mod:4:1", "sort:1", "maj:0"]
)
def test_parameters_that_a_family_lacks_have_an_error_of_their_own(text):
    with pytest.raises(NoSuchMemberError):
        parse(text)


@pytest.mark.parametrize("name", PROPERTIES)
def test_graph_properties_agree_with_asking_about_every_graph(name):
    f, edges = graph_property(4, name), list(combinations(range(4), 2))
    for bits in product("01", repeat=6):
        graph = nx.empty_graph(4)
        graph.add_edges_from(edge for edge, bit in zip(edges, bits, strict=True) if bit == "1")
        assert f("".join(bits)) == PROPERTIES[name].holds(nx, graph)


def test_graph_properties_count_as_published():
    """Labelled graphs on five vertices: OEIS A001187, A047864, A001858, A000272 and A213434."""
    counts = {"connected": 728, "bipartite": 376, "acyclic": 291, "tree": 125}
    assert {name: graph_property(5, name).count(1) for name in counts} == counts
    assert graph_property(5, "triangle").count(0) == 388


@pytest.mark.parametrize(
    ("outer", "inner"),
    [("nae:3", "nae:3"), ("search:3", "dj:2"), ("sym:0*12", "1*01"), ("search:11", "sym:0*1")],
)
def test_composition_is_its_definition(outer, inner):
    g, f = parse(outer), parse(inner)
    expected = {}
    for blocks in product(f.inputs, repeat=g.n):
        if (z := g("".join(str(f(x)) for x in blocks))) is not None:
            expected["".join(format(x, f"0{f.n}b") for x in blocks)] = z
    assert g @ f == BooleanFunction.from_inputs(g.n * f.n, expected)


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: parse("search:1025"), "1,024"),
        (lambda: parse("ordered:999999999999"), "1,024"),
        (lambda: parse("sort:7"), "4,096"),
        (lambda: parse("bv:11"), "1,024"),
        (lambda: parse("identity:13"), "4,096"),
        (lambda: parse("address:999999999999"), "20"),
        (lambda: parse("ip:22"), "20"),
        (lambda: parse("mod:13:11"), "12"),
        (lambda: graph_property(7, "tree"), "6"),
        (lambda: parse("or:30") @ parse("and:30"), "4,096"),
        (lambda: BooleanFunction.from_inputs(30, dict.fromkeys(range(4097), 0)), "4,096"),
        (lambda: BooleanFunction.from_inputs(1, {0: "a" * 41}), "40"),
    ],
)
def test_input_past_a_limit_is_refused_with_the_limit(make, limit):
    with pytest.raises(LimitError, match=limit):
        make()


@pytest.mark.parametrize("outputs", [{}, {4: 0}, {0: 0.5}, {0: ""}, {0: "\x1b"}, {1: 0, "01": 1}])
def test_malformed_problems_are_refused(outputs):
    with pytest.raises(InputError):
        BooleanFunction.from_inputs(2, outputs)
