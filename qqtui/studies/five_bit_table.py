"""The shipped table of every class on at most five bits: its file, and looking a class up."""

import io
from collections.abc import Mapping
from functools import cache
from importlib import resources

import numpy as np

from qqtui import files
from qqtui.functions.bits import Ints

# The name carries the format's version.
FILE = "table-v1.npz"
COLUMNS = ("n", "d", "na", "deg", "f2", "pairs", "parity", "lower", "upper")


def write(path: files.PathLike, ids: Ints, columns: Mapping[str, Ints]) -> None:
    """The IDs go as the steps between them, one byte's plane after another, which packs well."""
    steps = np.diff(ids, prepend=0).astype("<u4").view(np.uint8).reshape(-1, 4).T.copy()
    with files.writing(path) as stream:
        arrays = {name: columns[name].astype(np.int8) for name in COLUMNS}
        np.savez_compressed(stream, steps=steps, **arrays)


@cache
def column(name: str) -> Ints:
    """One of `COLUMNS`, in the order of `ids`."""
    data = resources.files("qqtui").joinpath("data/five_bits", FILE).read_bytes()
    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
        values: Ints = arrays[name]
    values.flags.writeable = False
    return values


@cache
def ids() -> Ints:
    """The least ID of each class, ascending."""
    values = np.cumsum(column("steps").T.copy().view("<u4").ravel(), dtype=np.int64)
    values.flags.writeable = False
    return values
