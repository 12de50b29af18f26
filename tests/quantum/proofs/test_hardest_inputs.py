"""The distribution that is read from a certificate, against the program solved for it alone."""

from dataclasses import replace
from fractions import Fraction

import cvxpy
import numpy as np
import pytest
from scipy.linalg import orth

import qqtui
from qqtui import parse
from qqtui.quantum.proofs.hardest_inputs import hardest_inputs
from qqtui.quantum.proofs.reading import load_certificate
from tests.oracles import rows
from tests.quantum.proofs.samples import STORED


def best_average_success(function, chances):
    """Definition 1 of the paper for one query, with a distribution's average as its objective.

    Each register starts with a multiple of the all-ones matrix. The outputs' Gram matrices are
    written on the span of the oracle's signs, so that the program has an interior point.
    """
    points = rows(function)
    signs = np.array([[(-1) ** bit for bit in (0, *x)] for x, _ in points])
    span = orth(signs)
    weights = cvxpy.Variable(signs.shape[1], nonneg=True)
    gram = span.T @ signs @ cvxpy.diag(weights) @ signs.T @ span
    outputs = {z: cvxpy.Variable(gram.shape, PSD=True) for z in function.outputs}
    success = sum(
        float(chance) * row @ outputs[z] @ row
        for chance, row, (_, z) in zip(chances, span, points, strict=True)
    )
    constraints = [cvxpy.sum(weights) == 1, sum(outputs.values()) == gram]
    return cvxpy.Problem(cvxpy.Maximize(success), constraints).solve(solver="CLARABEL")


@pytest.mark.parametrize(
    ("text", "form", "orbits"),
    [
        ("and:3", "blocks", ["000", "001 010 100", "011 101 110", "111"]),
        ("sym:0*01", "blocks", ["000", "011 101 110", "111"]),
        # Exchanging x1 with the null query, and negating x2 and x3, takes 000 to 011.
        ("x1 & (x2 | x3)", "literal", ["000 011", "001 010", "100", "101 110", "111"]),
        ("ordered:7", "orbits", ["000000 000001 000011 000111 001111 011111 111111"]),
    ],
)
def test_no_algorithm_beats_the_bound_on_the_distribution(text, form, orbits):
    function = parse(text)
    certificate = qqtui.certify(function, 1)
    found = hardest_inputs(certificate)
    assert certificate.form == form and "with 1 query errs" in found.meaning
    members = {each.split()[0]: each.split() for each in orbits}
    assert {each.representative: each.size for each in found.orbits} == {
        least: len(inputs) for least, inputs in members.items()
    }
    assert all(each.output == function(each.representative) for each in found.orbits)
    probabilities = [each.probability for each in found.orbits]
    assert sum(probabilities) == 1 and probabilities == sorted(probabilities, reverse=True)
    chance = {
        x: each.probability / each.size
        for each in found.orbits
        for x in members[each.representative]
    }
    error = 1 - best_average_success(function, [chance[x] for x in sorted(chance)])
    assert found.error_bound <= error <= found.error_bound * 1.02


def test_an_obstruction_says_that_it_has_no_distribution():
    found = hardest_inputs(load_certificate(STORED["obstruction"]))
    assert (found.orbits, found.error_bound) == ((), None)
    assert "no distribution" in found.meaning and "11 queries" in found.meaning


def test_a_bound_on_the_success_is_read_from_its_upper_side():
    found = hardest_inputs(qqtui.certify(parse("and:2"), 1, success=True))
    assert 0 <= Fraction(1, 10) - found.error_bound < 1e-6


def test_an_exact_solution_is_refused():
    with pytest.raises(qqtui.InputError, match="no lower bound"):
        hardest_inputs(load_certificate(STORED["exact-blocks"]))


@pytest.mark.parametrize("success", [False, True])
def test_the_hardest_inputs_of_another_oracle_are_written_as_they_were_asked(success):
    problem = parse("maj:3 via or")
    certificate = replace(qqtui.certify(problem, 1, success=success), function=problem)
    found = {orbit.representative: orbit.size for orbit in hardest_inputs(certificate).orbits}
    assert found == {"000": 1, "001": 3, "011": 3, "111": 1}
