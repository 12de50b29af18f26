"""Why some work is sure to meet a limit, so that nobody is invited to try it.

Each call is quick, imports nothing heavy and searches for no group. It gives the limit's message,
or None if the work may succeed.
"""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import ParamSpec

from qqtui import limits
from qqtui.algorithms.extraction import require_extractable
from qqtui.errors import LimitError
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import simplest
from qqtui.proofs.trusted.scope import require_provable, widest_form
from qqtui.sdp.sizing import block_shape, require_memory, require_solvable

_Arguments = ParamSpec("_Arguments")
_simplest = lru_cache(maxsize=64)(simplest)


def _refusal(attempt: Callable[_Arguments, object]) -> Callable[_Arguments, str | None]:
    @wraps(attempt)
    def message(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> str | None:
        try:
            attempt(*arguments, **options)
        except LimitError as error:
            return str(error)
        return None

    return message


def _require_solvable(function: BooleanFunction, queries: int) -> None:
    limits.require_queries(queries)
    useful = min(queries, function.n)
    if function.symmetric:
        require_memory(block_shape(function, useful).bytes_needed(structured=True), None)
    else:
        require_solvable(function, useful, None)


@_refusal
def why_not_solve(function: BooleanFunction, queries: int) -> None:
    _require_solvable(_simplest(function), queries)


@_refusal
def why_not_certify(function: BooleanFunction, queries: int) -> None:
    """A certificate, of exactness or of the success probability, for this very function."""
    require_provable(function, queries, widest_form(function))
    if not function.symmetric and function.size > limits.PROOF_INPUTS:
        _require_solvable(function, queries)


def why_not_prove(function: BooleanFunction, lower: int = 1) -> str | None:
    """Closing the gap between the bounds on Q_E, which starts at the `lower` one."""
    return why_not_certify(_simplest(function), lower)


@_refusal
def why_not_extract(function: BooleanFunction, queries: int) -> None:
    require_extractable(function)
    _require_solvable(function.reduced(), queries)
