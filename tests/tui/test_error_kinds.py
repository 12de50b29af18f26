"""The kind of error that the Overview's bars and the success plot show."""

import re
from pathlib import Path

import pytest

from tests.tui.driving import explorer, press, showing
from tests.tui.panes.reading import WIDE, words


async def choose(pilot, kind):
    await press(pilot, "ctrl+p", ["kind of error"], "enter", [kind], "enter")


async def test_one_sided_error_is_named_and_follows_its_answer_through_negation():
    async with explorer("or:3", size=WIDE) as pilot:
        await choose(pilot, "one-sided:1")
        await showing(pilot, "0.979592 numerical")
        assert re.search(r"the answer 1 is never wrong.*t=1 .*0\.750000", words(pilot.app))
        await press(pilot, "n")
        await showing(pilot, "Press s to solve")
        assert "0.750000" not in words(pilot.app)
        await press(pilot, "s")
        await showing(pilot, "0.000000 numerical")


@pytest.mark.long
async def test_the_success_plot_shows_the_chosen_kind_and_a_restart_keeps_it():
    async with explorer(size=WIDE) as pilot:
        await press(pilot, "o", ["or:3..4"], "enter")
        await choose(pilot, "average over")
        await showing(pilot, "0.982143")
        await press(pilot, "percent_sign", "t", "home")
        await showing(pilot, "with t = 1, the success is 0.875000, numerical")
        await showing(pilot, "Success on average over the inputs.")
        await press(pilot, "escape")
    async with explorer(size=WIDE) as pilot:
        await showing(pilot, "0.982143")
        assert "Success with t queries, on average over the inputs" in words(pilot.app)


@pytest.mark.long
async def test_a_prior_from_a_file_is_solved_anew_for_a_restriction_and_fits_no_other_size():
    Path("p.csv").write_text("000,1\n100,1\n010,1\n001,1\n111,4\n")
    async with explorer("or:3", size=WIDE) as pilot:
        await choose(pilot, "prior")
        await press(pilot, ["p.csv"], "enter")
        await showing(pilot, "on average under the prior p.csv")
        await press(pilot, "r", ["x1=0"], "enter")
        await showing(pilot, "Press s to solve")
        await press(pilot, "o", ["maj:5"], "enter")
        await showing(pilot, "No bars: the prior p.csv is for other inputs")
