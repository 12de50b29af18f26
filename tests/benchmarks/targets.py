"""Promise problems and functions with symmetry, and the released commit's own cases beside it."""

import math
from functools import partial

from tests.benchmarks.cases import FIVE_BITS, SEVEN_BITS, SIX_BITS, WARM, WARM_PROOFS, name, solving
from tests.benchmarks.measuring import (
    BEFORE_FIRST_ORDER,
    RELEASE,
    ROOT,
    before_tiers,
    duration,
    once,
    released,
    side_by_side,
    verdict,
)

_ACCURACY = 1e-6
# The function, t, the value, and the most seconds and GiB. The first value is Grover's, and the
# 1s are the published limit of ordered search. The others are from a separate prototype.
TIMED = [
    ("search:16", 2, math.sin(5 * math.asin(1 / 4)) ** 2, 0.5, None),
    ("ordered:32", 3, 1.0, 3, None),
    ("ordered:56", 3, 1.0, 10, 1),
    ("ordered:100", 3, 0.983957, 10, None),
    ("ordered:605", 4, 1.0, 120, 4),
    ("ordered:650", 4, 0.999767, 120, 4),
    ("maj:3@maj:3", 4, 0.938156, 2, None),
    ("graph:5:triangle", 5, 0.998231, 10, None),
    ("exact:4:2@nae:3", 4, 0.866544, 20, 2),
]
# The function, t, and the least ratio to that earlier release, whose value must agree.
FASTER = [("ordered:100", 3, 20)]


def solves():
    yield "case", "time", "MiB", "success", "target"
    for text, queries, value, seconds, memory in TIMED:
        (ours,) = side_by_side(solving(text, queries))
        met = ours.seconds < seconds and ours.mebibytes < 1024 * (memory or math.inf)
        goal = f"{seconds} s, {memory} GiB" if memory else f"{seconds} s"
        shown = f"{ours.value:.6f}" if ours.value < 1 - _ACCURACY else ">1-1e-6"
        cost, right = (duration(ours.seconds), f"{ours.mebibytes:.0f}"), _agree(ours.value, value)
        yield name(text, queries), *cost, shown, verdict(goal, met and right)
    for case in (FIVE_BITS, SIX_BITS, SEVEN_BITS):
        setup = f"{WARM}from qqtui.functions.symmetry.group import find_query_group\n"
        setup += f"f = qqtui.parse({case[0]!r})"
        searching = partial(once, "find_query_group(f).order", setup)
        search, whole = side_by_side(searching, solving(*case))
        share = search.seconds / whole.seconds
        goal = verdict(f"{share:.1%} of the solve, under 5%", share < 0.05 and search.value == 1)
        yield f"finding no group in {name(*case)}", duration(search.seconds), "", "", goal


def speed_ups():
    yield "case", BEFORE_FIRST_ORDER, "now", "faster by", "target"
    for text, queries, least in FASTER:
        measures = solving(text, queries, released(BEFORE_FIRST_ORDER)), solving(text, queries)
        yield name(text, queries), *_compared(measures, least, f"{least}x")


def _agree(first, second):
    return abs(first - second) <= _ACCURACY


def _compared(measures, least, goal):
    old, new = side_by_side(*measures)
    ratio = old.seconds / new.seconds
    met = ratio >= least and _agree(old.value, new.value)
    return duration(old.seconds), duration(new.seconds), f"{ratio:.1f}x", verdict(goal, met)


EXISTING = [
    ("and:2", 1),
    ("sym:000101", 3),
    ("sym:000110", 3),
    ("id:4:863", 2),
    ("exact:12:6", 5),
    FIVE_BITS,
    SIX_BITS,
    SEVEN_BITS,
    ("SEL(x1 ^ x2, x3 & x4, x3 & x5 ^ x6)", 3),
    ("exact:20:10", 9),
    ("exact:28:13", 13),
    ("exact:32:16", 15),
    ("search:16", 2),
    ("ordered:32", 3),
    ("ordered:56", 3),
    ("nae:3@nae:3", 4),
    ("maj:3@maj:3", 4),
    ("graph:5:triangle", 5),
    ("exact:4:2@nae:3", 4),
]
EXISTING_PROOFS = [("id:4:863", 2), FIVE_BITS, ("id:5:2260796480", 4), ("exact:9:2,7", 6)]
_SLOWEST = 1.1
_FIVE_BIT_SAMPLE = """
import random
from qqtui.quantum.proofs.search import find_certificate
sample = [qqtui.parse(f"id:5:{k}") for k in random.Random(0).sample(range(2**32), 100)]
find_certificate(sample[0], 3)
"""


def against_the_release():
    yield "case", RELEASE, "now", "faster by", "target"
    folders = released(), ROOT
    cases = {name(*case): [solving(*case, folder) for folder in folders] for case in EXISTING}
    for text, queries in EXISTING_PROOFS:
        call = f"qqtui.verify(qqtui.certify(qqtui.parse({text!r}), {queries})).valid"
        cases[f"proof of {name(text, queries)}"] = [
            partial(once, call, WARM_PROOFS, f) for f in folders
        ]
    for text in PROVEN:
        call = f"qqtui.complexity(qqtui.parse({text!r}), prove=True).upper"
        cases[f"Q_E of `{text}`"] = [partial(once, call, WARM_PROOFS, f) for f in folders]
    call = "sum(find_certificate(f, 3, with_bound=False).claim == 'exact' for f in sample)"
    cases["proofs of 100 random 5-bit tables, t=3"] = [
        partial(once, call, before_tiers(_FIVE_BIT_SAMPLE), released()),
        partial(once, call, _FIVE_BIT_SAMPLE),
    ]
    for case, measures in cases.items():
        yield case, *_compared(measures, 1 / _SLOWEST, "at most 10% slower")


PROVEN = ["nae:3@nae:3", "maj:3@maj:3", "ip:6", "ip:8", "graph:4:triangle", "sort:5"]
_PROOF_SECONDS = 120


def proofs_under_groups():
    yield "function", "Q_E", "time", "MiB", "target"
    for text in PROVEN:
        proving = f"qqtui.complexity(qqtui.parse({text!r}), prove=True)"
        call = f"[(found := {proving}).lower, found.upper]"
        seconds, peak, (lower, upper) = once(call, WARM)
        shown = lower if lower == upper else f"{lower} to {upper}"
        goal = verdict(f"proven in {_PROOF_SECONDS} s", lower == upper and seconds < _PROOF_SECONDS)
        yield f"`{text}`", shown, duration(seconds), f"{peak:.0f}", goal
