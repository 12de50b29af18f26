"""Building and solving, with no store, beside what a researcher does today."""

import random

from tests.benchmarks.measuring import duration, expression, verdict

_SEVEN_BITS = "table:" + "".join(random.Random(7).choices("01", k=128))
# A tiny solve first, so that no contender pays for its imports or for the formula parser.
_SETUP = """
import flint
from qqtui.sdp.optimum import build_program, solve_sdp
from qqtui.solvers.cvxpy_backend import solve_cvxpy
def solve(text, t):
    f = qqtui.parse(text)
    return {}
solve("x1 & !x2", 1)
"""
CONTENDERS = {
    "qqtui": "qqtui.solve(f, t).success",
    "paper, Clarabel": "solve_sdp(f, t, 'paper', 'clarabel', 20).success",
    "paper, SCS": "solve_sdp(f, t, 'paper', 'scs', 20).success",
    "Fourier, CVXPY, Clarabel": "solve_cvxpy(build_program(f, t, 'fourier'), 'clarabel').primal",
    "reduced, CVXPY, tight SCS": "solve_sdp(f, t, 'auto', 'scs', 20).success",
    "reduced, Clarabel": "solve_sdp(f, t, 'auto', 'clarabel', 20).success",
    "reduced, interior": "solve_sdp(f, t, 'auto', 'interior').success",
    "Fourier, interior": "solve_sdp(f, t, 'fourier', 'interior').success",
}
_PAPER = ("paper, Clarabel", "paper, SCS")
_FOURIER = ("Fourier, CVXPY, Clarabel", "reduced, CVXPY, tight SCS")
# The function, t, the rivals, and the target: a ratio to the first rival, or seconds and GiB.
CASES = [
    ("id:4:863", 2, _PAPER, 40),
    ("id:5:2260796480", 3, _PAPER, 150),
    ("sym:000101", 3, _PAPER, 3000),
    ("id:6:11122719909334721982", 3, _FOURIER, 3),
    (_SEVEN_BITS, 3, (), (30, 2)),
    ("exact:32:16", 15, (), (6, 1)),
    ("exact:40:20", 19, (), (60, 4)),
]


def _run(contender, text, queries, first=""):
    setup = _SETUP.format(CONTENDERS[contender])
    if contender == "qqtui":
        setup = setup.replace("from qqtui.solvers.cvxpy_backend import solve_cvxpy", "")
    setup += "solve_sdp(qqtui.parse('0010'), 1, solver='interior')\n" + first
    return expression(f"solve({text!r}, {queries})", setup)


def _reference(text, queries):
    """The dual value of a solve at its tightest: an upper bound, from another starting point."""
    setup = "from qqtui.sdp import optimum\nfrom qqtui.solvers import interior\n"
    setup += f"f = qqtui.parse({text!r})"
    program = f"optimum.build_program(f, {queries}, optimum.choose_formulation(f, 'auto'))"
    start = "interior.Start(100.0, 10.0)"
    return expression(
        f"interior.solve_interior({program}, None, {start}, None, 1e-11).dual", setup
    ).value


def against_baselines():
    yield "case", "method", "time", "MiB", "error", "qqtui is faster by", "target"
    for text, queries, rivals, target in CASES:
        name = f"{'a seeded 7-bit table' if text == _SEVEN_BITS else f'`{text}`'}, t={queries}"
        best, ours = _reference(text, queries), _run("qqtui", text, queries)
        for k, contender in enumerate(("qqtui", *rivals)):
            found = _run(contender, text, queries) if k else ours
            ratio, goal = found.seconds / ours.seconds, ""
            if k == 1:
                goal = verdict(f"{target:,}x", ratio >= target)
            if not rivals:
                met = ours.seconds < target[0] and ours.mebibytes < 1024 * target[1]
                goal = verdict(f"{target[0]} s, {target[1]} GiB", met)
            cost = (
                duration(found.seconds),
                f"{found.mebibytes:.0f}",
                f"{abs(found.value - best):.0e}",
            )
            yield name * (not k), contender, *cost, f"{ratio:,.1f}x" * bool(k), goal


_CLARABEL = """
import clarabel
def settings(default=clarabel.DefaultSettings):
    chosen = default()
    chosen.{}
    return chosen
clarabel.DefaultSettings = settings
"""
_FIVE, _INVARIANT = ("id:5:2260796480", 3), ("SEL(x1 ^ x2, x3 & x4, x3 & x5 ^ x6)", 3)
_NO_TRANSLATIONS = "import qqtui.sdp.fourier as m; m.invariant_translations = lambda f: ()"
# The lever, a case, and the two ways: each a contender, and perhaps code to run first.
LEVERS = [
    ("dual form, no CVXPY", _FIVE, ["Fourier, CVXPY, Clarabel"], ["reduced, Clarabel"]),
    (
        "Clarabel's faer for qdldl",
        _FIVE,
        ["reduced, Clarabel", _CLARABEL.format("direct_solve_method = 'qdldl'")],
        ["reduced, Clarabel", _CLARABEL.format("direct_solve_method = 'faer'")],
    ),
    (
        "Clarabel on all threads",
        _FIVE,
        ["reduced, Clarabel", _CLARABEL.format("max_threads = 1")],
        ["reduced, Clarabel"],
    ),
    ("cached structure", ("exact:12:6", 5), ["qqtui"], ["qqtui", "solve('exact:12:5', 5)"]),
    ("unused variables dropped", ("MAJ(x1, x2, x7) & x3", 2), ["Fourier, interior"], ["qqtui"]),
    ("settled by a bound", ("SEL(x1, x2 ^ x3, x4 & x5)", 3), ["reduced, interior"], ["qqtui"]),
    ("split by S_f", _INVARIANT, ["reduced, interior", _NO_TRANSLATIONS], ["reduced, interior"]),
    ("blocks for Fourier", ("sym:0001011", 3), ["Fourier, interior"], ["reduced, interior"]),
]


def levers():
    yield "lever", "case", "without", "with"
    for lever, (text, queries), *ways in LEVERS:
        times = [_run(contender, text, queries, *code).seconds for contender, *code in ways]
        yield lever, f"`{text}`, t={queries}", *map(duration, times)


def solvers():
    contenders = ["qqtui", "reduced, Clarabel", "reduced, interior", "reduced, CVXPY, tight SCS"]
    yield "case", *contenders
    cases = [("and:2", 1), ("sym:000110", 3), ("id:4:863", 2), ("exact:12:6", 5), _FIVE]
    for text, queries in [*cases, ("exact:20:10", 9)]:
        times = [_run(contender, text, queries).seconds for contender in contenders]
        yield f"`{text}`, t={queries}", *map(duration, times)
