from fractions import Fraction
from itertools import product
from math import prod

import numpy as np

import qqtui
from qqtui import parse
from qqtui.classical import polynomials
from qqtui.classical.degrees import nondeterministic_degree
from qqtui.classical.largest_and import largest_and
from qqtui.functions.npn import class_key
from qqtui.knowledge.studies.known import combined
from tests.knowledge.measures.values import measure
from tests.oracles import mixed_functions, rows, subsets

FUNCTIONS = mixed_functions(30, range(1, 5))


def flipped(x, block):
    return tuple(bit ^ (i in block) for i, bit in enumerate(x))


def packing(blocks):
    return max((1 + packing([b for b in blocks if not set(a) & set(b)]) for a in blocks), default=0)


def test_sensitivities_and_certificates_by_brute_force():
    for f in FUNCTIONS:
        table, every = dict(rows(f)), subsets(range(f.n), range(f.n + 1))
        blocks = {
            x: [b for b in every if table.get(flipped(x, b), z) != z] for x, z in table.items()
        }
        assert measure(f, "sensitivity") == max(
            sum(len(b) == 1 for b in bs) for bs in blocks.values()
        )
        assert measure(f, "block_sensitivity") == max(map(packing, blocks.values()))
        hitting = (
            min(len(s) for s in every if all(set(s) & set(b) for b in bs)) for bs in blocks.values()
        )
        assert measure(f, "certificate_complexity") == max(hitting)


def test_the_largest_and_by_brute_force():
    def isolating(f, fixed):
        values = [
            f(x) for x in range(2**f.n) if all(x >> (f.n - i) & 1 == b for i, b in fixed.items())
        ]
        return None not in values and any(values.count(z) == 1 for z in values)

    for f in FUNCTIONS:
        bits, fixed = largest_and(f)
        settings = (
            {i: b for i, b in enumerate(cube, 1) if b is not None}
            for cube in product((0, 1, None), repeat=f.n)
        )
        assert bits == max(f.n - len(each) for each in settings if isolating(f, each))
        unused = {i: 0 for i in range(1, f.n + 1) if i not in f.used_variables}
        assert len(fixed | unused) == f.n - bits and isolating(f, fixed | unused)


def value_at(polynomial, x):
    total = 0
    for key, numerator in zip(polynomial.keys.tolist(), polynomial.numerators, strict=True):
        terms = [[i for i in range(len(x)) if key >> (len(x) - 1 - i) & 1]]
        terms = subsets(range(len(x)), [key]) if polynomial.symmetric else terms
        total += numerator * sum(prod(x[i] for i in term) for term in terms)
    return Fraction(total, polynomial.denominator)


def evaluations(points, degree):
    terms = subsets(range(len(points[0])), range(degree + 1))
    return np.array([[prod(x[i] for i in term) for term in terms] for x in points])


def test_polynomials_agree_with_the_function_and_have_least_degree():
    rank = np.linalg.matrix_rank
    for f in FUNCTIONS:
        real, binary = polynomials.polynomial(f), polynomials.polynomial(f, over_f2=True)
        points, ones = [x for x, _ in rows(f)], [int(z == 1) for _, z in rows(f)]
        assert [value_at(real, x) for x in points] == ones
        assert [value_at(binary, x) % 2 for x in points] == ones
        if real.degree:
            lower = evaluations(points, real.degree - 1)
            assert rank(np.column_stack([lower, ones])) > rank(lower)


def rank_over_f2(matrix):
    basis = []
    for row in matrix:
        vector = int("".join(str(entry % 2) for entry in row), 2)
        for other in basis:
            vector = min(vector, vector ^ other)
        basis += [vector] * bool(vector)
    return len(basis)


def test_the_f2_degree_is_least_even_where_no_symmetric_polynomial_attains_it():
    assert polynomials.degree(parse("sym:0***1"), over_f2=True) == 1
    for f in (f for f in [*FUNCTIONS, parse("dj:6"), parse("dj:8")] if f.boolean):
        points, ones = [x for x, _ in rows(f)], [z for _, z in rows(f)]
        matrices = (evaluations(points, degree) for degree in range(f.n + 1))
        solvable = [rank_over_f2(np.column_stack([m, ones])) == rank_over_f2(m) for m in matrices]
        assert polynomials.degree(f, over_f2=True) == solvable.index(True)


def test_the_nondeterministic_degree_by_ranks():
    rank = np.linalg.matrix_rank
    for f in FUNCTIONS:
        zeros, ones = ([x for x, z in rows(f) if (z == 1) == side] for side in (False, True))

        def separates(d, zeros=zeros, ones=ones):
            return all(
                rank(evaluations([*zeros, x], d)) > rank(evaluations(zeros, d)) for x in ones
            )

        assert nondeterministic_degree(f) == (next(filter(separates, range(5))) if zeros else 0)


def test_the_spectrum_is_the_function_in_signs():
    for f in (f for f in FUNCTIONS if f.total and f.boolean):
        spectrum = polynomials.fourier_spectrum(f)
        assert all(value_at(spectrum, [1 - 2 * b for b in x]) == 1 - 2 * z for x, z in rows(f))
        assert sum(polynomials.level_weights(spectrum)) == 1


def test_known_values():
    found = qqtui.info(parse("kushilevitz"))
    assert (found.degree, found.sensitivity) == (3, 6)
    assert qqtui.approximate_degree(parse("parity:30")) == 30
    assert qqtui.approximate_degree(parse("x1 ^ x2 ^ x4")) == 3
    assert qqtui.approximate_degree(parse("and:2")) == 1  # (x1 + x2) / 3 errs by just 1/3
    assert (qqtui.info(parse("dj:8")).D, qqtui.info(parse("dj:8")).degree) == (5, 2)


def test_the_known_inequalities_on_all_222_classes():
    for f in map(parse, qqtui.collection("npn:4")):
        m, summary = qqtui.info(f), combined(class_key(f))
        exact, bounded = summary.upper, summary.bounded_error(1 / 3)
        assert m.sensitivity <= m.block_sensitivity <= m.certificate_complexity <= m.D
        assert m.certificate_complexity * m.block_sensitivity >= m.D
        assert m.f2_degree <= m.degree <= m.D and m.sensitivity <= m.degree**2
        assert m.f2_degree <= m.parity_depth <= m.pairs_depth <= m.D
        assert m.nondeterministic_degree <= min(exact, m.certificate_complexity)
        assert qqtui.approximate_degree(f) <= min(m.degree, 2 * bounded)
        assert bounded <= exact <= min(m.pairs_depth, m.nonadaptive) and m.degree <= 2 * exact
