import random

import numpy as np
import pytest
from flint import fmpz_mat, nmod_mat

import qqtui
from qqtui.quantum.proofs.numerics.linear import Coefficients, StagedSystem
from qqtui.quantum.proofs.numerics.modular import PRIME, earliest_pivots
from qqtui.quantum.proofs.trusted.definite import positive_semidefinite


@pytest.mark.parametrize("shape", [(5, 9, 3), (70, 130, 60), (130, 70, 70), (4, 4, 0)])
def test_the_modular_pivots_are_those_of_flints_echelon_form(shape):
    height, width, rank = shape
    rng = np.random.default_rng(height)
    matrix = rng.integers(-9, 10, (height, rank)) @ rng.integers(-1, 2, (rank, width))
    matrix[:, 2] = matrix[:, 0] - matrix[:, 1]
    reduced, rank = nmod_mat(matrix.tolist(), PRIME).rref()
    expected = [next(c for c in range(width) if reduced[r, c]) for r in range(rank)]
    rows, columns, inverse = earliest_pivots(matrix.astype(float))
    assert columns.tolist() == expected
    assert (inverse @ matrix[np.ix_(rows, columns)] % PRIME == np.eye(rank)).all()


@pytest.mark.parametrize("bits", [3, 90])
def test_a_staged_system_with_dependent_equations_is_solved_exactly(bits):
    rng, heights, widths = random.Random(bits), [0, 8, 20, 26, 30], [0, 5, 25, 33]
    matrix = np.zeros((heights[-1], widths[-1]), dtype=object)
    steps = []
    for step in range(3):
        place = slice(heights[step], heights[step + 2]), slice(widths[step], widths[step + 1])
        for where in np.ndindex(matrix[place].shape):
            matrix[place][where] = rng.randint(-(2**bits), 2**bits)
    matrix[10] = matrix[9] - matrix[8]
    for step in range(3):
        rows = np.arange(heights[step], heights[step + 2])
        steps.append(Coefficients(rows, matrix[rows, widths[step] : widths[step + 1]]))
    side = matrix @ np.array([rng.getrandbits(bits) for _ in range(widths[-1])], dtype=object)
    system = StagedSystem(len(matrix), steps)
    numerators, denominator = system.solve(side)
    assert list(matrix[:, system.pivots] @ np.array(numerators)) == list(side * denominator)


def test_complexity_proves_a_six_bit_function_without_being_asked():
    function = qqtui.parse("table:0001000100100100000000100001110000000100110100000100010110000100")
    assert not qqtui.complexity(function, prove=False).proven
    found = qqtui.complexity(function)
    assert (found.lower, found.upper) == (4, 4)
    assert "certificate" in found.upper_reason


@pytest.mark.parametrize(("text", "queries"), [("id:4:863", 3), ("sym:000110", 4), ("ip:6", 4)])
def test_a_proof_reports_each_of_its_stages(text, queries):
    stages = []

    class Listener(qqtui.Reporter):
        def stage(self, text):
            stages.append(text)

    qqtui.certify(qqtui.parse(text), queries, reporter=Listener())
    last = ["reducing the program", "solving", "rounding", "checking"]
    assert stages[-4:] == [f"proving t={queries}: {stage}" for stage in last]


@pytest.mark.parametrize("bits", [70, 700])
def test_the_last_bit_decides_whether_a_singular_matrix_of_long_numbers_is_semidefinite(bits):
    rng = random.Random(bits)
    for size in range(2, 9):
        rows = fmpz_mat(size - 1, size, [rng.getrandbits(bits) for _ in range(size * (size - 1))])
        singular = rows.transpose() * rows
        assert positive_semidefinite(singular)
        singular[0, 0] -= 1
        assert not positive_semidefinite(singular)
