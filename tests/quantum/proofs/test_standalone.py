"""The second checker, as a referee runs it and against the first. The tamper tests use both."""

import ast
import copy
import json
import random
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import qqtui
from qqtui import parse
from qqtui.functions.boolean import from_id
from qqtui.quantum.proofs import standalone
from tests.processes import command_json
from tests.quantum.proofs.samples import STORED, stored
from tests.quantum.proofs.test_checker import UNREADABLE, first_checker, second_checker, text_of

long = pytest.mark.long


def edited(data, path, value):
    """A copy with the value at this path replaced, or removed if the value is `...`."""
    node = data = copy.deepcopy(data)
    for key in path[:-1]:
        node = node[key]
    if value is ...:
        del node[path[-1]]
    else:
        node[path[-1]] = value
    return data


def accepted(data):
    """By the first checker, and by the second."""

    def by(checker):
        try:
            return checker(data).valid
        except UNREADABLE:
            return False

    return by(first_checker), by(second_checker)


@pytest.fixture
def referee(tmp_path):
    """Runs a copy of the file, away from the package and with no site-packages."""
    shutil.copy(standalone.__file__, tmp_path / "check.py")

    def run(certificate, *options):
        if isinstance(certificate, dict):
            (tmp_path / "c.json").write_text(json.dumps(certificate))
            certificate = "c.json"
        command = [sys.executable, "-I", "-S", *options, "check.py", certificate]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="ascii")

    return run


@pytest.mark.parametrize("name", STORED)
def test_every_stored_certificate_passes_with_no_install(referee, name):
    done, data = referee(STORED[name]), stored(name)
    assert (done.returncode, done.stderr) == (0, "")
    assert f"function  {data['function']}\n" in done.stdout
    assert f"queries   {data['queries']}\nclaim     {data['claim']}:" in done.stdout
    for key in {"error_bound", "success_lower", "success_upper"} & data.keys():
        assert f" {data[key]} (" in done.stdout


def test_the_claim_is_put_in_words_and_decimals_are_rounded_outwards():
    assert "Q_E <= 2" in second_checker(stored("exact-blocks")).reason
    assert "Q_E >= 12" in second_checker(stored("obstruction")).reason
    data = stored("success-literal") | {"success_lower": "2/3"}
    assert "at least 2/3 (0.666666666)" in second_checker(data).reason
    assert standalone.shown({"upper": "1/3"}, "upper", 1) == "1/3 (0.333333334)"


def test_a_false_claim_exits_1_even_without_assertions(referee):
    done = referee(stored("exact-blocks") | {"function": "sym:01000"}, "-OO")
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.startswith("invalid: ") and "wrong output" in done.stdout


def test_long_numbers_and_any_label_survive_a_strict_python(referee):
    data = stored("exact-labels") | {"function": "inputs:3:0x1=z,010=%C3%A9中,100=-3"}
    data = edited(data, ["blocks", "0,0,0", "matrix"], [[f"-1{'0' * 9000}/-4"]])
    assert referee(data).returncode == 2
    data["blocks"]["0,0,0"] = {
        "matrix": [[f"1/4{'0' * 9000}"]],
        "basis": [[f"-1{'0' * 4500}"] * 3],
    }
    done = referee(data, "-X", "int_max_str_digits=640")
    assert done.returncode == 0 and r"\u4e2d" in done.stdout
    assert accepted(data) == (True, True)


def test_it_imports_only_the_standard_library_and_has_no_assertion_or_float():
    tree = ast.parse(Path(standalone.__file__).read_text("ascii"), feature_version=(3, 8))
    nodes = list(ast.walk(tree))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {each.name for node in nodes if isinstance(node, ast.Import) for each in node.names}
    assert "json" in modules
    assert {name.partition(".")[0] for name in modules} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)
    names = {node.id for node in nodes if isinstance(node, ast.Name)}
    assert not names & {"eval", "exec", "__import__", "float"}


