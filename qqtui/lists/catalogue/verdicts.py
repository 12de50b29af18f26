"""Which rows of a list have a structural property, for the filter's `is:` terms."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.properties import has_property
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.five_bit_classes import rearranged
from qqtui.knowledge.atlas import five_bit_table
from qqtui.lists.catalogue import five_bits
from qqtui.lists.catalogue.kinds import NPN_BITS
from qqtui.lists.catalogue.profiles import Profile
from qqtui.lists.catalogue.structural import OF_SIZE
from qqtui.support.arrays import Ints

VERDICTS = (False, True, None)
"""An array of verdicts holds places in this. None stands for a question that is past a limit."""

_ENTRIES = 2**NPN_BITS


def of_rows(name: str, size: int, function: Callable[[int], BooleanFunction]) -> NDArray[np.int8]:
    """The verdict on each row's function."""
    verdicts = (has_property(function(row), name) for row in range(size))
    return np.fromiter(map(VERDICTS.index, verdicts), np.int8, size)


def of_five_bits(name: str, function: Callable[[int], BooleanFunction]) -> NDArray[np.int8]:
    """The same for npn:5, where only a few rows can be tested one by one."""
    ids = five_bit_table.ids()
    if name == "balanced":
        holds = np.bitwise_count(ids) == _ENTRIES // 2
    elif name == "self-dual":
        holds = rearranged(ids, np.arange(_ENTRIES)[::-1]) ^ ids == 2**_ENTRIES - 1
    else:
        holds = np.zeros(len(ids), dtype=bool)
        # A transitive group on five points has a 5-cycle, and no function of five bits is bent.
        keys = OF_SIZE["cyclic" if name == "transitive" else "monotone"](NPN_BITS).keys
        candidates = {row for row in map(five_bits.row_of, keys) if row is not None}
        for row in candidates.union(five_bits.rows_on_fewer_bits().tolist()):
            holds[row] = has_property(function(row), name)
    return np.asarray(holds, dtype=np.int8)


def split(
    profiles: list[Profile], indices: Ints, name: str, verdicts: NDArray[np.int8]
) -> tuple[list[Profile], Ints]:
    """Profiles that also hold the verdict on one property, and the index of each row's."""
    pairs = indices * len(VERDICTS) + verdicts
    present = np.bincount(pairs) > 0
    refined = []
    for pair in np.flatnonzero(present).tolist():
        profile, verdict = profiles[pair // len(VERDICTS)], VERDICTS[pair % len(VERDICTS)]
        refined.append(replace(profile, properties=(*profile.properties, (name, verdict))))
    return refined, (np.cumsum(present) - 1)[pairs]
