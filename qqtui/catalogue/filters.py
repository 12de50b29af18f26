"""The catalogue's filter: conditions such as `QE<D`, words such as `proven`, and plain text.

A term has three outcomes on a row: it holds for every value that the proven ranges allow, it holds
for none, or it is open. Numerical values then decide what they can of the open ones.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qqtui import limits
from qqtui.catalogue.ranges import COLUMNS, Columns, Range, at_most, likely_range, proven_range
from qqtui.errors import InputError, quoted

FLAGS = ("proven", "numerical", "beats", "atlas")
UNKNOWN = "?"
# This word keeps the rows that the terms before it leave undecided; with none, an unproven Q_E.
_UNDECIDED = "undecided"
Mask = NDArray[np.bool_]

# The headings of an exported table name the same columns.
_ALIASES = {"q_e": "qe", "qena": "na", "q_e^na": "na", "qe^na": "na", "nonadaptive": "na"}
_ALIASES |= {"degree": "deg", "f2_degree": "f2"}
_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!=", "==": "="}
_SIGN = "(<=|>=|!=|[<>=])"
_NUMBER = r"(?:[0-9]{1,9}\.?[0-9]{0,15}|\.[0-9]{1,15})"
_Ranges = Callable[[Columns, str], Range]


class Selection(NamedTuple):
    """`numerical` rows are chosen with no proof. `undecided` ones are left out with none."""

    chosen: Mask
    numerical: Mask
    undecided: Mask


class _Verdict(NamedTuple):
    """Where a term surely holds, and where it surely fails."""

    holds: Mask
    fails: Mask

    def negated(self) -> "_Verdict":
        return _Verdict(self.fails, self.holds)


class _Side(NamedTuple):
    """`column` is empty unless the side is a column by itself."""

    column: str
    range: Range


def select(text: str, columns: Columns, containing: Callable[[str], Mask]) -> Selection:
    """The rows that meet every term."""
    limits.require(len(text), 200, "characters in a filter")
    text = text.lower()
    for spelling, sign in _SPELLINGS.items():
        text = text.replace(spelling, sign)
    terms, words = [], []
    for term in re.sub(rf"\s*{_SIGN}\s*", r"\1", text).split():
        if (
            re.search(_SIGN, term)
            or term.rstrip(",").removeprefix("!") in FLAGS
            or term == _UNDECIDED
        ):
            terms.append(term.rstrip(","))
        else:
            words.append(term)
    named = containing(" ".join(words)) if words else np.ones(len(columns["n"]), dtype=bool)
    proven, possible, chosen = named.copy(), named.copy(), named.copy()
    if terms[:1] == [_UNDECIDED]:
        terms[0] = f"qe={UNKNOWN}"
    for term in terms:
        if term == _UNDECIDED:
            chosen = possible & ~chosen
            proven, possible = chosen.copy(), chosen.copy()
            continue
        for verdict in _verdicts(term, columns, proven_range):
            proven &= verdict.holds
            possible &= ~verdict.fails
        for verdict in _verdicts(term, columns, likely_range):
            chosen &= verdict.holds
    return Selection(chosen, chosen & ~proven, possible & ~chosen)


def column_named(text: str) -> str:
    """The column that a user means by `QE`, `Q_E` or `degree`."""
    return _ALIASES.get(name := text.strip().lower(), name)


def _verdicts(term: str, columns: Columns, ranges: _Ranges) -> Iterator[_Verdict]:
    parts = re.split(_SIGN, term)
    if len(parts) == 1:
        verdict = _flag(term.removeprefix("!"), columns)
        yield verdict.negated() if term.startswith("!") else verdict
    elif parts[1:] in (["=", UNKNOWN], ["!=", UNKNOWN]):
        known_by = proven_range if column_named(parts[0]) == "qe" else likely_range
        low, high = _side(parts[0], term, columns, known_by).range
        verdict = _Verdict(low != high, low == high)
        yield verdict if parts[1] == "=" else verdict.negated()
    else:
        sides = [_side(part, term, columns, ranges) for part in parts[::2]]
        for left, sign, right in zip(sides, parts[1::2], sides[1:], strict=False):
            yield _compare(left, sign, right)


def _flag(name: str, columns: Columns) -> _Verdict:
    if name == "beats":  # a statement about the function; the others are about what is known
        exact, parity = (_Side(each, proven_range(columns, each)) for each in ("qe", "parity"))
        return _compare(exact, "<", parity)
    return _Verdict(columns[name] == 1, columns[name] != 1)


def _compare(left: _Side, sign: str, right: _Side) -> _Verdict:
    if sign in (">", "<="):
        verdict = _less(right, left)
    elif sign in ("<", ">="):
        verdict = _less(left, right)
    else:
        less, more = _less(left, right), _less(right, left)
        differ = less.holds | more.holds
        if left.column in COLUMNS or right.column in COLUMNS:  # a whole number must fit between
            low = np.maximum(left.range.low, right.range.low)
            differ |= np.ceil(low) > np.minimum(left.range.high, right.range.high)
        verdict = _Verdict(differ, less.fails & more.fails)
    return verdict if sign in ("<", ">", "!=") else verdict.negated()


def _less(left: _Side, right: _Side) -> _Verdict:
    never = bool(left.column) and at_most(right.column, left.column)
    return _Verdict(left.range.high < right.range.low, (left.range.low >= right.range.high) | never)


def _side(text: str, term: str, columns: Columns, ranges: _Ranges) -> _Side:
    if re.fullmatch(_NUMBER, text):
        return _Side("", Range(number := np.array([float(text)]), number))
    name, slash, divisor = text.partition("/")
    name = column_named(name)
    if name not in COLUMNS and not re.fullmatch("p[1-9][0-9]{0,2}", name):
        found = f"{quoted(name)} is no column" if name else f"{quoted(term)} lacks a side"
        raise InputError(f"{found}; compare numbers, {', '.join(COLUMNS)} and p1, p2, ...")
    if not slash:
        return _Side(name, ranges(columns, name))
    if not re.fullmatch("[1-9][0-9]{0,3}", divisor):
        raise InputError(f"divide by a whole number, as in QE<=D/2; got {quoted(text)}")
    return _Side("", Range(*(end / int(divisor) for end in ranges(columns, name))))
