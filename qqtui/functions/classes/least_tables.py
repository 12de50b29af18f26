"""The classes of thousands of total functions on at most six bits at once.

A function is its ID in 64 bits: its truth table read as a binary number, f(0...0) first. So the
entry for the input x lies at the place that is the complement of x.
"""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.boolean import from_id
from qqtui.functions.npn import class_key, symmetric_classes

Ids = NDArray[np.uint64]
_BATCH = 64  # IDs whose partial images stay in the cache


def ids_of(tables: NDArray[Any]) -> Ids:
    """The ID of each row, which is a truth table."""
    places = np.uint64(1) << np.arange(tables.shape[1], dtype=np.uint64)[::-1]
    ids: Ids = tables.astype(np.uint64) @ places
    return ids


@cache
def _places_without(bit: int) -> int:
    """The places of an ID whose number lacks this bit."""
    return sum(1 << place for place in range(64) if not place >> bit & 1)


def _swapped(ids: Ids, places: int, distance: int) -> Ids:
    """With the entries at these places exchanged for those so much higher."""
    difference = (ids ^ ids >> np.uint64(distance)) & np.uint64(places)
    return np.asarray(ids ^ difference ^ difference << np.uint64(distance), dtype=np.uint64)


def _negated(ids: Ids, bit: int) -> Ids:
    """With one bit of the input negated. Bit 0 is the last variable."""
    return _swapped(ids, _places_without(bit), 1 << bit)


def _exchanged(ids: Ids, low: int, high: int) -> Ids:
    """With two bits of the input exchanged."""
    return _swapped(ids, _places_without(high) & ~_places_without(low), (1 << high) - (1 << low))


def _least_permuted(n: int, starts: Ids) -> Ids:
    """The least ID that permuting the bits makes of any in each row of `starts`.

    The last k variables decide the first 2^k entries. So they are chosen from the last to the
    first, and only the choices that give the least entries so far are followed further.
    """
    images, owners = starts.ravel(), np.arange(len(starts)).repeat(starts.shape[1])
    for bit in range(n):
        images = np.stack([_exchanged(images, bit, other) for other in range(bit, n)], 1).ravel()
        owners = owners.repeat(n - bit)
        first_entries = images >> np.uint64((1 << n) - (2 << bit))
        least = np.minimum.reduceat(first_entries, owners.searchsorted(np.arange(len(starts))))
        kept = first_entries == least[owners]
        images, owners = images[kept], owners[kept]
    return images[owners.searchsorted(np.arange(len(starts)))]


def least_ids(n: int, ids: Ids, monotone: bool = False) -> Ids:
    """The least ID in the class of each function of n bits.

    That of a `monotone` function is monotone too, since turning a bit in which a function falls
    lowers its table. So it comes from the function or from its dual, with no other negation.
    """
    every_entry, found = np.uint64((1 << (1 << n)) - 1), []
    for start in range(0, len(ids), _BATCH):
        negations = ids[start : start + _BATCH, None]
        for bit in range(n):
            negations = np.hstack([negations, _negated(negations, bit)])
        negations = np.minimum(negations, negations ^ every_entry)  # so that f(0...0) is 0
        found.append(_least_permuted(n, negations[:, [0, -1]] if monotone else negations))
    return np.concatenate(found)


def class_keys(n: int, least: Ids) -> list[str]:
    """What `class_key` gives for each of these least IDs. For most, that is their own table."""
    symmetric = least_ids(n, ids_of(np.array([each.table for each in symmetric_classes(n)])))
    special = np.isin(least, symmetric)
    for bit in range(n):
        special |= _negated(least, bit) == least
    return [
        class_key(from_id(n, number)) if is_special else f"table:{number:0{1 << n}b}"
        for number, is_special in zip(least.tolist(), special.tolist(), strict=True)
    ]


def bits_of_key(key: str) -> int:
    """The number of bits of the function that a `sym:` or `table:` key names."""
    form, _, values = key.partition(":")
    return len(values) - 1 if form == "sym" else len(values).bit_length() - 1
