from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpq_mat

import qqtui
from qqtui import parse
from qqtui.lists.paper.reproduction import published_rows
from qqtui.quantum.proofs import search
from qqtui.quantum.proofs.direct import search as direct
from qqtui.quantum.proofs.unitaries import paper_matrices
from tests.oracles import mixed_functions, random_functions, rows


def claims(text, *queries):
    certificates = [qqtui.certify(parse(text), t) for t in queries]
    assert all(qqtui.verify(certificate).valid for certificate in certificates)
    return [certificate.claim for certificate in certificates]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sym:000110", 4),
        ("sym:0011101", 5),
        ("exact:7:1,5", 5),
        ("exact:8:2,6", 5),
        ("exact:9:2,7", 6),
        ("exact:12:3,9", 8),
        ("mod:6:3", 4),
        ("mod:7:4", 6),
        ("maj:9", 5),
        ("dj:10", 1),
        ("balanced:10", 2),
        ("sym:000**1**000", 3),
        ("x1 & x3", 2),
        ("id:5:2010404", 3),  # no interior point on the first faces
    ],
)
def test_both_bounds_by_certificate(text, value):
    assert claims(text, value - 1, value) == ["not-exact", "exact"]


def test_and_is_refuted_where_floating_point_sees_one():
    assert claims("and:16", 15) == ["not-exact"]


def test_no_queries_and_too_many():
    assert claims("0000", 0) + claims("01", 0, 1, 4) == ["exact", "not-exact", "exact", "exact"]


def test_certificates_agree_with_the_solver_on_partial_and_many_valued_functions():
    for f in mixed_functions(12, range(1, 5), seed=5):
        for t in range(f.n):
            certificate, solution = qqtui.certify(f, t), qqtui.solve(f, t)
            assert (certificate.claim == "exact") == (solution.error < 1e-7)
            assert 0.9 * solution.error - 1e-7 <= float(certificate.error_bound) <= solution.error


@pytest.mark.parametrize("stride", [7, pytest.param(1, marks=pytest.mark.long)])
def test_q_e_is_proven_for_the_rows_of_the_paper_and_matches_it(stride):
    near_misses = {"sym:000110": 4, "sym:0011101": 5}
    for row in published_rows()[::stride]:
        n = int(row["n"])
        printed = next((t for t in range(1, n) if row[f"q{t}"].rstrip("*") == "1"), n)
        found = qqtui.complexity(parse(row["function"]), prove=True)
        assert found.lower == found.upper == near_misses.get(row["function"], printed)
    assert qqtui.complexity(parse("sym:0010011")).upper == 4


def fractions(matrix):
    entries = [[Fraction(int(q.p), int(q.q)) for q in row] for row in matrix.tolist()]
    return np.array(entries, dtype=object)


def expanded(certificate):
    blocks = {
        name: fractions(basis.transpose() * certificate.matrices[name] * basis)
        for name, basis in certificate.bases.items()
        if basis.nrows()
    }
    return paper_matrices(certificate, blocks)


@pytest.mark.parametrize(
    "text",
    [
        "exact:4:2",
        "maj:5",
        "sym:000110",
        "balanced:6",
        "sym:0*12*",
        *(pytest.param(text, marks=pytest.mark.long) for text in ("exact:6:3", "mod:6:3")),
    ],
)
def test_a_block_certificate_expands_to_a_solution_of_definition_1(text):
    f = parse(text)
    t = qqtui.complexity(f).upper
    matrices, points = expanded(qqtui.certify(f, t)), rows(f)
    zero = np.zeros((len(points),) * 2, dtype=object)
    signs = [
        np.array([(-1) ** (0, *x)[i] for x, _ in points], dtype=object) for i in range(f.n + 1)
    ]
    gram = zero + 1
    for step in range(t):
        parts = [matrices.get((step, i), zero) for i in range(f.n + 1)]
        assert (sum(parts) == gram).all()
        gram = sum(np.outer(s, s) * m for s, m in zip(signs, parts, strict=True))
    assert (sum(matrices[t, z] for z in f.outputs) == gram).all()
    assert all(matrices[t, z][k, k] == 1 for k, (_, z) in enumerate(points))
    assert min(np.linalg.eigvalsh(m.astype(float)).min() for m in matrices.values()) > -1e-12


def test_the_block_form_refutes_just_what_the_literal_form_does(monkeypatch):
    functions = list(random_functions(10, (3, 4), form="sym", seed=7))
    by_blocks = [[qqtui.certify(f, t) for t in (1, 2)] for f in functions]
    for f, certificates in zip(functions, by_blocks, strict=True):
        plain = qqtui.BooleanFunction(f.n, f.table_text, symmetric=False)
        for block in certificates:
            literal = search.find_certificate(plain, block.queries)
            assert (block.form, literal.form) == ("blocks", "literal")
            assert literal.claim == block.claim
            assert float(literal.error_bound) == pytest.approx(float(block.error_bound), rel=0.02)


def test_it_says_undecided_and_never_guesses(monkeypatch):
    monkeypatch.setattr(direct, "_DEEPER_FACES", 1)
    for name in ("quick_certificate", "patient_certificate"):
        monkeypatch.setattr(search, name, lambda *_: None)
    with pytest.raises(qqtui.UndecidedError, match=r"undecided: .*edge"):
        qqtui.certify(parse("id:5:2010404"), 3)
    monkeypatch.setattr("qqtui.knowledge.atlas.five_bit_table.row_of", lambda _: None)
    found = qqtui.complexity(parse("id:5:2010404"))
    assert (found.lower, found.upper, found.estimate, found.proven) == (3, 4, 3, False)
    assert "undecided" in found.estimate_reason


def test_a_faulty_search_cannot_return_a_certificate(monkeypatch):
    def wrong(reduction, *_):
        sizes = {name: basis.nrows() for name, basis in reduction.face.items() if basis.nrows()}
        return {name: fmpq_mat(k, k, [fmpq(1, 3)] * k * k) for name, k in sizes.items()}

    monkeypatch.setattr(direct, "round_solution", wrong)
    with pytest.raises(qqtui.UndecidedError, match="fails its check"):
        qqtui.certify(parse("exact:4:2"), 2)
