"""Recognising the classes of some families, however their bits and outputs are named.

Each test takes a function with no unused bits. Most look at its structure, so they also work where
a function is too large for `class_key` to be the same on the whole class.
"""

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key


def same_class(core: BooleanFunction, other: BooleanFunction) -> bool:
    """Whether the two are isomorphic. The search for keys is spared where a count tells."""
    counts = [
        (each.n, sorted(np.bincount(each.answers)[list(each.codes)])) for each in (core, other)
    ]
    return counts[0] == counts[1] and class_key(core) == class_key(other)


def _names_its_input(core: BooleanFunction) -> bool:
    return len(core.outputs) == core.size


def is_search(core: BooleanFunction) -> bool:
    """Whether n inputs on n >= 3 bits each differ from one string in a bit of their own, and
    have an output of their own.
    """
    if core.n < 3 or core.size != core.n or not _names_its_input(core):
        return False
    usual = 2 * core.bits.sum(axis=0) > core.size
    marked = core.bits != usual
    return bool((marked.sum(axis=0) == 1).all() and (marked.sum(axis=1) == 1).all())


def is_ordered_search(core: BooleanFunction) -> bool:
    """Whether n+1 inputs form a path that flips each bit once, and each has its own output."""
    if core.size != core.n + 1 or not _names_its_input(core):
        return False
    end = (core.bits != core.bits[0]).sum(axis=1).argmax()
    flipped = core.bits != core.bits[end]
    path = flipped[np.argsort(flipped.sum(axis=1))]
    steps = path[1:] != path[:-1]
    return bool((steps.sum(axis=0) == 1).all() and (steps.sum(axis=1) == 1).all())


def is_inner_product(core: BooleanFunction) -> bool:
    """Whether, over F2, it is a sum of two or more products of pairs that use each bit once, plus
    an affine part. Negating bits and the output gives the inner product every affine part.
    """
    n = core.n
    if n % 2 or len(core.outputs) != 2 or not core.total or core.symmetric:
        return False
    # A bent function is 2^(n/2) away from balanced, which rules out most others at once.
    if abs(2 * core.count(core.outputs[0]) - 2**n) != 2 ** (n // 2):
        return False
    coefficients = core.answers != core.codes[0]
    for bit in range(n):  # the Möbius transform
        halves = coefficients.reshape(-1, 2, 1 << bit)
        halves[:, 1] ^= halves[:, 0]
    monomials = np.flatnonzero(coefficients)
    products = monomials[np.bitwise_count(monomials) >= 2]
    pairs_only = len(products) == n // 2 and (np.bitwise_count(products) == 2).all()
    return bool(pairs_only and np.bitwise_or.reduce(products) == 2**n - 1)
