"""The program on a promise, and its reduction by the group, against theorems and the plain form."""

import json
from math import asin, comb, pi, sin, sqrt

import numpy as np
import pytest

import qqtui
from qqtui.functions.oracle import oracle_signs
from qqtui.functions.symmetry.group import find_group, find_query_group, trivial_group
from qqtui.quantum.algorithms.extraction import extract_algorithm
from qqtui.quantum.sdp import fourier
from qqtui.quantum.sdp.fourier import FourierForm
from qqtui.quantum.sdp.optimum import solve_for_grams, solve_sdp
from qqtui.quantum.solvers.interior.method import solve_interior
from tests.functions.symmetry.samples import (
    GROUPS,
    invariant_function,
    null_query_function,
    shuffled,
)


def value(function, queries, group):
    form = FourierForm(function, queries, group=group)
    assert form.group is group
    point = solve_interior(form.program())
    assert point.inaccuracy < 1e-7
    return form, point


@pytest.mark.parametrize("name", GROUPS)
@pytest.mark.parametrize("outputs", [(0, 1), (0, 1, 2, None)])
def test_the_reduced_program_has_the_plain_value_and_spreads_to_a_solution(name, outputs):
    f = invariant_function(GROUPS[name], 5, outputs)
    assert find_group(f).order > 1
    check_against_the_plain_program(f, 2, find_group(f))


@pytest.mark.parametrize("name", GROUPS)
@pytest.mark.parametrize(("outputs", "queries"), [((0, 1), 1), ((0, 1, 2, None), 2)])
def test_a_group_that_moves_the_null_query_keeps_the_plain_value(name, outputs, queries):
    f = shuffled(null_query_function(GROUPS[name], 5, outputs), 1)
    assert find_query_group(f).moves_null_query
    check_against_the_plain_program(f, queries, find_query_group(f))


@pytest.mark.parametrize(("items", "queries"), [(7, 2), (8, 1), (9, 2), (12, 3)])
def test_ordered_search_under_its_shifts_has_the_plain_value(items, queries):
    f = shuffled(qqtui.parse(f"ordered:{items}"), items)
    check_against_the_plain_program(f, queries, find_query_group(f))


def check_against_the_plain_program(f, queries, group):
    """The values agree, and the reduced solution spreads to one of the paper's program."""
    form, point = value(f, queries, group)
    assert point.primal == pytest.approx(value(f, queries, trivial_group(f))[1].primal, abs=1e-7)
    grams, signs = form.grams(point.blocks), oracle_signs(f.bits)
    arriving = np.ones((f.size, f.size))
    for step in range(queries + 1):
        own = {i: gram for (j, i), gram in grams.items() if j == step}
        assert np.abs(sum(own.values()) - arriving).max() < 1e-6
        assert min(np.linalg.eigvalsh(gram)[0] for gram in own.values()) > -1e-9
        if step < queries:
            arriving = sum(np.outer(signs[:, i], signs[:, i]) * gram for i, gram in own.items())
    right = [grams[queries, z][x, x] for x, z in enumerate(f.answers.tolist())]
    assert min(right) == pytest.approx(point.primal, abs=1e-6)


@pytest.mark.parametrize(("seed", "outputs"), [(0, (0, 1, None)), (1, (0, 1)), (7, (0, 1, None))])
def test_equations_that_a_cyclic_group_cancels_do_not_stall_the_solver(seed, outputs):
    f = invariant_function(GROUPS["cyclic"], seed, outputs)
    reduced, plain = (value(f, 2, group(f))[1] for group in (find_group, trivial_group))
    assert reduced.primal == pytest.approx(plain.primal, abs=1e-7) and reduced.iterations < 20


def test_a_split_that_fails_its_check_leaves_the_plain_program(monkeypatch):
    f = qqtui.parse("ip:6")
    expected = qqtui.solve(f, 2).success
    monkeypatch.setattr("qqtui.functions.symmetry.splitting._RESIDUAL", 0.0)
    assert fourier.FourierForm(f, 2).group.order == 1
    assert qqtui.solve(f, 2).success == pytest.approx(expected, abs=1e-7)


def from_file(function, folder):
    rows = list(shuffled(function, 0).items())
    rows = [rows[k] for k in np.random.default_rng(0).permutation(len(rows))]
    data = {"D": [format(x, f"0{function.n}b") for x, _ in rows], "E": [f"z{z}" for _, z in rows]}
    (folder / "problem.json").write_text(json.dumps(data))
    return qqtui.parse(folder / "problem.json")


@pytest.mark.parametrize("n", [2, 3, 4, 5, 7, 10, 11, 12, 16, 23, 24, 32])
def test_search_has_grovers_success(n, tmp_path):
    f, angle = qqtui.parse(f"search:{n}"), asin(1 / sqrt(n))
    for t in (1, 2, 3):
        expected = sin(min((2 * t + 1) * angle, pi / 2)) ** 2
        assert qqtui.solve(f, t).success == pytest.approx(expected, abs=1e-6)
        if t == 2:
            assert qqtui.solve(from_file(f, tmp_path), t).success == pytest.approx(
                expected, abs=1e-6
            )


@pytest.mark.parametrize("n", range(1, 6))
def test_interrogation_has_van_dams_success(n, tmp_path):
    f = qqtui.parse(f"identity:{n}")
    for t in range(n):
        expected = sum(comb(n, i) for i in range(t + 1)) / 2**n
        for each in (f, from_file(f, tmp_path)):
            assert qqtui.solve(each, t).success == pytest.approx(expected, abs=1e-6)


def test_a_disguised_composition_is_reduced_as_far_as_the_plain_one():
    f = qqtui.parse("nae:3@nae:3")
    assert FourierForm(shuffled(f, 1), 3).shape.stages == FourierForm(f, 3).shape.stages
    # The released solver, with no reduction but the translations, gives this value too.
    assert qqtui.solve(shuffled(f, 1), 3).success == pytest.approx(0.924322, abs=1e-6)


@pytest.mark.parametrize(("items", "queries"), [(6, 2), (56, 3)])
def test_ordered_search_ends_at_its_published_limit(items, queries):
    """Childs, Landahl and Parrilo, quant-ph/0608161."""
    last, beyond = (qqtui.parse(f"ordered:{count}") for count in (items, items + 1))
    assert solve_sdp(last, queries).seems_exact
    assert not solve_sdp(beyond, queries).seems_exact


def test_disguised_ordered_search_is_reduced_to_a_few_equations_for_each_item():
    f = shuffled(qqtui.parse("ordered:100"), 0)
    assert sum(FourierForm(f, 3).shape.stages) < 4 * 100
    # With no symmetry but the reflection, the program has this value too.
    assert solve_sdp(f, 3).success == pytest.approx(0.983957, abs=1e-6)


@pytest.mark.parametrize("queries", [2, 3])
def test_an_algorithm_is_extracted_under_a_group_that_moves_the_null_query(queries):
    f = shuffled(qqtui.parse("ordered:24"), 0)
    assert FourierForm(f, queries).group.moves_null_query
    solution, grams = solve_for_grams(f, queries)
    algorithm = extract_algorithm(f, queries, grams, solution.error + 2e-7)
    assert algorithm.simulate(f).success == pytest.approx(solution.success, abs=1e-6)


@pytest.mark.long
def test_four_queries_search_605_ordered_items_and_not_650():
    """605 is from quant-ph/0608161. The success at 650 has no source but this solver."""
    assert solve_sdp(qqtui.parse("ordered:605"), 4).seems_exact
    assert solve_sdp(qqtui.parse("ordered:650"), 4).success == pytest.approx(0.999767, abs=1e-6)
