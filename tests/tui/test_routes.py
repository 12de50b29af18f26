"""The screen depends on the state alone, whatever the route that led there.

One explorer wanders. A second is then launched on the same store, at the final size, and put
straight into the state that the first ended in. Every cell of the two screens must agree. So must
the other tabs, which the fresh explorer sees for the first time and the first one goes round twice.
"""

import random

import pytest

from tests.tui.driving import LARGE, SMALL, explorer, keys_taken, opening, press, rush, send, settle

SIZES = [SMALL, LARGE, (160, 45), (100, 30), (60, 14)]
FUNCTIONS = ["exact:4:2", "x1 & (x2 | x3 & x4) ^ x5", "dj:8", "mod:5:3", "maj:31"]
DIALOGS = ["o", "c", "e", "?", "ctrl+p", "i", "R"]

# Each move is a list of steps. `s` starts a job, whose results arrive during the later moves.
BETWEEN_VIEWS = [
    *([tab] for tab in "12345" * 2),
    *(["z"], ["z"], ["T"], ["s"], ["escape"], ["escape", "up"], ["escape", "down"]),
    *([key, "escape"] for key in DIALOGS),
    *(opening(text) for text in FUNCTIONS),
]
WITHIN_VIEWS = [
    *([key] for key in ("]", "[", "b", "f", "n", "down", "up", "left", "right", "pagedown", "end")),
    *(["2", key] for key in ("t", "space", "-", "down", "right")),
    ["5", "a"],
    *(["3", key] for key in ("a", "space", "+", "down", "u", "g")),
    *(["c", [name], "enter"] for name in ("npn:4", "highlights", "npn:3")),
    *(["/", "ctrl+u", [text], "enter"] for text in ("QE<D", "atlas", "n=4 beats", "size>2")),
    *(["escape", ".", [column], "enter"] for column in ("qe", "p2", "f2")),
    *(["escape", ","], ["#", "escape"], ["y", "escape"], opening("search:5")),
]


def cells(app):
    """Each line's characters, and each one's look."""
    strips = app.screen._compositor.render_strips()
    looks = [
        [(s.color, s.bgcolor, bool(s.bold), bool(s.reverse)) for text, s, _ in line for _ in text]
        for line in strips
    ]
    return "\n".join(strip.text for strip in strips), looks


async def wander(pilot, rng, moves, length):
    """Returns the route. Most moves do not wait for what the one before has started."""
    route = []
    await settle(pilot)
    for _ in range(length):
        if rng.random() < 0.15:
            route.append(size := rng.choice(SIZES))
            await pilot.resize_terminal(*size)
        else:
            route.append(move := rng.choice(moves))
            for step in move:
                send(pilot.app, step)
                await keys_taken(pilot.app)
                await pilot.pause(0)
        if rng.random() < 0.3:
            await pilot.pause()
    await settle(pilot)
    if pilot.app.bench.jobs.display:  # the list of jobs is a record of the route
        await press(pilot, "J")
    return route


def layout(bench):
    """What a launch does not restore: the side with the keys, and whether it is alone."""
    return bench.browser.has_focus_within, not (bench.browser.display and bench.inspector.display)


async def screens(pilot, tabs):
    """The screen as it is, and then on each of some tabs."""
    seen = [cells(pilot.app)]
    for tab in tabs:
        await rush(pilot, tab)
        seen.append(cells(pilot.app))
    return seen


async def compare_with_a_fresh_explorer(seed, moves, length):
    rng = random.Random(seed)
    async with explorer(size=rng.choice(SIZES), notifications=False) as pilot:
        route = await wander(pilot, rng, moves, length)
        bench, size = pilot.app.bench, pilot.app.size
        (on_list, zoomed), shown = layout(bench), bench.inspector.shown
        here = str(list(bench.inspector.panes).index(bench.inspector.pane.SCOPE) + 1)
        others = rng.sample(sorted(set("12345") - {here}), 4)
        wandered = await screens(pilot, [*others, here, *others])
        await rush(pilot, here)
    async with explorer(size=size, notifications=False) as pilot:
        await settle(pilot)
        pilot.app.bench.inspector.choose_input(shown.selection.function, shown.x)
        await press(pilot, *["enter"] * (not on_list), *["z"] * zoomed)
        fresh = await screens(pilot, [*others, here])
    for (text, looks), (fresh_text, fresh_looks) in zip(wandered, fresh + fresh[1:-1], strict=True):
        if text != fresh_text:
            pytest.fail(f"after {route}, then {others}:\n{text}\nbut fresh:\n{fresh_text}")
        if looks != fresh_looks:
            pytest.fail(f"the colours differ after {route}, then {others}:\n{text}")


def seeds(quick, long):
    return [*range(quick), *(pytest.param(s, marks=pytest.mark.long) for s in range(quick, long))]


@pytest.mark.parametrize("seed", seeds(1, 12))
async def test_any_route_between_tabs_sizes_and_dialogs_ends_at_the_same_screen(seed):
    await compare_with_a_fresh_explorer(seed, BETWEEN_VIEWS, 20)


@pytest.mark.parametrize("seed", seeds(0, 24))
async def test_any_route_through_lists_trees_and_steps_ends_at_the_same_screen(seed):
    await compare_with_a_fresh_explorer(seed, BETWEEN_VIEWS + WITHIN_VIEWS, 30)


async def test_a_tab_reads_as_before_on_coming_back_to_it():
    async with explorer(size=SMALL) as pilot:
        for tab, words in (("1", "Success"), ("4", "Q_E^na"), ("5", "at least")):
            first = await press(pilot, tab)
            assert words in first and await press(pilot, "2", tab) == first
        first = await press(pilot, "escape")
        assert await press(pilot, "z", "up", "z") == first
