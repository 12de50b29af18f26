"""The search for a certificate. Nothing here is trusted: the checker passes whatever it returns."""

from operator import index

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.group import plainly_unreduced
from qqtui.quantum.proofs.direct.search import DirectSearch
from qqtui.quantum.proofs.five_bits.search import patient_certificate, quick_certificate
from qqtui.quantum.proofs.orbits.search import OrbitSearch
from qqtui.quantum.proofs.progress import CHECKING, SILENT, ProofProgress
from qqtui.quantum.proofs.trusted.certificate import NOT_EXACT, Certificate
from qqtui.quantum.proofs.trusted.checker import check
from qqtui.quantum.proofs.trusted.scope import LITERAL, ORBITS, require_provable, widest_form
from qqtui.support import limits
from qqtui.support.errors import UndecidedError

_FEW_BITS = 5  # on no more, the literal form is as quick as the one under a group
_ON_THE_EDGE = (
    "undecided: the zero-error program is on the edge of feasibility, as far as floating point "
    "can tell, and no smaller rational face with a positive definite solution was found"
)


def chosen_form(function: BooleanFunction, queries: int) -> str:
    """The form in which to search first. Raises `LimitError` if none is small enough."""
    form = widest_form(function)
    require_provable(function, queries, form)
    if form != ORBITS or function.size > limits.PROOF_INPUTS:
        return form
    if function.n <= _FEW_BITS or (not function.listed and plainly_unreduced(function)):
        return LITERAL
    return ORBITS


def find_certificate(
    function: BooleanFunction,
    queries: int,
    progress: ProofProgress = SILENT,
    most_equations: int = limits.PROOF_EQUATIONS,
    with_bound: bool = True,
) -> Certificate:
    """A checked certificate, one way or the other. Raises UndecidedError if none is found.

    Without `with_bound`, no work is spent on bounding the error once exactness is refuted.
    """
    queries = index(queries)  # the checker takes none of numpy's integers
    form = chosen_form(function, queries)
    if function.n <= limits.ALWAYS_QUICK_PROOF_BITS:
        most_equations = limits.PROOF_EQUATIONS
    if form == ORBITS:
        if most_equations <= limits.QUICK_PROOF_EQUATIONS:
            limits.require(function.size, limits.QUICK_PROOF_INPUTS, "inputs for a quick proof")
        for found in OrbitSearch(function, queries, progress, most_equations).candidates():
            progress.stage(CHECKING)
            if check(found).valid:
                return found
        # Only the literal form can refute exactness when the error is too small to round.
        if function.size > limits.PROOF_INPUTS:
            raise UndecidedError(_ON_THE_EDGE)
        form = LITERAL
    direct = DirectSearch(function, queries, form, progress, most_equations)
    if form == LITERAL:
        found = quick_certificate(function, queries) or checked(
            direct.decide() or patient_certificate(function, queries), progress
        )
    else:
        found = checked(direct.decide(), progress)
    if with_bound and found.claim == NOT_EXACT and direct.bound_is_cheap:
        bounded = direct.error_bound()
        progress.stage(CHECKING)
        if bounded and check(bounded).valid:
            return bounded
    return found


def checked(found: Certificate | None, progress: ProofProgress) -> Certificate:
    """What a search found, if the checker passes it. Otherwise raises UndecidedError."""
    if found is None:
        raise UndecidedError(_ON_THE_EDGE)
    progress.stage(CHECKING)
    if not (verdict := check(found)).valid:
        raise UndecidedError(f"undecided: the rounded point fails its check ({verdict.reason})")
    return found
