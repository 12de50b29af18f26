import csv
import random
from importlib import resources

import numpy as np
import pytest

import qqtui
from qqtui import InputError, Reporter, Store, parse
from qqtui.functions.boolean import from_id
from qqtui.functions.npn import class_key
from qqtui.knowledge.atlas.solved_classes import class_keys
from qqtui.knowledge.studies.known import combined
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.catalogue import tables
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.rows import Columns, ResultRow
from qqtui.lists.jobs.atlas import five_bit_measures
from tests.oracles import best_tree, random_functions

MEASURED = ["D", "sensitivity", "block_sensitivity", "randomized"]
SHIPPED = ["npn:4", *(f"symmetric:{n}" for n in range(9))]


def test_the_atlas_is_small_complete_and_proven():
    assert (
        len(resources.files("qqtui.knowledge.atlas").joinpath("data/atlas.json").read_bytes())
        < 2_000_000
    )
    for text in (text for name in SHIPPED for text in qqtui.collection(name)):
        summary = combined(class_key(parse(text)))
        assert summary.proven and all(map(summary.solution, range(1, summary.upper + 1)))


@pytest.mark.parametrize("count", [12, pytest.param(None, marks=pytest.mark.long)])
def test_a_seeded_sample_of_the_atlas_is_solved_and_proven_again(count):
    for key in random.Random(0).sample(sorted(class_keys()), count or len(class_keys())):
        f, summary = parse(key), combined(key)
        found, measured = qqtui.complexity(f, prove=True), qqtui.info(f)
        assert found.lower == found.upper == summary.upper
        assert (measured.D, measured.f2_degree) == (summary.whole("D"), summary.whole("f2_degree"))
        for t in range(1, summary.upper):
            fresh = qqtui.solve(f, t, solver="interior")
            assert fresh.success == pytest.approx(summary.solution(t).success, abs=1e-6)


def names(catalogue, *view):
    return [catalogue.member(row).function.name for row in catalogue.view(*view).tolist()]


def test_filters_and_sorting():
    catalogue = Catalogue("npn:4", Store())
    assert names(catalogue, "QE = 4") == ["id:4:1"]
    assert len(names(catalogue, "q_e<=2")) == 25
    assert len(names(catalogue, "QE ≤ 2, n==4")) == 12
    assert names(catalogue, "qe<d/2") == names(catalogue, "!proven") == []
    assert names(catalogue, "Exact_2 QE=2") == ["id:3:22", "id:4:5736"]
    assert names(catalogue, "beats n=3") == ["id:3:7", "id:3:22", "id:3:67"]
    assert names(catalogue, "0.985<p2<1") == ["id:4:863", "id:4:989", "id:4:2019"]
    assert names(catalogue, "n=4", "p2")[0] == "id:4:5761"
    assert names(catalogue, "", "qe", True)[0] == "id:4:1"
    for fault in ("QE<", "size>2", "qe<d/0"):
        with pytest.raises(InputError):
            catalogue.view(fault)


def test_beating_parity_trees_agrees_with_brute_force():
    for f in map(parse, [*qqtui.collection("npn:3"), *qqtui.collection("npn:4")[20::20]]):
        summary = combined(class_key(f))
        assert bool(summary.beats_parity) == (summary.upper < best_tree(f, f.n)[0])


def test_bulk_measures_agree_with_those_of_one_function():
    texts = [
        "parity:5",
        "nae:5",
        "x5",
        "x5 | ~x5",
        "(x1 ^ x2) & (x3 ^ x5)",
        "SEL(x1 ^ x2, x3, x4 ^ x5)",
    ]
    functions = [*map(parse, texts), *random_functions(25, [5], ["01", "00001"])]
    ids = np.array([int(f.table_text, 2) for f in functions])
    bulk = (
        five_bit_measures.depths,
        five_bit_measures.degrees,
        five_bit_measures.nonadaptive_queries,
    )
    expected = [(m.D, m.degree, m.nonadaptive) for m in map(qqtui.info, functions)]
    assert list(zip(*(measure(ids) for measure in bulk), strict=True)) == expected


