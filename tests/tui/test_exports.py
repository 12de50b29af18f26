"""No export replaces a file without asking."""

import json

import pytest

from qqtui.lists.jobs.pool import Pool
from qqtui.tui.screens.destination import Destination
from qqtui.tui.work.measurer import Measurer
from tests.tui.driving import explorer, keys_taken, press, rush, screen_text, send, showing

_CERTIFICATE = ["e", ["not exact"], "enter"]
_EXPORTS = {
    "table.csv": ["e", ["filtered"], "enter"],
    "text.txt": ["Y", "enter"],
    "plot.csv": ["%", "w"],
    "tree.dot": ["2", "e", "enter"],
    "check.py": ["e", ["checker"], "enter"],
    "certificate.json": _CERTIFICATE,
}


@pytest.fixture
def held_exports(monkeypatch):
    """Exports stay in flight until this is called."""
    submit, held = Pool.submit, []

    def hold(pool, job, first):
        if not job.label.startswith("export"):
            return submit(pool, job, first)
        held.append((pool, job, first))
        return job

    monkeypatch.setattr(Pool, "submit", hold)
    return lambda: [submit(*each) for each in held]


@pytest.mark.parametrize(
    "name",
    [pytest.param(n, marks=[] if n == "table.csv" else pytest.mark.long) for n in _EXPORTS],
)
async def test_an_export_asks_before_it_replaces_a_file(folder, name):
    (file := folder / name).write_text("mine")
    async with explorer("maj:3") as pilot:
        text = await press(pilot, *_EXPORTS[name], "ctrl+u", [name], "enter")
        assert f"{name} is there already" in text
        assert "that name is taken" in await rush(pilot, "n")
        assert file.read_text() == "mine"
        assert f"saved {name}" in await rush(pilot, "enter", "y")
    assert file.read_text() != "mine"


async def test_exports_in_flight_take_no_name_from_each_other_or_from_a_new_file(
    folder, held_exports
):
    async with explorer("maj:3") as pilot:
        await press(pilot)
        send(pilot.app, *_CERTIFICATE, "enter", "n", *_CERTIFICATE, "enter")
        send(pilot.app, *_CERTIFICATE, ["late.json"], "enter")
        send(pilot.app, *_CERTIFICATE, ["./certificate.json"], "enter")
        await showing(pilot, "certificate.json is about to be written")
        send(pilot.app, "escape", "escape")
        await keys_taken(pilot.app)
        (folder / "late.json").write_text("mine")
        held_exports()
        assert "not saved: late.json has appeared" in await press(pilot), screen_text(pilot.app)
    saved = [(folder / name).read_text() for name in ("certificate.json", "certificate-2.json")]
    assert [json.loads(text)["function"] for text in saved] == ["sym:0011", "sym:1100"]
    assert (folder / "late.json").read_text() == "mine"


@pytest.mark.long
async def test_a_folder_that_exists_is_written_into_only_after_asking(folder):
    (folder / "proofs").mkdir()
    chosen = []
    async with explorer("maj:3") as pilot:
        await press(pilot)
        for steps in (["enter"], [["proofs"], "enter"]):
            session = pilot.app.bench.session
            await pilot.app.push_screen(Destination(session, "", "proofs", (), chosen.append))
            text = await rush(pilot, *steps)
        assert "Write into the folder?" in text and chosen == ["proofs-2"]
        await rush(pilot, "y")
    assert chosen == ["proofs-2", "proofs"]


async def test_a_bundle_of_the_list_holds_just_the_rows_that_pass_the_filter(folder):
    async with explorer() as pilot:
        await press(pilot, "o", ["and:2..4"], "enter", "/", ["D<4"], "enter")
        text = await press(pilot, "e", ["bundle list"], "enter", "enter")
        assert "saved bundle: Q_E of 2 of 2 functions is proven" in text
    readme = (folder / "bundle" / "README.md").read_text("utf-8")
    assert "| and:2 | Q_E = 2 |" in readme and "| and:3 | Q_E = 3 |" in readme


async def test_a_list_that_is_exported_while_it_is_measured_says_so(folder, monkeypatch):
    async with explorer("maj:3") as pilot:
        await press(pilot)
        monkeypatch.setattr(Measurer, "_start", lambda _: None)
        send(pilot.app, "c", ["random:7:2:1"], "enter")
        await showing(pilot, "measuring 2 more")
        send(pilot.app, "e", ["as shown"], "enter", "enter")
        await showing(pilot, "The list is unfinished")


@pytest.mark.long
@pytest.mark.parametrize("tab", ["1", "3"])
async def test_the_menu_offers_a_figure_and_a_small_circuit_from_any_tab(folder, tab):
    async with explorer() as pilot:
        await press(pilot, "o", ["parity:4..5"], "enter", tab)
        await press(pilot, "e", ["OpenQASM"], "enter", "enter")
        text = await press(pilot, "e", ["figure"], "enter", ["points.csv"], "enter")
        assert "unfinished" not in text
    outside_the_oracle = (folder / "circuit.qasm").read_text().partition("\n}\n")[2]
    assert 0 < outside_the_oracle.count("cx ") < 20
    assert "parity:5" in (folder / "points.csv").read_text()
