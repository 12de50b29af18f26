"""Ranges such as `maj:3..9`, and templates such as `exact:{2*k}:{k} for k=1..8`.

A template's variables stand in braces. In a formula they need none.
"""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import product
from math import prod
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.families import FAMILIES, NoSuchMemberError
from qqtui.support import limits
from qqtui.support.arithmetic.expressions import Expression, Variable
from qqtui.support.arithmetic.loops import (
    FOR,
    Assignment,
    NoValueError,
    assignments,
    bound_names,
    parse_loops,
    parse_with_variables,
    spelt,
    whole_value,
    without_inner_loops,
)
from qqtui.support.errors import InputError, LimitError, fault, quoted
from qqtui.support.rewriting import Rewriting

# A range stands where a parameter does: after the colon or the comma of `word:...`.
_HAS_RANGE = re.compile(r"(?:^|[@∘])\s*[a-zA-Z]{2,}\s*:[^@∘/\\]*?(?<![^:,\s])[0-9]+\s*\.\.")
_BRACED_PARAMETER = re.compile(r"\s*([a-zA-Z]+)\s*:[0-9:,\s]*\{")
_RANGE = re.compile(r"(?<![\w.])([0-9]+)\s*\.\.\s*([0-9]*)")
_NAME = re.compile(r"[^\W\d]\w*")
# Any other text after `my:` is a kept function's name, which may look like anything.
_KEPT_NAME = re.compile(r"(?i)\s*my:(?![\w-]+:)")
_BRACES = re.compile(r"\{([^{}]*)\}|[{}]")
# The digits of these forms are outputs, which a range would misread as numbers.
_WITHOUT_PARAMETERS = ("table", "sym", "hex", "anf", "inputs")
_MOST_DIGITS = 18
_MEMBERS = "functions in a range"


Read = Callable[[str], BooleanFunction]


class Member(NamedTuple):
    """A function string of a template, and its variables' values, as in `n=5`."""

    text: str
    values: str


class _Slot(NamedTuple):
    """A part of the template that numbers take the place of."""

    start: int
    end: int
    numbers: range | Expression


def is_range(text: str) -> bool:
    """Whether a text is meant as a range or a template, be it a correct one or not."""
    if len(text) > limits.FORMULA_LENGTH or _KEPT_NAME.match(text):
        return False
    lacks_its_loop = _BRACED_PARAMETER.match(text)
    if lacks_its_loop and lacks_its_loop[1].lower() in FAMILIES:
        return True
    if ".." not in text:
        return False
    outside = without_inner_loops(text)
    return bool(FOR.search(outside) or _HAS_RANGE.search(outside))


def only_member(text: str, read: Read) -> BooleanFunction:
    """The function of a range or a template that has just one."""
    first, *others = Template(text).members(read)
    if others:
        raise several_functions(text, 1 + len(others), first.text)
    return read(first.text)


def several_functions(name: str, count: int, example: str) -> InputError:
    """The refusal of a collection where one function is needed."""
    cause = (
        f"{quoted(name)} is a collection of {count:,} functions, and here one function is needed"
    )
    return InputError(f"{cause}, such as {quoted(example, limits.NAME_LENGTH)}")


