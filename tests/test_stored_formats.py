"""Files that each format version wrote. They are never remade: they must open in every release."""

import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import qqtui
from qqtui.functions.npn import class_key
from qqtui.quantum.proofs import standalone
from qqtui.quantum.proofs.claims import certificates_in

STORED = Path(__file__).parent / "stored"


@pytest.mark.parametrize("path", sorted(STORED.glob("*/certificate-*.json")), ids=lambda p: p.name)
def test_certificates(path):
    assert qqtui.verify(path).valid


@pytest.mark.parametrize("path", sorted(STORED.glob("*/algorithm.*")), ids=lambda p: p.name)
def test_algorithms(path):
    algorithm = qqtui.load_algorithm(path)
    assert algorithm.simulate(qqtui.parse(algorithm.function)).error < 1e-12


@pytest.mark.parametrize(
    "path", sorted(STORED.glob("*/store.sqlite3")), ids=lambda p: p.parent.name
)
def test_stores(path, tmp_path, monkeypatch):
    shutil.copy(path, tmp_path)
    monkeypatch.setattr("qqtui.knowledge.studies.study.solve_sdp", None)
    monkeypatch.setattr("qqtui.quantum.proofs.search.find_certificate", None)
    with qqtui.Store(tmp_path, warn=pytest.fail) as store:
        f = store.resolve("my:kept")
        assert qqtui.solve(f, 2, store=store).success == pytest.approx(0.986043)
        assert qqtui.complexity(f, store=store).lower == 3
        assert qqtui.certify(f, 2, store=store).claim == "not-exact"
        assert qqtui.solve(qqtui.parse("maj:3"), 1, store=store).success == pytest.approx(2 / 3)


def test_a_store_of_version_2_has_its_slow_measures(tmp_path):
    shutil.copy(STORED / "v2" / "store.sqlite3", tmp_path)
    with qqtui.Store(tmp_path, warn=pytest.fail) as store:
        known = store.known(class_key(qqtui.parse("maj:3")))
    assert known.value("zero_error_randomized").value == Fraction(8, 3)


def test_a_list_of_claims_of_version_1_passes_both_checkers():
    folder = str(STORED / "claims-v1")
    assert [claim for _, claim in certificates_in(folder)] == [
        ("exact", 2, "sym:0011"),
        ("not-exact", 1, "sym:0011"),
    ]
    assert standalone.main([folder]) == 0


def test_a_store_of_version_3_has_its_family(tmp_path):
    shutil.copy(STORED / "v3" / "store.sqlite3", tmp_path)
    with qqtui.Store(tmp_path, warn=pytest.fail) as store:
        assert store.resolve("my:cyc:4") == qqtui.parse("x1x2 | x2x3 | x3x4 | x4x1")
        known = store.known(class_key(store.resolve("my:cyc:7")))
    assert (known.whole("D"), known.lower, known.upper) == (7, 4, 5)
