"""Q_E^na under a promise, by the linear program in the proof of the paper's theorem.

k queries do just when some distribution w on the sets of at most k variables has
sum_s w(s) (-1)^(s·(x+y)) = 0 whenever f(x) ≠ f(y). Every verdict is reached or checked in integers.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import comb

import numpy as np

from qqtui.classical.polynomials import krawtchouk
from qqtui.functions.bits import bit_rows, integers, variable_bit
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.oracle import bit_signs
from qqtui.quantum.solvers.simplex import zero_combination
from qqtui.support import limits
from qqtui.support.arrays import Ints

_QUICK_DIVISOR = 16  # leaves programs that take some hundredths of a second
_Chances = tuple[tuple[int, Fraction], ...]
# The matrix for k queries, with the key of each column and the number of sets that it stands for.
_Level = tuple[Ints, list[int], list[int]]


def least_queries(function: BooleanFunction, quick: bool = False) -> tuple[int, _Chances]:
    """The least k, and the probability of each set (of each size, for a symmetric function).

    With `quick`, for a cheap bound, a larger function gets only a share of the limit.
    """
    if function.constant:
        return 0, ((0, Fraction(1)),)
    most: int = limits.PROMISE_LP_ENTRIES
    if quick and function.n > limits.LINEAR_ALGEBRA_BITS:
        most //= _QUICK_DIVISOR
    levels = _by_size(function) if function.symmetric else _by_set(function, most)
    for queries, (matrix, keys, counts) in enumerate(levels, 1):
        if weights := zero_combination(matrix, counts):
            return queries, tuple(sorted((keys[k], w * counts[k]) for k, w in weights.items()))
    raise AssertionError("the uniform distribution on all sets tells any two inputs apart")


def _by_size(function: BooleanFunction) -> Iterator[_Level]:
    """A row for each weight of x+y, and a column for each size of set."""
    n, entries = function.n, function.entries
    limits.require(n, limits.PROMISE_LP_SYMMETRIC_BITS, "bits for Q_E^na under a symmetric promise")
    inside = np.flatnonzero(entries != OUTSIDE)
    a, b = (inside[k] for k in np.nonzero(entries[inside, None] != entries[inside]))
    pairs = zip(np.abs(a - b), np.minimum(a + b, 2 * n - a - b), strict=True)
    distances = sorted({d for least, most in pairs for d in range(least, most + 1, 2)})
    matrix = np.array(krawtchouk(n), dtype=object)[:, distances].T
    for count in range(2, n + 2):
        yield matrix[:, :count], list(range(count)), [comb(n, k) for k in range(count)]


def _by_set(function: BooleanFunction, most_entries: int) -> Iterator[_Level]:
    """A row for each x+y. Of the sets that have the same column, a smallest stands for all."""
    n, differences = function.n, _differences(function)
    # A column is held as the integer whose bits mark its entries of -1.
    columns = integers(bit_rows(n, differences).T)
    variables = {column: variable_bit(n, i) for i, column in enumerate(columns, 1)}
    sets, newest = {0: 0}, [0]
    while newest:
        known = len(sets)
        for column in newest:
            for change, bit in variables.items():
                sets.setdefault(column ^ change, sets[column] | bit)
            limits.require(
                len(differences) * len(sets),
                most_entries,
                "size of the linear program for Q_E^na, in entries, at least",
            )
        newest = list(sets)[known:]
        signs = bit_signs(bit_rows(len(differences), list(sets)).T)
        yield signs.astype(object), list(sets.values()), [1] * len(sets)


def _differences(function: BooleanFunction) -> list[int]:
    """Every x+y with f(x) ≠ f(y). An input with the rarest output gives half the promise's size."""
    what = "differences between inputs with different outputs, for Q_E^na, at least"
    limits.require(function.size // 2, limits.PROMISE_LP_DIFFERENCES, what)
    pairs, found = list(zip(function.inputs, function.answers.tolist(), strict=True)), set[int]()
    for k, (x, answer) in enumerate(pairs):
        found.update(x ^ y for y, other in pairs[:k] if other != answer)
        limits.require(len(found), limits.PROMISE_LP_DIFFERENCES, what)
    return sorted(found)
