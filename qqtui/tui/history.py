"""The functions visited, for going back and forward."""

from collections.abc import Sequence
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction

_KEPT = 200


class Visit(NamedTuple):
    function: BooleanFunction
    note: str = ""


class History:
    """`visits[place]` is the present one."""

    def __init__(self, visits: Sequence[Visit] = (), place: int = -1) -> None:
        self.visits, self.place = list(visits), place

    def visit(self, visit: Visit) -> None:
        if self.visits and self.visits[self.place].function == visit.function:
            self.visits[self.place] = visit
        else:
            self.visits = [*self.visits[: self.place + 1], visit][-_KEPT:]
            self.place = len(self.visits) - 1

    def as_visited(self, function: BooleanFunction) -> BooleanFunction:
        """A file gives a bare table. If that function was visited, this has its name."""
        named = (visit.function for visit in reversed(self.visits) if visit.function == function)
        return next(named, function)

    def at(self, steps: int) -> Visit | None:
        place = self.place + steps
        return self.visits[place] if 0 <= place < len(self.visits) else None

    def travel(self, steps: int) -> Visit | None:
        if visit := self.at(steps):
            self.place += steps
        return visit
