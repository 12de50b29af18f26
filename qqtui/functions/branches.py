"""What is left of a function once one query has told a bit, or the parity of two bits."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from qqtui.functions.bits import integers
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.support import limits

Question = tuple[int, ...]
"""The variables, counted from 1 and in order, whose parity is asked."""


def all_questions(n: int) -> Iterator[Question]:
    """Each single bit, and then each pair of bits."""
    variables = range(1, n + 1)
    yield from combinations(variables, 1)
    yield from combinations(variables, 2)


def question_text(question: Question) -> str:
    """
    >>> question_text((1, 4))
    'x1⊕x4'
    """
    return "⊕".join(f"x{i}" for i in question)


def branch(function: BooleanFunction, question: Question, answer: int) -> BooleanFunction | None:
    """The function on the inputs that give this answer, or None if the promise has none.

    The answer determines the question's last variable from the others, so that one is left out,
    and later variables move down.

    >>> from qqtui import parse
    >>> branch(parse("maj:3"), (1, 2), 1).table_text
    '0101'
    """
    if function.symmetric and len(question) == 1:
        values = function.values[answer : function.n + answer]
        return BooleanFunction.from_weights(values) if values.strip("*") else None
    parities = function.bits[:, np.array(question) - 1].sum(axis=1) % 2
    rows = np.flatnonzero(parities == answer)
    if not len(rows):
        return None
    others = [i for i in range(1, function.n + 1) if i != question[-1]]
    return projected(function, others, rows.tolist())


def projected(
    function: BooleanFunction, variables: list[int], rows: list[int] | slice = slice(None)
) -> BooleanFunction:
    """Some `rows` of the promise, as a function of `variables`, which must tell them apart."""
    bits = function.bits[rows][:, np.array(variables, dtype=int) - 1]
    answers = function.answers[rows]
    if function.tabular and len(variables) <= limits.TABLE_BITS:
        table = np.full(1 << len(variables), OUTSIDE, dtype=np.int8)
        place_values = 1 << np.arange(len(variables))[::-1]
        table[bits @ place_values] = answers
        return BooleanFunction.from_table(table)
    outputs = dict(zip(integers(bits), map(function.output_of, answers.tolist()), strict=True))
    return BooleanFunction.from_inputs(len(variables), outputs)
