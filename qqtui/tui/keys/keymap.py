"""Which key does what: the defaults, and the user's keys.toml over them."""

import difflib
import os
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, Self

from qqtui.support import files, limits
from qqtui.support.errors import InputError, quoted
from qqtui.tui.keys.actions import EXPLORER, Scope
from qqtui.tui.keys.spelling import symbol, textual_key

FILE = "keys.toml"


def keys_file() -> Path:
    """In QQTUI_HOME if that is set, or else in the platform's per-user configuration folder."""
    if os.environ.get("QQTUI_HOME"):
        return files.data_folder() / FILE
    from platformdirs import user_config_path

    return user_config_path("qqtui", appauthor=False) / FILE


class Keys:
    """The keys of every action. `tables` are the user's, as read from keys.toml.

    `changed` maps `scope.action` to its new keys, in the form that Textual takes.
    """

    def __init__(self, scopes: Mapping[str, Scope], tables: Mapping[str, Any] = {}) -> None:
        self.scopes = scopes
        self.changed: dict[str, str] = {}
        self._bound = {
            (scope.name, action.name): action.keys.split(",") if action.keys else []
            for scope in scopes.values()
            for action in scope.actions
        }
        for scope, table in tables.items():
            if not isinstance(table, dict):
                raise InputError(f"{quoted(scope)} must stand under a heading such as [explorer]")
            _require_known(scope, scopes, "heading")
            for name, value in table.items():
                names = [action.name for action in scopes[scope].actions]
                _require_known(name, names, f"action of [{scope}]")
                keys = _listed_keys(value, f"[{scope}] {name}")
                self._bound[scope, name] = keys
                self.changed[f"{scope}.{name}"] = ",".join(keys)
        self._give_way()
        self._require_distinct()

    @classmethod
    def load(cls, scopes: Mapping[str, Scope]) -> Self:
        """The defaults, under the user's file if there is one."""
        if not os.path.exists(path := keys_file()):
            return cls(scopes)
        import tomllib

        text = files.read_text(path, limits.FUNCTION_FILE_BYTES)
        try:
            return cls(scopes, tomllib.loads(text))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"{files.shown(path)} is not valid TOML: {error}") from None
        except ValueError as error:
            raise InputError(f"{files.shown(path)}: {error}") from None

    def _give_way(self) -> None:
        """Take from each action that `gives_way` the keys that the user has given to another."""
        chosen = [each for each in self._bound if ".".join(each) in self.changed]
        for scope, name in self._bound:
            if (scope, name) in chosen or not self.scopes[scope].action(name).gives_way:
                continue
            rivals = [
                each for each in chosen if EXPLORER.name in (scope, each[0]) or each[0] == scope
            ]
            taken = {key for rival in rivals for key in self._bound[rival]}
            free = [key for key in self._bound[scope, name] if key not in taken]
            if free != self._bound[scope, name]:
                self._bound[scope, name] = free
                # Textual needs some key for each action, and no terminal sends this one.
                self.changed[f"{scope}.{name}"] = ",".join(free) or f"unbound-{scope}-{name}"

    def _require_distinct(self) -> None:
        """The explorer's keys work in every scope, so no scope may use one again."""
        taken: dict[tuple[str, str], str] = {}
        for (scope, name), keys in self._bound.items():
            for key in keys:
                if other := taken.get((scope, key)) or taken.get((EXPLORER.name, key)):
                    raise InputError(
                        f"{symbol(key)} is the key of both {other} and [{scope}] {name}; "
                        "give one of them another"
                    )
                taken[scope, key] = f"[{scope}] {name}"

    def every(self, name: str, scope: str = EXPLORER.name) -> list[str]:
        """All the keys of an action, as people write them."""
        return [symbol(key) for key in self._bound[scope, name]]

    def shown(self, name: str, scope: str = EXPLORER.name) -> str:
        """The key to tell the user of. For an action with none, it is the way by the palette."""
        keys = self.every(name, scope)
        return keys[0] if keys else f"{self.shown('palette')} {name}"

    def filled(self, text: str, scope: str = EXPLORER.name) -> str:
        """The text with each `{action}` of this scope, or of the explorer, replaced by its key."""

        def key(match: re.Match[str]) -> str:
            homes = [home for home in (scope, EXPLORER.name) if (home, match[1]) in self._bound]
            return self.shown(match[1], homes[0]) if homes else match[0]

        return re.sub(r"\{(\w+)\}", key, text)


def _require_known(name: str, known: Collection[str], what: str) -> None:
    if name not in known:
        near = difflib.get_close_matches(name, known, 1)
        advice = f"did you mean {near[0]}?" if near else f"use {', '.join(known)}"
        raise InputError(f"{quoted(name)} is no {what}; {advice}")


def _listed_keys(value: Any, place: str) -> list[str]:
    """Textual's names for the keys of one entry. `place` names the entry in a message."""
    texts = value if isinstance(value, list) else [value]
    if not texts or not all(isinstance(text, str) for text in texts):
        raise InputError(f'{place} takes a key in quotes, or a list of them, as in ["a", "f5"]')
    try:
        return list(dict.fromkeys(map(textual_key, texts)))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
