"""Where the explorer was left, to be restored at the next launch."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

from qqtui.errors import QqtuiError
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.strings import parse_string
from qqtui.storage.store import Store


@dataclass(frozen=True)
class Position:
    collection: str = "highlights"
    function: BooleanFunction | None = None
    note: str = ""
    tab: str = "overview"
    theme: str = ""

    def to_json(self) -> dict[str, Any]:
        """The table itself is kept, since the file that it came from may be gone."""
        f = self.function
        return vars(self) | {"function": f and [f.text, f.name, *f.notes]}

    @classmethod
    def load(cls, store: Store) -> Self:
        data = store.setting("position")
        with suppress(QqtuiError, TypeError, KeyError, ValueError):
            text, name, *notes = map(str, data["function"])
            function = parse_string(text).named(name, *notes)
            return cls(
                str(data["collection"]), function, *(str(data[k]) for k in ("note", "tab", "theme"))
            )
        return cls()
