"""The rows of npn:5, which come from the shipped table and are never measured one by one."""

from collections.abc import Iterator
from functools import cache
from itertools import chain

import numpy as np

from qqtui.functions.strings import parse_string
from qqtui.knowledge.atlas import five_bit_table, solved_classes
from qqtui.knowledge.atlas.listed import FIVE_BIT_TABLE, facts_in
from qqtui.knowledge.facts.records import Facts
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.known import combined
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.catalogue.profiles import Profile
from qqtui.support.arrays import Ints

_TABLE_LENGTH = 2**five_bit_table.BITS
_LONGEST_VALUES = {"sym": five_bit_table.BITS + 1, "table": _TABLE_LENGTH}
_BITS_PER_VALUE = 3  # every value in the table is from 0 to 5


def shipped_profiles() -> tuple[list[Profile], Ints]:
    """The table's distinct profiles, and the index of each row's profile among them."""
    packed = np.zeros(len(five_bit_table.ids()), dtype=np.int32)
    for name in five_bit_table.COLUMNS:
        packed = packed << _BITS_PER_VALUE | five_bit_table.column(name)
    indices = np.unique(packed).searchsorted(packed)
    examples = np.zeros(indices.max() + 1, dtype=np.intp)
    examples[indices] = np.arange(len(indices))
    bits = five_bit_table.column("n")
    profiles = [
        Profile.of(int(bits[row]), with_shipped(row, Summary()), {}) for row in examples.tolist()
    ]
    return profiles, indices


def with_shipped(row: int, summary: Summary) -> Summary:
    """A row takes solves and proofs from the summary, but its basic measures from the table."""
    shipped = _shipped(*five_bit_table.cells(row).items())
    return summary.with_shipped(shipped.facts) if summary.facts else shipped


@cache
def _shipped(*cells: tuple[str, int | None]) -> Summary:
    """What a row says. The table has only a few hundred different rows."""
    return Summary().with_shipped(facts_in(dict(cells), FIVE_BIT_TABLE))


def row_of(key: str) -> int | None:
    """The row of the class with this key, if the table has it."""
    if not _is_in_the_table(key):
        return None
    values = key.partition(":")[2]
    if len(values) == _TABLE_LENGTH:  # the least table of its class already
        return int(np.searchsorted(five_bit_table.ids(), int(values, 2)))
    return five_bit_table.row_of(parse_string(key))


def rows_on_fewer_bits() -> Ints:
    """The rows of the classes that depend on at most four bits."""
    return np.flatnonzero(five_bit_table.column("n") < five_bit_table.BITS)


def studied(store: Store) -> Iterator[tuple[str, Summary]]:
    """The classes of the table about which the atlas or the store knows more."""
    solved = ((key, Facts()) for key in solved_classes.class_keys())
    for key, facts in chain(solved, store.classes()):
        if _is_in_the_table(key):
            yield key, combined(key, facts)


def _is_in_the_table(key: str) -> bool:
    form, _, values = key.partition(":")
    return not values.strip("01") and len(values) <= _LONGEST_VALUES.get(form, -1)
