"""Unitaries from the states that they must map: the paper's lemma on equal Gram matrices."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.outputs import Output
from qqtui.quantum.algorithms.algorithm import Amplitudes, output_array
from qqtui.support import limits
from qqtui.support.arrays import Ints

# Columns here are exact but for rounding, so a smaller share of the largest singular value is 0.
_ROUNDING = 1e-9


def registers(widths: Sequence[int] | Ints, queries: int) -> Ints:
    """The query index of each basis state, where `widths[i]` of them, side by side, query x_i."""
    dimension = int(np.sum(widths))
    limits.require(dimension, limits.ALGORITHM_DIMENSION, "basis states of an algorithm")
    require_room(dimension, queries)
    return np.repeat(np.arange(len(widths)), widths)


def require_room(dimension: int, queries: int) -> None:
    limits.require_queries(queries)
    limits.require(8 * (queries + 1) * dimension**2, limits.ALGORITHM_BYTES, "bytes of unitaries")


def transition(sources: Amplitudes, targets: Amplitudes) -> Amplitudes:
    """The unitary that takes the columns of `sources` nearest to those of `targets`.

    It does so exactly when their Gram matrices agree, and is unitary whether or not they do.
    """
    before, small_sources = np.linalg.qr(sources, mode="complete")
    after, small_targets = np.linalg.qr(targets, mode="complete")
    rank = min(sources.shape)
    left, _, right = np.linalg.svd(small_targets[:rank] @ small_sources[:rank].conj().T)
    unitary: Amplitudes = np.hstack([after[:, :rank] @ left @ right, after[:, rank:]])
    return np.asarray(unitary @ before.conj().T)


def preparation(state: Amplitudes) -> Amplitudes:
    """The reflection that exchanges basis state 0 with a real unit vector."""
    normal = state - np.eye(len(state))[0]
    length = float(normal @ normal)
    reflection: Amplitudes = np.eye(len(state))
    return reflection - 2 * np.outer(normal, normal) / length if length > 1e-20 else reflection


def answering(answers: Iterable[Output], dimension: int) -> NDArray[Any]:
    """Outputs for the first basis states. No run ends on the others, which repeat the last."""
    listed = list(answers)
    return output_array(listed + listed[-1:] * (dimension - len(listed)))


def orthonormal(columns: Amplitudes) -> Amplitudes:
    """An orthonormal basis of the span of some columns, not all zero."""
    vectors, values, _ = np.linalg.svd(columns, full_matrices=False)
    return np.asarray(vectors[:, values > _ROUNDING * values[0]])


def measurement(
    finals: dict[Output, Amplitudes], otherwise: Output
) -> tuple[Amplitudes, NDArray[Any]]:
    """A last unitary and outputs that tell apart orthogonal spaces, each spanned by columns."""
    bases, outputs = [], []
    for output, columns in finals.items():
        bases.append(orthonormal(columns))
        outputs += [output] * bases[-1].shape[1]
    known = np.hstack(bases)
    rest = len(known) - len(outputs)
    return transition(known, np.eye(*known.shape)), output_array(outputs + [otherwise] * rest)
