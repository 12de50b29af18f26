import json

import numpy as np
import pytest

from qqtui import InputError
from qqtui.knowledge.atlas import five_bit_table as table
from qqtui.knowledge.studies.study import Reporter
from qqtui.lists.jobs.atlas import five_bits
from qqtui.lists.jobs.atlas.five_bits import (
    DEFERRED,
    UNTRIED,
    Parts,
    advance,
    make_table,
    prove_part,
)
from qqtui.support.errors import QqtuiError, UndecidedError

ROWS = np.array([1, 100_000, 200_000, 300_000, 400_000, 500_000, 600_000])  # the first is AND
GROUPS = table.ids()[ROWS]


@pytest.fixture(autouse=True)
def small_parts(request, monkeypatch):
    if not request.node.get_closest_marker("long"):
        monkeypatch.setattr(five_bits, "PART_GROUPS", 3)


def test_parts_are_kept_resumed_and_give_the_shipped_values(tmp_path):
    advance(Parts(tmp_path, GROUPS), [1], UNTRIED, Reporter(), 1, None)
    (first,) = tmp_path.glob("part-*")
    written, parts = first.stat().st_mtime_ns, Parts(tmp_path, GROUPS)
    lower, upper = parts.bounds()
    assert (lower == upper).tolist()[:6] == [False] * 3 + [True] * 3
    for waiting in (UNTRIED, DEFERRED):
        advance(parts, range(3), waiting, Reporter(), 1, None)
    assert first.stat().st_mtime_ns == written
    lower, upper = Parts(tmp_path, GROUPS).bounds()
    assert lower.tolist() == upper.tolist() == table.column("upper")[ROWS].tolist()


def test_a_case_that_resists_keeps_its_gap(tmp_path, monkeypatch):
    def undecided(*arguments, **options):
        raise UndecidedError("undecided")

    monkeypatch.setattr("qqtui.quantum.proofs.search.find_certificate", undecided)
    parts = Parts(tmp_path, GROUPS[:1])
    for expected in (DEFERRED, five_bits.RESISTED):
        parts.write(0, prove_part(Reporter(), 0, parts.cases(0), parts.marks[0]))
        assert parts.marks == [expected] and [each[0] for each in parts.bounds()] == [4, 5]


def test_nothing_is_marked_that_the_checker_rejects(monkeypatch):
    from qqtui.quantum.proofs.five_bits import search
    from qqtui.quantum.proofs.trusted.checker import Verdict

    monkeypatch.setattr(search, "check", lambda _: Verdict(False, "", "", 3, "rejected"))
    assert prove_part(Reporter(), 0, [(int(GROUPS[1]), 3)], UNTRIED) == DEFERRED


@pytest.mark.parametrize(
    "change", [{"marks": "ee"}, {"marks": "exe"}, {"first": 7}, {"version": 9}]
)
def test_a_damaged_part_is_refused_and_named(tmp_path, change):
    Parts(tmp_path, GROUPS).write(1, "eee")
    (path,) = tmp_path.glob("part-*")
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match="part-001"):
        Parts(tmp_path, GROUPS)


@pytest.mark.parametrize("change", ["edited", "copied", "version 1"])
def test_a_part_without_its_seal_is_not_believed(tmp_path, monkeypatch, change):
    Parts(tmp_path, GROUPS).write(1, "eee")
    path = tmp_path / "part-001.json"
    assert Parts(tmp_path, GROUPS).marks[1] == "eee"
    data = json.loads(path.read_text())
    if change == "edited":
        data["marks"] = "ene"
    elif change == "copied":
        monkeypatch.setenv("QQTUI_HOME", str(tmp_path / "another user"))
    else:
        del data["seal"]
        data["version"] = 1
    path.write_text(json.dumps(data))
    parts = Parts(tmp_path, GROUPS)
    assert (parts.marks[1], parts.unsealed) == (UNTRIED * 3, 1)


def test_a_mark_that_contradicts_the_subfunctions_stops_the_table(tmp_path):
    parts = Parts(tmp_path, np.array([3]))  # AND on four of the bits
    parts.write(0, five_bits.EXACT)
    with pytest.raises(QqtuiError, match="contradicts"):
        parts.bounds()


def test_a_bad_folder_or_part_is_refused_before_any_work(tmp_path):
    (tmp_path / "file").touch()
    for out, only in (("file", None), ("no/such", None), ("new", [-1]), ("new", [10**6])):
        with pytest.raises(InputError):
            make_table(tmp_path / out, Reporter(), only)


@pytest.mark.long
def test_a_part_proven_on_a_cluster_gives_the_shipped_values(tmp_path):
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        report = make_table(tmp_path, Reporter(), [60], scheduler=cluster.scheduler_address)
    assert (report.certified, report.parts_left, report.undecided) == (1024, 108, [])
    with np.load(tmp_path / table.FILE) as made:
        for name in set(made) - {"lower", "upper"}:
            assert np.array_equal(made[name], table.column(name))
        proven = made["lower"] == made["upper"]
        assert proven.sum() == report.proven > 1024
        assert np.array_equal(made["upper"][proven], table.column("upper")[proven])
