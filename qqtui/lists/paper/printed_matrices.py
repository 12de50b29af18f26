"""The two exact solutions of section 6.2 of Montanaro, Jozsa and Mitchison (arXiv:1111.0475).

Each matrix is its eigenvalues with a basis of each eigenspace, as printed.
"""

import numpy as np

from qqtui.quantum.algorithms.extraction import Grams

_Spectrum = list[tuple[float, list[tuple[float, ...]]]]
_ROOT = 5**0.5
_PLUS, _MINUS = (3 + _ROOT) / 2, (3 - _ROOT) / 2

# For each function: M_0 to M_3 before the second query, then Γ_0 and Γ_1.
_PRINTED: dict[str, list[_Spectrum]] = {
    "table:00000111": [
        [
            (3 / 2, [(1, 1, 1, 1, 0, 0, 0, 0)]),
            (1, [(-1, 1, -1, 1, 0, 2, 0, 2), (0, -1, 1, 0, 0, -1, 1, 0)]),
        ],
        [(1, [(1, 0, 0, -1, 2, 1, 1, 0)]), (1 / 2, [(-1, 0, -1, 0, 0, 1, 0, 1)])],
        [(1, [(1, 0, 0, -1, 2, 1, 1, 0)]), (1 / 2, [(-1, -1, 0, 0, 0, 0, 1, 1)])],
        [(3 / 4, [(0, 1, 0, 1, 0, 1, 0, 1), (0, -1, 1, 0, 0, -1, 1, 0)])],
        [
            (5 / 2, [(3, 2, 2, 3, 2, 0, 0, 0)]),
            (1, [(0, -1, 0, 0, 1, 0, 0, 0), (0, -1, 1, 0, 0, 0, 0, 0)]),
            (1 / 2, [(-1, 0, 0, 1, 0, 0, 0, 0)]),
        ],
        [(3 / 2, [(0, 0, 0, 0, 0, 1, 0, 1), (0, 0, 0, 0, 0, -1, 1, 0)])],
    ],
    "table:01000011": [
        [
            (1, [(-2, -1, -1, 0, -1, 0, 0, 1)]),
            (3 / 4, [(0, 0, -1, -1, 2, 2, 1, 1)]),
            (1 / 4, [(0, 0, 1, 1, 0, 0, 1, 1)]),
        ],
        [
            (1, [(-2, -1, -1, 0, -1, 0, 0, 1)]),
            (3 / 4, [(0, -1, 2, 1, -1, -2, 1, 0)]),
            (1 / 4, [(0, -1, 0, -1, 1, 0, 1, 0)]),
        ],
        [
            (1, [(0, 1, 1, 2, 1, 2, 2, 3)]),
            (3 / 4, [(0, -1, 0, -1, 1, 0, 1, 0)]),
            (1 / 4, [(0, -1, 2, 1, -1, -2, 1, 0)]),
        ],
        [
            (1, [(0, 3, -1, 2, -1, 2, -2, 1)]),
            (3 / 4, [(0, 0, 1, 1, 0, 0, 1, 1)]),
            (1 / 4, [(0, 0, -1, -1, 2, 2, 1, 1)]),
        ],
        [
            ((5 + _ROOT) / 4, [(1 + _ROOT, 0, _PLUS, 1, _PLUS, 1, 0, 0)]),
            ((5 - _ROOT) / 4, [(1 - _ROOT, 0, _MINUS, 1, _MINUS, 1, 0, 0)]),
            (3 / 2, [(0, 0, 0, -1, 0, 1, 0, 0)]),
            (1, [(0, 0, -1, 0, 1, 0, 0, 0)]),
        ],
        [(3 / 2, [(0, -1, 0, 0, 0, 0, 0, 1), (0, 1, 0, 0, 0, 0, 1, 0)])],
    ],
}
SOLVED = tuple(_PRINTED)


def paper_solution(function: str, as_printed: bool = False) -> Grams:
    """The matrices for a function in SOLVED. They hold only once M_1 and M_3 change places."""
    places = [(1, 0), (1, 1), (1, 2), (1, 3), (2, 0), (2, 1)]
    if not as_printed:
        places[1], places[3] = places[3], places[1]
    grams: Grams = {(0, i): np.full((8, 8), 1 / 4) for i in range(4)}
    for place, spectrum in zip(places, _PRINTED[function], strict=True):
        grams[place] = np.zeros((8, 8))
        for value, basis in spectrum:
            grams[place] += value * np.linalg.pinv(np.array(basis)) @ np.array(basis)
    return grams
