"""G@F: the function G(F, ..., F) on separate bits."""

from collections.abc import Iterator
from itertools import product
from math import comb

import numpy as np

from qqtui.functions.bits import bit_string, of_weight
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.outputs import Output
from qqtui.support import limits
from qqtui.support.errors import InputError

_ADVICE = "try smaller parts; qqtui compose G F gives bounds at any size"


def composed(outer: BooleanFunction, inner: BooleanFunction) -> BooleanFunction:
    """The first block of bits goes to G's x1, and so on.

    An input is inside the promise when each block is inside F's, and F's outputs are inside G's.

    >>> from qqtui import parse
    >>> composed(parse("or:2"), parse("and:2")) == parse("x1 & x2 | x3 & x4")
    True
    """
    return _composed(outer, inner).made_from("", outer, inner)


def _composed(outer: BooleanFunction, inner: BooleanFunction) -> BooleanFunction:
    """The outer function of as many copies of the inner one as it has bits."""
    if not inner.boolean:
        raise InputError(
            f"in G@F the outputs of F are the bits of G, so they must be 0 and 1; "
            f"{inner.label} has others"
        )
    n = outer.n * inner.n
    if not outer.n:
        return outer
    if outer.tabular and max(n, outer.n) <= limits.TABLE_BITS:
        cube = outer.cube
        for axis in range(outer.n):
            # OUTSIDE is -1, and so picks the layer that is put last.
            cube = np.insert(cube, 2, OUTSIDE, axis=axis).take(inner.table, axis=axis)
        return BooleanFunction.from_table(cube.ravel())
    limits.require(n, limits.PROBLEM_BITS, "bits of G@F", _ADVICE)
    zeros, ones = inner.count(0), inner.count(1)
    size = sum(count * ones**w * zeros ** (outer.n - w) for w, count in _by_weight(outer))
    limits.require(
        size,
        limits.PROBLEM_INPUTS,
        f"inputs of G@F on more than {limits.TABLE_BITS} bits or with labels",
        _ADVICE,
    )
    return BooleanFunction.from_inputs(n, dict(_rows(outer, inner)) if size else {})


def _by_weight(function: BooleanFunction) -> list[tuple[int, int]]:
    """Weights in the promise, each with a number of inputs that have it."""
    if function.symmetric:
        return [(w, comb(function.n, w)) for w, z in enumerate(function.values) if z != "*"]
    return [(x.bit_count(), 1) for x in function.inputs]


def _preimage(function: BooleanFunction, output: int) -> list[int]:
    if function.symmetric:
        weights = np.flatnonzero(function.entries == output).tolist()
        return [x for w in weights for x in of_weight(function.n, w)]
    return [x for x, z in function.items() if z == output]


def _rows(outer: BooleanFunction, inner: BooleanFunction) -> Iterator[tuple[int, Output]]:
    """Each input inside the composition's promise, with its output."""
    preimages: dict[str, list[int]] = {}
    # A constant F reaches one input of G, whose promise may be too large to go through.
    only = (1 << outer.n) - 1 if inner.outputs[0] else 0
    for y in [only] if inner.constant else outer.inputs:
        if (output := outer(y)) is None:
            continue
        bits = bit_string(outer.n, y)
        for bit in set(bits) - set(preimages):
            preimages[bit] = _preimage(inner, int(bit))
        for blocks in product(*(preimages[bit] for bit in bits)):
            x = 0
            for block in blocks:
                x = x << inner.n | block
            yield x, output
