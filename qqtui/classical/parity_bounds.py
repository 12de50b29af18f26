"""Lower bounds on the depth of parity trees, for where the search for the best one is too long."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qqtui.classical.polynomials import degree, fourier_sums, polynomial
from qqtui.classical.trees import tree_depth
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.support import limits

# The granularity takes a Fourier transform for each output, so only the first few are tried.
_TRANSFORMED_OUTPUTS = 10


class DepthBound(NamedTuple):
    """Every parity tree for a function has at least this depth, for this reason."""

    depth: int
    reason: str


def parity_tree_depth(function: BooleanFunction, kind: str) -> int:
    """The least depth of a tree of the kind `pairs` or `parity`, with no search if bounds meet."""
    classical = limits.within(lambda: tree_depth(function, "classical"))
    if classical is not None and classical == parity_lower_bound(function).depth:
        return classical
    if kind == "parity" and deciding_parity(function.reduced()):
        return 1
    return tree_depth(function, kind)


@lru_cache(maxsize=256)
def parity_lower_bound(function: BooleanFunction) -> DepthBound:
    """The best lower bound that needs no search.

    >>> from qqtui import parse
    >>> parity_lower_bound(parse("maj:7")).depth, parity_lower_bound(parse("dj:16")).depth
    (5, 2)
    """
    core, outputs = function.reduced(), len(function.outputs)
    if core.constant:
        return DepthBound(0, "the function is constant")
    found = [DepthBound((outputs - 1).bit_length(), f"each of {outputs:,} outputs needs a leaf")]
    if (f2_degree := _f2_degree(core)) is not None:
        found.append(DepthBound(f2_degree, f"the degree over F2 is {f2_degree}"))
    if core.symmetric and not deciding_parity(core):
        found.append(DepthBound(2, "no single parity decides it"))
    if core.total:
        k = granularity(core)
        reason = f"a Fourier coefficient has denominator 2^{k} (arXiv:1810.08668)"
        found.append(DepthBound(k + 1, reason))
    return max(found, key=lambda bound: bound.depth)


def _f2_degree(function: BooleanFunction) -> int | None:
    return limits.within(lambda: degree(function, over_f2=True))


def granularity(function: BooleanFunction) -> int:
    """The least k for which every Fourier coefficient is a multiple of 1/2^k.

    A parity tree for a total function that is not constant has depth at least k+1 (Chistopolskaya
    and Podolskii, arXiv:1810.08668). A tree also tells any one output from the rest, so with many
    outputs this is the largest k among those functions.
    """
    combined = 0
    for code in function.codes[1 : 1 + _TRANSFORMED_OUTPUTS]:
        combined |= int(np.bitwise_or.reduce(fourier_sums(function, code)))
    common_twos = (combined & -combined).bit_length() - 1
    return function.n - common_twos if combined else 0


def deciding_parity(core: BooleanFunction) -> int:
    """The mask of one parity that decides a function with two outputs, or 0 if none is known."""
    if len(core.outputs) != 2:
        return 0
    if not core.symmetric:
        if _f2_degree(core) != 1:
            return 0
        return sum(polynomial(core, core.outputs[1], over_f2=True).keys.tolist())
    # The parity of some but not all bits takes both values on each weight other than 0 and n. So
    # if the promise has such a weight, only the parity of all bits can serve.
    weights = np.flatnonzero(core.entries != OUTSIDE).tolist()
    pairs = {(weight % 2, core.values[weight]) for weight in weights}
    if len(pairs) == len({parity for parity, _ in pairs}):
        return (1 << core.n) - 1
    return 1 if weights == [0, core.n] else 0
