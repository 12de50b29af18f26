import json
import random
from dataclasses import replace

import numpy as np
import pytest
from flint import fmpq_mat

import qqtui
from qqtui import parse
from qqtui.functions.boolean import from_id
from qqtui.functions.five_bit_classes import exchanged
from qqtui.quantum.proofs import standalone
from qqtui.quantum.proofs.five_bits.search import exact_point, quick_certificate
from qqtui.quantum.proofs.reading import from_json
from qqtui.quantum.proofs.trusted.checker import check, slacks
from qqtui.quantum.proofs.trusted.constraints import literal
from qqtui.quantum.proofs.trusted.faces import find_faces
from qqtui.quantum.sdp.fast_test import screen

SAMPLE = [random.Random(seed).getrandbits(32) for seed in range(16)]


def test_quick_certificates_are_of_the_first_version_and_agree_with_the_numerical_test():
    claims = set()
    for number in SAMPLE:
        text = quick_certificate(f := from_id(5, number), 3).to_json()
        assert (json.loads(text)["version"], json.loads(text)["form"]) == (1, "literal")
        verdict = check(from_json(text))
        assert verdict.valid and screen(f, 3) in (None, verdict.claim == "exact")
        claims.add(verdict.claim)
    assert claims == {"exact", "not-exact"}


@pytest.mark.parametrize(
    ("text", "claim"),
    [
        ("maj:5", "exact"),
        ("exact:5:2", "exact"),
        ("sym:000110", "not-exact"),
        ("th:5:2", "not-exact"),
    ],
)
def test_the_papers_functions_are_never_given_the_wrong_claim(text, claim):
    found = quick_certificate(parse(text), 3) or qqtui.certify(parse(text), 3)
    assert found.claim == claim


def test_a_case_on_the_boundary_is_proven_on_smaller_faces():
    found = quick_certificate(from_id(5, 399033), 3)
    assert found.claim == "exact" and found.matrices[2, 0, 0].nrows() < 10


@pytest.mark.parametrize("number", [422174, 1012091, 23767381])
def test_a_face_several_steps_down_is_found_by_the_patient_search(number):
    found = qqtui.certify(from_id(5, number), 3)
    assert found.claim == "exact" and standalone.check(found.to_json())


@pytest.mark.parametrize(
    ("text", "queries"),
    [("maj:5", 2), ("and:4", 3), ("mod:5:3", 3), ("sym:01*011", 3), ("sym:000000", 3)],
)
def test_other_cases_are_left_to_the_general_search(text, queries):
    assert quick_certificate(parse(text), queries) is None


def test_lifting_solves_an_integer_system_exactly_near_the_given_point():
    rng = np.random.default_rng(0)
    equations, point = rng.integers(-9, 10, (60, 35)), rng.integers(-(2**30), 2**30, 60)
    side, near = (point @ equations).astype(float), point + rng.uniform(-2, 2, 60)
    numerators, denominator = exact_point(equations.astype(float), side, near)
    assert list(np.array(numerators, object) @ equations) == [int(b) * denominator for b in side]
    assert np.abs([int(each) / int(denominator) for each in numerators] - near).max() < 1e3


def converted(certificate, i):
    """The certificate for f with x_i and the null query exchanged, as docs/five-bits.md has it."""
    bit = 1 << (5 - i)
    source = [x ^ 31 ^ bit if x & bit else x for x in range(32)]
    function = parse("table:" + "".join(certificate.function.table_text[x] for x in source))

    def sign(x, step):
        return -1 if x & bit and step % 2 else 1

    def renamed(name):
        step, register, part = name
        return step, {0: i, i: 0}.get(register, register) if step < 3 else register, part

    if certificate.claim == "exact":
        moves = [
            fmpq_mat([[sign(x, t) * (y == source[x]) for x in range(32)] for y in range(32)])
            for t in range(4)
        ]
        return replace(
            certificate,
            function=function,
            matrices={renamed(name): each for name, each in certificate.matrices.items()},
            bases={renamed(name): b * moves[name[0]] for name, b in certificate.bases.items()},
        )
    multipliers = {}
    for stage, (rows, y) in certificate.multipliers.items():
        signs = fmpq_mat([[sign(a, stage[0]) * (a == b) for a in rows] for b in rows])
        multipliers[stage] = [source[x] for x in rows], signs * y * signs
    found, constraints = (
        replace(certificate, function=function, multipliers=multipliers),
        literal(function, 3),
    )
    return replace(found, matrices=slacks(found, constraints, find_faces(constraints, True)))


@pytest.mark.parametrize("count", [1, pytest.param(30, marks=pytest.mark.long)])
@pytest.mark.parametrize("claim", ["exact", "not-exact"])
def test_one_certificate_converts_to_one_for_each_exchange(claim, count):
    numbers = iter(lambda rng=random.Random(0): rng.getrandbits(32), None)  # noqa: B008
    found = ((number, quick_certificate(from_id(5, number), 3)) for number in numbers)
    wanted = (each for each in found if each[1] and each[1].claim == claim)
    for _, (number, certificate) in zip(range(count), wanted, strict=False):
        for i in range(1, 6):
            moved = converted(certificate, i)
            assert moved.function == from_id(5, int(exchanged(np.array([number]), i)[0]))
            assert check(moved).valid
            # Where every face is empty, one obstruction serves all such functions.
            if any(block.nrows() for block in certificate.matrices.values()):
                unmoved = check(replace(certificate, function=moved.function))
                assert unmoved.valid == (moved.function == certificate.function)


def test_an_exchange_keeps_the_success_probabilities():
    numbers = [SAMPLE[0], *(int(exchanged(np.array(SAMPLE[:1]), i)[0]) for i in (1, 4))]
    for queries in (1, 2):
        first, *others = (qqtui.solve(from_id(5, each), queries).success for each in numbers)
        assert first < 0.99 and others == pytest.approx([first] * 2, abs=1e-6)
