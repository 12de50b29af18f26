"""The signs by which a query multiplies amplitudes: (-1)^(x_i) for bit i, and 1 for no bit."""

import numpy as np
from numpy.typing import NDArray

from qqtui.support.arrays import Ints


def bit_sign(bit: int) -> int:
    """(-1)^bit."""
    return 1 - 2 * bit


def bit_signs(bits: Ints) -> NDArray[np.int64]:
    """(-1)^b for each entry b of an array of bits."""
    return 1 - 2 * bits.astype(np.int64)


def oracle_signs(bits: Ints) -> NDArray[np.int64]:
    """(-1)^(x_i), with a row for each input, which is a row of `bits`.

    Column i is for x_i. Column 0 is for the null query, and is all ones.

    >>> oracle_signs(np.array([[0, 1], [1, 1]])).tolist()
    [[1, 1, -1], [1, -1, -1]]
    """
    signs = np.ones((bits.shape[0], bits.shape[1] + 1), dtype=np.int64)
    signs[:, 1:][bits != 0] = -1
    return signs


def register_signs(bits: Ints) -> NDArray[np.int64]:
    """The transpose of `oracle_signs`: row i has the sign of x_i on each input."""
    return np.ascontiguousarray(oracle_signs(bits).T)
