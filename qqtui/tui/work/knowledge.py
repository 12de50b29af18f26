"""The explorer's door to the store: what is known of a function, and each new fact."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import reading
from qqtui.functions.npn import class_key
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.summary import Finding, Summary
from qqtui.knowledge.studies.titles import title
from qqtui.tui.work.threads import Later

_RECENT_CLASSES = 256


@dataclass(frozen=True)
class SelectedFunction:
    """A function, its class's `key` and facts, and the words that describe it."""

    function: BooleanFunction
    key: str
    summary: Summary
    title: str
    reading: str
    note: str = ""


class Knowledge:
    """Reads and writes the store. `learned` is told of each new fact, on the screen's thread.

    `recent` has the newest summary of the classes that gained a fact lately, oldest first.
    """

    def __init__(self, store: Store, later: Later, learned: Callable[[str, Summary], None]) -> None:
        self._store = store
        self._later = later
        self._learned = learned
        self._writer = ThreadPoolExecutor(1)
        self.recent: dict[str, Summary] = {}

    def selection(self, function: BooleanFunction, note: str = "") -> SelectedFunction:
        """Look a function up. This reads the store, so call it on a thread."""
        key = class_key(function)
        summary = self._store.known(key)
        return SelectedFunction(function, key, summary, title(function), reading(function), note)

    def record(self, finding: Finding) -> None:
        """Store a worker's finding, and announce it. This runs on the thread of that worker."""
        self._store.record([finding])
        self._later(self._announce, finding.key, self._store.known(finding.key))

    def _announce(self, key: str, summary: Summary) -> None:
        summary = self.freshest(key, summary)
        self.recent.pop(key, None)
        self.recent[key] = summary
        if len(self.recent) > _RECENT_CLASSES:
            oldest = next(iter(self.recent))
            del self.recent[oldest]
        self._learned(key, summary)

    def freshest(self, key: str, summary: Summary) -> Summary:
        """This summary, or a newer one that overtook it on its way from a thread."""
        return summary.fresher(self.recent.get(key, summary))

    def remember(self, name: str, value: Any) -> None:
        """Save a setting, in the background and in the order of the calls."""
        self._writer.submit(self._store.remember, name, value)

    def close(self) -> None:
        self._writer.shutdown()
        self._store.close()
