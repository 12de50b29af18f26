"""The atlas's table of the monotone classes on at most six bits (docs/results.md)."""

from functools import cache

import numpy as np

from qqtui.classical.thresholds import increasing_form
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.classes.least_tables import ids_of, least_ids
from qqtui.knowledge.atlas import DATA
from qqtui.knowledge.atlas.class_rows import ClassRow, Table, lines_by_key

BITS = 6


@cache
def shipped() -> Table:
    """The table that ships with qqtui."""
    return lines_by_key((DATA / "monotone.csv").read_text("utf-8"))


def lookup(core: BooleanFunction) -> ClassRow | None:
    """The row of a class's simplest member, if it has six bits and is monotone but not symmetric.

    The other monotone classes are in the five-bit table, or in that of the symmetric ones.
    """
    if core.n != BITS or core.symmetric or not core.total or len(core.codes) != 2:
        return None
    if line := shipped().get(core.text):  # it is the least table of its class already
        return ClassRow.read(line)
    if (form := increasing_form(np.asarray(core.cube == core.codes[1]))) is None:
        return None
    (least,) = least_ids(BITS, ids_of(form[0].reshape(1, -1)), monotone=True).tolist()
    return ClassRow.read(shipped()[f"table:{least:0{2**BITS}b}"])
