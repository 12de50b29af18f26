"""Arithmetic that users type, in filters, sorts, plots and templates, read into a tree.

Nothing is handed to Python's `eval`. From loosest to tightest the operators are `+ -`, then
`* / // %`, then a leading minus, then the power `^` (or `**`).
"""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from qqtui.support.errors import InputError, fault, quoted

Rational = int | Fraction

_SUMS = ("+", "-")
_PRODUCTS = ("*", "/", "//", "%")
DIVISIONS = ("/", "//", "%")
POWER = "^"
_TIGHTNESS = {**dict.fromkeys(_SUMS, 1), **dict.fromkeys(_PRODUCTS, 2), POWER: 3}
_LATEX_SIGNS = {"*": r"\cdot", "//": "/", "%": r"\ \mathrm{mod}\ "}
_SPELLINGS = {"**": POWER, "−": "-", "×": "*", "·": "*"}
# Some names have a sign in them, and are read whole: Q_E^na, ADV± and a final ADV+.
_TOKEN = re.compile(
    r"(?P<number>[0-9]+\.?[0-9]*|\.[0-9]+)"
    r"|(?P<name>(?i:q_?e\^na\b|adv\+(?=\s*$))|[^\W\d]\w*±?)"
    r"|(?P<sign>\*\*|//|[-−+*×·/%^()])"
    r"|(?P<other>\S)"
)


class Mistake(InputError):
    """A fault in typed text. Its message shows the text, with a caret under `position`."""

    def __init__(self, text: str, position: int, cause: str) -> None:
        super().__init__(str(fault(text, position, cause)))
        self.position, self.cause = position, cause


class Constant(NamedTuple):
    value: Rational


class Variable(NamedTuple):
    name: str


class Operation(NamedTuple):
    sign: str
    left: "Expression"
    right: "Expression"


Expression = Constant | Variable | Operation


class _Lexeme(NamedTuple):
    kind: str
    text: str
    position: int


def simplified(value: Rational) -> Rational:
    """A whole number as an int, which is much faster to work with than a Fraction."""
    return value.numerator if value.denominator == 1 else value


def parse_arithmetic(
    text: str, resolve: Callable[[str], str], start: int = 0, end: int | None = None
) -> Expression:
    """Read `text[start:end]`. A mistake is shown at its column in the whole text.

    `resolve` gives the variable that a name stands for, or raises InputError.

    >>> parse_arithmetic("0.5 * D", str.lower)
    Operation(sign='*', left=Constant(value=Fraction(1, 2)), right=Variable(name='d'))
    """
    return _ArithmeticParser(text, resolve, start, len(text) if end is None else end).whole()


def variables(expression: Expression) -> Iterator[str]:
    """Each occurrence of a variable, from left to right."""
    if isinstance(expression, Variable):
        yield expression.name
    elif isinstance(expression, Operation):
        yield from variables(expression.left)
        yield from variables(expression.right)


def as_latex(expression: Expression, symbol: Callable[[str], str]) -> str:
    r"""The expression for math mode, with the `symbol` of each variable.

    >>> print(as_latex(parse_arithmetic("(a - b) * 2 / -c^2", str), str))
    (a - b) \cdot 2 / (-{c}^{2})
    """
    if isinstance(expression, Constant):
        return f"{float(expression.value):.15g}"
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


def _has_a_fraction(expression: Expression) -> bool:
    """Whether it has a decimal fraction, or divides two numbers as in (1/2)."""
    if isinstance(expression, Operation):
        if expression.sign == "/" and not any(variables(expression)):
            return True
        return _has_a_fraction(expression.left) or _has_a_fraction(expression.right)
    return isinstance(expression, Constant) and isinstance(expression.value, Fraction)


class _ArithmeticParser:
    """Recursive descent, with a method for each level of precedence."""

    def __init__(self, text: str, resolve: Callable[[str], str], start: int, end: int) -> None:
        self._text, self._resolve = text, resolve
        self._lexemes = [
            _Lexeme(str(found.lastgroup), _SPELLINGS.get(found[0], found[0]), found.start())
            for found in _TOKEN.finditer(text, start, end)
        ]
        self._lexemes.append(_Lexeme("end", "", end))
        self._place = 0

    @property
    def _next(self) -> _Lexeme:
        return self._lexemes[self._place]

    def _take(self) -> _Lexeme:
        self._place += 1
        return self._lexemes[self._place - 1]

    def _fault(self, lexeme: _Lexeme, cause: str) -> Mistake:
        return Mistake(self._text, lexeme.position, cause)

    def _unexpected(self) -> Mistake:
        """The error for whatever follows a complete expression."""
        lexeme = self._next
        if lexeme.text == ")":
            return self._fault(lexeme, "this bracket was never opened")
        if lexeme.kind == "other":
            return self._fault(lexeme, f"{quoted(lexeme.text)} is no operator; use + - * / or ^")
        return self._fault(lexeme, "an operator is missing; to multiply, write *")

    def whole(self) -> Expression:
        expression = self._sum()
        if self._next.kind != "end":
            raise self._unexpected()
        return expression

    def _sum(self) -> Expression:
        expression = self._product()
        while self._next.text in _SUMS:
            expression = Operation(self._take().text, expression, self._product())
        return expression

    def _product(self) -> Expression:
        expression = self._signed()
        while self._next.text in _PRODUCTS:
            sign, first = self._take().text, self._next
            operand = self._signed()
            if sign in DIVISIONS and operand == Constant(0):
                raise self._fault(first, "division by zero")
            expression = Operation(sign, expression, operand)
        return expression

    def _signed(self) -> Expression:
        if self._next.text == "-":
            self._take()
            return Operation("-", Constant(0), self._signed())
        base = self._operand()
        if self._next.text != POWER:
            return base
        self._take()
        first, exponent = self._next, self._signed()
        if _has_a_fraction(exponent):
            cause = "an exponent must be a whole number; for a<=b^0.5, write a^2<=b"
            raise self._fault(first, cause)
        return Operation(POWER, base, exponent)

    def _operand(self) -> Expression:
        """A number, a variable, or an expression in brackets."""
        lexeme = self._take()
        if lexeme.kind == "number":
            return Constant(simplified(Fraction(lexeme.text)))
        if lexeme.kind == "name":
            try:
                return Variable(self._resolve(lexeme.text))
            except InputError as error:
                raise self._fault(lexeme, str(error)) from None
        if lexeme.text != "(":
            found = f", not {quoted(lexeme.text)}" if lexeme.text else ""
            raise self._fault(lexeme, f"expected a number or a name{found}")
        inner = self._sum()
        if self._next.kind == "end":
            raise self._fault(lexeme, "this bracket is never closed")
        if self._next.text != ")":
            raise self._unexpected()
        self._take()
        return inner
