"""The checker. It and what it imports are all that a proof depends on.

It uses rational arithmetic alone. docs/proofs.md argues that a passing check proves the claim.
"""

from dataclasses import dataclass, replace
from math import lcm
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat

from qqtui.quantum.proofs.trusted import orbit_form
from qqtui.quantum.proofs.trusted.certificate import NOT_EXACT, Certificate
from qqtui.quantum.proofs.trusted.constraints import FORMS, START, Constraints, Name
from qqtui.quantum.proofs.trusted.definite import positive_semidefinite
from qqtui.quantum.proofs.trusted.faces import (
    find_faces,
    links_by_stage,
    selection,
    spanning_columns,
)
from qqtui.quantum.proofs.trusted.rejection import Rejected, need
from qqtui.quantum.proofs.trusted.scope import LITERAL, ORBITS, require_provable
from qqtui.quantum.proofs.trusted.well_formed import FIELD_TESTS, require_well_formed


@dataclass(frozen=True)
class Verdict:
    """Whether a certificate proves its claim, and if not, the first thing wrong with it.

    If the claim is `success`, the last two are the rationals that it puts the success between.
    """

    valid: bool
    claim: str
    function: str
    queries: int
    reason: str
    success_lower: str | None = None
    success_upper: str | None = None


def check(certificate: Certificate) -> Verdict:
    """Judge a certificate, wherever it came from. Raises `LimitError` if it is too large."""
    c = certificate
    function = c.function.text if FIELD_TESTS["function"](c.function) else ""
    verdict = Verdict(True, c.claim, function, c.queries, "every check passed")
    if FIELD_TESTS["between"](c.between) and c.between:
        verdict = replace(verdict, success_lower=str(c.between[0]), success_upper=str(c.between[1]))
    try:
        require_well_formed(c)
        if c.between:
            _check_upper_bound(c, c.between[1])
        _check_body(c)
    except Rejected as rejection:
        return replace(verdict, valid=False, reason=str(rejection))
    return verdict


def _check_upper_bound(c: Certificate, upper: fmpq) -> None:
    """The success is at most 1, less the error bound that the part `above` proves."""
    above = c.above
    if above is None:
        need(upper == 1, "the upper bound is wrong")
        return
    require_well_formed(above)
    need(upper == 1 - above.error_bound, "the upper bound is wrong")
    same = (above.function, above.queries, above.claim) == (c.function, c.queries, NOT_EXACT)
    need(same and above.distribution, "the part above is no error bound for this function")
    _check_body(above)


def _check_body(c: Certificate) -> None:
    """Check the solution or the dual point of a well-formed certificate."""
    require_provable(c.function, c.queries, c.form)
    if c.form == ORBITS and c.claim == NOT_EXACT:
        orbit_form.check_dual(c)
    elif c.form == ORBITS:
        orbit_form.check_solution(c, c.between[0] if c.between else fmpq(1))
    else:
        need(c.form == LITERAL or c.function.symmetric, "the function is not symmetric")
        constraints = FORMS[c.form](c.function, c.queries)
        need(c.matrices.keys() == constraints.sizes.keys(), "a block is missing or is extra")
        if c.claim == NOT_EXACT:
            _check_dual(c, constraints)
        else:
            _check_solution(c, constraints)
    for name, matrix in c.matrices.items():
        need(positive_semidefinite(matrix), f"block {name} is not positive semidefinite")


def _check_solution(c: Certificate, constraints: Constraints) -> None:
    """The matrices basis^T · matrix · basis solve the program, with the success that is claimed."""
    need(c.bases.keys() == c.matrices.keys(), "a solution needs a basis for each block")
    for name, size in constraints.sizes.items():
        basis, rank = c.bases[name], c.matrices[name].nrows()
        need(basis.nrows() == rank and (basis.ncols() == size or not rank), f"{name} is misshapen")
        step, output, part = name
        if step == c.queries and not c.between and rank:
            columns = zip(constraints.points[part], basis.transpose().tolist(), strict=True)
            answered = {constraints.value[x] for x, column in columns if any(column)}
            need(answered <= {output}, f"block {name} gives a wrong output")
    _check_equations(c, constraints)
    if c.between:
        enough = _least_success(c, constraints) >= c.between[0]
        need(enough, "some input gets a wrong output too often")


