"""The forms of a certificate, and what is small enough to check or to seek in each."""

from qqtui.functions.boolean import BooleanFunction
from qqtui.support import limits

LITERAL = "literal"
BLOCKS = "blocks"
ORBITS = "orbits"
FORM_NAMES = (LITERAL, BLOCKS, ORBITS)


def require_provable(function: BooleanFunction, queries: int, form: str) -> None:
    """Raise `LimitError` if a certificate of this form would be too large."""
    limits.require_queries(queries)
    if form == BLOCKS and function.symmetric:
        limits.require(
            function.n, limits.PROOF_SYMMETRIC_BITS, "bits of a symmetric function to prove"
        )
    elif form == ORBITS:
        limits.require(function.size, limits.ORBIT_PROOF_INPUTS, "inputs of a function to prove")
    else:
        limits.require(function.size, limits.PROOF_INPUTS, "inputs for a proof without symmetry")
    limits.require(queries, limits.PROOF_SYMMETRIC_BITS, "queries in a certificate")


def widest_form(function: BooleanFunction) -> str:
    """The form whose limits a function must meet to be proven at all."""
    if not function.symmetric:
        return ORBITS
    too_many_bits = function.n > limits.PROOF_SYMMETRIC_BITS
    if too_many_bits and function.size <= limits.ORBIT_PROOF_INPUTS:
        return ORBITS
    return BLOCKS
