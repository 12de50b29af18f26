import subprocess
import sys
from fractions import Fraction

import pytest

from tests.processes import QQTUI, command, command_json


@pytest.mark.parametrize(
    ("arguments", "keys", "words"),
    [
        (
            "info exact:4:2 --adversary --epsilon 0.1",
            {"n": 4, "table": "0001011001101000", "D": 4, "degree": 4, "f2_degree": 3}
            | {"nonadaptive": 3, "adversary": pytest.approx(12**0.5), "bounded_error": 2},
            "hex:4:1668",
        ),
        (
            "info exact:200:100",
            {"n": 200, "table": None, "D": 200, "nonadaptive": 199},
            "200 is past the limit of 7",
        ),
        ("info 1111", {"D": 0, "degree": 0, "nonadaptive": 0}, "constant"),
        ("info mod:4:3", {"D": 4, "npn_class": "sym:01201"}, "3 outputs"),
        (
            "solve id:4:863 -t 2",
            {"success": pytest.approx(0.986043), "error": pytest.approx(0.013957, abs=1e-6)}
            | {"status": "optimal", "formulation": "fourier"},
            "0.986043 (numerical)",
        ),
        ("solve sym:000101 -t 3", {"formulation": "blocks", "solver": "clarabel"}, "0.994924"),
        ("solve and:2 -t 1 --formulation paper", {"formulation": "paper"}, "approximate"),
        ("complexity maj:5", {"lower": 3, "upper": 3, "estimate": 3, "proven": True}, "3 (proven)"),
        (
            "complexity sym:00000100*00 --no-prove",
            {"lower": 5, "upper": 9, "estimate": 5, "proven": False},
            "5 (numerical)",
        ),
        (
            "tree x1^x2 --kind pairs",
            {"depth": 1, "tree": {"query": [1, 2], "0": {"output": 0}, "1": {"output": 1}}},
            "└─1─ → 1",
        ),
        ("nonadaptive parity:4 --input 0111", {"queries": 2, "coset": ["0011", "1100"]}, "case 2"),
        (
            "nonadaptive dj:4",
            {"queries": 1, "coset": ["0001", "0010", "0100", "1000"]},
            "any 1 bit:",
        ),
        (
            "algorithm and:2 -t 1",
            {"dimension": 4, "workspace": 2, "success": pytest.approx(0.9)},
            "success 0.900000",
        ),
        ("algorithm exact:4:2 --small", {"dimension_before": 13}, "down from 13"),
        ("certify and:3 -t 2", {"claim": "not-exact"}, "certificate-2.json"),
        ("compose nae:3 --iterate 2 --input 000000001", {"n": 9, "output": 1}, "Q_E at most"),
    ],
)
def test_each_command_for_scripts_and_for_people(cli, arguments, keys, words):
    data = cli(*arguments.split(), "--json")
    assert {key: data[key] for key in keys} == keys and data["reading"]
    assert words in (text := cli(*arguments.split())) and "read as" in text


def test_certify_then_verify_then_tamper(cli, tmp_path):
    cli("certify", "x1 & (x2 | x3)", "-t", 2, "--out", "c.json")
    verdict = cli("verify", "c.json", "--json")
    assert (
        verdict.items()
        >= {"valid": True, "claim": "exact", "function": "table:00000111", "queries": 2}.items()
    )
    path = tmp_path / "c.json"
    path.write_text(path.read_text().replace("00000111", "00000001"))
    assert cli("verify", "c.json", "--json", status=1)["valid"] is False


def test_a_success_probability_is_proven_between_two_rationals(cli):
    found = cli("certify", "and:3", "-t", 1, "--success", "--out", "c.json", "--json")
    low, high = (Fraction(found[f"success_{end}"]) for end in ("lower", "upper"))
    assert low <= Fraction(1, 2) + Fraction(3, 10) <= high <= low + Fraction(1, 10**6)
    assert cli("verify", "c.json", "--json")["success_lower"] == found["success_lower"]
    assert "success from 0.79999" in cli("verify", "c.json")


