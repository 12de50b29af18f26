import os
import shutil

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


@pytest.fixture(scope="session")
def _five_bit_caches(tmp_path_factory):
    from qqtui import Store
    from qqtui.catalogue.catalogue import Catalogue

    with Store(folder := tmp_path_factory.mktemp("five-bits")) as store:
        Catalogue("npn:5", store)
    return folder


@pytest.fixture
def five_bit_home(home, _five_bit_caches):
    """A data folder in which npn:5 has been opened before, which saves seconds."""
    return shutil.copytree(_five_bit_caches, home, dirs_exist_ok=True)
