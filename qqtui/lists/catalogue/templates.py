"""Ranges such as `maj:3..9`, and templates such as `exact:{2*k}:{k} for k=1..8`."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from qqtui.functions.families import FAMILIES, NoSuchMemberError
from qqtui.lists.catalogue.arithmetic import Expression, parse_arithmetic
from qqtui.lists.catalogue.intervals import Interval, evaluate, point
from qqtui.support import limits
from qqtui.support.errors import InputError, LimitError, fault, quoted

# A range stands where a parameter does: after the colon or the comma of `word:...`.
_HAS_RANGE = re.compile(r"(?:^|[@∘])\s*[a-zA-Z]{2,}\s*:[^@∘/\\]*?(?<![^:,\s])[0-9]+\s*\.\.")
_BRACED_PARAMETER = re.compile(r"\s*([a-zA-Z]+)\s*:[0-9:,\s]*\{")
_RANGE = re.compile(r"(?<![\w.])([0-9]+)\s*\.\.\s*([0-9]*)")
_FOR = re.compile(r"\sfor\s+(?=[^\W\d]\w*\s*=)")
_LOOP = re.compile(r"(?:,\s*|\s)(?:for\s+)?([^\W\d]\w*)\s*=")
_BRACES = re.compile(r"\{([^{}]*)\}|[{}]")
# The digits of these forms are outputs, which a range would misread as numbers.
_WITHOUT_PARAMETERS = ("table", "sym", "hex", "anf", "inputs")
_MOST_DIGITS = 18
_MEMBERS = "functions in a range"

_Values = Mapping[str, Interval]


class _Loop(NamedTuple):
    """`name=first..last`. The ends may use the variables of earlier loops."""

    name: str
    first: Expression
    last: Expression
    position: int


def is_range(text: str) -> bool:
    """Whether a text is meant as a range or a template, be it a correct one or not."""
    if len(text) > limits.FORMULA_LENGTH:
        return False
    lacks_its_loop = _BRACED_PARAMETER.match(text)
    if lacks_its_loop and lacks_its_loop[1].lower() in FAMILIES:
        return True
    return bool((_FOR.search(text) and ".." in text) or _HAS_RANGE.search(text))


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
    split = _FOR.search(text)
    end = split.start() if split else len(text)
    loops = _loops(text, end)
    pieces = _pieces(text, end, [loop.name for loop in loops])
    ranged = prod(len(piece) for piece in pieces if isinstance(piece, range))
    limits.require(ranged, limits.RANGE_MEMBERS, _MEMBERS)
    assignments = _assignments(text, loops)
    limits.require(ranged * len(assignments), limits.RANGE_MEMBERS, _MEMBERS)
    for values in assignments:
        for chosen in product(*(_choices(piece, values) for piece in pieces)):
            yield "".join(chosen).strip()


def _among(names: Sequence[str]) -> Callable[[str], str]:
    """Accepts the variables that have been given a range."""

    def resolve(name: str) -> str:
        if name not in names:
            raise InputError(f"{quoted(name)} has no range; give it one, as in: for {name}=1..8")
        return name

    return resolve


def _loops(text: str, start: int) -> list[_Loop]:
    """The clauses such as `k=1..8`, in order. A later one may use the earlier variables."""
    heads = list(_LOOP.finditer(text, start))
    ends = [*(head.start() for head in heads[1:]), len(text)]
    loops: list[_Loop] = []
    for head, end in zip(heads, ends, strict=False):
        earlier = [loop.name for loop in loops]
        if head[1] in earlier:
            raise fault(text, head.start(1), f"{quoted(head[1])} has a range already")
        dots = text.find("..", head.end(), end)
        if dots < 0 or text.startswith("...", dots):
            raise fault(text, head.end(), f"write a range with two dots, as in {head[1]}=1..8")
        first = parse_arithmetic(text, _among(earlier), head.end(), dots)
        last = parse_arithmetic(text, _among(earlier), dots + len(".."), end)
        loops.append(_Loop(head[1], first, last, head.end()))
    return loops


def _pieces(text: str, end: int, names: Sequence[str]) -> list[str | range | Expression]:
    """The template as its fixed text, its ranges, and the arithmetic in its braces."""
    pieces: list[str | range | Expression] = []
    done = 0
    for braces in _BRACES.finditer(text, 0, end):
        if braces[1] is None:
            raise fault(text, braces.start(), "this brace has no partner")
        pieces += _with_ranges(text, done, braces.start())
        pieces.append(parse_arithmetic(text, _among(names), *braces.span(1)))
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


def _assignments(text: str, loops: Sequence[_Loop]) -> list[_Values]:
    """Every way to give the variables values, with the last one changing fastest."""
    assignments: list[_Values] = [{}]
    for loop in loops:
        spans = []
        for values in assignments:
            first, last = _whole(loop.first, values), _whole(loop.last, values)
            if first is None or last is None:
                raise fault(text, loop.position, "the ends of a range must be whole numbers")
            spans.append(range(first, last + 1))
        count = sum(max(0, span.stop - span.start) for span in spans)
        if not count:
            raise fault(text, loop.position, "this range is empty")
        limits.require(count, limits.RANGE_MEMBERS, _MEMBERS)
        assignments = [
            {**values, loop.name: point(value)}
            for values, span in zip(assignments, spans, strict=True)
            for value in span
        ]
    return assignments


def _whole(expression: Expression, values: _Values) -> int | None:
    """The value, unless it is a fraction or divides by zero."""
    try:
        result = evaluate(expression, values)
    except ZeroDivisionError:
        return None
    if not result.is_point:
        raise LimitError("a power in a template must have a whole exponent and a modest size")
    return int(result.low) if result.low == int(result.low) else None


def _choices(piece: str | range | Expression, values: _Values) -> list[str]:
    """What may stand for a piece. Nothing does where arithmetic gives no natural number."""
    if isinstance(piece, str):
        return [piece]
    if isinstance(piece, range):
        return [str(number) for number in piece]
    number = _whole(piece, values)
    return [] if number is None or number < 0 else [str(number)]
