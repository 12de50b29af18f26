"""The lines at the top of the Algorithm tab: which algorithm this is, and what is known of it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from rich.text import Text

from qqtui.quantum.explanations.explanation import AnyExplanation
from qqtui.quantum.sdp.solution import PROVEN_EXACT
from qqtui.support import files
from qqtui.support.plurals import counted
from qqtui.tui import unavailable
from qqtui.tui.drawing import Colours, pending, sentence
from qqtui.tui.panes.base import Shown
from qqtui.tui.panes.sources import AlgorithmToShow
from qqtui.tui.work import algorithm_tasks as tasks
from qqtui.tui.work.algorithm_tasks import FILE, SMALL, Run

_ROOMY = 60  # below this width, the caption gives up its details to what is under it


@dataclass(frozen=True)
class Caption:
    """`titles` has every algorithm on offer, and `explanation` is set while formulas are shown.

    `position` says how far the run has got, and is empty if there is nothing to step through.
    `keyed` fills in the names of keys.
    """

    shown: Shown
    found: AlgorithmToShow
    titles: dict[str, str]
    explanation: AnyExplanation | None
    position: str
    keyed: Callable[[str], str]
    paint: Colours

    def lines(self, width: int) -> Iterator[Text]:
        found, paint, roomy = self.found, self.paint, width >= _ROOMY
        if title := self._title(roomy):
            yield Text(title, "bold")
        if found.why:
            yield Text(found.why, paint.muted)
        if found.offer:
            yield Text(self.keyed(f"Press {{build}} to {found.offer}."), "bold")
        if self.position:
            yield from self._facts(roomy)
            yield Text(self.position).append(self.keyed("  ({step}: next)"), paint.muted)
        elif found.job:
            explaining = found.job.task is tasks.explain
            doing = (
                "seeking an algorithm that is short enough to read" if explaining else "building"
            )
            yield pending(found.job, paint, doing)

    def _title(self, roomy: bool) -> str:
        run, source = self.found.run, self.found.source
        if run and source == FILE:
            name = f": {run.algorithm.name}" if run.algorithm.name and roomy else ""
            return f"From {files.shown(Path(run.path).name)}{name}"
        if source not in self.titles:
            return ""
        title = sentence(self.titles[source]).removesuffix(".")
        if len(self.titles) == 1:
            return title
        return f"{title} ({list(self.titles).index(source) + 1} of {len(self.titles)})"

    def _facts(self, roomy: bool) -> Iterator[Text]:
        """The number of queries, and how the algorithm's success is known."""
        summary, paint, run = self.shown.summary, self.paint, self.found.run
        queries = None
        if self.explanation:
            queries = self.explanation.queries
            text = replace(self.explanation, lower=summary.lower).summary()
            short = f"{counted(queries, 'query')}, no error, checked exactly"
            yield Text(text if roomy else short, paint.proven)
        elif run:
            queries = run.algorithm.queries
            yield from self._facts_of_unitaries(run, roomy)
        if queries == summary.upper and not summary.proven:
            can_prove = not unavailable.proving(self.shown.function, summary)
            advice = "; {prove} seeks a proof" if can_prove else ""
            text = self.keyed(f"Q_E may be as low as {summary.lower}{advice}.")
            yield Text(text, paint.numerical)

    def _facts_of_unitaries(self, run: Run, roomy: bool) -> Iterator[Text]:
        algorithm = run.algorithm
        text = f"{counted(algorithm.queries, 'query')}, dimension {algorithm.dimension}"
        if run.source == SMALL:
            text += f" (from {run.dimension_before})"
        yield Text(text).append(
            ", numerical unitaries" if roomy else ", numerical", self.paint.numerical
        )
        if roomy and run.proven_text:
            yield Text(sentence(f"with that many queries, {run.proven_text}"), self.paint.proven)
        if roomy or run.standing != PROVEN_EXACT:
            check = run.simulation.text() if roomy else run.simulation.value_text()
            yield Text(f"simulated {check}", self.paint.muted)
