import copy
import json
import random
import subprocess
import sys
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from flint import fmpq_mat
from hypothesis import given, settings
from hypothesis import strategies as st

import qqtui
from qqtui import parse
from qqtui.proofs.trusted.certificate import from_json
from qqtui.proofs.trusted.checker import check
from qqtui.proofs.trusted.definite import positive_semidefinite
from tests.oracles import JSON

# Each with another function of the same size, for which the claim is false.
CASES = [
    ("exact:4:2", 2, "exact:4:1"),
    ("id:4:863", 3, "and:4"),
    ("mod:4:3", 3, "and:4"),
    ("table:0*1*21*0", 2, "and:3"),
    ("id:4:863", 2, "ambainis"),
    ("sym:000110", 3, "maj:5"),
    ("and:16", 15, "parity:16"),
    ("exact:16:4,12", 10, "parity:16"),
]


@cache
def text_of(function, queries):
    return qqtui.certify(parse(function), queries).to_json()


def verdict(data):
    return check(from_json(json.dumps(data)))


def rationals(node):
    """Every list of rationals in a certificate."""
    children = (
        list(node.values()) if isinstance(node, dict) else node if isinstance(node, list) else []
    )
    if isinstance(node, list) and node and isinstance(node[0], str):
        return [node]
    return [row for child in children for row in rationals(child)]


@pytest.mark.parametrize(("function", "queries", "other"), CASES)
def test_every_tampered_certificate_is_rejected(function, queries, other):
    good, rng = json.loads(text_of(function, queries)), random.Random(0)
    assert verdict(good).valid
    flipped = {"exact": "not-exact", "not-exact": "exact"}[good["claim"]]
    tampered = [good | {"function": other}, good | {"claim": flipped}]
    tampered += [good | {"queries": queries + change} for change in (-1, 1)]
    for missing in rng.sample(sorted(good["blocks"]), 3):
        tampered.append(
            good | {"blocks": {k: v for k, v in good["blocks"].items() if k != missing}}
        )
    for _ in range(4 if "16" in function else 40):
        tampered.append(moved := copy.deepcopy(good))
        row = rng.choice(rationals(moved))
        k = rng.randrange(len(row))
        row[k] = str(Fraction(row[k]) + Fraction(rng.choice((-1, 1)), 10**12))
    if "error_bound" in good:
        tampered.append(good | {"error_bound": str(Fraction(good["error_bound"]) * 2)})
        tampered.append({k: v for k, v in good.items() if k not in ("error_bound", "distribution")})
    assert [each for each in tampered if verdict(each).valid] == []


def test_an_indefinite_block_that_keeps_the_sums_is_rejected():
    """Weight moves from the first query of x1 to idling, and the second step undoes the effect."""
    data = json.loads(text_of("x1 & ~x2", 3))
    ones, signs = np.array([1, 1, 1, 1]), np.array([1, 1, -1, -1])
    half = 3 * (np.outer(ones, ones) - np.outer(signs, signs))
    for name, change in {"0,0,0": 6, "0,1,0": -6, "1,0,0": half, "1,1,0": half}.items():
        data["blocks"][name] = as_block(full(data["blocks"][name]) + change)
    found = verdict(data)
    assert not found.valid and "not positive semidefinite" in found.reason


def full(block):
    basis, matrix = (np.vectorize(Fraction)(block[key]) for key in ("basis", "matrix"))
    return basis.T @ matrix @ basis


def as_block(matrix):
    rows = [[str(Fraction(entry)) for entry in row] for row in matrix]
    return {"matrix": rows, "basis": np.eye(len(rows), dtype=int).astype(str).tolist()}


def test_a_dual_that_overclaims_with_matching_slacks_is_rejected():
    data = json.loads(text_of("id:4:863", 2))
    gain = Fraction(1, 1000)
    data["error_bound"] = str(Fraction(data["error_bound"]) + gain)
    for entry in (data["multipliers"]["0,0"], *(data["blocks"][f"0,{i},0"] for i in range(5))):
        entry["matrix"] = [[str(Fraction(entry["matrix"][0][0]) - gain)]]
    assert "not positive semidefinite" in verdict(data).reason


def test_definiteness_against_eigenvalues():
    rng = np.random.default_rng(0)
    for _ in range(300):
        factor = rng.integers(-2, 3, (4, rng.integers(1, 5)))
        matrix = factor @ factor.T - np.diag(rng.integers(0, 2, 4) * rng.integers(0, 2))
        expected = np.linalg.eigvalsh(matrix).min() > -1e-9
        assert positive_semidefinite(fmpq_mat(matrix.tolist())) == expected
    assert not positive_semidefinite(fmpq_mat([[1, 1], [0, 1]]))


def test_truncated_oversized_and_newer_files_get_a_clear_error(tmp_path):
    path, text = tmp_path / "c.json", text_of("exact:4:2", 2)
    faults = {
        "cut short": text[:-40],
        "newer qqtui": text.replace('"version":1', '"version":3'),
        "not a rational": text.replace('"1"', '"1/0"', 1),
        "same key twice": text.replace('"queries"', '"queries":1,"queries"'),
        "limit": text.replace('"queries":2', '"queries":99999'),
        "c.json": text.replace("sym:00100", "other.csv"),
    }
    for cause, content in faults.items():
        path.write_text(content)
        with pytest.raises(qqtui.InputError, match=cause):
            qqtui.verify(path)
    with path.open("wb") as stream:
        stream.truncate(10**9)
    with pytest.raises(qqtui.LimitError):
        qqtui.verify(path)


@settings(max_examples=400)
@given(
    st.sampled_from([1, 2]),
    st.lists(st.integers(0, 50), min_size=1, max_size=5),
    JSON | st.just([["1"]]),
)
def test_any_damage_gives_a_verdict_or_our_own_error(queries, path, value):
    node = data = json.loads(text_of("exact:3:2", queries))
    for step in path:
        parent, key = (
            node,
            sorted(node)[step % len(node)] if isinstance(node, dict) else step % len(node),
        )
        if not isinstance(node := parent[key], dict | list) or not node:
            break
    parent[key] = value
    try:
        found = verdict(data)
    except qqtui.InputError as error:
        assert str(error)
    else:
        assert not found.valid or value == node


def test_verifying_loads_no_solver_and_no_search(tmp_path):
    (tmp_path / "c.json").write_text(text_of("id:4:863", 2))
    script = (
        "import sys; from qqtui.proofs.trusted import certificate, checker;"
        "assert checker.check(certificate.load_certificate(sys.argv[1])).valid; print(*sys.modules)"
    )
    modules = subprocess.check_output(
        [sys.executable, "-c", script, tmp_path / "c.json"], text=True
    )
    assert "qqtui.proofs.trusted.faces" in modules
    assert not any(
        name in modules for name in ("clarabel", "cvxpy", "scipy", "qqtui.sdp", "proofs.search")
    )
