import random
from fractions import Fraction

import pytest

import qqtui
from qqtui import Reporter, parse
from qqtui.lists.paper import reproduction
from tests.processes import command_json


def test_the_papers_tables_are_reproduced_without_the_store(home):
    report = command_json("reproduce", "--no-findings")
    assert [report[key] for key in ("cells", "agree", "errata", "unexplained")] == [897, 893, 4, 0]
    assert not home.exists()


@pytest.mark.long
def test_so_are_its_findings_and_its_appendix(home):
    report = command_json("reproduce", "--appendix")
    assert len(report["findings"]) == 8 and all(each["holds"] for each in report["findings"])
    assert report["findings"][-1]["evidence"].startswith("13,608 candidates")
    assert not home.exists()


@pytest.mark.parametrize(
    "change", [{"q1": "0.802"}, {"q2": "1"}, {"q2": "0.980*"}, {"D": "2"}, {"f2_degree": "2"}]
)
def test_a_wrong_figure_is_unexplained(change):
    row = next(row for row in reproduction.published_rows() if row["function"] == "id:3:1")
    found = reproduction.compare_row(Reporter(), row | change, repeat=False)
    assert reproduction.Reproduction(tuple(found), ()).unexplained == 1


def test_a_row_is_proven_cell_by_cell_and_a_near_miss_stays_an_erratum():
    row = next(row for row in reproduction.published_rows() if row["function"] == "sym:000110")
    found = reproduction.Reproduction(
        tuple(reproduction.compare_row(Reporter(), row, False, True)), ()
    )
    assert (found.cells, found.proven, found.errata, found.unexplained) == (4, 4, 1, 0)
    cells = {each.quantity: each for each in found.comparisons}
    assert Fraction(cells["t=3"].success_upper) < 1 == Fraction(cells["t=4"].success_lower)


@pytest.mark.long
def test_every_cell_of_the_paper_is_proven():
    found = qqtui.reproduce(findings=False, prove=True)
    assert (found.proven, found.agree, found.errata, found.unexplained) == (897, 893, 4, 0)


def test_an_unexplained_figure_gives_exit_status_1(monkeypatch):
    from qqtui.cli.app import run

    wrong = reproduction.published_rows()[0] | {"q1": "0.5"}
    monkeypatch.setattr(reproduction, "published_rows", lambda: [wrong])
    with pytest.raises(SystemExit) as stopped:
        run(["reproduce", "--no-findings"])
    assert stopped.value.code == 1


def test_a_composition_has_the_degree_and_the_bounds_of_proposition_1():
    for outer, inner, levels in [
        ("and:2", "exact:4:2", 1),
        ("nae:3", "nae:3", 1),
        ("x1 & ~x3", "0110", 1),
        ("or:2", "x1 & ~x2", 2),
    ]:
        found = qqtui.compose(parse(outer), parse(inner), levels)
        f, rng = found.function(), random.Random(0)
        assert (f.n, qqtui.info(f).degree) == (found.n, found.degree)
        direct = qqtui.complexity(f, prove=False) if f.n <= 6 else None
        assert direct is None or found.lower <= direct.estimate <= found.upper
        for x in rng.choices(range(2**f.n), k=5):
            run = found.run(format(x, f"0{f.n}b"))
            assert (run.output, run.queries) == (f(x), found.upper) and run.error < 1e-12


def test_exact_2_to_the_l_needs_no_table():
    found = qqtui.compose(parse("and:200"), parse("exact:4:2"))
    assert (found.lower, found.upper, found.degree) == (400, 400, 800)
    assert [found.run("0110" * 199 + last).output for last in ("1001", "1011")] == [1, 0]
    assert qqtui.compose(parse("nae:3"), parse("nae:3"), 39).degree == 2**40
    with pytest.raises(qqtui.InputError, match="total"):
        qqtui.compose(parse("dj:4"), parse("and:2"))
