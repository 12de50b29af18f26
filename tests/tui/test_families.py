"""Questions about whole families: ranges, plots, arithmetic, neighbours and slow measures."""

import csv
import re

import pytest

import qqtui
from qqtui import Store, parse
from tests.tui.driving import MEDIUM, explorer, press, showing
from tests.tui.panes.reading import WIDE, tab
from tests.tui.scenes import CYCLES, FAMILY, LARGEST_GAP


async def test_a_family_is_plotted_and_saved_and_a_point_selects_its_function(folder):
    async with explorer(size=MEDIUM) as pilot:
        await press(pilot, *FAMILY, "%")
        assert "exact:6:3: n = 6, Q_E = 3, D = 6" in await press(pilot, "right", "right")
        await press(pilot, "w", "enter", "w", "ctrl+u", ["points.csv"], "enter", "enter")
        assert pilot.app.bench.navigator.function == parse("exact:6:3")
    assert "<svg" in (folder / "plot.svg").read_text()
    points = list(csv.DictReader((folder / "points.csv").read_text().splitlines()))
    exact = [int(row["low"]) for row in points if row["low"] == row["high"]]
    assert exact == [*range(1, 11), *range(2, 21, 2)]


@pytest.mark.long
async def test_a_plot_fills_in_as_proofs_arrive():
    async with explorer(size=MEDIUM) as pilot:
        text = await press(pilot, "c", ["ordered:3..4@or:2"], "enter", "%")
        assert "all proven" not in text
        await press(pilot, "p")
        await showing(pilot, "all proven")


async def test_from_the_largest_gap_to_its_neighbours_and_back():
    async with explorer(size=MEDIUM) as pilot:
        before = await press(pilot, *LARGEST_GAP)
        assert re.search(r"Q_E +D-QE↓", before) and re.search(r"▶id:5:126 .* 5 +3✓★ +2 ", before)
        text = await press(pilot, "F", ["neigh"], "enter")
        assert "Neighbours of id:5:126 (6)" in text and "~ numerical" not in text
        mine, other = parse("id:5:126"), pilot.app.bench.navigator.function
        assert sum(a != b for a, b in zip(mine.table_text, other.table_text, strict=True)) == 1
        assert await press(pilot, "b") == before


async def test_a_slow_measure_is_computed_for_a_filter_and_its_witness_is_read():
    async with explorer(size=WIDE) as pilot:
        await press(pilot, "c", ["npn:4"], "enter", "/", ["bs>s"], "enter")
        browser = pilot.app.bench.browser
        listed = list(browser.functions())
        measured = [qqtui.info(f) for f in map(parse, qqtui.collection("npn:4"))]
        assert len(listed) == sum(m.block_sensitivity > m.sensitivity for m in measured) > 0
        text = await tab(pilot, "1", "enter")
        while "▸ block sensitivity" not in text:
            text = await tab(pilot, "down")
        shown = pilot.app.bench.inspector.shown
        witness = qqtui.info(shown.function, True, ["block_sensitivity"]).witnesses
        assert " ".join(" ".join(witness["block_sensitivity"].lines).split()) in text
        assert shown.x == witness["block_sensitivity"].input


async def test_a_lower_bound_opens_its_restriction_and_its_hardest_inputs():
    async with explorer("maj:5", WIDE) as pilot:
        await press(pilot)
        assert "fixing x4=1 x5=1 leaves AND on 3 bits" in await tab(pilot, "5")
        assert "maj:5 at x4=1, x5=1" in await press(pilot, "u", "enter")
        assert pilot.app.bench.navigator.function == parse("table:" + "0000" + "1111" * 7)
        assert "0.454545 10 inputs, such as 00111 → 1" in await tab(pilot, "b", "d")


async def test_a_kept_family_is_reached_from_a_member_and_is_forgotten_whole():
    async with explorer(size=MEDIUM, notifications=False) as pilot:
        assert "▶cyc:3 " in await press(pilot, *CYCLES)
        assert "my:cyc:1..12" in await press(pilot, "j", "F")
        assert "my:cyc" not in (await press(pilot, "escape", "n", "F")).partition("go to")[2]
        assert "the whole family cyc" in await press(pilot, "escape", "b", "delete")
        assert "My functions (0)" in await press(pilot, "enter")
    with Store() as store:
        assert store.families() == {}


@pytest.mark.long
async def test_one_member_of_a_template_can_be_kept_without_its_family():
    async with explorer(size=MEDIUM) as pilot:
        await press(pilot, "c", ["OR(x[i] for i=1..n) for n=2..3"], "enter", "j")
        await press(pilot, "m", "down", "enter", ["three"], "enter")
    with Store() as store:
        assert store.resolve("my:three") == parse("or:3") and store.families() == {}
