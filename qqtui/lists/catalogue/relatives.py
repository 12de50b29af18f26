"""The functions around a function: its restrictions and its neighbours."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import short_input, variables_text
from qqtui.functions.npn import class_key, simplest
from qqtui.support import limits
from qqtui.support.errors import InputError

_ID_BITS = 5  # up to here a total boolean function is written as the paper's ID
_NAMED_BITS = 6  # a note counts the fixed bits when there are more than this


class Relative(NamedTuple):
    """A function string, and how that function is got from the one that it is a relative of."""

    text: str
    note: str


class _Subfunction(NamedTuple):
    """`variables` gives, for each bit of `function`, its number in the function it came from."""

    function: BooleanFunction
    variables: tuple[int, ...]
    fixed: Mapping[int, int]


def short_text(function: BooleanFunction) -> str:
    """The function string that reads best, among those that name exactly this function."""
    if function.listed:
        return function.list_text
    if function.n <= _ID_BITS and function.total and function.boolean and not function.symmetric:
        return f"id:{function.n}:{int(function.table_text, 2)}"
    return function.text


def restrictions(function: BooleanFunction) -> list[Relative]:
    """One function for each class that fixing at least one bit leaves, fewest fixed bits first.

    Isomorphic functions have isomorphic restrictions, so only one member of each class is
    restricted further. Each is given on the bits that it still depends on.

    >>> from qqtui import parse
    >>> [relative.text for relative in restrictions(parse("maj:3"))]
    ['sym:001', 'sym:0', 'sym:01']
    """
    if not function.n:
        raise InputError(f"{function.label} has no bit to fix")
    if function.listed and not function.symmetric:
        entries = function.size * function.n**2
        limits.require(entries, limits.RELATIVES_ENTRIES, "inputs × bits² of F in restrictions:F")
    elif not function.symmetric:
        limits.require(function.n, limits.RELATIVES_BITS, "bits of F in restrictions:F")
    queue: list[_Subfunction] = []
    queued: set[BooleanFunction] = set()

    def add_restrictions(parent: _Subfunction) -> None:
        """They are counted long before their classes are sought, so a refusal comes early."""
        for child in _one_bit_fixed(parent):
            if child.function not in queued:
                queued.add(child.function)
                queue.append(child)
                limits.require(len(queue), limits.RELATIVES_TRIED, "different restrictions")

    add_restrictions(_Subfunction(function, tuple(range(1, function.n + 1)), {}))
    classes: dict[str, _Subfunction] = {}
    for part in queue:
        # Many differ only in the names of their outputs, and then the key is remembered.
        if classes.setdefault(class_key(simplest(part.function)), part) is part:
            add_restrictions(part)
    return [
        Relative(short_text(each.function), _restriction_note(function, each))
        for each in classes.values()
    ]


def _one_bit_fixed(parent: _Subfunction) -> Iterator[_Subfunction]:
    function = parent.function
    # All the bits of a symmetric function are alike.
    distinct_bits = min(function.n, 1) if function.symmetric else function.n
    for place in range(distinct_bits):
        others = parent.variables[:place] + parent.variables[place + 1 :]
        for bit in (0, 1):
            with suppress(InputError):  # the promise may rule this value out
                rest = function.restricted(place + 1, bit)
                used = tuple(others[i - 1] for i in rest.used_variables)
                yield _Subfunction(
                    rest.reduced(), used, {**parent.fixed, parent.variables[place]: bit}
                )


def _restriction_note(function: BooleanFunction, part: _Subfunction) -> str:
    if len(part.fixed) <= _NAMED_BITS:
        setting = ", ".join(f"x{i}={bit}" for i, bit in sorted(part.fixed.items()))
    else:
        groups = {bit: sorted(i for i in part.fixed if part.fixed[i] == bit) for bit in (0, 1)}
        setting = " and ".join(f"{variables_text(g)} = {bit}" for bit, g in groups.items() if g)
    note = f"{function.label} with {setting}."
    renumbered = range(1, len(part.variables) + 1)
    if part.variables == tuple(renumbered):
        return note
    old, new = variables_text(part.variables), variables_text(renumbered)
    return f"{note} What was {old} is {new} here."


def neighbours(function: BooleanFunction) -> list[Relative]:
    """One function for each class that changing the output on one input gives.

    >>> from qqtui import parse
    >>> [relative.text for relative in neighbours(parse("and:2"))]
    ['sym:101', 'id:2:5', 'sym:000']
    """
    first, second = _two_outputs(function)
    if not function.listed:
        limits.require(function.n, limits.RELATIVES_BITS, "bits of F in near:F")
    outputs = dict(function.items())
    changed = list(outputs)
    if function.symmetric:  # all the inputs of one weight are alike
        changed = list({x.bit_count(): x for x in reversed(changed)}.values())
    limits.require(len(changed), limits.NEIGHBOURS_TRIED, "inputs of F in near:F")
    classes: dict[str, Relative] = {}
    for x in sorted(changed):
        other = second if outputs[x] == first else first
        neighbour = BooleanFunction.from_inputs(function.n, outputs | {x: other})
        if (key := class_key(neighbour)) not in classes:
            where = short_input(function.n, x)
            note = f"{function.label} with the output on {where} changed to {other}."
            classes[key] = Relative(short_text(neighbour), note)
    return list(classes.values())


def _two_outputs(function: BooleanFunction) -> tuple[int | str, ...]:
    if function.boolean:
        return 0, 1
    if len(function.outputs) != 2:
        count = len(function.outputs)
        raise InputError(
            f"near:F needs two outputs to change between; {function.label} has {count}"
        )
    return function.outputs
