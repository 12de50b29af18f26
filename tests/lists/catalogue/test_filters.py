import itertools
import operator
import random
from pathlib import Path

import numpy as np
import pytest

import qqtui
from qqtui import InputError, Reporter, Store
from qqtui.functions.npn import class_key
from qqtui.knowledge.measures.model import Measured
from qqtui.knowledge.measures.table import BY_KEY
from qqtui.knowledge.studies.study import Study
from qqtui.lists.catalogue import grid
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.columns import COLUMNS, at_most
from qqtui.lists.catalogue.comparisons import Truth
from qqtui.lists.catalogue.filters import Filter
from qqtui.lists.catalogue.profiles import Profile, Solved
from qqtui.lists.catalogue.rows import Columns, record
from tests.oracles import random_functions

BASIC = ["QE", "D", "na", "deg", "f2", "pairs", "parity", "n", "lower", "upper"]
SIGNS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


def exactly(**values):
    return tuple((key, Measured.exact(value)) for key, value in values.items())


@pytest.mark.parametrize("sign", SIGNS)
def test_a_comparison_holds_just_when_every_value_within_the_bounds_meets_it(sign):
    sides = {
        "QE{}D": lambda q, low, high, d: (q, d),
        "QE{}D/2": lambda q, low, high, d: (q, d / 2),
        "QE{}3": lambda q, low, high, d: (q, 3),
        "QE{}upper": lambda q, low, high, d: (q, high),
        "QE{}lower": lambda q, low, high, d: (q, low),
        "D-QE{}2": lambda q, low, high, d: (d - q, 2),
        "D{}2*QE": lambda q, low, high, d: (d, 2 * q),
        "QE*(D-QE){}QE+1": lambda q, low, high, d: (q * (d - q), q + 1),
    }
    outcomes = {(True,): Truth.HOLDS, (False,): Truth.FAILS, (False, True): Truth.OPEN}
    for text, values in sides.items():
        condition = Filter.parse(text.format(sign))
        for low, high, d in itertools.combinations_with_replacement(range(6), 3):
            row = Profile(n=6, lower=low, upper=high, measured=exactly(D=d))
            truths = {SIGNS[sign](*values(q, low, high, d)) for q in range(low, high + 1)}
            assert condition.truth(row) is outcomes[tuple(sorted(truths))], (text, row)


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("QE<=D pairs>=3 D<=20 p5=1 p2<1 parity>=f2 D=? QE=?", "proven"),
        ("QE=3", "numerical"),
        ("p2>0.9", "numerical"),
        ("p2<0.9", "numerically out"),
        ("QE=4", "numerically out"),
        ("D=20", "undecided"),
        ("beats", "numerical"),
        ("!beats", "numerically out"),
        ("parity=4", "undecided"),
        ("D=20 n=3", "out"),
        ("QE>D", "out"),
        ("p2=1", "out"),
        ("n=?", "out"),
    ],
)
def test_a_missing_value_lies_between_its_neighbours_and_estimates_are_counted(text, outcome):
    solved = (Solved(2, 0.95, seems_exact=False),)
    row = Profile(20, lower=3, upper=5, estimate=3, measured=exactly(f2_degree=4), solved=solved)
    outcomes = ["out", "numerically out", "undecided", "numerical", "proven"]
    assert outcomes[Filter.parse(text).truth(row)] == outcome


def test_the_order_of_the_measures_holds_on_partial_and_many_valued_functions():
    for f in random_functions(20, [3, 4], ["01", "01*", "012", "012**"]):
        found, exact = qqtui.info(f, keys=BY_KEY), qqtui.complexity(f, prove=False)
        values = {"n": f.n, "lower": exact.lower, "upper": exact.upper, "QE": exact.estimate}
        for name, column in COLUMNS.items():
            if column.measure:
                values[name] = found.measured[column.measure.key].value
        missing = frozenset(name for name, value in values.items() if value is None)
        for small, large in itertools.product(set(COLUMNS) - missing, repeat=2):
            if at_most(small, large, missing):
                assert values[small] <= values[large] + 1e-5, (f.text, small, large)


