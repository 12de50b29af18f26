"""The classes of the functions that some permutations of the bits keep."""

import re
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from qqtui.functions.bits import bit_rows
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.classes.least_tables import class_keys, ids_of, least_ids
from qqtui.functions.npn import class_key
from qqtui.functions.symmetry.orbits import orbit_labels
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.errors import fault

Permutation = Sequence[int]
"""The image of each bit. Here bits are counted from 0."""

_TOKEN = re.compile(r"[0-9]{1,9}|\S")


class InvariantClasses(NamedTuple):
    """`orbits` numbers the orbit of each input. A row of `outputs` has one for each orbit, and
    stands for the class with the key at the same place in `keys`.
    """

    orbits: Ints
    outputs: Ints
    keys: list[str]

    def function(self, row: int) -> BooleanFunction:
        return BooleanFunction.from_table(self.outputs[row][self.orbits])


def rotation(n: int) -> Permutation:
    return [(bit + 1) % n for bit in range(n)]


def relabellings(vertices: int) -> list[Permutation]:
    """What exchanging two vertices does to the edges, in the order 12, 13, ..., 23, ..."""
    edges = [set(edge) for edge in combinations(range(vertices), 2)]
    return [
        [edges.index(edge ^ pair if len(edge & pair) == 1 else edge) for edge in edges]
        for pair in edges
    ]


def read_permutations(text: str, start: int, n: int) -> list[Permutation]:
    """The permutations in `text[start:]`. Each is some disjoint cycles, and commas part them.

    >>> read_permutations("(1 2 3)(4,5), (1 4)", 0, 5)
    [[1, 2, 0, 4, 3], [3, 1, 2, 0, 4]]
    """
    moves: list[dict[int, int]] = [{}]
    cycle: list[int] | None = None
    for token in _TOKEN.finditer(text, start):
        word, here = token[0], token.start()
        if cycle is None and word == "(":
            cycle = []
        elif cycle is None and word == ",":
            moves.append({})
        elif cycle is None:
            raise fault(text, here, "write each permutation as cycles, such as (1 2 3)(4 5)")
        elif word == ")":
            moves[-1].update(zip(cycle, cycle[1:] + cycle[:1], strict=True))
            cycle = None
        elif word != ",":
            if not (word.isascii() and word.isdigit() and 1 <= int(word) <= n):
                raise fault(text, here, f"a cycle has numbers from 1 to {n}, with spaces between")
            if (bit := int(word) - 1) in (*cycle, *moves[-1]):
                cause = f"{word} is twice in one permutation; a comma goes between permutations"
                raise fault(text, here, cause)
            cycle.append(bit)
    if cycle is not None:
        raise fault(text, len(text), "a bracket is never closed")
    return [[move.get(bit, bit) for bit in range(n)] for move in moves]


def invariant_classes(
    n: int,
    permutations: Sequence[Permutation],
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> InvariantClasses:
    """One function that the permutations keep, for each class that has one. The constant is first.

    >>> len(invariant_classes(4, [rotation(4)]).keys)
    17
    """
    bits, places = bit_rows(n, range(1 << n)), 1 << np.arange(n)[::-1]
    moves = np.array([bits[:, list(each)] @ places for each in [range(n), *permutations]])
    leaders, orbits = np.unique(orbit_labels(moves), return_inverse=True)
    limits.require(len(leaders), limits.INVARIANT_ORBITS, "orbits of inputs")
    # Negating the output, or every bit, keeps the class. So one of each such four is enough.
    outputs = bit_rows(len(leaders), range(1 << (len(leaders) - 1))).astype(np.int8)
    negated = outputs[:, orbits[::-1][leaders]] ^ outputs[:, [orbits[-1]]]
    every = InvariantClasses(orbits, outputs[ids_of(outputs) <= ids_of(negated)], [])
    if n <= limits.CANONICAL_BITS:
        every.keys.extend(class_keys(n, least_ids(n, ids_of(every.outputs[:, orbits]))))
    for row in range(len(every.keys), len(every.outputs)):
        progress(row, len(every.outputs))
        every.keys.append(class_key(every.function(row)))
    first_row = dict(reversed([(key, row) for row, key in enumerate(every.keys)]))
    rows = sorted(first_row.values())
    return InvariantClasses(orbits, every.outputs[rows], [every.keys[row] for row in rows])
