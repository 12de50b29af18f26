"""The Cosets tab: the code behind Q_E^na, its cosets, and a run on the chosen input."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from rich.columns import Columns
from rich.console import RenderableType
from rich.text import Text

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import set_text, shown_input
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.quantum.algorithms.algorithm import chances_text
from qqtui.quantum.algorithms.nonadaptive import CASES, coset_members
from qqtui.support.plurals import counted
from qqtui.tui.drawing import colours, grid, heading, pending
from qqtui.tui.keys.actions import Scope
from qqtui.tui.panes.base import SCROLLING, Shown, TextPane, fixed
from qqtui.tui.widgets.prose import Layout
from qqtui.tui.work import tasks

KEYS = Scope(
    "cosets",
    "An algorithm that makes all its queries at once reads each string of one coset in "
    "superposition. A string's weight is the queries that it costs, so the best coset is the one "
    "whose largest weight is least. Under a promise the strings need not form a coset.",
    SCROLLING,
)
_SHOWN = 64
_SMALL_CODE = 3
_LONG_FRACTION = 10_000
_UNSEEN = 1e-12  # a simulated probability below this is rounding
_HOW = (
    "Such a nonadaptive algorithm reads the parity of a set of bits, for many sets in "
    "superposition. A set is written as a string, with a 1 for each bit in it."
)
_HOW_OF_QUESTIONS = (
    "Such a nonadaptive algorithm reads the parity of a set of translated bits, one with each "
    "query, for many sets in superposition. Each bit is named by what it asks."
)


def _listed(texts: Sequence[str], total: int) -> str:
    """Strings that are given by their runs hold spaces, so commas part them."""
    gap = ", " if any(" " in text for text in texts) else " "
    listed = gap.join(texts) or "none"
    return f"{listed} … ({total:,} in all)" if total > len(texts) else listed


def _strings(function: BooleanFunction, masks: Sequence[int]) -> str:
    return _listed([set_text(function, s) for s in masks[:_SHOWN]], len(masks))


class CosetsPane(TextPane):
    SCOPE, KEYS, BINDINGS = KEYS.name, KEYS, KEYS.bindings()

    def page(self, shown: Shown) -> Layout:
        function, paint = shown.function, colours(self)
        job = self.session.views.get(tasks.cosets, function)
        if job.result is None:
            return fixed([Text("With all queries made at once", "bold"), pending(job, paint)])
        found = job.result.found
        needed = f"With all queries made at once, it takes {found.queries}"
        page: list[RenderableType] = [Text(f"{needed} (Q_E^na, proven).", f"bold {paint.proven}")]
        if function.constant:
            return fixed([*page, Text("The function is constant, so nothing is asked.")])
        page.append(Text(_HOW_OF_QUESTIONS if function.oracle else _HOW, paint.muted))
        if isinstance(function, OracleProblem) and function.mask_note:
            page.append(Text(function.mask_note, paint.muted))
        if found.case and not function.oracle:
            page.append(Text(f"Symmetric functions have four cases. Here: {CASES[found.case]}."))
        page += (self._distribution if found.chances else self._cosets)(function, job.result)
        return fixed(page + self._run(shown))

    def _distribution(
        self, function: BooleanFunction, cosets: tasks.Cosets
    ) -> list[RenderableType]:
        found, paint = cosets.found, colours(self)

        def name(key: int) -> str:
            return f"any {counted(key, 'bit')}" if found.by_size else set_text(function, key)

        def share(chance: Fraction) -> str:
            return str(chance) if chance.denominator < _LONG_FRACTION else f"≈{float(chance):.3g}"

        chances = [f"{name(key)}: {share(chance)}" for key, chance in found.chances[:_SHOWN]]
        left = len(found.chances) - len(chances)
        more = [Text(f"… and {left:,} more", paint.muted)] if left else []
        title = heading("Sets queried, with their chances", paint)
        return [title, Columns(map(Text, chances), padding=(0, 3)), *more]

    def _cosets(self, function: BooleanFunction, cosets: tasks.Cosets) -> list[RenderableType]:
        """The section on the code and its cosets."""
        found, paint = cosets.found, colours(self)
        strings, rows = partial(_strings, function), []
        translations = (
            "Flipping the bits of any of these strings never changes f (a basis of S_f): "
        )
        dual = "The strings that are orthogonal to those form a code, with the basis: "
        for k, (leader, radius) in enumerate(cosets.radii or [(found.leader, found.queries)]):
            members = f"{strings([leader])} + the code"
            if len(found.code) <= _SMALL_CODE:
                members = strings(coset_members(found.code, leader))
            style = "" if k else f"bold {paint.proven}"
            rows.append(
                (Text(f"{'     ' if k else '▶best'} {radius}", style), Text(members, style))
            )
        page: list[RenderableType] = [
            heading("The code", paint),
            Text(translations + strings(found.translations)),
            Text(dual + strings(found.code)),
            heading(f"Its {counted(cosets.count, 'coset')}, each after its cost", paint),
            Text(
                "A coset is the code shifted by a string. Its cost is the most ones in a member.",
                paint.muted,
            ),
            grid(rows, paint),
        ]
        if cosets.count > len(rows):
            page.append(Text(f"… and {cosets.count - len(rows):,} more, none better", paint.muted))
        return page

    def _run(self, shown: Shown) -> list[RenderableType]:
        """The section that runs the nonadaptive algorithm on the chosen input."""
        function, paint = shown.function, colours(self)
        job = self.session.views.get(tasks.coset_run, function, shown.x)
        title = heading(f"A run on x = {shown_input(function, shown.x)}", paint)
        if (run := job.result) is None:
            return [title, pending(job, paint)]
        phases = Text()
        for s, phase in zip(run.sets[:_SHOWN], run.phases.tolist(), strict=False):
            style = paint.positive if phase > 0 else f"bold {paint.negative}"
            phases.append(f"{'+' if phase > 0 else '-'}{set_text(function, s)} ", style)
        if len(run.sets) > _SHOWN:
            phases.append(f"… ({len(run.sets):,} in all)")
        measured = _listed(
            [shown_input(function, y) for y in list(run.outcomes)[:_SHOWN]], len(run.outcomes)
        )
        if len(run.outcomes) > 1:
            measured = f"one of {measured}"
        possible = {output: chance for output, chance in run.answers.items() if chance > _UNSEEN}
        rows: list[tuple[str, str | Text]] = [
            ("1 pick", f"{counted(len(run.sets), 'set')} of bits to query"),
            ("2 signs", phases),
            ("3 measure", measured if run.outcomes else "which output's states it lies among"),
            ("4 answer", f"{chances_text(possible)} (simulated)"),
        ]
        return [title, grid(rows, paint)]

    def copyable(self, shown: Shown) -> list[tuple[str, str]]:
        job = self.session.views.peek(tasks.cosets, shown.function)
        if not (job and job.result):
            return []
        found = job.result.found
        values = [("Q_E^na", str(found.queries)), ("the sets queried", " ".join(found.coset or []))]
        if shown.function.oracle:  # those strings are of translated bits
            values.pop()
        return values + super().copyable(shown)
