"""The size of a program and the memory that its solve needs, known before anything is built."""

from dataclasses import dataclass
from math import comb

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.group import plainly_unreduced
from qqtui.support import limits
from qqtui.support.errors import LimitError

_INTERPRETER_BYTES = 120 * 2**20
_ALWAYS_FITS = 64  # polynomials; so few need no look at the group


def triangle_size(side: int) -> int:
    return comb(side + 1, 2)


@dataclass(frozen=True)
class Shape:
    """The scalar equations at each stage, the side of each block, and the success rows' entries."""

    stages: list[int]
    blocks: list[int]
    answers: int = 0

    def bytes_needed(self, structured: bool) -> int:
        """The peak for our own solver, or for one that keeps a dense matrix for each cone."""
        neighbours = zip(self.stages, [0, *self.stages], strict=False)
        schur = sum(rows * (rows + before) for rows, before in neighbours)
        fixed = _INTERPRETER_BYTES + 40 * self.answers
        if structured:
            return fixed + 9 * schur + 500 * sum(side**2 for side in self.blocks)
        return fixed + 16 * schur + 170 * sum(triangle_size(side) ** 2 for side in self.blocks)


def plain_shape(function: BooleanFunction, sides: list[int]) -> Shape:
    """With no symmetry: at each step, one block of that side for each register."""
    stages, outputs = list(map(triangle_size, sides)), len(function.outputs)
    stages[-1] += function.size
    blocks = sides[:-1] * (function.n + 1) + sides[-1:] * outputs
    return Shape(stages, blocks, function.size * sides[-1])


def least_bytes(polynomials: int, order: int) -> int:
    """No group of this order leaves fewer equations at the last step."""
    return Shape([triangle_size(polynomials) // order], []).bytes_needed(structured=True)


def require_solvable(function: BooleanFunction, queries: int, memory_gib: float | None) -> None:
    """Refuse a Fourier form that is sure to be too large, without a search for the group."""
    limits.require(function.size, limits.SOLVE_INPUTS, "inputs of a function to solve")
    if not function.total:
        return
    sides = [sum(comb(function.n, k) for k in range(j + 1)) for j in range(queries + 1)]
    if sides[-1] > _ALWAYS_FITS and plainly_unreduced(function):
        require_memory(plain_shape(function, sides).bytes_needed(structured=True), memory_gib)
    limits.require(sides[-1], limits.SPLIT_DIMENSION, "polynomials that these queries can reach")


def require_memory(needed: int, memory_gib: float | None, least: bool = False) -> None:
    allowed = limits.memory_gib(memory_gib)
    if needed > allowed * 2**30:
        raise LimitError(
            f"this solve needs {'at least' if least else 'an estimated'} {needed / 2**30:,.2f} GiB "
            f"of memory, past the limit of {allowed:g} GiB; try fewer queries, or raise the limit "
            "with --memory or QQTUI_MEMORY_GIB"
        )
