"""The atlas's table of total symmetric functions: its file, and the bounds that its rows give."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key
from qqtui.knowledge.atlas import DATA
from qqtui.knowledge.facts.bounds import Bounds
from qqtui.knowledge.facts.encoding import BASIC_MEASURES, Row, row_bounds
from qqtui.support import files
from qqtui.support.errors import InputError

BITS = 12
"""Every class on up to so many bits has a row."""
EXACT_KL_BITS = 20
"""So has every EXACT_k,l with l - k >= 2 on up to so many."""
_FIELDS = [*BASIC_MEASURES, "lower", "upper"]
_HEADER = ",".join(["class", *_FIELDS, "certificates"])
_FILE_BYTES = 2**22  # twenty times the whole table

Table = Mapping[str, str]
"""The rest of each class's line, by its key. Lines are parsed only when asked for."""


class SymmetricRow(NamedTuple):
    """The measures and the bounds on Q_E of a class, and the certificates made for it."""

    cells: Row
    certificates: str

    @classmethod
    def read(cls, line: str) -> "SymmetricRow":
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


def _lines(text: str) -> dict[str, str]:
    """Each line after the header, cut at its first comma."""
    pieces = (line.partition(",") for line in text.splitlines()[1:])
    return {key: rest for key, _, rest in pieces}


@cache
def shipped() -> Table:
    """The table that ships with qqtui."""
    return _lines((DATA / "symmetric.csv").read_text("utf-8"))


def read(path: files.PathLike) -> dict[str, str]:
    """A table to go on with. Any other file is refused, since it would be overwritten."""
    text = files.read_text(path, _FILE_BYTES)
    table = _lines(text)
    try:
        whole = all(SymmetricRow.read(line).bounds.upper >= 0 for line in table.values())
    except (TypeError, ValueError):
        whole = False
    if not whole or text.splitlines()[:1] != [_HEADER]:
        raise InputError(
            f"{files.shown(path)} is not a table of symmetric classes; name a new file"
        )
    return table


def write(path: files.PathLike, table: Table) -> None:
    """The classes on fewer bits go first."""
    lines = [f"{key},{table[key]}" for key in sorted(table, key=lambda key: (len(key), key))]
    files.write_text(path, "\n".join([_HEADER, *lines, ""]))


def lookup(table: Table, values: str) -> SymmetricRow | None:
    """The row of the function with these outputs, by weight."""
    line = table.get(class_key(BooleanFunction.from_weights(values)))
    return None if line is None else SymmetricRow.read(line)


class RestrictionBounds(NamedTuple):
    """What is known of the restrictions of a symmetric function to so many `bits`.

    The hardest needs `lower` queries, and has `ones` bits fixed to 1. None needs more than
    `branch_upper`.
    """

    bits: int
    ones: int
    lower: int
    branch_upper: int


def restriction_bounds(table: Table, values: str) -> RestrictionBounds | None:
    """The bounds of the largest restrictions that the table holds all of."""
    n = len(values) - 1
    bits = min(n - 1, BITS)
    if bits < 0:
        return None
    found = [lookup(table, values[ones : ones + bits + 1]) for ones in range(n - bits + 1)]
    rows = [row.bounds for row in found if row]
    if len(rows) < len(found):
        return None
    lowers = [row.lower for row in rows]
    upper = max(row.upper for row in rows)
    return RestrictionBounds(bits, lowers.index(max(lowers)), max(lowers), upper)
