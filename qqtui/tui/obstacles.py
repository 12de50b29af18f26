"""Why solving or proving a function is sure to fail. Each answer is empty if it may succeed."""

from functools import lru_cache

from qqtui import limits
from qqtui.errors import QqtuiError
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import simplest
from qqtui.sdp.optimum import choose_formulation
from qqtui.sdp.sizing import require_memory, shape
from qqtui.studies.summary import Summary


def solving(function: BooleanFunction, summary: Summary) -> str:
    unsolved = (t for t in range(1, summary.upper or 0) if summary.solution(t) is None)
    return "" if (queries := next(unsolved, None)) is None else _too_large(function, queries)


def proving(function: BooleanFunction, summary: Summary) -> str:
    if summary.upper is None or summary.proven:
        return ""
    function = simplest(function)
    if function.symmetric:
        if function.n > (most := limits.PROOF_SYMMETRIC_BITS):
            return f"Proofs reach symmetric functions of {most} bits, and this has {function.n}."
    elif (size := len(function.domain)) > (most := limits.PROOF_INPUTS):
        return f"Proofs reach functions of {most} inputs, and this has {size:,}."
    return ""


@lru_cache(maxsize=64)
def _too_large(function: BooleanFunction, queries: int) -> str:
    try:
        function = simplest(function)
        size = shape(function, queries, choose_formulation(function, "auto"))
        require_memory(size.bytes_needed(structured=True), None)
    except QqtuiError as error:
        return f"At t = {queries}, {error}."
    return ""
