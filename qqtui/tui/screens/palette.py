"""The command palette: every action, every collection, and functions by name or ID.

Textual's own palette raises errors when keys arrive faster than it opens and closes.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial

from qqtui.functions.graph_properties import PROPERTIES
from qqtui.functions.strings import FORMS, parse_string
from qqtui.knowledge.storage.kept import MENTION
from qqtui.knowledge.studies.titles import title
from qqtui.lists.catalogue.collections import names_collection, open_collection
from qqtui.support.errors import QqtuiError
from qqtui.tui.screens.dialogs import Hit, Picker, narrowed
from qqtui.tui.work.session import Session

_MOST_FUNCTIONS = 30


@cache
def _listed_functions() -> dict[str, str]:
    """What each function string that is worth finding stands for."""
    found: dict[str, str] = {}
    for collection in map(open_collection, ("highlights", "families", "npn:4")):
        for entry in map(collection.entry, range(collection.size)):
            if entry.text not in found:
                found[entry.text] = f"{title(parse_string(entry.text))}  {entry.note}".strip()
    for family in FORMS.values():
        found[family.example] = f"{family.usage}, {family.meaning}"
    for name, described in PROPERTIES.items():
        found[f"graph:4:{name}"] = f"a graph on 4 vertices {described.meaning}"
    return found | {"nae:3@nae:3": "G@F, the composition G(F, ..., F) on separate bits"}


class Palette(Picker):
    """Lists the actions and collections at once, and looks for functions on a thread."""

    def __init__(
        self,
        session: Session,
        actions: Sequence[Hit],
        open_collection: Callable[[str], object],
        open_function: Callable[[str], object],
    ) -> None:
        super().__init__("Search", "an action, or a function's name or ID")
        self._session, self._open_function = session, open_function
        self._open_collection = open_collection
        self._fixed = [*actions]

    def search(self, query: str) -> None:
        if query.strip():
            self._session.threads.run(partial(self._find, query), partial(self.found, query))
        else:
            self.found(query, self._fixed)

    def _find(self, query: str) -> list[Hit]:
        """What is typed out in full comes first, then actions, then named functions."""

        def hit(text: str, meaning: str) -> Hit:
            return f"function: {text}  {meaning}", partial(self._open_function, text)

        typed = query.strip()
        first: list[Hit] = []
        mine = self._session.store.mine()
        named = {f"my:{name}": "" for name in mine.functions} | _listed_functions()
        if not typed.isalpha() and typed not in named and names_collection(typed):
            first = [(f"collection: {typed}", partial(self._open_collection, typed))]
        # One word is a formula too, but it is far likelier to be a search.
        elif typed in named or not (typed.isidentifier() or len(typed) == 1):
            with suppress(QqtuiError):
                read = mine.resolve if MENTION.search(typed) else parse_string
                first = [hit(typed, named.pop(typed, "") or title(read(typed)))]
        for family in mine.families.values():
            if family.name in typed or family.usage.startswith(typed):
                name = family.collection()
                first.append((f"collection: {name}", partial(self._open_collection, name)))
        last = narrowed([hit(*pair) for pair in named.items()], query)[:_MOST_FUNCTIONS]
        return [*first, *narrowed(self._fixed, query), *last]
