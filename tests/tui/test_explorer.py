import csv
import random

import pytest
from textual import events

import qqtui
from qqtui import Store, parse
from qqtui.paper import reproduction
from qqtui.tui.scopes import SCOPES
from tests.tui.driving import LARGE, SMALL, explorer, opening, press, screen_text, settle, showing


async def test_solve_step_browse_and_cancel():
    async with explorer() as pilot:
        text = await press(pilot, *opening("exact:4:2"), "s")
        assert "0.571429 numerical, proven < 1  " in text and "done      solve exact:4:2" in text
        assert "U0[" in await press(pilot, "3")
        assert "Ox[" in await press(pilot, "space")
        assert "this row answers" in await press(pilot, "space", "space", "space")
        assert "P(0) > 1-1e-12" in await press(pilot, "i", ["0111"], "enter")
        assert "Depth 3" in await press(pilot, "2", "t")
        assert "A run on x = 0111" in await press(pilot, "4")
        await press(pilot, "1", *opening("exact:32:16"), "escape")
        await pilot.press("s")
        await showing(pilot, ", gap ")
        await pilot.press("j")
        await showing(pilot, "maj:5  MAJ")
        await pilot.press("x")
        assert "cancelled solve exact:32:16" in await press(pilot)


async def test_rows_fill_in_and_a_late_result_lands_on_its_own_function():
    async with explorer() as pilot:
        await press(pilot, "ctrl+p", ["symmetric:9"])
        await showing(pilot, "collection: Symmetric classes on 9")
        await press(pilot, "enter", "slash", ["sym:000001111"], "enter")
        assert "Symmetric classes on 9 bits (2 of 272)" in screen_text(pilot.app)
        await pilot.press("S", "o", *"and:3", "enter")
        text = await press(pilot)
        assert "~5" in text and "t=1" in text
        shown = pilot.app.bench.inspector.shown.selection
        assert shown.function == parse("and:3") and shown.summary.upper == 3
        assert "5✓" in await press(pilot, "P")


async def test_a_slow_view_does_not_land_on_the_next_function():
    async with explorer() as pilot:
        await press(pilot, "2", "t", "o", ["maj:7"])
        await pilot.press("enter", "b")
        assert "Depth 3" in await press(pilot)
        assert "Depth 5" in await press(pilot, "f")


async def test_an_isomorphic_function_reuses_values_and_gets_its_own_views():
    async with explorer("x1 & (x2 | x3 | x4 & x5)") as pilot:
        await press(pilot, "s", "p")
        value = pilot.app.bench.inspector.shown.selection.summary.solution(2).text()
        text = await press(pilot, *opening("~x5 & (x4 | x3 | x2 & x1)"))
        assert value in text and "Press" not in text
        assert "Press enter" in await press(pilot, "3")
        await press(pilot, "enter")
        algorithm = pilot.app.bench.inspector.pane.algorithm
        assert algorithm.simulate(parse("~x5 & (x4 | x3 | x2 & x1)")).error < 1e-12


async def test_prove_recheck_and_save(folder):
    async with explorer("exact:9:2,7") as pilot:
        assert "Press p" in await press(pilot, "5")
        assert "Q_E = 6 proven" in await press(pilot, "p")
        assert "stored certificate passes the checker: exact" in await press(pilot, "V")
        await press(pilot, "w", "down", "enter", "enter")
    verdict = qqtui.verify(folder / "certificate.json")
    assert (verdict.valid, verdict.claim, verdict.queries) == (True, "exact", 6)


async def test_exports_and_names_that_look_like_markup(folder):
    async with explorer("exact:4:2") as pilot:
        for name in ("[bold]x", "=1+1[/]"):
            await press(pilot, "m", [name], "enter")
        text = await press(pilot, "c", "end", "enter")
        assert "my:[bold]x" in text and "my:=1+1[/]  EXACT_2" in text
        await press(pilot, "e", "enter", "enter", "2", "e", "enter", ["t.dot"], "enter")
        assert "saved as" in await press(pilot, "3", "e", "enter", ["a.txt"], "enter")
        await press(pilot, "ctrl+u", ["a.npz"], "enter")
        assert "My functions (1)" in await press(pilot, "escape", "delete", "y")
    rows = csv.DictReader((folder / "table.csv").read_text().splitlines())
    assert [row["function"] for row in rows] == ["my:=1+1[/]", "my:[bold]x"]
    assert (folder / "t.dot").read_text().startswith("digraph")
    assert qqtui.load_algorithm(folder / "a.npz").queries == 2


async def test_restrict_negate_epsilon_and_history():
    async with explorer("maj:5") as pilot:
        assert "by weight 00111" in await press(pilot, "r", ["x2=1"], "enter")
        assert "by weight 11000" in await press(pilot, "n")
        assert "by weight 000111" in await press(pilot, "b", "b")
        assert "ε = 0.01 (E)      ~3" in await press(pilot, "E", ["0.01"], "enter")
        assert "by weight 00111" in await press(pilot, "f")


