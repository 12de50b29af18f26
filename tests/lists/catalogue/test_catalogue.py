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
from qqtui.lists.paper.reproduction import published_rows
from tests.oracles import best_tree, random_functions

MEASURED = ["D", "sensitivity", "block_sensitivity", "randomized"]
SHIPPED = ["npn:4", *(f"symmetric:{n}" for n in range(9))]


def test_the_atlas_is_small_and_proves_every_class_that_it_is_meant_to_hold():
    # The size is a budget for the package, and no published figure.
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


@pytest.fixture(scope="module")
def printed():
    """The rows of the paper's tables (arXiv:1111.0475) for the classes on two to four bits."""
    return [row for row in published_rows() if row["function"].startswith("id:")]


def four_bits():
    return Catalogue("npn:4", Store())


def test_only_and_needs_all_four_queries_on_four_bits():
    # Ambainis, Gruska and Zheng prove this for every number of bits.
    assert names(four_bits(), "QE = 4") == ["id:4:1"]
    assert names(four_bits(), "", "qe", True)[0] == "id:4:1"


def test_a_filter_for_two_queries_lists_the_classes_with_success_one_in_the_paper(printed):
    # The tables leave out the constant and x1, and leave a cell empty after a success of 1.
    exact = [row["function"] for row in printed if row["q2"].rstrip("*") in ("", "1")]
    assert names(four_bits(), "q_e<=2") == ["id:0:0", "id:1:1", *exact]
    assert names(four_bits(), "QE ≤ 2, n==4") == [name for name in exact if "id:4:" in name]


def test_every_class_on_four_bits_is_proven_and_saves_at_most_half_its_queries():
    # The paper has no class on four bits with Q_E = 1, and D is at most 2 where Q_E is 1.
    assert names(four_bits(), "qe<d/2") == names(four_bits(), "!proven") == []


def test_text_in_a_filter_finds_the_names_that_the_paper_gives():
    assert names(four_bits(), "Exact_2 QE=2") == ["id:3:22", "id:4:5736"]


def test_beats_lists_the_three_bit_classes_with_two_queries_and_degree_three_over_f2(printed):
    # A parity tree is at least as deep as the degree over F2.
    expected = [
        row["function"]
        for row in printed
        if (row["n"], row["q2"].rstrip("*"), row["f2_degree"]) == ("3", "1", "3")
    ]
    assert names(four_bits(), "beats n=3") == expected != []


def success_with_two_queries(printed):
    return {row["function"]: float(row["q2"].rstrip("*")) for row in printed if row["n"] == "4"}


def test_a_filter_and_a_sort_on_a_success_agree_with_the_papers_table(printed):
    success = success_with_two_queries(printed)
    assert names(four_bits(), "0.985<p2<1") == [f for f, p in success.items() if 0.985 < p < 1]
    assert names(four_bits(), "n=4", "p2")[0] == min(success, key=success.get)


@pytest.mark.parametrize("fault", ["QE<", "size>2", "qe<d/0"])
def test_a_filter_that_is_cut_short_names_no_column_or_divides_by_zero_is_refused(fault):
    with pytest.raises(InputError):
        four_bits().view(fault)


def test_beating_parity_trees_agrees_with_brute_force():
    for f in map(parse, [*qqtui.collection("npn:3"), *qqtui.collection("npn:4")[20::20]]):
        summary = combined(class_key(f))
        assert bool(summary.beats_parity) == (summary.upper < best_tree(f, f.n)[0])


@pytest.mark.filterwarnings("ignore:the formula is 1 on every input")
def test_the_measures_of_many_five_bit_tables_at_once_agree_with_info():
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
    # The paper gives AND on two bits the success 0.900 with one query.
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


def test_a_filter_counts_the_rows_that_only_a_numerical_success_rules_out(printed):
    found = four_bits().search("n=4 0.9<p2<1")
    at_most = [p for p in success_with_two_queries(printed).values() if p <= 0.9]
    assert (found.undecided, found.numerically_excluded) == (0, len(at_most))


def test_filters_and_sorts_with_arithmetic_on_computed_measures_agree_with_info():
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
    assert ratios == sorted(ratios, reverse=True) and ratios[0] == 2  # Deutsch, for parity


@pytest.mark.parametrize(
    ("text", "column"),
    [("D-size>1", 3), ("n=4 D-QE>=", 11), ("D>(QE", 3), ("n>__import__('os')", 3)],
)
def test_a_mistake_in_a_filter_is_shown_at_its_column(text, column):
    with pytest.raises(InputError, match=f"column {column}\\b"):
        Catalogue("npn:2", Store()).view(text)
