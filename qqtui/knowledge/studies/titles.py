"""What to call a function. One that counts its bits is written as a sum, not as nested SEL."""

from collections.abc import Iterable
from itertools import groupby

from qqtui.classical.thresholds import threshold_weights
from qqtui.functions import names
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.short_formula import short_formula, symmetric_form

_MOST_BITS = 10  # a longer sum is too long for a name


def title(function: BooleanFunction) -> str:
    """Its usual name or a short formula, or nothing.

    >>> from qqtui import parse
    >>> title(parse("maj:5")), title(parse("x1 & (x2 | x3 | x4) | x2 & x3 & x4"))
    ('MAJ', '2*x1 + x2 + x3 + x4 >= 3')
    """
    return _without_selection(function, names.title(function))


def formula(function: BooleanFunction) -> str:
    """A short formula that `parse` reads as this function, or nothing."""
    return _without_selection(function, short_formula(function) or "")


def _without_selection(function: BooleanFunction, text: str) -> str:
    """The text, unless it is empty or selects by cases and a sum will do."""
    if text and "SEL(" not in text:
        return text
    if function.oracle or not (function.total and function.boolean) or function.n > _MOST_BITS:
        return text
    if found := threshold_weights(function):
        at_least = found.at_least - sum(weight for weight in found.weights if weight < 0)
        return f"{_sum(enumerate(found.weights, 1))} >= {at_least}"
    if function.symmetric:
        return f"SYM({','.join(function.values)})"
    if form := symmetric_form(function):
        return _by_count(_sum(form.signs.items()), form.values)
    return text


def _sum(weights: Iterable[tuple[int, int]]) -> str:
    """Each variable times its weight. A negative weight counts the variable's negation."""
    return " + ".join(
        f"{f'{abs(weight)}*' * (abs(weight) > 1)}{'~' * (weight < 0)}x{variable}"
        for variable, weight in weights
        if weight
    )


def _by_count(count: str, values: str) -> str:
    """The formula that holds where a count is a weight whose value is 1."""
    cases = []
    for value, run in groupby(range(len(values)), values.__getitem__):
        weights = list(run)
        low, high = weights[0], weights[-1]
        if value == "0":
            continue
        if low == 0 or high == len(values) - 1:
            cases.append(f"{count} <= {high}" if low == 0 else f"{count} >= {low}")
        elif high == 1:  # with == 1, the + could also be read as OR or as XOR
            cases.append(f"0 < {count} < 2")
        else:
            cases.append(f"{count} == {low}" if low == high else f"{low} <= {count} <= {high}")
    return cases[0] if len(cases) == 1 else " | ".join(f"({case})" for case in cases)
