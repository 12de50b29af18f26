"""Starting and stopping jobs."""

from collections.abc import Callable
from functools import partial

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.jobs.pool import FAILED
from qqtui.tui import unavailable
from qqtui.tui.commands import Command, Commands
from qqtui.tui.focus import Sides
from qqtui.tui.keys.actions import JOBS
from qqtui.tui.navigation import Navigator
from qqtui.tui.screens.confirming import TIMED, ConfirmBatch, ConfirmQuit
from qqtui.tui.screens.dialogs import Dialog
from qqtui.tui.work import tasks
from qqtui.tui.work.jobs import Task
from qqtui.tui.work.session import Session

_ASK_FROM = 100  # jobs in one batch


class Working:
    """The commands that solve, prove, cancel and quit."""

    def _reproduce(self) -> Dialog:
        from qqtui.tui.screens.reproduce import Reproduce

        return Reproduce(self._session)

    def __init__(
        self, session: Session, sides: Sides, navigator: Navigator, leave: Callable[[], object]
    ) -> None:
        self._session, self._sides, self._navigator, self._leave = session, sides, navigator, leave

    def commands(self) -> Commands:
        solve, prove = ("solve", tasks.solve), ("prove", tasks.prove)
        return {
            "solve": Command(self._solve, self._unsolvable),
            "prove": Command(partial(self._study, *prove), self._unprovable),
            "solve_list": Command(partial(self._study_list, *solve), self._sides.browser.why_empty),
            "prove_list": Command(partial(self._study_list, *prove), self._sides.browser.why_empty),
            "cancel": Command(self._cancel, self._idle),
            "cancel_all": Command(self._session.jobs.cancel_all, self._idle),
            "jobs": Command(self._sides.toggle_jobs),
            "reproduce": Command(self._reproduce),
            "quit": Command(self._quit),
        }

    def _why(self, obstacle: Callable[[BooleanFunction, Summary], str]) -> str:
        """What `obstacle` says of the function in hand."""
        selection = self._navigator.selection
        return obstacle(selection.function, selection.summary) if selection else ""

    def _lacks_other_error(self) -> bool:
        shown = self._sides.inspector.shown
        if shown is None or shown.function != self._navigator.function:
            return False
        return unavailable.lacks_solves(shown.function, shown.summary, shown.error_kind)

    def _unsolvable(self) -> str:
        return "" if self._lacks_other_error() else self._why(unavailable.why_solve_is_idle)

    def _solve(self) -> None:
        """Solve for the chosen kind of error, and for the worst case, which gives Q_ε."""
        shown = self._sides.inspector.shown
        if shown and self._lacks_other_error():
            self._study(*tasks.solving(shown.error_kind))
            if not unavailable.unsolved_queries(shown.summary):
                return
        self._study("solve", tasks.solve)

    def _unprovable(self) -> str:
        """A search that left a gap would leave it again. After a restart the limits may differ."""

        def tried(function: BooleanFunction, summary: Summary) -> str:
            failed = any(
                job.task is tasks.prove and job.state == FAILED and subject == function
                for job, subject in self._session.jobs.listed.items()
            )
            gap = summary.unproven if failed and not summary.proven else None
            return f"This was tried: {gap}" if gap else ""

        return self._why(unavailable.why_prove_is_idle) or self._why(tried)

    def _idle(self) -> str:
        return "" if self._session.jobs.unfinished else "No job is running."

    def _study(self, verb: str, task: Task) -> None:
        if (function := self._navigator.function) is not None:
            self._session.jobs.study(verb, task, function)
            self._sides.jobs.display = True

    def _study_list(self, verb: str, task: Task) -> Dialog | None:
        def start() -> None:
            self._session.jobs.study_all(verb, task, functions, count)
            self._sides.jobs.display = True

        browser = self._sides.browser
        functions, count = browser.functions(), len(browser.table.rows)
        if count >= _ASK_FROM:
            return ConfirmBatch(self._session, verb, task, browser.functions(TIMED), count, start)
        start()
        return None

    def _cancel(self) -> None:
        """Cancel the marked job, or else those of the function in hand, or else the oldest."""
        if self._sides.scope == JOBS.name:
            self._sides.jobs.action_cancel()
            return
        jobs, function = self._session.jobs.listed, self._navigator.function
        active = [job for job in jobs if job.active]
        own = [job for job in active if jobs[job] == function]
        for job in own or active[:1]:
            self._session.jobs.cancel(job)

    def _quit(self) -> Dialog | None:
        if self._session.jobs.unfinished:
            return ConfirmQuit(self._session, self._leave)
        self._leave()
        return None
