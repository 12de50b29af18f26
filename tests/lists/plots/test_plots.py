import csv

import pytest

from qqtui import Reporter, Store
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.lists.plots.chart import column_chart
from qqtui.lists.plots.saving import save_chart
from qqtui.lists.plots.terminal import as_text
from tests.processes import command, command_json

FAMILY = "exact:{2*k}:{k} for k=1..10"


def test_the_points_are_the_theorems_values():
    series = command_json("plot", FAMILY, "--y", "QE", "--y", "D", "--y", "D/QE")["series"]
    assert [(p["function"], p["x"], p["low"], p["high"]) for p in series["QE"]] == [
        (f"exact:{2 * k}:{k}", 2 * k, k, k) for k in range(1, 11)
    ]
    assert [p["low"] for p in series["D"]] == list(range(2, 21, 2))
    assert {(p["low"], p["high"], p["standing"]) for p in series["D/QE"]} == {(2, 2, "proven")}


def test_an_unproven_value_is_an_interval_and_a_numerical_one_is_hollow():
    arguments = "plot", "exact:40..42:10,20", "--y", "QE", "--y", "lambda"
    series = command_json(*arguments)["series"]
    assert [series["QE"][0][key] for key in ("low", "high", "value")] == [29, 31, None]
    assert {p["standing"] for p in series["lambda"]} == {"numerical"}
    picture = command(*arguments).stdout.rpartition("● Q_E")[0]
    assert picture.count("◇") == 3 and "◆" not in picture and "●" not in picture


def test_a_rational_is_a_string_and_a_point_that_does_not_apply_is_counted():
    found = command_json("plot", "mod:3:2..3", "--y", "sdeg", "--x", "R0")
    assert (len(found["series"]["sdeg"]), found["omitted"]) == (1, 1)
    assert command_json("plot", "maj:3..3", "--y", "R0")["series"]["R0"][0]["low"] == "8/3"


def test_success_against_queries_is_solved_for():
    points = command_json("plot", "and:9..10", "--y", "success")["series"]["success"]
    first = {p["function"]: p["value"] for p in points if p["x"] == 1}
    # arXiv:1701.06942
    assert first == {f"and:{n}": pytest.approx(1 / 2 + n / (n**2 + 1), abs=1e-6) for n in (9, 10)}
    assert [p["x"] for p in points if p["standing"] == "proven"] == [9, 10]


def test_each_format_is_saved(tmp_path):
    starts = {"p.svg": b"<?xml", "p.pdf": b"%PDF", "p.png": b"\x89PNG", "p.csv": b"series,"}
    for name, start in starts.items():
        command("plot", "maj:3..5", "--y", "QE", "--y", "lambda", "--out", tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    with (tmp_path / "p.csv").open() as stream:
        rows = [row for row in csv.DictReader(stream) if row["series"] == "QE"]
    assert [(row["x"], row["value"]) for row in rows] == [("3", "2"), ("4", "3"), ("5", "3")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["npn:5"], "functions in a plot: 616,126 is past the limit"),
        (["npn:3", "--y", "success"], "past the limit of 8"),
        (["npn:2", "--y", "success", "--y", "D"], "plotted alone"),
        (["npn:2", "--y", "D+"], "expected a number or a name"),
        (["npn:2", "--out", "p.jpg"], "a plot is saved as .svg"),
    ],
)
def test_a_plot_that_cannot_be_made_is_refused(arguments, message):
    assert message in command("plot", *arguments, status=2).stderr


@pytest.mark.parametrize(("y", "drawn"), [("2^n", 4), ("2^n+QE", 4), ("1/2^n", 4), ("n^n^n", 0)])
def test_huge_and_tiny_values_are_drawn_or_counted_as_left_out(y, drawn, tmp_path):
    with Store() as store:
        catalogue = Catalogue("exact:64:0..3", store)
        catalogue.measure(Reporter())
    chart = column_chart(catalogue, catalogue.view(), Quantity.parse("n"), [Quantity.parse(y)])
    assert (len(chart.points), chart.omitted) == (drawn, 4 - drawn)
    assert ("●" in as_text(chart, 80, 20, coloured=False)) == bool(drawn)
    save_chart(chart, tmp_path / "p.svg")


def test_a_figure_is_saved_under_a_back_end_that_is_not_installed(tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "module://matplotlib_inline.backend_inline")  # Jupyter's
    command("plot", "maj:3..5", "--y", "lower", "--out", tmp_path / "p.pdf")
    assert (tmp_path / "p.pdf").read_bytes().startswith(b"%PDF")
