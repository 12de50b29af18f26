"""Prove Q_E for the atlas's symmetric classes, resumably (docs/paper.md).

A class on n bits lies between the harder of its two restrictions and one more than that, so with
the sizes taken upwards it needs one certificate at most. The EXACT_k,l beyond those are taken
downwards, since most are restrictions of one on a bit more that needs no more queries.
"""

from collections.abc import Iterator

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.families import family
from qqtui.functions.npn import class_key, symmetric_classes
from qqtui.knowledge.atlas import class_rows
from qqtui.knowledge.atlas.class_rows import Table
from qqtui.knowledge.atlas.symmetric_table import (
    BITS,
    EXACT_KL_BITS,
    lookup,
    restriction_bounds,
)
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.jobs.atlas.settling import RowsReport, TableInMaking, settle
from qqtui.support import files, limits
from qqtui.support.errors import InputError


def _levels(most_bits: int) -> Iterator[tuple[int, list[BooleanFunction]]]:
    for n in range(min(most_bits, BITS) + 1):
        yield n, list(symmetric_classes(n))
    for n in range(most_bits, BITS, -1):
        pairs = ([low, high] for low in range(n) for high in range(low + 2, n - low + 1))
        yield n, [family("exact", n, pair) for pair in pairs]


def _bounds(table: Table, values: str) -> tuple[int, int]:
    """From the function's restrictions, and from those that it is a restriction of."""
    n = len(values) - 1
    lower, upper = 0, n
    if found := restriction_bounds(table, values):
        lower, upper = found.lower, n - found.bits + found.branch_upper
    wider = (lookup(table, each) for digit in "01" for each in (digit + values, values + digit))
    return lower, min([upper, *(row.bounds.upper for row in wider if row)])


def make_symmetric(
    out: files.PathLike,
    reporter: Reporter,
    bits: int = EXACT_KL_BITS,
    workers: int | None = None,
    scheduler: str | None = None,
) -> RowsReport:
    """Add to the table in `out` the classes on up to so many bits that it lacks."""
    if bits < 0:
        raise InputError(f"the number of bits cannot be negative, and is {bits}")
    limits.require(bits, limits.PROOF_SYMMETRIC_BITS, "bits for a symmetric certificate")
    files.require_writable(out)
    table = class_rows.read(out, "symmetric", lambda key: key.startswith("sym:"))
    making = TableInMaking(out, table, reporter, workers, scheduler)
    for n, functions in _levels(bits):
        wanted = {class_key(each): each.values for each in functions}
        work = [(key, *_bounds(table, wanted[key])) for key in wanted if key not in table]
        making.run(f"{n} bits", settle, work)
    return making.report()
