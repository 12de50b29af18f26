"""The monotone classes on at most six bits, and the threshold and read-once ones among them."""

from collections.abc import Iterator
from functools import cache, reduce
from itertools import combinations_with_replacement, count

import numpy as np

from qqtui.functions.bits import bit_rows
from qqtui.functions.classes.least_tables import Ids, class_keys, ids_of, least_ids
from qqtui.support.arrays import Ints

LARGEST_WEIGHTS = (0, 1, 1, 2, 3, 5, 9)
"""Whole weights up to these give every threshold function on 0 to 6 bits (Muroga, 1971)."""

Gate = tuple["Gate", ...]
"""A read-once formula by its parts. ANDs and ORs alternate, and a variable has no parts."""


def _every_monotone(n: int) -> Ids:
    """A function is monotone if both halves of its table are, and the first implies the second."""
    if n == 0:
        return np.array([0, 1], dtype=np.uint64)
    halves = _every_monotone(n - 1)
    return _joined(n, halves, halves)


def _joined(n: int, firsts: Ids, seconds: Ids) -> Ids:
    first, second = np.nonzero(firsts[:, None] & ~seconds == 0)
    return firsts[first] << np.uint64(1 << (n - 1)) | seconds[second]


def monotone_keys(n: int) -> list[str]:
    """The key of each monotone class on at most n bits.

    >>> monotone_keys(2)
    ['sym:0', 'sym:001', 'sym:01']
    """
    if n == 0:
        return ["sym:0"]
    halves = _every_monotone(n - 1)
    # The least table of a class starts with a half that is the least of its own class.
    firsts = np.unique(least_ids(n - 1, halves, monotone=True))
    return class_keys(n, np.unique(least_ids(n, _joined(n, firsts, halves), monotone=True)))


@cache
def small_thresholds(n: int) -> dict[int, tuple[tuple[int, ...], int]]:
    """Falling weights with the least sum, and a threshold, for each ID on n <= 6 bits that has any.

    >>> small_thresholds(3)[0b00000111]
    ((2, 1, 1), 3)
    """
    choices = sorted(combinations_with_replacement(range(LARGEST_WEIGHTS[n], -1, -1), n), key=sum)
    sums = np.array(choices, dtype=np.int64) @ bit_rows(n, range(1 << n)).T
    thresholds = range(int(sums.max()) + 2)
    ids = np.column_stack([ids_of(sums >= threshold) for threshold in thresholds])
    distinct, firsts = np.unique(ids, return_index=True)
    return {
        number: (choices[first // len(thresholds)], first % len(thresholds))
        for number, first in zip(distinct.tolist(), firsts.tolist(), strict=True)
    }


def threshold_keys(n: int) -> list[str]:
    """The key of each class of linear threshold functions on at most n bits."""
    ids = np.array(list(small_thresholds(n)), dtype=np.uint64)
    return class_keys(n, np.unique(least_ids(n, ids, monotone=True)))


@cache
def _gates(leaves: int) -> list[Gate]:
    """Each tree with so many leaves and no node with just one child, up to the children's order."""
    if leaves == 1:
        return [()]
    return list(_parts(leaves, leaves - 1))


def _parts(leaves: int, most: int) -> Iterator[Gate]:
    """Each multiset of trees with so many leaves in all, and at `most` so many in each."""
    if most == 1:
        yield ((),) * leaves
        return
    for copies in range(leaves // most + 1):
        for largest in combinations_with_replacement(_gates(most), copies) if copies else [()]:
            yield from (largest + rest for rest in _parts(leaves - copies * most, most - 1))


def _formula(gate: Gate, operators: str, variables: Iterator[int]) -> str:
    """The gate is the first of the two `operators`, and its parts are the other."""
    texts = (
        f"({_formula(part, operators[::-1], variables)})" if part else f"x{next(variables)}"
        for part in reversed(gate)
    )
    return f" {operators[0]} ".join(texts)


def read_once_formulas(bits: int) -> list[str]:
    """A formula for each class of read-once functions that depend on just so many bits.

    Once nested gates of one kind are merged, such a function has only one formula. Negating its
    bits and its output exchanges AND with OR, so the last gate can be taken to be an AND.

    >>> read_once_formulas(3)
    ['x1 & x2 & x3', 'x1 & (x2 | x3)']
    """
    return [_formula(gate, "&|", count(1)) or "x1" for gate in _gates(bits)]


def read_once_tables(bits: int) -> list[Ints]:
    """A truth table in the class of each of `read_once_formulas`, without reading the formula."""
    return list(map(_table, _gates(bits)))


@cache
def _table(gate: Gate) -> Ints:
    """The AND of the negated parts. By De Morgan's law ANDs and ORs then alternate."""
    if not gate:
        return np.array([0, 1], np.int8)
    return reduce(np.multiply.outer, (1 - _table(part) for part in gate)).ravel()
