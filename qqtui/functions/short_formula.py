"""A short formula for a truth table, in the syntax that `parse` reads. Short, not shortest."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction

_MOST_BITS = 7


class _ShortFormula(NamedTuple):
    literals: int
    text: str
    operator: str = ""


class SymmetricForm(NamedTuple):
    """The output at each weight, once the variables whose sign is -1 are negated."""

    signs: dict[int, int]
    values: str


def symmetric_form(function: BooleanFunction) -> SymmetricForm | None:
    """How a total boolean function is symmetric in its used bits up to negations, if it is."""
    used = function.used_variables
    table = int(function.reduced().table_text[::-1], 2)
    return _symmetric_form(table, used, list(range(len(used)))) if used else None


def short_formula(function: BooleanFunction) -> str | None:
    """None unless the function is total, has outputs 0 and 1, and uses at most seven bits.

    A problem for another oracle has none, since its translated bits are not its own x1, x2, ...

    >>> from qqtui import parse
    >>> short_formula(parse("00000111"))
    'x1 & (x2 | x3)'
    """
    used = function.used_variables
    if function.oracle or not (function.total and function.boolean) or len(used) > _MOST_BITS:
        return None
    return _shortest(int(function.reduced().table_text[::-1], 2), used).text


@lru_cache(maxsize=64)
def _columns(n: int) -> list[int]:
    """The table of each variable, packed so that bit x is the value on input x."""
    return [sum(1 << x for x in range(1 << n) if x >> (n - 1 - i) & 1) for i in range(n)]


def _fixed(table: int, n: int, index: int, bit: int) -> int:
    column, shift = _columns(n)[index], 1 << (n - 1 - index)
    half = (table & column) >> shift if bit else table & ~column
    return half | half << shift


def _join(operator: str, *parts: _ShortFormula) -> _ShortFormula:
    texts = [p.text if p.operator in ("", operator) else f"({p.text})" for p in parts]
    return _ShortFormula(sum(p.literals for p in parts), f" {operator} ".join(texts), operator)


@lru_cache(maxsize=1 << 16)
def _shortest(table: int, names: tuple[int, ...]) -> _ShortFormula:
    """A formula with few literals, found by splitting the table on its variables."""
    n = len(names)
    true = (1 << (1 << n)) - 1
    if table in (0, true):
        return _ShortFormula(0, "1" if table else "0")
    for name, column in zip(names, _columns(n), strict=True):
        if table in (column, column ^ true):
            return _ShortFormula(1, f"x{name}" if table == column else f"~x{name}")
    used = [i for i in range(n) if _fixed(table, n, i, 0) != _fixed(table, n, i, 1)]
    for operator, left, right in _disjoint_splits(table, n, used):
        return _join(operator, _shortest(left, names), _shortest(right, names))
    if (form := _symmetric_form(table, names, used)) and (call := _call(form)):
        return _ShortFormula(len(used), call)
    options = []
    for i in used:
        low, high = (_shortest(_fixed(table, n, i, bit), names) for bit in (0, 1))
        text = f"SEL(x{names[i]}, {low.text}, {high.text})"
        options.append(_ShortFormula(1 + low.literals + high.literals, text))
    return min(options, key=lambda option: (option.literals, len(option.text)))


def _symmetric_form(table: int, names: tuple[int, ...], used: list[int]) -> SymmetricForm | None:
    """Swaps of the first bit with each other generate all permutations, so only those are tried."""
    n, first = len(names), used[0]
    low, high = (_fixed(table, n, first, bit) for bit in (0, 1))
    signs = {first: 1}
    for i in used[1:]:
        if _fixed(low, n, i, 1) == _fixed(high, n, i, 0):
            signs[i] = 1
        elif _fixed(low, n, i, 0) == _fixed(high, n, i, 1):
            signs[i] = -1
        else:
            return None
    if sum(signs.values()) < 0:  # negating them all leaves fewer negations
        signs = {i: -sign for i, sign in signs.items()}
    x = sum(1 << (n - 1 - i) for i in used if signs[i] < 0)
    values = [table >> x & 1]
    for i in used:
        x ^= 1 << (n - 1 - i)
        values.append(table >> x & 1)
    return SymmetricForm({names[i]: signs[i] for i in used}, "".join(map(str, values)))


def _call(form: SymmetricForm) -> str | None:
    """The function as MAJ or NAE, which can stand inside any formula."""
    n = len(form.signs)
    literals = ", ".join(f"{'~' * (sign < 0)}x{name}" for name, sign in form.signs.items())
    calls = {"0" + "1" * (n - 1) + "0": "NAE"}
    if n % 2:
        calls["0" * (n // 2 + 1) + "1" * (n // 2 + 1)] = "MAJ"
    negation = form.values.translate(str.maketrans("01", "10"))
    if negation in calls:
        return f"~{calls[negation]}({literals})"
    return f"{calls[form.values]}({literals})" if form.values in calls else None


def _disjoint_splits(table: int, n: int, used: list[int]) -> Iterator[tuple[str, int, int]]:
    """Ways to write the table as an AND, OR or XOR of two parts with no variable in common."""

    def parts(variables: list[int]) -> tuple[int, int, int]:
        somewhere = everywhere = at_zero = table
        for i in variables:
            somewhere = _fixed(somewhere, n, i, 0) | _fixed(somewhere, n, i, 1)
            everywhere = _fixed(everywhere, n, i, 0) & _fixed(everywhere, n, i, 1)
            at_zero = _fixed(at_zero, n, i, 0)
        return somewhere, everywhere, at_zero

    offset = (1 << (1 << n)) - 1 if table & 1 else 0
    for size in range(len(used) - 1):
        for others in combinations(used[1:], size):
            first = [used[0], *others]
            left, right = parts([i for i in used if i not in first]), parts(first)
            if left[0] & right[0] == table:
                yield "&", left[0], right[0]
            if left[1] | right[1] == table:
                yield "|", left[1], right[1]
            if left[2] ^ right[2] ^ offset == table:
                yield "^", left[2] ^ offset, right[2]
