"""Integer variables that run over ranges, as in `for i=1..n, j=i+1..n`."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from qqtui.support import limits
from qqtui.support.arithmetic.expressions import Expression
from qqtui.support.arithmetic.intervals import evaluate, point
from qqtui.support.arithmetic.parsing import parse_arithmetic
from qqtui.support.errors import InputError, LimitError, fault, quoted

FOR = re.compile(r"\sfor\s+(?=[^\W\d]\w*\s*=)")
"""Where the loops begin in a text."""

_HEAD = re.compile(r"(?:,\s*|\s)(?:for\s+)?([^\W\d]\w*)\s*=")

Assignment = Mapping[str, int]


class NoValueError(InputError):
    """Arithmetic that gives no whole number, or a range with none in it."""


class Loop(NamedTuple):
    """`name=first..last`, where `first` starts at `position` in the text."""

    name: str
    first: Expression
    last: Expression
    position: int


def closing_brackets(text: str) -> dict[int, int]:
    """The position of each opening bracket's partner, which is the text's end if it has none."""
    closing, waiting = {}, []
    for found in re.finditer(r"[(\[{]|([)\]}])", text):
        if not found[1]:
            waiting.append(found.start())
        elif waiting:
            closing[waiting.pop()] = found.start()
    return closing | dict.fromkeys(waiting, len(text))


def inner_loops(text: str) -> dict[int, tuple[int, int]]:
    """Where the loops inside brackets start and end, by the position of the opening bracket."""
    if not FOR.search(text):
        return {}
    spans: dict[int, tuple[int, int]] = {}
    closing, waiting = closing_brackets(text), []
    for found in re.finditer(rf"(?P<open>[(\[{{])|(?P<close>[)\]}}])|{FOR.pattern}", text):
        if found["open"]:
            waiting.append(found.start())
        elif waiting and found["close"]:
            waiting.pop()
        elif waiting and text[waiting[-1]] != "{":
            spans.setdefault(waiting[-1], (found.start(), closing[waiting[-1]]))
    return spans


def without_inner_loops(text: str) -> str:
    """The text with the loops inside brackets struck out, so that no column moves.

    >>> without_inner_loops("OR(x[i] for i=1..n) for n=3..8")
    'OR(x[i];;;;;;;;;;;) for n=3..8'
    """
    for start, end in inner_loops(text).values():
        text = text[:start] + ";" * (end - start) + text[end:]
    return text


def bound_names(text: str) -> dict[str, int]:
    """The variable of each loop inside brackets, with its position."""
    heads = (head for span in inner_loops(text).values() for head in _HEAD.finditer(text, *span))
    return {head[1]: head.start(1) for head in heads}


def spelt(values: Assignment) -> str:
    """The values as one would type them, as in `k=2, n=5`."""
    return ", ".join(f"{name}={value}" for name, value in values.items())


def parse_with_variables(text: str, names: Collection[str], start: int, end: int) -> Expression:
    """Read the arithmetic in `text[start:end]`, whose variables must be among `names`."""

    def resolve(name: str) -> str:
        if name not in names:
            raise InputError(f"{quoted(name)} has no range; give it one, as in: for {name}=1..8")
        return name

    return parse_arithmetic(text, resolve, start, end)


def parse_loops(text: str, start: int, end: int, outer: Collection[str] = ()) -> list[Loop]:
    """The loops in `text[start:end]`, which starts where `FOR` matches.

    The ends of a range may use the variables of earlier loops, and the `outer` ones.
    """
    heads = list(_HEAD.finditer(text, start, end))
    stops = [*(head.start() for head in heads[1:]), end]
    loops: list[Loop] = []
    for head, stop in zip(heads, stops, strict=False):
        earlier = [*outer, *(loop.name for loop in loops)]
        if head[1] in earlier:
            raise fault(text, head.start(1), f"{quoted(head[1])} has a range already")
        dots = text.find("..", head.end(), stop)
        if dots < 0 or text.startswith("...", dots):
            raise fault(text, head.end(), f"write a range with two dots, as in {head[1]}=1..8")
        first = parse_with_variables(text, earlier, head.end(), dots)
        last = parse_with_variables(text, earlier, dots + len(".."), stop)
        loops.append(Loop(head[1], first, last, head.end()))
    return loops


def assignments(
    text: str, loops: Sequence[Loop], outer: Assignment, limit: int, what: str
) -> list[Assignment]:
    """Every way to add the loops' variables to `outer`, with the last one changing fastest.

    There may be none. More than `limit` are refused, as so many of `what`.

    >>> text = " for i=1..n, j=i+1..n"
    >>> loops = parse_loops(text, 0, len(text), ["n"])
    >>> [(each["i"], each["j"]) for each in assignments(text, loops, {"n": 3}, 100, "pairs")]
    [(1, 2), (1, 3), (2, 3)]
    """
    found = [outer]
    for loop in loops:
        spans = []
        for values in found:
            first, last = whole_value(loop.first, values), whole_value(loop.last, values)
            if first is None or last is None:
                cause = "the ends of a range must be whole numbers"
                raise fault(text, loop.position, cause, NoValueError)
            spans.append(range(first, last + 1))
        limits.require(sum(max(0, span.stop - span.start) for span in spans), limit, what)
        found = [
            {**values, loop.name: value}
            for values, span in zip(found, spans, strict=True)
            for value in span
        ]
    return found


def whole_value(expression: Expression, values: Assignment) -> int | None:
    """The exact value, or None if that is a fraction or divides by zero."""
    try:
        result = evaluate(expression, {name: point(value) for name, value in values.items()})
    except ZeroDivisionError:
        return None
    if not result.is_point:
        raise LimitError("a power must have a whole exponent and a modest size")
    return int(result.low) if result.low == int(result.low) else None
