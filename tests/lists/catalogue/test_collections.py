"""Ranges, templates, restrictions and neighbours, held against brute force."""

import itertools

import pytest

import qqtui
from qqtui import InputError, LimitError, Store, parse
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key
from qqtui.lists.catalogue.collections import names_collection, open_collection
from qqtui.lists.catalogue.surroundings import families_of, neighbours_of, restrictions_of
from tests.oracles import random_functions


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("maj:3..6", "maj:3 maj:4 maj:5 maj:6"),
        (" maj: 3 .. 4 ", None),
        ("exact:3:0..5", "exact:3:0 exact:3:1 exact:3:2 exact:3:3"),
        ("and:2..3@or:1..2", "and:2@or:1 and:2@or:2 and:3@or:1 and:3@or:2"),
        ("ip:1..7", "ip:2 ip:4 ip:6"),
        ("exact:4:1,3..4", "exact:4:1,3 exact:4:1,4"),
        ("graph:3..4:triangle", "graph:3:triangle graph:4:triangle"),
        ("exact:{2*k}:{k} for k=1..3", "exact:2:1 exact:4:2 exact:6:3"),
        ("exact:{n}:{n/2} for n=2..5", "exact:2:1 exact:4:2"),
        ("th:{n}:{n//2+1} for n = 2..4", "th:2:2 th:3:2 th:4:3"),
        ("th:{n}:{k} for n=2..3, k=2..n", "th:2:2 th:3:2 th:3:3"),
        ("th:{n}:{k} for n=2..3 for k=n-1..2", "th:2:1 th:2:2 th:3:2"),
        ("search:{2^k} for k=1..3", "search:2 search:4 search:8"),
        ("and:{k-2} for k=1..3", "and:1"),
        ("and:{6/k} for k=0..4", "and:6 and:3 and:2"),
        ("x1&x{k} for k=2..3", "x1&x2 x1&x3"),
    ],
)
def test_a_range_lists_the_members_that_the_family_has(name, expected):
    assert names_collection(name)
    found = qqtui.collection(name)
    assert found == expected.split() if expected else len(found) == 2


@pytest.mark.parametrize(
    "text",
    ["maj:3", "../maj.txt", "runs/1..3.txt", "x1 & x2", "x_{1} & x_{2}", "my:a 1..2", "c:1..2"],
)
def test_a_function_or_a_path_is_no_collection(text):
    assert not names_collection(text)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("maj:9..3", r"empty.*column 5"),
        ("maj:3..", r"last number.*column 8"),
        ("maj:3...9", "last number"),
        ("sym:000..111", "takes no range"),
        ("ip:3..3", "even number"),
        ("nothing:1..3", "unknown"),
        ("maj:{k}", r"'k' has no range.*column 6"),
        ("maj:{j} for k=1..3", r"'j' has no range"),
        ("maj:{k for k=1..3", "no partner"),
        ("maj:{2k} for k=1..3", r"write \*.*column 7"),
        ("maj:{k} for k=1..3, k=1..2", "already"),
        ("maj:{k} for k=3..1", "empty"),
        ("maj:{k} for k=1", "two dots"),
        ("maj:{k} for k=1..5/2", "whole numbers"),
        ("maj:{__import__('os')} for k=1..2", "has no range"),
        ("near:", "one function"),
        ("near:maj:3..5", "one function"),
        ("near:mod:4:3", "two outputs"),
        ("restrictions:1", "no bit"),
    ],
)
def test_a_mistake_is_named(name, message):
    with pytest.raises(InputError, match=message):
        open_collection(name)


@pytest.mark.parametrize(
    "name",
    [
        "maj:1..999999999999999999",
        "maj:3..300",
        "exact:1..200:0..200",
        "and:{j} for k=1..4000, j=1..k",
        "and:{k} for k=1..10^30",
        "and:{9^9^9} for k=1..2",
        "ip:2..22",
        "near:maj:21",
        "restrictions:ip:16",
    ],
)
def test_a_collection_past_a_limit_is_refused(name):
    with pytest.raises(LimitError):
        open_collection(name)


def classes(name):
    keys = [class_key(parse(text)) for text in qqtui.collection(name)]
    assert len(set(keys)) == len(keys)
    return set(keys)


SAMPLES = [
    *random_functions(8, [3, 4], ["01", "01*"]),
    *map(parse, ["maj:5", "dj:4", "x1 & x3", "inputs:3:001=a,010=b,111=a"]),
]


