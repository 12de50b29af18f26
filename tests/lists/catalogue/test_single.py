"""One function stands for a collection, and a collection of one for its function."""

from pathlib import Path

import pytest

import qqtui
from qqtui import InputError, parse
from tests.processes import command_json


@pytest.mark.parametrize(
    "text", ["maj:3", "00010111", "x1x2 | x1x3 | x2x3", "sum(x[i] for i=1..3) >= 3/2", "f.pla"]
)
def test_one_function_is_a_collection(text):
    Path("f.pla").write_text(".i 3\n.o 1\n11- 1\n1-1 1\n-11 1\n")
    assert qqtui.collection(text) == [text]
    assert [row["D"] for row in qqtui.rows(text)] == [3]


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("maj:3..3", "maj:3"),
        ("ip:3..5", "ip:4"),
        ("exact:{2*k}:{k} for k=2..2", "exact:4:2"),
        ("exact-kl:2", "exact:2:0,2"),
        ("one.txt", "maj:3"),
    ],
)
def test_a_collection_of_one_function_is_that_function(text, same):
    Path("one.txt").write_text("# a list of one\nmaj:3\n")
    assert qqtui.info(text, keys=()).table == parse(same).table_text


def test_a_command_takes_a_collection_of_one_function():
    assert command_json("tree", "exact-kl:2")["depth"] == 2


@pytest.mark.parametrize(("text", "size"), [("maj:3..5", 3), ("npn:2", 4)])
def test_a_larger_collection_is_refused_with_its_size_where_a_function_is_needed(text, size):
    with pytest.raises(InputError, match=f"a collection of {size} functions"):
        qqtui.complexity(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("x1 & (x2", "never closed"), ("maj:x", "whole number"), ("npm:4", "unknown collection")],
)
def test_a_mistake_where_a_collection_is_needed_is_named_as_what_was_meant(text, cause):
    with pytest.raises(InputError, match=cause):
        qqtui.collection(text)
