"""The library and the commands give each once misread input its right result."""

import warnings

import pytest

import qqtui
from tests.misreadings import CASES, table_of, write_files

pytestmark = pytest.mark.parametrize("case", CASES, ids=lambda case: case.argument)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_files(tmp_path)


def test_the_library_reads_warns_or_refuses(case):
    if case.refusal:
        with pytest.raises(qqtui.InputError) as refusal:
            qqtui.parse(case.argument)
        assert case.refusal in str(refusal.value)
        return
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        assert table_of(qqtui.parse(case.argument)) == case.table
    assert [case.warning in str(each.message) for each in raised] == [True] * bool(case.warning)


def test_a_command_reads_warns_or_refuses(case, cli):
    printed = cli("solve", case.argument, "-t", 0, status=2 if case.refusal else 0)
    assert case.refusal in printed
    doubts = [line for line in printed.splitlines() if line.startswith("qqtui: warning: ")]
    assert [case.warning in line for line in doubts] == [True] * bool(case.warning)
    if case.table and "→" not in printed:
        assert f"table {case.table} " in printed
    elif case.table:
        assert f"{len(case.table.replace('*', ''))} inputs: 00" in printed
