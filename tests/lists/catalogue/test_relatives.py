"""The limits of `near:` and `restrictions:`. test_collections.py checks what they list."""

import random

import pytest

from qqtui import LimitError, parse
from qqtui.lists.catalogue import relatives


@pytest.mark.parametrize(
    ("find", "text", "most_classified"),
    [
        (relatives.neighbours, "ip:12", 0),
        (relatives.restrictions, "search:1000", 0),
        (relatives.restrictions, "search:200", 50),
        (relatives.restrictions, f"table:{random.Random(0).getrandbits(1024):01024b}", 1000),
    ],
    ids=["near:ip:12", "search:1000", "search:200", "a random table"],
)
def test_a_refusal_comes_before_most_of_the_work(find, text, most_classified, monkeypatch):
    classified = []
    # Each function counts as a class of its own, as the restrictions of a random table do.
    monkeypatch.setattr(relatives, "class_key", lambda f: classified.append(f) or len(classified))
    with pytest.raises(LimitError):
        find(parse(text))
    assert len(classified) <= most_classified


def test_a_problem_on_many_bits_is_listed_if_it_has_few_restrictions():
    """Fixing any bit of the promise 0^n or 1^n leaves a promise of one input."""
    found = relatives.restrictions(parse({0: "a", 2**101 - 1: "b"}, 101))
    assert [parse(each.text).n for each in found] == list(range(100, -1, -1))
