"""Proofs, sweeps, the 5-bit classes and refusals."""

import csv
import os
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path

from tests.benchmarks.measuring import (
    before_tiers,
    duration,
    expression,
    once,
    process,
    released,
    side_by_side,
    verdict,
)
from tests.processes import QQTUI

_TIMER = """
def timed(call, *arguments):
    began = time.perf_counter()
    result = call(*arguments)
    return time.perf_counter() - began, result
qqtui.certify(qqtui.parse("0010"), 2)
"""
_FIVE_BITS = """
import random
from unittest.mock import patch
from qqtui.functions.boolean import from_id
from qqtui.functions.five_bit_classes import enumerate_classes
from qqtui.quantum.proofs.search import find_certificate
from qqtui.knowledge.atlas.five_bit_table import ids
def mean(numbers):
    find_certificate(from_id(5, 2260796480), 3)
    began = time.process_time()
    for number in numbers:
        find_certificate(from_id(5, number), 3, with_bound=False)
    return (time.process_time() - began) / len(numbers)
def both(count):
    numbers = random.Random(0).sample(ids().tolist(), count)
    quick = mean(numbers)
    with patch("qqtui.quantum.proofs.search.quick_certificate", return_value=None):
        return quick, mean(numbers[: count // 10])
from qqtui.knowledge.studies.study import Study
from qqtui.lists.catalogue.rows import exactness
def screened(count):
    outcomes, began = [], time.process_time()
    for number in random.Random(0).sample(ids().tolist(), count):
        (study := Study(from_id(5, number))).screen(3)
        outcomes.append(exactness(study.summary, 3))
    return (time.process_time() - began) / count, outcomes
"""
_CATALOGUE = """
from qqtui.lists.catalogue.catalogue import Catalogue
whole = Catalogue("npn:5", qqtui.Store())
"""


def proofs():
    yield "case", "time", "target"
    slowest = (
        "max(timed(qqtui.certify, f, t)[0] + timed(qqtui.certify, f, max(0, t - 1))[0] for f, t in "
        "((f, qqtui.complexity(f).upper) for f in map(qqtui.parse, qqtui.collection('npn:4'))))"
    )
    seconds = expression(slowest, _TIMER).value
    yield (
        "both certificates, slowest of the 222 classes",
        duration(seconds),
        verdict("2 s", seconds < 2),
    )
    cases = "[(f'exact:9:{k},{h}', t) for k, h in ((2, 7), (1, 6), (0, 9)) for t in range(5, 10)]"
    found = f"(timed(qqtui.certify, qqtui.parse(s), t) for s, t in {cases})"
    both = expression(f"[(a, timed(qqtui.verify, c)[0]) for a, c in {found}]", _TIMER).value
    for what, times, goal in zip(("find", "check"), zip(*both, strict=True), (60, 5), strict=True):
        label = f"{what} an n = 9 symmetric certificate, slowest of {len(times)}"
        yield label, duration(max(times)), verdict(f"{goal} s", max(times) < goal)
    tables = process([*QQTUI, "reproduce", "--no-findings"])
    met = tables.seconds < 30 and tables.value[0] == 0
    yield "`reproduce --no-findings`: the 897 cells", duration(tables.seconds), verdict("30 s", met)
    yield (
        "`reproduce --appendix`",
        duration(process([*QQTUI, "reproduce", "--appendix"]).seconds),
        "",
    )


def _sweep(*arguments):
    """A sweep in a new store, with its rows."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["QQTUI_HOME"], out = folder, Path(folder) / "r.csv"
        measured = process([*QQTUI, "sweep", *map(str, arguments), "--out", str(out)])
        return measured, list(csv.DictReader(out.read_text().splitlines()))


def sweeps():
    yield "case", "first", "second", "ratio", "target"
    one, two = (_sweep("symmetric:8", "--workers", workers)[0].seconds for workers in (1, 2))
    goal = verdict("1.7x", one / two >= 1.7)
    yield (
        "`symmetric:8`, one worker and two",
        duration(one),
        duration(two),
        f"{one / two:.2f}x",
        goal,
    )
    few, many = (_sweep("npn:5", "-t", 1, "--sample", k)[0].mebibytes for k in (500, 5000))
    case = "largest process, 500 and 5,000 functions"
    yield (
        case,
        f"{few:.0f} MiB",
        f"{many:.0f} MiB",
        f"{many / few:.2f}x",
        verdict("flat", many < 1.1 * few),
    )


def five_bits():
    yield "case", "measured", "target"
    listed = expression("len(enumerate_classes())", _FIVE_BITS)
    yield (
        f"listing the {listed.value:,} classes afresh",
        duration(listed.seconds),
        verdict("5 min", listed.seconds < 300),
    )
    quick, general = expression("both(300)", _FIVE_BITS).value
    yield (
        "a certificate at t = 3, search and check, mean of 300",
        duration(quick),
        verdict("50 ms", quick < 0.05),
    )
    yield (
        "the same by the general search, mean of the first 30",
        f"{duration(general)}, {general / quick:.1f}x",
        "",
    )
    views = [("QE>=3", "qe"), ("D-QE>=2", "D/QE")]
    plain, arithmetic = (f"len(whole.view({view[0]!r}, {view[1]!r}, True))" for view in views)
    old, one, several = side_by_side(
        partial(once, plain, before_tiers(_CATALOGUE), released()),
        partial(once, plain, _CATALOGUE),
        partial(once, arithmetic, _CATALOGUE),
    )
    yield "filter and sort `npn:5` by Q_E", duration(one.seconds), verdict("1 s", one.seconds < 1)
    ratio = several.seconds / old.seconds
    goal = verdict(f"{ratio:.1f}x the release's time for one column, within 2x", ratio <= 2)
    yield "filter it by `D-QE>=2` and sort it by `D/QE`", duration(several.seconds), goal
    each, outcomes = expression("screened(2000)", _FIVE_BITS).value
    yield (
        "the fast test, with the simple bounds, mean of 2,000",
        duration(each),
        verdict("30 ms", each < 0.03),
    )
    for outcome, count in Counter(outcomes).most_common():
        yield f"with 3 queries: {outcome}", f"{count:,} ({count / len(outcomes):.1%})", ""


def refusals():
    yield "case", "time", "MiB", "target"
    large = Path(os.environ["QQTUI_HOME"]) / "large.csv"
    with large.open("wb") as stream:
        stream.truncate(10**9)
    cases = {
        "`and:1000000`": ["info", "and:1000000"],
        "`-t 99999`": ["solve", "and:3", "-t", "99999"],
        "10,000 nested brackets": ["info", "(" * 10_000 + "x1" + ")" * 10_000],
        "a 1 GB table": ["info", str(large)],
        "a 1 GB certificate": ["verify", str(large)],
        "`exact:256:128 -t 127`": ["solve", "exact:256:128", "-t", "127"],
    }
    for name, arguments in cases.items():
        seconds, peak, (status, _) = process([*QQTUI, *arguments])
        met = status == 2 and seconds < 2 and peak < 500e6 / 2**20
        yield name, duration(seconds), f"{peak:.0f}", verdict("2 s, 500 MB", met)
