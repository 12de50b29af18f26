"""The batched operators and Schur complement, against the program's definition term by term."""

import numpy as np
import pytest

from qqtui.quantum.solvers import standard
from qqtui.quantum.solvers.batching import batches
from qqtui.quantum.solvers.interior import assembly
from qqtui.quantum.solvers.interior.schur import SchurComplement
from qqtui.quantum.solvers.program import Equation, Program
from qqtui.quantum.solvers.standard import StandardForm
from tests.quantum.solvers.programs import coefficients, image, planted

SHAPES = [
    {},
    {"sides": (1, 4, 9, 30), "dimensions": (1, 2, 7, 12), "stages": 2},
    {"sides": (3, 6, 20), "dimensions": (2, 5), "density": 0.5, "repeats": 1},
]


def _program(seed, shape):
    """With a diagonal equation that is not the last, and one that has no terms."""
    program = planted(seed, **shape)[0]
    *others, last, diagonal = program.equations
    empty = Equation(last.stage, (), np.zeros(1), -np.ones(1), diagonal=True)
    return Program(program.sizes, (*others, diagonal, last, empty, diagonal))


def _random_point(form, rng):
    vector = form.identity() * rng.uniform(0.5, 2, form.length)
    for block, side in form.program.sizes.items():
        noise = rng.normal(size=(side, side)) / side
        form.block(vector, block)[:] += noise @ noise.T
    return vector


@pytest.mark.parametrize("padded", [False, True])
@pytest.mark.parametrize("sparse_cost", [0.0, 1e9])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_operators_are_the_sums_of_the_terms(shape, sparse_cost, padded, monkeypatch):
    monkeypatch.setattr(standard, "_SPARSE_ENTRY_COST", sparse_cost)
    program, rng = _program(1, shape), np.random.default_rng(1)
    form = StandardForm(program, padded)
    apply, adjoint = form.operators()
    x, y = _random_point(form, rng), rng.normal(size=len(form.constant))
    blocks = {block: form.block(x, block) for block in program.sizes}
    expected = form.pack([image(e, blocks) if e.terms else e.constant for e in program.equations])
    expected[form.slack_rows] -= x[form.slack_entries]
    assert apply(x) == pytest.approx(expected)
    found = form.symmetric(adjoint(y))
    for block, matrix in coefficients(program, form.unpack(y)).items():
        assert form.block(found, block) == pytest.approx(matrix)
    assert found @ x == pytest.approx(y @ expected)


@pytest.mark.parametrize("entries_per_pass", [0, 30, 10**9])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_schur_complement_inverts_its_definition(shape, entries_per_pass, monkeypatch):
    monkeypatch.setattr(assembly, "_ENTRIES_PER_PASS", entries_per_pass)
    form, rng = StandardForm(_program(2, shape), padded=True), np.random.default_rng(2)
    apply, adjoint = form.operators()
    schur = SchurComplement(form)
    for _ in range(2):
        scaling, side = _random_point(form, rng), apply(_random_point(form, rng))
        schur.factor(scaling)
        slack = form.symmetric(adjoint(schur.solve(side)))
        for group in form.groups:
            square = group.of(scaling) @ group.of(scaling).mT
            group.of(slack)[:] = square @ group.of(slack) @ square
        assert apply(slack) == pytest.approx(side, abs=1e-6)


def test_batches_part_the_items_and_keep_unlike_shapes_apart():
    shapes = np.array([[2, 50, 3, 49, 2], [2, 50, 2, 50, 3]])
    found = batches(shapes, np.multiply, overhead=100)
    assert [items.tolist() for items in found] == [[0, 2, 4], [1, 3]]
    assert len(batches(shapes, np.multiply, overhead=10**6)) == 1
