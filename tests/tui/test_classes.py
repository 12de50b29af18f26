"""Structural classes in the explorer: choosing one, and filtering by a property."""

import pytest

from qqtui.lists.catalogue.kinds import KINDS
from tests.tui.driving import explorer, opening, press
from tests.tui.panes.reading import words

pytestmark = pytest.mark.long


async def test_the_menu_has_one_line_for_each_kind_and_then_asks_for_the_size():
    async with explorer() as pilot:
        menu = await press(pilot, "c")
        assert [menu.count(f" {kind.title}  ") for kind in KINDS.values()] == [1] * len(KINDS)
        assert "Threshold classes on up to 4 bits" in await press(pilot, ["threshold"], "enter")
        assert "(15)" in await press(pilot, ["4"], "enter")


async def test_the_users_own_group_is_typed_over_an_example():
    async with explorer() as pilot:
        assert "of 406 functions" in await press(pilot, "c", ["own group"], "enter")
        assert "never closed" in await press(pilot, "ctrl+u", ["invariant:3:(1 2"])
        assert "invariant:3:(1 2 3) (6)" in await press(pilot, [" 3)"], "enter")


async def test_a_word_that_is_in_no_name_leads_to_the_property():
    async with explorer() as pilot:
        text = await press(pilot, "c", ["npn:4"], "enter", "z", "/", ["monotone"])
        assert "Only names and function strings" in text and "is:monotone" in text
        assert "(17 of 222)" in await press(pilot, "home", ["is:"], "enter")


async def test_rows_whose_class_was_not_known_at_first_are_filled_in():
    async with explorer() as pilot:
        assert "(4 of 10)" in await press(pilot, "c", ["read-once:4"], "enter", "/", ["QE=3 n=4"])


async def test_the_overview_says_which_properties_hold():
    async with explorer() as pilot:
        await press(pilot, *opening("x1 & (x2 | ~x3)"), "1", "z")
        assert "properties monotone, linear threshold (ltf), read-once (up" in words(pilot.app)
