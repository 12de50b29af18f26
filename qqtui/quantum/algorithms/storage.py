"""Algorithms in files: `.npz`, JSON, Qiskit's QPY and OpenQASM. docs/formats.md describes them."""

import json
from typing import Any

import numpy as np

from qqtui.functions.bits import Input
from qqtui.functions.outputs import all_digits, as_output
from qqtui.quantum.algorithms.algorithm import NUMERICAL_NOTE, Algorithm, output_array
from qqtui.quantum.algorithms.circuit import require_qiskit, save_circuit
from qqtui.support import files, limits
from qqtui.support.errors import InputError, printable

FORMAT = "qqtui-algorithm"
VERSION = 2
_VERSION_1_BITS = 256
# numpy takes four bytes for each character of the function string, and the rest is small.
_BESIDE_THE_UNITARIES = 5 * limits.STRING_LENGTH
SUFFIXES = (".npz", ".json", ".qpy", ".qasm")


def require_savable(path: files.PathLike, x: Input | None) -> str:
    """The suffix that chooses the format, if a save can go ahead."""
    suffix = files.suffix_of(path, SUFFIXES, "an algorithm")
    if suffix == ".qpy" and x is None:
        raise InputError("a circuit holds the oracle for one input: choose it with --input")
    if suffix in (".qpy", ".qasm"):
        require_qiskit()
    files.require_writable(path)
    return suffix


def save_algorithm(algorithm: Algorithm, path: files.PathLike, x: Input | None = None) -> None:
    """Write `.npz` or `.json`; or a circuit with the oracle for input `x`, as `.qasm` or `.qpy`."""
    suffix = require_savable(path, x)
    if suffix == ".qasm":
        from qqtui.quantum.algorithms.qasm import qasm_text

        files.write_text(path, qasm_text(algorithm, None if x is None else algorithm.read_input(x)))
        return
    if suffix == ".qpy" and x is not None:
        save_circuit(algorithm, x, path)
        return
    # The lowest version that can hold it is written, so that earlier releases can read it.
    plain = all_digits(algorithm.output.tolist()) and algorithm.n <= _VERSION_1_BITS
    data: dict[str, Any] = {"format": FORMAT, "version": 1 if plain else VERSION, "n": algorithm.n}
    data |= {"function": algorithm.function, "name": algorithm.name, "note": NUMERICAL_NOTE}
    data |= {"query_index": algorithm.query_index.tolist(), "output": algorithm.output.tolist()}
    unitaries = algorithm.unitaries
    room = limits.ALGORITHM_BYTES - _BESIDE_THE_UNITARIES
    limits.require(unitaries.nbytes, room, "bytes of unitaries in a file", "ask for fewer queries")
    if suffix == ".npz":
        if algorithm.output.dtype == object:
            data["output"] = list(map(str, data["output"]))
        with files.writing(path) as stream:
            np.savez_compressed(stream, unitaries=unitaries, **data)
        return
    # A number takes at most 26 characters, so whatever is written can be read again.
    most = (limits.ALGORITHM_JSON_BYTES - len(json.dumps(data))) // 27
    limits.require(unitaries.nbytes // 8, most, "numbers in a JSON algorithm", "save it as .npz")
    data["unitaries"] = unitaries.real.tolist()
    if np.iscomplexobj(unitaries):
        data["unitaries_imag"] = unitaries.imag.tolist()
    files.write_text(path, json.dumps(data, separators=(",", ":")) + "\n")


def load_algorithm(path: files.PathLike) -> Algorithm:
    """Read a `.npz` or `.json` algorithm, and check that its matrices are unitary."""
    source = files.shown(path)
    if files.suffix_of(path, SUFFIXES[:2], "an algorithm to run") == ".json":
        data = files.parse_json(files.read_text(path, limits.ALGORITHM_JSON_BYTES), source)
    else:
        data = _read_archive(path, source)
    files.require_format(
        data.get("format", FORMAT), data.get("version", 1), FORMAT, VERSION, source
    )
    try:
        return _validated(data)
    except KeyError as error:
        raise InputError(f"{source} has no {error}") from None
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{source} is not a valid algorithm: {error}") from None


def _read_archive(path: files.PathLike, source: str) -> dict[str, Any]:
    import zipfile

    checked = files.checked_file(path, limits.ALGORITHM_BYTES)
    try:
        with zipfile.ZipFile(checked) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        limits.require(unpacked, limits.ALGORITHM_BYTES, f"unpacked bytes in {source}")
        with np.load(checked, allow_pickle=False) as arrays:
            found = {key: np.asarray(arrays[key]) for key in arrays}
    except InputError:
        raise
    except Exception:  # zipfile and numpy raise a dozen kinds on a damaged file
        raise InputError(f"{source} is cut short, or is not an .npz file of plain arrays") from None
    return {key: array if array.ndim else array.item() for key, array in found.items()}


def _validated(data: dict[str, Any]) -> Algorithm:
    """The algorithm in a file's arrays, once their shapes agree and its matrices are unitary."""
    unitaries, index = (np.asarray(data[key]) for key in ("unitaries", "query_index"))
    output = np.asarray(data["output"], dtype=object)
    if "unitaries_imag" in data:
        unitaries = unitaries + 1j * np.asarray(data["unitaries_imag"], float).reshape(
            unitaries.shape
        )
    size = output.size
    if not (
        size and index.shape == output.shape == (size,) and unitaries.shape[1:] == (size, size)
    ):
        raise ValueError("the shapes must be (T+1, d, d) for unitaries and (d,) for the other two")
    if unitaries.dtype.kind not in "iufc" or index.dtype.kind not in "iu":
        raise ValueError("unitaries holds numbers, and query_index whole numbers")
    n = data.get("n", int(index.max()))
    if type(n) is not int or not 0 <= index.min() <= index.max() <= n <= limits.PROBLEM_BITS:
        raise ValueError(f"query_index runs from 0 to n, and n is at most {limits.PROBLEM_BITS:,}")
    output = output_array(map(as_output, output.tolist()))
    limits.require_queries(len(unitaries) - 1)
    limits.require(size, limits.ALGORITHM_DIMENSION, "basis states of an algorithm")
    name, function = (printable(str(data.get(key, ""))) for key in ("name", "function"))
    algorithm = Algorithm(n, unitaries * 1.0, index.astype(int), output, name, function)
    if not (np.abs(unitaries) < 2).all() or algorithm.unitarity_error() > 1e-8:
        raise ValueError("its matrices are not unitary")
    return algorithm
