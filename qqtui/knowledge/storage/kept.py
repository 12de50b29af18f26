"""What `my:NAME` and `my:NAME:6` stand for: the functions and the families that a user kept."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import count, islice, product

from qqtui.functions import templates
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.families import NoSuchMemberError
from qqtui.functions.other_oracles.via import split_via, via
from qqtui.functions.parse import read
from qqtui.functions.strings import parse_string
from qqtui.support import files, limits
from qqtui.support.arithmetic.loops import Assignment
from qqtui.support.errors import InputError, LimitError, quoted

PREFIX = "my:"
MENTION = re.compile(r"(?i)(^|@)\s*my:")
"""Where a function string names something kept."""

_TRIED_VALUES = (3, 4, 2, 5, 6, 1, 8, 9, 0)  # for each parameter, in the search for some member
_MOST_TRIED = 200
_USUAL_BITS = 12  # a family is listed up to this size, or up to that of the member in hand


@dataclass(frozen=True)
class Family:
    """A template under a name. Its parameters follow the name, with colons between."""

    name: str
    text: str

    @cached_property
    def _template(self) -> templates.Template:
        return templates.Template(self.text)

    @property
    def parameters(self) -> list[str]:
        return self._template.parameters

    @property
    def usage(self) -> str:
        return self._string(self.parameters)

    def _string(self, parts: list[str] | list[int] | list[int | str]) -> str:
        return ":".join([PREFIX + self.name, *map(str, parts)])

    def member(self, numbers: list[int]) -> BooleanFunction:
        """The member with these parameters, under a name such as `cyc:6`."""
        values, source = dict(zip(self.parameters, numbers, strict=True)), self._string(numbers)
        try:
            function = self._template.member(values, parse_string)
        except LimitError:
            raise
        except InputError as error:  # some member was read when it was kept
            raise NoSuchMemberError(f"{self.usage} has no such member: {error}") from None
        return function.named(source.removeprefix(PREFIX)).read_from(source)

    def example(self) -> str:
        """The function string of a small member. If none is found, the first fault is raised."""
        faults = []
        for values in islice(self._settings(), _MOST_TRIED):
            try:
                self._template.member(values, parse_string)
            except InputError as error:
                faults.append(error)
            else:
                return self._string([values[name] for name in self.parameters])
        raise faults[0]

    def _settings(self) -> Iterator[Assignment]:
        """Those of its own ranges, or else small numbers, with all parameters taking turns."""
        if self._template.loops:
            yield from self._template.settings()
            return
        for size in range(1, len(_TRIED_VALUES) + 1):
            for numbers in product(_TRIED_VALUES[:size], repeat=len(self.parameters)):
                if _TRIED_VALUES[size - 1] in numbers:
                    yield dict(zip(self.parameters, numbers, strict=True))

    def collection(self) -> str:
        """The members in the ranges that it was kept with, or else along its last parameter."""
        loops, ranges = self._template.loops, self._template.ranges
        if len(loops) == 1:
            first, *_, last = [each[loops[0].name] for each in self._template.settings()] * 2
            return self._string([f"{max(first, 0)}..{last}"])
        if loops:
            return self._string([f"{{{name}}}" for name in self.parameters]) + ranges
        return self.through([int(part) for part in self.example().split(":")[2:]], -1)

    def through(self, numbers: list[int], place: int) -> str:
        """The range of one parameter that holds a member, with the other parameters held."""

        def bits(value: int) -> int | None:
            varied = numbers.copy()
            varied[place] = value
            with suppress(InputError):
                return self.member(varied).n
            return None

        last = numbers[place]
        for value in islice(count(last + 1), max(0, _USUAL_BITS - last)):
            size = bits(value)
            if size is not None and size <= _USUAL_BITS:
                last = value
            elif value > last + 2:  # a family may lack every second or third size
                break
        parts: list[int | str] = [*numbers]
        parts[place] = f"{min(1, numbers[place])}..{last}"
        return self._string(parts)


def family_in(name: str, text: str) -> Family:
    """The family that a text defines, once it is checked to have a member."""
    if not re.fullmatch(r"[\w-]+", name):
        raise InputError("a family's name has only letters, digits, _ and -")
    family = Family(name, text.strip())
    limits.require(len(family.parameters), limits.FAMILY_PARAMETERS, "parameters of a family")
    if MENTION.search(text):
        raise InputError("a family cannot rest on my:NAME, which may be forgotten; write it out")
    family.example()
    return family


@dataclass(frozen=True)
class Kept:
    """All that a user has kept, by name."""

    functions: Mapping[str, str]
    families: Mapping[str, Family]

    def has_function(self, text: str) -> bool:
        return _name_in(text) in self.functions

    def defines_family(self, text: str) -> bool:
        """Whether a text is a template, or is no function only for its free names."""
        if self.has_function(text) or files.exists(text):
            return False
        if templates.is_range(text):
            return bool(templates.Template(text).parameters)
        with suppress(InputError):
            self.resolve(text)
            return False
        with suppress(InputError):
            return bool(templates.Template(text).parameters)
        return False

    def member_in(self, text: str) -> tuple[Family, list[int]] | None:
        """The family and the parameters, if a function string is that of a kept family's member."""
        name, *parts = (part.strip() for part in _name_in(text).split(":"))
        family = self.families.get(name)
        if not family or self.has_function(text) or len(parts) != len(family.parameters):
            return None
        if not all(re.fullmatch("[0-9]{1,18}", part) for part in parts):
            return None
        return family, list(map(int, parts))

    def with_current_source(self, function: BooleanFunction) -> BooleanFunction:
        """The function, without its source if that was forgotten or now names another function."""
        with suppress(InputError):
            if self.resolve(function.source) == function:
                return function
        return function.read_from("")

    def resolve(self, text: str) -> BooleanFunction:
        """Any function string. A kept function's name wins over every other reading."""
        text, name = text.strip(), _name_in(text)
        if not MENTION.search(text):
            return read(text)
        if name in self.functions:
            return read(self.functions[name]).named(PREFIX + name).read_from(PREFIX + name)
        if member := self.member_in(text):
            return member[0].member(member[1])
        if templates.is_range(text):
            return templates.only_member(text, self.resolve)
        if asked := split_via(text):
            return via(self.resolve(asked[0]), asked[1]).read_from(text)
        if "@" in text:
            limits.require(text.count("@"), limits.COMPOSED_LEVELS, "levels of a composition")
            parts = map(self.resolve, reversed(text.split("@")))
            return reduce(lambda inner, outer: outer @ inner, parts).named(text).read_from(text)
        if family := self.families.get(name.partition(":")[0].strip()):
            raise InputError(f"write {family.usage}, as in {family.example()}")
        raise not_kept(name)


def _name_in(text: str) -> str:
    """What follows `my:` at the start of a text. No name is empty."""
    text = text.strip()
    return text[len(PREFIX) :].strip() if text.lower().startswith(PREFIX) else ""


def not_kept(name: str) -> InputError:
    return InputError(
        f"no function is kept as {quoted(name)}; `qqtui list mine` has those that are"
    )
