"""Function strings: every form but a path."""

import difflib
import re

from qqtui import limits
from qqtui.errors import InputError, fault, printable, quoted
from qqtui.functions.boolean import BooleanFunction, from_id
from qqtui.functions.composing import composed
from qqtui.functions.families import SINGLE, USAGE, family
from qqtui.functions.graphs import PROPERTIES, graph_property
from qqtui.functions.listing import read_listing

_PREFIXES = ("table", "id", "hex", "sym", "inputs", *USAGE)


def parse_string(text: str) -> BooleanFunction:
    """The function that a string names. No file is opened."""
    text = text.strip()
    if not text:
        raise InputError("the function string is empty; try exact:4:2 or x1 & (x2 | x3)")
    limits.require(len(text), limits.STRING_LENGTH, "characters in a function string")
    return _dispatch(text).named(printable(text[: 2 * limits.NAME_LENGTH]))


def _dispatch(text: str) -> BooleanFunction:
    if "@" in text:
        return _composition(text)
    lower = text.lower()
    if prefixed := re.match(r"([a-zA-Z]+)\s*:", text):
        return _prefixed(text, prefixed[1].lower(), prefixed.end())
    if lower in SINGLE:
        return BooleanFunction.from_table(SINGLE[lower]())
    if lower.startswith("0x"):
        return _hexadecimal(text, 2, None)
    if listed := re.match(r"sym\s*\(", lower):
        if not text.endswith(")"):
            raise fault(text, len(text), "a bracket is never closed")
        if crowded := re.search(r"[0-9*-]{2}", text) if "," in text else None:
            raise fault(text, crowded.start(), "each value is one digit, or * outside the promise")
        return BooleanFunction.from_weights(_digits(text[:-1], listed.end(), ", "))
    # Other digits could be an ID or hexadecimal, unless a * or - shows that they are neither.
    if re.fullmatch(r"[01 _]+", text) or (
        re.fullmatch(r"[0-9*\- _]+", text) and re.search("[*-]", text)
    ):
        return BooleanFunction.from_table(_digits(text, 0))
    if re.fullmatch(r"[0-9]+", text):
        raise InputError(_ambiguous(text))
    if text.isidentifier() and not re.fullmatch(r"[a-z][0-9]*|true|false", lower):
        # One long word is far more often a mistyped name than a formula of one variable.
        raise InputError(f"unknown function {quoted(text)}{_suggestion(lower)}")
    from qqtui.functions.formula import parse_formula

    return parse_formula(text)


def _composition(text: str) -> BooleanFunction:
    limits.require(text.count("@"), limits.COMPOSED_LEVELS, "levels of a composition")
    if empty := re.search(r"^(?=@)|(?<=@)\s*(?=@|$)", text):
        raise fault(text, empty.start(), "@ needs a function on each side, as in nae:3@nae:3")
    *outer, function = map(parse_string, text.split("@"))
    for part in reversed(outer):
        function = composed(part, function)
    return function


def _prefixed(text: str, prefix: str, start: int) -> BooleanFunction:
    if prefix == "table":
        return BooleanFunction.from_table(_digits(text, start))
    if prefix == "sym":
        return BooleanFunction.from_weights(_digits(text, start))
    if prefix == "inputs":
        return BooleanFunction.from_inputs(*read_listing(text, start))
    if prefix == "graph":
        vertices, _, name = text[start:].partition(":")
        if not name.strip():
            raise InputError(f"write {USAGE[prefix]}, with one of {', '.join(PROPERTIES)}")
        return graph_property(_number(text, start, vertices), name.strip().lower())
    if prefix == "id":
        return _paper_id(text, start)
    if prefix == "hex":
        bits, colon, _ = text[start:].partition(":")
        if not colon:
            return _hexadecimal(text, start, None)
        return _hexadecimal(text, start + len(bits) + 1, _number(text, start, bits))
    if prefix in SINGLE:
        raise fault(text, start - 1, f"{prefix} takes no parameters")
    if prefix not in USAGE:
        raise fault(text, 0, f"unknown form {quoted(prefix)}{_suggestion(prefix)}")
    if not re.fullmatch(r"[^:,]*(:[^:]*)?", text[start:]):
        raise InputError(f"cannot read {quoted(text)}: write {USAGE[prefix]}")
    numbers = []
    for part in re.split("[:,]", text[start:]):
        numbers.append(_number(text, start, part))
        start += len(part) + 1
    return family(prefix, numbers[0], numbers[1:])


