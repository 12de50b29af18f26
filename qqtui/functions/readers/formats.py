"""Send a file to the reader of its format."""

from pathlib import Path

from qqtui import files, limits
from qqtui.errors import InputError
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.readers import kinds
from qqtui.functions.readers.choice import Choice, parse_choice
from qqtui.functions.readers.grid import read_grid
from qqtui.functions.readers.logic import read_bf, read_dimacs, read_truth
from qqtui.functions.readers.pla import read_pla
from qqtui.functions.readers.structured import read_json, read_npy
from qqtui.functions.readers.tables import read_table

_WORKBOOKS = (".xlsx", ".xls", ".ods", ".numbers")
_BY_SUFFIX = {
    ".pla": read_pla,
    ".bf": read_bf,
    ".truth": read_truth,
    **dict.fromkeys((".cnf", ".dnf", ".dimacs"), read_dimacs),
    **dict.fromkeys((".json", ".jsonl"), read_json),
}


def read_function(location: str) -> BooleanFunction:
    """Read `path`, or `path#choice` where the file has several outputs or two readings."""
    path, parts = files.split_choice(location)
    kind = kinds.file_kind(path)
    if kind is not None and kind != "function" and not (parts and kind in ("list", "table")):
        raise kinds.misdirected(path, kind)
    function = _read(path, files.shown(path), parse_choice(parts))
    return function.named(files.shown("#".join([Path(path).name, *parts])))


def _read(path: str, source: str, choice: Choice) -> BooleanFunction:
    suffix = Path(path).suffix.lower()
    if suffix == ".npy":
        return read_npy(path, source, choice)
    if suffix in _WORKBOOKS and files.exists(path):
        raise InputError(f"{source} is a workbook; save the sheet as CSV")
    text = files.read_text(path, limits.FUNCTION_FILE_BYTES)
    if not text.strip():
        raise InputError(f"{source} is empty")
    if kinds.PLA.search(text):
        return read_pla(text, source, choice)
    if kinds.DIMACS.search(text):
        return read_dimacs(text, source, choice)
    if suffix in _BY_SUFFIX or text.lstrip()[0] in "{[":
        return _BY_SUFFIX.get(suffix, read_json)(text, source, choice)
    return read_table(read_grid(text, source, choice), choice)
