"""Proven bounds on Q_E, each with its reason in words."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from qqtui.functions.boolean import BooleanFunction
    from qqtui.knowledge.studies.restrictions import Restriction


class Bound(NamedTuple):
    """A proven bound on Q_E. A lower one may rest on a `restriction` of the function."""

    value: int
    reason: str
    restriction: Restriction | None = None

    def for_twin(self, twin: BooleanFunction) -> Bound:
        """A bound on `twin`, as one on the other members of its class."""
        return self._replace(reason=f"for the isomorphic {twin.label}, {self.reason}")


class Reasons(NamedTuple):
    """Lower and upper bounds on Q_E, each list with the best first."""

    lowers: list[Bound]
    uppers: list[Bound]

    @classmethod
    def ranked(cls, lowers: Iterable[Bound], uppers: Iterable[Bound]) -> Reasons:
        """These bounds, the best first. Equally good ones keep their order."""
        return cls(
            sorted(lowers, key=lambda bound: -bound.value),
            sorted(uppers, key=lambda bound: bound.value),
        )

    def joined(self, other: Reasons) -> Reasons:
        """The bounds of both. Among equally good ones, ours come first."""
        return Reasons.ranked(self.lowers + other.lowers, self.uppers + other.uppers)

    def best(self) -> Reasons:
        """Only the first of each list."""
        return Reasons(self.lowers[:1], self.uppers[:1])
