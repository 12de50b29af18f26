import copy
import json
import random
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import grimp
import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from hypothesis import given, settings
from hypothesis import strategies as st

import qqtui
from qqtui import parse
from qqtui.quantum.proofs import standalone
from qqtui.quantum.proofs.reading import from_json
from qqtui.quantum.proofs.trusted.checker import check
from qqtui.quantum.proofs.trusted.definite import positive_semidefinite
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


def first_checker(data):
    return check(from_json(json.dumps(data)))


def second_checker(data):
    try:
        return SimpleNamespace(valid=True, reason=standalone.check(json.dumps(data)))
    except standalone.Invalid as reason:
        return SimpleNamespace(valid=False, reason=str(reason))


UNREADABLE = (qqtui.InputError, standalone.Unreadable)


@pytest.fixture(scope="module", params=[first_checker, second_checker])
def verdict(request):
    return request.param


@pytest.fixture(params=["first_checker", "second_checker"])
def semidefinite(request):
    if request.param == "second_checker":
        return standalone.semidefinite
    return lambda rows: positive_semidefinite(fmpq_mat(rows))


def rationals(node):
    """Every list of rationals in a certificate."""
    children = (
        list(node.values()) if isinstance(node, dict) else node if isinstance(node, list) else []
    )
    if isinstance(node, list) and node and isinstance(node[0], str):
        return [node]
    return [row for child in children for row in rationals(child)]


@pytest.mark.parametrize(("function", "queries", "other"), CASES)
def test_every_tampered_certificate_is_rejected(verdict, function, queries, other):
    good, rng = json.loads(text_of(function, queries)), random.Random(0)
    assert verdict(good).valid
    flipped = {"exact": "not-exact", "not-exact": "exact"}[good["claim"]]
    tampered = [good | {"function": parse(other).text}, good | {"claim": flipped}]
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


def test_an_indefinite_block_that_keeps_the_sums_is_rejected(verdict):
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


def with_bound_raised(gain):
    """The first multiplier and its slacks are changed to match."""
    data = json.loads(text_of("id:4:863", 2))
    data["error_bound"] = str(Fraction(data["error_bound"]) + gain)
    for entry in (data["multipliers"]["0,0"], *(data["blocks"][f"0,{i},0"] for i in range(5))):
        entry["matrix"] = [[str(Fraction(entry["matrix"][0][0]) - gain)]]
    return data


def test_a_dual_that_overclaims_with_matching_slacks_is_rejected(verdict):
    assert "not positive semidefinite" in verdict(with_bound_raised(Fraction(1, 1000))).reason


def test_a_feasible_dual_that_refutes_nothing_is_rejected(verdict):
    bound = Fraction(with_bound_raised(0)["error_bound"])
    assert verdict(with_bound_raised(-bound / 2)).valid
    assert not verdict(with_bound_raised(-bound)).valid
    assert not verdict(with_bound_raised(-2 * bound)).valid
    obstruction = json.loads(text_of("and:16", 15))
    assert "error_bound" not in obstruction
    for row in rationals(obstruction):
        row[:] = ["0"] * len(row)
    assert not verdict(obstruction).valid


def test_the_block_form_serves_only_a_symmetric_function(verdict):
    good, table = json.loads(text_of("exact:4:2", 2)), parse("exact:4:2").table_text
    assert verdict(good | {"function": f"table:{table}"}).valid
    for x, value in enumerate(table):
        if x not in (0, 15):
            changed = f"table:{table[:x]}{1 - int(value)}{table[x + 1 :]}"
            assert not verdict(good | {"function": changed}).valid


UNDER_A_GROUP = [("ip:6", 4), ("ip:6", 3), ("search:12", 3), ("ordered:8", 2)]


@pytest.mark.parametrize(("function", "queries"), UNDER_A_GROUP)
def test_a_false_generator_is_rejected(verdict, function, queries):
    good, n = json.loads(text_of(function, queries)), parse(function).n
    assert good["form"] == "orbits" and verdict(good).valid
    identity = list(range(1, n + 1))
    false = {
        "is no symmetry|leaves the promise": [[-1, *identity[1:]], [-3, 2, 1, *identity[3:]]],
        "misshapen": [[1] * n, identity[:-1], [0, *identity[1:]], [10**30, *identity[1:]]],
    }
    for cause, generators in false.items():
        for generator in generators:
            found = verdict(good | {"generators": [*good["generators"], generator]})
            assert not found.valid and re.search(cause, found.reason)
    assert not verdict(good | {"generators": []}).valid


