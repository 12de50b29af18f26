"""The structural collections, and the filter's properties."""

import hashlib
import random
import re
from itertools import combinations, permutations, product

import numpy as np
import pytest

import qqtui
from qqtui import InputError, LimitError, Store, collection, parse
from qqtui.classical.properties import PROPERTIES, has_property
from qqtui.classical.thresholds import threshold_weights
from qqtui.functions.classes.least_tables import class_keys, ids_of, least_ids
from qqtui.functions.npn import class_key
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.collections import open_collection, open_if_quick
from qqtui.lists.catalogue.kinds import KINDS
from qqtui.lists.catalogue.listing import rows
from tests.oracles import random_functions, transformed

# Counted by brute force, with the constant. The read-once ones are sums of OEIS A000669.
SIZES = {
    "monotone": {1: 2, 2: 3, 3: 6, 4: 17, 5: 112, 6: 8282},
    "ltf": {1: 2, 2: 3, 3: 6, 4: 15, 5: 63, 6: 567},
    "cyclic": {3: 6, 4: 17, 5: 48, 6: 3112},
    "graph-properties": {2: 2, 3: 6, 4: 402},
    "read-once": {1: 2, 2: 3, 3: 5, 4: 10, 5: 22, 6: 55, 10: 3484},
}


@pytest.fixture
def store():
    with Store() as opened:
        yield opened


def keys(name):
    return [class_key(parse(text)) for text in collection(name)]


def listed(catalogue, condition):
    return [catalogue.collection.entry(row).text for row in catalogue.view(condition).tolist()]


@pytest.mark.parametrize("kind", SIZES)
def test_each_structural_collection_has_the_known_number_of_classes(kind):
    assert {n: open_collection(f"{kind}:{n}").size for n in SIZES[kind]} == SIZES[kind]
    assert all(collection(f"{kind}:{n}")[0] == "id:0:0" for n in range(4))


def test_least_tables_in_bulk_give_the_key_of_one_function():
    for n in range(7):
        functions = list(random_functions(12, [n], ["01", "0000001"]))
        functions += map(parse, [f"sym:{'0' * n}1", f"table:{'01' * 2 ** (n - 1)}" if n else "0"])
        least = least_ids(n, ids_of(np.array([f.table for f in functions])))
        assert class_keys(n, least) == list(map(class_key, functions))


@pytest.mark.parametrize(
    "name",
    [
        "monotone:5",
        "ltf:5",
        "cyclic:5",
        "graph-properties:3",
        pytest.param(
            "invariant:7:(1 2 3 4 5 6 7),(2 3 5)(4 7 6),(1 2)(3 6)", marks=pytest.mark.long
        ),
    ],
)
def test_an_outline_has_the_distinct_keys_and_the_sizes_of_its_functions(name):
    outline = open_collection(name).outline
    assert list(outline.keys) == keys(name)
    assert len(set(outline.keys)) == len(outline.keys)
    assert list(outline.bits) == [parse(text).n for text in collection(name)]


@pytest.mark.parametrize("name", ["ltf", "read-once"])
def test_a_collection_is_the_monotone_classes_with_its_property(name, store):
    found = listed(Catalogue("monotone:5", store), f"is:{name}")
    assert sorted(keys(f"{name}:5")) == sorted(class_key(parse(text)) for text in found)


def test_the_member_that_is_listed_is_itself_monotone():
    for f in map(parse, [*collection("monotone:5"), *collection("ltf:6")[::20]]):
        assert all((np.diff(f.cube, axis=axis) >= 0).all() for axis in range(f.n))
    assert all(min(threshold_weights(parse(text)).weights) > 0 for text in collection("ltf:6")[1:])


def test_invariant_classes_are_those_of_all_the_tables_that_the_group_keeps():
    def is_kept(f):
        return transformed(f, (1, 0, 2), (0, 0, 0)) == f

    tables = (parse("table:" + "".join(bits)) for bits in product("01", repeat=8))
    assert sorted(keys("invariant:3:(1 2)")) == sorted({class_key(f) for f in tables if is_kept(f)})
    assert len(collection("invariant:4:()")) == 222
    assert collection("Invariant: 5 : (1,2,3,4,5)") == collection("cyclic:5")


def test_a_graph_property_reads_its_edges_in_the_order_of_the_named_ones():
    edges = list(combinations(range(4), 2))
    for f, to in zip(
        map(parse, collection("graph-properties:4")[1::17]), permutations(range(4)), strict=True
    ):
        order = [edges.index(tuple(sorted((to[a], to[b])))) for a, b in edges]
        assert transformed(f, order, [0] * 6) == f
    assert (
        class_key(parse("graph:4:connected")) in open_collection("graph-properties:4").outline.keys
    )


def test_a_slow_group_reports_progress_and_is_not_waited_for_when_only_checked():
    class Listener(Reporter):
        def advance(self, done, total):
            heard.append(done / total)

    name, heard = "invariant:7:(1 2 3 4 5 6 7),(1 2)", []
    assert open_collection(name, reporter=Listener()).size == len(collection("symmetric:7"))
    assert heard == sorted(heard) and heard[0] == 0 and heard[-1] > 0.9
    assert open_if_quick(name) is None
    assert open_if_quick("cyclic:4").size == 17


def test_random_tables_are_the_documented_hashes():
    digests = [hashlib.shake_256(f"6:7:{row}".encode()).hexdigest(8) for row in range(3)]
    assert collection("random:6:3:7") == [f"id:6:{int(digest, 16)}" for digest in digests]
    assert collection("random:2:2:0") == ["id:2:8", "id:2:5"]
    assert [parse(collection(f"random:{n}:1:1")[0]).n for n in (0, 1, 7, 14)] == [0, 1, 7, 14]