class Template:
    """A function string with variables. `loops` give their ranges, after the text's own `for`."""

    def __init__(self, text: str) -> None:
        self.text, self._outside = text, without_inner_loops(text)
        self.has_inner_loops = self._outside != text
        longest = limits.FAMILY_LENGTH if self.has_inner_loops else limits.FILTER_LENGTH
        limits.require(len(text), longest, "characters in a range")
        split = FOR.search(self._outside)
        self._end = split.start() if split else len(text)
        self.loops = parse_loops(text, self._end, len(text))
        self.ranges = text[self._end :]

    @cached_property
    def parameters(self) -> list[str]:
        """The variables, in alphabetical order. Without loops, those are all the free names."""
        from qqtui.functions.formula.indexed import free_names

        if self.loops:
            return sorted(loop.name for loop in self.loops)
        in_braces = _NAME.findall(" ".join(_BRACES.findall(self.text)))
        return sorted({*free_names(self.text), *in_braces} - set(bound_names(self.text)))

    def members(self, read: Read) -> list[Member]:
        """All but those that the family lacks. Any other fault in one, or a limit, refuses all.

        >>> from qqtui import parse
        >>> [each.text for each in Template("ip:2..7").members(parse)]
        ['ip:2', 'ip:4', 'ip:6']
        >>> Template("OR(x[i] for i=1..n) for n=3..4").members(parse)[1]
        Member(text='OR(x[i] for i=1..4)', values='n=4')
        """
        found: dict[str, tuple[Rewriting, Assignment]] = {}
        for written, values in self._expanded():
            found.setdefault(written.text.strip(), (written, values))
        kept, reason = [], "no value in the range gives whole numbers"
        # The largest come last. Trying them first meets any limit at once.
        for text, (written, values) in reversed(found.items()):
            try:
                self._read(written, values, read)
            except (NoSuchMemberError, NoValueError) as error:
                reason = str(error) if error.at_column else f"{text}: {error}"
            except InputError as error:
                if error.at_column and self.has_inner_loops:
                    raise
                kind = LimitError if isinstance(error, LimitError) else InputError
                shown = spelt(values) if self.has_inner_loops else quoted(text)
                raise kind(f"{shown}: {error}") from None
            else:
                kept.append(Member(text, spelt(values)))
        if not kept:
            raise InputError(f"{quoted(self.text)} names no function; {reason}")
        return kept[::-1]

    def member(self, values: Assignment, read: Read) -> BooleanFunction:
        """The function at these values of the `parameters`, be they in the ranges or not."""
        slots = self._slots(list(values))
        for slot in slots:
            if isinstance(slot.numbers, range):
                raise fault(self.text, slot.start, "name this parameter, as in maj:{n}")
        for written in self._written(slots, values):
            return self._read(written, values, read)
        raise NoSuchMemberError(f"{spelt(values)} gives a negative number or a fraction")

    def _read(self, written: Rewriting, values: Assignment, read: Read) -> BooleanFunction:
        if not self.has_inner_loops:
            return read(written.text)
        with written.mistakes_as_typed(f"{spelt(values)}: "):
            return read(written.text)

    def settings(self) -> list[Assignment]:
        """The values that the loops run through."""
        settings = assignments(self.text, self.loops, {}, limits.RANGE_MEMBERS, _MEMBERS)
        for count, loop in enumerate([] if settings else self.loops, 1):
            if not assignments(self.text, self.loops[:count], {}, limits.RANGE_MEMBERS, _MEMBERS):
                raise fault(self.text, loop.position, "this range is empty")
        return settings

    def _expanded(self) -> Iterator[tuple[Rewriting, Assignment]]:
        slots = self._slots([loop.name for loop in self.loops])
        ranged = prod(len(slot.numbers) for slot in slots if isinstance(slot.numbers, range))
        limits.require(ranged, limits.RANGE_MEMBERS, _MEMBERS)
        settings = self.settings()
        limits.require(ranged * len(settings), limits.RANGE_MEMBERS, _MEMBERS)
        return ((each, values) for values in settings for each in self._written(slots, values))

    def _written(self, slots: list[_Slot], values: Assignment) -> Iterator[Rewriting]:
        """The function strings with these values: one for each choice from the ranges."""
        for numbers in product(*(_choices(slot.numbers, values) for slot in slots)):
            written, done = Rewriting(self.text), 0
            for slot, number in zip(slots, numbers, strict=True):
                written.copy(done, slot.start)
                written.put(str(number), slot.start)
                done = slot.end
            written.copy(done, self._end)
            yield written

    def _slots(self, names: list[str]) -> list[_Slot]:
        """The arithmetic in braces, the ranges, and the variables that stand without braces."""
        for name, position in bound_names(self.text).items():
            if name in names:
                raise fault(self.text, position, f"{quoted(name)} has a range already")
        slots = list(self._braces(names))
        braced = _NAME.findall(" ".join(self.text[start:end] for start, end, _ in slots))
        further = list(self._ranges())
        for name in names:
            # In `run-k/{k}.csv` the other k is only a letter.
            if self.has_inner_loops or "[" in self.text or name not in braced:
                uses = re.finditer(rf"(?<![^\W_]){name}(?![^\W_])", self.text[: self._end])
                further += [_Slot(*use.span(), Variable(name)) for use in uses]
        slots += [
            slot for slot in further if not any(start < slot.start < end for start, end, _ in slots)
        ]
        return sorted(slots, key=lambda slot: slot.start)

    def _braces(self, names: list[str]) -> Iterator[_Slot]:
        for braces in _BRACES.finditer(self.text, 0, self._end):
            inside = braces[1] or ""
            is_ours = inside and "," not in inside and set(_NAME.findall(inside)) <= set(names)
            if self.has_inner_loops and not is_ours:  # the formula reads it
                continue
            if braces[1] is None:
                raise fault(self.text, braces.start(), "this brace has no partner")
            yield _Slot(*braces.span(), parse_with_variables(self.text, names, *braces.span(1)))

    def _ranges(self) -> Iterator[_Slot]:
        text = self.text
        for found in _RANGE.finditer(self._outside, 0, self._end):
            form = re.split("[@∘]", text[: found.start()])[-1].partition(":")[0].strip().lower()
            if form in _WITHOUT_PARAMETERS:
                raise fault(text, found.start(), f"{form}: takes no range; a family does: maj:3..9")
            if not found[2]:
                raise fault(text, found.end(), "a range needs its last number, as in maj:3..9")
            limits.require(max(map(len, found.groups())), _MOST_DIGITS, "digits in a number")
            first, last = map(int, found.groups())
            if first > last:
                raise fault(text, found.start(), f"this range is empty; write {last}..{first}")
            yield _Slot(*found.span(), range(first, last + 1))


def _choices(numbers: range | Expression, values: Assignment) -> range | list[int]:
    """What may stand in a slot. Nothing does where arithmetic gives no natural number."""
    if isinstance(numbers, range):
        return numbers
    number = whole_value(numbers, values)
    return [] if number is None or number < 0 else [number]
