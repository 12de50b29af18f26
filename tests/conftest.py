import os

import pytest
from hypothesis import HealthCheck, settings

# Tests run side by side, one to a core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="also run the checks that take minutes")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--long"):
        for item in items:
            if "long" in item.keywords:
                item.add_marker(pytest.mark.skip(reason="needs --long"))


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own store, or depends on their terminal."""
    monkeypatch.setenv("QQTUI_HOME", str(tmp_path / "home"))
    for name in ("NO_COLOR", "QQTUI_MEMORY_GIB", "TEXTUAL_THEME"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path / "home"


@pytest.fixture(autouse=True)
def working_folder(tmp_path, monkeypatch):
    """A file that is saved under its default name lands here, and not in the repository."""
    monkeypatch.chdir(tmp_path)
