"""An unexpected error is shown and logged, and the explorer goes on."""

import pytest

from qqtui.knowledge.storage.store import Store
from qqtui.tui import faults
from qqtui.tui.navigation import Navigator
from qqtui.tui.panes.tree import TreePane
from tests.tui.driving import explorer, press, rush, send, until

_REPORT = faults.report
_ROUTES = {
    "a key": (Navigator, "open", ["n"]),
    "a prompt": (Navigator, "open", ["r", ["x1=1"], "enter"]),
    "a menu": (Navigator, "open_collection", ["c", "enter"]),
    "the palette": (Navigator, "open", ["ctrl+p", ["negate"], "enter"]),
    "a thread": (Store, "keep", ["m", ["mine"], "enter"]),
    "a tab": (TreePane, "draw", ["2", "1"]),
}


def broken(*arguments):
    raise ZeroDivisionError("[planted]")


async def test_an_unexpected_error_is_shown_and_logged_and_jobs_go_on(monkeypatch, home):
    monkeypatch.setattr(faults, "report", _REPORT)
    async with explorer("maj:3") as pilot:
        await press(pilot)
        for route, (owner, method, steps) in _ROUTES.items():
            pilot.app.clear_notifications()
            with monkeypatch.context() as patch:
                patch.setattr(faults, "_last_reported", {})
                patch.setattr(owner, method, broken)
                text = await rush(pilot, *steps)
            assert "ZeroDivisionError: [planted]" in text and "a fault in qqtui" in text, route
            assert ", in broken" in (home / faults.LOG).read_text(), route
            (home / faults.LOG).unlink()
        pilot.app.clear_notifications()
        assert "done      solve maj:3" in await rush(pilot, "s")


async def test_in_a_test_an_unexpected_error_is_still_raised(monkeypatch):
    with pytest.raises(ZeroDivisionError):
        async with explorer("maj:3") as pilot:
            await press(pilot)
            monkeypatch.setattr(Navigator, "open", broken)
            send(pilot.app, "n")
            await until(pilot, lambda: pilot.app.return_code is not None)
