"""What is small enough to check. The search keeps to the same limits."""

from qqtui import limits
from qqtui.functions.boolean import BooleanFunction


def require_provable(function: BooleanFunction, queries: int, form: str) -> None:
    limits.require_queries(queries)
    if form == "blocks" and function.symmetric:
        limits.require(
            function.n, limits.PROOF_SYMMETRIC_BITS, "bits of a symmetric function to prove"
        )
    elif form == "orbits":
        limits.require(function.size, limits.ORBIT_PROOF_INPUTS, "inputs of a function to prove")
    else:
        limits.require(function.size, limits.PROOF_INPUTS, "inputs for a proof without symmetry")
    limits.require(queries, limits.PROOF_SYMMETRIC_BITS, "queries in a certificate")


def widest_form(function: BooleanFunction) -> str:
    """The form whose limits a function must meet to be proven at all."""
    few_bits, few_inputs = limits.PROOF_SYMMETRIC_BITS, limits.ORBIT_PROOF_INPUTS
    by_weight = function.symmetric and (function.n <= few_bits or function.size > few_inputs)
    return "blocks" if by_weight else "orbits"
