"""Looking a class up in the shipped tables of proven values."""

from collections.abc import Iterator
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.parse import parse
from qqtui.knowledge.atlas import five_bit_table, recognition, results_table, symmetric_table
from qqtui.knowledge.facts.records import EXACT, Measures
from qqtui.support.plurals import counted

_SOLVED_BITS = 8  # up to here a symmetric class has its own solves and claims in the atlas


class Listed(NamedTuple):
    """Bounds on Q_E from a shipped table. Most rows have the basic measures too."""

    lower: int
    upper: int
    reason: str
    measures: Measures | None = None


def _row(measures: Measures, table: str) -> Listed:
    reason = f"it is proven in {table} that ships with qqtui"
    return Listed(measures.lower, measures.upper, reason, measures)


def listed_bounds(core: BooleanFunction) -> list[Listed]:
    """What the tables say of the simplest member of a class.

    Smaller classes are left to `solved_classes`, and to certificates, which take no time there.
    """
    if core.n == five_bit_table.BITS and (row := five_bit_table.row_of(core)) is not None:
        return [_row(five_bit_table.measures(row), "the five-bit table")]
    if not core.symmetric:
        return list(_single_results(core))
    if core.n <= _SOLVED_BITS:
        return []
    found = symmetric_table.lookup(symmetric_table.shipped(), core.values)
    return [_row(found, "the atlas")] if found else []


def _single_results(core: BooleanFunction) -> Iterator[Listed]:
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
            applies = same_shape and recognition.same_class(core, parse(result.function))
        if not applies:
            continue
        reason = (
            f"it is proven in the atlas that ships with qqtui: for {result.function} with "
            f"{counted(result.queries, 'query')}, {result.summary}"
        )
        if result.bits != core.n:
            reason += ", and fewer items are no harder" if exact else ", and more are no easier"
        if exact:
            yield Listed(0, result.queries, reason)
        else:
            yield Listed(result.queries + 1, core.n, reason)
