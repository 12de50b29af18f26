"""Writing the user's files off the screen's thread, so that none is replaced unasked."""

import os
from collections import Counter
from collections.abc import Callable
from typing import Any

from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.jobs.pool import Job
from qqtui.support import files
from qqtui.tui.work.jobs import Jobs, Task
from qqtui.tui.work.threads import Threads


def _sparing(reporter: Reporter, spared: str | None, task: Task, *arguments: Any) -> Any:
    """Run a task that must not replace the file `spared`."""
    with files.sparing(spared):
        return task(reporter, *arguments)


class Saving:
    """Carries out exports, and knows the paths that those under way will write.

    A path is given by `screens/destination.py`, which has asked the user if it `is_taken`.
    If it is not taken, a file that appears there while the export runs is left alone.
    """

    def __init__(
        self, jobs: Jobs, threads: Threads, tell: Callable[[str], None], warn: Callable[[str], None]
    ) -> None:
        self._jobs, self._threads, self._tell, self._warn = jobs, threads, tell, warn
        self._under_way: Counter[str] = Counter()

    def is_taken(self, path: str) -> bool:
        """Whether something is there, or an export is on its way there."""
        return os.path.lexists(path) or self._under_way[os.path.realpath(path)] > 0

    def in_worker(self, task: Task, arguments: Callable[[], tuple[Any, ...]], path: str) -> None:
        """Have a worker run `task(*arguments(), path)`, which returns what to tell the user."""
        spared, end = self._begin(path)

        def ended(job: Job) -> None:
            end(job.result, job.error or job.state)

        label = f"export {files.shown(path)}"
        self._jobs.start(label, _sparing, lambda: (spared, task, *arguments(), path), then=ended)

    def on_thread(self, write: Callable[[str], object], path: str) -> None:
        """Run `write(path)` on a thread, for what is at hand in this process."""
        spared, end = self._begin(path)

        def work() -> None:
            with files.sparing(spared):
                write(path)

        saved = f"saved {files.shown(path)}"
        self._threads.run(work, lambda _: end(saved, ""), lambda reason: end(None, reason))

    def _begin(self, path: str) -> tuple[str | None, Callable[[str | None, str], None]]:
        """Hold a path. Returns it if it is to be spared, and what to call with the outcome."""
        spared, target = None if self.is_taken(path) else path, os.path.realpath(path)

        def end(success: str | None, failure: str) -> None:
            self._under_way[target] -= 1
            if success:
                self._tell(success)
            else:
                self._warn(f"not saved: {failure}")

        self._under_way[target] += 1
        return spared, end
