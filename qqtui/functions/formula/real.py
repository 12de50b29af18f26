"""From the tokens of a real polynomial, a Fourier expansion or a comparison, to its function."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import comb

import numpy as np

from qqtui.functions.bits import bit_string, variable_bit, weights
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.formula import products, syntax, variables
from qqtui.functions.formula.arithmetic import Calculator, compares
from qqtui.functions.formula.exact_values import Values
from qqtui.functions.formula.tokens import Token, names_in
from qqtui.functions.oracle import bit_signs
from qqtui.functions.outputs import LARGEST_DIGIT
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError, fault

SUM_OF_PRODUCTS = re.compile(r"e([0-9]+)(\(s\))?")
"""`info` writes ek for the sum of all products of k bits, and ek(s) for that of k signs."""
SIGN = re.compile("s[1-9][0-9]*")
NAME_THE_BITS = "ek may be the sum of all products of k bits; name the bits, as in f(x1, ..., x4) ="
_FOURIER = "a Fourier expansion: (-1)^f in the signs si = (-1)^xi"
# How far above its degree the number of bits of a symmetric function is looked for.
_DEGREE_GAP = 3


class RealFormula:
    """Arithmetic in bits, or else in their signs. With a `modulus`, equality is congruence.

    Unless it `is_stated` to be a polynomial or is a remainder, its values must be 0 and 1, or ±1.
    """

    def __init__(self, tokens: list[Token], text: str, modulus: int, is_stated: bool) -> None:
        if modulus:
            tokens = [replace(t, value="=") if t.value == "iff" else t for t in tokens]
        self._tokens, self._text, self._modulus = tokens, text, modulus
        self._names = {name.lower() for name in names_in(tokens)}
        if not self._names and not is_stated:
            cause = "this has numbers and no variable; for a truth table write table: first"
            raise InputError(cause)
        self._tree = syntax.parsed(products.in_arithmetic(tokens), text, is_arithmetic=True)
        self._is_stated = is_stated
        self._is_remainder = bool(modulus) or any(token.value == "modulo" for token in tokens)

    def read(self, declared: Sequence[str]) -> tuple[BooleanFunction, dict[str, int]]:
        """The function, and the bit of each variable. `declared` are those before `=`."""
        own = self._names - set(declared)
        sums = set(filter(SUM_OF_PRODUCTS.fullmatch, own))
        if sums and sums == self._names:
            return self._symmetric(len(declared)), {}
        sums = {name for name in sums if declared or "(" in name}
        signs = set(filter(SIGN.fullmatch, own))
        if signs and signs == self._names:
            places = variables.places({f"x{name[1:]}" for name in signs}, declared)
            as_signs = {name: places[f"x{name[1:]}"] for name in signs}
            function = self._spectrum(max(places.values()), as_signs)
            if function and not function.warnings:
                return function, places
        places = variables.places(self._names - sums, declared)
        n = max(places.values(), default=0)
        columns = self._bits(n, places)
        columns |= {name: Values.whole(_sum_of_products(name, n)[weights(n)]) for name in sums}
        values = self._values(columns)
        outputs = None if values.integers is None else np.broadcast_to(values.integers, 1 << n)
        has_bits = outputs is not None and outputs.min() >= 0 and outputs.max() <= 1
        if outputs is not None and (has_bits or self._is_stated or self._is_remainder):
            return _with_outputs(n, outputs), places
        if not sums and (function := self._spectrum(n, places)):
            return _with_sign_doubt(function), places
        raise _no_output(values, n, is_whole=outputs is not None)

    def _bits(self, n: int, places: Mapping[str, int]) -> dict[str, Values]:
        limits.require(n, limits.TABLE_BITS, "variables in a formula")
        steps = len(self._tokens) << n
        limits.require(steps, limits.POLYNOMIAL_STEPS, "symbols × inputs of a polynomial")
        inputs = np.arange(1 << n)
        return {name: Values.whole(inputs & variable_bit(n, i) > 0) for name, i in places.items()}

    def _values(self, columns: Mapping[str, Values]) -> Values:
        calculator = Calculator(self._text, columns, self._modulus)
        values = calculator.values(self._tree)
        if self._modulus and not compares(self._tokens):
            return calculator.remainder(values, Fraction(self._modulus), len(self._text))
        return values

    def _spectrum(self, n: int, places: Mapping[str, int]) -> BooleanFunction | None:
        """The function whose Fourier expansion this is, if on signs it is always ±1, or a bit."""
        is_logic = any(token.kind in ("NOT", "PRIME", "CALL") for token in self._tokens)
        if is_logic or self._is_remainder or compares(self._tokens):
            return None
        signs = {s: Values.whole(bit_signs(x.numerators)) for s, x in self._bits(n, places).items()}
        try:
            values = self._values(signs).integers
        except InputError:  # it is then read in bits, or their fault is the one to report
            return None
        if values is not None and set(np.unique(values)) == {0, 1}:
            doubt = "warning: the variables are read as ±1, with -1 the bit 1; the values are bits"
            return BooleanFunction.from_table(values).named("", doubt)
        if values is None or (np.abs(values) != 1).any():
            return None
        table = np.broadcast_to((1 - values) // 2, 1 << n)
        return BooleanFunction.from_table(table).named("", _FOURIER)

    def _symmetric(self, n: int) -> BooleanFunction:
        """A polynomial in e1, e2, ... If `n` is 0, its values must fit just one number of bits."""
        degree = max(variables.index_number(name[1:].removesuffix("(s)")) for name in self._names)
        limits.require(degree, limits.SYMMETRIC_BITS, "bits of a symmetric function")
        in_signs = any("(" in name for name in self._names)
        fitting = []
        for bits in [n] if n else range(max(degree, 1), degree + _DEGREE_GAP + 1):
            values = self._values({s: Values.whole(_sum_of_products(s, bits)) for s in self._names})
            outputs = [] if values.integers is None else values.integers.tolist()
            if in_signs and set(outputs) <= {1, -1}:
                outputs = [(1 - sign) // 2 for sign in outputs]
            elif in_signs:
                continue
            largest = LARGEST_DIGIT if n and (self._is_stated or self._is_remainder) else 1
            if outputs and min(outputs) >= 0 and max(outputs) <= largest:
                fitting.append(BooleanFunction.from_weights("".join(map(str, outputs))))
            elif n and outputs and largest > 1:
                limits.require(n, limits.TABLE_BITS, "variables in a formula")
                return _with_outputs(n, np.array(outputs)[weights(n)])
        if n and not fitting:
            wanted = "±1" if in_signs else "0 or 1"
            raise InputError(f"on {n} bits this polynomial is not always {wanted}")
        if len(fitting) != 1 or (not n and compares(self._tokens)):
            cause = NAME_THE_BITS
            if len(fitting) > 1:
                cause = f"this fits {fitting[0].n} bits and {fitting[1].n}: {cause}"
            raise fault(self._text, self._tokens[0].position, cause)
        note = _FOURIER if in_signs else "ek is the sum of all products of k bits"
        return fitting[0].named("", note)


def _sum_of_products(name: str, n: int) -> Ints:
    """The value of ek, or of ek(s), at each Hamming weight: a binomial, or Krawtchouk's sum."""
    k = variables.index_number(name[1:].removesuffix("(s)"))
    limits.require(k, limits.SYMMETRIC_BITS, "bits of a symmetric function")
    values = [comb(weight, k) for weight in range(n + 1)]
    if name.endswith("(s)"):
        values = [
            sum((-1) ** j * comb(weight, j) * comb(n - weight, k - j) for j in range(k + 1))
            for weight in range(n + 1)
        ]
    limits.require(max(map(abs, values)), limits.POLYNOMIAL_VALUE, "a number in a polynomial")
    return np.array(values)


