"""Bounds on a total function's Q_E from following questions down to the five-bit table.

The subfunctions of one size are handled together, as the rows of an array of truth tables.
"""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.bits import variable_bit
from qqtui.functions.branches import Question, all_questions
from qqtui.knowledge.atlas import five_bit_table
from qqtui.knowledge.atlas.five_bit_table import BITS
from qqtui.support.arrays import Ints

_LEAVES = 4096  # subfunctions looked up in the five-bit table, at about 15 µs each


class Descent(NamedTuple):
    """The answers `hardest` leave a subfunction that needs `lower` queries.

    Starting with `first_question`, `upper` queries are enough.
    """

    lower: int
    hardest: tuple[tuple[Question, int], ...]
    upper: int
    first_question: Question


class _Level(NamedTuple):
    """`branches[f, q, a]` is the row, one level down, that answer a to question q leaves of f."""

    questions: list[Question]
    branches: NDArray[np.intp]


def _halves(n: int, question: Question) -> Ints:
    """The inputs of the two branches."""
    mask = sum(variable_bit(n, variable) for variable in question)
    # Inputs that differ in the dropped bit alone take the same place in the two branches.
    return np.argsort(np.bitwise_count(np.arange(1 << n) & mask) & 1, kind="stable").reshape(2, -1)


def _split(tables: Ints, n: int) -> tuple[_Level, Ints]:
    """Ask as many questions as `_LEAVES` allows. Returns the distinct branches too."""
    levels_left = max(n - BITS, 1)
    branches_each = (_LEAVES / len(tables)) ** (1 / levels_left)
    questions = list(islice(all_questions(n), max(1, int(branches_each / 2))))
    halves = np.array([_halves(n, question) for question in questions])
    packed = np.ascontiguousarray(np.packbits(tables[:, halves], axis=-1))
    # Seen as one opaque value each, whole tables can be sorted and compared at once.
    distinct, branches = np.unique(packed.view(f"V{packed.shape[-1]}").ravel(), return_inverse=True)
    rows = np.unpackbits(distinct.view(np.uint8).reshape(len(distinct), -1), 1, count=1 << (n - 1))
    return _Level(questions, branches.reshape(len(tables), -1, 2)), rows


def _hardest_answers(
    levels: list[_Level], lowers: list[Ints], variables: Sequence[int]
) -> tuple[tuple[Question, int], ...]:
    """Follow the largest lower bound down. `lowers[k]` has those of the branches of level k."""
    row, answers, left = 0, [], list(variables)
    for level, below in zip(levels, lowers, strict=True):
        place, answer = divmod(int(below[level.branches[row]].argmax()), 2)
        question = level.questions[place]
        answers.append((tuple(left[variable - 1] for variable in question), answer))
        row = level.branches[row, place, answer]
        del left[question[-1] - 1]
    return tuple(answers)


def descend(table: Ints, variables: Sequence[int]) -> Descent:
    """The bounds on the function of these variables with this table of zeros and ones."""
    n, tables = len(variables), table[None]
    levels: list[_Level] = []
    while n > BITS or not levels:
        level, tables = _split(tables, n)
        levels.append(level)
        n -= 1
    rows = five_bit_table.rows_of(five_bit_table.ids_of(tables))
    lower, upper = five_bit_table.column("lower")[rows], five_bit_table.column("upper")[rows]
    lowers: list[Ints] = []
    for _, branches in reversed(levels):
        lowers.insert(0, lower)
        lower = lower[branches].max(axis=(1, 2))
        # Where the two branches are one function, the question is not needed.
        costs = upper[branches].max(axis=2) + (branches[..., 0] != branches[..., 1])
        upper = costs.min(axis=1)
    first = levels[0].questions[int(costs[0].argmin())]
    return Descent(
        lower=int(lower[0]),
        hardest=_hardest_answers(levels, lowers, variables),
        upper=int(upper[0]),
        first_question=tuple(variables[variable - 1] for variable in first),
    )
