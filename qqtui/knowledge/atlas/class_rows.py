"""The CSV file with a line for each class, in which the symmetric and the monotone tables ship."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from qqtui.knowledge.facts.bounds import Bounds
from qqtui.knowledge.facts.encoding import BASIC_MEASURES, Row, row_bounds
from qqtui.support import files
from qqtui.support.errors import InputError

_FIELDS = [*BASIC_MEASURES, "lower", "upper"]
_HEADER = ",".join(["class", *_FIELDS, "certificates"])
_FILE_BYTES = 2**22  # five times the larger table

Table = Mapping[str, str]
"""The rest of each class's line, by its key. Lines are parsed only when asked for."""


class ClassRow(NamedTuple):
    """The measures and the bounds on Q_E of a class, and the certificates made for it."""

    cells: Row
    certificates: str

    @classmethod
    def read(cls, line: str) -> "ClassRow":
        """From a line without its key. An empty cell is a measure past its limit."""
        *numbers, certificates = line.split(",")
        values = [int(each) if each else None for each in numbers]
        return cls(dict(zip(_FIELDS, values, strict=True)), certificates)

    @property
    def bounds(self) -> Bounds:
        return row_bounds(self.cells)

    @property
    def line(self) -> str:
        """The inverse of `read`."""
        values = (self.cells[name] for name in _FIELDS)
        return ",".join(
            [*("" if each is None else str(each) for each in values), self.certificates]
        )


def lines_by_key(text: str) -> dict[str, str]:
    """Each line after the header, cut at its first comma."""
    pieces = (line.partition(",") for line in text.splitlines()[1:])
    return {key: rest for key, _, rest in pieces}


def read(path: files.PathLike, kind: str, belongs: Callable[[str], bool]) -> dict[str, str]:
    """The table to go on with, which is empty if there is no file yet.

    Any other file is refused, since it would be overwritten. So is a key that is not of this kind.
    """
    if not files.exists(path):
        return {}
    text = files.read_text(path, _FILE_BYTES)
    table = lines_by_key(text)
    try:
        whole = all(ClassRow.read(line).bounds.upper >= 0 for line in table.values())
    except (TypeError, ValueError):
        whole = False
    if not whole or text.splitlines()[:1] != [_HEADER] or not all(map(belongs, table)):
        raise InputError(f"{files.shown(path)} is not a table of {kind} classes; name a new file")
    return table


def write(path: files.PathLike, table: Table) -> None:
    """The classes on fewer bits go first."""
    lines = [f"{key},{table[key]}" for key in sorted(table, key=lambda key: (len(key), key))]
    files.write_text(path, "\n".join([_HEADER, *lines, ""]))
