import csv
import re

import pytest

import qqtui
from qqtui import Store, parse
from qqtui.lists.catalogue.curated import HIGHLIGHTS
from qqtui.lists.paper import reproduction
from tests.tui.driving import (
    SMALL,
    explorer,
    opening,
    press,
    rush,
    screen_text,
    showing,
)


async def test_a_formula_is_solved_proven_seen_in_every_tab_exported_and_opened_again(folder):
    formula = "(a^b) & (c^d) | (e^f) & (a^c)"
    async with explorer(size=SMALL) as pilot:
        await press(pilot)
        assert "done      solve (a^b)" in await rush(pilot, *opening(formula), "s")
        assert "Q_E = 3, proven" in await rush(pilot, "p")
        await rush(pilot, "J")
        tabs = {"4": "Q_E^na", "2": "It asks", "5": "at least 3", "3": "3 queries", "1": "Success"}
        for tab in "4253135241":
            assert tabs[tab] in await rush(pilot, tab)
        await rush(pilot, "3")
        for what in ("not exact", "unitaries", "filtered"):
            await rush(pilot, "e", [what], "enter", "enter")
        text = await rush(pilot, *opening("table.csv"))
        assert f"table.csv ({len(HIGHLIGHTS)})" in text and "▶exact:4:2" in text
        pilot.app.clear_notifications()
        text = await rush(pilot, *opening("certificate.json"))
        assert "✓ valid" in text and "not exact with 2 queries" in text and formula in text
        await rush(pilot, *opening("maj:3"))
        text = await rush(pilot, *opening("algorithm.npz"))
        assert "algorithm.npz" in text and "U0[" in text and formula in text
        assert "Ox[" in await rush(pilot, "space")
    assert qqtui.load_algorithm(folder / "algorithm.npz").simulate(parse(formula)).error < 1e-9
    async with explorer(size=SMALL) as pilot:
        assert "algorithm.npz" in (text := await press(pilot)) and "Ox[" in text


async def test_one_can_browse_while_a_job_runs_and_cancel_it():
    async with explorer("exact:40:20") as pilot:
        await press(pilot)
        await pilot.press("s")
        await showing(pilot, ", gap ")
        await pilot.press("j")
        await showing(pilot, "maj:5  MAJ")
        assert "cancelled solve exact:40:20" in await rush(pilot, "x")


async def test_the_list_follows_late_results_and_each_lands_on_its_own_function(folder):
    (folder / "list.txt").write_text("and:3\ninputs:5:00000=0,00001=1,00011=2,00101=3,11111=4\n")
    async with explorer() as pilot:
        await press(pilot)
        await rush(pilot, *opening("list.txt"))
        assert "(1 of 2)" in await rush(pilot, "/", ["!proven"], "enter")
        assert "(0 of 2)" in await rush(pilot, "P", *opening("and:3"))
        shown = pilot.app.bench.inspector.shown.selection
        assert shown.function == parse("and:3") and shown.summary.upper == 3
        assert "2✓" in await rush(pilot, "escape")


async def test_a_slow_view_does_not_land_on_the_next_function():
    async with explorer() as pilot:
        await press(pilot, "2", "t", "o", ["maj:7"])
        await pilot.press("enter", "b")
        assert "most 3 questions" in await press(pilot)
        assert "most 5 questions" in await press(pilot, "f")


async def test_an_isomorphic_function_reuses_values_and_gets_its_own_views():
    async with explorer("x1 & (x2 | x3 | x4 & x5)") as pilot:
        await press(pilot, "s")
        value = pilot.app.bench.inspector.shown.summary.solution(2).text()
        assert value in await rush(pilot, *opening(twin := "~x5 & (x4 | x3 | x2 & x1)"))
        assert pilot.app.bench.inspector.shown.function == parse(twin)
        assert (await rush(pilot, "2")).count("x5") > 1


async def test_exports_and_names_that_look_like_markup(folder):
    async with explorer("exact:4:2") as pilot:
        for name in ("[bold]x", "=1+1[/]"):
            await press(pilot, "m", [name], "enter")
        text = await press(pilot, "c", "end", "enter")
        assert "my:[bold]x" in text and "my:=1+1[/]  EXACT_2" in text
        await press(pilot, "e", "enter", "enter", "2", "e", "enter", ["t.dot"], "enter")
        assert "saved as" in await press(
            pilot, "3", "e", ["unitaries"], "enter", ["a.txt"], "enter"
        )
        await press(pilot, "ctrl+u", ["a.npz"], "enter")
        assert "My functions (1)" in await press(pilot, "escape", "delete", "y")
    rows = csv.DictReader((folder / "table.csv").read_text().splitlines())
    assert [row["function"] for row in rows] == ["my:=1+1[/]", "my:[bold]x"]
    assert (folder / "t.dot").read_text().startswith("digraph")
    assert qqtui.load_algorithm(folder / "a.npz").queries == 2