@pytest.mark.parametrize("name", ["npn:5", "list.txt"])
def test_browsing_changes_no_column_now_or_after_a_restart(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("list.txt").write_text("\n".join(qqtui.collection("symmetric:13")[::80]))

    def opened():
        (catalogue := Catalogue(name, store)).measure(Reporter())
        return catalogue

    def columns(catalogue):
        profiles, indices = catalogue.profiles(np.arange(catalogue.collection.size))
        values = {k: [each.value(name) for name in BASIC] for k, each in profiles.items()}
        return [values[index] for index in indices.tolist()]

    with Store() as store:
        catalogue = opened()
        rows = [0, 40, *random.Random(0).sample(range(catalogue.collection.size), 8)]
        before = columns(catalogue)
        for row in rows:
            function = catalogue.member(row).function
            if store.known(class_key(function)).upper is None:
                with store.recording() as recorder:
                    assert Study(function, None, recorder).upper <= function.n
            catalogue.update(class_key(function), store.known(class_key(function)))
        for later in (catalogue, opened()):
            assert columns(later) == before
        assert len(catalogue.view("QE<D")) == len(catalogue.view("upper<D")) > 0
        for row in catalogue.table(np.array([0, 40, catalogue.collection.size - 2])):
            assert record(row, Columns([]))["D"] is not None


def test_each_cell_of_the_grid_has_the_filter_that_lists_it(tmp_path):
    texts = [
        *qqtui.collection("npn:3"),
        *qqtui.collection("symmetric:9")[::20],
        "sym:0001011100101100",
    ]
    (path := tmp_path / "list.txt").write_text("\n".join([*texts, "id:6:81985529216486895"]))
    with Store() as store:
        catalogue = Catalogue(str(path), store)
        catalogue.measure(Reporter())
    for down, across in itertools.combinations(BASIC, 2):
        for condition in ("", "QE<D", "QE<10 undecided", "undecided"):
            found = grid.count(catalogue, condition, down, across)
            assert found.total == len(catalogue.view(condition))
            for (i, j), count in np.ndenumerate(found.counts):
                assert len(catalogue.view(found.filter(i, j))) == count, found.filter(i, j)
    assert grid.count(catalogue, "", "pairs", "n").row_labels[-1] == "?"
    assert len(catalogue.view("QE<10 undecided")) == catalogue.search("QE<10").undecided > 0
    assert catalogue.view("undecided").tolist() == catalogue.view("!proven").tolist()
    assert grid.count(catalogue, "n=77").counts == []
    with pytest.raises(InputError, match="no column"):
        grid.count(catalogue, "", "size", "D")


def test_the_grid_of_four_bits_has_the_published_counts():
    with Store() as store:
        found = grid.count(Catalogue("npn:4", store))
    assert dict(zip(found.row_labels, map(sum, found.counts), strict=True)) == {
        "0": 1,
        "1": 2,
        "2": 22,
        "3": 196,
        "4": 1,
    }
    assert (found.shade(3, 4), found.shade(0, 4)) == (1, 0)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("2^lambda>=1000", lambda value: False),
        ("2^lambda=0", lambda value: False),
        ("2^lambda<=8", lambda value: True),  # λ is at most the three bits
        ("lambda*10^9=0", lambda value: value == 0),
        ("lambda^2=2", lambda value: value == pytest.approx(2**0.5)),
    ],
)
def test_two_sides_count_as_equal_only_if_their_difference_is_small(text, holds):
    with Store() as store:
        catalogue = Catalogue("npn:3", store)
        catalogue.supply(Reporter(), text)
    functions = map(qqtui.parse, qqtui.collection("npn:3"))
    key = "spectral_sensitivity"
    values = [qqtui.info(f, keys=[key]).measured[key].value for f in functions]
    assert catalogue.view(text).tolist() == [k for k, value in enumerate(values) if holds(value)]


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("p29<1", Truth.HOLDS),
        ("1-p29>0", Truth.HOLDS),
        ("p29*3=3", Truth.FAILS),
        ("p29<0.9999999999999999", Truth.OPEN),
        ("p29>0.9999999999999999", Truth.OPEN),
        ("1-p29>1/2^60", Truth.OPEN),
    ],
)
def test_a_proof_of_not_exact_puts_the_success_below_one_and_no_lower(text, truth):
    assert Filter.parse(text).truth(Profile(n=30, lower=30, upper=30)) is truth


def test_numbers_past_the_range_of_floats_are_sorted_exactly():
    with Store() as store:
        catalogue = Catalogue("maj:3..5", store)
        catalogue.measure(Reporter())
    assert catalogue.view("", "D^500", descending=True).tolist() == [2, 1, 0]
    assert catalogue.view("", "10^400-D").tolist() == [2, 1, 0]


@pytest.mark.parametrize(
    "across", ["p1*1000000000", "p1/10^9", "-p2", "0-p1*10^7", "D^500", "1/(QE-2)", "2^lambda"]
)
def test_a_cell_of_a_grid_of_arithmetic_has_the_filter_that_lists_it(across):
    with Store() as store:
        catalogue = Catalogue("npn:3", store)
        catalogue.supply(Reporter(), "lambda>=0")
    found = grid.count(catalogue, "", "p1", across)
    assert found.total == 14
    for (i, j), count in np.ndenumerate(found.counts):
        assert len(catalogue.view(found.filter(i, j))) == count, found.filter(i, j)


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        *((text, Truth.HOLDS_NUMERICALLY) for text in ("QE<=5", "QE>2", "p5=1", "p2<1")),
        *((text, Truth.FAILS_NUMERICALLY) for text in ("QE>5", "QE<=2", "p5<1", "p2=1")),
        *((text, Truth.OPEN) for text in ("QE<=4", "QE=5", "p3=1", "p2>0.9")),
    ],
)
def test_a_verdict_of_the_fast_test_decides_a_filter_numerically(text, truth):
    row = Profile(n=6, lower=2, upper=6, verdicts=((2, False), (3, None), (5, True)))
    assert Filter.parse(text).truth(row) is truth
