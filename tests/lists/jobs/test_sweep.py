import csv
import json
import pickle
import signal
import subprocess
import sys
from functools import partial

import psutil
import pytest

import qqtui
from qqtui import Store
from qqtui.lists.jobs.executors import _require_our_versions
from qqtui.lists.paper.reproduction import published_rows
from tests.processes import QQTUI, alive, command, command_json, wait_for, workers_of


def table(path):
    with path.open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def finished():
    with Store() as store:
        return len(list(store.classes()))


def test_a_sweep_matches_the_paper_and_a_second_reuses_it(tmp_path):
    out = tmp_path / "r.csv"
    counts = {"functions": 14, "computed": 14, "reused": 0, "failed": 0, "skipped": 0}
    assert command_json("sweep", "npn:3", "--prove", "--out", out) == counts
    rows = {row["function"]: row for row in table(out)}
    for printed in published_rows()[:12]:
        row = rows[printed["function"]]
        assert float(row["success_1"]) == pytest.approx(float(printed["q1"].rstrip("*")), abs=1e-3)
        assert row["standing"] == "proven"
    assert (rows["id:3:7"]["success_2"], rows["id:3:7"]["standing_2"]) == ("1.0", "proven exact")
    assert command_json("sweep", "npn:3", "--prove", "--out", out) == counts | {
        "computed": 0,
        "reused": 14,
    }
    assert {row["function"]: row for row in table(out)} == rows


def test_a_sweep_of_a_file_skips_repeats_and_reports_each_fault(tmp_path):
    source, out = tmp_path / "list.txt", tmp_path / "r.jsonl"
    lines = ["# mine", "id:3:7", "x1 &", "", "~x3 | x1 & x2", "exact:200:100", "=1+1", "and:2"]
    source.write_bytes("\r\n".join(lines).encode("utf-16"))
    report = command_json("sweep", source, "-t", 2, "-t", 90, "--distinct", "--out", out, status=1)
    assert report == {"functions": 6, "computed": 2, "reused": 0, "failed": 3, "skipped": 1}
    rows = [json.loads(line) for line in out.read_text().splitlines()]
    assert [bool(row["failure"]) for row in rows] == [False, True, True, True, False]
    assert "GiB" in rows[2]["failure"]
    assert (rows[0]["success_2"], rows[0]["standing_2"]) == (1, "proven exact")  # in the atlas


def test_a_seeded_sample_of_five_bit_classes_is_settled_by_the_shipped_table(tmp_path):
    with Store() as store:
        for name, seed in (("a", 1), ("b", 1), ("c", 2)):
            qqtui.sweep(
                "npn:5", tmp_path / f"{name}.csv", exact_with=3, sample=12, seed=seed, store=store
            )
    a, b, c = (table(tmp_path / f"{name}.csv") for name in "abc")
    assert a == b != c and len(a) == 12
    assert "proven exact" in {row["exact_3"] for row in a} and "success_1" not in a[0]
    assert {row["standing"] for row in a} == {"proven"}


def test_the_fast_test_decides_what_the_bounds_leave_open(tmp_path):
    (tmp_path / "one.txt").write_text(text := "table:2221011221201102")
    qqtui.sweep(str(tmp_path / "one.txt"), tmp_path / "r.csv", exact_with=3, workers=1)
    (row,) = table(tmp_path / "r.csv")
    assert (row["lower"], row["upper"], row["exact_3"]) == ("3", "4", "numerical exact")
    assert qqtui.certify(qqtui.parse(text), 3).claim == "exact"


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL], ids=lambda stop: stop.name)
def test_a_stopped_sweep_resumes_and_recomputes_nothing(tmp_path, stop):
    arguments = ["sweep", "symmetric:6", "--out", str(tmp_path / "r.csv")]
    # A shell starts its background jobs deaf to Ctrl-C, and children inherit that.
    listening = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    process = subprocess.Popen(
        [*QQTUI, *arguments], stderr=subprocess.PIPE, text=True, preexec_fn=listening
    )
    wait_for(lambda: finished() >= 5)
    workers = workers_of(process.pid)
    process.send_signal(stop)
    assert "Traceback" not in process.communicate()[1]
    wait_for(lambda: not any(map(alive, workers)))
    assert workers and (done := finished()) < 36 and not list(tmp_path.glob("*r.csv*"))
    report = command_json(*arguments)
    assert (report["reused"], report["computed"]) == (done, 36 - done)


