"""The table and the inputs of G@F, which is G(F, ..., F) on separate blocks of bits."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import product

import numpy as np

from qqtui.functions.outputs import Output
from qqtui.support.arrays import Ints


def composed_table(outer_cube: Ints, inner_table: Ints) -> Ints:
    """The truth table of G@F. In all three arrays, -1 is outside the promise."""
    cube = outer_cube
    for axis in range(cube.ndim):
        # As an index, -1 picks the layer that is put last.
        cube = np.insert(cube, 2, -1, axis=axis).take(inner_table, axis=axis)
    return cube.ravel()


def composed_rows(
    outer_rows: Iterable[tuple[str, Output]], width: int, preimage: Callable[[int], list[int]]
) -> Iterator[tuple[int, Output]]:
    """Each input inside the promise of G@F, with its output.

    `outer_rows` has the inputs of G as bit strings. F has `width` bits, and `preimage(bit)` lists
    the inputs on which it gives that bit.
    """
    preimage = cache(preimage)
    for bits, output in outer_rows:
        for blocks in product(*(preimage(int(bit)) for bit in bits)):
            x = 0
            for block in blocks:
                x = x << width | block
            yield x, output
