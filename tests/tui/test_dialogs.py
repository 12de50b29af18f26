"""Prompts, pickers, confirmations and copying. Keys are typed ahead, as a quick user does."""

import re

import pytest

from qqtui import Store, collection, parse
from qqtui.functions.npn import class_key
from qqtui.functions.parse import read
from qqtui.lists.jobs.pool import DONE, QUEUED, RUNNING, Job
from qqtui.tui import completion
from qqtui.tui.screens.dialogs import narrowed
from qqtui.tui.work import estimates
from tests.tui.driving import SMALL, explorer, opening, press, rush, screen_text, send, showing


def test_completions(folder):
    (folder / "tables").mkdir()
    for name in ("tables/a b.csv", "tables/a.pla", "tables/.hidden", "sea.txt"):
        (folder / name).touch()
    with Store() as store:
        store.keep("one", parse("maj:3"))

        def texts(typed):
            return [each.text for each in completion.functions(store, typed)]

        assert texts("se") == ["search:", "sel", "sea.txt"]
        assert texts("nae:3@MA") == ["nae:3@maj:"]
        assert texts("graph:5:tri") == ["graph:5:triangle"]
        assert texts("my") == ["my:one"] and texts("ta") == ["table:", "tables/"]
        assert texts("tables/") == ["tables/a b.csv", "tables/a.pla"]
        assert texts("tables/.") == ["tables/.hidden"]
        assert texts("missing/") == texts("a\0/") == []
    assert [each.text for each in completion.paths("tables/a", [".pla"])] == ["tables/a.pla"]


def test_a_whole_word_comes_before_a_longer_one():
    hits = [(text, None) for text in ("exact-kl:12", "symmetric:12", "symmetric:1", "Pair depth")]
    assert [text for text, _ in narrowed(hits, "symmetric:1")] == ["symmetric:1", "symmetric:12"]
    assert [text for text, _ in narrowed(hits, "DEPTH pa")] == ["Pair depth"]


async def test_prompts_complete_and_recall_and_pickers_narrow(folder):
    (folder / "tables").mkdir()
    (folder / "tables" / "and.csv").write_text("a,b,f\n0,0,0\n0,1,0\n1,0,0\n1,1,1\n")
    async with explorer(size=SMALL) as pilot:
        await press(pilot)
        assert "ordered search: k" in await rush(pilot, "o", ["or"])
        assert "ordered:4" in await rush(pilot, "tab", "tab", ["4"], "enter")
        assert "and.csv  AND" in await rush(pilot, "o", ["tables"], "tab", "tab", "enter")
        assert "Read as: 3 bits" in await rush(pilot, "o", ["x1"], "up", "up")
        assert "Read as: 1 bit;" in await rush(pilot, "down", "down")
        assert "never closed" in await rush(pilot, "ctrl+u", ["(x1 &"], "enter")
        assert "Nothing matches" in await rush(pilot, "escape", "c", ["zzz"], "enter")
        assert "(14)" in await rush(pilot, "ctrl+u", ["npn:3"], "enter")
        assert pilot.app.bench.browser.listing.collection == "npn:3"
        assert "exact-kl:4 (" in await rush(pilot, "c", ["exact-kl:4"], "enter")
        await rush(pilot, "ctrl+t", ["nord"], "enter")
        assert pilot.app.theme == "nord"


async def test_several_variables_are_fixed_at_once():
    async with explorer("x1 & x2 | x3 & ~x5 | x4") as pilot:
        await press(pilot)
        for typed, fault in (("x1=0 x1=1", "both 0 and 1"), ("x2=1 x9=0", "x1 to x5; got x9")):
            assert fault in await rush(pilot, "r", [typed], "enter")
            await rush(pilot, "escape")
        assert "at x1=1, x3=1, x4=0" in await rush(pilot, "r", ["x4 = 0, x1=x3=1"], "enter")
        assert pilot.app.bench.navigator.function == parse("x2 | ~x5")


