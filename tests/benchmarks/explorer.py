"""The explorer on a pseudo-terminal: from a key to the bytes that repaint the screen."""

import os
import random
import select
import statistics
import time
from pathlib import Path

from tests.benchmarks.measuring import RELEASE, ROOT, duration, released, verdict
from tests.processes import workers_of
from tests.tui.terminal import Terminal


def _seconds_until(terminal, text, began):
    terminal.output = b""
    while text.encode() not in terminal.read():
        if time.perf_counter() > began + 20:
            terminal.process.kill()
            raise TimeoutError(f"the explorer did not draw {text!r}")
        select.select([terminal.master], [], [], 1)
    return time.perf_counter() - began


def _rest(terminal, seconds):
    end = time.perf_counter() + seconds
    while (left := end - time.perf_counter()) > 0:
        select.select([terminal.master], [], [], left)
        terminal.read()


def _key_times(terminal):
    """Up and down a list, at uneven intervals, so that keys also meet the tabs as they redraw.

    The clock stops at the cursor's mark. Only the catalogue draws one, and it is otherwise still.
    """
    rng, times = random.Random(0), []
    for key in ("j" * 10 + "k" * 10) * 10:
        _rest(terminal, rng.uniform(0.03, 0.3))
        terminal.type(key)
        times.append(_seconds_until(terminal, "▶", time.perf_counter()))
    return statistics.quantiles(times, n=20)


def _tab_times(terminal):
    """Between tabs that have been seen, until a word of the new one is drawn."""
    words, times = (
        {"2": "questions", "3": "checked", "4": "superposition", "5": "because", "1": "Success"},
        [],
    )
    for key, word in list(words.items()) * 9:
        _rest(terminal, 0.4)
        terminal.type(key)
        times.append(_seconds_until(terminal, word, time.perf_counter()))
    return statistics.quantiles(times[len(words) :], n=20)


def _five_bit_times(terminal):
    """From the last key of a sort or a filter until the list shows its effect."""
    terminal.type("cnpn:5\r")
    terminal.expect("616,126")
    # Reversing sorts again, and brings AND on five bits to the top by any of these.
    steps = [(f".{column}\r", ",", "id:5:1 ") for column in ("QE", "D", "deg")]
    steps += [("/QE<", "D", " of 616,126"), ("\x15deg=", "2", " of 616,126")]
    for first, last, mark in steps:
        terminal.type(first)
        _rest(terminal, 1)
        terminal.type(last)
        yield _seconds_until(terminal, mark, time.perf_counter())


def _launch(folder):
    (Path(os.environ["QQTUI_HOME"]) / "store.sqlite3").unlink(missing_ok=True)
    began, terminal = time.perf_counter(), Terminal(folder=folder)
    seconds = _seconds_until(terminal, "EXACT_4", began)
    terminal.process.kill()
    terminal.process.wait()
    return seconds


def responsiveness():
    yield "case", "measured", "target"
    # The first turn compiles the released commit, and is left out.
    turns = [(_launch(released(RELEASE)), _launch(ROOT)) for _ in range(32)][1:]
    new = statistics.median(ours for _, ours in turns)
    ratio = statistics.median(ours / theirs for theirs, ours in turns)
    goal = verdict(f"{ratio:.2f}x the time of {RELEASE}, no slower", ratio <= 1)
    yield "launch to a filled catalogue, median of 31", duration(new), goal
    (Path(os.environ["QQTUI_HOME"]) / "store.sqlite3").unlink()
    terminal = Terminal()
    terminal.expect("EXACT_4")
    quantiles, slowest = _tab_times(terminal), max(_five_bit_times(terminal))
    terminal.process.kill()
    yield (
        "key to another tab: median, 95th percentile",
        f"{duration(quantiles[9])}, {duration(quantiles[-1])}",
        verdict("100 ms", quantiles[-1] < 0.1),
    )
    case = "sorting `npn:5` by Q_E, D or degree, or filtering it: the slowest of 5"
    yield case, duration(slowest), verdict("1 s", slowest < 1)
    for name in ("highlights", "npn:5"):
        (Path(os.environ["QQTUI_HOME"]) / "store.sqlite3").unlink()
        terminal = Terminal("exact:48:24")
        terminal.expect("Highlights")
        for keys in ("s", "oexact:50:25\r", "s", f"c{name}\r"):
            terminal.type(keys)
            _rest(terminal, 0.7)
        terminal.expect("616,126" if name == "npn:5" else "2 running")
        terminal.type("\x1b[6~" * 3 * (name == "npn:5"))
        quantiles = _key_times(terminal)
        busy = sum(worker.status() == "running" for worker in workers_of(terminal.process.pid))
        terminal.process.kill()
        case = f"key to repaint in `{name}` with {busy} workers busy: median, 95th percentile"
        late = quantiles[-1]
        yield (
            case,
            f"{duration(quantiles[9])}, {duration(late)}",
            verdict("50 ms", late < 0.05 and busy > 1),
        )