def _digits(text: str, start: int, ignored: str = " _") -> str:
    if stray := re.compile(rf"[^0-9*{ignored}-]").search(text, start):
        cause = f"{quoted(stray[0])} is no output: use a digit, or * outside the promise"
        raise fault(text, stray.start(), cause)
    digits = text[start:].translate(str.maketrans("-", "*", ignored))
    if not digits:
        raise fault(text, start, "the values are missing")
    return digits


def _number(text: str, start: int, part: str, digits: int = 18) -> int:
    if not re.fullmatch(r"[0-9]+", part.strip()):
        raise fault(text, start, f"expected a whole number, not {quoted(part)}")
    limits.require(len(part.strip()), digits, "digits in a number")
    return int(part)


def _paper_id(text: str, start: int) -> BooleanFunction:
    bits, colon, digits = text[start:].partition(":")
    if not colon:
        raise fault(text, len(text), "an ID needs its number of bits, as in id:4:5865")
    n = _number(text, start, bits)
    limits.require(n, 13, "bits of an ID (use table: or hex: for more)")
    start += len(bits) + 1
    number = _number(text, start, digits, digits=2500)
    if number >> (1 << n):
        raise fault(text, start, f"an ID on {n} bits is less than 2^{1 << n}")
    return from_id(n, number)


def _hexadecimal(text: str, start: int, n: int | None) -> BooleanFunction:
    if prefixed := re.compile(r"\s*0[xX]").match(text, start):
        start = prefixed.end()
    if stray := re.compile(r"[^0-9a-fA-F _]").search(text, start):
        raise fault(text, stray.start(), f"{quoted(stray[0])} is no hexadecimal digit")
    digits = re.sub("[ _]", "", text[start:])
    if not digits:
        raise fault(text, start, "the hexadecimal digits are missing")
    if n is None:
        if len(digits).bit_count() != 1:
            raise InputError(
                f"{len(digits)} hexadecimal digits make a table of {4 * len(digits)} entries, "
                "which is no power of two; give the number of bits, as in hex:3:e8"
            )
        n = len(digits).bit_length() + 1
    limits.require(n, limits.TABLE_BITS, "bits in a truth table")
    number = int(digits, 16)
    if number >> (1 << n):
        raise fault(text, start, f"this number needs more than the {1 << n} entries of {n} bits")
    low_first = BooleanFunction.from_table(format(number, f"0{1 << n}b")[::-1])
    notes = ["hexadecimal: bit i of the number is f at input i, x1 the least significant bit"]
    if len(digits) > 1 and not digits.strip("01"):
        notes.append("its digits are all 0 or 1: if it is a binary table, write table: before it")
    return BooleanFunction.from_table(low_first.cube.transpose().ravel()).named("", *notes)


def _ambiguous(text: str) -> str:
    shown = text if len(text) <= 24 else "…"
    return (
        f"{quoted(text)} is ambiguous. Write id:n:{shown} for the paper's ID on n bits, "
        f"hex:{shown} for hexadecimal, or table:{shown} for a table with several outputs"
    )


def _suggestion(word: str) -> str:
    close = difflib.get_close_matches(word[:40], [*_PREFIXES, *SINGLE], n=1, cutoff=0.5)
    if close:
        return f"; did you mean {USAGE.get(close[0], close[0])}?"
    if re.fullmatch("[0-9a-f]{1,32}", word):
        return f"; for hexadecimal write hex:{word}"
    return f"; the forms are {', '.join([*_PREFIXES, *SINGLE])}, a formula or a file"
