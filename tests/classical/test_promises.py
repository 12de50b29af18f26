"""Trees and measures on problems given by their inputs, against brute force and theorems."""

from fractions import Fraction
from itertools import combinations
from math import ceil, log2

import numpy as np
import pytest

import qqtui
from qqtui import BooleanFunction, LimitError, parse
from qqtui.classical import degrees, polynomials, promise_trees, trees
from qqtui.classical.blocks import promise
from qqtui.classical.blocks.measures import disjoint_blocks
from qqtui.classical.largest_and import _largest_and_on_promise, largest_and
from tests.knowledge.measures.values import measure
from tests.oracles import best_tree, random_functions, random_problems, rows, shuffled, subsets


def assert_computes(tree, f):
    assert all(tree.output(tree.path(x)[-1]) == z for x, z in f.items())
    assert max(level for _, level, _ in tree.walk()) == tree.depth
    assert [node for node, _, _ in tree.walk()] == list(range(len(tree.graph)))


@pytest.mark.parametrize(("kind", "width"), [("classical", 1), ("pairs", 2), ("parity", 7)])
def test_trees_are_as_shallow_and_small_as_brute_force_finds(kind, width):
    for f in random_problems(40 // width + 5, [3, 7], range(1, 11), seed=width):
        depth, leaves = best_tree(f, width)
        nodes, found, smallest = promise_trees.best_tree(f, kind)
        assert (found, len(nodes), smallest) == (depth, 2 * leaves - 1, True), f.text
        assert trees.tree_depth(f, kind) == depth <= (trees.greedy_depth(f) or f.n)
        assert_computes(tree := qqtui.tree(f, kind), f)
        assert all(len(tree.query(node)) <= width for node in tree.graph)


def test_searches_of_the_promise_agree_with_the_lattice():
    for f in random_functions(60, [3, 4, 5], ("01", "001*", "012**", "0123456****"), seed=3):
        for kind in ("classical", "pairs"):
            assert promise_trees.least_depth(f, kind) == trees.tree_depth(f, kind), f.text
        assert promise.sensitive_bits(f).total == measure(f, "sensitivity"), f.text
        assert promise.disjoint_blocks(f).total == measure(f, "block_sensitivity"), f.text
        assert promise.weighted_blocks(f).total == measure(f, "fractional_block_sensitivity")
        certificate = promise.largest_certificate(f).variables
        assert certificate.bit_count() == measure(f, "certificate_complexity"), f.text
        assert _largest_and_on_promise(f)[1].bit_count() == largest_and(f)[0]


@pytest.mark.long
def test_the_two_searches_find_trees_of_one_size():
    alphabets = ("01*", "0001***", "012****", "0123456789" + "*" * 20, "01" + "*" * 9)
    for f in random_functions(300, [3, 4, 5], alphabets, seed=7):
        for kind in trees.KINDS:
            nodes, depth, smallest = promise_trees.best_tree(f, kind)
            other, least, _ = trees._tree_on_cube(f, kind)
            assert depth == least and (len(nodes) == len(other) or not smallest), f.text


def test_measures_are_their_definitions():
    for f in random_problems(25, [9, 10], range(2, 10)):
        families = [
            [{i for i in range(f.n) if x[i] != y[i]} for y, other in rows(f) if other != z]
            for x, z in rows(f)
        ]
        assert measure(f, "sensitivity") == max(sum(len(b) == 1 for b in bs) for bs in families)
        assert measure(f, "block_sensitivity") == max(
            len(some)
            for blocks in families
            for some in subsets(blocks, range(len(blocks) + 1))
            if not any(a & b for a, b in combinations(some, 2))
        )
        every = subsets(range(f.n), range(f.n + 1))
        assert measure(f, "certificate_complexity") == max(
            next(len(read) for read in every if all(block & set(read) for block in blocks))
            for blocks in families
        )


def monomial_values(f, most):
    monomials = subsets(range(f.n), range(most + 1))
    return np.array([[all(x[i] for i in monomial) for monomial in monomials] for x, _ in rows(f)])


def test_degrees_are_their_definitions():
    rank = np.linalg.matrix_rank
    for f in random_problems(12, [7, 9], range(2, 40), seed=5):
        by_degree = [monomial_values(f, most) * 1.0 for most in range(5)]
        targets = {z: np.array([value == z for _, value in rows(f)]) for z in f.outputs}
        both = [np.column_stack([values, *targets.values()]) for values in by_degree]
        least = next(d for d in range(5) if rank(both[d]) == rank(by_degree[d]))
        assert polynomials.degree(f) == least
        z, wanted = next(iter(targets.items()))
        nonzero = (
            all(rank(np.vstack([m[~wanted], row])) > rank(m[~wanted]) for row in m[wanted])
            for m in by_degree
        )
        assert f.constant or degrees.nondeterministic_degree(f, z) == list(nonzero).index(True)
        for over_f2 in (False, True):
            p = polynomials.polynomial(f, z, over_f2)
            for x, value in f.items():
                total = sum(
                    c for key, c in zip(p.keys, p.numerators, strict=True) if x & key == key
                )
                assert (total % 2 if over_f2 else Fraction(total, p.denominator)) == (value == z)


@pytest.mark.parametrize(
    ("text", "depths", "others"),
    [
        # D, pair and parity depths; degree, sensitivity, block sensitivity, certificate complexity
        ("search:9", (8, 5, 4), (1, 0, 1, 1)),
        ("search:41", (40, 21, 6), (1, 0, 1, 1)),
        ("ordered:56", (6, 6, 6), (1, 2, 2, 2)),
        ("bv:5", (5, 5, 5), (1, 0, 1, 5)),
        ("identity:5", (5, 5, 5), (5, 5, 5, 5)),
    ],
)
def test_the_families_have_their_known_values_however_they_are_written(text, depths, others):
    for f in (parse(text), shuffled(parse(text))):
        found = qqtui.info(f)
        assert (found.D, found.pairs_depth, found.parity_depth) == depths
        sensitivities = found.sensitivity, found.block_sensitivity, found.certificate_complexity
        assert (found.degree, *sensitivities) == others
        assert found.nondeterministic_degree == found.degree
        for kind, depth in zip(trees.KINDS, depths, strict=True):
            assert_computes(tree := qqtui.tree(f, kind), f)
            assert tree.depth == depth and tree.smallest


def test_the_widest_problems_have_trees():
    assert trees.tree_depth(parse("ordered:1025")) == ceil(log2(1025))
    deep = qqtui.tree(f := parse("search:1024"))
    assert all(deep.output(deep.path(x)[-1]) == f(x) for x in f.inputs[::200])
    assert deep.depth == 1023
    with pytest.raises(LimitError, match="400"):
        deep.nested()


def test_or_on_one_marked_bit_needs_every_bit():
    f = BooleanFunction.from_inputs(300, {0: "none"} | {1 << i: "one" for i in range(300)})
    assert trees.tree_depth(f) == measure(f, "block_sensitivity") == 300
    assert measure(f, "certificate_complexity") == measure(f, "sensitivity") == 300


def test_the_approximate_degree_keeps_its_meaning_on_many_bits():
    assert [qqtui.approximate_degree(parse(t)) for t in ("search:20", "ordered:20", "bv:4")] == [
        1
    ] * 3
    for f in random_problems(15, [7], range(2, 12), seed=2):
        if f.constant or len(f.outputs) > 3:
            continue
        # Bits that are always 0 cannot help or hinder, but take the problem past the cube's limit.
        wide = BooleanFunction.from_inputs(30, dict(f.items()))
        if qqtui.approximate_degree(f) == 1:
            assert qqtui.approximate_degree(wide) == 1
        else:
            with pytest.raises(LimitError, match="more than 1"):
                qqtui.approximate_degree(wide)


def test_a_search_that_is_too_long_names_its_limit(monkeypatch):
    monkeypatch.setattr(
        qqtui.support.limits, "SEARCH_STEPS", qqtui.support.limits.Limit(1000, "narrow it")
    )
    (f,) = random_problems(1, [40], [100], seed=11)
    for search in (trees.tree_depth, disjoint_blocks, polynomials.degree):
        with pytest.raises(LimitError, match="limit of 1,000 steps; narrow it"):
            search(f)
