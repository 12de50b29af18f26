"""Between exact certificates and the floating-point matrices from which unitaries are made."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat
from scipy.linalg import inv

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.group import find_query_group, trivial_group
from qqtui.quantum.algorithms.algorithm import Algorithm
from qqtui.quantum.algorithms.extraction import Grams, extract_algorithm
from qqtui.quantum.proofs.direct.reduction import Reduction, to_floats
from qqtui.quantum.proofs.trusted.certificate import EXACT, ORBITS, Certificate
from qqtui.quantum.proofs.trusted.constraints import FORMS, Name
from qqtui.quantum.proofs.trusted.faces import find_faces, from_rows
from qqtui.quantum.sdp.blocks import expand
from qqtui.quantum.sdp.fourier import spread
from qqtui.quantum.solvers.interior.method import solve_interior
from qqtui.quantum.solvers.program import Block, Equation
from qqtui.support import limits
from qqtui.support.arrays import Floats

EXACT_ERROR = 1e-13
_LITERAL_INPUTS = 32
_RESTARTS, _REWEIGHTINGS = 3, 6


def paper_matrices(certificate: Certificate, blocks: dict[Name, Floats]) -> Grams:
    """Blocks in the certificate's form, with rows for its points, as the paper's matrices."""
    function, queries = certificate.function, certificate.queries
    if certificate.form == ORBITS:
        return _averaged(certificate, blocks)
    if certificate.form == "literal":
        return {(step, register): matrix for (step, register, _), matrix in blocks.items()}
    points, width = FORMS["blocks"](function, queries).points, function.n + 1
    by_weight = {}
    for (step, register, part), matrix in blocks.items():
        rows, size = points[part], width
        if step < queries and register:
            rows, size = rows + [width + w for w in points[part + 1]], 2 * width
        by_weight[Block(step, register, part)] = full = np.zeros((size, size), dtype=matrix.dtype)
        full[np.ix_(rows, rows)] = matrix
    return expand(function, queries, by_weight)


def _averaged(certificate: Certificate, blocks: dict[Name, Floats]) -> Grams:
    function, sums = certificate.function, Grams()
    for name, matrix in blocks.items():
        rows, signs = np.abs(certificate.frames[name]) - 1, np.sign(certificate.frames[name])
        whole = matrix[np.ix_(rows, rows)] * np.outer(signs, signs)
        sums[name[:2]] = sums.get(name[:2], 0.0) + whole
    group = find_query_group(function) if certificate.generators else trivial_group(function)
    return spread(group, certificate.queries, sums)


def certified_algorithm(certificate: Certificate) -> Algorithm:
    blocks = {
        name: to_floats(basis.transpose() * certificate.matrices[name] * basis)
        for name, basis in certificate.bases.items()
        if basis.nrows()
    }
    grams = paper_matrices(certificate, blocks)
    return extract_algorithm(certificate.function, certificate.queries, grams, EXACT_ERROR)


def smaller_algorithm(certificate: Certificate, known: Algorithm) -> Algorithm:
    """Lower the ranks by re-weighted trace minimisation on the faces. Never worse than `known`."""
    function, queries = certificate.function, certificate.queries
    face = certificate.bases
    if certificate.form == ORBITS and function.size > limits.PROOF_INPUTS:
        return known
    if certificate.form == ORBITS or (function.symmetric and function.size <= _LITERAL_INPUTS):
        # A solution of least rank is seldom symmetric.
        certificate = replace(certificate, form="literal")
        face = find_faces(FORMS["literal"](function, queries), zero_error=True)
    reduction = Reduction(FORMS[certificate.form](function, queries), face)
    program = reduction.program()
    # The objective is the costs alone, so p is tied down by -p >= 0.
    equations = (*program.equations, Equation(queries, (), np.zeros(1), -np.ones(1), diagonal=True))
    random, best = np.random.default_rng(0), known
    for _ in range(_RESTARTS):
        noise = {block: random.normal(size=(size, size)) for block, size in program.sizes.items()}
        costs = {block: np.eye(len(m)) + m @ m.T / len(m) for block, m in noise.items()}
        for _ in range(_REWEIGHTINGS):
            point = solve_interior(
                replace(program, equations=equations, costs=costs), tolerance=1e-13
            )
            costs = {b: inv(np.eye(len(x)) + 300 * x) for b, x in point.blocks.items()}
            grams = paper_matrices(certificate, reduction.by_points(point.blocks))
            found = extract_algorithm(function, queries, grams, EXACT_ERROR)
            if found.dimension < best.dimension and found.simulate(function).error <= EXACT_ERROR:
                best = found
    return best


def as_certificate(function: BooleanFunction, queries: int, grams: Grams) -> Certificate:
    """Matrices whose entries are simple fractions, as a claim for the checker to judge."""
    matrices, bases = {}, {}
    for (step, register), gram in grams.items():
        rows = np.flatnonzero(np.abs(np.diag(gram)) > 1e-12)
        near = [
            Fraction(value).limit_denominator(10_000) for value in gram[np.ix_(rows, rows)].flat
        ]
        entries = [fmpq(value.numerator, value.denominator) for value in near]
        matrices[step, register, 0] = fmpq_mat(len(rows), len(rows), entries)
        bases[step, register, 0] = from_rows(np.eye(len(gram), dtype=int)[rows].tolist(), len(gram))
    return Certificate(function, queries, EXACT, "literal", matrices, bases)
