"""OpenQASM files, read back by Qiskit's importer and simulated on every input."""

import re
from dataclasses import replace

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm3
from qiskit.circuit.library import DiagonalGate
from qiskit.quantum_info import Statevector

import qqtui

STANDARD = {"cx", "h", "x", "z", "ry", "rz", "oracle", "measure"}


@pytest.fixture
def written(tmp_path):
    def written(algorithm, x=None):
        qqtui.save_algorithm(algorithm, tmp_path / "a.qasm", x)
        return (tmp_path / "a.qasm").read_text()

    return written


def chances(text, circuit, bits=None):
    """The chance of each answer, read as the comment says. With `bits`, by our own oracle."""
    run, measured = QuantumCircuit(circuit.num_qubits), {}
    for step in circuit.data:
        qubits, gate = [circuit.find_bit(qubit).index for qubit in step.qubits], step.operation
        if gate.name == "measure":
            measured[circuit.find_bit(step.clbits[0]).index] = qubits[0]
        elif gate.name == "oracle" and bits is not None:
            padded = [0, *bits, *[0] * (2 ** len(qubits) - len(bits) - 1)]
            run.append(DiagonalGate([(-1) ** bit for bit in padded]), qubits)
        else:
            run.append(gate, qubits)
    outcomes = Statevector(run).probabilities_dict([measured[k] for k in sorted(measured)])
    comment = " ".join(re.findall("^// (.*)", text, re.MULTILINE))
    found = {}
    for answer, strings in re.findall(r"answer (\S+): c = ([-01 ]+)", comment):
        pattern = "|".join(strings.replace("-", ".").split())
        found[answer] = sum(p for c, p in outcomes.items() if re.fullmatch(pattern, c))
    return found


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


@pytest.mark.parametrize(
    ("text", "how"),
    [
        ("parity:4", {}),
        ("parity:3", {"queries": 3}),
        ("x1 & (x3 | x5)", {"named": "pairs"}),
        long("maj:5", {"named": "pairs"}),
        long("nae:3", {"named": "complement"}),
        long("nae:3", {"named": "coset"}),
        long("exact:4:2", {"named": "exact2"}),
        ("and:2", {"queries": 1}),
        long("dj:4", {}),
        long("search:4", {}),
        ("inputs:2:00=none,01=right,10=left", {}),
        ("sym:00", {}),
        ("or:2", {"named": "coset"}),
        long("id:3:7", {}),
        long("table:0*1*2110", {"queries": 1}),
        long("or:2 via parity", {}),
        long("or:3 via parity", {"queries": 1}),
        long("id:4:5865", {"named": "pairs"}),
        long("mod:5:3", {"named": "pairs"}),
    ],
)
def test_a_circuit_gives_its_algorithms_answers_on_every_input(written, text, how):
    function = qqtui.parse(text)
    algorithm = qqtui.algorithm(function, **how).algorithm
    circuit = qasm3.loads(program := written(algorithm))
    assert set(circuit.count_ops()) <= STANDARD
    assert circuit.count_ops().get("oracle", 0) == algorithm.queries
    for x, bits in zip(function.inputs, function.bits.tolist(), strict=True):
        expected = {str(z): p for z, p in algorithm.probabilities(x).items()}
        assert chances(program, circuit, bits) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("text", ["parity:2", long("search:4")])
def test_the_oracle_in_the_file_is_that_of_the_input_and_nothing_else_depends_on_it(written, text):
    function, rests = qqtui.parse(text), set()
    algorithm = qqtui.algorithm(function).algorithm
    for x, output in function.items():
        program = written(algorithm, x)
        assert chances(program, qasm3.loads(program))[str(output)] == pytest.approx(1)
        rests.add(re.sub(r"//.*\n|gate oracle [^}]*}", "", program))
    assert len(rests) == 1


def test_with_no_input_the_oracle_is_for_one_inside_the_promise(written):
    program = written(qqtui.algorithm("search:4").algorithm)
    assert max(chances(program, qasm3.loads(program)).values()) == pytest.approx(1)
    assert "which here is 0001" in program


def test_parity_of_four_bits_takes_under_twenty_cnots_outside_the_oracle(written):
    extracted, named = (qqtui.algorithm("parity:4", named=name) for name in (None, "pairs"))
    for algorithm in (extracted.algorithm, named.algorithm, qqtui.explain("parity:4").algorithm()):
        assert qasm3.loads(written(algorithm)).count_ops()["cx"] < 20


def test_a_functions_text_stays_inside_the_comments(written):
    algorithm = qqtui.algorithm("parity:2").algorithm
    program = written(replace(algorithm, function="a\nx index[0];\r*/ b"))
    assert qasm3.loads(program).count_ops() == qasm3.loads(written(algorithm)).count_ops()


@pytest.mark.parametrize(
    ("queries", "workspace", "cause"), [(1, 129, "qubits"), (40, 100, "CNOTs")]
)
def test_a_circuit_past_a_limit_is_refused_and_no_file_is_left(tmp_path, queries, workspace, cause):
    zeros = np.zeros(workspace, dtype=int)
    wide = qqtui.Algorithm(1, np.tile(np.eye(workspace), (queries + 1, 1, 1)), zeros, zeros)
    with pytest.raises(qqtui.LimitError, match=cause):
        qqtui.save_algorithm(wide, tmp_path / "a.qasm")
    assert not (tmp_path / "a.qasm").exists()
