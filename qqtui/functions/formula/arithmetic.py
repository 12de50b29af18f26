"""Real polynomials in bits, and comparisons of them: `x1 + x2 - x1*x2`, `x1 + x2 + x3 >= 2`."""

import operator
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

import lark
import numpy as np

from qqtui.functions.formula import evaluation
from qqtui.functions.formula.exact_values import Values
from qqtui.functions.formula.syntax import Leaf, Parsed
from qqtui.functions.formula.tokens import ORDERS, SYMBOL, Reader, Token, any_symbol
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError, fault

_SIGNS = {"minus": "- − –", "divide": "/ //", "modulo": r"% mod \bmod"}
_MEANING = {sign: name for name, signs in _SIGNS.items() for sign in signs.split()}
_SIGN = any_symbol(_MEANING)
_POWER = re.compile(r"(?:\^|\*\*)\s*(?:([0-9]{1,2})(?![0-9])|\{([0-9]{1,2})\})|([⁰¹²³⁴-⁹])")
_FRACTION = re.compile(
    r"\\[td]?frac(?:\{([0-9]{1,18})\}|\s*([0-9]))(?:\{([1-9][0-9]{0,17})\}|([1-9]))|([¼-¾⅛-⅞])"
)
_LONG_FRACTION = re.compile(r"\\[td]?frac\{((?:[^{}]|\{[^{}]*+\})++)\}\{([1-9][0-9]{0,17})\}")
_NUMBER = re.compile(r"(?![0-9]+[eE][0-9]|0[bx][0-9a-fA-F])[0-9]{1,18}(?:\.[0-9]{1,18})?(?![0-9.])")
SUM_OF_SIGNS = re.compile(r"e[0-9]+\(s\)")
"""How `info` writes the sum of all products of k signs."""
_COMPARISONS: dict[str, Callable[[Ints, int], Ints]] = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    **dict.fromkeys(("=", "xnor"), operator.eq),
    **dict.fromkeys(("≠", "differs"), operator.ne),
}
_TRUE = Values.constant(Fraction(1))


class ArithmeticReader(Reader):
    """It knows numbers, and the signs of arithmetic, besides all that a formula may hold."""

    def _next(self) -> list[Token]:
        start = self._at
        if found := self._match(_POWER):
            power = unicodedata.normalize("NFKC", "".join(found.groups("")))
            token = Token("POWER", power, start, found[0])
        elif found := self._match(_FRACTION):
            parts = unicodedata.normalize("NFKC", "/".join(filter(None, found.groups())))
            token = Token("NUMBER", parts.replace("\N{FRACTION SLASH}", "/"), start, found[0])
        elif found := self._match(_LONG_FRACTION):
            self._at = found.end()
            above = ArithmeticReader(self._text, *found.span(1)).tokens()
            opening, closing = Token("OPEN", "(", start), Token("CLOSE", ")", found.end(1))
            factor = Token("NUMBER", f"1/{found[2]}", start)
            return [opening, factor, opening, *above, closing, closing]
        elif found := self._match(_NUMBER):
            token = Token("NUMBER", found[0], start, found[0])
        elif found := self._match(SUM_OF_SIGNS):
            token = Token("NAME", found[0], start, found[0])
        elif (found := self._match(_SIGN)) and not self._match(SYMBOL):  # such as ->
            token = Token("OP", _MEANING[found[0]], start, found[0])
        else:
            return super()._next()
        self._at = found.end()
        return [token]


def shows_arithmetic(tokens: list[Token]) -> bool:
    """Whether the tokens cannot be a formula of logic: they subtract, scale, or order sums."""
    signs = {token.value for token in tokens if token.kind == "OP"}
    numbers = {token.value for token in tokens if token.kind in ("NUMBER", "POWER")}
    orders_sums = not signs.isdisjoint(ORDERS) and ("plus" in signs or numbers)
    if any(SUM_OF_SIGNS.fullmatch(token.value) for token in tokens):
        return True
    return bool(numbers - {"0", "1"} or signs & {"minus", "divide", "modulo"} or orders_sums)


def compares(tokens: list[Token]) -> bool:
    return any(token.kind == "OP" and token.value in _COMPARISONS for token in tokens)


def _token(child: Parsed) -> Token:
    assert isinstance(child, Leaf)
    return child.source


def _steps(tree: lark.Tree[Leaf]) -> Iterator[tuple[Token, Parsed]]:
    """Each operator in a run, with the operand after it."""
    return zip(map(_token, tree.children[1::2]), tree.children[2::2], strict=True)


