import pytest

from qqtui.tui import app
from qqtui.tui.commands import dispatch
from tests.processes import alive, workers_of


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Exports go to a folder of the test's own, and no worker outlives its explorer."""
    monkeypatch.chdir(tmp_path)
    before = set(workers_of())
    yield tmp_path
    assert not any(map(alive, set(workers_of()) - before))


@pytest.fixture(autouse=True)
def patience(monkeypatch):
    """Keys that are typed ahead wait for their turn, however slow the machine is."""
    for module in (app, dispatch):
        monkeypatch.setattr(module, "_LONGEST_WAIT", 60)