async def test_restrict_negate_epsilon_and_history():
    async with explorer("maj:5") as pilot:
        navigator, rest = pilot.app.bench.navigator, "x1&x3 | x1&x4 | x1&x5 | x3&x4 | x3&x5 | x4&x5"
        assert "maj:5 at x2=1" in await press(pilot, "r", ["x2=1"], "enter")
        assert navigator.function == parse(rest)
        assert "NOT (maj:5 at x2=1)" in await press(pilot, "n")
        assert navigator.function == parse(f"~({rest})")
        assert "by weight 000111" in await press(pilot, "b", "b")
        assert re.search(r"error 0.01 \(Q_ε\) +≈3", await press(pilot, "E", ["0.01"], "enter"))
        assert "maj:5 at x2=1" in await press(pilot, "f")


async def test_the_family_key_works_on_a_restricted_and_a_negated_function():
    async with explorer("maj:5") as pilot:
        text = await press(pilot, "r", ["x1=0"], "enter", "F")
        assert "th:1..12:3" in text and "maj:1..12" not in text
        assert "its neighbours" in await press(pilot, "escape", "n", "F")


async def test_the_family_key_works_on_kept_functions_and_keys_typed_ahead_wait_for_it():
    with Store() as store:
        store.keep("vote", parse("maj:3"))
        store.keep("asked", parse("x1 & (x2 | x3) via or"))
    async with explorer() as pilot:
        assert "It is in no family" in await press(pilot, *opening("my:asked"), "F")
        text = await rush(pilot, *opening("my:vote"), "F", ["neigh"], "enter")
        assert "Neighbours of my:vote" in text


async def test_back_returns_to_the_list_as_it_was_left():
    async with explorer() as pilot:
        navigator, browser = pilot.app.bench.navigator, pilot.app.bench.browser
        await press(pilot, "/", ["QE<D"], "enter", "j")
        left, function = browser.listing, navigator.function
        assert "(14)" in await press(pilot, "c", ["npn:3"], "enter")
        assert f"▶{function.label}" in await press(pilot, "b")
        assert (browser.listing, navigator.function) == (left, function)
        assert "(14)" in await press(pilot, "f")


async def test_a_fault_in_the_filter_is_explained_and_the_terms_before_it_hold():
    async with explorer() as pilot:
        await press(pilot)
        text = await rush(pilot, "/", ["n=2 size>2"])
        assert "is no column" in text and f"(1 of {len(HIGHLIGHTS)})" in text


@pytest.mark.long
async def test_sorting_and_the_mouse():
    async with explorer() as pilot:
        await press(pilot, "full_stop", ["D"], "enter", "comma")
        assert "nae:3@nae:3" in screen_text(pilot.app).splitlines()[2]
        await pilot.click("#catalogue", offset=(3, 2))
        assert "exact:8:4  EXACT_4" in await press(pilot)
        await pilot.click("#tree")
        assert "most 8 questions" in await press(pilot)
        footer = screen_text(pilot.app).splitlines()[-1]
        await pilot.click("KeyBar", offset=(footer.index("o open"), 0))
        assert "Open a function" in await press(pilot)


@pytest.mark.long
async def test_a_large_tree_folds_and_pans_and_a_heatmap_zooms():
    async with explorer("parity:12", SMALL) as pilot:
        folded = await press(pilot, "2", *["down"] * 6)
        assert "x7▸" in folded
        assert "[1]" in await press(pilot, *["down"] * 6)
        assert "x12" not in await press(pilot, *["up"] * 6, "space")
        assert await press(pilot, "L") != folded
        near = await press(pilot, *opening("exact:6:3"), "3", "u", "space", "space", "plus")
        far = await press(pilot, *["minus"] * 4)
        assert "x6" not in near.split("│x0")[-1].splitlines()[0] and "x6" in far


@pytest.mark.long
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
        (job,) = pilot.app.bench.session.jobs.listed
        job.result, job.state = qqtui.reproduce(findings=False), "done"
        await showing(pilot, "2 agree")
        await showing(pilot, "0.900→0.900000")


@pytest.mark.long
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
        text = await press(pilot, "3", "a", "a", "space", "space")
        assert "+1/2" in text and "↖1/2" in text
        assert "↖▓" in await rush(pilot, "-")


async def test_a_bad_store_is_reported_and_the_explorer_goes_on(home, folder, monkeypatch):
    home.mkdir()
    (home / "store.sqlite3").write_text("garbage" * 99)
    async with explorer() as pilot:
        await showing(pilot, "the store was corrupt")
    (folder / "file").touch()
    monkeypatch.setenv("QQTUI_HOME", str(folder / "file" / "home"))
    async with explorer("search:5") as pilot:
        await showing(pilot, "cannot use the store")
        assert "0.968000 numerical" in await press(pilot, "s")