@pytest.mark.parametrize(("function", "queries"), UNDER_A_GROUP)
def test_a_tampered_certificate_under_a_group_is_rejected(verdict, function, queries):
    good, rng = json.loads(text_of(function, queries)), random.Random(0)
    flipped = {"exact": "not-exact", "not-exact": "exact"}[good["claim"]]
    tampered = [good | {"claim": flipped}, *(good | {"queries": queries + d} for d in (-1, 1))]
    for name in rng.sample(sorted(good["blocks"]), min(4, len(good["blocks"]))):
        tampered.append(good | {"blocks": {k: v for k, v in good["blocks"].items() if k != name}})
        tampered.append(moved := copy.deepcopy(good))
        row = moved["blocks"][name]["matrix"][0]
        row[0] = str(Fraction(row[0]) + Fraction(1, 10**30))
        tampered.append(moved := copy.deepcopy(good))
        moved["blocks"][name]["frame"].pop()
    if good["claim"] == "exact":
        # Every answer goes to the wrong output, and the equations still hold.
        f, last = parse(function), f"{queries},"
        other = dict(zip(map(str, f.codes), map(str, (*f.codes[1:], f.codes[0])), strict=True))
        blocks = {
            f"{last}{other[k.split(',')[1]]},{k.split(',')[2]}" if k.startswith(last) else k: v
            for k, v in good["blocks"].items()
        }
        assert "wrong output" in verdict(good | {"blocks": blocks}).reason
    else:
        # A larger bound with a first multiplier to match leaves a slack indefinite.
        bound = 2 * Fraction(good["error_bound"])
        first = [str((1 - bound) / parse(function).size ** 2)] * len(good["orbit_multipliers"][0])
        greedy = {
            "error_bound": str(bound),
            "orbit_multipliers": [first, *good["orbit_multipliers"][1:]],
        }
        assert "not positive semidefinite" in verdict(good | greedy).reason
        alone = ["1"] + ["0"] * (len(good["distribution"]) - 1)
        tampered += [good | {"error_bound": str(bound)}, good | {"distribution": alone}]
        for step in range(queries + 1):
            tampered.append(moved := copy.deepcopy(good))
            moved["orbit_multipliers"][step][0] = "-1000"
    assert [each for each in tampered if verdict(each).valid] == []


@pytest.mark.parametrize(("function", "queries"), [("sel", 1), ("maj:5", 2), ("search:12", 2)])
def test_narrowed_bounds_on_the_success_are_rejected(verdict, function, queries):
    good = json.loads(qqtui.certify(parse(function), queries, success=True).to_json())
    assert verdict(good).valid
    lower, upper = (Fraction(good[f"success_{end}"]) for end in ("lower", "upper"))
    tampered = [
        good | {"success_lower": str(upper)},
        good | {"success_upper": str(lower)},
        good
        | {"success_upper": str(lower), "above": good["above"] | {"error_bound": str(1 - lower)}},
        {key: value for key, value in good.items() if key != "above"},
        *(good | {"claim": claim} for claim in ("exact", "not-exact")),
        {k: v for k, v in good.items() if k != "above" and "success" not in k} | {"claim": "exact"},
    ]
    assert [each for each in tampered if verdict(each).valid] == []


def test_large_and_long_matrices_get_the_verdict_of_their_construction(semidefinite):
    rng = np.random.default_rng(1)
    for size, bits in [(3, 5000), (12, 400), (40, 30)]:
        for last in (1, 0, -1):
            factor = np.tril(rng.integers(-3, 4, (size, size)), -1) + np.eye(size, dtype=int)
            diagonal = np.array([1 << bits] * (size - 1) + [last], dtype=object)
            matrix = factor.astype(object) * diagonal @ factor.T.astype(object)
            assert semidefinite(matrix.tolist()) == (last >= 0)


def test_definiteness_against_eigenvalues(semidefinite):
    rng = np.random.default_rng(0)
    for _ in range(300):
        factor = rng.integers(-2, 3, (4, rng.integers(1, 5)))
        matrix = factor @ factor.T - np.diag(rng.integers(0, 2, 4) * rng.integers(0, 2))
        expected = np.linalg.eigvalsh(matrix).min() > -1e-9
        assert semidefinite(matrix.tolist()) == expected
    assert not semidefinite([[1, 1], [0, 1]])


