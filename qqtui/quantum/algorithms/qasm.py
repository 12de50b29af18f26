"""An algorithm as an OpenQASM 3 program in standard gates. Needs the extra `qqtui[qiskit]`.

The first qubits hold an index i in binary, and the gate `oracle` multiplies |i> by (-1)^(x_i), with
x_0 = 0. No other gate depends on the input. Qiskit synthesises the gates and writes the program.
"""

import textwrap
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from qiskit import QuantumCircuit, QuantumRegister, qasm3, transpile
from qiskit.circuit import ClassicalRegister
from qiskit.circuit.library import DiagonalGate, StatePreparation, UnitaryGate

from qqtui.classical.trees import DecisionTree
from qqtui.functions.bits import bit_rows
from qqtui.functions.describe import first_input
from qqtui.functions.oracle import oracle_signs
from qqtui.functions.outputs import Output, in_order
from qqtui.functions.strings import parse_string
from qqtui.quantum.algorithms.algorithm import NUMERICAL_NOTE, Algorithm
from qqtui.support import limits
from qqtui.support.errors import InputError, printable
from qqtui.support.plurals import counted

_STANDARD_GATES = ["cx", "h", "x", "z", "ry", "rz"]
_COMMENT_WIDTH = 96
_LONGEST_NAME = 400

_Readings = dict[Output, list[str]]
"""For each answer, the measured strings that give it: the last bit first, and - for either."""
_Branch = tuple[dict[int, int], tuple[int, ...]]
"""The earlier answers that choose a question, by their level, and that question."""


def qasm_text(algorithm: Algorithm, x: int | None = None) -> str:
    """The program, with the oracle for input `x`, or else for the first input of the promise."""
    x = _example_input(algorithm) if x is None else x
    width = max(1, algorithm.n.bit_length())
    oracle = _oracle(algorithm.n, x, width)
    if algorithm.tree:
        circuit, readings = _tree_circuit(algorithm.tree, algorithm.queries, width, oracle)
    else:
        circuit, readings = _dense_circuit(algorithm, width, oracle)
    version, _, body = str(qasm3.dumps(circuit)).partition("\n")
    comments = (
        f"// {line}".rstrip()
        for paragraph in _comment(algorithm, x, readings)
        for line in textwrap.wrap(printable(paragraph), _COMMENT_WIDTH, break_on_hyphens=False)
        or [""]
    )
    return "\n".join([version, *comments, body])


def _example_input(algorithm: Algorithm) -> int:
    with suppress(InputError):
        if (function := parse_string(algorithm.function)).n == algorithm.n:
            return first_input(function)
    return 0


def _comment(algorithm: Algorithm, x: int, readings: _Readings) -> Iterator[str]:
    """The paragraphs that say what the program is, and how to use it."""
    name = algorithm.function or "a function that was not recorded"
    name = name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME] + "..."
    yield f"An algorithm from qqtui with {counted(algorithm.queries, 'query')}, for {name}"
    if algorithm.tree:
        yield "It is a tree of pair parities: Deutsch's circuit puts each parity on a work qubit."
    else:
        yield NUMERICAL_NOTE
    bit = "b" if algorithm.problem else "x"
    if algorithm.problem:
        yield algorithm.problem.legend()
    yield ""
    yield (
        f"Only the gate oracle depends on the input, which here is {algorithm.input_text(x)}. For "
        f"another, replace its body: it multiplies |i> by (-1)^({bit}_i) for i from 1 to "
        f"{algorithm.n}, and leaves |0> alone. Its first qubit is the lowest bit of i."
    )
    yield ""
    yield "Read c with c[0] last, as Qiskit prints it, and look it up below. A - is either bit."
    for answer in in_order(readings):
        yield f"answer {answer}: c = {' '.join(readings[answer])}"


def _in_standard_gates(circuit: Any) -> Any:
    return transpile(
        circuit, basis_gates=_STANDARD_GATES, optimization_level=1, qubits_initially_zero=False
    )


def _oracle(n: int, x: int, width: int) -> Any:
    signs = np.ones(1 << width)
    signs[: n + 1] = oracle_signs(bit_rows(n, [x]))[0]
    circuit = QuantumCircuit(width)
    circuit.append(DiagonalGate(signs.tolist()), range(width))
    gate = _in_standard_gates(circuit).to_gate()
    gate.name = "oracle"
    return gate


def _blank(width: int, work: int) -> Any:
    registers = [QuantumRegister(width, "index"), QuantumRegister(work, "work")]
    return QuantumCircuit(*(register for register in registers if register.size))


