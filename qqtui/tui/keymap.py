"""Which key does what."""

import re
from collections.abc import Mapping

from textual.keys import key_to_character

from qqtui.tui.actions import EXPLORER, Scope

_SYMBOLS = {"up": "↑", "down": "↓", "left": "←", "right": "→", "escape": "esc", "space": "space"}


def symbol(key: str) -> str:
    """A key as people write it: `/` for Textual's `slash`."""
    character = key_to_character(key)
    return _SYMBOLS.get(key) or (character if character and character.isprintable() else key)


class Keys:
    def __init__(self, scopes: Mapping[str, Scope]) -> None:
        self.scopes = scopes
        self._bound = {
            (scope.name, action.name): action.keys.split(",")
            for scope in scopes.values()
            for action in scope.actions
        }

    def every(self, name: str, scope: str = EXPLORER.name) -> list[str]:
        return [symbol(key) for key in self._bound[scope, name]]

    def shown(self, name: str, scope: str = EXPLORER.name) -> str:
        return self.every(name, scope)[0]

    def filled(self, text: str, scope: str = EXPLORER.name) -> str:
        """The text with each `{action}` of this scope, or of the explorer, replaced by its key."""

        def key(match: re.Match[str]) -> str:
            homes = [home for home in (scope, EXPLORER.name) if (home, match[1]) in self._bound]
            return self.shown(match[1], homes[0]) if homes else match[0]

        return re.sub(r"\{(\w+)\}", key, text)
