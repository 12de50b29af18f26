"""The choice of solver, each lever, and what a researcher does without qqtui."""

from functools import partial

from tests.benchmarks.cases import FIVE_BITS, SIX_BITS, name, reference, solving, solving_only
from tests.benchmarks.measuring import duration, once, side_by_side, verdict

_CVXPY = """
from qqtui.quantum.sdp.formulations import formulate
from qqtui.quantum.solvers.cvxpy_backend import solve_cvxpy
solve_cvxpy(formulate(qqtui.parse("0010"), 1, "fourier").program(), "scs")
"""


def _through_cvxpy(text, queries):
    program = f"formulate(qqtui.parse({text!r}), {queries}, 'fourier').program()"
    return partial(once, f"solve_cvxpy({program}, 'clarabel').primal", _CVXPY)


_WITH_CVXPY = partial(solving, first=_CVXPY, memory_gib=20)
RIVALS = {
    "paper, Clarabel": partial(_WITH_CVXPY, formulation="paper", solver="clarabel"),
    "paper, SCS": partial(_WITH_CVXPY, formulation="paper", solver="scs"),
    "Fourier, CVXPY, Clarabel": _through_cvxpy,
    "Fourier, CVXPY, tight SCS": partial(_WITH_CVXPY, solver="scs"),
}
_PAPER, _FOURIER = list(RIVALS)[:2], list(RIVALS)[2:]
# The case, the rivals, and the least ratio to the first of them.
BASELINES = [
    (("id:4:863", 2), _PAPER, 40),
    (FIVE_BITS, _PAPER, 150),
    (("sym:000101", 3), _PAPER, 3000),
    (SIX_BITS, _FOURIER, 3),
]


def against_baselines():
    yield "case", "method", "time", "MiB", "error", "qqtui is faster by", "target"
    for case, rivals, target in BASELINES:
        runs = side_by_side(solving(*case), *(RIVALS[rival](*case) for rival in rivals))
        best = reference(*case)
        for k, (method, found) in enumerate(zip(("qqtui", *rivals), runs, strict=True)):
            ratio, error = found.seconds / runs[0].seconds, f"{abs(found.value - best):.0e}"
            goal = verdict(f"{target:,}x", ratio >= target) if k == 1 else ""
            cost = duration(found.seconds), f"{found.mebibytes:.0f}", error
            label, lead = ("", f"{ratio:,.1f}x") if k else (name(*case), "")
            yield label, method, *cost, lead, goal


def solvers():
    yield "case", "automatic", "Clarabel", "interior"
    cases = [("and:2", 1), ("sym:000110", 3), ("exact:12:6", 5), ("id:4:863", 2)]
    for case in [*cases, ("exact:20:10", 9), FIVE_BITS]:
        ways = (solving_only(*case, solver=each) for each in ("auto", "clarabel", "interior"))
        yield name(*case), *(duration(found.seconds) for found in side_by_side(*ways))


def _setting(module, attribute, value):
    return {"first": f"import qqtui.quantum.{module} as m; m.{attribute}; m.{attribute} = {value}"}


# The lever, a case, and how to go without it.
LEVERS = [
    ("the group", ("ip:6", 3), _setting("sdp.fourier", "_WORTH_SPLITTING", 10**9)),
    ("blocks for Fourier", ("exact:10:3", 5), {"formulation": "fourier"}),
    (
        "the complement, in blocks",
        ("exact:24:12", 11),
        _setting("sdp.blocks", "complement_renaming", "lambda f: None"),
    ),
    ("padded stacks", ("exact:12:5", 5), _setting("solvers.standard", "_GROUP_COST", 0)),
    (
        "pairs in batches",
        ("exact:20:10", 9),
        _setting("solvers.interior.assembly", "_ENTRIES_PER_PASS", 0),
    ),
    ("repeated corrector", SIX_BITS, _setting("solvers.interior.method", "_REPEATS", 0)),
    (
        "division by halves",
        ("exact:26:12", 12),
        _setting("solvers.interior.schur", "_DIVIDED_AT_ONCE", 10**9),
    ),
]
_SETTLED = "SEL(x1, x2 ^ x3, x4 & x5)", 3


def levers():
    yield "lever", "case", "without", "with"
    for lever, case, without in LEVERS:
        runs = side_by_side(solving_only(*case, **without), solving_only(*case))
        yield lever, name(*case), *(duration(found.seconds) for found in runs)
    runs = side_by_side(solving_only(*_SETTLED), solving(*_SETTLED))
    yield "settled by a bound", name(*_SETTLED), *(duration(found.seconds) for found in runs)