def _measure(circuit: Any, qubits: range) -> None:
    circuit.add_register(bits := ClassicalRegister(len(qubits), "c"))
    circuit.measure(qubits, bits)


def _dense_circuit(algorithm: Algorithm, width: int, oracle: Any) -> tuple[Any, _Readings]:
    """Each unitary by Qiskit's synthesis. Basis states that query one bit differ in `work`."""
    qubits = width + (algorithm.workspace - 1).bit_length()
    limits.require(qubits, limits.QASM_QUBITS, "qubits that a unitary acts on in OpenQASM")
    _require_gates(algorithm.queries * 4**qubits // 2)
    places = algorithm.query_index.copy()
    for variable in np.unique(places):
        own = np.flatnonzero(algorithm.query_index == variable)
        places[own] += np.arange(len(own)) << width
    circuit = _blank(width, qubits - width)
    for step, unitary in enumerate(algorithm.unitaries):
        # A file's matrices need only be unitary to 1e-8, and Qiskit asks for more.
        left, _, right = np.linalg.svd(unitary)
        padded = np.eye(1 << qubits, dtype=complex)
        padded[np.ix_(places, places)] = left @ right
        piece = QuantumCircuit(qubits)
        if step:
            circuit.append(oracle, range(width))
            piece.append(UnitaryGate(padded), range(qubits))
        else:
            piece.append(StatePreparation(padded[:, places[0]], normalize=True), range(qubits))
        circuit.compose(_in_standard_gates(piece), inplace=True)
    _measure(circuit, range(qubits))
    readings: _Readings = defaultdict(list)
    for place, answer in sorted(zip(places.tolist(), algorithm.output.tolist(), strict=True)):
        readings[answer].append(format(place, f"0{qubits}b"))
    return circuit, readings


def _require_gates(cnots: int) -> None:
    limits.require(cnots, limits.QASM_CNOTS, "CNOTs that this circuit would take, by estimate")


def _tree_circuit(
    tree: DecisionTree, queries: int, width: int, oracle: Any
) -> tuple[Any, _Readings]:
    """Deutsch's circuit for each level, on a work qubit of its own.

    That qubit, in |+>, chooses which of two bits is put into the index. After the query the index
    is cleared, and a Hadamard leaves their parity. Earlier work qubits control which two they are.
    """
    levels = [_branches(tree, 0, 0, level) for level in range(tree.depth)]
    _require_gates(sum(20 * width * len(known) for level in levels for known, _ in level))
    work = max(1, tree.depth)
    circuit = _blank(width, work)
    for _ in range(queries - tree.depth):
        circuit.append(oracle, range(width))
    for level, branches in enumerate(levels):
        addressing = QuantumCircuit(width + work)
        for known, query in branches:
            first, second = (0, *query)[-2:]
            _flip_if(addressing, first, known, width)
            _flip_if(addressing, first ^ second, known | {level: 1}, width)
        addressing = _in_standard_gates(addressing)
        circuit.h(width + level)
        circuit.compose(addressing, inplace=True)
        circuit.append(oracle, range(width))
        circuit.compose(addressing, inplace=True)
        circuit.h(width + level)
    _measure(circuit, range(width, width + work))
    readings: _Readings = defaultdict(list)
    path: list[int | None] = []
    for node, level, answer in tree.walk():
        path[level:] = [answer]
        if not tree.query(node):
            readings[tree.output(node)].append("".join(map(str, path[:0:-1])).rjust(work, "-"))
    return circuit, readings


def _branches(tree: DecisionTree, node: int, level: int, wanted: int) -> list[_Branch]:
    """The questions at the `wanted` level under a node, each with just the answers that matter.

    A run that has reached a leaf may ask anything, since its later answers are not read.
    """
    if not (query := tree.query(node)):
        return []
    if level == wanted:
        return [({}, query)]
    sides = [_branches(tree, child, level + 1, wanted) for child in tree.children(node)]
    if not all(sides) or sides[0] == sides[1]:
        return sides[0] or sides[1]
    return [({level: bit} | known, asked) for bit in (0, 1) for known, asked in sides[bit]]


def _flip_if(circuit: Any, mask: int, answers: dict[int, int], width: int) -> None:
    """Flip the index's bits in `mask` if the work qubits have these values."""
    controls = [width + level for level in answers]
    state = sum(bit << place for place, bit in enumerate(answers.values()))
    for target in (bit for bit in range(width) if mask >> bit & 1):
        if controls:
            circuit.mcx(controls, target, ctrl_state=state)
        else:
            circuit.x(target)
