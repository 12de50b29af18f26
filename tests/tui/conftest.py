import pytest

from tests.processes import alive, workers_of


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Exports go to a folder of the test's own, and no worker outlives its explorer."""
    monkeypatch.chdir(tmp_path)
    before = set(workers_of())
    yield tmp_path
    assert not any(map(alive, set(workers_of()) - before))
