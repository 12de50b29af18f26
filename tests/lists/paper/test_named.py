import numpy as np
import pytest
from scipy.optimize import linprog

import qqtui
from qqtui import parse
from qqtui.lists.paper.printed_matrices import SOLVED, paper_solution
from qqtui.quantum.algorithms.nonadaptive import coset_radii, run_coset
from tests.oracles import mixed_functions, random_functions, worst_error

SECTION_6_2 = ["id:3:6", "maj:3", "id:3:30", "sel", "parity:3", "nae:3"]


@pytest.mark.parametrize(
    ("name", "text", "queries"),
    [
        ("parity2", "parity:2", 1),
        ("parity2", "x2 ^ x5", 1),
        ("exact2", "exact:4:2", 2),
        ("exact2", "exact:3:2", 2),
        *(("balanced", f"balanced:{n}", 2) for n in (4, 6, 8, 10, 12)),
        *(("dj", f"dj:{n}", 1) for n in (2, 4, 10)),
        ("solution", "id:3:7", 2),
        ("solution", "id:3:67", 2),
        *(("pairs", text, 2) for text in SECTION_6_2),
        ("pairs", "maj:7", 5),
        ("coset", "parity:6", 3),
        ("coset", "balanced:6", 3),
        ("complement", "nae:5", 4),
        ("complement", "ambainis", 3),
    ],
)
def test_each_named_algorithm_is_exact_on_every_input(name, text, queries):
    found = qqtui.algorithm(parse(text), named=name)
    assert found.algorithm.queries == queries and found.simulation.exhaustive
    assert worst_error(found.algorithm, parse(text)) < 1e-20


def test_whatever_is_offered_for_a_function_computes_it():
    for f in mixed_functions(20, range(5)):
        for name in qqtui.algorithm_names(f):
            assert worst_error(qqtui.algorithm(f, named=name).algorithm, f) < 1e-20


def test_exact_two_is_the_papers_matrix_with_the_papers_phase():
    algorithm = qqtui.algorithm(parse("exact:4:2"), named="exact2").algorithm
    assert algorithm.dimension == 5
    assert algorithm.states(0b1001)[-1][0] == pytest.approx(np.exp(4j * np.pi / 3))


def test_a_large_named_algorithm_says_that_it_was_sampled():
    simulation = qqtui.algorithm(parse("balanced:24"), named="balanced").simulation
    assert not simulation.exhaustive and simulation.error < 1e-20 and "sample" in simulation.text()


def test_a_name_that_does_not_fit_lists_those_that_do():
    with pytest.raises(qqtui.InputError, match="pairs, coset"):
        qqtui.algorithm(parse("and:3"), named="exact2")


@pytest.mark.parametrize("text", SOLVED)
def test_the_printed_solutions_hold_only_with_m1_and_m3_exchanged(text):
    signs = [np.array([(-1) ** (x >> (3 - i) & 1) for x in range(8)]) for i in range(4)]

    def violation(m):
        after = [sum(np.outer(s, s) * m[j, i] for i, s in enumerate(signs)) for j in (0, 1)]
        sums = [sum(m[1, i] for i in range(4)), m[2, 0] + m[2, 1]]
        return np.abs(np.array(after) - sums).max()

    assert violation(paper_solution(text)) < 1e-12
    assert violation(paper_solution(text, as_printed=True)) > 0.1


def least_by_linear_program(f):
    pairs = {x ^ y for x in f.domain.tolist() for y in f.domain.tolist() if f(x) != f(y)}
    for k in range(f.n + 1):
        sets = [s for s in range(2**f.n) if s.bit_count() <= k]
        matrix = [[(-1) ** (s & z).bit_count() for s in sets] for z in (0, *pairs)]
        if linprog([0] * len(sets), A_eq=matrix, b_eq=[1] + [0] * len(pairs)).success:
            return k
    raise AssertionError


def test_nonadaptive_queries_match_the_linear_program_and_the_run_is_right():
    sparse = random_functions(12, (3, 4, 5), ["01******"])
    for f in [*mixed_functions(25, range(6)), *sparse, *map(parse, qqtui.collection("npn:3"))]:
        found = qqtui.nonadaptive(f)
        assert found.queries == least_by_linear_program(f) == max(s.count("1") for s in found.coset)
        for x in f.domain.tolist():
            assert run_coset(f, found, x).answers[f(x)] == pytest.approx(1)


def test_every_coset_with_its_largest_weight():
    found = qqtui.nonadaptive(parse("(x1 ^ x2) & (x3 ^ x4)"))
    assert found.coset == ["0101", "0110", "1001", "1010"]
    leaders, radii = coset_radii(4, found.translations)
    assert dict(zip(leaders, radii, strict=True)) == {0b0000: 4, 0b0001: 3, 0b0100: 3, 0b0101: 2}


def test_the_tetrachotomy_needs_no_table():
    texts = ["th:101:0", "parity:101", "nae:100", "maj:101"]
    found = [qqtui.nonadaptive(parse(text)) for text in texts]
    assert [(each.case, each.queries) for each in found] == [(1, 0), (2, 51), (3, 99), (4, 101)]
    assert found[3].coset is None
    assert qqtui.nonadaptive(parse("dj:40")).queries == 1
