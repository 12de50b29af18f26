"""The columns of a list: the size, Q_E and its bounds, every measure, and the successes."""

import re
from functools import cache
from typing import NamedTuple

from qqtui.knowledge.measures.model import Measure
from qqtui.knowledge.measures.table import AT_MOST, BY_KEY, MEASURES
from qqtui.support import limits
from qqtui.support.errors import InputError, quoted
from qqtui.support.plurals import counted


class Column(NamedTuple):
    """A number that each function has.

    `name` is what a user types, `heading` stands above it in a list, `title` says what it is, and
    `latex` is its symbol in math mode. A `whole` column has only integers, and a `numerical` one
    is computed in floating point. `queries` is the t of a success probability.
    """

    name: str
    heading: str
    title: str
    latex: str
    whole: bool = True
    numerical: bool = False
    measure: Measure | None = None
    queries: int | None = None


def _of_measure(measure: Measure) -> Column:
    return Column(
        name=measure.column,
        heading=measure.symbol,
        title=measure.name,
        latex=measure.latex,
        whole=measure.kind == "integer",
        numerical=measure.numerical,
        measure=measure,
    )


QE = Column("QE", "Q_E", "exact quantum queries", "Q_E")
BITS = Column("n", "n", "bits", "n")
LOWER = Column("lower", "lower", "proven lower bound on Q_E", r"\underline{Q}_E")
UPPER = Column("upper", "upper", "proven upper bound on Q_E", r"\overline{Q}_E")

COLUMNS = {column.name: column for column in (QE, BITS, *map(_of_measure, MEASURES), LOWER, UPPER)}
"""Every column but the successes, by name."""

# A column also answers to its heading, and to its key in JSON. Case does not count.
_SPELLINGS = {
    **{column.heading.lower(): column for column in COLUMNS.values()},
    **{key.lower(): COLUMNS[measure.column] for key, measure in BY_KEY.items()},
    **dict.fromkeys(("na", "qena", "qe^na"), COLUMNS[BY_KEY["nonadaptive"].column]),
    **{name.lower(): column for name, column in COLUMNS.items()},
}
_SUCCESS = re.compile("[pP]([1-9][0-9]{0,2})")


@cache
def success_column(queries: int) -> Column:
    """The best success probability with so many queries."""
    return Column(
        name=f"p{queries}",
        heading=f"t={queries}",
        title=f"success with {counted(queries, 'query')}",
        latex=f"p_{{{queries}}}",
        whole=False,
        numerical=True,
        queries=queries,
    )


@cache
def column_named(text: str) -> Column:
    """The column that a user means.

    >>> column_named("q_e").name, column_named("block_sensitivity").name, column_named("p2").title
    ('QE', 'bs', 'success with 2 queries')
    """
    word = text.strip()
    if success := _SUCCESS.fullmatch(word):
        limits.require_queries(int(success[1]))
        return success_column(int(success[1]))
    if word.lower() not in _SPELLINGS:
        raise InputError(f"{quoted(word)} is no column; use {', '.join(COLUMNS)}, p1, p2, ...")
    return _SPELLINGS[word.lower()]


def _inequalities() -> list[tuple[str, str]]:
    """Pairs of column names (a, b) with a <= b for every function."""

    def name(key: str) -> str:
        return BY_KEY[key].column if key in BY_KEY else key

    bounds = [(LOWER.name, QE.name), (QE.name, UPPER.name), (UPPER.name, BITS.name)]
    return [*bounds, *((name(small), name(large)) for small, large in AT_MOST)]


@cache
def at_most(small: str, large: str, not_applicable: frozenset[str] = frozenset()) -> bool:
    """Whether a chain of theorems puts one column at or below another.

    No chain passes through the columns that are `not_applicable` to the function.

    >>> at_most("QE", "D"), at_most("D", "QE")
    (True, False)
    """
    above, pairs = {small}, [pair for pair in _inequalities() if pair[1] not in not_applicable]
    while further := {second for first, second in pairs if first in above} - above:
        above |= further
    return large in above
