"""The Overview's chart: the best chance of success for each number of queries."""

from fractions import Fraction

from rich.text import Text

from qqtui.knowledge.studies.summary import Summary
from qqtui.quantum.sdp.error_kinds.kinds import WORST
from qqtui.quantum.sdp.solution import PROVEN_EXACT, PROVEN_NOT_EXACT, Solution
from qqtui.tui import unavailable
from qqtui.tui.drawing import Colours, bar
from qqtui.tui.panes.base import Shown

_ROOMY = 56  # from this width on, a line also says that a value is proven to be below 1
_BESIDE_A_BAR, _BESIDE_A_ROOMY_BAR = 27, 39
_SHORTEST_BAR, _LONGEST_BAR = 4, 48
_SHIPPED = "ᴬ"
_DECIMALS = 6


def known_solutions(shown: Shown) -> dict[int, Solution]:
    """The known successes for the chosen kind of error, up to the first that is proven exact."""
    function, summary, kind = shown.function, shown.summary, shown.error_kind
    if summary.upper is None or unavailable.misfit(function, kind):
        return {}
    every = range(min(1, summary.upper), summary.upper + 1)
    return {t: solution for t in every if (solution := summary.solution_for(function, kind, t))}


def chart(shown: Shown, width: int, paint: Colours) -> list[Text]:
    """A bar for the success with each number of queries."""
    summary = shown.summary
    if misfit := unavailable.misfit(shown.function, shown.error_kind):
        return [Text(f"No bars: {misfit}. The palette has the other kinds of error.", paint.muted)]
    if summary.upper is None:
        return [Text("finding the bounds…", paint.muted)]
    roomy, digits = width >= _ROOMY, len(str(summary.upper))
    room = width - digits - (_BESIDE_A_ROOMY_BAR if roomy else _BESIDE_A_BAR)
    length = max(_SHORTEST_BAR, min(_LONGEST_BAR, room))
    lines = []
    for t, solution in known_solutions(shown).items():
        value, standing = _value_and_standing(summary, solution, t, roomy)
        colour = paint.proven if standing.startswith("proven") else paint.numerical
        drawn = bar(solution.success, length), colour
        lines.append(
            Text.assemble(f"t={t:<{digits}} ", drawn, f" {value:9}", (standing, paint.muted))
        )
    if any(_SHIPPED in line.plain for line in lines):
        lines.append(Text(f"{_SHIPPED} ships with qqtui, in its atlas", paint.muted))
    return lines


def _value_and_standing(
    summary: Summary, solution: Solution, queries: int, roomy: bool
) -> tuple[str, str]:
    """A success as text, and the words that say how far it can be trusted."""
    if solution.standing == PROVEN_EXACT:
        standing, shipped = "proven exact", summary.upper_is_shipped
    elif solution.error_kind != WORST.text:
        standing, shipped = "numerical", False
    elif figure := _proven_figure(summary, queries):
        return figure, "proven ±1e-6"
    else:
        refuted = roomy and solution.standing == PROVEN_NOT_EXACT
        standing = "numerical, proven < 1" if refuted else "numerical"
        shipped = summary.solve_is_shipped(queries)
    return solution.text(), f"{standing} {_SHIPPED}" if shipped else standing


def _proven_figure(summary: Summary, queries: int) -> str:
    """Six decimals from between the proven bounds, if both are within 1e-6 of that figure."""
    if (ends := summary.proven_success(queries)) is None:
        return ""
    lower, upper = ends
    middle = round((lower + upper) / 2, _DECIMALS)
    close = max(middle - lower, upper - middle) <= Fraction(1, 10**_DECIMALS)
    return f"{float(middle):.{_DECIMALS}f}" if close and middle < 1 else ""
