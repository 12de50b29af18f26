"""Indexed formulas such as `OR(x[i] & x[i+1] for i=1..4)`, written out as plain ones.

Indices and ranges are read by the grammar of arithmetic, and the result by that of formulas.
"""

import re
from collections.abc import Iterator, Sequence

from qqtui.functions.formula.variables import LETTER, call_of, names_call
from qqtui.support import limits
from qqtui.support.arithmetic.expressions import Expression
from qqtui.support.arithmetic.loops import (
    Assignment,
    Loop,
    NoValueError,
    assignments,
    bound_names,
    closing_brackets,
    inner_loops,
    parse_loops,
    parse_with_variables,
    spelt,
    whole_value,
    without_inner_loops,
)
from qqtui.support.errors import InputError, fault, quoted
from qqtui.support.rewriting import Rewriting

_NAME = re.compile(r"[^\W\d]\w*")
_PIECE = re.compile(r"\\[a-zA-Z]+|(?P<word>[^\W\d]\w*)|(?P<power>\b[0-9]+\s*(\^|\*\*)\s*)?[(\[{]")
_BRACKET = re.compile(r"\s*[(\[]")
_ARRAY = re.compile(r"([^\W\d]\w*)((?:\[[^\[\]]*\])+)")
_COMPUTED_INDEX = re.compile(r"[\w\]]\[(?=[^\]]{0,99}[-+*/%])[-+*/%^0-9\s(),]{1,200}\]")
_WRAPPED_INDEX = re.compile(r"\b(\w+)\[[^\[\]]{1,200}%\s*([0-9]+)\s*\]")
_PYTHON_LOOP = re.compile(r"\sfor\s+(\w+)\s+in\b")
_SUM = re.compile(r"(?i)\bsum\s*[(\[]")
_NUMBERS = r"[\w\s+\-*/()]{1,200}"
_BEFORE_A_SUM = re.compile(rf"(?i)({_NUMBERS}?)(?:[<>≤≥≠]|[=!]=)=?\s*sum\b")
_AFTER_A_SUM = re.compile(rf"(?:[<>=≤≥≠%/]|\bmod\b)({_NUMBERS}[\[{{]?)")
_LONE_LETTER = re.compile(rf"(?<![^\W\d]){LETTER}(?![\w\[({{])")
# The value of each call on no arguments, and the call that can stand for some of many arguments.
_OF_NONE = {"and": 1, "nand": 0, "or": 0, "nor": 1, "xor": 0, "parity": 0, "xnor": 1, "sum": 0}
_OF_SOME = {"and": "AND", "nand": "AND", "or": "OR", "nor": "OR"}
_OF_SOME |= dict.fromkeys(("xor", "parity", "xnor"), "XOR")
_LARGEST_NUMBER = 10**18 - 1


def is_indexed(text: str) -> bool:
    """Whether a formula has a loop, or arithmetic in an index."""
    return bool(inner_loops(text) or _COMPUTED_INDEX.search(text) or _PYTHON_LOOP.search(text))


def has_sum(text: str) -> bool:
    return bool(_SUM.search(text))


def free_names(text: str) -> set[str]:
    """The names that stand for numbers in a formula, and that none of its loops gives a range.

    They are in ranges and indices, or are letters that a sum is compared with or divided by.

    >>> sorted(free_names("y & (sum(x[i+d] for i=1..n) >= 2*k)"))
    ['d', 'k', 'n']
    """
    arithmetic = [text[start:end] for start, end in inner_loops(text).values()]
    arithmetic += [found[2] for found in _ARRAY.finditer(text) if _is_array(found[1])]
    arithmetic += [found[0] for found in _compared_letters(text)]
    return set(_NAME.findall(" ".join(arithmetic))) - {"for", *bound_names(text)}


def _is_array(word: str) -> bool:
    return not names_call(word) and word.lower() not in ("sum", "not", "subscript")


def _compared_letters(text: str) -> Iterator[re.Match[str]]:
    """The letters in `k <= sum(...)` and `sum(...) % m == r`, which are numbers and not bits."""
    if first := _SUM.search(text := without_inner_loops(text)):
        for side in (*_BEFORE_A_SUM.finditer(text), *_AFTER_A_SUM.finditer(text, first.end())):
            yield from _LONE_LETTER.finditer(text, *side.span(1))


