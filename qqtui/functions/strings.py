"""Function strings: every form but a path."""

import re

from qqtui.functions.boolean import BooleanFunction, from_id
from qqtui.functions.families import FAMILIES, SINGLE, Form, family
from qqtui.functions.graph_properties import PROPERTIES, graph_property
from qqtui.functions.listing import read_listing
from qqtui.functions.number_lists import (
    SEPARATED_VALUES,
    VOTE,
    bare_list,
    digits_in,
    lookalike_doubt,
    weighted_vote,
)
from qqtui.functions.other_oracles.letters import read_letters
from qqtui.functions.other_oracles.via import split_via, via
from qqtui.functions.spellings import SYNONYMS, known_forms, require_one_meaning, unknown_function
from qqtui.support import files, limits
from qqtui.support.errors import InputError, fault, printable, quoted

FORMS = {
    **FAMILIES,
    "table": Form("table:VALUES", "table:0001", "the truth table, f(0...0) first"),
    "sym": Form("sym:VALUES", "sym:00100", "the output at each Hamming weight"),
    "id": Form("id:n:NUMBER", "id:4:5865", "the paper's ID on n bits"),
    "hex": Form("hex:DIGITS or hex:n:DIGITS", "hex:e8", "the table in hexadecimal, as in ABC"),
    "anf": Form("anf:POLYNOMIAL", "anf:x1*x2 + x3", "a polynomial over F2"),
    "poly": Form("poly:POLYNOMIAL", "poly:x1 + x2 - x1*x2", "a real polynomial in bits"),
    "inputs": Form("inputs:n:BITS=OUTPUT,...", "inputs:2:01=a,10=b", "each input and its output"),
}
"""Every form that starts with a word and a colon."""

_ENDING = re.compile(
    r"(?i)\.(pla|csv|tsv|txt|dat|bf|jsonl?|md|tex|truth|cnf|dnf|dimacs|np[yz]|qpy|xlsx?|ods"
    r"|blif|a[ai]g|bench)(#|$)"
)
_COMPOSITION_SIGN = re.compile(r"[∘◦○]|\\circ(?![a-zA-Z])")
_WOLFRAM_NUMBER = re.compile(r"BooleanFunction\[\s*([0-9]{1,2500})\s*,\s*([0-9]{1,9})\s*\]")
_WITH_NUMBERS = re.compile(r"[A-Za-z]{2,}\s*[(\[]\s*[0-9][0-9,\s]*[)\]]")
_ID_BITS = 13


def names_file(text: str) -> bool:
    """Whether a text is a path, be the file there or not. Other names go to strings first."""
    if (
        re.match(r"(?i)(inputs|letters|anf|poly|table|sym)\s*:", text)
        or len(text) > limits.FORMULA_LENGTH
    ):
        return False
    if _ENDING.search(text):
        return True
    if files.exists(files.split_choice(text)[0]):
        return "." in text or not _is_function(text)
    # A slash may be part of /\\, of \\/ or of a LaTeX command.
    rooted = re.match(r"(\.{0,2}|~)/|[a-zA-Z]:[/\\]|\.{1,2}\\", text)
    return bool(rooted or re.fullmatch(r"[\w.-]+(/[\w.-]*)+", text))


def _is_function(text: str) -> bool:
    try:
        parse_string(text)
    except InputError:
        return False
    return True


def resembles_function(text: str) -> bool:
    """Whether a line is meant as a function string or a path, and not as a row of a table."""
    prefixed = re.match(r"([a-z]+)\s*[:(]|0x[0-9a-f]", lower := text.lower())
    if (
        lower in SINGLE
        or _ENDING.search(text)
        or (prefixed and prefixed[1] in (*FORMS, *SYNONYMS, "my", "letters", None))
        or ((asked := split_via(text)) and resembles_function(asked[0]))
    ):
        return True
    from qqtui.functions.formula import is_formula

    return is_formula(text)


def parse_string(text: str) -> BooleanFunction:
    """The function that a string names. No file is opened."""
    text = text.strip()
    if not text:
        raise InputError("the function string is empty; try exact:4:2 or x1 & (x2 | x3)")
    limits.require(len(text), limits.STRING_LENGTH, "characters in a function string")
    # A table that was cut with no mark could be read back as another function.
    longest = 2 * limits.NAME_LENGTH
    name = text if len(text) <= longest else f"{text[:longest]}…"
    doubt = lookalike_doubt(text)
    return _dispatch(text).named(printable(name), *([f"warning: {doubt}"] if doubt else []))


def _dispatch(text: str) -> BooleanFunction:
    """Read a string as a composition, a prefixed form, a table or a formula, by its shape."""
    lower = text.lower()
    if asked := split_via(text):
        if split_via(asked[0]):
            raise InputError("a function has one oracle, so write via once")
        return via(parse_string(asked[0]), asked[1])
    if lettered := re.match(r"letters\s*:", lower):
        return read_letters(text[lettered.end() :])
    if "@" in text or (_COMPOSITION_SIGN.search(text) and not lower.startswith("inputs")):
        return _composition(text)
    if prefixed := re.match(r"([a-zA-Z]+(?:[-_][a-zA-Z]+)*)\s*:(?!=)", text):
        return _prefixed(text, re.sub("[-_]", "", prefixed[1].lower()), prefixed.end())
    if lower in SINGLE:
        return BooleanFunction.from_table(SINGLE[lower]())
    if lower.startswith("0x"):
        return _hexadecimal(text, 2, None)
    if listed := re.match(r"sym\s*\(", lower):
        if not text.endswith(")"):
            raise fault(text, len(text), "a bracket is never closed")
        return BooleanFunction.from_weights(digits_in(text[:-1], listed.end()))
    if numbered := _WOLFRAM_NUMBER.fullmatch(text):
        return _wolfram_number(text, int(numbered[1]), int(numbered[2]))
    if function := _from_numbers(text):
        return function
    _require_formula(text, lower)
    from qqtui.functions.formula import parse_formula

    return parse_formula(text)


