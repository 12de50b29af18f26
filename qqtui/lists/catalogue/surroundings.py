"""The collections that one can go to from a function: its families, restrictions and neighbours."""

import re
from contextlib import suppress
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.families import FAMILIES
from qqtui.functions.other_oracles.via import split_via
from qqtui.functions.strings import parse_string
from qqtui.knowledge.storage.kept import Kept
from qqtui.lists.catalogue.kinds import NPN_BITS
from qqtui.lists.catalogue.relatives import short_text
from qqtui.support import limits
from qqtui.support.errors import InputError

# A family is listed up to this size, or up to that of the member that one came from.
_USUAL_SIZE = 12
# The members of these families grow faster than their parameter.
_SIZES = {"bv": 4, "identity": 5, "ip": 8, "address": 2, "graph": 5, "sort": 5}
_LARGEST_MODULUS = 10  # past it the outputs are no longer digits
_MEMBER = re.compile(r"([a-z]+):([0-9]+)(?::([0-9,]+|[a-z-]+))?")


class _Member(NamedTuple):
    """A family's name, its first parameter, and the other one as it is written, if there is one."""

    family: str
    size: int
    rest: tuple[str, ...]


class Destination(NamedTuple):
    """A collection's name, and what it is to the function in hand."""

    title: str
    collection: str


def families_of(function: BooleanFunction) -> list[Destination]:
    """The families that hold a function, the most telling first. There may be none.

    >>> from qqtui import parse
    >>> [each.collection for each in families_of(parse("id:3:23"))]
    ['maj:1..12', 'symmetric:3', 'npn:3']
    """
    if function.oracle:
        return _with_the_same_oracle(function.source)
    core = function.reduced()  # a restriction keeps its fixed bits, unused
    member = _member(function.source) or _recognised(core)
    found = _along_parameters(member) if member else []
    if function.total and len(function.outputs) <= 2:
        if core.symmetric and 0 < core.n <= limits.SYMMETRIC_COLLECTION_BITS:
            found.append(Destination("the symmetric classes", f"symmetric:{core.n}"))
        if core.n <= NPN_BITS:
            found.append(Destination("all classes of its size", f"npn:{core.n}"))
    return found


def kept_families_of(function: BooleanFunction, mine: Kept) -> list[Destination]:
    """The user's own family that a function was read from, along each of its parameters."""
    inner, oracle = split_via(function.source) or (function.source, "")
    if (member := mine.member_in(inner)) is None:
        return []
    family, numbers = member
    if oracle:  # these problems grow fast, so only up to the member in hand
        smaller = ":".join(map(str, [family.name, *numbers[:-1], f"1..{numbers[-1]}"]))
        return [Destination("up to its size", f"my:{smaller} via {oracle}")]
    return [
        Destination(f"for each {name}", family.through(numbers, place))
        for place, name in enumerate(family.parameters)
    ]


def relatives_of(function: BooleanFunction) -> dict[str, Destination]:
    """Its restrictions and its neighbours, under those words, as far as it has any."""
    if function.oracle:
        return {}
    found = {"restrictions": restrictions_of(function)} if function.n else {}
    if function.boolean or len(function.outputs) == 2:
        found["neighbours"] = neighbours_of(function)
    return found


def restrictions_of(function: BooleanFunction) -> Destination:
    return Destination("with some bits fixed", f"restrictions:{_string_for(function)}")


def neighbours_of(function: BooleanFunction) -> Destination:
    return Destination("with one output changed", f"near:{_string_for(function)}")


def _string_for(function: BooleanFunction) -> str:
    """The string that it was read from says more than a table."""
    return function.source or short_text(function)


def _member(text: str) -> _Member | None:
    """The member of a family that a function string gives, if it gives one."""
    found = _MEMBER.fullmatch("".join(text.lower().split()))
    if not found or found[1] not in FAMILIES:
        return None
    return _Member(found[1], int(found[2]), (found[3],) if found[3] else ())


def _recognised(function: BooleanFunction) -> _Member | None:
    """The family of a symmetric function that was given by its table."""
    if not function.symmetric or function.constant:
        return None
    n, least_weight = function.n, function.values.find("1")
    texts = [f"{name}:{n}" for name in ("and", "or", "parity", "maj", "nae", "dj", "balanced")]
    texts += [f"{name}:{n}:{least_weight}" for name in ("exact", "th")]
    texts.append(f"mod:{n}:{len(function.outputs)}")
    for text in texts:
        with suppress(InputError):
            if parse_string(text) == function:
                return _member(text)
    return None


def _with_the_same_oracle(source: str) -> list[Destination]:
    """These problems grow fast, so a family is listed only up to the member in hand."""
    inner, oracle = split_via(source) or (source, "")
    if (member := _member(inner)) is None:
        return []
    family = ":".join([member.family, f"1..{member.size}", *member.rest])
    return [Destination("up to its size", f"{family} via {oracle}" if oracle else family)]


def _along_parameters(member: _Member) -> list[Destination]:
    """A range for each parameter of the family, with the others held."""
    name, size, rest = member
    largest = max(size, _SIZES.get(name, _USUAL_SIZE))
    found = [Destination("of every size", ":".join([name, f"1..{largest}", *rest]))]
    if name == "mod":
        moduli = f"2..{max(2, min(size, _LARGEST_MODULUS))}"
        found.append(Destination("with every modulus", f"mod:{size}:{moduli}"))
    elif name in ("exact", "th") and rest[0].isdigit():
        found.append(Destination("at every weight", f"{name}:{size}:0..{size}"))
        if size == 2 * int(rest[0]):
            template = f"{name}:{{2*k}}:{{k}} for k=1..{largest // 2}"
            found.insert(0, Destination("at the middle weight", template))
    return found
