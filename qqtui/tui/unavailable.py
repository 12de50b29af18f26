"""Why solving or proving a function would fail, or do nothing. An empty answer means go ahead."""

from functools import lru_cache

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies import feasibility
from qqtui.knowledge.studies.summary import Summary
from qqtui.quantum.sdp.error_kinds.kinds import WORST, ErrorKind
from qqtui.support.errors import InputError

# The footer asks ten times a second.
_why_not_solve = lru_cache(maxsize=32)(feasibility.why_not_solve)
_why_not_prove = lru_cache(maxsize=32)(feasibility.why_not_prove)
_ALL_SOLVED = "There is nothing left to solve."


def _inexact_queries(summary: Summary) -> range:
    """The numbers of queries at which the success may be less than 1."""
    return range(1, summary.upper or 0)


def unsolved_queries(summary: Summary) -> list[int]:
    """Those that have no value yet, short of the number that seems exact."""
    last = summary.upper if summary.estimate is None else summary.estimate
    return [t for t in range(1, last or 0) if summary.solution(t) is None]


@lru_cache(maxsize=32)
def misfit(function: BooleanFunction, kind: ErrorKind) -> str:
    """Why the output or the prior of a kind of error is not one of this function."""
    try:
        kind.require_fits(function)
    except InputError as error:
        return str(error)
    return ""


def lacks_solves(function: BooleanFunction, summary: Summary, kind: ErrorKind) -> bool:
    """Whether a kind other than the worst case fits, and lacks a value short of seeming exact."""
    if kind == WORST or misfit(function, kind):
        return False
    for queries in _inexact_queries(summary):
        solution = summary.solution_for(function, kind, queries)
        if solution is None or solution.seems_exact:
            return solution is None
    return summary.upper is None


def solving(function: BooleanFunction, summary: Summary) -> str:
    """The limit that stops the next solve."""
    unsolved = (t for t in _inexact_queries(summary) if summary.solution(t) is None)
    if (queries := next(unsolved, None)) is None:
        return ""
    reason = _why_not_solve(function, queries)
    return f"This is too large to solve at t = {queries}: {reason}" if reason else ""


def proving(function: BooleanFunction, summary: Summary) -> str:
    """The limit that keeps the gap between the bounds open."""
    if summary.upper is None or summary.proven:
        return ""
    reason = _why_not_prove(function, summary.lower)
    return f"This is too large to prove: {reason}" if reason else ""


def why_solve_is_idle(function: BooleanFunction, summary: Summary) -> str:
    """A limit, or that all is solved. A shipped value can be solved again, to check it."""
    if summary.upper is None or unsolved_queries(summary):
        return solving(function, summary)
    for t in _inexact_queries(summary):
        if summary.solution(t) is None:
            return solving(function, summary) if t == summary.estimate else _ALL_SOLVED
        if summary.solve_is_shipped(t) and not _why_not_solve(function, t):
            return ""
    return _ALL_SOLVED


def why_prove_is_idle(function: BooleanFunction, summary: Summary) -> str:
    """A limit, or that Q_E is proven. A shipped or published value can be proven again."""
    if summary.proven_here:
        return "Q_E is proven already."
    if summary.proven and (reason := _why_not_prove(function, summary.lower)):
        return f"Q_E is proven, and this is too large to prove again: {reason}"
    return proving(function, summary)
