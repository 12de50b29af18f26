"""Fixing some variables of a function, without renumbering the others behind the user's back."""

from collections.abc import Mapping

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import variables_text
from qqtui.support.errors import InputError

# A larger symmetric function is worth more held by weight than with its numbering.
_SYMMETRIC_BITS_AS_TABLE = 8


def restriction(function: BooleanFunction, fixed: Mapping[int, int]) -> BooleanFunction:
    """What is left when each variable in `fixed` has its bit. The others keep their numbers.

    A table no longer depends on the fixed variables, and a list keeps the inputs that agree with
    them. Only a large symmetric function is renumbered, and a note then says how.

    >>> from qqtui import parse
    >>> rest = restriction(parse("maj:3"), {1: 0})
    >>> rest.label, rest.used_variables
    ('maj:3 at x1=0', (2, 3))
    >>> restriction(parse("maj:31"), {2: 1}).notes
    ('renumbered: x1…x30 here were x1 x3…x31',)
    """
    n = function.n
    for variable in fixed:
        if not 1 <= variable <= n:
            raise InputError(f"the variables are x1 to x{n}; got x{variable}")
    rest = function
    for variable in sorted(fixed, reverse=True):  # the last first, so that no other moves
        rest = rest.restricted(variable, fixed[variable])
    free = [variable for variable in range(1, n + 1) if variable not in fixed]
    notes = []
    if function.listed:
        rest = _agreeing_inputs(function, fixed)
    elif not function.symmetric or n <= _SYMMETRIC_BITS_AS_TABLE:
        shape = [1 if variable in fixed else 2 for variable in range(1, n + 1)]
        cube = np.broadcast_to(rest.table.reshape(shape), (2,) * n)
        rest = BooleanFunction.from_table(cube.ravel())
    elif free != list(range(1, rest.n + 1)):
        now = variables_text(range(1, rest.n + 1))
        notes.append(f"renumbered: {now} here were {variables_text(free)}")
    bits = ", ".join(f"x{variable}={bit}" for variable, bit in sorted(fixed.items()))
    label = f"{function.label} at {bits}"
    return rest.made_from(label, function).named(label, *notes)


def _agreeing_inputs(function: BooleanFunction, fixed: Mapping[int, int]) -> BooleanFunction:
    def agrees(x: int) -> bool:
        return all(x >> (function.n - variable) & 1 == bit for variable, bit in fixed.items())

    kept = {x: output for x, output in function.items() if agrees(x)}
    return BooleanFunction.from_inputs(function.n, kept)
