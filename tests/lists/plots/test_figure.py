import math

import pytest

import qqtui


def curves(figure):
    lines = figure.axes[0].lines
    return {line.get_linestyle(): line for line in lines if line.get_linestyle() != "None"}


def legend(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


@pytest.mark.parametrize(
    ("options", "labels"),
    [
        ({}, ("$n$", r"$Q_E,\ D$")),
        ({"y": "D-QE", "x": "deg"}, (r"$\deg$", "$D - Q_E$")),
        ({"y": "success"}, (r"$\mathrm{queries}\ t$", "success probability")),
    ],
)
def test_a_figure_labels_both_axes(options, labels):
    (axes,) = qqtui.plot("maj:3..4", **options).axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == labels


def test_a_curve_is_dotted_past_an_unproven_point_and_solid_elsewhere():
    figure = qqtui.plot(["and:3", "and:4", "exact:40:10,20", "and:50"], y="QE")
    assert curves(figure)[":"].get_xydata().tolist() == [[3, 3], [4, 4], [50, 50]]
    assert [math.isnan(y) for y in curves(figure)["-"].get_ydata()] == [False, False, True, False]
    assert legend(figure) == ["$Q_E$", "proven bounds"]


def test_a_measure_that_was_not_computed_gets_no_bar_and_is_counted_in_the_legend():
    figure = qqtui.plot(["ip:2", "ip:4", "and:3@or:4"], y="R0")
    assert legend(figure) == ["$R_0$ (1 not computed)"] and not figure.axes[0].collections


# An old matplotlib uses what a new pyparsing deprecates, which users are not shown.
@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")
def test_long_and_foreign_names_leave_the_axes_their_room_and_save_silently(tmp_path, caplog):
    names = ["W" * 79 + "1", "W" * 79 + "2", "中文 $x^$ " * 8, "_hidden"]
    functions = [qqtui.parse(f"and:{2 + k % 2}").named(name) for k, name in enumerate(names)]
    figure = qqtui.plot(functions, y="success")
    figure.savefig(tmp_path / "p.pdf")
    box = figure.axes[0].get_position()
    assert box.width > 0.75 and box.height > 0.55 and len(set(legend(figure))) == 5
    assert not caplog.records and b"/Type3" not in (tmp_path / "p.pdf").read_bytes()
    assert figure._repr_png_().startswith(b"\x89PNG")
