"""What a file is, from its first lines: qqtui saves several kinds, and each has its own command."""

import os
import re
import shlex
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Literal

from qqtui.functions.readers import lists
from qqtui.functions.readers.table.cells import is_value
from qqtui.functions.readers.table.lines import count_rows
from qqtui.functions.strings import names_file, resembles_function
from qqtui.support import files
from qqtui.support.errors import InputError

Kind = Literal["certificate", "algorithm", "table", "list", "function"]

_HEAD_BYTES = 2**16
_HEAD_LINES = 30
CIRCUITS = {".blif": "BLIF", ".aig": "AIGER", ".aag": "AIGER", ".v": "Verilog", ".bench": "BENCH"}
"""Formats of circuits, which are not read, by the endings of their files."""
_CIRCUIT_SIGNS = {
    "BLIF": re.compile(r"(?m)^[ \t]*\.inputs\s"),
    "AIGER": re.compile(r"\Aa[ai]g( [0-9]+){5}"),
    "Verilog": re.compile(r"(?m)^[ \t]*module\s+\w+\s*[(;#]"),
    "BENCH": re.compile(r"(?m)^INPUT\(\w+\)\s*$"),
}
_BY_SUFFIX: dict[str, Kind] = {
    **dict.fromkeys((".npz", ".qpy"), "algorithm"),
    **dict.fromkeys(CIRCUITS, "function"),
    **dict.fromkeys((".pla", ".bf", ".truth", ".cnf", ".dnf", ".dimacs", ".npy"), "function"),
}
_WHAT: dict[Kind, tuple[str, str]] = {
    "certificate": ("a certificate", "check it with: qqtui verify {}"),
    "algorithm": ("an algorithm", "run it with: qqtui run {}"),
    "table": ("an exported table", "show its functions with: qqtui list {}"),
    "list": ("a list of functions", "show them with: qqtui list {}"),
    "function": ("one function", "describe it with: qqtui info {}"),
}
# A row such as `T | F | T` has the syntax of a formula.
_LETTERS = re.compile(r"[TFtfXx01| ]+|([A-Z] +)+[A-Z]")
# A header with no rows, and a name that only the store knows.
_NO_FUNCTION = re.compile(r"([A-Za-z][0-9]*\s++)*+[A-Za-z][0-9]*|my:.*")
PLA = re.compile(r"(?im)^[ \t]*\.(i|mv)\s")
DIMACS = re.compile(r"(?im)^[ \t]*p\s+[cd]nf\s")


def circuit_format(text: str) -> str | None:
    """The name of the circuit format that a text starts like, if any."""
    head = text[:_HEAD_BYTES]
    return next((name for name, sign in _CIRCUIT_SIGNS.items() if sign.search(head)), None)


def kind_of(text: files.PathLike) -> Kind | None:
    """None for a function string, a missing file or a file of no known kind. It never raises."""
    path = os.fspath(text).strip()
    if isinstance(text, str) and not names_file(path):
        return None
    return file_kind(path) if files.exists(path) or "#" not in path else _chosen_kind(path)


def _chosen_kind(location: str) -> Kind | None:
    return "function" if files.exists(files.split_choice(location)[0]) else None


def file_kind(path: files.PathLike) -> Kind | None:
    """The kind of the file at a path, by its ending or else by its first lines."""
    with suppress(InputError):
        if kind := _BY_SUFFIX.get(Path(path).suffix.lower()):
            return kind if os.path.isfile(os.path.expanduser(path)) else None
        return _text_kind(files.read_head(path, _HEAD_BYTES))
    return None


def _text_kind(head: str) -> Kind | None:
    """What a text file holds, judged by its start. None if that does not show it."""
    structured = head.lstrip()[:1] == "{"
    if structured and re.search(r'"qqtui-certificate"|"(claim|blocks|multipliers)"\s*:', head):
        return "certificate"
    if structured and re.search(r'"qqtui-algorithm"|"(unitaries|query_index)"\s*:', head):
        return "algorithm"
    if PLA.search(head) or DIMACS.search(head) or circuit_format(head):
        return "function"
    form = lists.table_format(head)
    lines: list[str] = []
    with suppress(InputError):  # the head may end within a line
        lines.extend(line.text for line in islice(lists.function_lines(head, ""), _HEAD_LINES))
    strings = sum(resembles_function(line) for line in lines if not _LETTERS.fullmatch(line))
    if form == "embedded" or (form and re.search(r'(?i)function"?\s*[,;\t|:].*\bname\b', head)):
        return "table"
    if form and (strings or not lines):
        return "table"
    if structured or (head.lstrip()[:1] == "[" and not strings):
        return "function"
    tables = sum(bool(re.fullmatch(r"[01*]{4,}", s)) and len(s).bit_count() == 1 for s in lines)
    tables += sum(text[0] + text[-1] == "[]" for text in lines if text)
    values = max(count_rows(head) - tables, 0)
    if not form and (strings > values or (tables == len(lines) > 1)):
        return "list"
    return "function" if values or tables or all(map(is_value, lines[1:] or "?!")) else None


def lone_string(path: files.PathLike) -> lists.ListedFunction | None:
    """The only line of a text file, but for comments and a heading, if it could name a function."""
    if Path(path).suffix.lower() in _BY_SUFFIX:
        return None
    with suppress(InputError):
        text = files.read_head(path, _HEAD_BYTES)
        if os.path.getsize(os.path.expanduser(path)) <= _HEAD_BYTES and not lists.table_format(
            text
        ):
            lines = list(islice(lists.function_lines(text, ""), 2))
            if len(lines) == 1 and not _NO_FUNCTION.fullmatch(lines[0].text):
                return None if names_file(lines[0].text) else lines[0]
    return None


def misdirected(path: files.PathLike, kind: Kind) -> InputError:
    """The error for a file that was given to the wrong command."""
    what, advice = _WHAT[kind]
    name = files.shown(path)
    if Path(path).suffix.lower() == ".qpy":
        return InputError(f"{name} is a circuit for Qiskit; save the algorithm as .npz to run it")
    return InputError(f"{name} is {what}; {advice.format(shlex.quote(name))}")
