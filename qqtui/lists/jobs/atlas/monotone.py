"""Prove Q_E for every monotone class on at most six bits, resumably (docs/results.md).

A first pass gives each class its measures, and its bounds from the five-bit table and from simple
proofs. A second pass closes with certificates the gaps that those leave.
"""

from qqtui.functions.classes.monotone import monotone_keys
from qqtui.functions.strings import parse_string
from qqtui.knowledge.atlas import class_rows, five_bit_table, monotone_table
from qqtui.knowledge.atlas.class_rows import ClassRow
from qqtui.knowledge.facts.bounds import Bounds, tightest
from qqtui.knowledge.facts.encoding import row_bounds, to_row
from qqtui.knowledge.facts.records import Facts
from qqtui.knowledge.studies.bounds import basic_measures, bounds_of
from qqtui.knowledge.studies.five_bit_descent import descend
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.jobs.atlas.settling import RowsReport, TableInMaking, settle
from qqtui.support import files, limits
from qqtui.support.errors import InputError


def bounded(_: Reporter, key: str) -> str:
    """The line of a class before any certificate. It takes nothing from the shipped line."""
    function = parse_string(key)
    if (row := five_bit_table.row_of(function)) is None:
        descent = descend(function.table, function.used_variables)
        from_table = Bounds(descent.lower, descent.upper)
    else:
        from_table = row_bounds(five_bit_table.cells(row))
    bounds = tightest([from_table, *bounds_of(function)])
    return ClassRow(to_row(Facts(*basic_measures(function)), bounds), "").line


def make_monotone(
    out: files.PathLike,
    reporter: Reporter,
    bits: int = monotone_table.BITS,
    workers: int | None = None,
    scheduler: str | None = None,
) -> RowsReport:
    """Add to the table in `out` the classes that it lacks, and try again those left undecided."""
    if bits < 0:
        raise InputError(f"the number of bits cannot be negative, and is {bits}")
    limits.require(bits, monotone_table.BITS, "bits of the monotone table", "ask for fewer")
    files.require_writable(out)
    table = class_rows.read(out, "monotone", monotone_table.shipped().__contains__)
    making, keys = TableInMaking(out, table, reporter, workers, scheduler), monotone_keys(bits)
    making.run("bounding", bounded, [(key,) for key in keys if key not in table])
    known = {key: ClassRow.read(table[key]).bounds for key in keys}
    gaps = [(key, each.lower, each.upper) for key, each in known.items() if not each.meet]
    making.run("proving", settle, gaps)
    return making.report()
