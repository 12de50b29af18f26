"""Between a key as people write it and Textual's name for it.

An ordinary terminal sends some combinations as other keys, and Textual reads some as others again.
A binding for one of those would never act, so it is refused. The tests hold these rules against
Textual's own parser.
"""

import re
import string
import unicodedata

from textual.binding import Binding
from textual.keys import key_to_character

from qqtui.support.errors import InputError, quoted

_SYMBOLS = {"up": "↑", "down": "↓", "left": "←", "right": "→", "escape": "esc", "space": "space"}
_NAMED = ("enter", "backspace", "delete", "insert", "home", "end", "pageup", "pagedown", *_SYMBOLS)
_SYNONYMS = {"esc": "escape", "return": "enter"}
_MODIFIERS = {"alt", "ctrl", "shift"}
_FUNCTION_KEYS = 12
_CONTROL_SPACE = "ctrl+@"
# These keys are sent as one control character, which has no room for a modifier.
_SINGLE_BYTE = ("enter", "escape", "space", "backspace")
_ARRIVES_AS = {
    "alt+b": "ctrl+left",
    "alt+f": "ctrl+right",
    "alt+backspace": "ctrl+w",
    "alt+shift+backspace": "ctrl+w",
    "ctrl+h": "backspace",
    "ctrl+i": "tab",
    "ctrl+m": "enter",
}
_RESERVED = {
    "tab": "it moves the focus",
    "shift+tab": "it moves the focus",
    "ctrl+c": "it copies or quits",
    "ctrl+q": "it quits",
}


def symbol(key: str) -> str:
    """A key as people write it: `/` for Textual's `slash`."""
    if key in _SYMBOLS:
        return _SYMBOLS[key]
    if key in _NAMED or "+" in key:
        return key
    character = key_to_character(key) or _SHORT_NAMES.get(key)
    return character or key


def character_key(character: str) -> str:
    """Textual's name for the key that types a character."""
    # A binding's own syntax has no way to write these two.
    if character == ",":
        return "comma"
    if character.isspace():
        return unicodedata.name(character).lower().replace(" ", "_")
    (binding,) = Binding.make_bindings([(character, "")])
    return binding.key


# Textual shortens a few of Unicode's names, such as `solidus` to `slash`.
_SHORT_NAMES = {character_key(character): character for character in string.punctuation}


def textual_key(text: str) -> str:
    """Textual's name for a key as a user writes it. A key that cannot be bound is refused.

    >>> textual_key("/"), textual_key("Shift+G"), textual_key("shift+ctrl+up")
    ('slash', 'G', 'ctrl+shift+up')
    """
    text = unicodedata.normalize("NFC", text)
    if len(text) == 1 and text.isprintable():
        return character_key(text)
    *modifiers, last = text.lower().split("+")
    held, last = set(modifiers), _SYNONYMS.get(last, last)
    key = "+".join([*sorted(held), last])
    if key == _CONTROL_SPACE:
        return key
    _require_free(key, key)
    is_letter = re.fullmatch("[a-z]", last)
    is_function_key = re.fullmatch("f[1-9][0-9]?", last)
    if not (held <= _MODIFIERS and (last in _NAMED or is_function_key or (held and is_letter))):
        raise InputError(
            f"{quoted(text)} is no key; write one character, f1 to f{_FUNCTION_KEYS}, or "
            f"{', '.join(_NAMED)}; ctrl+, alt+ or shift+ may come before a letter or a name"
        )
    if is_letter and held == {"shift"}:
        return last.upper()
    if is_function_key:
        _require_function_key(key, held, int(last[1:]))
    arrives = _arrives_as(held, last)
    if arrives != key:
        _require_free(key, arrives)
        raise InputError(f'{key} arrives from a terminal as {arrives}; write "{arrives}"')
    return key


def _require_free(key: str, arrives: str) -> None:
    if arrives in _RESERVED:
        reason = _RESERVED[arrives]
        if arrives != key:
            reason = f"a terminal sends it as {arrives}, and {reason}"
        raise InputError(f"{key} cannot be rebound, as {reason}")


def _require_function_key(key: str, held: set[str], number: int) -> None:
    if number > _FUNCTION_KEYS:
        raise InputError(
            f"{key} never arrives from a terminal; write f1 to f{_FUNCTION_KEYS}, "
            'alone or as in "shift+f1"'
        )
    if number == 3 and held:  # it is sent as the same bytes as a report of the cursor's place
        raise InputError(f'{key} never arrives from a terminal; write "f3", or use another key')


def _arrives_as(held: set[str], last: str) -> str:
    """The key that Textual reports when `last` is pressed with these modifiers."""
    key = "+".join([*sorted(held), last])
    if "ctrl" in held and len(last) == 1:
        key = f"ctrl+{last}"  # a control character says nothing of shift or alt
    if key in _ARRIVES_AS:
        return _ARRIVES_AS[key]
    if "ctrl" in held and last == "space":
        return _CONTROL_SPACE
    return last if last in _SINGLE_BYTE else key