def test_undecided_exits_1_and_writes_nothing(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("qqtui.quantum.proofs.direct.search._DEEPER_FACES", 1)
    for search in ("quick_certificate", "patient_certificate"):
        monkeypatch.setattr(f"qqtui.quantum.proofs.search.{search}", lambda *_: None)
    assert cli("certify", "id:5:2010404", "-t", 3, "--json", status=1)["claim"] == "undecided"
    assert not list(tmp_path.glob("*.json"))


def test_a_saved_algorithm_is_replayed(cli):
    cli("algorithm", "exact:4:2", "-t", 2, "--out", "a.npz")
    assert cli("run", "a.npz", "--input", "0110", "--json")["probabilities"]["1"] == pytest.approx(
        1
    )
    assert "4 bits" in cli("run", "a.npz", "--input", "011", status=2)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["info", "x1 & (x2 |"], "^"),
        (["info", "5865"], "ambiguous"),
        (["info", "and:1000000"], "limit of 256"),
        (["info", "(" * 10_000 + "x1" + ")" * 10_000], "nested"),
        (["info", "."], "not a regular file"),
        (["info", "and:2", "--epsilon", "nan"], "ε"),
        (["info", "and:19", "--adversary"], "limit"),
        (["solve", "and:2", "-t", 99999], "limit of 256"),
        (["solve", "and:2", "-t", -1], "negative"),
        (["solve", "sel", "-t", 1, "--formulation", "blocks"], "symmetric"),
        (["solve", "and:2", "-t", 1, "--memory", "0"], "positive"),
        (["solve", "exact:40:20", "-t", 19, "--formulation", "paper"], "limit"),
        (["solve", "and:2"], "Missing option"),
        (["certify", "and:2", "-t", 99999], "limit"),
        (["certify", "and:100", "-t", 3], "limit"),
        (["algorithm", "and:2", "-t", 99999], "limit"),
        (["algorithm", "and:2", "--out", "a.qpy"], "--input"),
        (["tree", "and:2", "--kind", "oak"], "classical, pairs, parity"),
        (["verify", "missing.json"], "no such file"),
        (["sweep", "npn:6", "--out", "r.csv"], "limit of 5"),
        (["sweep", "npn:2", "--out", "r.csv", "--workers", 0], "at least one"),
        (["list", "nonesuch"], "unknown collection"),
        (["sovle"], "did you mean solve"),
        (["x1 &"], "ends too early"),
    ],
    ids=lambda value: " ".join(map(str, value))[:30] if isinstance(value, list) else "",
)
def test_bad_input_exits_2_with_its_cause(cli, arguments, cause):
    assert cause in cli(*arguments, status=2)


def test_without_a_terminal_the_help_is_printed():
    done = subprocess.run(
        QQTUI, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=60
    )
    assert done.returncode == 0 and "Study one function:" in done.stdout


def test_a_file_stands_wherever_a_function_does(tmp_path):
    (tmp_path / "[bold]x.csv").write_text("a,b,f\n0,0,0\n1,1,1\n")
    printed = command("complexity", "[bold]x.csv", cwd=tmp_path).stdout
    assert "[bold]x.csv" in printed and "2 of 4 rows missing" in printed
    assert command_json("tree", "[bold]x.csv", cwd=tmp_path)["depth"] == 1


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import qqtui", ["numpy"]),
        ("import qqtui; qqtui.solve(qqtui.parse('and:3'), 2)", ["cvxpy", "textual"]),
        ("import qqtui.cli.app, qqtui.tui.app", ["cvxpy", "scipy", "flint", "networkx", "lark"]),
    ],
)
def test_heavy_libraries_load_late(code, absent):
    script = f"{code}; import sys; print(*sys.modules)"
    assert not set(absent) & set(
        subprocess.check_output([sys.executable, "-c", script], text=True).split()
    )
