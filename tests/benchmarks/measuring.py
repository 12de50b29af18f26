"""Time and peak memory, each measured in a process of its own."""

import atexit
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
FIRST_RELEASE, RELEASE = "05ffeac", "81242f8"
BEFORE_FIRST_ORDER = "ddae486"  # the last release without that solver or the cyclic shifts
ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "RAYON_NUM_THREADS"), "1")
_SCRIPT = """
import gc, json, os, time, qqtui
assert os.path.samefile(os.path.dirname(qqtui.__file__), "qqtui"), qqtui.__file__
{setup}
gc.collect()  # or a sweep of all that the imports made would fall on one contender by chance
began = time.{clock}()
value = {expression}
print(json.dumps([time.{clock}() - began, {then}]))
"""
_ROUNDS = 9


class Measured(NamedTuple):
    seconds: float
    mebibytes: float
    value: object


@cache
def released(commit=RELEASE):
    """A temporary folder with a released commit's package, which runs on our libraries."""
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    archive = subprocess.run(["git", "archive", commit, "qqtui"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        sys.exit(f"this section needs a clone that has commit {commit}: {archive.stderr.decode()}")
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def before_tiers(script):
    """A script with the paths that our modules have in `RELEASE`, where the package is flat."""
    return re.sub(r"qqtui\.(lists|knowledge|quantum|support)\.", "qqtui.", script)


def _counts_cpu():
    """On one thread, CPU time is the same measure, and other work on the machine moves it less."""
    return os.environ.items() >= ONE_THREAD.items()


def process(arguments, folder=None):
    """The whole process: its time, its peak, and its exit status with what it printed."""
    began = time.perf_counter()
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, cwd=folder
    ) as child:
        printed = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    seconds = usage.ru_utime + usage.ru_stime if _counts_cpu() else time.perf_counter() - began
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Measured(seconds, peak, (child.returncode, printed))


def once(text, setup="", folder=ROOT, then="value"):
    """One cold evaluation after `setup`, with the package in `folder`.

    Once the clock has stopped, `then` makes what is returned out of its `value`.
    """
    clock = "process_time" if _counts_cpu() else "perf_counter"
    script = _SCRIPT.format(setup=setup, expression=text, clock=clock, then=then)
    whole = process([sys.executable, "-c", script], folder)
    if whole.value[0]:
        raise RuntimeError(f"this failed, with status {whole.value[0]}:\n{script}")
    seconds, value = json.loads(whole.value[1])
    return Measured(seconds, whole.mebibytes, value)


def side_by_side(*measures):
    """Each in turn, so that all meet the same load. One under a second gives a median of nine."""
    runs = [[measure()] for measure in measures]
    for _ in range(_ROUNDS - 1):
        for own, measure in zip(runs, measures, strict=True):
            if own[0].seconds < 1:
                own.append(measure())
    return [own[0]._replace(seconds=statistics.median(r.seconds for r in own)) for own in runs]


def expression(text, setup=""):
    return side_by_side(lambda: once(text, setup))[0]


def duration(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def verdict(target, met):
    return f"{target}: {'met' if met else 'MISSED'}"
