"""Structural properties of a class. One holds if some member has it, on the bits that it uses."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from qqtui.classical.thresholds import Cube, increasing_form, threshold_weights
from qqtui.functions.bits import hadamard, variable_bit
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import simplest
from qqtui.functions.symmetry.group import Group, find_group
from qqtui.functions.symmetry.orbits import orbit_labels
from qqtui.support import limits


def _cube(core: BooleanFunction) -> Cube:
    return np.asarray(core.cube == core.codes[-1])


def _is_monotone(core: BooleanFunction) -> bool:
    return _is_threshold(core) if core.symmetric else increasing_form(_cube(core)) is not None


def _is_threshold(core: BooleanFunction) -> bool:
    return threshold_weights(core) is not None


def _is_read_once(core: BooleanFunction) -> bool:
    if core.symmetric:  # only AND and OR are
        return (
            core.n == 0
            or core.values[0] not in core.values[1:]
            or core.values[-1] not in core.values[:-1]
        )
    form = increasing_form(_cube(core))
    return form is not None and _splits_into_bits(form[0])


def _splits_into_bits(cube: Cube) -> bool:
    """Whether a monotone function that uses all its bits is read-once.

    It or its dual must be the OR of two read-once functions with no bit in common. Then each least
    accepted input has its ones among the bits of one of the two.
    """
    if (n := cube.ndim) == 1:
        return True
    for accepted in (cube, ~np.flip(cube)):
        least = accepted.copy()
        for axis in range(n):
            np.moveaxis(least, axis, 0)[1] &= ~accepted.take(0, axis)
        terms, joined = np.flatnonzero(least), 1
        while (grown := int(np.bitwise_or.reduce(terms[terms & joined != 0]))) != joined:
            joined = grown
        if joined != (1 << n) - 1:
            sides = (
                tuple(slice(None) if side & variable_bit(n, i + 1) else 0 for i in range(n))
                for side in (joined, ~joined)
            )
            return all(_splits_into_bits(accepted[side]) for side in sides)
    return False


def _is_self_dual(core: BooleanFunction) -> bool:
    """Negating every bit reverses a truth table, and the outputs by weight as well."""
    return bool((core.entries != core.entries[::-1]).all())


def _is_balanced(core: BooleanFunction) -> bool:
    return 2 * core.count(core.outputs[0]) == core.size


def _is_bent(core: BooleanFunction) -> bool:
    if core.n == 0 or core.n % 2:
        return False
    if core.symmetric:  # the symmetric bent functions are the quadratic ones (Savický, 1994)
        return bool((core.entries[2:] != core.entries[:-2]).all())
    spectrum = hadamard(np.where(_cube(core).ravel(), -1, 1))
    return bool((np.abs(spectrum) == 1 << core.n // 2).all())


def _is_transitive(core: BooleanFunction) -> bool:
    """Raises `LimitError` where the symmetries are too many to go through."""
    if core.symmetric:
        return True
    if not core.listed:  # alike bits are sensitive on equally many inputs
        flips = {np.count_nonzero(np.diff(core.cube, axis=axis)) for axis in range(core.n)}
        if len(flips) > 1:
            return False
    group = find_group(core)
    if len(group.variable_orbits) > 1:
        return False
    # If the bits have a rarer value, negate each so that this is 1. Then no symmetry negates a bit.
    return 2 * int(core.bits[:, 0].sum()) != core.size or _some_stabiliser_is_transitive(group)


def _some_stabiliser_is_transitive(group: Group) -> bool:
    """The symmetries that fix a string z are those of f(x ⊕ z) that negate no bit.

    They carry the first bit to the bit i just if the pairs (z, 1) and (z, i) share an orbit.
    """
    n = group.function.n
    limits.require(n, limits.LISTED_BITS, "bits in a search for a transitive group")
    strings, moves = np.arange(1 << n), []
    for generator in group.generators:
        signed = np.array(group.signed_images(generator))
        places = np.abs(signed) - 1
        images = sum(((strings >> i & 1) ^ (signed[i] < 0)) << places[i] for i in range(n))
        moves.append(np.add.outer(n * images, places).ravel())
    orbits = orbit_labels(np.array(moves, dtype=np.int32)).reshape(-1, n)
    return bool((orbits == orbits[:, :1]).all(axis=1).any())


class Property(NamedTuple):
    """`test` is given the simplest member of a class. Unless the property is for `any_problem`,
    that is total with at most two outputs; no other function has the property.
    """

    definition: str
    test: Callable[[BooleanFunction], bool]
    any_problem: bool = False


PROPERTIES = {
    "monotone": Property(
        "Changing a bit from 0 to 1 never lowers the output. With negated bits it is called unate.",
        _is_monotone,
    ),
    "ltf": Property(
        "A linear threshold function: it is 1 just where a weighted sum of the bits reaches some "
        "number.",
        _is_threshold,
    ),
    "read-once": Property(
        "A constant, or a formula of AND, OR and NOT in which each bit occurs once.", _is_read_once
    ),
    "self-dual": Property("Negating every bit negates the output.", _is_self_dual),
    "balanced": Property("Just half of all inputs have each output.", _is_balanced),
    "bent": Property(
        "All Fourier coefficients of (-1)^f have the same size, and it is not constant.", _is_bent
    ),
    "transitive": Property(
        "Symmetries that only reorder bits carry any bit to any other.", _is_transitive, True
    ),
}
"""Each property under the name that follows `is:` in a filter."""


def has_property(function: BooleanFunction, name: str) -> bool | None:
    """Whether some member of the class has it, or None if deciding that is past a limit.

    It is None as well where a query does not read a bit: the bits then only translate the problem.

    >>> from qqtui import parse
    >>> [name for name in PROPERTIES if has_property(parse("x1 & ~x3"), name)]
    ['monotone', 'ltf', 'read-once', 'bent', 'transitive']
    """
    wanted = PROPERTIES[name]
    if function.oracle:
        return None
    if not wanted.any_problem and (not function.total or len(function.outputs) > 2):
        return False
    return limits.within(lambda: wanted.test(simplest(function)))