def test_the_five_bit_catalogue_shows_stored_results_on_the_right_rows():
    with Store() as store:
        value = qqtui.solve(f := parse("id:5:2260796480"), 2, store=store).success
        catalogue = Catalogue("npn:5", store)
    (row,) = catalogue.rows_of(class_key(f))
    assert from_id(5, int(catalogue.collection.ids[row])) == qqtui.canonical(f)
    assert catalogue.profile(row).value("p2").number == pytest.approx(value, abs=1e-12)
    assert names(catalogue, "QE=5") == ["id:5:1"]  # Ambainis, Gruska and Zheng
    assert names(catalogue, "id:4:5736") == ["id:4:5736"]


def test_users_text_stays_text_in_every_table(tmp_path):
    rows = [ResultRow("=1+1", r"[bold]x|$_\input{a}<b>", 2, combined("sym:001"))]
    rows.append(ResultRow("@a", "", None, Summary(), "-bad\nline"))
    for suffix in ("csv", "md", "tex"):
        tables.save_table(tmp_path / f"t.{suffix}", rows, Columns([1, 2]))
    first, second = csv.DictReader((tmp_path / "t.csv").read_text().splitlines())
    assert (first["function"], second["function"], second["failure"]) == (
        "'=1+1",
        "'@a",
        "'-bad line",
    )
    assert (first["standing_1"], first["standing_2"]) == ("proven not exact", "proven exact")
    assert (
        r"| \[bold\]x\|\$\_\\input{a}\<b> | 2 | 2✓ | 2 | 0.900000 | 1 |"
        in (tmp_path / "t.md").read_text()
    )
    assert (
        r"{[}bold{]}x\textbar{}\$\_\textbackslash{}input\{a\}" in (tmp_path / "t.tex").read_text()
    )


def test_a_failed_write_leaves_the_old_file_whole(tmp_path):
    def rows():
        yield ResultRow("a", "", 1, Summary())
        raise OSError(28, "No space left on device")

    (path := tmp_path / "t.csv").write_text("old")
    with pytest.raises(InputError, match="no space"):
        tables.save_table(path, rows(), Columns([]))
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_a_numerical_value_rules_a_row_out_as_well_as_in():
    found = Catalogue("npn:4", Store()).search("n=4 0.9<p2<1")
    assert found.undecided == 0 and found.numerically_excluded == 10


def test_arithmetic_and_slow_measures_agree_with_info():
    with Store() as store:
        catalogue = Catalogue("npn:4", store)
        catalogue.supply(Reporter(), "bs>s QE<R")
    known = {
        name: (qqtui.info(parse(name), keys=MEASURED), combined(class_key(parse(name))).upper)
        for name in names(catalogue)
    }
    tests = {
        "bs>s": lambda m, exact: m.block_sensitivity > m.sensitivity,
        "QE<R": lambda m, exact: exact < m.randomized,
        "D-QE>=2": lambda m, exact: m.D - exact >= 2,
        "D > 1.5*QE": lambda m, exact: 3 * exact < 2 * m.D,
    }
    for text, holds in tests.items():
        expected = [name for name, values in known.items() if holds(*values)]
        assert names(catalogue, text) == expected != [], text
    ratios = [known[name][0].D / known[name][1] for name in names(catalogue, "QE>0", "D/QE", True)]
    assert ratios == sorted(ratios, reverse=True) and ratios[0] == 2


@pytest.mark.parametrize(
    ("text", "column"),
    [("D-size>1", 3), ("n=4 D-QE>=", 11), ("D>(QE", 3), ("n>__import__('os')", 3)],
)
def test_a_mistake_is_shown_at_its_column(text, column):
    with pytest.raises(InputError, match=f"column {column}\\b"):
        Catalogue("npn:2", Store()).view(text)
