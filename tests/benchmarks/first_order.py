"""Tables of 7 to 9 bits with no symmetry: our first-order solver, SCS, and an earlier release."""

import math
from functools import partial

import numpy as np
import scipy.sparse

from qqtui.quantum.sdp.sparse import SparseForm
from tests.benchmarks.cases import WARM
from tests.benchmarks.measuring import (
    BEFORE_FIRST_ORDER,
    ROOT,
    duration,
    once,
    released,
    side_by_side,
    verdict,
)
from tests.oracles import seeded_table

_QUERIES = 4
_ACCURACY = 1e-6
_SCS_TOLERANCE = 1e-7
_SCS_SECONDS = 90
# For each number of bits: the value, its tolerance, and the most seconds.
_EXPECTED = {7: (1.0, 1e-6, math.inf), 8: (0.980862, 1e-6, 30), 9: (0.88101, 1e-5, 180)}
_LEAD_OVER_SCS = 3
_LEAD_OVER_THE_RELEASE = 10


def by_scs(function, queries):
    """The sparse form's value by SCS, which is given the dual, and whether SCS finished."""
    import scs

    form = SparseForm(function, queries)
    last = form.stacks[-1]
    success = scipy.sparse.lil_array((function.size, form.block_entries))
    for x, (row, code) in enumerate(zip(form.characters, form.answers, strict=True)):
        start = last.start + code * last.entries
        success[x, start : start + last.entries] = last.packed(np.outer(row, row)) / last.side
    # SCS lists each triangle row by row.
    order = np.concatenate(
        [
            stack.start + k * stack.entries + stack.places[np.triu_indices(stack.side)]
            for stack in form.stacks
            for k in range(stack.count)
        ]
    )
    # The unknowns are a multiplier for each equation, and a distribution of the inputs.
    matrix = scipy.sparse.block_array(
        [
            [None, np.ones((1, function.size)) / last.side],
            [None, -scipy.sparse.eye_array(function.size)],
            [-form.conservation.T.tocsr()[order], form.scales[-1] * success.T.tocsr()[order]],
        ],
        format="csc",
    )
    data = {"A": matrix, "b": np.eye(1, matrix.shape[0])[0], "c": np.eye(1, matrix.shape[1])[0]}
    sides = [stack.side for stack in form.stacks for _ in range(stack.count)]
    found = scs.solve(
        data,
        {"z": 1, "l": function.size, "s": sides},
        eps_abs=_SCS_TOLERANCE,
        eps_rel=_SCS_TOLERANCE,
        time_limit_secs=_SCS_SECONDS,
        verbose=False,
    )["info"]
    return found["pobj"], found["status"] == "solved"


def _ours(bits, folder=ROOT):
    setup = f"{WARM}f = qqtui.parse('table:{seeded_table(bits).table_text}')"
    call = f"[(found := qqtui.solve(f, {_QUERIES})).success, found.status, found.iterations]"
    return partial(once, call, setup, folder)


def _scs(bits):
    setup = "import scs\nfrom tests.benchmarks.first_order import by_scs, seeded_table"
    return once(f"by_scs(seeded_table({bits}), {_QUERIES})", setup)


def large_tables():
    yield "case", "time", "MiB", "iterations", "success", "SCS", "lead", "release", "target"
    for bits, (value, tolerance, most_seconds) in _EXPECTED.items():
        (ours,) = side_by_side(_ours(bits))
        success, status, iterations = ours.value
        right = status == "optimal" and abs(success - value) <= tolerance
        rival = lead = release = ""
        goals = []
        if bits < 9:
            scs = _scs(bits)
            finished, ratio = scs.value[1], scs.seconds / ours.seconds
            rival = duration(scs.seconds) if finished else f"unfinished at {duration(scs.seconds)}"
            lead = f"{ratio:.1f}x" if finished else f"over {ratio:.1f}x"
        if bits == 7:
            old = _ours(bits, released(BEFORE_FIRST_ORDER))()
            speed_up = old.seconds / ours.seconds
            release = f"{duration(old.seconds)}, {speed_up:.1f}x"
            met = right and speed_up >= _LEAD_OVER_THE_RELEASE
            goals.append(verdict(f"{_LEAD_OVER_THE_RELEASE}x {BEFORE_FIRST_ORDER}", met))
        else:
            goals.append(verdict(f"{most_seconds} s", right and ours.seconds < most_seconds))
        if bits == 8:
            goals.append(verdict(f"{_LEAD_OVER_SCS}x SCS", right and ratio >= _LEAD_OVER_SCS))
        shown = f"{success:.6f}" if success < 1 - _ACCURACY else ">1-1e-6"
        cost = duration(ours.seconds), f"{ours.mebibytes:.0f}", iterations
        yield f"{bits} bits, t={_QUERIES}", *cost, shown, rival, lead, release, "; ".join(goals)
