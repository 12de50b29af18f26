"""When the sparse form can be solved, and when that beats the interior-point method.

Everything here is known before anything is built, and imports nothing heavy.
"""

from math import comb

from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.sdp.sizing import Shape, require_memory
from qqtui.support import limits
from qqtui.support.errors import LimitError

# Peak memory, fitted to solves on 8 to 10 bits: the interpreter, then the iterates, their history
# and the sparse factor, and then the dense factor of the success rows.
_INTERPRETER_BYTES = 120 * 2**20
_BYTES_PER_BLOCK_ENTRY = 300
_BYTES_PER_PAIR_OF_INPUTS = 24
# An interior-point solve factors its Schur complement about so many times.
_FACTORISATIONS = 20
# In the time that splitting spends on one entry of a block, a factorisation does so many flops.
_FLOPS_PER_BLOCK_ENTRY = 10_000


def block_sides(n: int, queries: int) -> list[int]:
    """For each step, the number of sets of variables that the queries so far can reach.

    >>> block_sides(8, 4)
    [1, 9, 37, 93, 163]
    """
    return [sum(comb(n, k) for k in range(step + 1)) for step in range(queries + 1)]


def _block_entries(function: BooleanFunction, queries: int) -> int:
    *reading, answering = block_sides(function.n, queries)
    read = (function.n + 1) * sum(side**2 for side in reading)
    return read + len(function.outputs) * answering**2


def require_sparse(function: BooleanFunction, queries: int, memory_gib: float | None) -> None:
    """Refuse a sparse form that is too large."""
    limits.require(function.n, limits.FIRST_ORDER_BITS, "bits for the first-order solver")
    blocks = _BYTES_PER_BLOCK_ENTRY * _block_entries(function, queries)
    success_rows = _BYTES_PER_PAIR_OF_INPUTS * function.size**2
    require_memory(_INTERPRETER_BYTES + blocks + success_rows, memory_gib)


def sparse_fits(function: BooleanFunction, queries: int, memory_gib: float | None = None) -> bool:
    """Whether the sparse form is within its limits."""
    try:
        require_sparse(function, queries, memory_gib)
    except LimitError:
        return False
    return True


def iterations_in_the_time_of(shape: Shape, function: BooleanFunction, queries: int) -> int:
    """About how many iterations of splitting take as long as an interior-point solve of `shape`."""
    neighbours = zip(shape.stages, [0, *shape.stages], strict=False)
    flops = sum(rows**3 // 3 + rows * before * (rows + before) for rows, before in neighbours)
    return _FACTORISATIONS * flops // (_FLOPS_PER_BLOCK_ENTRY * _block_entries(function, queries))
