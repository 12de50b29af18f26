"""The block form under the complement symmetry."""

import random

import numpy as np
import pytest

from qqtui import parse
from qqtui.quantum.sdp import blocks
from qqtui.quantum.sdp.sizing import Shape
from qqtui.quantum.solvers.interior.method import solve_interior


def _mirrored(count):
    """Seeded functions whose reversed values are a renaming: outputs kept, exchanged, or both."""
    rng = random.Random(5)
    for _ in range(count):
        half = "".join(rng.choices("0123*", k=rng.randint(1, 3))) + rng.choice("012")
        renaming = str.maketrans("0123", rng.choice(["0123", "1023", "1032"]))
        middle = rng.choice(["", "*", "4"])
        yield parse("sym:" + half + middle + half[::-1].translate(renaming))


@pytest.mark.parametrize(
    ("text", "renaming"),
    [
        ("exact:6:3", {0: 0, 1: 1}),
        ("maj:5", {0: 1, 1: 0}),
        ("sym:0*2*1", {0: 1, 1: 0, 2: 2}),
        ("maj:4", None),
        ("sym:0110*", None),
        ("sym:*01**", None),
        ("sym:0010", None),
    ],
)
def test_the_symmetry_is_found_just_where_it_holds(text, renaming):
    assert blocks.complement_renaming(parse(text)) == renaming


def test_the_split_form_has_the_value_of_the_whole_and_the_shape_foretold(monkeypatch):
    for f in _mirrored(14):
        for t in range(min(f.n, 3) + 1):
            split = blocks.BlockForm(f, t).program()
            rows = np.bincount(*zip(*((e.stage, e.rows) for e in split.equations), strict=True))
            assert blocks.BlockForm(f, t).shape == Shape(rows.tolist(), list(split.sizes.values()))
            with monkeypatch.context() as patch:
                patch.setattr(blocks, "complement_renaming", lambda _: None)
                whole = blocks.BlockForm(f, t).program()
            assert rows.sum() < sum(e.rows for e in whole.equations)
            assert solve_interior(split).dual == pytest.approx(solve_interior(whole).dual, abs=1e-7)


def test_the_expanded_solution_meets_the_papers_equations():
    for f in [*_mirrored(6), parse("maj:5"), parse("exact:6:3"), parse("sym:001011")]:
        queries = min(f.n, 3)
        point = solve_interior(blocks.BlockForm(f, queries).program())
        grams = blocks.BlockForm(f, queries).grams(point.blocks)
        signs = np.vstack([np.ones(f.size), 1.0 - 2.0 * f.bits.T])
        gram = np.ones((f.size, f.size))
        for step in range(queries + 1):
            parts = {i: matrix for (j, i), matrix in grams.items() if j == step}
            assert sum(parts.values()) == pytest.approx(gram, abs=1e-6)
            assert min(np.linalg.eigvalsh(matrix)[0] for matrix in parts.values()) > -1e-7
            if step < queries:
                gram = sum(np.outer(signs[i], signs[i]) * matrix for i, matrix in parts.items())
        success = min(grams[queries, z][k, k] for k, z in enumerate(f.answers.tolist()))
        assert success == pytest.approx(point.primal, abs=1e-6)