GOOD = STORED["exact-blocks"].read_text()
BAD_FILES = {
    "cut short": GOOD[:-40],
    "not JSON": "[" * 100_000,
    "not UTF-8": "\udcff",
    "not a certificate": "[]",
    "newer qqtui": GOOD.replace('"version":1', '"version":4'),
    "not a rational": GOOD.replace('"1"', '"1/0"', 1),
    "same key twice": GOOD.replace('"queries"', '"queries":1,"queries"'),
    '"queries" is missing or mistyped': GOOD.replace('"queries":2', '"queries":true'),
    "queries is past the limit of 24": GOOD.replace('"queries":2', f'"queries":{"9" * 9000}'),
    "characters in a rational is past": GOOD.replace('"1"', f'"{"1" * 10**6}"', 1),
    "sym:00100, table:0111 or inputs:": GOOD.replace("sym:00100", "exact:4:2"),
    "not a power of 2": GOOD.replace("sym:", "table:"),
    "no input is inside": GOOD.replace("sym:00100", "sym:***"),
    "is repeated": GOOD.replace("sym:00100", "inputs:2:01=a,0x1=b"),
    "not an input of 2 bits": GOOD.replace("sym:00100", "inputs:2:011=a"),
    "not an output": GOOD.replace("sym:00100", "inputs:2:01=%1B"),
    "block form is past the limit": GOOD.replace("sym:00100", "sym:" + "01" * 100),
    "inputs is past the limit of 128": GOOD.replace("sym:00100", "sym:" + "01" * 100).replace(
        '"form":"blocks"', '"form":"literal"'
    ),
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_an_unreadable_file_exits_2_with_the_cause(cause, tmp_path, capsys):
    (path := tmp_path / "c.json").write_text(BAD_FILES[cause], "utf-8", "surrogateescape")
    assert standalone.main([str(path)]) == 2
    out, err = capsys.readouterr()
    assert not out and cause in err and str(path) in err


def test_a_missing_or_oversized_file_or_none_exits_2(referee, tmp_path):
    with (tmp_path / "large.json").open("wb") as stream:
        stream.truncate(10**9)
    causes = {
        "none.json": "none.json",
        ".": "cannot read",
        "large.json": "limit",
        "-h": "python -I",
    }
    for argument, cause in causes.items():
        done = referee(argument)
        assert done.returncode == 2 and cause in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize("bits", [10, 100, 1000, 5000])
def test_rounding_never_hides_the_sign_of_a_tiny_eigenvalue(bits):
    rng = np.random.default_rng(bits)
    for size in (2, 3, 9):
        factor = rng.integers(1, 10**6, (size, size - 1)).astype(object)
        for shift in (-1, 0, 1):
            matrix = (factor @ factor.T << bits) + shift * np.eye(size, dtype=int).astype(object)
            assert standalone.semidefinite(matrix.tolist()) == (shift >= 0)


@pytest.mark.parametrize("count", [5, pytest.param(200, marks=long)])
def test_both_agree_with_the_table_on_a_seeded_sample_of_five_bits(count):
    rng, claims = random.Random(5), set()
    # Few random classes need four queries, and 20000000 is one that does.
    for number in [20000000, *(rng.getrandbits(32) for _ in range(count))]:
        f = from_id(5, number)
        value = qqtui.complexity(f).upper
        data = json.loads(qqtui.certify(f, 3).to_json())
        assert data["claim"] == ("exact" if value <= 3 else "not-exact")
        assert accepted(data) == (True, True)
        other = from_id(5, number ^ 1 << rng.randrange(32))
        assert accepted(data | {"function": other.text}) == (False, False)
        claims.add(data["claim"])
    assert claims == {"exact", "not-exact"}


@pytest.mark.parametrize(
    ("function", "queries"),
    [
        ("sym:11", 0),
        ("sel", 0),
        ("sym:0*1*2*0", 2),
        ("table:*0*1*110", 1),
        ("inputs:70:0x1=012,0x2=12,0x5=-3,0x7=B,0x8=a", 1),
        ("maj:9", 5),
        ("graph:4:triangle", 3),
        ("graph:4:triangle", 4),
        ("ordered:6", 2),
        ("bv:5", 1),
        *(pytest.param("nae:3@nae:3", t, marks=long) for t in (3, 4)),
        *(pytest.param("maj:3@maj:3", t, marks=long) for t in (4, 5)),
        *(pytest.param("ip:8", t, marks=long) for t in (4, 5)),
        *(pytest.param("ip:10", t, marks=long) for t in (5, 6)),
        *(pytest.param(f"ordered:{items}", 3, marks=long) for items in (56, 57)),
    ],
)
def test_it_accepts_what_certify_writes(function, queries):
    assert second_checker(json.loads(text_of(function, queries))).valid


@pytest.mark.parametrize(("function", "form"), [("mod:4:3", "literal"), ("parity:8", "orbits")])
def test_it_accepts_what_explain_writes(function, form, tmp_path):
    qqtui.explain(parse(function)).save(tmp_path / "c.json")
    data = json.loads((tmp_path / "c.json").read_text())
    assert data["form"] == form and second_checker(data).valid


def test_a_bound_for_fewer_queries_is_no_upper_bound_on_the_success():
    one, two = (
        json.loads(qqtui.certify(parse("and:3"), t, success=True).to_json()) for t in (1, 2)
    )
    above = one["above"] | {"queries": 1}
    forged = two | {"above": above, "success_upper": one["success_upper"], "success_lower": "0"}
    assert accepted(forged) == (False, False)


def test_an_obstruction_is_no_error_bound():
    """Its v is -1, but only on the zero-error faces."""
    data = stored("obstruction")
    assert accepted(data | {"error_bound": "2"}) == (False, False)
    assert accepted(data | {"error_bound": "2", "distribution": []}) == (False, False)


def test_there_is_no_obstruction_under_a_group():
    data = edited(edited(stored("bound-orbits"), ["error_bound"], ...), ["distribution"], ...)
    assert accepted(data) == (False, False)


def test_a_distribution_must_be_one_and_be_constant_on_orbits():
    data = stored("success-orbits")
    # Only the slack of the first input's output is tested, and a smaller μ there keeps it definite.
    for mu in (["0", *["1/11"] * 11], [*["1/11"] * 11, "0"], ["1/13"] * 12):
        assert accepted(edited(data, ["above", "distribution"], mu)) == (False, False)


@pytest.mark.parametrize(
    ("name", "path", "value", "valid"),
    [
        ("exact-literal", ["remark"], "unknown keys are ignored", True),
        ("exact-literal", ["generators"], [], True),
        ("exact-literal", ["generators"], [[1, 2, 3]], False),
        ("exact-literal", ["above"], {}, False),
        ("exact-literal", ["blocks", "0,0,0", "frame"], [1] * 8, False),
        ("bound-literal", ["blocks", "0,0,0", "basis"], [], False),
        (
            "exact-orbits",
            ["blocks", "0,0,7"],
            {"matrix": [], "basis": [], "frame": [1] * 12},
            False,
        ),
        (
            "bound-literal",
            ["multipliers", "0,0"],
            {"rows": [0, 0], "matrix": [["427/1000", "0"], ["0", "427/1000"]]},
            True,
        ),
        (
            "exact-labels",
            ["blocks", "1,0,0"],
            {"matrix": [["1", "0"], ["0", "0"]], "basis": [["0", "0", "1"], ["1", "0", "0"]]},
            False,
        ),
        ("exact-literal", ["error_bound"], "0", True),
        ("obstruction", ["error_bound"], "0/7", True),
        ("bound-literal", ["error_bound"], "0", False),
        ("bound-literal", ["error_bound"], [], False),
    ],
)
def test_both_agree_on_files_that_qqtui_would_not_write(name, path, value, valid):
    assert accepted(edited(stored(name), path, value)) == (valid, valid)


def places(node, path=()):
    """Every path in a certificate, with the value there."""
    keys = node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ()
    for key in keys:
        yield (*path, key), node[key]
        yield from places(node[key], (*path, key))


def damaged(data, rng, donors):
    """One change, at a depth chosen evenly so that the few outer keys get their share."""
    found = list(places(data))
    depth = rng.choice(sorted({len(path) for path, _ in found}))
    path, value = rng.choice([each for each in found if len(each[0]) == depth])
    if rng.random() < 0.15:
        key, foreign = rng.choice(sorted(rng.choice(donors).items()))
        return data | {key: foreign}
    options = [..., rng.choice([None, True, 0, 1.0, "", "1", [], {}, [[]]])]
    if isinstance(value, int):
        options += [value + 1, value - 1, -value]
    elif isinstance(value, list) and value:
        options += [value[::-1], value[1:], [*value, value[0]], rng.sample(value, len(value))]
    elif path == ("function",):
        k = rng.randrange(value.rindex(":") + 1, len(value))
        options += [value[:k] + digit + value[k + 1 :] for digit in "012"]
    elif isinstance(value, str) and value[-1].isdigit():
        number = Fraction(value)
        options += [str(number + Fraction(sign, 10 ** rng.randrange(30))) for sign in (-1, 1)]
        options += [str(-number), f"{3 * number.numerator}/{3 * number.denominator}"]
    return edited(data, path, rng.choice(options))


@pytest.mark.parametrize("count", [60, pytest.param(600, marks=long)])
@pytest.mark.parametrize("name", STORED)
def test_both_agree_on_seeded_damage(name, count):
    good, donors, rng = stored(name), [stored(each) for each in STORED], random.Random(name)
    outcomes = set()
    for _ in range(count):
        data = damaged(good, rng, donors)
        first, second = accepted(data)
        assert first == second, json.dumps(data)
        outcomes.add(first)
    assert outcomes == {True, False}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_windows_saved_again_is_read(encoding, tmp_path):
    (path := tmp_path / "c.json").write_text(json.dumps(stored("exact-labels")), encoding)
    assert standalone.main([str(path)]) == 0 and qqtui.verify(path).valid


def test_the_command_writes_the_checker(tmp_path):
    assert command_json("checker", cwd=tmp_path) == {"out": "check.py"}
    assert (tmp_path / "check.py").read_bytes() == Path(standalone.__file__).read_bytes()
