"""Families that a user keeps, wherever a built-in family can stand."""

import csv
import shutil
from pathlib import Path

import pytest

import qqtui
from qqtui import InputError, LimitError, Store, parse
from qqtui.cli import completion as shell
from qqtui.lists.catalogue.surroundings import kept_families_of, restrictions_of
from qqtui.tui import completion
from tests.functions.test_indexed import CYCLE, cycle
from tests.processes import command, command_json


@pytest.fixture
def store():
    with Store(warn=pytest.fail) as opened:
        opened.keep("cyc", CYCLE)
        yield opened


def functions(name, store):
    return list(map(store.resolve, qqtui.collection(name, store=store)))


def test_a_member_of_a_kept_family_is_called_by_the_name_and_its_parameter(store):
    member = store.resolve("my:cyc:6")
    assert (member, member.label, member.source) == (cycle(6), "cyc:6", "my:cyc:6")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("my:cyc:3..5", [cycle(3), cycle(4), cycle(5)]),
        ("my:cyc:{2*k} for k=2..3", [cycle(4), cycle(6)]),
        ("my:cyc:0..2", [cycle(1), cycle(2)]),
        ("my:cyc:3..4@and:2", [cycle(3) @ parse("and:2"), cycle(4) @ parse("and:2")]),
        ("or:2@my:cyc:3", [parse("or:2@maj:3")]),
        ("my:cyc:3..3 via parity", [parse("maj:3 via parity")]),
        ("restrictions:my:cyc:3", list(map(parse, qqtui.collection("restrictions:maj:3")))),
        ("mine", [cycle(3)]),
    ],
)
def test_a_kept_family_makes_collections_as_a_built_in_one_does(store, name, expected):
    assert functions(name, store) == expected


@pytest.mark.parametrize(
    ("template", "member", "same"),
    [
        ("sum(x[i] for i=1..n) >= k", "2:5", "th:5:2"),
        ("sum(x[i] for i=1..n) % m", "3:5", "mod:5:3"),
        ("OR(AND(x[i,j] for j=1..width) for i=1..height)", "2:3", "or:2@and:3"),
        ("y & OR(x[i] for i=1..n)", "2", "(x1 | x2) & x3"),
        ("exact:{2*k}:{k}", "3", "exact:6:3"),
        ("th:{n}:{k} for n=3..4, k=1..n", "2:7", "th:7:2"),
        ("XOR(x[2*i-1] & x[2*i] for i=1..n/2)", "6", "ip:6"),
    ],
)
def test_the_free_names_are_the_parameters_in_alphabetical_order(store, template, member, same):
    store.keep("f", template)
    assert store.resolve(f"my:f:{member}") == parse(same)
    assert functions(store.mine().families["f"].collection(), store)


def test_a_function_kept_under_a_name_with_a_colon_wins_over_a_family(store):
    for name in ("cyc:6", "cyc:3..4"):
        store.keep(name, parse("and:2"))
        assert functions(f"my:{name}", store) == [store.resolve(f"my:{name}")] == [parse("and:2")]
    assert functions("my:cyc:5..6", store) == [cycle(5), parse("and:2")]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("cyc", "maj:{n}", "forget that one"),
        ("cyc", "maj:3", "forget that one"),
        ("a:b", CYCLE, "only letters"),
        ("f", "OR(x[i] # x[i+1] for i=1..n)", r"unexpected '#'.*column 9"),
        ("f", "OR(x[i] for i=1..n) for k=1..3", "'n' has no range"),
        ("f", "maj:3..9", "collection of 7"),
        ("f", "maj:3..9@and:{n} for n=1..2", "name this parameter"),
        ("f", "my:cyc:{2*k}", "write it out"),
    ],
)
def test_what_cannot_be_kept_is_refused_and_changes_nothing(store, name, text, cause):
    with pytest.raises(InputError, match=cause):
        store.keep(name, text)
    assert (store.kept(), store.families()) == ({}, {"cyc": CYCLE})


@pytest.mark.parametrize("text", ["my:cyc", "my:cyc:", "my:cyc:3:4", "my:cyc:n"])
def test_a_family_with_the_wrong_parameters_says_how_to_write_it(store, text):
    with pytest.raises(InputError, match="write my:cyc:n, as in my:cyc:3"):
        store.resolve(text)


def test_a_range_of_a_kept_family_past_a_limit_is_refused(store):
    with pytest.raises(LimitError):
        functions("my:cyc:3..21", store)


def test_a_member_leads_to_its_family_along_each_parameter_up_to_twelve_bits(store):
    store.keep("tribes", "OR(AND(x[i,j] for j=1..w) for i=1..h)")
    found = kept_families_of(store.resolve("my:tribes:2:3"), store.mine())
    assert [each.collection for each in found] == ["my:tribes:1..4:3", "my:tribes:2:1..6"]
    assert kept_families_of(store.resolve("my:cyc:4").negated(), store.mine()) == []


def test_a_member_with_another_oracle_leads_to_the_smaller_ones_with_that_oracle(store):
    (found,) = kept_families_of(store.resolve("my:cyc:3 via or"), store.mine())
    expected = ["x1 via or", "and:2 via or", "maj:3 via or"]
    assert functions(found.collection, store) == list(map(parse, expected))


def test_a_member_of_a_forgotten_or_redefined_family_leads_to_its_own_restrictions(store):
    member = store.resolve("my:cyc:4")
    expected = functions(f"restrictions:{cycle(4).text}", store)

    def destination():
        return restrictions_of(store.mine().with_current_source(member)).collection

    assert destination() == "restrictions:my:cyc:4"
    store.forget("cyc")
    assert functions(destination(), store) == expected
    store.keep("cyc", "XOR(x[i] for i=1..n)")
    assert functions(destination(), store) == expected


def test_both_completions_offer_a_kept_family(store):
    assert [each.text for each in completion.functions(store, "or:2@my:c")] == ["or:2@my:cyc:"]
    assert ("my:cyc:3", CYCLE) in shell.functions("my:") and shell.kept() == ["cyc"]


def test_the_commands_keep_tabulate_and_forget_a_family(tmp_path):
    assert command_json("keep", CYCLE, "--name", "cyc")["parameters"] == ["n"]
    assert command_json("tree", "my:cyc:4")["function"] == "my:cyc:4"
    with Store() as store:
        qqtui.sweep("my:cyc:3..5", "r.csv", queries=(), prove=True, workers=1, store=store)
        listed = qqtui.rows("my:cyc:3..5", store=store)
    swept = list(csv.DictReader(Path("r.csv").read_text().splitlines()))
    # Each value is in the five-bit table too, which was proven by another search.
    expected = [(f"cyc:{n}", qqtui.complexity(cycle(n), prove=False).upper) for n in (3, 4, 5)]
    for rows in (swept, listed):
        assert [(row["name"], int(row["upper"])) for row in rows] == expected
    assert CYCLE in command("forget", "cyc").stdout
    assert list(map(parse, qqtui.collection("r.csv"))) == [cycle(3), cycle(4), cycle(5)]


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_an_older_store_takes_a_family_and_keeps_its_functions(version, tmp_path):
    shutil.copy(Path(__file__).parents[2] / "stored" / version / "store.sqlite3", tmp_path)
    with Store(tmp_path, warn=pytest.fail) as store:
        store.keep("cyc", CYCLE)
        assert functions("mine", store) == [parse("id:4:863"), cycle(3)]
