"""A fast numerical answer to "is f exact with t queries?", for use on many small functions.

The faces of the zero-error program are found in floating point, in the Fourier basis, and then a
margin solve stops as soon as its sign is clear. The verdict is evidence, never a proof.
"""

from functools import lru_cache

import numpy as np

from qqtui.classical.effort import require_bits
from qqtui.functions.bits import characters, subsets, variable_bit
from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.sdp.faces import ZERO, face_stacks
from qqtui.quantum.solvers.margin import find_margin
from qqtui.quantum.solvers.program import Block, BlockTerm, Program, conservation
from qqtui.support import limits
from qqtui.support.arrays import Floats


@lru_cache(maxsize=32)
def _shifts(n: int, step: int) -> Floats:
    """For each register, the matrix that sends S to S xor {i}, from degree `step` to the next."""
    before, after = subsets(n, step), subsets(n, step + 1)
    return np.array([after[:, None] == before ^ variable_bit(n, i) for i in range(n + 1)], float)


def _faces(function: BooleanFunction, queries: int) -> list[Floats]:
    n = function.n
    values = characters(np.array(function.inputs), subsets(n, queries)) / 2 ** (n / 2)
    wrong = np.array([function.answers != code for code in function.codes])
    shifts = [_shifts(n, step) for step in range(queries)]
    return face_stacks(shifts, (values.T * wrong[:, None, :]) @ values)


def screen(function: BooleanFunction, queries: int) -> bool | None:
    """True if numerically exact, False if numerically not, None if the margin is too near zero."""
    core = function.reduced()
    require_bits(core, limits.CANONICAL_BITS, "the fast test")
    faces = _faces(core, queries := min(queries, core.n))
    if not faces[0].any():
        return False
    sizes, equations = {}, []
    arriving: list[tuple[Block, Floats]] = []
    for step, stack in enumerate(faces):
        values, vectors = np.linalg.eigh((stack @ stack.mT).sum(axis=0))
        span = vectors[:, values >= ZERO].T
        terms = [BlockTerm(block, -1.0, span @ image) for block, image in arriving]
        arriving = []
        for register, padded in enumerate(stack):
            if (face := padded[:, padded.any(axis=0)]).size:
                block = Block(step, register)
                sizes[block] = face.shape[1]
                terms.append(BlockTerm(block, 1.0, span @ face))
                if step < queries:
                    arriving.append((block, _shifts(core.n, step)[register] @ face))
        equations.append(conservation(step, terms, np.ones(1) if step == 0 else None))
    margin = find_margin(Program(sizes, tuple(equations)))
    return True if margin.lower > 1e-9 and margin.interior else False if margin.infeasible else None
