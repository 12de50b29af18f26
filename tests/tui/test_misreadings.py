"""The prompt gives each once misread input its right result, before the user opens it."""

import pytest

from tests.misreadings import CASES, write_files
from tests.tui.driving import explorer, press, rush, screen_text

_QUICK = [case for case in CASES if case.argument in ("stop.csv", "01x1", "one-formula.txt")]


@pytest.mark.parametrize(
    "cases", [_QUICK, pytest.param(CASES, marks=pytest.mark.long)], ids=["few", "all"]
)
async def test_the_prompt_reads_warns_or_refuses(cases, folder, monkeypatch):
    monkeypatch.chdir(folder)
    write_files(folder)
    async with explorer("and:2") as pilot:
        await press(pilot, "o")
        for case in cases:
            expected = case.refusal or case.warning or f"table {case.table}"
            if case.argument in ("oracle-kinds.csv", "deutsch.csv"):
                expected = f"{len(case.table.replace('*', ''))} inputs: 00"
            await rush(pilot, "ctrl+u", [case.argument])
            said = " ".join(str(pilot.app.screen._preview.content).split())
            assert expected in said, case
            assert ("Read as" in said) != bool(case.refusal), case
            assert ("Warning:" in said) == bool(case.warning), case
            assert said.split()[-1] in screen_text(pilot.app), case