async def test_doubts_about_a_reading_are_shown_and_labels_stay_text(folder):
    (folder / "list.txt").write_text("maj:3\nab | a | b\n")
    (doubt,) = read("ab | a | b").warnings
    async with explorer() as pilot:
        await press(pilot)
        assert f"Warning: {doubt[:20]}" in await rush(pilot, "o", ["ab | a | b"])
        assert f"ab | a | b: {doubt[:20]}" in await rush(pilot, "enter")
        text = await rush(pilot, *opening("list.txt"))
        assert "list.txt (2)" in text and "list.txt, line 2" in text
        await rush(pilot, *opening("inputs:40:" + "0" * 39 + "1=[b]x," + "1" * 40 + "=y"))
        assert "f(x) = y" in await rush(pilot, "i", ["1^40"])
        assert "f(x) = [b]x" in await rush(pilot, "ctrl+u", ["=["], "tab", "enter")
        assert pilot.app.bench.inspector.shown.x == 1


async def test_whatever_is_copied_can_be_saved(folder):
    async with explorer("exact:4:2") as pilot:
        app = pilot.app
        await press(pilot)
        await rush(pilot, "y", "enter")
        assert app.clipboard == "sym:00100"
        await rush(pilot, "y", ["success"], "enter")
        assert app.clipboard.startswith("0.571429")
        await rush(pilot, "y", ["row"], "enter")
        row = dict(zip(*(line.split("\t") for line in app.clipboard.splitlines()), strict=True))
        assert (row["function"], row["D"], row["Q_E"]) == ("exact:4:2", "4", "2✓★")
        await rush(pilot, "Y", "enter", "enter")
        assert (folder / "text.txt").read_text() == app.clipboard + "\n"
        await pilot.mouse_down("#catalogue", offset=(1, 2))
        await pilot.hover("#catalogue", offset=(6, 2))
        await pilot.mouse_up("#catalogue", offset=(6, 2))
        await rush(pilot, "ctrl+c")
        assert app.clipboard.strip() == "maj:5" and app.is_running


async def test_long_work_is_confirmed_with_a_count_and_a_time():
    async with explorer() as pilot:
        app, session = pilot.app, pilot.app.bench.session
        await press(pilot)
        await rush(pilot, "c", ["npn:4"], "enter")
        text = await rush(pilot, "S")
        assert re.search(r"queues 222 jobs\. They will take about \d+ (second|minute)", text)
        await rush(pilot, "n")
        assert not session.jobs.listed
        # Only the opening list and the selected function are measured unasked.
        seen = {class_key(parse(text)) for text in [*collection("highlights"), "id:0:0"]}
        assert not session.knowledge.recent.keys() - seen
        with Store() as store:
            assert not any("solve:1" in facts.names for _, facts in store.classes())
        send(app, *opening("exact:40:20"), "s", "S", "y", "q")
        await showing(pilot, "Quitting cancels ")
        assert re.search(r"cancels \d+ jobs .* finishing[\s│\w]+more", screen_text(app), re.DOTALL)
        await rush(pilot, "escape", "X")
        assert app.is_running and not session.jobs.unfinished


def test_the_time_left_follows_the_jobs_that_have_ended(monkeypatch):
    monkeypatch.setattr(estimates, "cores", lambda: 2)
    monkeypatch.setattr(estimates.time, "monotonic", lambda: 101.0)

    def job(state, started=0.0, ended=0.0, **more):
        return Job("", print, tuple, state=state, started=started, ended=ended, **more)

    ended = [job(DONE, 10, 12), job(DONE, 20, 26)]
    assert estimates.for_batch(ended, 300) == pytest.approx(4 * 300 / 2)
    jobs = [*ended, job(RUNNING, 100), job(QUEUED)]
    assert estimates.still_needed(jobs, 9) == pytest.approx((3 + 10 * 4) / 2)
    assert estimates.still_needed([job(RUNNING, 91, advance=(1, 4))], 0) == pytest.approx(30)


async def test_a_key_that_would_fail_is_not_offered_and_says_why():
    async with explorer("th:200:90", (200, 40)) as pilot:
        footer = (await press(pilot)).splitlines()[-1]
        assert "o open" in footer
        assert not any(key in footer for key in ("p prove", "b back", "x cancel"))
        assert "explorer: prove Q_E" not in await rush(pilot, "ctrl+p", ["prove"])
        assert "too large to prove" in await rush(pilot, "escape", "p")
        assert not pilot.app.bench.session.jobs.listed
        footer = (await rush(pilot, *opening("mod:5:3"))).splitlines()[-1]
        assert "p prove" in footer and "b back" in footer
        assert "Only outputs 0 and 1" in await rush(pilot, "n")
