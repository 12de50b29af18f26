"""s, bs, fbs and C, each with the input that attains it, by the search that suits the function.

A `core` is a function on its used variables alone, as `BooleanFunction.reduced` gives it.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

from qqtui.classical.blocks import cube, promise, symmetric
from qqtui.classical.blocks.model import Certified, Packing
from qqtui.classical.effort import either_way
from qqtui.functions.boolean import BooleanFunction
from qqtui.support import limits

_Found = TypeVar("_Found")
_Search = Callable[[BooleanFunction], _Found]


def _searched(
    core: BooleanFunction, what: str, on_cube: _Search[_Found], on_promise: _Search[_Found]
) -> _Found:
    return either_way(
        core, limits.SUBCUBE_BITS, what, lambda: on_cube(core), lambda: on_promise(core)
    )


def sensitive_bits(core: BooleanFunction) -> Packing:
    """An input with the most sensitive bits, each as a block."""
    if core.symmetric:
        return symmetric.sensitive_bits(core)
    return promise.sensitive_bits(core) if core.listed else cube.sensitive_bits(core)


@lru_cache(maxsize=8)
def disjoint_blocks(core: BooleanFunction) -> Packing:
    """An input with the most disjoint sensitive blocks.

    >>> from qqtui import parse
    >>> len(disjoint_blocks(parse("or:3@table:01000010")).weights)
    6
    """
    if core.symmetric:
        return symmetric.disjoint_blocks(core)
    return _searched(core, "block sensitivity", cube.disjoint_blocks, promise.disjoint_blocks)


@lru_cache(maxsize=8)
def weighted_blocks(core: BooleanFunction) -> Packing:
    """An input whose sensitive blocks can take the most weight."""
    if core.symmetric:
        return symmetric.weighted_blocks(core)
    what = "fractional block sensitivity"
    return _searched(core, what, cube.weighted_blocks, promise.weighted_blocks)


@lru_cache(maxsize=8)
def largest_certificate(core: BooleanFunction) -> Certified:
    """An input whose smallest certificate is the largest."""
    if core.symmetric:
        return symmetric.largest_certificate(core)
    what = "certificate complexity"
    return _searched(core, what, cube.largest_certificate, promise.largest_certificate)
