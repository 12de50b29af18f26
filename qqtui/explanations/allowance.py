"""A search's allowance. It counts work and not seconds, so a result repeats on any machine."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass
class Allowance:
    left: int

    def spend(self, work: int) -> None:
        self.left -= work

    def affords(self, work: int) -> bool:
        """Spend this much, if so much is left."""
        if enough := work <= self.left:
            self.spend(work)
        return enough

    @contextmanager
    def part(self, share: float) -> Iterator["Allowance"]:
        """An allowance out of this one, which gets back what is not used."""
        own = Allowance(given := int(self.left * share))
        yield own
        self.spend(given - own.left)
