import numpy as np
import pytest

import qqtui
from qqtui import parse
from qqtui.quantum.sdp.optimum import solve_sdp
from qqtui.quantum.solvers.interior import method
from tests.oracles import mixed_functions, random_functions

# These have no published source. Our interior-point method and Clarabel each gave all six places.
AGREED_BY_TWO_SOLVERS = [
    ("exact:20:10", 9, 0.729601),
    ("id:5:2260796480", 3, 0.998113),
    ("id:6:11122719909334721982", 3, 0.977445),
    pytest.param("exact:32:16", 15, 0.762081, marks=pytest.mark.long),
]
# The paper's tables print three places of these. The rest is as two solvers gave it, as above.
IN_THE_PAPER = [
    ("id:4:863", 2, 0.986043),  # printed as 0.986
    ("sym:000101", 3, 0.994924),  # 0.995
    ("sym:000110", 3, 1 - 3.47e-6),  # 1, which docs/paper.md explains
    ("exact:3:2", 1, 4 / 7),  # 0.571
    ("sel", 1, (2 + 2**0.5) / 4),  # 0.854
]
BY_THEOREM = [
    ("and:2", 1, 0.9),  # 1/2 + n/(n²+1), arXiv:1701.06942
    ("x2 & x9", 1, 0.9),  # the same, with unused bits
    ("parity:20", 9, 0.5),  # no polynomial of degree 18 correlates with the parity of 20 bits
    ("mod:4:3", 0, 1 / 3),  # a guess among three outputs
]


@pytest.mark.parametrize(
    ("text", "queries", "value"), BY_THEOREM + IN_THE_PAPER + AGREED_BY_TWO_SOLVERS
)
def test_a_solve_gives_the_known_success_to_six_places(text, queries, value):
    solution = qqtui.solve(parse(text), queries)
    assert solution.status == "optimal"
    assert solution.success == pytest.approx(value, abs=1e-6)


def test_the_block_and_fourier_forms_agree_under_every_solver():
    for f in random_functions(14, range(1, 6), form="sym"):
        for t in range(min(f.n, 3) + 1):
            ways = [("blocks", "clarabel"), ("blocks", "interior"), ("fourier", "interior")]
            assert np.ptp([solve_sdp(f, t, *way).success for way in ways]) < 1e-6


def test_the_reduced_forms_agree_with_the_program_as_the_paper_prints_it():
    invariant = map(parse, ["x1 & (x2 ^ x3)", "x1 & x3", "0**11**0", "1111"])
    for f in [*mixed_functions(5, (2, 3)), *invariant]:
        for t in (0, 1, 2):
            literal, reduced = solve_sdp(f, t, "paper"), solve_sdp(f, t, "fourier", "clarabel")
            assert literal.status == "approximate"
            assert literal.success == pytest.approx(reduced.success, abs=1e-3)
            assert solve_sdp(f, t).success == pytest.approx(reduced.success, abs=1e-6)


def test_scs_gives_the_known_success():
    solution = qqtui.solve(parse("id:4:863"), 2, solver="SCS")
    assert (solution.solver, round(solution.success, 6)) == ("scs", 0.986043)  # IN_THE_PAPER


def test_an_unknown_solver_is_refused_with_the_list_of_those_installed():
    with pytest.raises(qqtui.InputError, match="CLARABEL, SCS"):
        qqtui.solve(parse("and:2"), 1, solver="nonesuch")


@pytest.mark.parametrize(
    ("text", "queries"), [("and:3", 3), ("and:3", 200), ("0000", 0), ("1*", 0)]
)
def test_trivial_cases_are_proven_without_a_solve_and_the_program_agrees(text, queries):
    solution = qqtui.solve(parse(text), queries)
    assert (solution.success, solution.standing, solution.text()) == (1, "proven exact", "1")
    assert solve_sdp(parse(text), queries).seems_exact


def test_a_numerical_success_is_never_written_as_1():
    solution = qqtui.solve(parse("and:16"), 15)
    assert (solution.standing, solution.text()) == ("proven not exact", ">1-1e-7")
    assert solution.success < 1
    assert qqtui.solve(parse("sym:000110"), 3).text(4) == "1-3e-6"


@pytest.mark.parametrize("half", [3, 4, 5, 6])
def test_an_exact_case_never_shows_a_spurious_error(half):
    # At half = 5, Clarabel stops with a gap of 5e-9 and a value that is off by 3e-7.
    for solver in ("auto", "clarabel"):
        assert solve_sdp(parse(f"exact:{2 * half}:{half}"), half, solver=solver).seems_exact


def test_a_solve_whose_error_is_near_the_resolution_is_still_optimal():
    solution = solve_sdp(parse("and:12"), 11)
    assert solution.status == "optimal" and solution.error < 1e-6


def test_a_solve_that_stalls_is_marked_inaccurate(monkeypatch):
    monkeypatch.setattr(method, "_MOST_ITERATIONS", 6)
    stalled = solve_sdp(parse("id:4:863"), 2, solver="interior")
    assert (stalled.status, stalled.text()[-1]) == ("inaccurate", "?")


def test_clarabel_takes_over_when_the_interior_point_method_stalls(monkeypatch):
    monkeypatch.setattr(method, "_MOST_ITERATIONS", 6)
    retried = solve_sdp(parse("id:4:863"), 2)
    assert (retried.status, retried.solver) == ("optimal", "clarabel")


def test_a_solve_past_the_memory_limit_is_refused_with_its_estimate():
    with pytest.raises(qqtui.LimitError, match=r"estimated [\d,.]+ GiB"):
        qqtui.solve(parse("exact:200:100"), 99)


def test_the_memory_limit_comes_from_the_argument_and_else_the_environment(monkeypatch):
    monkeypatch.setenv("QQTUI_MEMORY_GIB", "0.01")
    with pytest.raises(qqtui.LimitError, match=r"0\.01 GiB"):
        qqtui.solve(parse("and:2"), 1)
    assert qqtui.solve(parse("and:2"), 1, memory_gib=1).status == "optimal"


def test_each_solver_reports_a_shrinking_gap_as_it_goes():
    for solver in ("clarabel", "interior"):
        gaps = []
        solve_sdp(parse("and:3"), 2, solver=solver, progress=lambda _, gap, g=gaps: g.append(gap))
        assert len(gaps) > 3 and gaps[-1] < max(gaps) / 1000


def test_bounded_error_follows_the_published_row_of_and():
    # The paper gives AND on 4 bits the successes 0.735, 0.962 and 0.996 with 1, 2 and 3 queries.
    errors = (0.5, 0.3, 0.05, 0.01, 0.001)
    assert [qqtui.bounded_error(parse("and:4"), error) for error in errors] == [0, 1, 2, 3, 4]


def test_bounded_error_needs_no_query_where_a_guess_among_the_outputs_will_do():
    assert qqtui.bounded_error(parse("mod:3:3"), 0.7) == 0
