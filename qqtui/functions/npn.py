"""NPN classes: functions equal up to negating inputs, permuting inputs and renaming outputs."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import permutations

import numpy as np

from qqtui.functions.automorphisms import canonical_member, searchable
from qqtui.functions.bits import integers
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.support import limits
from qqtui.support.arrays import Ints


@cache
def input_maps(n: int) -> Ints:
    """One row for each of the n! 2^n symmetries of the cube: where it sends each input."""
    cube = np.arange(1 << n, dtype=np.uint8).reshape((2,) * n)
    permuted = np.array([cube.transpose(order).ravel() for order in permutations(range(n))])
    flips = np.arange(1 << n, dtype=np.uint8)
    maps: Ints = (permuted[:, None, :] ^ flips[None, :, None]).reshape(-1, 1 << n)
    return maps


def _renamed(values: str) -> str:
    """Number the outputs in the order in which they first occur."""
    seen = "".join(sorted(set(values) - {"*"}, key=values.index))
    return values.translate(str.maketrans(seen, "0123456789"[: len(seen)]))


def canonical(function: BooleanFunction) -> BooleanFunction:
    """The least table in the class, on the same number of bits.

    >>> from qqtui import parse
    >>> canonical(parse("x1 | ~x2")).table_text
    '0001'
    """
    function.require_bits("an NPN canonical form")
    limits.require(function.n, limits.CANONICAL_BITS, "bits for an NPN canonical form")
    table, maps = np.full(1 << function.n, OUTSIDE), input_maps(function.n)
    table[list(function.inputs)] = function.answers
    # Narrow the symmetries one entry at a time. Each keeps its own renaming of the outputs,
    # whose last column serves OUTSIDE; the survivors have all used the same number of names.
    alive = np.arange(len(maps))
    unnamed = function.codes[-1] + 1
    names = np.full((len(maps), unnamed + 1), unnamed, dtype=np.int8)
    names[:, OUTSIDE] = OUTSIDE
    least, used = [], 0
    for x in range(1 << function.n):
        outputs = table[maps[alive, x]]
        entries = names[alive, outputs]
        best = int(entries.min())
        kept = entries == best
        alive = alive[kept]
        if best == unnamed:
            best, used = used, used + 1
            names[alive, outputs[kept]] = best
        least.append(best)
    inside = {x: output for x, output in enumerate(least) if output != OUTSIDE}
    return BooleanFunction.from_inputs(function.n, inside)


def symmetric_twin(function: BooleanFunction) -> BooleanFunction | None:
    """The symmetric function that negating some inputs makes of this one, if there is one."""
    if function.symmetric:
        return function
    if not function.tabular:
        # So few inputs on so many bits can be symmetric only if each is nearly constant. Then any
        # two bits agree on most inputs.
        bits = function.bits
        negate = 2 * (bits != bits[:, :1]).sum(axis=0) > function.size
        outputs = (output for _, output in function.items())
        rows = zip(integers(bits ^ negate), outputs, strict=True)
        twin = BooleanFunction.from_inputs(function.n, dict(rows))
        return twin if twin.symmetric else None
    cube = function.cube
    for axis in range(1, function.n):
        for candidate in (cube, np.flip(cube, axis)):
            if np.array_equal(candidate, candidate.swapaxes(0, axis)):
                cube = candidate
                break
        else:
            return None
    return BooleanFunction.from_table(cube.ravel())


def numbered(function: BooleanFunction) -> BooleanFunction:
    """The function with its outputs renamed 0, 1, ... in the order in which they first occur."""
    numbers: dict[int, int] = {}
    renamed = [numbers.setdefault(code, len(numbers)) for code in function.answers.tolist()]
    return BooleanFunction.from_inputs(function.n, dict(zip(function.inputs, renamed, strict=True)))


def simplest(function: BooleanFunction) -> BooleanFunction:
    """An isomorphic function without unused variables, symmetric if that can be had."""
    core = function.reduced()
    if not core.tabular:
        core = numbered(core)
    return symmetric_twin(core) or core


def _symmetric_members(values: str) -> list[str]:
    """The outputs by weight of every symmetric function that negating bits makes of this one.

    Negating all bits reverses the weights. If negating only some leaves the function symmetric,
    then the two groups of permutations together negate any pair of bits. So the function depends
    on the parity of the weight alone, and negating one bit exchanges the odd and even weights.
    """
    members = [values, values[::-1]]
    depends_on_parity_alone = len(values) > 1 and values[2:] == values[:-2]
    if depends_on_parity_alone:
        members.append(values[1:] + values[-2])
    return members


@lru_cache(maxsize=1024)
def class_key(function: BooleanFunction) -> str:
    """A function string for one fixed member of the class, under which results are shared.

    Equal keys always mean isomorphic functions. The converse holds unless the function is too
    large to search for symmetries, and is not symmetric up to negations.

    A problem for another oracle never shares a key with its translation, or with another oracle.
    """
    if isinstance(function, OracleProblem):
        return function.key
    core = simplest(function)
    if core.symmetric:
        return "sym:" + min(map(_renamed, _symmetric_members(core.values)))
    if core.n > limits.CANONICAL_BITS:
        member = canonical_member(core) if searchable(core) else core
        return numbered(member).list_text if member.listed else "table:" + _renamed(member.values)
    return canonical(core).text


@cache
def class_ids(n: int) -> tuple[int, ...]:
    """The least ID of each class on n <= 4 bits, with those that leave variables unused."""
    limits.require(n, 4, "bits for a direct list of classes")
    size, maps = 1 << n, input_maps(n)
    places = 1 << np.arange(size)[::-1]
    unseen = np.ones(1 << size, dtype=bool)
    ids = []
    while unseen.any():
        ids.append(int(unseen.argmax()))
        orbit = (ids[-1] & places > 0)[maps] @ places
        unseen[orbit] = unseen[orbit ^ (len(unseen) - 1)] = False
    return tuple(ids)


def symmetric_classes(n: int) -> Iterator[BooleanFunction]:
    """One member of each class of total symmetric functions on n bits, in the paper's order."""
    for number in range(1 << n):
        values = format(number, f"0{n + 1}b")
        if values <= _renamed(values[::-1]):
            yield BooleanFunction.from_weights(values).named(f"sym:{values}")
