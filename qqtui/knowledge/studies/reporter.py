"""How a long computation tells its caller of its progress and its results."""

from qqtui.knowledge.facts.records import Finding


class Reporter:
    """Hears how a long computation goes. This one ignores all of it."""

    def stage(self, text: str) -> None:
        """A new step has begun."""

    def iteration(self, count: int, gap: float) -> None:
        """A solver has finished an iteration."""

    def advance(self, done: int, total: int) -> None:
        """Of many items, so many are done."""

    def waiting(self, text: str) -> None:
        """Nothing can be done until something outside happens. By default that is a stage."""
        self.stage(text)

    def found(self, finding: Finding) -> None:
        """A fact is worth keeping."""


class Relay(Reporter):
    """Passes all that it hears on to another reporter. A subclass changes a part of that."""

    def __init__(self, heard_by: Reporter) -> None:
        self._heard_by = heard_by

    def stage(self, text: str) -> None:
        self._heard_by.stage(text)

    def iteration(self, count: int, gap: float) -> None:
        self._heard_by.iteration(count, gap)

    def advance(self, done: int, total: int) -> None:
        self._heard_by.advance(done, total)

    def found(self, finding: Finding) -> None:
        self._heard_by.found(finding)


class Collector(Reporter):
    """Holds findings until they can be stored."""

    def __init__(self) -> None:
        self.findings: list[Finding] = []

    def found(self, finding: Finding) -> None:
        self.findings.append(finding)
