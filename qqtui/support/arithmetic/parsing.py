"""The grammar of arithmetic. Nothing is handed to Python's `eval`."""

import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

from qqtui.support import limits
from qqtui.support.arithmetic.expressions import (
    POWER,
    Constant,
    Expression,
    Operation,
    Variable,
    simplified,
    variables,
)
from qqtui.support.errors import InputError, fault, quoted

if TYPE_CHECKING:
    import lark

_NUMBER = r"[0-9]+\.?[0-9]*|\.[0-9]+"
# Some names have a sign in them, and are read whole: Q_E^na, ADV± and a final ADV+.
_NAME = r"(?i:q_?e\^na\b|adv\+(?=\s*$))|[^\W\d]\w*±?"
_GRAMMAR = rf"""
?sum: product | sum (PLUS | MINUS) product -> operation
?product: signed | product (TIMES | DIVIDE) signed -> operation
?signed: operand | MINUS signed -> negation | operand POWER signed -> operation
?operand: NUMBER -> constant | NAME -> variable | "(" sum ")"
PLUS: "+"
MINUS: "-" | "−"
TIMES: "*" | "×" | "·"
DIVIDE: "//" | "/" | "%"
POWER.2: "**" | "^"
NUMBER: /{_NUMBER}/
NAME: /{_NAME}/
%ignore /\s+/
"""
_SIGNS = {"MINUS": "-", "TIMES": "*", "POWER": POWER}
_ONE_OPERAND = re.compile(rf"\s*(?:(?P<number>{_NUMBER})|(?P<name>{_NAME}))\s*")


def parse_arithmetic(
    text: str, resolve: Callable[[str], str], start: int = 0, end: int | None = None
) -> Expression:
    """Read `text[start:end]`. A mistake is shown at its column in the whole text.

    `resolve` gives the variable that a name stands for, or raises InputError.

    >>> parse_arithmetic("0.5 * D", str.lower)
    Operation(sign='*', left=Constant(value=Fraction(1, 2)), right=Variable(name='d'))
    """
    source = text[start:end]
    limits.require(len(source), limits.FILTER_LENGTH, "characters of arithmetic")
    # A lone column or number needs no parser, which keeps lark out of launch and of `QE<D`.
    if lone := _ONE_OPERAND.fullmatch(source):
        with suppress(InputError):
            return Variable(resolve(lone["name"])) if lone["name"] else _constant(lone["number"])
    try:
        return _parsed(source, resolve)
    except _Fault as found:
        position, cause = found.args
        blanks = len(source[position:]) - len(source[position:].lstrip())
        raise fault(text, start + position + blanks, cause) from None


class _Fault(Exception):
    """A position and a cause. The fault is at the first character from there that is no space."""


def _constant(digits: str) -> Constant:
    return Constant(simplified(Fraction(digits)))


class _TreeBuilder:
    """lark calls the method that a rule of the grammar names, with the rule's parts."""

    def constant(self, parts: list["lark.Token"]) -> Expression:
        return _constant(parts[0].value)

    def variable(self, parts: list["lark.Token"]) -> Expression:
        return Variable(parts[0].value)

    def negation(self, parts: tuple["lark.Token", Expression]) -> Expression:
        return Operation("-", Constant(0), parts[1])

    def operation(self, parts: tuple[Expression, "lark.Token", Expression]) -> Expression:
        left, sign, right = parts
        if sign.type == "DIVIDE" and right == Constant(0):
            raise _Fault(sign.end_pos, "division by zero")
        if sign.type == "POWER" and _has_a_fraction(right):
            cause = "an exponent must be a whole number; for a<=b^0.5, write a^2<=b"
            raise _Fault(sign.end_pos, cause)
        return Operation(_SIGNS.get(sign.type, sign.value), left, right)


def _has_a_fraction(expression: Expression) -> bool:
    """Whether it has a decimal fraction, or divides two numbers as in (1/2)."""
    if isinstance(expression, Operation):
        if expression.sign == "/" and not any(variables(expression)):
            return True
        return _has_a_fraction(expression.left) or _has_a_fraction(expression.right)
    return isinstance(expression, Constant) and isinstance(expression.value, Fraction)


@cache
def _parser() -> "lark.Lark":
    from lark import Lark

    return Lark(_GRAMMAR, start="sum", parser="lalr", lexer="basic", transformer=_TreeBuilder())


def _parsed(source: str, resolve: Callable[[str], str]) -> Expression:
    """Tokens are fed one at a time, so that the leftmost mistake is the one reported."""
    from lark import UnexpectedCharacters, UnexpectedToken

    parser = _parser().parse_interactive(source)
    open_brackets: list[int] = []
    try:
        for token in parser.iter_parse():
            position, written = token.start_pos or 0, token.value
            if token.type not in parser.choices() or (written == ")" and not open_brackets):
                cause = "an operator is missing; to multiply, write *"
                cause = "this bracket was never opened" if written == ")" else cause
                break
            if token.type == "NAME":
                token.value = resolve(written)
            elif written == "(":
                open_brackets.append(position)
            elif written == ")":
                open_brackets.pop()
        else:
            position, written, cause = len(source), "", ""
    except InputError as error:
        raise _Fault(position, str(error)) from None
    except UnexpectedCharacters as error:
        position, written = error.pos_in_stream or 0, error.char
        cause = f"{quoted(written)} is no operator; use + - * / or ^"
    if "NAME" in parser.choices():
        found = f", not {quoted(written)}" if written else ""
        raise _Fault(position, f"expected a number or a name{found}")
    with suppress(UnexpectedToken):  # the input cannot end while a bracket is open
        expression: Expression = parser.feed_eof()
    if cause:
        raise _Fault(position, cause)
    if open_brackets:
        raise _Fault(open_brackets[-1], "this bracket is never closed")
    return expression
