"""The services that every part of the screen is handed."""

from collections import defaultdict
from collections.abc import Callable

from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.summary import Summary
from qqtui.tui.keys.keymap import Keys
from qqtui.tui.work.jobs import Jobs
from qqtui.tui.work.knowledge import Knowledge
from qqtui.tui.work.saving import Saving
from qqtui.tui.work.threads import Later, Threads
from qqtui.tui.work.views import Views


class Session:
    """Joins the store (`knowledge`), the workers (`jobs`), their cache (`views`) and `threads`.

    The callbacks run on the screen's thread: `learned` with each new fact, `changed` when
    something on the screen is out of date, and `warn` and `tell` with bad and good news.
    `saving` writes exports. `typed` has the lines that were entered at each kind of prompt.
    """

    def __init__(
        self,
        keys: Keys,
        later: Later,
        learned: Callable[[str, Summary], None],
        changed: Callable[[], None],
        warn: Callable[[str], None],
        tell: Callable[[str], None],
    ) -> None:
        self.keys = keys
        self.warn = warn
        self.typed: dict[str, list[str]] = defaultdict(list)
        self.store = Store(warn=lambda text: later(warn, text))
        self.threads = Threads(later, warn)
        self.knowledge = Knowledge(self.store, later, learned)
        self.jobs = Jobs(self.store, self.knowledge.record, later, changed, warn)
        self.views = Views(self.jobs, changed)
        self.saving = Saving(self.jobs, self.threads, tell, warn)

    @property
    def busy(self) -> bool:
        return self.jobs.busy or self.threads.busy

    def close(self) -> None:
        """The store goes last, since the others write to it."""
        self.threads.close()
        self.jobs.close()
        self.knowledge.close()
