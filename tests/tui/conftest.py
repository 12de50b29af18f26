import pytest

from qqtui.tui import app, faults
from qqtui.tui.commands import dispatch
from tests.processes import alive, workers_of


@pytest.fixture(autouse=True)
def folder(tmp_path):
    """The folder that exports go to. No worker outlives its explorer."""
    before = set(workers_of())
    yield tmp_path
    assert not any(map(alive, set(workers_of()) - before))


@pytest.fixture(autouse=True)
def fatal_faults(monkeypatch, home):
    """An error that the explorer would survive fails the test, in this process or in another."""

    def report(app, error):
        raise error

    monkeypatch.setattr(faults, "report", report)
    yield
    assert not (log := home / faults.LOG).exists(), log.read_text()


@pytest.fixture(autouse=True)
def patience(monkeypatch):
    """Keys that are typed ahead wait for their turn, however slow the machine is."""
    for module in (app, dispatch):
        monkeypatch.setattr(module, "_LONGEST_WAIT", 60)
