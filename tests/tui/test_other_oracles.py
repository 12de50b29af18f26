"""The explorer speaks of a problem for another oracle as it was asked."""

import re

import pytest

from qqtui import parse
from qqtui.functions.other_oracles.letters import on_letters
from qqtui.tui.screens.asking import _fixed_letters
from tests.tui.driving import explorer, press, showing
from tests.tui.panes.reading import WIDE, tab, words


@pytest.mark.long
async def test_the_palette_asks_the_selected_function_of_another_oracle():
    async with explorer("maj:3", size=WIDE) as pilot:
        await press(pilot, "ctrl+p", ["another oracle"], "enter", ["or"], "enter")
        assert pilot.app.bench.navigator.function == parse("maj:3 via or")
        await press(pilot, "2")
        await showing(pilot, "x1∨x2")


async def test_simons_tree_branches_on_the_letters_of_the_chosen_input():
    async with explorer("simon:2", size=WIDE) as pilot:
        await press(pilot, "i", "ctrl+u", ["11 10 11 10"], "enter", "2")
        await showing(pilot, "at most 3 questions")
        text = words(pilot.app)
        assert "x = 11 10 11 10, f(x) = 2" in text
        assert re.search(r"00:x1.* 01:x1.* 10:x1.* 11:x1.* 10:x2 .* 11:\[2\]", text)
        assert "no pairs tree" in await tab(pilot, "enter", "t")


@pytest.mark.long
async def test_restricting_and_negating_keep_the_oracle_and_a_restart_keeps_the_problem():
    expected = ~parse("distinct:3:3").restricted(1, 2)
    async with explorer("distinct:3:3", size=WIDE) as pilot:
        await press(pilot, "r", ["x1=2"], "enter", "n")
        assert pilot.app.bench.navigator.function == expected
    async with explorer(size=WIDE) as pilot:
        await showing(pilot, "or 2 classical (D)")
        assert pilot.app.bench.navigator.function == expected


@pytest.mark.long
async def test_compare_gives_no_measure_or_star_of_a_translation():
    async with explorer("maj:3", size=WIDE) as pilot:
        text = await press(pilot, "v", "ctrl+u", ["maj:3 via parallel:2"], "enter")
        assert re.search(r"≠ classical depth \(D\) +3 +2 ", text)
        assert re.search(r" degree \(deg\) +3 +does not apply", text)
        assert re.search(r"beats parity trees +no +does not apply", text)


@pytest.mark.parametrize(
    ("typed", "fixed"),
    [
        ("main dish = hot dog, b=a=b", {"main dish": "hot dog", "b": "a=b"}),
        ("main dish=b=hot", {"main dish": "hot", "b": "hot"}),
        ("c=cold b=hot", {"c": "cold", "b": "hot"}),
    ],
)
def test_a_restriction_reads_names_and_letters_that_hold_spaces_or_signs(typed, fixed):
    problem = on_letters(["main dish", "b"], {("hot dog", "a=b"): 0, ("hot", "hot"): 1})
    assert _fixed_letters(problem, typed) == fixed
