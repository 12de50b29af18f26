"""Every command, export and screen gives the same bounds on Q_E, each from an empty store."""

import csv
import json
import re

import pytest

import qqtui
from qqtui import Store, parse
from tests.oracles import random_functions, random_problems
from tests.processes import command, command_json
from tests.tui.driving import explorer, play, screen_text

# One query for a bit leaves two functions of the five-bit table; no simple proof gives under 6.
BY_SUBFUNCTIONS = "table:0000010101100010011010000000100000111000100000000100000010000000"
SEEDED = [
    *random_functions(8, [3, 4, 5, 6], seed=26),
    *random_functions(2, [6, 7], ["0001"], seed=26),
    *random_problems(2, [5, 6], [9, 14], seed=26),
]
# A case for each source: small classes, the symmetric table, single results, and a theorem.
NAMED = ["id:4:863", "sym:0010110100", "ip:8", "ordered:20", "exact:22:9,12"]
TEXTS = [BY_SUBFUNCTIONS, *NAMED, *(f.text for f in SEEDED)]


def by_complexity(text):
    """What `complexity --no-prove` proves. With no memory, it makes no estimate."""
    found = qqtui.complexity(parse(text), prove=False, memory_gib=1e-9)
    return found.lower, found.upper, found.star


@pytest.fixture(scope="module")
def expected():
    return list(map(by_complexity, TEXTS))


@pytest.fixture
def listed(tmp_path):
    (path := tmp_path / "list.txt").write_text("\n".join(TEXTS))
    return path


def records(path):
    if path.suffix == ".jsonl":
        rows = map(json.loads, path.read_text().splitlines())
        return [(row["lower"], row["upper"], row["star"]) for row in rows]
    stars = {"true": True, "false": False, "": None}
    rows = csv.DictReader(path.read_text().splitlines())
    return [(int(row["lower"]), int(row["upper"]), stars[row["star"].lower()]) for row in rows]


def test_a_sweep_of_the_fast_test_has_the_bound_from_subfunctions_and_its_star(tmp_path):
    (tmp_path / "one.txt").write_text(BY_SUBFUNCTIONS)
    qqtui.sweep(str(tmp_path / "one.txt"), tmp_path / "r.csv", exact_with=3, workers=1)
    ((_, upper, star),) = found = records(tmp_path / "r.csv")
    assert (upper, star) == (5, True) and found == [by_complexity(BY_SUBFUNCTIONS)]


def test_a_sweep_has_the_bounds_of_complexity(listed, expected, tmp_path):
    qqtui.sweep(str(listed), tmp_path / "r.jsonl", queries=(), workers=1)
    assert records(tmp_path / "r.jsonl") == expected


def test_a_list_its_exports_and_its_plot_have_the_bounds_of_complexity(listed, expected, tmp_path):
    command("list", listed, "--out", tmp_path / "r.csv")
    assert records(tmp_path / "r.csv") == expected

    command("list", listed, "--out", tmp_path / "r.md")
    cells = re.findall(r"\| (\d+)(?:✓|\.\.(\d+))([★☆]?) ", (tmp_path / "r.md").read_text("utf-8"))
    stars = {"★": True, "☆": None, "": False}
    assert [(int(low), int(high or low), stars[mark]) for low, high, mark in cells] == expected

    points = command_json("plot", listed, "--y", "QE")["series"]["QE"]
    drawn = [(point["x"], point["low"], point["high"]) for point in points]
    wanted = [(parse(text).n, *each[:2]) for text, each in zip(TEXTS, expected, strict=True)]
    assert sorted(drawn) == sorted(wanted)

    with Store() as store:  # and what the lists have stored changes nothing
        again = [
            qqtui.complexity(parse(t), prove=False, memory_gib=1e-9, store=store) for t in TEXTS
        ]
    assert [(each.lower, each.upper, each.star) for each in again] == expected


@pytest.mark.parametrize("text", ["ip:8", "exact:22:9,12"])
def test_a_composition_costs_each_block_the_queries_of_complexity(text):
    assert qqtui.compose(parse("and:2"), parse(text)).inner_queries == by_complexity(text)[1]


@pytest.mark.parametrize(
    "text", [BY_SUBFUNCTIONS, *(pytest.param(t, marks=pytest.mark.long) for t in TEXTS[1:])]
)
async def test_the_proof_tab_has_the_bounds_of_complexity(text):
    lower, upper, star = by_complexity(text)
    async with explorer(text) as pilot:
        await play(pilot, ["5"], [f"Q_E is at least {lower},", f"Q_E is at most {upper},"])
        assert ("★ Beyond parity trees" in screen_text(pilot.app)) == bool(star)
