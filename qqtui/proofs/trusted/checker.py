"""The checker. With the rest of this folder, it is all that a proof depends on.

It uses rational arithmetic alone. docs/proofs.md argues that a passing check proves the claim.
"""

from dataclasses import dataclass
from math import lcm
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat

from qqtui.proofs.trusted import orbit_form
from qqtui.proofs.trusted.certificate import NOT_EXACT, ORBITS, SUCCESS, Certificate
from qqtui.proofs.trusted.constraints import FORMS, START, Constraints, Name
from qqtui.proofs.trusted.definite import positive_semidefinite
from qqtui.proofs.trusted.faces import find_faces, links_by_stage, selection, spanning_columns
from qqtui.proofs.trusted.rejection import Rejected, need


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
    c, valid, reason = certificate, True, "every check passed"
    try:
        _check(c)
    except Rejected as rejection:
        valid, reason = False, str(rejection)
    between = map(str, c.between or ())
    return Verdict(valid, c.claim, c.function.text, c.queries, reason, *between)


def _check(c: Certificate) -> None:
    need((c.claim == SUCCESS) == bool(c.between), "bounds belong to a claim of success")
    need(c.between or not c.above, "only a claim of success has a part above")
    if c.between:
        need(
            c.between[1] == 1 - (c.above.error_bound if c.above else 0), "the upper bound is wrong"
        )
    if c.above:
        same = (c.above.function, c.above.queries, c.above.claim) == (
            c.function,
            c.queries,
            NOT_EXACT,
        )
        need(same and c.above.distribution, "the part above is no error bound for this function")
        _check(c.above)
    if c.claim == NOT_EXACT:
        need(not c.bases and not c.frames, "a not-exact claim has no bases")
    else:
        dual = c.multipliers or c.orbit_multipliers or c.distribution or c.error_bound
        need(not dual, "a solution has no dual")
    if c.form != ORBITS:
        need(c.form == "literal" or c.function.symmetric, "the function is not symmetric")
        constraints = FORMS[c.form](c.function, c.queries)
        need(c.matrices.keys() == constraints.sizes.keys(), "a block is missing or is extra")
        (_check_dual if c.claim == NOT_EXACT else _check_solution)(c, constraints)
    elif c.claim == NOT_EXACT:
        orbit_form.check_dual(c)
    else:
        orbit_form.check_solution(c, c.between[0] if c.between else fmpq(1))
    for name, matrix in c.matrices.items():
        need(positive_semidefinite(matrix), f"block {name} is not positive semidefinite")


def _check_solution(c: Certificate, constraints: Constraints) -> None:
    """The matrices basis^T · matrix · basis solve the program, with the success that is claimed."""
    need(c.bases.keys() == c.matrices.keys(), "a solution needs a basis for each block")
    for name, size in constraints.sizes.items():
        basis, rank = c.bases[name], c.matrices[name].nrows()
        need(basis.nrows() == rank and (basis.ncols() == size or not rank), f"{name} is misshapen")
        if name[0] == c.queries and not c.between:
            wrong = [constraints.value[x] != name[1] for x in constraints.points[name[2]]]
            used = [any(column) for column in basis.transpose().tolist()]
            need(not any(map(min, wrong, used)), f"block {name} gives a wrong output")
    whole = {name: matrix.numer_denom() for name, matrix in c.matrices.items()}
    for stage, links in links_by_stage(constraints).items():
        width = len(constraints.points[stage[1]])
        terms = [_Term(fmpz_mat([[1] * width]), fmpz_mat([[-1]]), 1)] if stage == START else []
        for link in links:
            if c.bases[link.unknown].nrows():
                image, below = (c.bases[link.unknown] * link.matrix).numer_denom()
                block, under = whole[link.unknown]
                terms.append(_Term(image, link.sign * link.weight * block, int(below**2 * under)))
        need(_cancel(terms, width), f"equation {stage} does not hold")
    if c.between:
        need(
            least_success(c, constraints) >= c.between[0],
            "some input gets a wrong output too often",
        )


def least_success(c: Certificate, constraints: Constraints) -> fmpq:
    right = dict.fromkeys(constraints.value, fmpq(0))
    for (step, output, part), basis in c.bases.items():
        if step == c.queries and basis.nrows():
            block = basis.transpose() * c.matrices[step, output, part] * basis
            for r, x in enumerate(constraints.points[part]):
                if constraints.value[x] == output:
                    right[x] += constraints.share(part, x) * block[r, r]
    return min(right.values())


class _Term(NamedTuple):
    """image^T · block · image / below. Integers, since reducing fractions costs more than sums."""

    image: fmpz_mat
    block: fmpz_mat
    below: int


def _cancel(terms: list[_Term], width: int) -> bool:
    """Whether they add up to zero. Columns that span those of the stacked images decide that."""
    columns = selection(spanning_columns([term.image for term in terms], width), range(width))
    scale, total = lcm(*(term.below for term in terms)), fmpz_mat(columns.nrows(), columns.nrows())
    for image, block, below in terms:
        narrow = columns * image.transpose()
        total += narrow * (scale // below * block) * narrow.transpose()
    return bool(total.is_zero())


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
    chosen = {
        stage: selection(rows, constraints.points[stage[1]]).transpose()
        for stage, (rows, _) in c.multipliers.items()
    }
    for link in constraints.links:
        (step, output, part), (_, y) = link.unknown, c.multipliers[link.stage]
        points, basis = constraints.points[link.stage[1]], face[link.unknown]
        image = basis * link.matrix * chosen[link.stage]
        found[link.unknown] += link.sign * link.weight * image * y * image.transpose()
        if step == c.queries and chance:
            reward = fmpq_mat(len(points), len(points))
            for r, x in enumerate(points):
                right = fmpq(int(constraints.value[x] == output))
                reward[r, r] = right * chance[x] * constraints.share(part, x)
            found[link.unknown] -= basis * reward * basis.transpose()
    return found
