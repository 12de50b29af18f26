"""Which way a measure is computed, over the cube or over the promise, and how hard to try."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.errors import LimitError

T = TypeVar("T")

# Searches over a promise of this size are quick more often than not, however dense it is.
_SMALL_PROMISE = 256
# With no more inputs than this, the search beats even a table that is within its limit.
_TINY_PROMISE = 64
# With no more outputs than this, a problem with labels is treated as its copy with digits is.
_DIGITS = 10


def few_inputs(function: BooleanFunction) -> bool:
    """Whether the promise is worth going through input by input."""
    n, size = function.n, function.size
    if function.symmetric:
        return n > limits.CANONICAL_BITS and size <= min(n**2, limits.PROBLEM_INPUTS)
    if function.sparse or len(function.outputs) > _DIGITS:
        return True
    return n > limits.CANONICAL_BITS and size <= _SMALL_PROMISE and not function.total


def either_way(
    core: BooleanFunction,
    most_bits: int,
    what: str,
    on_cube: Callable[[], T],
    on_promise: Callable[[], T],
) -> T:
    """The result over the cube, which may have `most_bits`, or by a search of the promise."""
    quicker = core.size <= _TINY_PROMISE or len(core.outputs) == core.size
    if few_inputs(core) and (quicker or core.n > most_bits):
        try:
            return on_promise()
        except LimitError:
            if core.n > most_bits:
                raise
    require_bits(core, most_bits, what)
    return on_cube()


def require_bits(core: BooleanFunction, most_bits: int, what: str) -> None:
    limits.require(core.n, most_bits, f"bits that the function depends on, for {what}")


def code_table(function: BooleanFunction) -> Ints:
    """The truth table in codes, which a problem with labels has too if its bits are few."""
    if function.tabular:
        return function.table
    limits.require(function.n, limits.TABLE_BITS, "bits in a truth table")
    table = np.full(1 << function.n, OUTSIDE, dtype=np.int16)
    table[list(function.inputs)] = function.answers
    return table
