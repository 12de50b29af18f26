from dataclasses import replace

import pytest

from qqtui import parse
from qqtui.quantum.sdp.blocks import BlockForm
from qqtui.quantum.solvers import clarabel_backend
from qqtui.quantum.solvers.choice import solve_program
from qqtui.quantum.solvers.interior import method
from qqtui.support.errors import QqtuiError


def _solve(text, queries, solver="auto", **options):
    program = BlockForm(parse(text), queries).program()
    return solve_program(program, solver, None, 1e-6, 1e-7, **options)


def test_small_programs_go_to_clarabel_unless_their_matrices_are_wanted():
    assert _solve("exact:12:6", 5).solver == "clarabel"
    assert _solve("exact:12:6", 5, tight=True).solver == "interior"
    assert _solve("exact:12:5", 5).solver == "interior"


@pytest.mark.parametrize(
    ("queries", "drift", "solver"),
    [(1, 9e-8, "clarabel"), (1, 2e-7, "interior"), (2, 9e-8, "interior")],
)
def test_an_early_stall_stands_only_where_the_error_is_plain(queries, drift, solver, monkeypatch):
    solve = clarabel_backend.solve_clarabel
    monkeypatch.setattr(
        clarabel_backend, "solve_clarabel", lambda *given: replace(solve(*given), drift=drift)
    )
    assert _solve("and:2", queries).solver == solver


def test_clarabel_is_the_last_resort_only_if_it_fits(monkeypatch):
    monkeypatch.setattr(method, "_MOST_ITERATIONS", 1)
    assert _solve("exact:12:5", 5).solver == "clarabel"
    with pytest.raises(QqtuiError, match=r"did not converge \(interior: iteration limit"):
        _solve("exact:12:5", 5, clarabel_fits=False)
