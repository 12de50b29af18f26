"""Arithmetic as a tree, and that tree in LaTeX."""

from collections.abc import Callable, Iterator
from decimal import Context
from fractions import Fraction
from typing import NamedTuple

from qqtui.support import limits

Rational = int | Fraction

POWER = "^"
_TIGHTNESS = {"+": 1, "-": 1, "*": 2, "/": 2, "//": 2, "%": 2, POWER: 3}
_LATEX_SIGNS = {"*": r"\cdot", "//": "/", "%": r"\ \mathrm{mod}\ "}
_ALL_TYPED_DIGITS = Context(prec=limits.FILTER_LENGTH)


class Constant(NamedTuple):
    value: Rational


class Variable(NamedTuple):
    name: str


class Operation(NamedTuple):
    sign: str
    left: "Expression"
    right: "Expression"


Expression = Constant | Variable | Operation


def simplified(value: Rational) -> Rational:
    """A whole number as an int, which is much faster to work with than a Fraction."""
    return value.numerator if value.denominator == 1 else value


def variables(expression: Expression) -> Iterator[str]:
    """Each occurrence of a variable, from left to right."""
    if isinstance(expression, Variable):
        yield expression.name
    elif isinstance(expression, Operation):
        yield from variables(expression.left)
        yield from variables(expression.right)


def as_latex(expression: Expression, symbol: Callable[[str], str]) -> str:
    r"""The expression for math mode, with the `symbol` of each variable.

    >>> from qqtui.support.arithmetic.parsing import parse_arithmetic
    >>> print(as_latex(parse_arithmetic("(a - b) * 2 / -c^2", str), str))
    (a - b) \cdot 2 / (-{c}^{2})
    """
    if isinstance(expression, Constant):
        return f"{_ALL_TYPED_DIGITS.divide(*expression.value.as_integer_ratio()):f}"
    if isinstance(expression, Variable):
        return symbol(expression.name)

    def operand(part: Expression, loosest_allowed: int) -> str:
        text = as_latex(part, symbol)
        is_looser = isinstance(part, Operation) and _TIGHTNESS[part.sign] < loosest_allowed
        return f"({text})" if is_looser else text

    sign, left, right = expression
    tightness = _TIGHTNESS[sign]
    if sign == POWER:
        return f"{{{operand(left, tightness + 1)}}}^{{{as_latex(right, symbol)}}}"
    if sign == "-" and left == Constant(0):
        return f"-{operand(right, tightness + 1)}"
    text = f"{operand(left, tightness)} {_LATEX_SIGNS.get(sign, sign)} "
    text += operand(right, tightness + 1)
    return rf"\lfloor {text} \rfloor" if sign == "//" else text
