"""The Overview, Cosets and Proof tabs, and Compare."""

import json
import re
import subprocess
import sys
from fractions import Fraction

import pytest

import qqtui
from qqtui import parse
from qqtui.functions.boolean import BooleanFunction
from qqtui.tui.drawing import SEL
from tests.tui.driving import SMALL, explorer, rush, settle
from tests.tui.panes.reading import WIDE, copied, footer, lines, show, tab, words

LABELLED = BooleanFunction.from_inputs(4, {1: "[bold]a", 2: "猫", 4: "{prove}", 8: -7})


async def test_a_page_wraps_for_its_width_whatever_came_before():
    async with explorer("id:4:863", SMALL) as pilot:
        await settle(pilot)
        first = await tab(pilot, "1")
        assert lines(pilot.app)[1] == "1 Overview 2 Tree 3 Algorithm 4 Cosets 5 Proof"
        assert "Success against queries t=1" in first
        await tab(pilot, "2")
        await pilot.resize_terminal(*WIDE)
        assert SEL in await tab(pilot, "1")
        await tab(pilot, "2")
        await pilot.resize_terminal(*SMALL)
        assert await tab(pilot, "1") == first
        # The run below is computed again for the next input, and the page keeps its place.
        assert "4 answer" in await tab(pilot, "4") + await tab(pilot, "end")
        assert "4 answer" in await tab(pilot, "]")


async def test_the_mouse_selects_from_a_table():
    async with explorer("exact:4:2", WIDE) as pilot:
        await settle(pilot)
        region, shown = pilot.app.bench.inspector.content_region, lines(pilot.app)
        y = next(y for y, line in enumerate(shown) if "hex:4:1668" in line)
        x = region.x + shown[y].index("hex:4:1668")
        await pilot.mouse_down(offset=(x, region.y + y))
        await pilot.hover(offset=(x + 9, region.y + y))
        await pilot.mouse_up(offset=(x + 9, region.y + y))
        assert pilot.app.screen.get_selected_text() == "hex:4:1668"
        # 4! permutations, each with or without negating every bit.
        assert "symmetries 48; orbits of variables {x1…x4}" in words(pilot.app)
        assert copied(pilot.app)["the success with t = 1"] == f"{4 / 7:.6f}"


async def test_a_promise_is_listed_and_stepped_through_and_its_labels_stay_text():
    wide = BooleanFunction.from_inputs(1024, {1 << k: f"item {k}" for k in (0, 500, 1023)})
    async with explorer(size=WIDE) as pilot:
        text = await show(pilot, LABELLED, "1")
        assert "Truth table" not in text and "1 0001 → [bold]a" in text and "→ {prove}" in text
        seen = {
            re.search(r"x = (\d+), f\(x\) = (\S+)", await tab(pilot, "]")).groups()
            for _ in range(4)
        }
        assert seen == {("0001", "[bold]a"), ("0010", "猫"), ("0100", "{prove}"), ("1000", "-7")}
        text = await tab(pilot, "2")
        assert all(f"[{label}]" in text for label in LABELLED.outputs)
        # Grover's search finds one of four with one query.
        assert "Q_E^na = 1 proven" in (text := await tab(pilot, "4")) and "P(猫)" in text
        assert "At most 1, because" in await tab(pilot, "5")
        assert "1 query" in (text := await tab(pilot, "3")) and "answer [bold]a" in text
        assert "0^523 1 0^500 → item 500" in await show(pilot, wide, "1")
        for key, expected in ("2", "x524"), ("3", "item"), ("4", "Q_E^na ="), ("5", "At least 1"):
            assert expected in await tab(pilot, key)
        screen = await rush(pilot, "v", "ctrl+u", ["search:4"], "enter")
        assert re.search(r"≠ bits +1,024 +4 ", screen) and re.search(r"≠ inputs +3 +4 ", screen)


async def test_no_tab_invites_a_key_that_would_fail_or_garbles_a_constant():
    async with explorer(size=WIDE) as pilot:
        text = await show(pilot, parse("maj:31"), "1") + await tab(pilot, "5")
        assert "Press p" not in text and "V checks" not in text and "Press enter" not in text
        assert "too large to prove" in text and "0 to 0" not in text
        assert "re-check" not in footer(pilot.app) and "prove" not in footer(pilot.app)
        stems = {export.stem for export in pilot.app.bench.inspector.exports()}
        assert not stems & {"certificate", "success", "tree"}
        await show(pilot, parse("sym:1"))
        for key in "12345":
            text = await tab(pilot, key)
            assert "Q_E = 0 proven no input bits, f = 1" in text and "x = " not in text


@pytest.mark.long
async def test_the_heading_has_the_bounds_that_subfunctions_give():
    async with explorer("x1 & (x2 | x3) ^ x4 & (x5 | x6)", WIDE) as pilot:
        await settle(pilot)
        text = await tab(pilot, "5")
        best = re.findall(r"At \w+ (\d), because ✓ . (\d)", text)
        assert len(best) == 2 and all(stated == first for stated, first in best)
        assert text.startswith("{} ≤ Q_E ≤ {} proven".format(*(stated for stated, _ in best)))
        assert "leaves a subfunction" in text and "for what is left" in text


async def test_a_success_is_proven_saved_and_checked_again_from_its_file(folder):
    async with explorer("and:3", WIDE) as pilot:
        await settle(pilot)
        text = await tab(pilot, "5", "<", "enter")
        low, high = map(Fraction, re.search(r"✓ t=1 from (\S+) to (\S+)", text).groups())
        assert low <= Fraction(1, 2) + Fraction(3, 10) <= high <= low + Fraction(2, 10**6)
        await rush(pilot, "w", ["success"], "enter", "enter")
        await rush(pilot, "w", ["checker"], "enter", "enter")
        subprocess.run([sys.executable, "-I", "-S", "check.py", "success.json"], check=True)
        assert "0.800000 proven ±1e-6" in await tab(pilot, "1")
        await show(pilot, parse("maj:3"))
        pilot.app.bench.inspector.open_saved("certificate", "success.json")
        text = await tab(pilot)
        assert "✓ valid" in text and "claim bounds on the success with 1 query" in text
        assert pilot.app.bench.inspector.shown.function == parse("and:3")


@pytest.mark.long
async def test_a_false_certificate_is_shown_as_one_and_a_true_one_moves_the_bounds(folder):
    qqtui.certify(parse("ordered:5"), 2).save("true.json")
    forged = json.loads(qqtui.certify(parse("parity:2"), 1).to_json()) | {"function": "sym:001"}
    (folder / "false.json").write_text(json.dumps(forged))
    async with explorer("ordered:5", WIDE) as pilot:
        assert "Q_E ≤ 3 proven" in await tab(pilot)
        pilot.app.bench.inspector.open_saved("certificate", "false.json")
        text = await tab(pilot)
        assert "NOT VALID" in text and text.startswith("Q_E = 2 proven")
        pilot.app.bench.inspector.open_saved("certificate", "true.json")
        text = await tab(pilot)
        assert "✓ valid" in text and "At most 2, because" in text and "NOT VALID" not in text