class _Congruence(NamedTuple):
    """image^T · block · image / denominator, in integers: reducing fractions costs more."""

    image: fmpz_mat
    block: fmpz_mat
    denominator: int


def _check_equations(c: Certificate, constraints: Constraints) -> None:
    fractions = {name: matrix.numer_denom() for name, matrix in c.matrices.items()}
    for stage, links in links_by_stage(constraints).items():
        width = len(constraints.points[stage[1]])
        terms = []
        if stage == START:
            terms.append(_Congruence(fmpz_mat([[1] * width]), fmpz_mat([[-1]]), 1))
        for link in links:
            if c.bases[link.unknown].nrows():
                image, image_denominator = (c.bases[link.unknown] * link.matrix).numer_denom()
                block, block_denominator = fractions[link.unknown]
                denominator = int(image_denominator**2 * block_denominator)
                terms.append(_Congruence(image, link.sign * link.weight * block, denominator))
        need(_sum_is_zero(terms, width), f"equation {stage} does not hold")


def _sum_is_zero(terms: list[_Congruence], width: int) -> bool:
    """It is enough to look at columns that span those of the stacked images."""
    columns = selection(spanning_columns([term.image for term in terms], width), range(width))
    scale = lcm(*(term.denominator for term in terms))
    total = fmpz_mat(columns.nrows(), columns.nrows())
    for image, block, denominator in terms:
        narrow = columns * image.transpose()
        total += narrow * (scale // denominator * block) * narrow.transpose()
    return bool(total.is_zero())


def _least_success(c: Certificate, constraints: Constraints) -> fmpq:
    """The probability that a solution answers rightly, on its worst input."""
    success = dict.fromkeys(constraints.value, fmpq(0))
    for (step, output, part), basis in c.bases.items():
        if step == c.queries and basis.nrows():
            block = basis.transpose() * c.matrices[step, output, part] * basis
            for row, x in enumerate(constraints.points[part]):
                if constraints.value[x] == output:
                    success[x] += constraints.share(part, x) * block[row, row]
    return min(success.values())


def _check_dual(c: Certificate, constraints: Constraints) -> None:
    """The blocks are the slacks of the multipliers, whose value rules out an exact solution."""
    stages = links_by_stage(constraints)
    need(c.multipliers.keys() == stages.keys(), "a multiplier is missing or is extra")
    for stage, (rows, y) in c.multipliers.items():
        fits = len(rows) == y.nrows() and set(rows) <= set(constraints.points[stage[1]])
        need(fits and y == y.transpose(), f"multiplier {stage} is misshapen")
    value = sum(c.multipliers[START][1].entries())
    if c.distribution:
        need(len(c.distribution) == len(constraints.value), "the distribution is misshapen")
        need(min(c.distribution) >= 0 and sum(c.distribution) == 1, "that is no distribution")
        need(value < 1 and c.error_bound == 1 - value, "the dual does not give this error bound")
    else:
        need(value == -1 and not c.error_bound, "an obstruction must have the value -1")
    found = slacks(c, constraints, find_faces(constraints, zero_error=not c.distribution))
    for name, matrix in c.matrices.items():
        need(matrix == found[name], f"block {name} is not the slack of the multipliers")


def slacks(
    c: Certificate, constraints: Constraints, face: dict[Name, fmpq_mat]
) -> dict[Name, fmpq_mat]:
    """For each unknown, its coefficient in the multipliers' sum of the constraints, on its face."""
    found = {name: fmpq_mat(basis.nrows(), basis.nrows()) for name, basis in face.items()}
    chance = dict(zip(constraints.value, c.distribution, strict=False))
    multiplier_rows = {
        stage: selection(rows, constraints.points[stage[1]]).transpose()
        for stage, (rows, _) in c.multipliers.items()
    }
    for link in constraints.links:
        step, output, part = link.unknown
        basis, y = face[link.unknown], c.multipliers[link.stage][1]
        image = basis * link.matrix * multiplier_rows[link.stage]
        found[link.unknown] += link.sign * link.weight * image * y * image.transpose()
        if step == c.queries and chance:
            points = constraints.points[part]
            reward = fmpq_mat(len(points), len(points))
            for row, x in enumerate(points):
                if constraints.value[x] == output:
                    reward[row, row] = chance[x] * constraints.share(part, x)
            found[link.unknown] -= basis * reward * basis.transpose()
    return found
