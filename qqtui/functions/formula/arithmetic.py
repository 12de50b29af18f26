"""Real polynomials in bits, and comparisons of them: `x1 + x2 - x1*x2`, `x1 + x2 + x3 >= 2`."""

import operator
import re
from collections.abc import Callable, Mapping
from fractions import Fraction

import numpy as np

from qqtui.functions.formula.exact_values import Values
from qqtui.functions.formula.tokens import SYMBOL, Reader, Token, any_symbol
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError, fault, quoted

_SIGNS = {
    "minus": "- − –",
    "divide": "/",
    "modulo": r"% mod \bmod",
    "<": r"< \lt",
    ">": r"> \gt",
    "<=": r"<= ≤ ⩽ \le \leq",
    ">=": r">= ≥ ⩾ \ge \geq",
    "xnor": "=",
}
_MEANING = {sign: name for name, signs in _SIGNS.items() for sign in signs.split()}
_SIGN = any_symbol(_MEANING)
_POWER = re.compile(r"(?:\^|\*\*)\s*(?:([0-9]{1,2})(?![0-9])|\{([0-9]{1,2})\})")
_FRACTION = re.compile(r"\\[td]?frac\{([0-9]{1,18})\}\{([1-9][0-9]{0,17})\}")
_NUMBER = re.compile(r"(?![0-9]+[eE][0-9]|0[bx][0-9a-fA-F])[0-9]{1,18}(?:\.[0-9]{1,18})?(?![0-9.])")
_COMPARISONS: dict[str, Callable[[Ints, int], Ints]] = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "xnor": operator.eq,
    "differs": operator.ne,
}
_TIMES = ("*", "∗", "·", "⋅", "×", r"\cdot", r"\times")
_TRUE = Values.constant(Fraction(1))


class ArithmeticReader(Reader):
    """It knows numbers, and the signs of arithmetic, besides all that a formula may hold."""

    def _next(self) -> list[Token]:
        start = self._at
        if found := self._match(_POWER):
            token = Token("POWER", found[1] or found[2], start, found[0])
        elif found := self._match(_FRACTION):
            token = Token("NUMBER", f"{found[1]}/{found[2]}", start, found[0])
        elif found := self._match(_NUMBER):
            token = Token("NUMBER", found[0], start, found[0])
        elif (found := self._match(_SIGN)) and self._is_longer_than_any_arrow(found):
            token = Token("OP", _MEANING[found[0]], start, found[0])
        else:
            return super()._next()
        self._at = found.end()
        return [token]

    def _is_longer_than_any_arrow(self, sign: re.Match[str]) -> bool:
        other = self._match(SYMBOL)
        return other is None or other.end() < sign.end()

    @property
    def _after_operand(self) -> bool:
        is_number = bool(self._tokens) and self._tokens[-1].kind in ("NUMBER", "POWER")
        return is_number or super()._after_operand


def shows_arithmetic(tokens: list[Token]) -> bool:
    """Whether the tokens cannot be a formula of logic: they subtract, scale, or order sums."""
    signs = {token.value for token in tokens if token.kind == "OP"}
    numbers = {token.value for token in tokens if token.kind in ("NUMBER", "POWER")}
    orders_sums = not signs.isdisjoint(("<", ">", "<=", ">=")) and ("plus" in signs or numbers)
    return bool(numbers - {"0", "1"} or signs & {"minus", "divide", "modulo"} or orders_sums)


def compares(tokens: list[Token]) -> bool:
    return any(token.kind == "OP" and token.value in (*_COMPARISONS, "iff") for token in tokens)


