"""Looking a class up in the shipped tables of proven values, and in the published theorems.

Each function here takes the simplest member of the class (`npn.simplest`).
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.parse import parse
from qqtui.knowledge.atlas import (
    five_bit_table,
    monotone_table,
    recognition,
    results_table,
    symmetric_table,
)
from qqtui.knowledge.atlas.theorems import published_bounds
from qqtui.knowledge.facts.bounds import UNBOUNDED, Bounds, Origin, improvements
from qqtui.knowledge.facts.encoding import Row, row_bounds, row_measures
from qqtui.knowledge.facts.records import EXACT, Facts, MeasureFact
from qqtui.support.plurals import counted

FIVE_BIT_TABLE, ATLAS = "the five-bit table", "the atlas"
MONOTONE_TABLE = "the table of monotone classes"
_SOLVED_BITS = 8  # up to here a symmetric class has its own solves and claims in the atlas


def _row(core: BooleanFunction) -> tuple[Row, str] | None:
    """The class's row, and the name of its table."""
    if (row := five_bit_table.row_of(core)) is not None:
        return five_bit_table.cells(row), FIVE_BIT_TABLE
    if core.symmetric and (found := symmetric_table.lookup(symmetric_table.shipped(), core.values)):
        return found.cells, ATLAS
    if found := monotone_table.lookup(core):
        return found.cells, MONOTONE_TABLE
    return None


def _bounds_in(row: Row, table: str) -> Bounds:
    """The bounds in a row of the table with this name."""
    reason = f"it is proven in {table} that ships with qqtui"
    return replace(row_bounds(row), reason=reason, origin=Origin.TABLES, source=table)


def facts_in(row: Row, table: str) -> Facts:
    """The measures and the bounds in a row of the table with this name."""
    return Facts(*row_measures(row), _bounds_in(row, table))


def tabled_bounds(core: BooleanFunction) -> Bounds | None:
    """The bounds in the class's row, if a table has one."""
    return _bounds_in(*found) if (found := _row(core)) else None


def listed_measures(core: BooleanFunction) -> list[MeasureFact]:
    """The basic measures in the class's row, if a table has one."""
    return row_measures(found[0]) if (found := _row(core)) else []


def listed_bounds(core: BooleanFunction) -> list[Bounds]:
    """The best bounds in the tables. Small classes are left to `solved_classes`."""
    small = core.n <= _SOLVED_BITS if core.symmetric else core.n < five_bit_table.BITS
    if (core.n == five_bit_table.BITS or not small) and (found := tabled_bounds(core)):
        return [found]
    if core.symmetric:
        return []
    return improvements([*_single_results(core), *_inner_product(core)], Bounds())


def quoted_bounds(core: BooleanFunction) -> list[Bounds]:
    """The best bounds on the class in the tables, and those of every theorem."""
    return listed_bounds(core) + published_bounds(core)


def _from_atlas(lower: int, upper: int, why: str) -> Bounds:
    reason = f"it is proven in the atlas that ships with qqtui: {why}"
    return Bounds(lower, upper, reason, Origin.TABLES, ATLAS)


def _inner_product(core: BooleanFunction) -> Iterator[Bounds]:
    """An inner product is the XOR of two on fewer bits, and Q_E(f XOR g) <= Q_E(f) + Q_E(g)."""
    if not recognition.is_inner_product(core):
        return
    queries = {
        result.bits: result.queries
        for result in results_table.shipped()
        if result.function == f"ip:{result.bits}" and result.claim == EXACT
    }
    for first in queries:
        if (second := core.n - first) in queries:
            why = (
                f"ip:{first} takes {queries[first]} queries and ip:{second} takes "
                f"{queries[second]}, and this is their XOR"
            )
            yield _from_atlas(0, queries[first] + queries[second], why)


@cache
def _built(name: str) -> BooleanFunction:
    return parse(name)


def _single_results(core: BooleanFunction) -> Iterator[Bounds]:
    """The rows about this class, and for ordered search those about other numbers of items.

    Fixing the last bit of ordered search leaves it on one item fewer, so its Q_E never falls as
    items are added.
    """
    ordered = recognition.is_ordered_search(core)
    for result in results_table.shipped():
        exact = result.claim == EXACT
        if ordered and result.function.startswith("ordered:"):
            applies = core.n <= result.bits if exact else core.n >= result.bits
        else:
            same_shape = (core.n, core.size) == (result.bits, result.inputs)
            applies = same_shape and recognition.same_class(core, _built(result.function))
        if not applies:
            continue
        why = f"for {result.function} with {counted(result.queries, 'query')}, {result.summary}"
        if result.bits != core.n:
            why += ", and fewer items are no harder" if exact else ", and more are no easier"
        if exact:
            yield _from_atlas(0, result.queries, why)
        else:
            yield _from_atlas(result.queries + 1, UNBOUNDED, why)