async def test_a_malformed_function_is_explained_in_the_prompt():
    async with explorer() as pilot:
        assert "never closed" in await press(pilot, *opening("(x1 &"))
        assert "is no column" in await press(pilot, "escape", "slash", ["size>2"])


async def test_sorting_and_the_mouse():
    async with explorer() as pilot:
        await press(pilot, "full_stop", "down", "enter", "comma")
        assert "exact:8:4" in screen_text(pilot.app).splitlines()[2]
        await pilot.click("#catalogue", offset=(3, 1))
        assert "exact:8:4  EXACT_4" in await press(pilot)
        await pilot.click("#--content-tab-tree")
        assert "Depth 8" in await press(pilot)
        footer = screen_text(pilot.app).splitlines()[-1]
        await pilot.click("KeyBar", offset=(footer.index("o open"), 0))
        assert "Open a function" in await press(pilot)


async def test_a_large_tree_folds_and_pans_and_a_heatmap_zooms():
    async with explorer("parity:12", SMALL) as pilot:
        folded = await press(pilot, "2", *["down"] * 6)
        assert "x7▸" in folded
        assert "[1]" in await press(pilot, *["down"] * 6)
        assert "x12" not in await press(pilot, *["up"] * 6, "space")
        assert await press(pilot, "L") != folded
        near = await press(pilot, *opening("exact:6:3"), "3", "space", "space", "plus")
        far = await press(pilot, *["minus"] * 4)
        assert "x6" not in near.split("│x0")[-1].splitlines()[0] and "x6" in far


async def test_the_reproduction_runs_in_its_screen(monkeypatch):
    async with explorer() as pilot:
        await press(pilot, "R")
        await pilot.press("enter")
        await showing(pilot, " of 274")
        await pilot.press("x")
        await showing(pilot, "cancelled")
        # The whole run is another test's. Here a few rows stand in for it.
        rows = reproduction.published_rows()[:2]
        monkeypatch.setattr(reproduction, "published_rows", lambda: rows)
        (job,) = pilot.app.bench.session.jobs
        job.result, job.state = qqtui.reproduce(findings=False), "done"
        await showing(pilot, "2 agree")
        await showing(pilot, "0.900→0.900000")


async def test_the_palette_reaches_a_panes_action_and_finds_a_function():
    async with explorer() as pilot:
        for query, hit, result in (
            ("kind of tree", "tree: switch", "parities of at most"),
            ("5736", "function: id:4:5736", "id:4:5736  EXACT_2 ━"),
        ):
            await press(pilot, "ctrl+p", [query])
            await showing(pilot, hit)
            assert result in await press(pilot, "enter")


async def test_without_colour_a_heatmap_still_has_sign_and_size(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with explorer("exact:4:2", SMALL) as pilot:
        text = await press(pilot, "3", "a", "space", "space")
        assert "+▓" in text and "↖▓" in text


async def test_a_bad_store_is_reported_and_the_explorer_goes_on(home, folder, monkeypatch):
    home.mkdir()
    (home / "store.sqlite3").write_text("garbage" * 99)
    async with explorer() as pilot:
        await showing(pilot, "the store was corrupt")
    (folder / "file").touch()
    monkeypatch.setenv("QQTUI_HOME", str(folder / "file" / "home"))
    async with explorer("exact:9:4") as pilot:
        await showing(pilot, "cannot use the store")
        assert "5 numerical" in await press(pilot, "s")


@pytest.mark.parametrize(
    ("seed", "count"), [(0, 2000), *(pytest.param(s, 5000, marks=pytest.mark.long) for s in (1, 2))]
)
async def test_random_keys_and_resizes_crash_nothing(seed, count):
    rng = random.Random(seed)
    keys = {key for s in SCOPES.values() for each in s.actions for key in each.keys.split(",")}
    keys = sorted(keys - {"q", "ctrl+c"}) + ["escape", "enter", "tab", "0", "1"] * 4
    odd = ["0", "sym:1*", "dj:100", "mod:9:10", "and:256", "x1 & x16", "0*1*21*0", "kushilevitz"]
    async with explorer() as pilot:
        app = pilot.app
        await settle(pilot)
        for k in range(count):
            if k % 100 == 0:
                await pilot.resize_terminal(*rng.choice([SMALL, LARGE, (200, 60), (30, 8), (5, 3)]))
                app.bench.navigator.open(parse(rng.choice(odd)))
                app.bench.session.cancel_all()
            key, leave = rng.choice(keys), rng.random() < 0.1
            key = "escape" if leave and app.screen is not app.bench else key
            # A slash typed into an export's path would lead out of the test's folder.
            if key != "slash" or app.screen is app.bench:
                app.post_message(events.Key(key, key if len(key) == 1 else None))
            if k % 5 == 0:
                await pilot.pause(0)
        await pilot.pause(0.5)
        assert app.is_running and app._exception is None
    assert Store().setting("position")