class Calculator:
    """Evaluates tokens by recursive descent, with Python's precedence.

    `columns` has the values of each variable. With a `modulus`, equality is congruence.
    """

    def __init__(
        self, tokens: list[Token], text: str, columns: Mapping[str, Values], modulus: int = 0
    ) -> None:
        self._tokens = [*tokens, Token("END", "", len(text))]
        self._text, self._columns, self._modulus, self._place = text, columns, modulus, 0

    def values(self) -> Values:
        found = self._either()
        if self._next.kind != "END":
            raise self._unexpected()
        if self._modulus and not compares(self._tokens):
            return self._remainder(found, Fraction(self._modulus), self._next)
        return found

    @property
    def _next(self) -> Token:
        return self._tokens[self._place]

    def _take(self) -> Token:
        self._place += 1
        return self._tokens[self._place - 1]

    def _is_next(self, *operators: str) -> bool:
        return self._next.kind == "OP" and self._next.value in operators

    def _fault(self, token: Token, cause: str) -> InputError:
        return fault(self._text, token.position, cause)

    def _unexpected(self) -> InputError:
        token = self._next
        if token.kind == "END":
            return self._fault(token, "the formula ends too early")
        return self._fault(
            token, f"unexpected {quoted(token.written or token.value)} in arithmetic"
        )

    def _truth(self, values: Values, token: Token) -> Values:
        """The values as bits, which the operator in `token` needs."""
        bits = values.integers
        if bits is None or bits.min() < 0 or bits.max() > 1:
            cause = f"{token.written} needs values that are 0 or 1, such as a comparison's"
            raise self._fault(token, cause)
        return Values.whole(bits)

    def _joined(self, name: str, operand: Callable[[], Values]) -> Values:
        """Operands with AND or OR between them."""
        start = self._place
        found = operand()
        while self._is_next(name):
            end, token = self._place, self._take()
            left, right = self._truth(found, token), self._truth(operand(), token)
            if token.written in "&|":
                self._require_simple(token, (start, end), (end + 1, self._place))
            found = left * right if name == "and" else _TRUE - (_TRUE - left) * (_TRUE - right)
            start = end + 1
        return found

    def _require_simple(self, sign: Token, *spans: tuple[int, int]) -> None:
        """Python and C disagree on how & and | bind beside a comparison, so brackets must say."""
        for start, end in spans:
            depth = 0
            for token in self._tokens[start:end]:
                depth += (token.kind == "OPEN") - (token.kind == "CLOSE")
                if token.kind == "OP" and not depth and token.written not in "&|":
                    cause = f"put brackets around each side of {sign.written}"
                    raise self._fault(sign, cause)

    def _either(self) -> Values:
        return self._joined("or", lambda: self._joined("and", self._negation))

    def _negation(self) -> Values:
        if self._next.kind == "NOT" and self._next.written.lower() == "not":
            token = self._take()
            return _TRUE - self._truth(self._negation(), token)
        return self._comparison()

    def _comparison(self) -> Values:
        left, holds = self._sum(), None
        while self._is_next(*_COMPARISONS) or (self._modulus and self._is_next("iff")):
            sign, right = self._take(), self._sum()
            difference = left - right
            if self._modulus:
                difference = self._remainder(difference, Fraction(self._modulus), sign)
                if sign.value not in ("xnor", "differs", "iff"):
                    raise self._fault(sign, "put brackets around what is taken modulo a number")
            test = _COMPARISONS.get(sign.value, operator.eq)
            holds = (holds or _TRUE) * Values.whole(test(difference.numerators, 0))
            left = right
        return holds or left

    def _sum(self) -> Values:
        found = self._product()
        while self._is_next("plus", "minus"):
            sign = self._take()
            found = found + self._product() if sign.value == "plus" else found - self._product()
        return found

    def _product(self) -> Values:
        """Factors that are multiplied, divided or reduced modulo a number, from left to right."""
        found = self._signed()
        while True:
            token = self._next
            if token.written in _TIMES or self._is_next("divide", "modulo"):
                self._take()
            elif token.kind not in ("NAME", "OPEN") and token.written != "bar":
                return found
            factor = self._signed()
            if token.value not in ("divide", "modulo") or token.kind != "OP":
                found *= factor
            elif not factor.number:
                raise self._fault(token, "divide only by a number that is not 0")
            elif token.value == "divide":
                found *= Values.constant(1 / factor.number)
            else:
                found = self._remainder(found, factor.number, token)

    def _remainder(self, values: Values, modulus: Fraction, token: Token) -> Values:
        if (integers := values.integers) is None or modulus.denominator > 1 or modulus < 1:
            raise self._fault(token, "a remainder needs whole numbers, and a positive modulus")
        return Values.whole(np.mod(integers, modulus.numerator))

    def _signed(self) -> Values:
        """A factor, with any sign or negation before it and any power after it."""
        if self._is_next("plus", "minus"):
            return self._signed() if self._take().value == "plus" else -self._signed()
        if self._next.kind == "NOT" and self._next.written.lower() != "not":
            token = self._take()
            return _TRUE - self._truth(self._signed(), token)
        first, found = self._next, self._atom()
        if self._next.kind == "PRIME":
            return _TRUE - self._truth(found, self._take())
        if self._next.kind != "POWER":
            return found
        if first.kind == "NAME" and first.value.isalpha():
            raise self._fault(self._next, "a superscript could be a power or an index")
        power = _TRUE
        for _ in range(int(self._take().value)):
            power *= found
        return power

    def _atom(self) -> Values:
        if self._next.kind in ("NUMBER", "CONSTANT"):
            return Values.constant(Fraction(self._take().value))
        if self._next.kind == "NAME":
            return self._columns[self._take().value.lower()]
        if self._next.kind != "OPEN":
            raise self._unexpected()
        self._take()
        found = self._either()
        if self._next.kind != "CLOSE":
            raise self._unexpected()
        self._take()
        return found


def require_affordable(tokens: list[Token], n: int) -> None:
    limits.require(n, limits.TABLE_BITS, "variables in a formula")
    limits.require(len(tokens) << n, limits.POLYNOMIAL_STEPS, "symbols × inputs of a polynomial")