def _from_numbers(text: str) -> BooleanFunction | None:
    """The function, if the text is only numbers and what separates them."""
    if vote := VOTE.fullmatch(text):
        return weighted_vote(vote)
    if re.search(r"[,;\[{]|^\([^)]*\s", text) and SEPARATED_VALUES.fullmatch(text):
        return bare_list(text)
    if re.fullmatch(r"-\s*1", text):
        raise InputError("-1 could be a constant sign or a table; write table:11 or table:*1")
    # Other digits could be an ID or hexadecimal, unless a * or - shows that they are neither.
    if re.fullmatch(r"[01 _]+", text) or (
        re.fullmatch(r"[0-9*\- _]+", text) and re.search("[*-]", text)
    ):
        return BooleanFunction.from_table(digits_in(text, 0))
    if re.fullmatch(r"[0-9]+", text):
        raise InputError(_ambiguous(text))
    return None


def _require_formula(text: str, lower: str) -> None:
    """One long word is far more often a mistyped name than a formula of one variable."""
    has_parameters = _WITH_NUMBERS.fullmatch(text) and re.search("[2-9]|[0-9]{2}", text)
    if has_parameters and not re.match(r"m(in|ax)terms?|sum|prod", lower):
        raise InputError(unknown_function(text))
    if not (text.isidentifier() and text.isascii()):
        return
    if re.fullmatch("([a-f][0-9]+){2,}", lower):
        product = " & ".join(re.findall("[a-f][0-9]+", lower[:80]))
        raise InputError(f"{quoted(text)} is ambiguous. Write hex:{lower[:80]} or {product}")
    if not re.fullmatch(r"([a-z]_?[0-9]+)+|[a-z]|true|false", lower):
        raise InputError(unknown_function(text))


def _composition(text: str) -> BooleanFunction:
    parts = re.split(f"@|{_COMPOSITION_SIGN.pattern}", text)
    limits.require(len(parts) - 1, limits.COMPOSED_LEVELS, "levels of a composition")
    if not all(map(str.strip, parts)):
        raise InputError("@ needs a function on each side, as in nae:3@nae:3")
    if "@" not in text and any(re.search(r"^\W*[a-zA-Z]_?[0-9]*\W*$", part) for part in parts):
        raise InputError("∘ composes two functions, as in or:2 ∘ and:2; for AND write &")
    *outer, function = map(parse_string, parts)
    for part in reversed(outer):
        function = part @ function
    return function


def _prefixed(text: str, prefix: str, start: int) -> BooleanFunction:
    """The function in a string that starts with a word and a colon."""
    if prefix == "table":
        return BooleanFunction.from_table(digits_in(text, start))
    if prefix == "sym":
        return BooleanFunction.from_weights(digits_in(text, start))
    if prefix in ("anf", "poly"):
        from qqtui.functions.formula import parse_formula

        return parse_formula(text, start, "F2" if prefix == "anf" else "reals")
    if prefix == "inputs":
        return BooleanFunction.from_inputs(*read_listing(text, start))
    if prefix == "graph":
        vertices, _, name = text[start:].partition(":")
        if not name.strip():
            raise InputError(f"write {FAMILIES[prefix].usage}, with one of {', '.join(PROPERTIES)}")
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
    return _of_family(text, prefix, start)


def _of_family(text: str, prefix: str, start: int) -> BooleanFunction:
    name, negated = SYNONYMS.get(prefix, (prefix, False))
    if name == "my":
        raise fault(text, 0, "a kept function is in your store: pass store=qqtui.Store()")
    if name not in FAMILIES:
        raise fault(text, 0, f"unknown form {quoted(prefix)}; {known_forms()}")
    if not re.fullmatch(r"[^:,]*(:[^:]*)?", text[start:]):
        raise InputError(f"cannot read {quoted(text)}: write {FAMILIES[name].usage}")
    numbers = []
    for part in re.split("[:,]", text[start:]):
        numbers.append(_number(text, start, part))
        start += len(part) + 1
    require_one_meaning(prefix, numbers[0])
    function = family(name, numbers[0], numbers[1:])
    return function.negated() if negated else function


def _wolfram_number(text: str, number: int, n: int) -> BooleanFunction:
    """Wolfram's numbering, as of the rules of cellular automata: bit x of the number is f(x)."""
    limits.require(n, _ID_BITS, "bits of a numbered function (use table: or hex: for more)")
    if number >> (1 << n):
        raise fault(text, text.index("[") + 1, f"a number on {n} bits is less than 2^{1 << n}")
    function = BooleanFunction.from_table(format(number, f"0{1 << n}b")[::-1])
    return function.named("", "Wolfram's number: its last binary digit is f(0...0)")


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
    limits.require(n, _ID_BITS, "bits of an ID (use table: or hex: for more)")
    start += len(bits) + 1
    number = _number(text, start, digits, digits=2500)
    if number >> (1 << n):
        raise fault(text, start, f"an ID on {n} bits is less than 2^{1 << n}")
    return from_id(n, number)


def _hexadecimal(text: str, start: int, n: int | None) -> BooleanFunction:
    """The truth table in some hexadecimal digits, on `n` bits if that is stated."""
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
