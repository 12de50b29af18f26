"""Where the explorer was left, to be restored at the next launch."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Self

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.strings import parse_string
from qqtui.knowledge.storage.store import Store
from qqtui.support.errors import QqtuiError
from qqtui.tui.history import Visit
from qqtui.tui.work.searching import ListChoices

SETTING = "position"
# Of the history, only so much is saved: it is written at every move, and read before the first.
_SAVED_VISITS = 40
_LONGEST_SAVED_TEXT = 20_000
_DAMAGE = (QqtuiError, TypeError, KeyError, ValueError, AttributeError)


@dataclass(frozen=True)
class Position:
    """All that is restored at a launch.

    `before` and `after` are the history around `visit`. `typed` has each prompt's past lines.
    """

    listing: ListChoices = field(default_factory=ListChoices)
    visit: Visit | None = None
    before: Sequence[Visit] = ()
    after: Sequence[Visit] = ()
    tab: str = "overview"
    tabs: dict[str, Any] = field(default_factory=dict)
    theme: str = ""
    typed: dict[str, list[str]] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        def short(visits: Sequence[Visit]) -> list[dict[str, Any]]:
            return [_saved(v) for v in visits if _is_short(v.function)]

        return {
            **self.listing._asdict(),
            **(_saved(self.visit) if self.visit else {}),
            "before": short(self.before[-_SAVED_VISITS:]),
            "after": short(self.after[:_SAVED_VISITS]),
            "tab": self.tab,
            "tabs": self.tabs,
            "theme": self.theme,
            "prompts": {topic: list(lines) for topic, lines in self.typed.items() if lines},
        }

    @classmethod
    def load(cls, store: Store) -> Self:
        """Whatever an earlier release did not save has its default."""
        data = store.setting(SETTING)
        with suppress(*_DAMAGE):
            return cls(
                _listing(data),
                next(iter(_visits([data])), None),
                _visits(data.get("before", [])),
                _visits(data.get("after", [])),
                str(data["tab"]),
                dict(data.get("tabs", {})),
                str(data["theme"]),
                {topic: list(map(str, lines)) for topic, lines in data.get("prompts", {}).items()},
            )
        return cls()


def _is_short(function: BooleanFunction) -> bool:
    """Whether the function's string is short, judged without making it."""
    if function.oracle:
        return len(function.text) <= _LONGEST_SAVED_TEXT
    if function.symmetric:
        return True
    length = 1 << function.n if function.tabular else function.size * function.n
    return length <= _LONGEST_SAVED_TEXT


def _listing(saved: dict[str, Any]) -> ListChoices:
    """Each field has the type of its default, whatever the store holds."""
    defaults = ListChoices()._asdict()
    return ListChoices(*(type(value)(saved.get(name, value)) for name, value in defaults.items()))


@lru_cache(maxsize=4 * _SAVED_VISITS)
def _text(function: BooleanFunction) -> str:
    """The position is looked at twice a second, and a promise's text may have 4 MB."""
    return function.text


def _saved(visit: Visit) -> dict[str, Any]:
    """The table itself is kept, since the file that it came from may be gone."""
    function = visit.function
    saved = {"function": [_text(function), function.name, *function.notes], "note": visit.note}
    saved["source"] = function.source
    return saved | {"list": visit.listing._asdict()} if visit.listing else saved


def _visits(saved: list[Any]) -> list[Visit]:
    """Read saved visits back, and skip any that are damaged."""
    visits = []
    for each in saved:
        with suppress(*_DAMAGE):
            text, name, *notes = map(str, each["function"])
            listing = _listing(each["list"]) if "list" in each else None
            function = parse_string(text).named(name, *notes).read_from(str(each.get("source", "")))
            visits.append(Visit(function, str(each["note"]), listing))
    return visits