class Calculator:
    """Evaluates a tree of arithmetic on every input at once.

    `columns` has the values of each variable. With a `modulus`, equality is congruence.
    """

    def __init__(self, text: str, columns: Mapping[str, Values], modulus: int = 0) -> None:
        self._text, self._columns, self._modulus = text, columns, modulus
        self._rules: dict[str, Callable[[lark.Tree[Leaf]], Values]] = {
            **dict.fromkeys(("arithmetic", "differing", "both"), self._connected),
            **dict.fromkeys(("negation", "signed"), self._signed),
            "comparison": self._comparison,
            "sum": self._sum,
            "product": self._product,
            "power": self._power,
            "call": self._call,
            "brackets": lambda tree: self.values(tree.children[0]),
        }

    def values(self, tree: Parsed) -> Values:
        if not isinstance(tree, Leaf):
            return self._rules[tree.data](tree)
        if tree.type == "NAME":
            return self._columns[tree.lower()]
        return Values.constant(Fraction(tree))

    def remainder(self, values: Values, modulus: Fraction, position: int) -> Values:
        if (integers := values.integers) is None or modulus.denominator > 1 or modulus < 1:
            cause = "a remainder needs whole numbers, and a positive modulus"
            raise fault(self._text, position, cause)
        return Values.whole(np.mod(integers, modulus.numerator))

    def _fault(self, token: Token, cause: str) -> InputError:
        return fault(self._text, token.position, cause)

    def _truth(self, tree: Parsed, token: Token) -> Values:
        """The values as bits, which the operator in `token` needs."""
        bits = self.values(tree).integers
        if bits is None or bits.min() < 0 or bits.max() > 1:
            cause = f"{token.written} needs values that are 0 or 1, such as a comparison's"
            raise self._fault(token, cause)
        return Values.whole(bits)

    def _connected(self, tree: lark.Tree[Leaf]) -> Values:
        """Operands with OR, XOR or AND between them."""
        before = tree.children[0]
        found = self._truth(before, _token(tree.children[1]))
        for sign, operand in _steps(tree):
            right = self._truth(operand, sign)
            # Languages and authors disagree on how these bind beside a sum or a comparison.
            is_unsettled = sign.written in "&|" or sign.value == "xor"
            if is_unsettled and (_has_loose_operator(before) or _has_loose_operator(operand)):
                raise self._fault(sign, f"put brackets around each side of {sign.written}")
            join = {"and": operator.and_, "or": operator.or_, "xor": operator.xor}[sign.value]
            found, before = Values.whole(join(found.numerators, right.numerators)), operand
        return found

    def _comparison(self, tree: lark.Tree[Leaf]) -> Values:
        left, holds = self.values(tree.children[0]), _TRUE
        for sign, operand in _steps(tree):
            right = self.values(operand)
            difference = left - right
            if self._modulus:
                difference = self.remainder(difference, Fraction(self._modulus), sign.position)
                if sign.value in ORDERS:
                    raise self._fault(sign, "put brackets around what is taken modulo a number")
            holds *= Values.whole(_COMPARISONS[sign.value](difference.numerators, 0))
            left = right
        return holds

    def _sum(self, tree: lark.Tree[Leaf]) -> Values:
        found = self.values(tree.children[0])
        for sign, operand in _steps(tree):
            found += self.values(operand) if sign.value == "plus" else -self.values(operand)
        return found

    def _product(self, tree: lark.Tree[Leaf]) -> Values:
        """Factors that are multiplied, divided or reduced modulo a number, from left to right."""
        found = self.values(tree.children[0])
        for sign, operand in _steps(tree):
            factor = self.values(operand)
            if sign.value not in ("divide", "modulo"):
                found *= factor
            elif not factor.number:
                raise self._fault(sign, "divide only by a number that is not 0")
            elif sign.value == "divide":
                found *= Values.constant(1 / factor.number)
                if sign.written == "//":
                    found = Values.whole(found.numerators // found.denominator)
            else:
                found = self.remainder(found, factor.number, sign.position)
        return found

    def _signed(self, tree: lark.Tree[Leaf]) -> Values:
        sign, operand = _token(tree.children[0]), tree.children[1]
        if sign.kind == "NOT":
            return _TRUE - self._truth(operand, sign)
        return self.values(operand) if sign.value == "plus" else -self.values(operand)

    def _power(self, tree: lark.Tree[Leaf]) -> Values:
        base, mark = tree.children[0], _token(tree.children[1])
        if mark.kind == "PRIME":
            return _TRUE - self._truth(base, mark)
        found, power = self.values(base), _TRUE
        for _ in range(int(mark.value)):
            power *= found
        return power

    def _call(self, tree: lark.Tree[Leaf]) -> Values:
        name, arguments = _token(tree.children[0]), tree.children[1:]
        evaluate = evaluation.gate(name.value, len(arguments), self._text, name.position)
        columns = np.broadcast_arrays(*(self._truth(a, name).numerators > 0 for a in arguments))
        size = len(columns[0])
        table = evaluate(list(map(evaluation.packed, columns)), (1 << size) - 1)
        return Values.whole(evaluation.unpacked(table, size))


def _has_loose_operator(tree: Parsed) -> bool:
    """Whether an operator other than &, | or a product's gap stands outside all brackets."""
    if isinstance(tree, Leaf):
        return tree.source.kind == "OP" and tree.source.written not in "&|"
    return tree.data not in ("brackets", "call") and any(map(_has_loose_operator, tree.children))
