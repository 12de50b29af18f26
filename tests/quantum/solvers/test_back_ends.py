import pytest

from qqtui.quantum.solvers.clarabel_backend import solve_clarabel
from qqtui.quantum.solvers.cvxpy_backend import solve_cvxpy
from qqtui.quantum.solvers.interior.method import solve_interior
from tests.quantum.solvers.programs import planted


@pytest.mark.parametrize("solve", [solve_interior, solve_clarabel, lambda p: solve_cvxpy(p, "scs")])
def test_a_block_may_stand_several_times_in_an_equation(solve):
    for seed in range(3):
        program, value = planted(seed)
        point = solve(program)
        assert point.inaccuracy < 1e-5
        assert point.primal == pytest.approx(value, abs=1e-5)