def written_out(text: str, start: int = 0) -> Rewriting:
    """The text with each loop and index from `start` on replaced by what it stands for.

    >>> written_out("OR(x[i] & x[i%2+1] for i=1..2)").text
    'OR((x[1] & x[2]), (x[2] & x[1]))'
    """
    if loop := _PYTHON_LOOP.search(text):
        raise fault(text, loop.start(1), f"write a range with =, as in for {loop[1]}=1..8")
    writer = _Writer(text)
    writer.result.copy(0, start)
    writer.write(start, len(text), {})
    for letter in _compared_letters(text):
        parse_with_variables(text, bound_names(text), *letter.span())
    return writer.result


def wrapping_doubts(text: str, plain: str) -> Iterator[str]:
    """`x[(i+1)%4] for i=1..4` is meant to close a cycle, but makes a fifth bit, x[0]."""
    for name, modulus in dict.fromkeys(_WRAPPED_INDEX.findall(text)):
        if f"{name}[0]" in plain and f"{name}[{modulus}]" in plain:
            yield (
                f"warning: {name}[0] and {name}[{modulus}] are two bits; around a cycle that "
                f"starts at 1, the bit after {name}[i] is {name}[i%{modulus}+1]"
            )


class _Writer:
    """Writes parts of a text into `result`, with the `values` that the loops around them give."""

    def __init__(self, text: str) -> None:
        self._text, self.result = text, Rewriting(text)
        self._closing, self._loops_at = closing_brackets(text), inner_loops(text)
        self._expressions: dict[tuple[int, int], Expression] = {}
        self._loops: dict[int, list[Loop]] = {}
        self._terms = 0

    def write(self, start: int, end: int, values: Assignment) -> None:
        while found := _PIECE.search(self._text, start, end):
            self.result.copy(start, found.start())
            start = self._piece(found, values)
        self.result.copy(start, end)
        limits.require(len(self.result), limits.FORMULA_LENGTH, "characters in the full formula")

    def _piece(self, found: re.Match[str], values: Assignment) -> int:
        """Write a word or an opening bracket. Returns the position after all that it took."""
        if found["word"]:
            return self._word(found, values)
        text, opening = self._text, found.end() - 1
        if opening in self._loops_at:
            raise fault(text, opening, "a loop needs a call before its bracket, such as OR or sum")
        is_number = found["power"] or (text[opening] == "{" and text[opening - 1] in "_^")
        if (is_number or text[opening] == "{") and self._has_only(opening, values, bool(is_number)):
            self.result.copy(found.start(), opening)
            numbers = self._indices(opening, values)
            self.result.put(f"{{{numbers}}}" if "," in numbers else numbers, opening)
            return self._closing[opening] + 1
        self.result.copy(*found.span())
        return found.end()

    def _word(self, found: re.Match[str], values: Assignment) -> int:
        """A call with a loop, a loop's variable, or a name with its subscripts and indices."""
        text, word, (start, end) = self._text, found["word"], found.span()
        if (bracket := _BRACKET.match(text, end)) and bracket.end() - 1 in self._loops_at:
            return self._call(word, start, bracket.end() - 1, values)
        if word in values:
            is_apart = values[word] >= 0 and not text[start - 1].isdigit()
            self.result.put(str(values[word]) if is_apart else f"({values[word]})", start)
            return end
        stem, *subscripts = word.split("_")
        self.result.put("_".join([stem, *(str(values.get(s, s)) for s in subscripts)]), start)
        is_called = len(word) == 1 and text.startswith("(", end) and self._has_only(end, values)
        while _is_array(word) and (is_called or text.startswith("[", end)):
            self.result.put(f"[{self._indices(end, values)}]", end)
            end, is_called = self._closing[end] + 1, False
        return end

    def _has_only(self, opening: int, values: Assignment, or_no_name: bool = False) -> bool:
        """Whether every name in a bracket is the variable of a loop."""
        names = set(_NAME.findall(self._text, opening, self._closing[opening]))
        return names <= set(values) and (or_no_name or bool(names))

    def _closed(self, opening: int) -> int:
        """The position of the bracket that closes this one."""
        closing, partner = self._closing[opening], ")]}"["([{".index(self._text[opening])]
        if not self._text.startswith(partner, closing):
            raise fault(self._text, opening, "this bracket is never closed")
        return closing

    def _indices(self, opening: int, values: Assignment) -> str:
        """The values of the arithmetic in a bracket, with its commas."""
        numbers, start = [], opening + 1
        for part in self._text[start : self._closed(opening)].split(","):
            span = start, start + len(part)
            if span not in self._expressions:
                self._expressions[span] = parse_with_variables(self._text, values, *span)
            number = whole_value(self._expressions[span], values)
            if number is None or number < 0:
                found = "not a whole number" if number is None else "negative"
                kind = NoValueError if number is None else InputError
                raise fault(self._text, start, f"this index is {found}{_where(values)}", kind)
            limits.require(number, _LARGEST_NUMBER, "an index")
            numbers.append(str(number))
            start = span[1] + 1
        return ",".join(numbers)

    def _call(self, word: str, start: int, opening: int, values: Assignment) -> int:
        """A call whose arguments are one body, once for each value of its loops."""
        name, closing = call_of(word)[0], self._closed(opening)
        if not (names_call(word) or name == "sum"):
            cause = f"{quoted(word)} takes no loop; use OR, AND, XOR, MAJ, another call, or sum"
            raise fault(self._text, start, cause)
        body = opening + 1, self._loops_at[opening][0]
        settings = self._settings(self._loops_of(opening, values), values)
        if not settings and name not in _OF_NONE:
            raise fault(self._text, start, f"{word} has no arguments{_where(values)}")
        if not settings:
            self.result.put(f"({_OF_NONE[name]})", start)
            return closing + 1
        # One call takes only so many arguments, so more go into calls within it.
        size = limits.FORMULA_NESTING if name in _OF_SOME else len(settings)
        inner = f"{_OF_SOME[name]}(" if len(settings) > size else ""
        self.result.put("(" if name == "sum" else f"{word}(", start)
        for count, each in enumerate(settings):
            if count:
                ends_inner = ")" if inner and count % size == 0 else ""
                self.result.put(" + " if name == "sum" else f"{ends_inner}, ", start)
            self.result.put(f"{inner}(" if count % size == 0 else "(", opening)
            self.write(*body, each)
            self.result.put(")", body[1])
        self.result.put("))" if inner else ")", closing)
        return closing + 1

    def _loops_of(self, opening: int, values: Assignment) -> list[Loop]:
        """The loops in a call's bracket, read and checked once."""
        if opening in self._loops:
            return self._loops[opening]
        text, (start, end) = self._text, self._loops_at[opening]
        loops = self._loops[opening] = parse_loops(text, start, end, values)
        position = opening + 1
        while position < start:
            if text[position] == ",":
                raise fault(text, position, "a loop takes one argument; put the others outside")
            position = self._closing.get(position, position) + 1
        for loop in loops:
            uses = re.findall(rf"(?<![^\W\d_]){loop.name}(?![^\W_])", text[opening:end])
            if len(uses) < 2:
                cause = f"{loop.name} is never used; write an index as x[{loop.name}]"
                raise fault(text, text.rindex(loop.name, start, loop.position), cause)
        return loops

    def _settings(self, loops: Sequence[Loop], values: Assignment) -> list[Assignment]:
        """All values of the loops. Each is counted, since loops within loops multiply."""
        found, what = [values], "terms in the loops of a formula"
        for loop in loops:
            longer: list[Assignment] = []
            for each in found:
                further = assignments(self._text, [loop], each, limits.LOOP_TERMS, what)
                self._terms += len(further)
                limits.require(self._terms, limits.LOOP_TERMS, what)
                longer += further
            if found and not longer and not values and loop is loops[0]:
                raise fault(self._text, loop.position, "this range is empty", NoValueError)
            found = longer
        return found


def _where(values: Assignment) -> str:
    return f" where {spelt(values)}" if values else ""