@pytest.mark.parametrize(
    "name",
    [
        *("monotone:7", "ltf:7", "read-once:11", "cyclic:7", "graph-properties:5"),
        *("invariant:6:(1 2)", "invariant:999999999:(1 2)"),
        *("random:21:1:0", "random:4:5001:0", "random:20:5000:0"),
    ],
)
def test_a_collection_past_its_limit_is_refused(name):
    with pytest.raises(LimitError, match="past the limit"):
        open_collection(name)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("monotone:", "write monotone:n"),
        ("graph-properties:x", "a number of vertices"),
        ("random:4:2", "write random:n:count:seed"),
        ("random:4:0:1", "at least 1"),
        ("invariant:4", "write invariant:n:PERMUTATIONS"),
        ("invariant:4:(123)", "numbers from 1 to 4, with spaces"),
        ("invariant:4:(0 1)", "numbers from 1 to 4"),
        ("invariant:4:(1 2)(2 3)", "a comma goes between permutations"),
        ("invariant:4:(1 2", "never closed"),
        ("invariant:4:2 1 3 4", "as cycles"),
    ],
)
def test_a_mistake_in_a_collections_name_is_named(name, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        open_collection(name)


def test_the_smallest_offer_of_every_kind_opens():
    for kind in KINDS.values():
        name, title = list(kind.offers.items())[-1]
        assert open_collection(name).title in (title, name)


def test_rows_that_start_from_an_outline_end_like_those_of_a_plain_list(store):
    for name in ("monotone:5", "read-once:5", "cyclic:5", "random:5:6:1"):
        assert rows(name, store=store) == rows(collection(name), store=store), name


def test_rows_that_a_property_rules_out_are_not_measured(store):
    found = rows("cyclic:6", "D", "is:read-once n=6", store=store)
    assert [row["D"] for row in found] == [6, 6, 6]  # AND, and tribes of two and of three bits
    assert len(store.class_keys()) < 10


def test_what_the_store_knows_is_on_a_structural_row_at_once(store):
    text = collection("monotone:5")[60]
    success = qqtui.solve(parse(text), 2, store=store).success
    assert Catalogue("monotone:5", store).profile(60).value("p2").number == pytest.approx(success)


def test_stored_rows_past_the_first_few_can_be_looked_up_later(store, monkeypatch):
    monkeypatch.setattr("qqtui.lists.catalogue.catalogue._LOOKED_UP_AT_ONCE", 3)
    whole, later = Catalogue("cyclic:4", store), Catalogue("cyclic:4", store, defer=True)
    assert len(later.view("proven")) < len(whole.view("proven")) == 17
    later.classify_the_rest()
    assert [later.profile(row) for row in range(17)] == [whole.profile(row) for row in range(17)]


def test_the_five_bit_filters_agree_with_testing_one_function_at_a_time(store):
    catalogue, generator = Catalogue("npn:5", store), random.Random(0)
    passing = {name: set(catalogue.view(f"is:{name}").tolist()) for name in PROPERTIES}
    known = {"monotone": 112, "ltf": 63, "read-once": 22, "bent": 5}
    assert {name: len(passing[name]) for name in known} == known
    sample = generator.sample(range(catalogue.collection.size), 30)
    sample += [row for each in passing.values() for row in generator.sample(sorted(each), 5)]
    for row in sample:
        function = parse(catalogue.collection.entry(row).text)
        for name in PROPERTIES:
            assert has_property(function, name) == (row in passing[name])


def test_properties_combine_with_each_other_and_with_comparisons(store):
    catalogue = Catalogue("npn:4", store)
    assert len(listed(catalogue, "!is:monotone")) == 222 - 17
    assert listed(catalogue, "IS:Self_Dual is:threshold, n = 3") == ["id:3:23"]
    assert listed(catalogue, "is:read-once !is:ltf") == ["id:4:855"]


def test_a_property_that_cannot_be_decided_is_counted_and_claimed_neither_way(store, tmp_path):
    (tmp_path / "list.txt").write_text("or:4@and:4\nmaj:3\nmaj:3 via or\nid:3:7\n")
    catalogue = Catalogue("list.txt", store)
    assert listed(catalogue, "is:transitive") == ["maj:3"]
    assert listed(catalogue, "!is:transitive") == ["id:3:7"]
    assert listed(catalogue, "is:transitive undecided") == ["or:4@and:4", "maj:3 via or"]


def test_an_unknown_property_is_refused_with_the_known_ones(store):
    with pytest.raises(InputError, match="one of monotone, ltf"):
        Catalogue("npn:2", store).search("n=2 is:convex")


@pytest.mark.parametrize(
    ("words", "advice"),
    [("monotone", "write is:monotone"), ("!bent", "write !is:bent"), ("zebra", "as in is:")],
)
def test_a_text_that_is_in_no_name_says_so_and_suggests_the_property(words, advice, store):
    catalogue = Catalogue("npn:3", store)
    hint = catalogue.search(words).hint
    assert hint.startswith("Only names") and advice in hint
    assert catalogue.search("maj n=2").hint == ""


@pytest.mark.parametrize("name", ["monotone:4", "read-once:6"])
def test_properties_are_decided_on_a_member_of_the_rows_own_class(name):
    of_class = open_collection(name).outline.of_class
    assert [class_key(of_class(row)) for row in range(len(keys(name)))] == keys(name)
