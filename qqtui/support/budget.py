"""A limit on the work of a search.

It counts steps and not seconds, so a search gives up at the same point on every machine.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from qqtui.support.errors import LimitError


class Budget:
    """The steps that a search has `left`. `what` names the search in a refusal."""

    def __init__(self, limit: int, what: str = "the search") -> None:
        self._limit = limit
        self._what = what
        self.left = int(limit)

    def charge(self, steps: int) -> None:
        """Count steps that have been taken already, even if they overdraw the budget."""
        self.left -= steps

    def spend(self, steps: int) -> None:
        """Count steps, and raise `LimitError` if they overdraw the budget."""
        self.left -= steps
        if self.left < 0:
            advice = getattr(self._limit, "advice", "")
            raise LimitError(
                f"{self._what} takes more than the limit of {self._limit:,} steps; {advice}"
            )

    def affords(self, steps: int) -> bool:
        """Count the steps if so many are left, and say whether they were."""
        if steps > self.left:
            return False
        self.charge(steps)
        return True

    @contextmanager
    def part(self, share: float) -> Iterator["Budget"]:
        """A share of this budget for one part of the search. What it does not use comes back."""
        given = int(self.left * share)
        own = Budget(given, self._what)
        yield own
        self.charge(given - own.left)
