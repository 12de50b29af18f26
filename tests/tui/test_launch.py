"""Whatever happens while the explorer is still being built."""

import asyncio

import pytest
from textual import events
from textual.geometry import Size

from qqtui.tui.panes.inspector import Inspector
from tests.tui.driving import SMALL, explorer, press

# Mounting the tabs takes fewer turns of the event loop than this, as the first test checks.
_TURNS = 40


def _turns(*quick):
    return [t if t in quick else pytest.param(t, marks=pytest.mark.long) for t in range(_TURNS + 1)]


@pytest.fixture
def mounting(monkeypatch):
    """`await mounting(pilot, turns)` lets the tabs be mounted, and returns so many turns later."""
    mount_tabs = Inspector.mount_tabs
    monkeypatch.setattr(Inspector, "mount_tabs", lambda self: None)

    async def start(pilot, turns):
        pilot.app.bench.call_later(mount_tabs, pilot.app.bench.inspector)
        for _ in range(turns):
            await asyncio.sleep(0)

    return start


@pytest.mark.parametrize("turns", _turns(1, 2, 3, 4))
async def test_the_explorer_can_exit_at_any_turn_of_mounting_its_tabs(mounting, turns):
    async with explorer("maj:3", SMALL) as pilot:
        await mounting(pilot, turns)
        assert pilot.app.bench.inspector.ready or turns < _TURNS
    assert pilot.app.return_code in (None, 0)


@pytest.mark.parametrize("turns", _turns(2)[::2])
async def test_a_resize_during_launch_leaves_the_tabs_their_names(mounting, turns):
    async with explorer("maj:3", (30, 8)) as pilot:
        await mounting(pilot, turns)
        pilot.app.post_message(events.Resize(Size(140, 40), Size(140, 40)))
        await pilot.resize_terminal(140, 40)
        assert "1 Overview  2 Tree  3 Algorithm  4 Cosets  5 Proof" in await press(pilot)
