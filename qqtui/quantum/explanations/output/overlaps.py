"""All inputs at once: the inner products of an algorithm's states, query by query."""

from dataclasses import dataclass

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.outputs import Output
from qqtui.quantum.algorithms.algorithm import Algorithm, Amplitudes


@dataclass(frozen=True)
class Overlaps:
    """`matrices[j][a, b]` is the inner product of the states on inputs a and b after j queries.

    Unitaries keep inner products, so only queries change them. `inputs` are grouped by their
    `outputs`. They are the whole promise if `complete`, and else spread evenly over each output.
    """

    inputs: tuple[int, ...]
    outputs: tuple[Output, ...]
    matrices: Amplitudes
    complete: bool

    def confusion(self, queries: int) -> float:
        """The largest overlap between inputs with different outputs. Exact algorithms end at 0."""
        labels = np.array(self.outputs, dtype=object)
        return float(np.abs(self.matrices[queries][labels[:, None] != labels]).max(initial=0.0))


def overlaps(algorithm: Algorithm, function: BooleanFunction, most: int = 256) -> Overlaps:
    """The Gram matrices, on at most `most` inputs."""
    groups = [np.flatnonzero(function.answers == code) for code in function.codes[:most]]
    shares, left = {}, most
    for done, k in enumerate(sorted(range(len(groups)), key=lambda k: len(groups[k]))):
        shares[k] = min(len(groups[k]), left // (len(groups) - done))
        left -= shares[k]
    rows = [
        int(group[place * len(group) // shares[k]])
        for k, group in enumerate(groups)
        for place in range(shares[k])
    ]
    inputs = tuple(function.inputs[row] for row in rows)
    signs, states = algorithm.oracle(inputs), algorithm.unitaries[0][:, [0] * len(inputs)]
    matrices = [states.conj().T @ states]
    for unitary in algorithm.unitaries[1:]:
        states = unitary @ (signs * states)
        matrices.append(states.conj().T @ states)
    outputs = tuple(function.output_of(function.answers[row]) for row in rows)
    return Overlaps(inputs, outputs, np.array(matrices), len(inputs) == function.size)
