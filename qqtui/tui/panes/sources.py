"""Which algorithm the Algorithm tab shows, and why that one."""

from dataclasses import dataclass, field
from typing import Any

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies.feasibility import why_not_extract
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.jobs.pool import Job
from qqtui.quantum.explanations.explanation import RuleExplanation
from qqtui.support import limits
from qqtui.support.plurals import counted
from qqtui.tui.drawing import sentence
from qqtui.tui.work import algorithm_tasks as tasks
from qqtui.tui.work.algorithm_tasks import EXPLAINED, EXTRACTED, FILE, RULE, SMALL, Explained, Run
from qqtui.tui.work.jobs import Task, job_label
from qqtui.tui.work.session import Session

# Extraction takes about a second up to here, so it starts with no key.
_QUICK_INPUTS = 32
_QUICK_SYMMETRIC_BITS = 6


@dataclass
class AlgorithmToShow:
    """What there is to show. `job` is still to give it; `offer` is what a key would start."""

    source: str
    explained: Explained | None = None
    run: Run | None = None
    job: Job | None = None
    offer: str = ""
    why: str = ""


@dataclass
class Sources:
    """The user's choices. With no `source` the best is taken, and with no `queries` the fewest.

    Work that takes long, or that could move a bound, waits until it is `asked` for.
    """

    session: Session
    source: str = ""
    queries: int | None = None
    asked: bool = False
    file: Run | None = None
    _started: dict[tuple[Any, ...], Job] = field(default_factory=dict)

    def choose(self, source: str, queries: int | None, asked: bool = False) -> None:
        self.source, self.queries, self.asked, self._started = source, queries, asked, {}

    def queries_for(self, summary: Summary) -> int:
        choices = (self.queries, summary.estimate, summary.upper, summary.lower)
        return next(queries for queries in choices if queries is not None)

    def names(self, function: BooleanFunction, summary: Summary) -> dict[str, str]:
        """The algorithms that are not known to fail: the title of each, by its name."""
        queries, titles = self.queries_for(summary), {}
        exact = queries >= summary.lower
        if self.file and self.file.function == function:
            titles[FILE] = "the one from the file"
        if exact and not why_not_seek(function, summary, queries):
            titles[EXPLAINED] = "formulas to check by hand"
        titles |= self.session.views.get(tasks.names, function).result or {}
        if not exact or self._is_a_rule(function, summary, queries):
            titles.pop(RULE, None)
        if not why_not_extract(function, queries):
            titles[EXTRACTED] = "unitaries from the solver's solution"
            if exact:
                titles[SMALL] = "the solver's, with a small workspace"
        return titles

    def _is_a_rule(self, function: BooleanFunction, summary: Summary, queries: int) -> bool:
        """Whether the explanation has turned out to be the rule, which is then not listed twice."""
        job = self.session.views.peek(
            tasks.explain, function, queries, tasks.KnownFacts(summary.facts)
        )
        return bool(job and job.result and isinstance(job.result.explanation, RuleExplanation))

    def find(self, function: BooleanFunction, summary: Summary) -> AlgorithmToShow:
        """The algorithm from the chosen source, or the job that will give it."""
        if self.source == FILE and self.file and self.file.function == function:
            return AlgorithmToShow(FILE, run=self.file)
        queries = self.queries_for(summary)
        if self.source in ("", FILE):
            return self._best(function, summary, queries)
        if self.source == EXPLAINED:
            return self._explained(function, summary, queries)
        if self.source == RULE:
            request = function, queries, tasks.KnownFacts(summary.facts), True
            job = self.session.views.get(tasks.explain, *request, lane="slow")
            return AlgorithmToShow(RULE, explained=job.result, job=job)
        if self.source in (EXTRACTED, SMALL):
            return self._extracted(function, summary, queries, self.source)
        job = self.session.views.get(tasks.named, function, self.source, lane="slow")
        return AlgorithmToShow(self.source, run=job.result, job=job)

    def _best(self, function: BooleanFunction, summary: Summary, queries: int) -> AlgorithmToShow:
        """An explanation if there is one, and otherwise unitaries, with the reason."""
        if queries < summary.lower:
            found = self._extracted(function, summary, queries, EXTRACTED)
            found.why = (
                f"No algorithm with {counted(queries, 'query')} is exact. {found.why}".strip()
            )
            return found
        explained = self._explained(function, summary, queries)
        if not explained.why:
            return explained
        extracting = _quick(function, summary, queries) and not why_not_extract(function, queries)
        job = self.session.views.get(tasks.smallest, function, queries, extracting, lane="slow")
        if run := job.result:
            return AlgorithmToShow(run.source, run=run, why=explained.why)
        if job.active:
            return AlgorithmToShow("", job=job, why=explained.why)
        found = self._extracted(function, summary, queries, EXTRACTED)
        found.why = f"{explained.why} {found.why}".strip()
        return found

    def _explained(
        self, function: BooleanFunction, summary: Summary, queries: int
    ) -> AlgorithmToShow:
        if reason := why_not_seek(function, summary, queries):
            return AlgorithmToShow("", why=reason)
        settled = not _open(summary, queries)
        known = tasks.KnownFacts(summary.facts)
        if not (job := self._job("explain", settled, tasks.explain, function, queries, known)):
            return AlgorithmToShow(
                EXPLAINED, offer=f"seek an exact algorithm with {counted(queries, 'query')}"
            )
        if job.result and job.result.explanation is None:
            return AlgorithmToShow(EXPLAINED, why=sentence(job.result.reason))
        return AlgorithmToShow(EXPLAINED, explained=job.result, job=job)

    def _extracted(
        self, function: BooleanFunction, summary: Summary, queries: int, source: str
    ) -> AlgorithmToShow:
        if reason := why_not_extract(function, queries):
            return AlgorithmToShow("", why=f"It is too large to extract: {reason}.")
        small = source == SMALL
        quick = _quick(function, summary, queries) and not small
        if job := self._job("extract", quick, tasks.extract, function, queries, small):
            return AlgorithmToShow(source, run=job.result, job=job)
        verb = "seek a small workspace for an exact" if small else "extract the best"
        return AlgorithmToShow(source, offer=f"{verb} algorithm with {counted(queries, 'query')}")

    def _job(self, verb: str, quick: bool, task: Task, *arguments: Any) -> Job | None:
        """Work that is asked for goes to the jobs panel. Once cancelled, it waits again."""
        key, kept = (task, *arguments), self.session.views.peek(task, *arguments)
        if kept and kept.label:
            self.asked = True
        if kept or quick:
            return self.session.views.get(task, *arguments, lane="slow")
        if self._started.pop(key, None):
            self.asked = False
        if not self.asked:
            return None
        label = f"{job_label(verb, arguments[0])} t={arguments[1]}"
        self._started[key] = self.session.views.get(task, *arguments, lane="solve", label=label)
        return self._started[key]


def why_not_seek(function: BooleanFunction, summary: Summary, queries: int) -> str:
    """On many inputs the search for questions takes minutes, too long for a mere upper bound."""
    depths = summary.whole("D"), summary.whole("pairs_depth")
    if (
        summary.proven
        or function.symmetric
        or function.size <= limits.LEAF_INPUTS
        or queries in depths
    ):
        return ""
    return f"Past {limits.LEAF_INPUTS} inputs, a short form is sought once Q_E is proven."


def _open(summary: Summary, queries: int) -> bool:
    """Whether it is still to be proven if so many queries are enough."""
    return summary.upper is None or summary.lower <= queries < summary.upper


def _quick(function: BooleanFunction, summary: Summary, queries: int) -> bool:
    symmetric = function.symmetric and function.n <= _QUICK_SYMMETRIC_BITS
    return (symmetric or function.size <= _QUICK_INPUTS) and not _open(summary, queries)
