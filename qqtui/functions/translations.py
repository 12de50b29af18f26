"""The translations of the input that leave a function unchanged: the paper's S_f."""

import numpy as np

from qqtui.functions.bits import hadamard, span_basis
from qqtui.functions.boolean import BooleanFunction
from qqtui.support.arrays import Ints


def agreements(function: BooleanFunction, values: list[int]) -> Ints:
    """For each z, the number of inputs x at which f(x) and f(x+z) are the same one of `values`."""
    power = sum(hadamard((function.table == value).astype(np.int64)) ** 2 for value in values)
    counts: Ints = hadamard(np.asarray(power)) >> function.n
    return counts


def invariant_translations(function: BooleanFunction) -> tuple[int, ...]:
    """The reduced basis of S_f = {z : f(x+z) = f(x) for all x}. Each z keeps the promise too."""
    if not function.tabular:
        known, (first, output) = dict(function.items()), next(function.items())
        basis: list[int] = []
        # Taken in ascending order, each new member is the least outside the span so far.
        for z in sorted(x ^ first for x, value in known.items() if value == output):
            tops = sum(1 << (vector.bit_length() - 1) for vector in basis)
            if z and not z & tops and all(known.get(x ^ z) == v for x, v in known.items()):
                basis.append(z)
        return tuple(reversed(basis))
    n, values = function.n, function.values
    if not function.symmetric:
        count = agreements(function, np.unique(function.table).tolist())
        return span_basis(np.flatnonzero(count == 1 << n))
    # S_f is closed under permutations, and only four subspaces are.
    if len(set(values)) == 1:
        return tuple(1 << i for i in reversed(range(n)))
    if n > 1 and values[2:] == values[:-2]:
        return tuple(1 << i | 1 for i in reversed(range(1, n)))
    return ((1 << n) - 1,) if values == values[::-1] else ()
