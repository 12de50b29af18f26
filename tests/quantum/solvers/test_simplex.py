"""The exact linear program, and Q_E^na under a promise, which rests on it."""

import random
from math import comb

import numpy as np
import pytest

import qqtui
from qqtui import BooleanFunction, parse
from qqtui.quantum.algorithms.promise_lp import least_queries
from qqtui.quantum.solvers.simplex import exact_simplex, zero_combination


@pytest.mark.parametrize("solve", [exact_simplex, zero_combination])
def test_planted_solutions_and_refutations_far_below_the_tolerance_of_floats(solve):
    rng = random.Random(0)
    for _ in range(40):
        rows, count = rng.randint(1, 6), rng.randint(2, 10)
        draws = [[rng.randint(-2, 2) * 10**20 for _ in range(count)] for _ in range(rows)]
        matrix, masses = np.array(draws, dtype=object), rng.choices(range(1, 9), k=count)
        matrix[:, -1] = -matrix[:, :-1] @ rng.choices(range(3), k=count - 1)
        found = solve(matrix, masses)
        weights = [found.get(k, 0) for k in range(count)]
        assert min(found.values()) > 0 and not (matrix @ weights).any()
        assert np.dot(weights, masses) == 1
        # With this row, the sum of all rows is 1 in every column.
        assert solve(np.vstack([matrix, 1 - matrix.sum(axis=0)]), masses) is None


def _mean_sign(n, size, distance):
    ways = (comb(distance, j) * comb(n - distance, size - j) for j in range(size + 1))
    return sum((-1) ** j * count for j, count in enumerate(ways))


def test_every_symmetric_promise_is_decided_with_an_algorithm_that_works():
    rng = random.Random(11)
    texts = ["".join(rng.choices("01******", k=rng.randint(31, 41))) for _ in range(25)]
    for text in ["**0********1*01*****01******101", *texts]:
        n, (queries, chances) = len(text) - 1, least_queries(parse(f"sym:{text}"))
        assert max(size for size, _ in chances) == queries
        assert sum(p for _, p in chances) == 1 and min(p for _, p in chances) > 0
        zeros, ones = ([w for w, v in enumerate(text) if v == z] for z in "01")
        overlaps = [(a, b, c) for a in zeros for b in ones for c in range(min(a, b) + 1)]
        for d in {a + b - 2 * c for a, b, c in overlaps if a + b - c <= n}:
            assert sum(p * _mean_sign(n, size, d) / comb(n, size) for size, p in chances) == 0


def test_deutsch_jozsa_takes_one_query_on_40_bits():
    assert least_queries(parse("sym:1" + "*" * 19 + "0" + "*" * 19 + "1"))[0] == 1


def test_a_symmetric_promise_with_a_bit_negated_needs_as_many_queries():
    rng = random.Random(3)
    for _ in range(15):
        f = parse("sym:" + "".join(rng.choices("01**", k=6)) + "1")
        negated = BooleanFunction.from_inputs(f.n, {x ^ 1: z for x, z in f.items()})
        assert least_queries(negated)[0] == least_queries(f)[0]


@pytest.mark.parametrize(("text", "queries"), [("bv:7", 1), ("search:4", 1), ("ordered:2", 1)])
def test_a_listed_problem_costs_only_its_promise(text, queries):
    f = parse(text)
    found, chances = least_queries(f)
    assert found == queries == max(mask.bit_count() for mask, _ in chances)
    for d in {x ^ y for x, a in f.items() for y, b in f.items() if a != b}:
        assert sum(p * (-1) ** (mask & d).bit_count() for mask, p in chances) == 0


@pytest.mark.parametrize("text", ["search:64", "search:32", "bv:10"])
def test_a_large_listed_problem_is_refused(text):
    with pytest.raises(qqtui.LimitError, match=r"Q_E\^na"):
        least_queries(parse(text))


def test_a_quick_bound_gives_up_sooner():
    assert least_queries(parse("bv:5"), quick=True)[0] == 1
    with pytest.raises(qqtui.LimitError):
        least_queries(parse("search:12"), quick=True)
