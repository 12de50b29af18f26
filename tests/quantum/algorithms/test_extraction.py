import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qqtui
from qqtui import parse
from qqtui.lists.paper.closed_forms import closed_form
from qqtui.support import limits
from tests.oracles import JSON, mixed_functions, run_unitaries, worst_error


def test_extracted_algorithms_reach_the_value_of_the_program():
    cases = [(f, t) for f in mixed_functions(8, range(1, 5)) for t in range(3)]
    cases += [(parse("sym:000110"), 3), (parse("exact:8:4"), 3), (parse("x2 & (x4 | x5)"), 1)]
    for f, t in cases:
        found = qqtui.algorithm(f, t)
        assert found.algorithm.queries == t and np.isrealobj(found.algorithm.unitaries)
        error = worst_error(found.algorithm, f)
        assert error == pytest.approx(qqtui.solve(f, t).error, abs=1e-6)
        assert error == pytest.approx(found.simulation.error, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "t"),
    [("exact:4:2", 2), ("id:4:863", 3), ("maj:5", 3), ("mod:6:3", 4), ("dj:6", 1), ("and:2", 5)],
)
def test_an_algorithm_from_a_certificate_is_exact_to_rounding(text, t):
    found = qqtui.algorithm(parse(text), t)
    assert found.standing == "proven exact"
    assert worst_error(found.algorithm, parse(text)) < 1e-12


def test_the_workspace_is_cut_to_the_rank_and_can_be_made_smaller():
    f = parse("id:4:863")
    assert qqtui.algorithm(f, 2).algorithm.workspace <= 5  # the polynomials of degree <= 1
    small = qqtui.algorithm(f, 3, small=True)
    assert small.algorithm.dimension < small.dimension_before
    assert worst_error(small.algorithm, f) < 1e-12
    with pytest.raises(qqtui.InputError, match="exact algorithms"):
        qqtui.algorithm(f, 2, small=True)


def test_a_function_past_the_limit_is_refused():
    with pytest.raises(qqtui.LimitError):
        qqtui.algorithm(parse("exact:32:16"))


@pytest.mark.parametrize("suffix", ["npz", "json"])
@pytest.mark.parametrize("how", [{"named": "exact2"}, {"queries": 1}])
def test_a_saved_algorithm_comes_back_whole(tmp_path, suffix, how):
    made = qqtui.algorithm(parse("exact:4:2"), **how).algorithm
    qqtui.save_algorithm(made, tmp_path / f"a.{suffix}")
    again = qqtui.load_algorithm(tmp_path / f"a.{suffix}")
    assert np.array_equal(again.unitaries, made.unitaries)
    assert (again.n, again.function, again.name) == (4, "sym:00100", made.name)
    assert again.probabilities("0110") == made.probabilities("0110")


@pytest.mark.parametrize("suffix", ["npz", "json"])
def test_saved_unitaries_say_that_they_are_numerical(tmp_path, suffix):
    qqtui.save_algorithm(
        qqtui.algorithm(parse("and:2")).algorithm, path := tmp_path / f"a.{suffix}"
    )
    data = dict(np.load(path)) if suffix == "npz" else json.loads(path.read_text())
    assert "floating point" in str(data["note"])


@pytest.mark.parametrize(("text", "t"), [("exact:4:2", 2), ("dj:4", 1), ("x1 & (x2 | x3)", 2)])
def test_a_column_is_reached_just_if_some_run_has_amplitude_there(monkeypatch, text, t):
    made = qqtui.algorithm(f := parse(text), t).algorithm
    before = np.array([[np.eye(made.dimension)[0], *made.states(x)[:-1]] for x in f.inputs])
    expected = np.abs(before).max(axis=0) > 1e-7
    assert np.array_equal(made.reached(f), expected) and not expected.all()
    monkeypatch.setattr(limits, "ENUMERATED_INPUTS", 0)  # with no runs, it errs towards reached
    assert (made.reached(f) >= expected).all() and made.reached(f)[0].sum() == 1


def test_an_npz_file_runs_with_numpy_alone(tmp_path):
    qqtui.save_algorithm(qqtui.algorithm(parse("and:2"), 1).algorithm, tmp_path / "a.npz")
    with np.load(tmp_path / "a.npz") as data:
        chances = run_unitaries(data["unitaries"], data["query_index"], data["output"], [1, 1])
    assert chances[1] == pytest.approx(0.9, abs=1e-6)


@pytest.mark.parametrize("how", [{"named": "exact2"}, {"queries": 1}])
def test_qiskit_gets_our_probabilities(tmp_path, how):
    from qiskit import qpy
    from qiskit.quantum_info import Statevector

    made = qqtui.algorithm(parse("exact:4:2"), **how).algorithm
    for bits in ("0110", "0010"):
        qqtui.save_algorithm(made, tmp_path / "a.qpy", bits)
        with (tmp_path / "a.qpy").open("rb") as stream:
            (circuit,) = qpy.load(stream)
        output = circuit.metadata["output"]
        chances = np.bincount(output, Statevector(circuit).probabilities()[: len(output)])
        assert dict(enumerate(chances)) == pytest.approx(made.probabilities(bits), abs=1e-12)


def test_bad_files_are_refused_with_the_cause(tmp_path):
    path, good = (
        tmp_path / "a.npz",
        {"unitaries": [np.eye(2)], "query_index": [0, 1], "output": [0, 1]},
    )
    faults = {
        "not unitary": {"unitaries": [np.ones((2, 2))]},
        "shapes": {"output": [0]},
        "plain arrays": {"output": np.array([{}, {}])},
        "newer": {"version": 3},
    }
    for cause, change in faults.items():
        np.savez(path, **(good | change))
        with pytest.raises(qqtui.InputError, match=cause):
            qqtui.load_algorithm(path)
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(qqtui.InputError, match="cut short"):
        qqtui.load_algorithm(path)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("unitaries.npy", b"\x93NUMPY\x01\x00\x04\x00{'a(")
    with pytest.raises(qqtui.InputError, match="plain arrays"):
        qqtui.load_algorithm(path)


@settings(max_examples=300)
@given(
    st.sampled_from(
        ["unitaries", "unitaries_imag", "query_index", "output", "n", "version", "name"]
    ),
    JSON,
)
def test_any_json_gives_an_algorithm_or_our_own_error(tmp_path, key, value):
    data = {"unitaries": [[[1]]], "query_index": [0], "output": [1], key: value}
    (tmp_path / "a.json").write_text(json.dumps(data))
    try:
        algorithm = qqtui.load_algorithm(tmp_path / "a.json")
    except qqtui.InputError as error:
        assert "a.json" in str(error)
    else:
        assert sum(algorithm.probabilities(0).values()) == pytest.approx(1)


def test_closed_forms():
    values = [0.5, -(0.5**0.5), 3**0.5 / 2, (2 / 3) ** 0.5, 0.5j, 0.5001, -1]
    assert list(map(closed_form, values)) == [
        "1/2",
        "-1/√2",
        "√3/2",
        "√(2/3)",
        "1/2·e^(πi/2)",
        None,
        "-1",
    ]
