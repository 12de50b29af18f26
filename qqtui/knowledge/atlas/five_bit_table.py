"""The shipped table of every class on at most five bits: its file, and looking a class up."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.five_bit_classes import least_ids
from qqtui.knowledge.atlas import DATA
from qqtui.knowledge.facts.encoding import Row
from qqtui.support import files
from qqtui.support.arrays import Ints

BITS = 5
_ENTRIES = 1 << BITS
# The name carries the format's version.
FILE = "table-v1.npz"
COLUMNS = ("n", "d", "na", "deg", "f2", "pairs", "parity", "lower", "upper")
_FIELDS = {"d": "D", "na": "nonadaptive", "deg": "degree", "f2": "f2_degree"}


def write(path: files.PathLike, ids: Ints, columns: Mapping[str, Ints]) -> None:
    """The IDs go as the steps between them, one byte's plane after another, which packs well."""
    steps = np.diff(ids, prepend=0).astype("<u4").view(np.uint8).reshape(-1, 4).T.copy()
    with files.writing(path) as stream:
        arrays: dict[str, Any] = {name: columns[name].astype(np.int8) for name in COLUMNS}
        np.savez_compressed(stream, steps=steps, **arrays)


@cache
def column(name: str) -> Ints:
    """One of `COLUMNS`, in the order of `ids`."""
    with np.load(DATA / "five_bits" / FILE, allow_pickle=False) as arrays:
        values: Ints = arrays[name]
    values.flags.writeable = False
    return values


@cache
def ids() -> Ints:
    """The least ID of each class, ascending."""
    values = np.cumsum(column("steps").T.copy().view("<u4").ravel(), dtype=np.int64)
    values.flags.writeable = False
    return values


def rows_of(numbers: Ints) -> Ints:
    """The row of the class of each 5-bit ID."""
    return ids().searchsorted(least_ids(numbers))


def ids_of(tables: Ints) -> Ints:
    """The 5-bit ID of each row, a table on at most five bits, with unused bits added."""
    widened = tables.repeat(_ENTRIES // tables.shape[1], axis=1)
    numbers: Ints = widened @ (1 << np.arange(_ENTRIES)[::-1])
    return numbers


def row_of(core: BooleanFunction) -> int | None:
    """The row of a function without unused bits, if it is total with at most two outputs."""
    if core.n > BITS or not core.total or len(core.codes) > 2:
        return None
    return int(rows_of(ids_of((core.answers != core.codes[0])[None]))[0])


def cells(row: int) -> Row:
    """The basic measures of a class, with the table's bounds on Q_E."""
    return {_FIELDS.get(name, name): int(column(name)[row]) for name in COLUMNS if name != "n"}
