"""Ranges such as `maj:3..9`, and templates such as `exact:{2*k}:{k} for k=1..8`."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import prod

from qqtui.functions.families import FAMILIES, NoSuchMemberError
from qqtui.support import limits
from qqtui.support.arithmetic.expressions import Expression
from qqtui.support.arithmetic.loops import (
    FOR,
    Assignment,
    assignments,
    parse_loops,
    parse_with_variables,
    whole_value,
)
from qqtui.support.errors import InputError, LimitError, fault, quoted

# A range stands where a parameter does: after the colon or the comma of `word:...`.
_HAS_RANGE = re.compile(r"(?:^|[@∘])\s*[a-zA-Z]{2,}\s*:[^@∘/\\]*?(?<![^:,\s])[0-9]+\s*\.\.")
_BRACED_PARAMETER = re.compile(r"\s*([a-zA-Z]+)\s*:[0-9:,\s]*\{")
_RANGE = re.compile(r"(?<![\w.])([0-9]+)\s*\.\.\s*([0-9]*)")
_BRACES = re.compile(r"\{([^{}]*)\}|[{}]")
# The digits of these forms are outputs, which a range would misread as numbers.
_WITHOUT_PARAMETERS = ("table", "sym", "hex", "anf", "inputs")
_MOST_DIGITS = 18
_MEMBERS = "functions in a range"


def is_range(text: str) -> bool:
    """Whether a text is meant as a range or a template, be it a correct one or not."""
    if len(text) > limits.FORMULA_LENGTH:
        return False
    lacks_its_loop = _BRACED_PARAMETER.match(text)
    if lacks_its_loop and lacks_its_loop[1].lower() in FAMILIES:
        return True
    return bool((FOR.search(text) and ".." in text) or _HAS_RANGE.search(text))


def members(text: str, read: Callable[[str], object]) -> list[str]:
    """The function strings of a range or a template, without those that the family lacks.

    `read` tries a function string. Any other fault in one, or a limit, refuses the whole range.

    >>> from qqtui import parse
    >>> members("ip:2..7", parse), members("th:{n}:{n-1} for n=3..4", parse)
    (['ip:2', 'ip:4', 'ip:6'], ['th:3:2', 'th:4:3'])
    """
    limits.require(len(text), limits.FILTER_LENGTH, "characters in a range")
    texts = list(dict.fromkeys(_expanded(text)))
    kept, reason = [], "no value in the range gives whole numbers"
    # The largest come last. Trying them first meets any limit at once.
    for member in reversed(texts):
        try:
            read(member)
        except NoSuchMemberError as error:
            reason = f"{member}: {error}"
        except InputError as error:
            kind = LimitError if isinstance(error, LimitError) else InputError
            raise kind(f"{quoted(member)}: {error}") from None
        else:
            kept.append(member)
    if not kept:
        raise InputError(f"{quoted(text)} names no function; {reason}")
    return kept[::-1]


def _expanded(text: str) -> Iterator[str]:
    split = FOR.search(text)
    end = split.start() if split else len(text)
    loops = parse_loops(text, end, len(text))
    pieces = _pieces(text, end, [loop.name for loop in loops])
    ranged = prod(len(piece) for piece in pieces if isinstance(piece, range))
    limits.require(ranged, limits.RANGE_MEMBERS, _MEMBERS)
    settings = assignments(text, loops, {}, limits.RANGE_MEMBERS, _MEMBERS)
    for count, loop in enumerate([] if settings else loops, 1):
        if not assignments(text, loops[:count], {}, limits.RANGE_MEMBERS, _MEMBERS):
            raise fault(text, loop.position, "this range is empty")
    limits.require(ranged * len(settings), limits.RANGE_MEMBERS, _MEMBERS)
    for values in settings:
        for chosen in product(*(_choices(piece, values) for piece in pieces)):
            yield "".join(chosen).strip()


def _pieces(text: str, end: int, names: Sequence[str]) -> list[str | range | Expression]:
    """The template as its fixed text, its ranges, and the arithmetic in its braces."""
    pieces: list[str | range | Expression] = []
    done = 0
    for braces in _BRACES.finditer(text, 0, end):
        if braces[1] is None:
            raise fault(text, braces.start(), "this brace has no partner")
        pieces += _with_ranges(text, done, braces.start())
        pieces.append(parse_with_variables(text, names, *braces.span(1)))
        done = braces.end()
    return [*pieces, *_with_ranges(text, done, end)]


def _with_ranges(text: str, start: int, end: int) -> Iterator[str | range]:
    """Text outside braces, cut at its ranges."""
    for found in _RANGE.finditer(text, start, end):
        form = re.split("[@∘]", text[: found.start()])[-1].partition(":")[0].strip().lower()
        if form in _WITHOUT_PARAMETERS:
            raise fault(text, found.start(), f"{form}: takes no range; a family does: maj:3..9")
        if not found[2]:
            raise fault(text, found.end(), "a range needs its last number, as in maj:3..9")
        limits.require(max(map(len, found.groups())), _MOST_DIGITS, "digits in a number")
        first, last = map(int, found.groups())
        if first > last:
            raise fault(text, found.start(), f"this range is empty; write {last}..{first}")
        yield text[start : found.start()]
        yield range(first, last + 1)
        start = found.end()
    yield text[start:end]


def _choices(piece: str | range | Expression, values: Assignment) -> list[str]:
    """What may stand for a piece. Nothing does where arithmetic gives no natural number."""
    if isinstance(piece, str):
        return [piece]
    if isinstance(piece, range):
        return [str(number) for number in piece]
    number = whole_value(piece, values)
    return [] if number is None or number < 0 else [str(number)]
