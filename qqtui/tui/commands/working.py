"""Starting and stopping jobs."""

from functools import partial

from qqtui.tui import tasks
from qqtui.tui.actions import JOBS
from qqtui.tui.commands import Command, Commands
from qqtui.tui.navigation import Navigator
from qqtui.tui.screens.reproduce import Reproduce
from qqtui.tui.session import Session, Task
from qqtui.tui.sides import Sides


class Working:
    def __init__(self, session: Session, sides: Sides, navigator: Navigator) -> None:
        self._session, self._sides, self._navigator = session, sides, navigator

    def commands(self) -> Commands:
        return {
            "solve": Command(partial(self._study, "solve", tasks.solve)),
            "prove": Command(partial(self._study, "prove", tasks.prove)),
            "solve_list": Command(partial(self._study_list, "solve", tasks.solve)),
            "prove_list": Command(partial(self._study_list, "prove", tasks.prove)),
            "cancel": Command(self._cancel),
            "cancel_all": Command(self._session.cancel_all),
            "jobs": Command(self._toggle_jobs),
            "reproduce": Command(partial(Reproduce, self._session)),
        }

    def _study(self, verb: str, task: Task) -> None:
        if (function := self._navigator.function) is not None:
            self._session.study(verb, task, function)
            self._sides.jobs.display = True

    def _study_list(self, verb: str, task: Task) -> None:
        browser = self._sides.browser
        self._session.study_all(verb, task, browser.functions(), len(browser.table.rows))
        self._sides.jobs.display = True

    def _cancel(self) -> None:
        if self._sides.scope == JOBS.name:
            self._sides.jobs.action_cancel()
            return
        jobs, function = self._session.jobs, self._navigator.function
        active = [job for job in jobs if job.active]
        for job in [job for job in active if jobs[job] == function] or active[:1]:
            self._session.cancel(job)

    def _toggle_jobs(self) -> None:
        if self._sides.jobs.display:
            self._sides.jobs.display = False
        else:
            self._sides.focus(JOBS.name)
