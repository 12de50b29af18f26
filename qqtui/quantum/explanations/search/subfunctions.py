"""What is left of a function once a bit, or the parity of two, is known."""

import re
from collections.abc import Iterator
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.bits import integers
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.names import title
from qqtui.functions.symmetry.group import find_group
from qqtui.functions.symmetry.orbits import pair_orbits
from qqtui.support import limits
from qqtui.support.arrays import Ints

Question = tuple[int, ...]
_NAME_LENGTH = 48


class Part(NamedTuple):
    """A subfunction, whose k-th bit is the larger function's variable `variables[k-1]`."""

    function: BooleanFunction
    variables: tuple[int, ...]


def essential(function: BooleanFunction) -> Part:
    """Without the bits that are unused, fixed by the promise, or tied to an earlier one."""
    if function.symmetric or function.total:
        return Part(function.reduced(), function.used_variables)
    return _on(function, np.ones(function.size, dtype=bool))


def _on(function: BooleanFunction, rows: NDArray[np.bool_]) -> Part:
    """The function on some of its inputs, on just the variables that tell those apart."""
    bits, answers = function.bits[rows], function.answers[rows]
    if (answers == answers[0]).all():
        return Part(BooleanFunction.from_inputs(0, {0: function.output_of(answers[0])}), ())
    firsts: dict[bytes, int] = {}
    for place, column in enumerate((bits ^ bits[0]).T):
        if column.any():
            firsts.setdefault(column.tobytes(), place)
    kept = list(firsts.values())
    if function.tabular and len(kept) <= limits.TABLE_BITS:
        table = np.full(1 << len(kept), OUTSIDE, dtype=np.int8)
        table[bits[:, kept] @ (1 << np.arange(len(kept))[::-1])] = answers
        rest = BooleanFunction.from_table(table)
    else:
        outputs = dict(zip(integers(bits[:, kept]), map(function.output_of, answers), strict=True))
        rest = BooleanFunction.from_inputs(len(kept), outputs)
    return Part(rest.reduced(), tuple(kept[i - 1] + 1 for i in rest.used_variables))


def questions(function: BooleanFunction) -> Iterator[Question]:
    """Single bits first. On many bits, one question stands for all that a symmetry makes of it."""
    n = function.n
    if function.symmetric:
        yield from [(1,), (1, 2)][:n]
        return
    labels: Ints = np.arange(n * n).reshape(n, n)
    if n > limits.CANONICAL_BITS and (group := limits.within(lambda: find_group(function))):
        labels = pair_orbits(group.generators[:, function.size :][:, :n] - function.size)
    seen = set()
    for question in chain(combinations(range(1, n + 1), 1), combinations(range(1, n + 1), 2)):
        if (label := labels[question[0] - 1, question[-1] - 1]) not in seen:
            seen.add(label)
            yield question


def by_weights(function: BooleanFunction, question: Question) -> bool:
    """Whether both answers leave a symmetric function of the other bits."""
    if not function.symmetric:
        return False
    return len(question) == 1 or function.values[2:] == function.values[:-2]


def split(function: BooleanFunction, question: Question) -> list[Part]:
    """The subfunction after each answer. The list is empty if the promise fixes the answer."""
    if by_weights(function, question):
        others = tuple(i for i in range(1, function.n + 1) if i not in question)
        sides = [function.values[ones : ones + len(others) + 1] for ones in (0, 1)]
        if not all(side.strip("*") for side in sides):
            return []
        rests = (BooleanFunction.from_weights(side) for side in sides)
        return [Part(rest.reduced(), others if rest.used_variables else ()) for rest in rests]
    odd = function.bits[:, np.array(question) - 1].sum(axis=1) % 2 == 1
    return [_on(function, ~odd), _on(function, odd)] if 0 < odd.sum() < len(odd) else []


def named(part: Part) -> BooleanFunction:
    """The subfunction, with a short name in the larger function's variables."""
    function, variables = part
    name, listed = title(function), ", ".join(f"x{i}" for i in variables)
    if re.search(r"\bx[0-9]", name) and len(name) <= _NAME_LENGTH:
        return function.named(
            re.sub(r"\bx([0-9]+)", lambda x: f"x{variables[int(x[1]) - 1]}", name)
        )
    if not name or len(name) > _NAME_LENGTH:
        name = function.text if len(function.text) <= _NAME_LENGTH else "a subfunction"
    if len(listed) > _NAME_LENGTH // 2 + 4:
        listed = f"{len(variables)} bits"
    return function.named(f"{name}({listed})" if name.isidentifier() else f"{name} on {listed}")