@pytest.mark.parametrize("f", [*SAMPLES, parse("mod:4:3"), parse("search:5")], ids=str)
def test_the_restrictions_are_the_classes_of_all_proper_subcubes(f):
    expected = set()
    for pattern in itertools.product("01-", repeat=f.n):
        outputs = {}
        for x, z in f.items():
            pairs = list(zip(pattern, format(x, f"0{f.n}b"), strict=True))
            if all(wanted in (bit, "-") for wanted, bit in pairs):
                outputs[int("0" + "".join(bit for wanted, bit in pairs if wanted == "-"), 2)] = z
        if outputs and pattern.count("-") < f.n:
            expected.add(class_key(BooleanFunction.from_inputs(pattern.count("-"), outputs)))
    assert classes(f"restrictions:{f.text}") == expected


@pytest.mark.parametrize("f", SAMPLES, ids=str)
def test_the_neighbours_are_the_classes_of_all_single_changes(f):
    other = {0: 1, 1: 0, "a": "b", "b": "a"}
    changed = ({**dict(f.items()), x: other[z]} for x, z in f.items())
    expected = {class_key(BooleanFunction.from_inputs(f.n, each)) for each in changed}
    assert classes(f"near:{f.text}") == expected


def test_a_restriction_says_which_variables_are_left():
    notes = {}
    collection = open_collection("restrictions:x1 & (x2 | x3)")
    for entry in map(collection.entry, range(collection.size)):
        notes[entry.text] = entry.note
    assert notes["sym:011"] == "x1 & (x2 | x3) with x1=1. What was x2 x3 is x1 x2 here."


def test_a_kept_function_has_relatives():
    with Store() as store:
        store.keep("f", parse("maj:3"))
        assert open_collection("near:my:f", store).size == 2


@pytest.mark.parametrize(
    "text", [*qqtui.collection("families")[:20:3], "sym:00100", "mod:6:3", "ordered:7", "sort:3"]
)
def test_a_function_is_in_each_of_its_families(text):
    f = parse(text)
    for destination in families_of(f):
        if destination.collection != "npn:5":
            assert class_key(f) in map(
                class_key, map(parse, qqtui.collection(destination.collection))
            )
    assert families_of(f)


@pytest.mark.parametrize("text", ["distinct:3:3", "simon:2", "collision:4:4", "exact:3:1 via or"])
def test_the_family_of_a_problem_has_its_oracle(text):
    (family,) = families_of(parse(text))
    assert text in qqtui.collection(family.collection)


@pytest.mark.parametrize(
    ("function", "first"),
    [
        (parse("maj:5").restricted(1, 1), "maj:1..12"),  # the paper's MAJ accepts a tie
        (parse("exact:6:3").restricted(1, 1), "exact:1..12:2"),
        (parse("ip:4").restricted(1, 1), "npn:3"),
        (parse("x2 & x9"), "and:1..12"),
        (parse("and:3").negated(), "symmetric:3"),
        (parse("or:2 ∘ and:2"), "npn:4"),
        (parse("or:3").named("and:3"), "or:1..12"),
        (parse("ip:4").named("anything"), "ip:1..8"),
    ],
)
def test_a_family_is_never_read_out_of_a_name(function, first):
    assert families_of(function)[0].collection == first


def test_a_comment_names_its_row_in_tables_and_sweeps(tmp_path):
    wide = "table:" + "0001" * 63 + "0000"
    lines = ["# my list", "maj:3  # the [b]vote", f"{wide} ## wide,  tall", "2*x1+x2+x3+x4 >= 3"]
    (tmp_path / "list.txt").write_text("\n".join(lines))
    names = ["the [b]vote", "wide, tall", "2*x1 + x2 + x3 + x4 >= 3"]
    rows = qqtui.rows("list.txt")
    assert [row["name"] for row in rows] == names and rows[0]["function"] == "maj:3"
    (tmp_path / "list.txt").write_text("\n".join(lines[1::2]))
    qqtui.sweep("list.txt", "out.csv", queries=[1], workers=1)
    assert all(name in (tmp_path / "out.csv").read_text() for name in names[::2])


def test_a_function_whose_name_is_no_function_string_has_relatives():
    f = parse("maj:5").restricted(1, 0)
    assert restrictions_of(f).collection == "restrictions:sym:00011"
    assert neighbours_of(parse("maj:3")).collection == "near:maj:3"
