"""`solve --error`, and how its results are stored."""

import pytest

import qqtui
from qqtui.functions.npn import class_key


def test_stored_results_of_different_kinds_priors_and_members_never_mix(tmp_path):
    f = qqtui.parse("or:3")
    asked = [
        (f, "worst", None, 0.8),
        (f, "average", None, 0.875),
        (f, "average", {"000": 1, "111": 1}, 1),
        (f, "zero", None, 0),
        (f, "one-sided:1", None, 0.75),
        (f, "one-sided:0", None, 0),
        (~f, "one-sided:1", None, 0),
        (qqtui.parse("and:3"), "one-sided:0", None, 0.75),
    ]

    def solved(store):
        return [qqtui.solve(g, 1, error=e, prior=p, store=store) for g, e, p, _ in asked]

    with qqtui.Store(tmp_path) as store:
        first = solved(store)
    assert [each.success for each in first] == pytest.approx([row[3] for row in asked], abs=1e-6)
    with qqtui.Store(tmp_path) as store:
        assert solved(store) == first  # even the seconds, so nothing was solved again
        assert store.known(class_key(f)).solution(1).success == pytest.approx(0.8)


def test_a_proven_exact_algorithm_settles_every_kind_of_error():
    found = qqtui.solve("parity:4", 2, error="zero")
    assert (found.success, found.standing, found.error_kind) == (1, "proven exact", "zero")


def test_solve_names_the_kind_of_error_and_marks_its_value_numerical(cli):
    out = cli("solve", "id:4:863", "-t", "2", "--error", "zero")
    assert "0.827928 (numerical)" in out and "zero: the success with zero error" in out
    data = cli("solve", "or:3", "-t", "1", "--error", "one-sided:1", "--json")
    assert (data["error_kind"], data["standing"]) == ("one-sided:1", "numerical")


def test_solve_reads_a_prior_and_says_how_many_inputs_it_covers(cli, tmp_path):
    (path := tmp_path / "p.csv").write_text("input,weight\n000,3\n101,1\n")
    out = cli("solve", "or:3", "-t", "0", "--error", "average", "--prior", str(path))
    assert "0.750000 (numerical)" in out and "positive on 2 inputs of the 8" in out


def test_solve_refuses_a_missing_prior_with_status_2(cli):
    asked = ("solve", "or:3", "-t", "1", "--error", "average", "--prior", "no.csv")
    assert "no.csv" in cli(*asked, status=2)
