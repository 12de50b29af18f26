"""The catalogue's side: counts, columns, the grid, and what a restart keeps."""

import re

import pytest

from qqtui import Store, parse
from qqtui.lists.catalogue.filters import asked_quantities
from qqtui.tui.saved_state import SETTING, Position
from qqtui.tui.widgets import columns
from tests.tui.driving import SMALL, explorer, opening, press, rush


def left(text):
    return "\n".join(line[:32] for line in text.splitlines())


@pytest.mark.parametrize("width", [29, 30, 45, 64, 95, 158])
@pytest.mark.parametrize("sort", ["", "D", "QE", "D-QE", "deg", "parity", "p1", "p9", "p20"])
def test_the_sorted_column_is_in_view_and_nothing_overflows(width, sort):
    needed = {"function": 18, "name": 30, "QE": 3}
    every = columns.every_slot(range(1, 21), asked_quantities("", sort), sort, needed, width)
    shown, _ = columns.fitted(every, -1, sort, width)
    assert (sort or "QE") in [column.name for column in shown]
    assert sum(column.width + 1 for column in shown) < width
    assert columns.fitted(every, 99, sort, width)[0][-1] == every[-1]


async def test_the_five_bit_classes_are_counted_whole_and_browsing_changes_no_count():
    async with explorer(size=SMALL) as pilot:
        await press(pilot)
        assert "npn:5 (616,126)" in await rush(pilot, "c", ["npn:5"], "enter")
        assert "▶id:5:1771476585" in await rush(pilot, "G")

        def counts(text):
            return re.search(r"\(([\d,]+) of 616,126\).*?([\d,]+) undecided", text, re.S).groups()

        before = counts(await rush(pilot, "/", ["parity<4 n=5"], "enter"))
        await press(pilot, "home", "j", "pagedown", "j")
        assert counts(await rush(pilot, "/", ["n=5 parity<4"], "enter")) == before
        assert "t=3↑" in left(await rush(pilot, ".", ["t=3"], "enter"))
        last = await rush(pilot, "G")
    async with explorer(size=SMALL) as pilot:
        assert await press(pilot) == last
        table = pilot.app.bench.browser.table
        assert table.vertical_scrollbar.position == table.top > 1000


async def test_a_cell_of_the_grid_filters_the_list():
    async with explorer(size=SMALL) as pilot:
        await press(pilot)
        await rush(pilot, "c", ["npn:4"], "enter")
        assert "222 functions, by Q_E (down) and D" in await rush(pilot, "#")
        # Only AND needs all four queries.
        assert "1 function: QE=4 D=4" in await rush(pilot, "down")
        assert "(1 of 222)" in (text := await rush(pilot, "enter")) and "▶id:4:1 " in text
        assert "222 functions, by Q_E (down) and degree" in await rush(
            pilot, "#", "a", ["deg"], "enter"
        )
        await rush(pilot, "escape", "escape", "z")
        assert "SEL(a, b, c) = c if a else b" in await rush(pilot, "/", ["sel"], "enter")


async def test_a_restart_keeps_the_filter_the_order_and_the_histories():
    async with explorer() as pilot:
        await press(pilot)
        await rush(pilot, *opening("nae:3"), *opening("th:5:2"), "c", ["npn:3"], "enter")
        await rush(pilot, "/", ["D=3"], "enter")
        await rush(pilot, ".", ["qe"], "enter", ",")
        before = await rush(pilot, "T", "4", "escape")
    async with explorer() as pilot:
        assert await press(pilot) == before and not pilot.app.current_theme.dark
        assert "Q_E↓" in before and "D=3" in before
        assert "Read as: 3 bits" in await rush(pilot, "o", "up", "up")
        await rush(pilot, "escape")
        visited = [visit.function.label for visit in pilot.app.bench.navigator.history.visits]
        assert visited[:3] == ["exact:4:2", "nae:3", "th:5:2"]
        assert "th:5:2" in (await rush(pilot, *["b"] * (len(visited) - 3))).splitlines()[0]


def test_a_position_from_the_first_release_or_a_damaged_one_loads():
    first = {"collection": "npn:3", "function": ["sym:0011", "maj:3"], "note": "n", "tab": "tree"}
    with Store() as store:
        store.remember(SETTING, first | {"theme": "nord"})
        position = Position.load(store)
        assert (position.listing.collection, position.tab) == ("npn:3", "tree")
        assert position.visit == (parse("maj:3"), "n", None)
        for damaged in (
            7,
            [],
            first | {"theme": "", "top": "x"},
            first | {"theme": "", "prompts": 3},
        ):
            store.remember(SETTING, damaged)
            assert Position.load(store) == Position()


async def test_a_key_typed_ahead_acts_on_the_list_and_the_function_on_their_way():
    async with explorer() as pilot:
        await rush(pilot, "c", ["th:9:2..4"], "enter", "/", ["QE<8"], "enter", "S", "j", "n", "s")
        labels = [job.label for job in pilot.app.bench.session.jobs]
        assert labels == ["solve th:9:3", "solve th:9:4", "solve NOT (th:9:4)"]


async def test_the_list_is_exported_with_the_columns_that_it_shows_or_with_all(folder):
    async with explorer(size=SMALL) as pilot:
        await press(pilot)
        await rush(pilot, "c", ["maj:3..5"], "enter")
        await rush(pilot, ".", ["D^500"], "enter", "/", ["bs>0"], "enter")
        await rush(pilot, "e", "enter", ["shown.csv"], "enter")
        await rush(pilot, "e", ["all that is known"], "enter", ["all.csv"], "enter")
    shown, whole = ((folder / name).read_text().split("\n")[0] for name in ("shown.csv", "all.csv"))
    assert shown == "function,name,D,QE,D^500,bs,lower,upper"
    assert {"success_1", "block_sensitivity", "definition"} <= set(whole.split(","))


@pytest.mark.long
async def test_values_past_the_range_of_machine_integers_are_plotted():
    async with explorer(size=SMALL) as pilot:
        await press(pilot, "c", ["exact:64:0..3"], "enter")
        assert f"2^n = {2**64}" in await press(pilot, "%", "y", ["2^n"], "enter")


async def test_rows_and_jobs_are_told_apart_in_a_small_terminal(folder):
    path = "x1&x2 | x2&x3 | x3&x4 | x4&x5 | x5"
    lines = ["id:4:863 # my selector", path, f"{path}&x1", "table:" + "0001" * 15 + "0110"]
    (folder / "list.txt").write_text("\n".join(lines))
    async with explorer(size=SMALL) as pilot:
        assert "EXACT_3,4" in await press(pilot)
        text = await press(pilot, "o", ["list.txt"], "enter", "s")
        labels = [line[2:20].strip() for line in text.splitlines()[2:6]]
        assert labels[0] == "my selector" and "solve my selector" in text
        assert labels[1] != labels[2] and labels[1].startswith("x1&x2 | x2")
        assert parse(labels[3]) == parse(lines[3])
