import cvxpy as cp
import numpy as np
import pytest

import qqtui
from qqtui import parse
from qqtui.functions.npn import class_key
from qqtui.knowledge.studies.known import combined
from qqtui.quantum.sdp.fast_test import screen
from tests.oracles import random_functions


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("and:4", 2),  # sqrt(n)
        ("th:5:2", 8**0.5),  # sqrt(k(n-k+1))
        (
            "nae:3",
            2.12132,
        ),  # this and the next three are from the query-complexity package
        ("exact:3:1", 2.64575),
        ("exact:4:2", 3.46410),
        ("ambainis", 2.51353),  # also in quant-ph/0611054
        ("th:6:2", 10**0.5),  # sqrt(k(n-k+1))
        ("0000", 0),
        ("table:0123", 2),  # reading both bits
    ],
)
def test_the_adversary_bound_has_its_known_values(text, value):
    assert qqtui.adversary_bound(parse(text)) == pytest.approx(value, abs=1e-5)


def test_negative_weights_help_on_ambainiss_function():
    """ADV is 2.5 where ADV± is 2.51353 (quant-ph/0611054)."""
    assert qqtui.adversary_bound(parse("ambainis"), negative=False) == pytest.approx(2.5, abs=1e-5)


@pytest.mark.parametrize("stride", [9, pytest.param(1, marks=pytest.mark.long)])
def test_the_adversary_bounds_lie_between_root_bs_and_twice_q_e_on_four_bits(stride):
    for f in map(parse, qqtui.collection("npn:4")[::stride]):
        plain, general = qqtui.adversary_bound(f, negative=False), qqtui.adversary_bound(f)
        found, exact = qqtui.info(f), combined(class_key(f)).upper
        assert found.block_sensitivity**0.5 - 1e-5 <= plain <= general + 1e-5
        assert plain <= found.certificate_complexity + 1e-5
        assert general <= min(2 * exact, found.D) + 1e-5


def solve_sdpa_file(path):
    """Read the file as the format's manual has it, and solve it with SCS."""
    lines = [line.split() for line in path.read_text().splitlines() if not line.startswith("*")]
    count, sizes, sides = int(lines[0][0]), list(map(int, lines[2])), list(map(float, lines[3]))
    assert (int(lines[1][0]), len(sides)) == (len(sizes), count)
    matrices = [np.zeros((count + 1, abs(size), abs(size))) for size in sizes]
    for *places, value in lines[4:]:
        row, block, i, j = map(int, places)
        assert i <= j and (i == j or sizes[block - 1] > 0)
        matrices[block - 1][row, i - 1, j - 1] = matrices[block - 1][row, j - 1, i - 1] = float(
            value
        )
    unknowns = [cp.vec(cp.Variable((abs(size),) * 2, PSD=True), order="C") for size in sizes]
    sums = sum(m.reshape(count + 1, -1) @ y for m, y in zip(matrices, unknowns, strict=True))
    return cp.Problem(cp.Maximize(sums[0]), [sums[1:] == sides]).solve(solver="SCS", eps=1e-9)


@pytest.mark.parametrize(
    ("text", "t", "value"), [("id:4:863", 2, 0.986043), ("sym:000101", 3, 0.994924)]
)
def test_scs_finds_the_known_success_in_an_exported_sdpa_file(tmp_path, text, t, value):
    """The paper prints 0.986 and 0.995; test_solve.py has the source of the other places."""
    qqtui.save_sdp(parse(text), t, tmp_path / "p.dat-s")
    assert solve_sdpa_file(tmp_path / "p.dat-s") == pytest.approx(value, abs=1e-6)


def test_the_fast_test_agrees_with_the_proofs():
    for f in map(parse, qqtui.collection("npn:4")):
        exact = combined(class_key(f)).upper
        assert [screen(f, t) for t in (2, 3)] == [exact <= 2, exact <= 3]
    verdicts = {f: screen(f, 3) for f in random_functions(8, [5], ["01", "0001"], seed=3)}
    assert set(verdicts.values()) == {True, False}
    for f, verdict in verdicts.items():
        assert (qqtui.certify(f, 3).claim == "exact") == verdict


def test_the_fast_test_leaves_a_boundary_case_undecided():
    assert screen(parse("id:5:1009559"), 3) is None


def test_the_fast_test_takes_labelled_outputs():
    """Three items take three comparisons to sort, and the weight of three bits mod 3 takes two."""
    assert [screen(parse("sort:3"), t) for t in (2, 3)] == [False, True]
    remainder = parse(lambda x: "abc"[sum(x) % 3], 3)
    assert [screen(remainder, t) for t in (1, 2)] == [False, True]
