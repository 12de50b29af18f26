"""The atlas's table of total symmetric functions, and the bounds that its rows give."""

from functools import cache
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key
from qqtui.knowledge.atlas import DATA
from qqtui.knowledge.atlas.class_rows import ClassRow, Table, lines_by_key

BITS = 12
"""Every class on up to so many bits has a row."""
EXACT_KL_BITS = 20
"""So has every EXACT_k,l with l - k >= 2 on up to so many."""


@cache
def shipped() -> Table:
    """The table that ships with qqtui."""
    return lines_by_key((DATA / "symmetric.csv").read_text("utf-8"))


def lookup(table: Table, values: str) -> ClassRow | None:
    """The row of the function with these outputs, by weight."""
    line = table.get(class_key(BooleanFunction.from_weights(values)))
    return None if line is None else ClassRow.read(line)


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