def test_truncated_oversized_and_newer_files_get_a_clear_error(tmp_path):
    path, text = tmp_path / "c.json", text_of("exact:4:2", 2)
    faults = {
        "cut short": text[:-40],
        "newer qqtui": text.replace('"version":1', '"version":4'),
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
def test_any_damage_gives_a_verdict_or_our_own_error(verdict, queries, path, value):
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
    except UNREADABLE as error:
        assert str(error)
    else:
        assert not found.valid or value == node


def test_verifying_loads_no_solver_and_no_search(tmp_path):
    (tmp_path / "c.json").write_text(text_of("id:4:863", 2))
    script = (
        "import sys; from qqtui.quantum.proofs import reading;"
        "from qqtui.quantum.proofs.trusted import checker;"
        "assert checker.check(reading.load_certificate(sys.argv[1])).valid; print(*sys.modules)"
    )
    modules = subprocess.check_output(
        [sys.executable, "-c", script, tmp_path / "c.json"], text=True
    )
    assert "qqtui.quantum.proofs.trusted.faces" in modules
    assert not any(
        name in modules
        for name in (
            "clarabel",
            "cvxpy",
            "scipy",
            "qqtui.quantum.sdp",
            "qqtui.quantum.proofs.search",
        )
    )


@pytest.mark.parametrize(("function", "queries"), [("ordered:12", 3), ("ordered:8", 2)])
def test_a_false_symmetry_that_moves_the_null_query_is_rejected(verdict, function, queries):
    good, f = json.loads(text_of(function, queries)), parse(function)
    moving = [each for each in good["generators"] if abs(each[-1]) <= f.n < len(each)]
    assert good["version"] == 3 and moving and verdict(good).valid
    middle = list(range(2, f.n + 1))
    false = [[f.n + 1, *middle, 1], [*middle, f.n + 1, 1]]  # an exchange; a shift with no negation
    false += [[-each[0], *each[1:]] for each in moving]
    for generator in false:
        found = verdict(good | {"generators": [*good["generators"], generator]})
        assert not found.valid and re.search("no symmetry|leaves the promise", found.reason)
    # On the same inputs with two outputs merged, the shift is no symmetry.
    merged = qqtui.BooleanFunction.from_inputs(f.n, {x: max(f(x), 1) for x in f.inputs})
    assert "no symmetry" in verdict(good | {"function": merged.text}).reason
    # Without the shifts, the same numbers describe other orbits.
    others = [each for each in good["generators"] if each not in moving]
    assert not verdict(good | {"generators": others}).valid


@pytest.mark.parametrize(
    ("function", "queries"), [("ip:6", 4), ("ip:6", 3), ("id:4:863", 3), ("sym:000110", 3)]
)
def test_the_checker_relies_on_no_check_of_the_file_reader(function, queries):
    good = from_json(text_of(function, queries))
    wrong = [{"queries": -1}, {"queries": float(queries)}, {"claim": "true"}, {"form": "other"}]
    wrong += [{"error_bound": 0.5}, {"between": (fmpq(1), fmpq(1))}]
    wrong.append({"generators": [[float(i) for i in range(1, good.function.n + 1)]]})
    if good.distribution:
        wrong.append({"distribution": [float(chance) for chance in good.distribution]})
    for name in list(good.matrices)[:1]:
        for extra in [(-1, *name[1:]), (queries + 1, *name[1:]), (name[0], -1, name[2])]:
            parts = {part: getattr(good, part) for part in ("matrices", "bases", "frames")}
            wrong.append({k: v | {extra: v[name]} for k, v in parts.items() if v})
    assert qqtui.verify(good).valid
    assert [fields for fields in wrong if qqtui.verify(replace(good, **fields)).valid] == []


def test_the_manual_lists_all_that_the_checker_imports():
    imported = grimp.build_graph("qqtui", cache_dir=None).find_upstream_modules(
        "qqtui.quantum.proofs.trusted.checker"
    )
    paths = {name.removeprefix("qqtui.").replace(".", "/") + ".py" for name in imported}
    page = (Path(__file__).parents[3] / "docs" / "proofs.md").read_text(encoding="utf-8")
    section = page.partition("## What must be trusted")[2].partition("\n\nA file")[0]
    listed = set(re.findall(r"`([\w/]+\.py)`", section))
    assert listed == {path for path in paths if not path.startswith("quantum/proofs/trusted/")}
