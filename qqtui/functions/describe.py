"""How a function was read, and how other tools would write it."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from qqtui.functions.bits import bit_string, variables_in
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.functions.short_formula import short_formula
from qqtui.support import limits
from qqtui.support.plurals import counted

_SHOWN_VALUES = 64
_COUNTED_BITS = 40
_SHOWN_VARIABLES = 20


def inputs_outside(function: BooleanFunction) -> int:
    return (1 << function.n) - function.size


def _listed(function: BooleanFunction) -> str:
    """The size of the promise, and as many of its first inputs as fit."""
    shown: list[str] = []
    for x, output in function.items():
        if len(", ".join(shown)) > _SHOWN_VALUES // 2:
            break
        shown.append(f"{shown_input(function, x)} → {output}")
    first, size = "x1", function.size
    if isinstance(function, OracleProblem):
        first, size = (*function.statement.variables, first)[0], len(function.statement.rows)
    if len(shown) < size:
        shown.append("…")
    listed = f"{counted(size, 'input')}: {', '.join(shown)} ({first} first)"
    if size == function.size:
        return listed
    merged = "inputs that no question tells apart are shown as the first of them"
    return f"{listed}; {merged}, which leaves {function.size:,}"


def shown_input(function: BooleanFunction, x: int, width: int = 32) -> str:
    """An input of a function for display, as the user wrote it."""
    if not function.oracle:
        return short_input(function.n, x, width)
    text = function.input_text(x) or "the empty input"
    return text if len(text) <= width else f"{text[: width // 2]}…{text[1 - width // 2 :]}"


def short_input(n: int, x: int, width: int = 32) -> str:
    """An input for display. A long one is given by its runs if that fits, or else cut short.

    >>> short_input(0, 0), short_input(3, 1), short_input(100, 1 << 97)
    ('the empty input', '001', '0^2 1 0^97')
    """
    bits = bit_string(n, x)
    if n <= width:
        return bits or "the empty input"
    runs = " ".join(f"{run[0]}^{len(run)}".removesuffix("^1") for run in re.findall("0+|1+", bits))
    return runs if len(runs) <= width else f"{bits[: width // 2]}…{bits[1 - width // 2 :]}"


def variables_text(variables: Sequence[int]) -> str:
    """Variables in ascending order, with runs drawn together.

    >>> variables_text([1, 2, 4, 5, 6, 7])
    'x1 x2 x4…x7'
    """
    parts = []
    for _, pairs in groupby(enumerate(variables), lambda pair: pair[1] - pair[0]):
        run = [f"x{i}" for _, i in pairs]
        parts += run if len(run) < 4 else [f"{run[0]}…{run[-1]}"]
    return " ".join(parts if len(parts) <= _SHOWN_VARIABLES else [*parts[:_SHOWN_VARIABLES], "…"])


def bit_symbol(function: BooleanFunction) -> str:
    """The letter for a bit. Translated bits are b1, b2, ..., since x names the problem's own."""
    return "b" if function.oracle else "x"


def bits_text(function: BooleanFunction, variables: Sequence[int]) -> str:
    """Some of a function's variables, or for another oracle the names of those translated bits."""
    if function.oracle:
        return ", ".join(map(function.bit_name, variables))
    return variables_text(variables)


def set_text(function: BooleanFunction, mask: int) -> str:
    """A set of bits, as a string with a 1 for each, or by the names of translated bits."""
    if function.oracle:
        return f"{{{bits_text(function, variables_in(function.n, mask))}}}"
    return short_input(function.n, mask)


def reading(function: BooleanFunction) -> str:
    """One line that lets a user see that the function is the one they meant."""
    if isinstance(function, OracleProblem):
        parts = [function.statement.shape(), f"a query {function.oracle}", _listed(function)]
        return "; ".join([*parts, *function.notes])
    n = function.n
    parts = [counted(n, "bit")]
    if function.listed:
        parts.append(_listed(function))
    elif not n:
        return "; ".join([f"0 bits; the constant {function.outputs[0]}", *function.notes])
    elif n <= 5 or not function.symmetric:
        table = function.table_text
        shown = table if len(table) <= _SHOWN_VALUES else table[:_SHOWN_VALUES] + "…"
        parts.append(f"table {shown} (f(0…0) first, x1 most significant)")
    if function.symmetric:
        parts.append(f"by weight {function.values}")
    if function.constant:
        parts.append("constant")
    elif unused := [i for i in range(1, n + 1) if i not in function.used_variables]:
        parts.append("unused: " + " ".join(f"x{i}" for i in unused))
    if len(function.outputs) > 2:
        parts.append(f"{len(function.outputs):,} outputs")
    if not (function.total or function.listed):
        if n <= _COUNTED_BITS:
            parts.append(f"{inputs_outside(function):,} of {1 << n:,} inputs outside the promise")
        else:
            size = function.size
            inside = f"{size:,}" if size >> _COUNTED_BITS == 0 else f"about {size:.1e}"
            parts.append(f"{inside.replace('+', '')} of 2^{n} inputs inside the promise")
    return "; ".join([*parts, *function.notes])


def hex_digits(function: BooleanFunction) -> str:
    """The table of a total boolean function, as `hex:` and `0x` read it."""
    low_first = "".join(map(str, function.cube.transpose().ravel()))
    return f"{int(low_first[::-1], 2):0{max(1, (1 << function.n) // 4)}x}"


def conventions(function: BooleanFunction) -> dict[str, str]:
    """The function as a string in each form that can express it."""
    if function.oracle:
        return {"string": function.text}
    n, forms = function.n, {}
    if function.symmetric:
        forms["sym"] = function.text
    if function.listed:
        forms["inputs"] = function.list_text
    if function.tabular and n <= limits.LISTED_BITS:
        forms["table"] = f"table:{function.table_text}"
        if function.total and function.boolean:
            if n <= 10:
                forms["id"] = f"id:{n}:{int(function.table_text, 2)}"
            forms["hex"] = f"hex:{n}:{hex_digits(function)}"
    if formula := short_formula(function):
        forms["formula"] = formula
    return forms


def first_input(function: BooleanFunction) -> int:
    """An input worth showing first: the least with the largest output."""
    if function.oracle or not function.tabular:
        return function.inputs[int(function.answers.argmax())]
    place = function.values.index(str(function.outputs[-1]))
    return (1 << place) - 1 if function.symmetric else place


def next_input(function: BooleanFunction, x: int, direction: int) -> int:
    """The next input inside the promise, up or down, going round. Past 16 bits, the next weight."""
    if function.oracle or not function.tabular:
        inputs = function.inputs
        after = bisect_right(inputs, x) if direction > 0 else bisect_left(inputs, x) - 1
        return inputs[after % len(inputs)]
    by_weight = function.symmetric and function.n > limits.LISTED_BITS
    places = np.flatnonzero(function.entries != OUTSIDE) if by_weight else function.domain
    here = x.bit_count() if by_weight else x
    found = np.searchsorted(places, here, "right" if direction > 0 else "left") - (direction < 0)
    place = int(places[found % len(places)])
    return (1 << place) - 1 if by_weight else place
