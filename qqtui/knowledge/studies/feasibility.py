"""Why some work is sure to meet a limit, so that nobody is invited to try it.

Each call is quick, imports nothing heavy and searches for no group. It gives the limit's message,
or None if the work may succeed.
"""

from collections.abc import Callable
from functools import lru_cache

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import simplest
from qqtui.quantum.algorithms.extraction import require_extractable
from qqtui.quantum.proofs.trusted.scope import require_provable, widest_form
from qqtui.quantum.sdp.blocks import BlockForm
from qqtui.quantum.sdp.sizing import require_memory, require_solvable
from qqtui.quantum.sdp.sparse_sizing import sparse_fits
from qqtui.support import limits
from qqtui.support.errors import LimitError

_QUICK_FIRST_ORDER_BITS = 8  # the first-order solver takes seconds up to here, and then minutes
_simplest = lru_cache(maxsize=64)(simplest)


def _refusal(requirement: Callable[[], object]) -> str | None:
    """The message of the limit that a call meets, if it meets one."""
    try:
        requirement()
    except LimitError as error:
        return str(error)
    return None


def _why_not_interior_point(function: BooleanFunction, queries: int) -> str | None:
    """Why the interior-point method, which certificates start from, cannot solve this."""
    useful = min(queries, function.n)
    if function.symmetric:
        needed = BlockForm(function, useful).shape.bytes_needed(structured=True)
        return _refusal(lambda: require_memory(needed, None))
    return _refusal(lambda: require_solvable(function, useful, None))


def _why_no_solver(function: BooleanFunction, queries: int) -> str | None:
    if refusal := _refusal(lambda: limits.require_queries(queries)):
        return refusal
    if not function.symmetric and sparse_fits(function, min(queries, function.n)):
        return None
    return _why_not_interior_point(function, queries)


def why_not_solve(function: BooleanFunction, queries: int) -> str | None:
    return _why_no_solver(_simplest(function), queries)


def takes_minutes(function: BooleanFunction, queries: int) -> bool:
    """Whether only the first-order solver can solve this, and not within seconds."""
    core = _simplest(function)
    if core.symmetric or core.n <= _QUICK_FIRST_ORDER_BITS:
        return False
    return sparse_fits(core, queries) and _why_not_interior_point(core, queries) is not None


def why_not_certify(function: BooleanFunction, queries: int) -> str | None:
    """A certificate, of exactness or of the success probability, for this very function."""
    if refusal := _refusal(lambda: require_provable(function, queries, widest_form(function))):
        return refusal
    if not function.symmetric and function.size > limits.PROOF_INPUTS:
        return _why_not_interior_point(function, queries)
    return None


def why_not_prove(function: BooleanFunction, lower: int = 1) -> str | None:
    """Closing the gap between the bounds on Q_E, which starts at the `lower` one."""
    return why_not_certify(_simplest(function), lower)


def why_not_extract(function: BooleanFunction, queries: int) -> str | None:
    """Extracting the unitaries of the best algorithm."""
    refusal = _refusal(lambda: require_extractable(function))
    return refusal or _why_no_solver(function.reduced(), queries)
