"""An algorithm as a Qiskit circuit. Needs the extra `qqtui[qiskit]`."""

from importlib.util import find_spec
from typing import Any

import numpy as np

from qqtui.functions.bits import Input
from qqtui.quantum.algorithms.algorithm import NUMERICAL_NOTE, Algorithm
from qqtui.support import files, limits
from qqtui.support.errors import InputError


def require_qiskit() -> None:
    if find_spec("qiskit") is None:
        raise InputError("a circuit needs Qiskit: install qqtui with its extra, [qiskit]")


def to_circuit(algorithm: Algorithm, x: Input) -> Any:
    """A `QuantumCircuit` with the oracle for input `x`, and no measurement.

    Basis state b is Qiskit's basis state b, and `metadata["output"][b]` is its answer. The states
    that pad the dimension to a power of two are never reached.
    """
    index = algorithm.read_input(x)
    qubits = max(1, (algorithm.dimension - 1).bit_length())
    limits.require(qubits, limits.CIRCUIT_QUBITS, "qubits in a circuit")
    require_qiskit()
    from qiskit import QuantumCircuit

    circuit = QuantumCircuit(qubits, name="qqtui")
    circuit.metadata = {
        "function": algorithm.function,
        "input": algorithm.input_text(index),
        "output": algorithm.output.tolist(),
        "note": NUMERICAL_NOTE,
    }

    for step in range(2 * algorithm.queries + 1):
        padded = np.eye(1 << qubits, dtype=complex)
        padded[: algorithm.dimension, : algorithm.dimension] = algorithm.operator(step, index)
        circuit.unitary(padded, range(qubits), label="O_x" if step % 2 else f"U_{step // 2}")
    return circuit


def save_circuit(algorithm: Algorithm, x: Input, path: files.PathLike) -> None:
    circuit = to_circuit(algorithm, x)
    from qiskit import qpy

    with files.writing(path) as stream:
        qpy.dump(circuit, stream)
