import pytest

from qqtui.functions.parse import read as read_location


@pytest.fixture
def read(tmp_path):
    def read(content, name="f.csv", choice=""):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_location(f"{tmp_path / name}{choice}")

    return read
