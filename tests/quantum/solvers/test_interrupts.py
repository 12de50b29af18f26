"""Ctrl-C is a real SIGINT to this process, sent once the solver is at work."""

import signal
from contextlib import redirect_stdout

import pytest

from qqtui import parse
from qqtui.quantum.sdp.optimum import solve_sdp
from qqtui.quantum.solvers import cvxpy_backend
from qqtui.quantum.solvers.clarabel_backend import run_clarabel, solve_clarabel
from qqtui.quantum.solvers.interior.method import solve_interior
from tests.quantum.solvers.programs import planted


@pytest.fixture(autouse=True)
def default_handler():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def interrupting(seen):
    def progress(iteration, _):
        seen.append(iteration)
        if iteration == 2:
            signal.raise_signal(signal.SIGINT)

    return progress


@pytest.mark.parametrize("solve", [solve_clarabel, solve_interior])
def test_ctrl_c_stops_a_solve_in_that_iteration(solve, capfd):
    with pytest.raises(KeyboardInterrupt):
        solve(planted(0)[0], interrupting(seen := []))
    assert seen == [0, 1, 2]
    assert capfd.readouterr() == ("", "")


def test_an_error_in_the_progress_callback_is_raised(capfd):
    with pytest.raises(ZeroDivisionError):
        solve_clarabel(planted(0)[0], lambda *_: 1 / 0)
    assert capfd.readouterr() == ("", "")


def test_ctrl_c_stops_clarabel_under_cvxpy(monkeypatch, capfd):
    progress = interrupting(seen := [])
    monkeypatch.setattr(cvxpy_backend, "run_clarabel", lambda s: run_clarabel(s, progress))
    with pytest.raises(KeyboardInterrupt):
        solve_sdp(parse("and:2"), 1, "paper")
    assert seen == [0, 1, 2]
    assert capfd.readouterr() == ("", "")


def test_ctrl_c_under_scs_is_no_failure(monkeypatch, capfd):
    scs = pytest.importorskip("scs")
    statuses = []

    class Log:
        """SCS writes its log from inside its loop, where its own handler is in place."""

        def write(self, text):
            if text.strip() == "0|":
                signal.raise_signal(signal.SIGINT)

    def verbose(data, cone, **options):
        solver = scs.SCS(data, cone, **options | {"verbose": True})
        with redirect_stdout(Log()):
            found = solver.solve()
        statuses.append(found["info"]["status"])
        return found

    monkeypatch.setattr(scs, "solve", verbose)
    with pytest.raises(KeyboardInterrupt):
        solve_sdp(parse("sym:000110"), 3, solver="scs")
    assert statuses == ["interrupted"]
    assert capfd.readouterr() == ("", "")
