"""Send a file to the reader of its format."""

import os
import re
import shlex
from contextlib import suppress
from pathlib import Path

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.readers import code_pages, kinds
from qqtui.functions.readers.building import located
from qqtui.functions.readers.choice import parse_choice
from qqtui.functions.readers.logic import BASES, read_bf, read_dimacs, read_truth
from qqtui.functions.readers.pla import read_pla
from qqtui.functions.readers.structured import read_json, read_npy
from qqtui.functions.readers.table import letters
from qqtui.functions.readers.table.lines import read_grid
from qqtui.functions.readers.table.rule import read_table
from qqtui.functions.strings import parse_string
from qqtui.support import files, limits
from qqtui.support.errors import InputError

_WORKBOOKS = (".xlsx", ".xls", ".ods", ".numbers")
_DEFINES = re.compile(r"\$?[A-Za-z]\w*\s*(\([A-Za-z][^=]*)?:?=")  # unlike the row f(00) = 1
_BY_SUFFIX = {
    ".pla": read_pla,
    ".bf": read_bf,
    **dict.fromkeys((".cnf", ".dnf", ".dimacs"), read_dimacs),
    **dict.fromkeys((".json", ".jsonl"), read_json),
}


def read_function(location: str) -> BooleanFunction:
    """Read `path`, or `path#choice` where the file has several outputs or two readings."""
    path, parts = files.split_choice(location)
    kind = kinds.file_kind(path)
    name = files.shown("#".join([Path(path).name, *parts]))
    line = kinds.lone_string(path) if kind in ("list", "function", None) and not parts else None
    if line and (kind == "list" or _DEFINES.match(line.text)):
        with located(f"{files.shown(path)}, line {line.number}"):
            return parse_string(line.text).named(name)
    if kind is not None and kind != "function" and not (parts and kind in ("list", "table")):
        raise kinds.misdirected(path, kind)
    try:
        return _read(path, files.shown(path), parts).named(name)
    except InputError:
        # It is no table. Numbers alone have had their reading, and their refusal stands.
        if line and re.search(r"[^\W\d]|^\{[^:]*\}$", line.text):
            with suppress(InputError):
                return parse_string(line.text).named(name)
        raise


def require_kind(path: files.PathLike, *wanted: kinds.Kind) -> None:
    """Refuse a file that is clearly of another kind. A damaged one is left to its own reader."""
    kind = kinds.file_kind(path)
    if kind == "function" and Path(path).suffix.lower() == ".json":
        try:
            read_function(os.fspath(path))
        except InputError:
            return
    if kind is not None and kind not in wanted:
        raise kinds.misdirected(path, kind)


def _read(path: str, source: str, parts: list[str]) -> BooleanFunction:
    """Hand the file to the reader of its format. `parts` are the choices after its `#`."""
    suffix = Path(path).suffix.lower()
    if suffix == ".npy":
        return read_npy(path, source, parse_choice(parts))
    if suffix in _WORKBOOKS and files.exists(path):
        raise InputError(f"{source} is a workbook; save the sheet as CSV")
    if suffix in kinds.CIRCUITS and files.exists(path):
        raise _circuit(source, kinds.CIRCUITS[suffix])
    encoding, parts = code_pages.chosen_encoding(parts)
    text, is_guess = files.read_decoded(path, limits.FUNCTION_FILE_BYTES, encoding)
    if not text.strip():
        raise InputError(f"{source} is empty")
    if not is_guess:
        return _read_text(text, suffix, source, parts)
    return code_pages.read_on_a_guess(text, lambda: _read_text(text, suffix, source, parts))


def _read_text(text: str, suffix: str, source: str, parts: list[str]) -> BooleanFunction:
    is_one_hex_line = "hex" in parts and re.fullmatch(r"\s*(0x)?[0-9a-fA-F]+\s*", text)
    if kinds.PLA.search(text):
        return read_pla(text, source, parse_choice(parts))
    if kinds.DIMACS.search(text):
        return read_dimacs(text, source, parse_choice(parts))
    if circuit := kinds.circuit_format(text):
        raise _circuit(source, circuit)
    if suffix == ".truth" or is_one_hex_line:
        return read_truth(text, source, parse_choice(parts, BASES))
    choice = parse_choice(parts)
    if suffix in _BY_SUFFIX or text.lstrip()[0] in "{[":
        return _BY_SUFFIX.get(suffix, read_json)(text, source, choice)
    if "letters" in choice:
        return read_table(letters.letter_grid(text, source, choice), choice)
    try:
        return read_table(read_grid(text, source, choice), choice)
    except InputError as error:
        raise letters.with_hint(error, text) from None


def _circuit(source: str, name: str) -> InputError:
    script = shlex.quote(f"read {source}; collapse; write_pla out.pla")
    first = "Turn it into binary AIGER with aigtoaig, and then " if source.endswith(".aag") else ""
    return InputError(
        f"{source} is a circuit in {name}, which qqtui does not read. {first}ABC turns a circuit "
        f"into a truth table that qqtui does read: abc -c {script}"
    )
