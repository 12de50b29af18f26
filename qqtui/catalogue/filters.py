"""The catalogue's filter: conditions such as `QE<D`, words such as `proven`, and plain text."""

import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qqtui import limits
from qqtui.errors import InputError, quoted
from qqtui.functions.bits import Floats

COLUMNS = ("n", "d", "qe", "na", "deg", "f2", "pairs", "parity", "lower", "upper")
FLAGS = ("proven", "numerical", "beats", "atlas")
Mask = NDArray[np.bool_]

_ALIASES = {"q_e": "qe", "qena": "na", "q_e^na": "na", "qe^na": "na", "degree": "deg"}
_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "!=": lambda a, b: (a < b) | (a > b),
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_NUMBER = r"(?:[0-9]{1,9}\.?[0-9]{0,15}|\.[0-9]{1,15})"


def select(
    text: str, size: int, columns: Mapping[str, Floats], containing: Callable[[str], Mask]
) -> Mask:
    """The rows that meet every term. An unknown value is NaN, and meets no condition."""
    limits.require(len(text), 200, "characters in a filter")
    tidy = text.lower().replace("≤", "<=").replace("≥", ">=").replace("==", "=")
    chosen, words = np.ones(size, dtype=bool), []
    for term in re.sub(r"\s*(<=|>=|!=|[<>=])\s*", r"\1", tidy).split():
        parts = re.split("(<=|>=|!=|[<>=])", term.rstrip(","))
        if len(parts) > 1:
            values = [_operand(part, term, columns) for part in parts[::2]]
            for left, comparison, right in zip(values, parts[1::2], values[1:], strict=False):
                chosen &= _COMPARISONS[comparison](left, right)
        elif term.removeprefix("!") in FLAGS:
            chosen &= (columns[term.removeprefix("!")] == 1) != term.startswith("!")
        else:
            words.append(term)
    return chosen & containing(" ".join(words)) if words else chosen


def _operand(text: str, term: str, columns: Mapping[str, Floats]) -> Floats | float:
    if re.fullmatch(_NUMBER, text):
        return float(text)
    name, slash, divisor = text.partition("/")
    name = _ALIASES.get(name, name)
    if name not in COLUMNS and not re.fullmatch("p[1-9][0-9]{0,2}", name):
        found = f"{quoted(name)} is no column" if name else f"{quoted(term)} lacks a side"
        raise InputError(f"{found}; compare numbers, {', '.join(COLUMNS)} and p1, p2, ...")
    if slash and not re.fullmatch("[1-9][0-9]{0,3}", divisor):
        raise InputError(f"divide by a whole number, as in QE<=D/2; got {quoted(text)}")
    return columns.get(name, np.nan) / int(divisor or 1)
