"""Outputs: integers and short labels."""

import re
from collections.abc import Iterable
from decimal import Decimal
from numbers import Integral

import numpy as np

from qqtui.support import limits
from qqtui.support.errors import InputError, quoted

Output = int | str

LARGEST_DIGIT = 9
"""A truth table holds one digit for each input, and so outputs up to this."""

_INTEGER = re.compile(r"0|-?[1-9][0-9]*")
_LARGEST = 10**limits.OUTPUT_DIGITS


def as_output(given: object) -> Output:
    """The one form of an output. Two outputs are equal just when they print alike.

    >>> as_output("12"), as_output("012"), as_output(True), as_output("yes")
    (12, '012', 1, 'yes')
    """
    if isinstance(given, str) and _INTEGER.fullmatch(given):
        limits.require(len(given.lstrip("-")), limits.OUTPUT_DIGITS, "digits in an output")
        return int(given)
    if isinstance(given, Integral | np.bool_):
        if abs(int(given)) >= _LARGEST:
            digits = Decimal(int(given)).adjusted() + 1
            limits.require(digits, limits.OUTPUT_DIGITS, "digits in an output")
        return int(given)
    if not isinstance(given, str):
        raise InputError(f"an output is an integer or a label; got {quoted(repr(given))}")
    limits.require(len(given), limits.LABEL_LENGTH, f"characters in the label {quoted(given)}")
    if not given or given != given.strip() or not given.isprintable():
        raise InputError(
            f"a label is printable text with no space at its ends; got {quoted(given)}"
        )
    return str(given)


def in_order(outputs: Iterable[Output]) -> tuple[Output, ...]:
    """The distinct outputs: integers by value, then labels as text."""
    return tuple(sorted(set(outputs), key=lambda output: (isinstance(output, str), output)))


def all_digits(outputs: Iterable[Output]) -> bool:
    return all(isinstance(output, int) and 0 <= output <= LARGEST_DIGIT for output in outputs)


def codes_of(outputs: tuple[Output, ...]) -> tuple[int, ...]:
    """What arrays hold in place of these outputs: the digits themselves, or else their places."""
    return tuple(map(int, outputs)) if all_digits(outputs) else tuple(range(len(outputs)))
