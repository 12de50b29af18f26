"""The first-order solver on the sparse form, against theorems and the interior-point method."""

import math
import random
import re

import numpy as np
import pytest

import qqtui
from qqtui import parse
from qqtui.quantum.sdp import optimum
from qqtui.quantum.sdp.sparse import SparseForm
from qqtui.quantum.solvers.first_order.splitting import solve_split
from qqtui.support import limits
from qqtui.support.errors import InputError, LimitError
from tests.oracles import seeded_table


def first_order(function, queries):
    return qqtui.solve(function, queries, solver="first-order")


@pytest.mark.parametrize(
    ("text", "queries", "success"),
    [
        ("and:5", 1, 1 / 2 + 5 / 26),  # arXiv:1701.06942
        ("search:6", 1, math.sin(3 * math.asin(6**-0.5)) ** 2),  # Grover's algorithm
        ("identity:3", 1, 4 / 8),  # van Dam's algorithm
        ("parity:4", 1, 1 / 2),  # degree 2 does not correlate with the parity of 4 bits
        ("exact:4:2", 2, 1),  # arXiv:1302.1235
        ("sel", 0, 1 / 2),  # a guess
    ],
)
def test_the_first_order_interval_holds_the_known_value(text, queries, success):
    found = first_order(parse(text), queries)
    assert (found.status, found.solver) == ("optimal", "first-order")
    assert found.standing != "proven exact" and found.success < 1
    assert found.success - 1e-12 <= success <= found.success + found.gap + 1e-12
    assert found.gap <= 5e-7


@pytest.mark.parametrize("seed", range(4))
def test_first_order_agrees_with_interior_point_under_a_promise_with_three_outputs(seed):
    chance = random.Random(seed)
    function = parse([chance.choice([0, 2, 5, None]) for _ in range(32)])
    expected = qqtui.solve(function, 2, solver="interior").success
    assert first_order(function, 2).success == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("iterations", [1, 3, 10, 40])
def test_the_first_order_bounds_hold_however_early_the_solver_stops(iterations):
    found = solve_split(SparseForm(parse("and:4"), 1), 0.0, 0.0, iterations)
    assert found.lower - 1e-12 <= 1 / 2 + 4 / 17 <= found.upper + 1e-12  # arXiv:1701.06942


def test_the_lower_bound_is_the_success_of_a_solution_of_the_papers_program():
    function = parse("id:4:863")
    form = SparseForm(function, 2)
    found = solve_split(form, 0.0, 0.0, 20)
    grams = form.grams(found.point)
    signs = np.array([[1] + [(-1) ** int(bit) for bit in f"{x:04b}"] for x in range(16)]).T
    arriving = np.ones((16, 16))
    for step in range(2):
        assert np.allclose(sum(grams[step, i] for i in range(5)), arriving, atol=1e-10)
        arriving = sum(np.outer(signs[i], signs[i]) * grams[step, i] for i in range(5))
    assert np.allclose(grams[2, 0] + grams[2, 1], arriving, atol=1e-10)
    assert min(np.linalg.eigvalsh(matrix).min() for matrix in grams.values()) > -1e-10
    assert min(grams[2, function(x)][x, x] for x in range(16)) == pytest.approx(found.lower)


def test_a_solve_that_stops_short_is_not_optimal_and_gives_its_interval(monkeypatch):
    monkeypatch.setattr(limits, "FIRST_ORDER_ITERATIONS", 30)
    found = first_order(parse("id:4:863"), 2)
    lower, upper = map(float, re.findall(r"\d\.\d+", found.reason))
    assert found.status == "inaccurate" and found.text().endswith("?")
    assert lower < 0.986043 < upper  # the paper prints 0.986; see test_solve.py


def test_first_order_is_chosen_for_a_large_program_with_no_symmetry_and_not_a_smaller_one():
    large, smaller = (qqtui.solve(seeded_table(7), queries) for queries in (4, 2))
    assert (large.solver, large.status, large.seems_exact) == ("first-order", "optimal", True)
    assert smaller.solver != "first-order"


def test_the_interior_point_method_takes_over_if_first_order_is_slow(monkeypatch):
    monkeypatch.setattr(optimum, "_FIRST_ORDER_LEAST_ITERATIONS", 0)
    monkeypatch.setattr(optimum, "iterations_in_the_time_of", lambda *_: 10)
    found = qqtui.solve(seeded_table(7), 2)
    assert (found.solver, found.status) == ("interior", "optimal")


def test_first_order_reports_each_iteration_and_can_be_stopped_there():
    class Impatient(qqtui.Reporter):
        def iteration(self, count, gap):
            heard.append(count)
            if count == 5:
                raise KeyboardInterrupt

    heard = []
    with pytest.raises(KeyboardInterrupt):
        qqtui.solve(parse("id:4:863"), 2, solver="first-order", reporter=Impatient())
    assert heard == [1, 2, 3, 4, 5]


def test_first_order_refuses_too_many_bits_too_little_memory_and_the_block_form():
    with pytest.raises(LimitError, match="bits for the first-order solver"):
        first_order(parse("maj:15"), 2)
    with pytest.raises(LimitError, match="GiB"):
        qqtui.solve(seeded_table(9), 4, solver="first-order", memory_gib=0.15)
    with pytest.raises(InputError, match="Fourier form"):
        qqtui.solve(parse("maj:3"), 1, solver="first-order", formulation="blocks")


@pytest.mark.long
@pytest.mark.parametrize(("bits", "success", "within"), [(8, 0.980862, 1e-6), (9, 0.88101, 1e-5)])
def test_first_order_solves_random_tables_of_eight_and_nine_bits(bits, success, within):
    """No other solver reaches these. The values lie between this one's two feasible bounds."""
    found = qqtui.solve(seeded_table(bits), 4)
    assert found.status == "optimal" and found.success == pytest.approx(success, abs=within)


@pytest.mark.long
def test_an_algorithm_is_extracted_from_a_first_order_solution():
    assert qqtui.algorithm(seeded_table(7), 4).simulation.error < 1e-6
