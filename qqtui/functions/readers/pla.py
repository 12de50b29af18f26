"""Espresso PLA files with binary inputs, as espresso(5) describes them."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.readers.building import CubeList, content_lines, joined, variables_note
from qqtui.functions.readers.choice import Choice, chosen_outputs
from qqtui.support import limits
from qqtui.support.errors import InputError, quoted

# What each type makes of the inputs that no row covers.
_DEFAULTS = {"f": 0, "fd": 0, "r": 1, "dr": 1, "fr": None, "fdr": None}
_DESCRIBING = (".i", ".o", ".mv", ".ilb", ".ob", ".label", ".p", ".type")
# These steer a minimiser or name the circuit. The function is the same without them.
_STEERING = (".phase", ".pair", ".symbolic", ".symbolic-output", ".model", ".name")
_OTHER_LOGIC = (".kiss", ".start_kiss", ".s", ".r", ".names", ".exdc", ".esop")
_SYNONYMS = str.maketrans("24", "-1")
_Header = dict[str, tuple[int, list[str]]]


def read_pla(text: str, source: str, choice: Choice) -> BooleanFunction:
    """The function in an Espresso PLA file."""
    choice.allow(source, "output", "all")
    header, lines = _sections(text, source)
    n, count, place = _size(header, source)
    limits.require(n, limits.PROBLEM_BITS, f"input bits in {source}")
    line, words = header.get(".type", (0, ["fd"]))
    kind = " ".join(words).lower()
    if kind not in _DEFAULTS:
        raise InputError(f"{source}, line {line}: .type is one of {', '.join(_DEFAULTS)}")
    names = _names(header, ".ob", count, source) or _names(header, ".label", count, source)
    columns = chosen_outputs(names or [str(k + 1) for k in range(count)], choice, place)
    rows = list(_rows(lines, n, count, source))
    meant = {"1": "f" in kind, "0": "r" in kind, "-": "d" in kind}
    functions = []
    for column in columns:
        terms = CubeList(n, source)
        for line, cube, marks in rows:
            if meant.get(mark := marks[column]):
                terms.add(line, cube, None if mark == "-" else int(mark))
        functions.append(terms.finish(_DEFAULTS[kind], outside_wins=True))
    rest = "outside the promise" if _DEFAULTS[kind] is None else _DEFAULTS[kind]
    notes = variables_note(_names(header, ".ilb", n, source))
    notes.append(f"PLA of type {kind}: inputs that no row covers are {rest}")
    if unused := [keyword for keyword in header if keyword in _STEERING]:
        notes.append(f"{', '.join(unused)}: no effect on the function")
    unknown = [keyword for keyword in header if keyword not in _DESCRIBING + _STEERING]
    doubts = [
        f"the keyword {quoted(keyword)} is not known, and is skipped" for keyword in unknown[:3]
    ]
    if ".p" in header and (stated := _count(header, ".p", source)) != len(rows):
        cut = ": is it cut short?" if stated > len(rows) else ""
        doubts.append(f".p announces {stated} rows, and the file has {len(rows)}{cut}")
    if meant["0"] and any(marks[column] == "3" for _, _, marks in rows for column in columns):
        doubts.append(
            "an output 3 is read as ~, as espresso(5) says; Espresso itself reads it as 0"
        )
    phase = re.search(r"(?m)^#\.phase\s+([01]+)", text)
    if phase and any(phase[1][column : column + 1] == "0" for column in columns):
        doubts.append("after #.phase 0 Espresso lists the complement; the rows are read as written")
    return joined(functions, source).named("", *notes, *(f"warning: {d}" for d in doubts))


def _sections(text: str, source: str) -> tuple[_Header, list[tuple[int, str]]]:
    """The header's directives, and the rows with their line numbers."""
    header: _Header = {}
    lines, running = [], ""
    for line, content in content_lines(text):
        keyword, *words = content.split()
        keyword = keyword.lower()
        if keyword in (".e", ".end"):
            break
        if keyword in _DESCRIBING or keyword in _STEERING:
            words = words[1:] if keyword == ".label" else words
            if header.setdefault(keyword, (line, words))[1] != words and keyword in _DESCRIBING:
                raise InputError(f"{source}, line {line}: a second, different {keyword}")
            running = keyword if keyword in (".ilb", ".ob", ".label", *_STEERING) else ""
        elif keyword.startswith("."):
            # Espresso skips what it does not know, but a mistyped .type would change the function.
            if keyword in _OTHER_LOGIC or get_close_matches(keyword[:9], [".type"], cutoff=0.7):
                raise InputError(f"{source}, line {line}: {quoted(keyword)} is not supported")
            header[keyword], running = (line, words), ""
        elif running and re.match(r"[^\W\d]|[(;]", content):  # names may run on
            header[running][1].extend(content.split())
        elif header or not re.search(r"[^\W\d]", content):  # words above the header are a title
            lines.append((line, re.sub(r"[\s|]", "", content).translate(_SYNONYMS)))
            running = ""
    return header, lines


def _size(header: _Header, source: str) -> tuple[int, int, str]:
    """The numbers of inputs and outputs, and the place that gives them."""
    if ".mv" not in header:
        n, count = _count(header, ".i", source), _count(header, ".o", source)
        return n, count, f"{source}, line {header['.o'][0]}"
    line, words = header[".mv"]
    place = f"{source}, line {line}"
    sizes = re.fullmatch(r"([0-9]{1,9}) ([0-9]{1,9}) ([0-9]{1,5})", " ".join(words))
    if not sizes or int(sizes[1]) != int(sizes[2]) + 1 or {".i", ".o"} & header.keys():
        raise InputError(
            f"{place}: inputs are binary here, so write .mv n+1 n OUTPUTS, or .i and .o"
        )
    return int(sizes[2]), int(sizes[3]), place


def _rows(
    lines: list[tuple[int, str]], n: int, count: int, source: str
) -> Iterator[tuple[int, str, str]]:
    """A row may span lines, but ends where a line does: one slip must not shift all the rest."""
    row, start = "", 0
    for k, (line, content) in enumerate(lines, 1):
        row, start = row + content, start if row else line
        if len(row) < n + count and k < len(lines):
            continue
        if len(row) != n + count or row[:n].strip("01-") or row[n:].strip("01-~3"):
            raise InputError(
                f"{source}, line {start}: expected {n} inputs and {count} outputs, each 0, 1 or -; "
                f"found {quoted(row)}"
            )
        yield start, row[:n], row[n:]
        row = ""


def _count(header: _Header, keyword: str, source: str) -> int:
    if keyword not in header:
        raise InputError(f"{source}: a PLA file needs a {keyword} line")
    line, words = header[keyword]
    digits = 5 if keyword == ".o" else 9
    if not re.fullmatch(rf"[0-9]{{1,{digits}}}", " ".join(words)):
        raise InputError(
            f"{source}, line {line}: {keyword} takes a number of up to {digits} digits"
        )
    return int(words[0])


def _names(header: _Header, keyword: str, count: int, source: str) -> list[str]:
    line, names = header.get(keyword, (0, []))
    if names and len(names) != count:
        raise InputError(f"{source}, line {line}: {len(names)} names for {count} columns")
    return names
