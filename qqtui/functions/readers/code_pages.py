"""Files that are not in Unicode. Their bytes do not say which code page they are in."""

import codecs
import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from qqtui.functions.boolean import BooleanFunction
from qqtui.support import files
from qqtui.support.errors import InputError, quoted

_OTHERS = {"cp1251": "Cyrillic", "cp932": "Shift JIS", "cp949": "Korean", "gbk": "Chinese"}
_FOREIGN_WORD = re.compile(r"[^\x00-\x7f][^\t\n ,;\"]{0,19}")


def chosen_encoding(parts: list[str]) -> tuple[str | None, list[str]]:
    """The encoding that `#encoding=NAME` chooses, if any, and the other choices."""
    names = [part.partition("=")[2] for part in parts if part.lower().startswith("encoding=")]
    others = [part for part in parts if not part.lower().startswith("encoding=")]
    if not names:
        return None, others
    try:
        "".encode(names[-1])  # this refuses codecs that are no text encodings, too
    except (LookupError, ValueError):
        cause = f"{quoted(names[-1])} is no known encoding; try {', '.join(_OTHERS)}"
        raise InputError(cause) from None
    return codecs.lookup(names[-1]).name, others


def read_on_a_guess(text: str, read: Callable[[], BooleanFunction]) -> BooleanFunction:
    """Read text that was taken to be Windows-1252, and say so wherever that may matter."""
    doubt = f"the file is not UTF-8, and its encoding was guessed to be Windows-1252{_hint(text)}"
    try:
        function = read()
    except InputError as error:
        raise InputError(f"{error}\n  Note that {doubt}") from None
    shown = [*map(str, function.outputs), *(note.replace("…", "") for note in function.notes)]
    if all(map(str.isascii, shown)):
        return function
    return function.named("", f"warning: {doubt}")


def _hint(text: str) -> str:
    """How the first word that is not ASCII reads in some other code pages."""
    word = _FOREIGN_WORD.search(text)
    readings = list(_readings(word[0])) if word else []
    if not readings:
        return "; to name another, write FILE#encoding=NAME"
    return f"; if {quoted(word[0] if word else '')} should be {', or '.join(readings)}"


def _readings(word: str) -> Iterator[str]:
    data = files.guessed_bytes(word)
    for encoding, name in _OTHERS.items():
        with suppress(UnicodeError):
            yield f"{quoted(data.decode(encoding))} ({name}) write FILE#encoding={encoding}"
