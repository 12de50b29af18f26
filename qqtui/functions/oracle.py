"""The signs by which a query multiplies amplitudes."""

import numpy as np
from numpy.typing import NDArray

from qqtui.support.arrays import Ints


def oracle_signs(bits: Ints) -> NDArray[np.int64]:
    """(-1)^(x_i), with a row for each input, which is a row of `bits`.

    Column i is for x_i. Column 0 is for the null query, and is all ones.

    >>> oracle_signs(np.array([[0, 1], [1, 1]])).tolist()
    [[1, 1, -1], [1, -1, -1]]
    """
    signs = np.ones((bits.shape[0], bits.shape[1] + 1), dtype=np.int64)
    signs[:, 1:][bits != 0] = -1
    return signs
