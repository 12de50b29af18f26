"""Running the real command, and watching its processes."""

import json
import subprocess
import sys
import time

import psutil

QQTUI = [sys.executable, "-W", "error::DeprecationWarning", "-m", "qqtui"]


def command(*arguments, status=0, cwd=None):
    done = subprocess.run([*QQTUI, *map(str, arguments)], capture_output=True, text=True, cwd=cwd)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def command_json(*arguments, **options):
    return json.loads(command(*arguments, "--json", **options).stdout)


def wait_for(condition, seconds=90):
    """The deadline only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def workers_of(pid=None):
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        try:
            found += [child] * ("qqtui.lists.jobs.worker" in child.cmdline())
        except psutil.Error:
            continue
    return found