@pytest.mark.long
def test_a_cluster_that_loses_a_worker_gives_the_rows_of_a_local_run(tmp_path):
    dask, address = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    local += ["--scheduler-file", str(address)]
    commands = [[*dask, "scheduler", "--port", "0", *local]]
    commands += [[*dask, "worker", "--nthreads", "1", "--no-nanny", *local]] * 2
    servers = [psutil.Popen(each, stderr=subprocess.DEVNULL, cwd=tmp_path) for each in commands]
    try:
        from distributed import Client

        with Client(scheduler_file=str(address), timeout=90) as client:
            client.wait_for_workers(2, timeout=90)
            scheduler = client.scheduler.address
        arguments = [
            "sweep",
            "symmetric:6",
            "--scheduler",
            scheduler,
            "--out",
            tmp_path / "far.csv",
        ]
        servers.append(sweep := psutil.Popen([*QQTUI, *map(str, arguments)]))
        wait_for(lambda: finished() >= 4)
        servers[1].kill()
        assert finished() < 36
        assert sweep.wait(timeout=120) == 0
    finally:
        for server in filter(alive, servers):
            server.kill()
            server.wait()
    qqtui.sweep("symmetric:6", tmp_path / "near.csv")
    assert table(tmp_path / "far.csv") == table(tmp_path / "near.csv")


@pytest.mark.parametrize(("version", "message"), [("0.0.1", "qqtui 0.0.1"), (None, "no qqtui")])
def test_a_sweep_says_that_it_waits_and_refuses_a_worker_without_this_version(
    tmp_path, version, message
):
    from distributed import LocalCluster

    (tmp_path / "qqtui.py").write_text(
        f"__version__ = {version!r}" if version else "raise ImportError"
    )
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    heard, workers = [], []

    class StartsAWorker(qqtui.Reporter):
        def stage(self, text):
            heard.append(text)
            start = [sys.executable, "-m", "dask", "worker", cluster.scheduler_address]
            start += ["--no-nanny", "--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
            workers.append(psutil.Popen(start, stderr=subprocess.DEVNULL, cwd=tmp_path))

    with LocalCluster(n_workers=0, **local) as cluster:
        try:
            with pytest.raises(qqtui.InputError, match=f"the worker at .* has {message}, and"):
                scheduler = cluster.scheduler_address
                qqtui.sweep("npn:2", None, scheduler=scheduler, reporter=StartsAWorker())
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert heard == [f"waiting for a worker to join {scheduler}"]


def test_a_cluster_with_another_python_is_refused_and_is_sent_no_bytecode():
    def ask(*call):
        assert b"qqtui.lists" not in pickle.dumps(call)  # plain pickle sends a function's name
        return {"the scheduler": ("3", "99", "0")}

    with pytest.raises(qqtui.InputError, match=r"the scheduler has Python 3\.99, and this machine"):
        _require_our_versions(ask)


def test_the_verdicts_of_the_fast_test_are_counted_and_can_be_filtered_on(tmp_path):
    # The simple bounds leave four queries open for this table. AND needs all its six bits.
    table = "table:0000010101100010011010000000100000111000100000000100000010000000"
    functions, out = [table, "and:6", qqtui.parse("parity:6")], tmp_path / "r.jsonl"
    with Store() as store:
        assert len(qqtui.rows(functions, filter="QE<=4 undecided", store=store)) == 1
        report = qqtui.sweep(functions, out, exact_with=4, queries=[4], store=store, workers=1)
        listed = qqtui.rows(functions, "n", filter="QE<=4", store=store)
    assert report.verdicts == {"numerical exact": 1, "proven exact": 1, "proven not exact": 1}
    assert report.exact == 2 and [row["function"] for row in listed] == [table, "parity:6"]
    first = json.loads(out.read_text().splitlines()[0])
    assert first["success_4"] < 1 and first["standing_4"] == "numerical"


def test_a_sweep_prints_how_many_were_exact_and_writes_just_the_chosen_columns(tmp_path):
    arguments = "sweep", "npn:2", "--exact-with", 1, "--columns", "D,n", "--out", tmp_path / "r.csv"
    assert "3 at t = 1 (3 proven exact, 1 proven not exact)" in command(*arguments).stdout
    assert (tmp_path / "r.csv").read_text().splitlines()[::3] == [
        "function,D,n,exact_1",
        "id:2:1,2,2,proven not exact",
    ]


def test_any_measure_is_a_column_of_a_sweep(tmp_path):
    arguments = ["sweep", "maj:3..5", "--no-solve", "--out", tmp_path / "r.csv"]
    command(*arguments, "--column", "R0", "--column", "ndeg", "--column", "bs-s")
    with (tmp_path / "r.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert [row["zero_error_randomized"] for row in rows][::2] == ["8/3", "9/2"]
    assert [(row["nondeterministic_degree"], row["bs-s"]) for row in rows][::2] == [
        ("2", "0"),
        ("3", "0"),
    ]
    assert command_json(*arguments, "--column", "R0")["reused"] == 3


def test_a_bad_destination_is_refused_before_any_work(tmp_path):
    for out in ("r.xlsx", "missing/r.csv"):
        command("sweep", "npn:4", "--out", tmp_path / out, status=2)
    assert finished() == 0