def _with_sign_doubt(function: BooleanFunction) -> BooleanFunction:
    """Some authors take +1 for true. That gives the dual function, which may be another."""
    dual = BooleanFunction.from_table(1 - function.table[::-1])
    doubt = "warning: -1 is read as the bit 1, in the variables and the value; if +1 is, write "
    if dual == function or function.warnings:
        return function
    return function.named("", doubt + "2x - 1 for each variable x, and > 0 at the end")


def _no_output(values: Values, n: int, is_whole: bool) -> InputError:
    numerators, denominator = np.broadcast_to(values.numerators, 1 << n), values.denominator
    wrong = ~np.isin(numerators, (0, denominator)) if is_whole else numerators % denominator != 0
    x = int(wrong.argmax())
    value = Values(numerators[x : x + 1], denominator).number
    start = f"as a real polynomial this is {value} on {bit_string(n, x) or 'every input'}"
    if not is_whole:
        return InputError(f"{start}, and an output must be a whole number")
    return InputError(
        f"{start}, and not 0 or 1. Write ~ for NOT; or, if such outputs are meant, poly: in front"
    )


def _with_outputs(n: int, outputs: Ints) -> BooleanFunction:
    if outputs.min() >= 0 and outputs.max() <= LARGEST_DIGIT:
        return BooleanFunction.from_table(outputs)
    limits.require(1 << n, limits.PROBLEM_INPUTS, "inputs, where outputs are not all digits")
    return BooleanFunction.from_inputs(n, dict(enumerate(outputs.tolist())))
