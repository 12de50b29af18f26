"""Prove Q_E for the atlas's symmetric classes, resumably (docs/paper.md).

A class on n bits lies between the harder of its two restrictions and one more than that, so with
the sizes taken upwards it needs one certificate at most. The EXACT_k,l beyond those are taken
downwards, since most are restrictions of one on a bit more that needs no more queries.
"""

import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.families import family
from qqtui.functions.npn import class_key, symmetric_classes
from qqtui.functions.strings import parse_string
from qqtui.knowledge.atlas import symmetric_table
from qqtui.knowledge.atlas.symmetric_table import (
    BITS,
    EXACT_KL_BITS,
    SymmetricRow,
    Table,
    lookup,
    restriction_bounds,
)
from qqtui.knowledge.facts.bounds import Bounds, tightest
from qqtui.knowledge.facts.encoding import to_row
from qqtui.knowledge.facts.records import Facts
from qqtui.knowledge.studies.bounds import basic_measures, bounds_of
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.jobs.executors import run_locally, run_on_cluster
from qqtui.support import files, limits
from qqtui.support.errors import InputError, LimitError, QqtuiError, UndecidedError

_SAVE_SECONDS = 10  # the most finished work that a kill can lose


@dataclass(frozen=True)
class SymmetricReport:
    classes: int
    proven: int
    certificates: int
    undecided: list[str]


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


def settle(_: Reporter, key: str, lower: int, upper: int) -> str:
    """The line of a class, once certificates have closed what they can of its gap."""
    from qqtui.quantum.proofs.search import find_certificate

    function, made = parse_string(key), []
    simple = tightest(bounds_of(function))
    lower, upper = max(lower, simple.lower), min(upper, simple.upper)
    if lower > upper:
        raise QqtuiError(f"its bounds contradict each other: {lower} and {upper}")
    for queries in range(lower, upper):
        try:
            claim = find_certificate(function, queries, with_bound=False).claim
        except (UndecidedError, LimitError):
            continue
        made.append(f"{queries}:{claim}")
        if claim == "exact":
            upper = queries
            break
        lower = queries + 1
    cells = to_row(Facts(*basic_measures(function)), Bounds(lower, upper))
    return SymmetricRow(cells, " ".join(made)).line


def make_symmetric(
    out: files.PathLike,
    reporter: Reporter,
    bits: int = EXACT_KL_BITS,
    workers: int | None = None,
    scheduler: str | None = None,
) -> SymmetricReport:
    """Add to the table in `out` the classes on up to so many bits that it lacks."""
    if bits < 0:
        raise InputError(f"the number of bits cannot be negative, and is {bits}")
    limits.require(bits, limits.PROOF_SYMMETRIC_BITS, "bits for a symmetric certificate")
    files.require_writable(out)
    table = symmetric_table.read(out) if Path(out).expanduser().exists() else {}
    saved = time.monotonic()
    try:
        for n, functions in _levels(bits):
            reporter.stage(f"{n} bits")
            wanted = {class_key(each): each.values for each in functions}
            work = [(key, *_bounds(table, wanted[key])) for key in wanted if key not in table]
            outcomes = (
                run_on_cluster(settle, work, scheduler, reporter)
                if scheduler
                else run_locally(settle, work, workers)
            )
            with closing(outcomes):
                for done, ((key, *_), line, error) in enumerate(outcomes, 1):
                    if error:
                        raise QqtuiError(f"{key} failed: {error}; the rest is kept")
                    table[key] = line
                    reporter.advance(done, len(work))
                    if time.monotonic() - saved > _SAVE_SECONDS:
                        symmetric_table.write(out, table)
                        saved = time.monotonic()
    finally:
        symmetric_table.write(out, table)
    rows = {key: SymmetricRow.read(line) for key, line in table.items()}
    undecided = [key for key, row in rows.items() if not row.bounds.meet]
    made = sum(len(row.certificates.split()) for row in rows.values())
    return SymmetricReport(len(rows), len(rows) - len(undecided), made, undecided)
