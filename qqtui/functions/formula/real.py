"""From the tokens of a real polynomial, or of a comparison, to its function."""

import re
from collections.abc import Mapping, Sequence
from math import comb

import numpy as np

from qqtui.functions.bits import bit_string, variable_bit, weights
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.formula import variables
from qqtui.functions.formula.arithmetic import Calculator, require_affordable
from qqtui.functions.formula.exact_values import Values
from qqtui.functions.formula.tokens import Token, names_in
from qqtui.functions.outputs import LARGEST_DIGIT
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError, fault

_SUM_OF_PRODUCTS = re.compile("e([0-9]{1,3})")
_SIGN = re.compile("s([1-9][0-9]?)")


def read_real(
    tokens: list[Token], text: str, declared: Sequence[str], modulus: int, is_stated: bool
) -> tuple[BooleanFunction, dict[str, int]]:
    """The function, and the bit of each variable.

    Unless it `is_stated` to be a polynomial or is a remainder, its values must be 0 and 1.
    """
    names = {name.lower() for name in names_in(tokens)}
    if not names and not is_stated:
        raise InputError("this has numbers and no variable; for a truth table write table: first")
    # `info` writes ek for the sum of all products of k bits.
    sums = {name for name in names if _SUM_OF_PRODUCTS.fullmatch(name) and name not in declared}
    if sums == names and sums and not declared:
        cause = "ek may be the sum of all products of k bits; name the bits, as in f(x1, ..., x4) ="
        raise fault(text, tokens[0].position, cause)
    sums = sums if declared else set()
    places = variables.places(names - sums, declared)
    n = max(places.values(), default=0)
    require_affordable(tokens, n)
    columns = _bit_columns(n, places)
    for name in sums:
        counts = np.array([comb(weight, int(name[1:])) for weight in range(n + 1)])
        columns[name] = Values.whole(counts[weights(n)])
    values = Calculator(tokens, text, columns, modulus).values()
    outputs = None if values.integers is None else np.broadcast_to(values.integers, 1 << n)
    has_bits = outputs is not None and outputs.min() >= 0 and outputs.max() <= 1
    if not has_bits and not declared and (in_signs := _from_spectrum(tokens, text, names)):
        return in_signs, {}
    is_remainder = bool(modulus) or any(token.value == "modulo" for token in tokens)
    if outputs is None or not (has_bits or is_stated or is_remainder):
        raise _no_output(values, n, is_whole=outputs is not None)
    return _with_outputs(n, outputs), places


def _bit_columns(n: int, places: Mapping[str, int]) -> dict[str, Values]:
    inputs = np.arange(1 << n)
    return {name: Values.whole(inputs & variable_bit(n, i) > 0) for name, i in places.items()}


def _from_spectrum(tokens: list[Token], text: str, names: set[str]) -> BooleanFunction | None:
    """The function whose Fourier expansion this is, if it is in s1, s2, ... and is always ±1."""
    if not names or not all(map(_SIGN.fullmatch, names)):
        return None
    places = {name: int(name[1:]) for name in names}
    require_affordable(tokens, n := max(places.values()))
    signs = {
        name: Values.whole(1 - 2 * bits.numerators)
        for name, bits in _bit_columns(n, places).items()
    }
    values = Calculator(tokens, text, signs).values().integers
    if values is None or (np.abs(values) != 1).any():
        return None
    note = "a Fourier expansion: (-1)^f in the signs si = (-1)^xi"
    return BooleanFunction.from_table((1 - values) // 2).named("", note)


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
