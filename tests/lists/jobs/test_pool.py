import queue
import subprocess
import sys

import psutil
import pytest

from qqtui import parse
from qqtui.lists.jobs.pool import Job, Pool
from qqtui.tui.work import tasks
from tests.processes import alive, wait_for, workers_of


@pytest.fixture
def start():
    pool, ended = Pool(1), queue.SimpleQueue()

    def start(text):
        return pool.submit(Job(text, tasks.solve, lambda: (parse(text), {}), on_end=ended.put))

    start.pool, start.ended = pool, lambda: ended.get(timeout=90)
    yield start
    pool.close()
    assert not any(map(alive, workers_of()))


def test_a_killed_worker_fails_its_one_job_and_the_next_runs(start):
    long, short = start("exact:40:20"), start("and:3")
    wait_for(lambda: long.iteration)
    workers_of()[0].kill()
    assert [start.ended(), start.ended()] == [long, short]
    assert (long.state, short.state) == ("failed", "done") and "signal 9" in long.error


@pytest.mark.skipif(sys.platform != "linux", reason="sets another process's limit")
def test_a_worker_out_of_memory_fails_its_one_job_and_the_next_runs(start):
    start("exact:12:6")
    start.ended()
    (worker,) = workers_of()
    worker.rlimit(psutil.RLIMIT_AS, (worker.memory_info().vms + 2**23,) * 2)
    long, short = start("exact:40:20"), start("and:3")
    assert [start.ended(), start.ended()] == [long, short]
    assert (long.state, short.state) == ("failed", "done") and "memory" in long.error


def test_cancelling_running_and_queued_jobs(start):
    jobs = [start("exact:40:20"), start("exact:38:19"), start("and:3")]
    wait_for(lambda: jobs[0].iteration)
    start.pool.cancel(jobs[1])
    start.pool.cancel(jobs[0])
    assert {start.ended() for _ in jobs} == set(jobs)
    assert [job.state for job in jobs] == ["cancelled", "cancelled", "done"]


def test_a_refused_job_gives_its_reason_and_keeps_the_worker_warm(start):
    start("x1 & x2 | " + " ^ ".join(f"x{i}" for i in range(3, 17)))
    assert "past the limit" in start.ended().error
    before = workers_of()
    start("and:3")
    assert start.ended().state == "done" and workers_of() == before


def test_a_module_in_the_current_folder_cannot_shadow_a_workers_imports(tmp_path):
    (tmp_path / "numpy.py").write_text("raise SystemExit")
    arguments = [sys.executable, "-P", "-m", "qqtui", "sweep", "npn:2", "--out", "r.csv"]
    assert subprocess.run(arguments, cwd=tmp_path, capture_output=True).returncode == 0


@pytest.mark.skipif(sys.platform == "win32", reason="stands in for macOS")
def test_a_busy_worker_ends_with_its_parent_without_linux_and_without_reading_stdin():
    child = (
        "import os, sys, time; from qqtui.lists.jobs import worker; sys.platform = 'darwin'\n"
        "worker._end_with(os.getppid()); print(os.getpid(), flush=True); time.sleep(300)"
    )
    script = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        assert alive(worker)
        parent.kill()
        wait_for(lambda: not alive(worker))


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a thread watches the parent")
def test_a_worker_has_no_second_thread_to_block_on_stdin(start):
    start("and:3")
    assert start.ended().state == "done" and workers_of()[0].num_threads() == 1
