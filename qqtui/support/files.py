"""Reading users' files within a limit, writing files whole, and the per-user data folder."""

import codecs
import json
import os
import secrets
import stat
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import count
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from qqtui.support import limits
from qqtui.support.errors import InputError, printable, quoted

PathLike = str | os.PathLike[str]

_MOST_CHOICES = 8
_SPARED: ContextVar[str | None] = ContextVar("spared", default=None)
# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
# Where Windows-1252 differs from Latin-1. Its five unused bytes get letters of their own, so that
# labels in another code page may be misspelt, but never run together.
_WINDOWS_1252 = {
    byte: bytes([byte]).decode("cp1252", errors="ignore") or chr(0x100 + byte)
    for byte in range(0x80, 0xA0)
}


def data_folder() -> Path:
    """QQTUI_HOME if it is set, or else the platform's per-user data folder."""
    if home := os.environ.get("QQTUI_HOME"):
        return Path(home).expanduser()
    from platformdirs import user_data_path

    return user_data_path("qqtui", appauthor=False)


def shown(path: PathLike) -> str:
    return printable(os.fspath(path))


def exists(path: PathLike) -> bool:
    return "\0" not in os.fspath(path) and os.path.exists(os.path.expanduser(path))


def split_choice(location: str) -> tuple[str, list[str]]:
    """The path in `path#choice#choice`, and the choices. A file's own name may hold a #."""
    parts = location.rsplit("#", _MOST_CHOICES)
    ends = (k for k in range(len(parts), 0, -1) if exists("#".join(parts[:k])))
    end = next(ends, 1)
    return "#".join(parts[:end]), parts[end:]


def checked_file(path: PathLike, limit: int) -> Path:
    """The path of a regular file of at most `limit` bytes."""
    source = Path(os.path.expanduser(path))
    try:
        status = source.stat()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {quoted(os.fspath(path), 200)}: {_cause(error)}") from None
    if not stat.S_ISREG(status.st_mode):
        raise InputError(f"cannot read {shown(path)}: it is not a regular file")
    limits.require(status.st_size, limit, f"bytes in {shown(path)}")
    return source


class Decoded(NamedTuple):
    """A file's text, and whether its encoding had to be guessed."""

    text: str
    is_guess: bool


def read_text(path: PathLike, limit: int) -> str:
    """A text file in whichever encoding it was saved, with every line ending as a newline."""
    return read_decoded(path, limit).text


def read_decoded(path: PathLike, limit: int, encoding: str | None = None) -> Decoded:
    """The same, in a stated encoding or else in the one that the file seems to have."""
    return _text(checked_file(path, limit), path, -1, encoding)


def read_head(path: PathLike, size: int) -> str:
    """The text in the first `size` bytes of a file, however long it is."""
    return _text(checked_file(path, sys.maxsize), path, size, None).text


def _text(source: Path, path: PathLike, size: int, encoding: str | None) -> Decoded:
    try:
        with source.open("rb") as stream:
            data = stream.read(size)
        text, is_guess = _decode(data, len(data) != size, encoding)
    except OSError as error:
        raise InputError(f"cannot read {shown(path)}: {_cause(error)}") from None
    except UnicodeError:
        kind = f"text in {encoding}" if encoding else "text"
        raise InputError(f"{shown(path)} is cut short or is not {kind}") from None
    if "\0" in text:
        raise InputError(f"{shown(path)} is not a text file")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    return Decoded(text, is_guess)


def _decode(data: bytes, whole: bool, stated: str | None) -> Decoded:
    """Text in the stated encoding, or that of its byte-order mark, or UTF-8, or Windows-1252."""

    def decoded(encoding: str) -> Decoded:
        return Decoded(codecs.getincrementaldecoder(encoding)().decode(data, final=whole), False)

    if stated:
        return decoded(stated)
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return decoded(encoding)
    if b"\0" in data[:2]:
        return decoded("utf-16-be" if data[0] == 0 else "utf-16-le")
    try:
        return decoded("utf-8")
    except UnicodeDecodeError:
        return Decoded(data.decode("latin-1").translate(_WINDOWS_1252), True)


def guessed_bytes(text: str) -> bytes:
    """The bytes that some text came from, if its encoding was a guess."""
    back = {ord(char): byte for byte, char in _WINDOWS_1252.items()}
    return text.translate(back).encode("latin-1", errors="replace")


def parse_json(text: str, source: str, line: int = 1) -> dict[str, Any]:
    """One JSON object, which starts on this line of the source."""
    value = load_json(text, source, line)
    if not isinstance(value, dict):
        raise InputError(f"{source}, line {line}: expected a JSON object")
    return value


def load_json(text: str, source: str, line: int = 1) -> Any:
    """Any JSON value. A repeated key is refused: readers disagree about which one counts."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            raise InputError(f"{source}: a JSON object has the same key twice")
        return found

    try:
        return json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {line + error.lineno - 1}: not valid JSON, or cut short ({error.msg})"
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(f"{source}: the JSON nests too deeply or holds a huge number") from None


def suffix_of(path: PathLike, known: Collection[str], what: str) -> str:
    """The ending that chooses an export's format."""
    suffix = Path(path).suffix.lower()
    if suffix not in known:
        raise InputError(f"{what} is saved as {', '.join(known)}; got {quoted(os.fspath(path))}")
    return suffix


@contextmanager
def sparing(path: PathLike | None) -> Iterator[None]:
    """In this block, `writing` refuses to replace a file at this path."""
    token = _SPARED.set(None if path is None else os.path.realpath(path))
    try:
        yield
    finally:
        _SPARED.reset(token)


@contextmanager
def writing(path: PathLike) -> Iterator[BinaryIO]:
    """A stream whose bytes replace `path` only once all of them are on disk."""
    partial = None
    try:
        target = Path(os.path.realpath(os.path.expanduser(path)))
        if target.exists() and not target.is_file():
            raise InputError(f"cannot write {shown(path)}: it is not a regular file")
        partial = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
        with partial.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if str(target) == _SPARED.get() and target.exists():
            raise InputError(f"{shown(path)} has appeared meanwhile, and is left as it is")
        partial.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {shown(path)}: {_cause(error)}") from None
    finally:
        if partial is not None:
            with suppress(OSError):
                partial.unlink()


def write_text(path: PathLike, text: str) -> None:
    with writing(path) as stream:
        stream.write(text.encode(errors="replace"))


def require_writable(path: PathLike) -> None:
    """Refuse a destination before the long work that would fill it."""
    target = Path(os.path.expanduser(path))
    if os.path.isdir(target):
        raise InputError(f"cannot write {shown(path)}: it is a folder")
    if not os.path.isdir(target.parent) or not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {shown(path)}: its folder is missing or read-only")


def _cause(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()


def require_format(name: object, version: object, expected: str, newest: int, source: str) -> None:
    """Refuse a file of another kind, or of a version that this release does not know."""
    if name != expected or type(version) is not int or version < 1:
        raise InputError(f"{source} is not a {expected} file: its format or version is wrong")
    if version > newest:
        raise InputError(f"{source} has format version {version}; it needs a newer qqtui")


def unused_name(stem: str, suffix: str, is_taken: Callable[[str], bool] = os.path.lexists) -> str:
    """A file name in the current folder that replaces nothing."""
    names = (f"{stem}{f'-{k}' if k > 1 else ''}{suffix}" for k in count(1))
    return next(name for name in names if not is_taken(name))
