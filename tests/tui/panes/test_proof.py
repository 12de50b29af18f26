"""The Proof tab."""

import json
import re
import subprocess
import sys
from fractions import Fraction

import pytest

import qqtui
from qqtui import parse
from tests.tui.driving import explorer, rush, settle
from tests.tui.panes.reading import UNKNOWN, WIDE, show, tab


@pytest.mark.long
async def test_the_heading_has_the_bounds_that_subfunctions_give():
    async with explorer("x1 & (x2 | x3) ^ x4 & (x5 | x6)", WIDE) as pilot:
        await settle(pilot)
        text = await tab(pilot, "5", "a")
        best = re.findall(r"is at \w+ (\d), because ✓ . (\d)", text)
        assert len(best) == 2 and all(stated == first for stated, first in best)
        assert text.startswith("{} ≤ Q_E ≤ {} proven".format(*(stated for stated, _ in best)))
        assert "leaves a subfunction" in text and "for what is left" in text


async def test_it_opens_on_the_simplest_reason_for_each_bound_and_unfolds_the_rest():
    async with explorer("sym:000110", WIDE) as pilot:
        await settle(pilot)
        calm = await tab(pilot, "5")
        assert re.findall(r"[≥≤] (\d) (\w+ \w+)", calm) == [
            ("4", "a certificate"),
            ("4", "a published"),
        ]
        whole = await tab(pilot, "a")
        assert "the degree is 5" in whole and "five-bit table" in whole
        assert f"Press a for {len(re.findall('[≥≤] [0-9]', whole)) - 2} more reasons" in calm
        assert await tab(pilot, "a") == calm
        text = await show(pilot, parse("parity:4"))
        assert "≥ 2 the degree is 4" in text and "≤ 2 a tree of pair parities" in text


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
    qqtui.certify(parse(UNKNOWN), 2).save("true.json")
    forged = json.loads(qqtui.certify(parse("parity:2"), 1).to_json()) | {"function": "sym:001"}
    (folder / "false.json").write_text(json.dumps(forged))
    async with explorer(UNKNOWN, WIDE) as pilot:
        assert "Q_E ≤ 3 proven" in await tab(pilot)
        pilot.app.bench.inspector.open_saved("certificate", "false.json")
        text = await tab(pilot)
        assert "NOT VALID" in text and text.startswith("Q_E = 2 proven")
        pilot.app.bench.inspector.open_saved("certificate", "true.json")
        text = await tab(pilot)
        assert "✓ valid" in text and "at most 2, because" in text and "NOT VALID" not in text
