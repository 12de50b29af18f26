"""The Cosets tab: the code behind Q_E^na, its cosets, and a run on the chosen input."""

from collections.abc import Sequence

from rich.console import RenderableType
from rich.text import Text

from qqtui.algorithms.algorithm import chances_text
from qqtui.algorithms.nonadaptive import CASES, coset_members
from qqtui.functions.bits import bit_string
from qqtui.tui import tasks
from qqtui.tui.actions import bindings
from qqtui.tui.drawing import colours, grid, heading, pending
from qqtui.tui.panes.base import Shown, TextPane

_SHOWN = 64
_SMALL_CODE = 3


def _listed(texts: Sequence[str], total: int | None = None) -> str:
    count = len(texts) if total is None else total
    return (" ".join(texts[:_SHOWN]) or "none") + f" … ({count:,} in all)" * (count > _SHOWN)


class CosetsPane(TextPane):
    SCOPE = "cosets"
    BINDINGS = bindings(SCOPE)

    def page(self, shown: Shown) -> list[RenderableType]:
        function, paint = shown.selection.function, colours(self)
        job = self.session.view(tasks.cosets, function)
        if job.result is None:
            return [pending(job, paint)]
        found, n = job.result.found, function.n
        page: list[RenderableType] = [
            Text(f"Q_E^na = {found.queries} proven", f"bold {paint.proven}"),
            Text("The fewest queries if all are made at once.", paint.muted),
        ]
        if found.case:
            page.append(Text(f"Tetrachotomy, case {found.case}: {CASES[found.case]}."))
        if not function.total:
            chances = [f"{name}: {chance}," for name, chance in found.distribution()]
            page += [
                heading("Sets queried, by linear program", paint),
                Text(_listed(chances).rstrip(",")),
            ]
            return page + self._run(shown)
        bases = (("S_f", found.translations), ("its dual", found.code))
        rows = [(name, _listed([bit_string(n, s) for s in basis])) for name, basis in bases]
        page += [heading("The code, by bases", paint), grid(rows, paint)]
        page.append(heading(f"Cosets of the dual ({job.result.count:,}), by largest weight", paint))
        cosets = []
        for k, (leader, radius) in enumerate(
            (job.result.radii or [(found.leader, found.queries)])[:_SHOWN]
        ):
            members = f"{bit_string(n, leader)} + the dual"
            if len(found.code) <= _SMALL_CODE:
                members = " ".join(bit_string(n, s) for s in coset_members(found.code, leader))
            style = "" if k else f"bold {paint.proven}"
            cosets.append(
                (Text(f"{'     ' if k else '▶best'} {radius}", style), Text(members, style))
            )
        page.append(grid(cosets, paint))
        if job.result.count > len(cosets):
            page.append(
                Text(f"… and {job.result.count - len(cosets):,} more, none better", paint.muted)
            )
        return page + self._run(shown)

    def _run(self, shown: Shown) -> list[RenderableType]:
        function, paint = shown.selection.function, colours(self)
        n, job = function.n, self.session.view(tasks.coset_run, function, shown.x)
        title = heading(f"A run on x = {bit_string(n, shown.x)}", paint)
        if (run := job.result) is None:
            return [title, pending(job, paint)]
        phases = Text()
        for s, phase in zip(run.sets[:_SHOWN], run.phases.tolist(), strict=False):
            style = paint.positive if phase > 0 else f"bold {paint.negative}"
            phases.append(f"{'+' if phase > 0 else '-'}{bit_string(n, s)} ", style)
        phases.append(f"… ({len(run.sets):,} in all)" * (len(run.sets) > _SHOWN))
        rows: list[tuple[str, str | Text]] = [
            ("1 pick", f"{len(run.sets):,} sets of bits to query")
        ]
        rows.append(("2 phases", phases))
        outcomes = [bit_string(n, y) for y in list(run.outcomes)[:_SHOWN]]
        measured = f"one of {_listed(outcomes, len(run.outcomes))}" if outcomes else "by projection"
        rows += [("3 measure", measured), ("4 answer", f"{chances_text(run.answers)} (simulated)")]
        return [title, grid(rows, paint)]
