"""Blocks and certificates, by going through the truth table.

A family of sets of variables is one integer of 2^n bits, where bit S is 1 if the set with the mask
S belongs. Adding a block to every set that does not meet it is then one shift.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.blocks.fractional import even_cover, heaviest_packing
from qqtui.classical.blocks.model import Certified, Packing, single_bits
from qqtui.classical.effort import code_table
from qqtui.classical.subcubes import certificate_sizes
from qqtui.functions.automorphisms import automorphisms
from qqtui.functions.bits import weights
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.symmetry.orbits import orbit_labels
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.budget import Budget

_INPUTS_BEFORE_SYMMETRY = 128  # a search that ends sooner is quicker than finding the group
_ENTRIES_PER_STEP = 64  # of the truth table, in a step of the budget
_SETS_PER_STEP = 4096  # of a family that is shifted


def _family(members: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(members, bitorder="little").tobytes(), "little")


def _members(n: int, family: int) -> NDArray[np.uint8]:
    packed = np.frombuffer(family.to_bytes((1 << n) // 8 + 1, "little"), dtype=np.uint8)
    return np.unpackbits(packed, count=1 << n, bitorder="little")


@cache
def _without(n: int) -> dict[int, int]:
    """For each variable's mask, the family of the sets that lack it."""
    masks = np.arange(1 << n)
    return {1 << place: _family(masks >> place & 1 == 0) for place in range(n)}


def _sensitive_blocks(table: Ints, x: int) -> int:
    flipped = table[np.arange(len(table)) ^ x]
    return _family((flipped != table[x]) & (flipped != OUTSIDE))


def _supersets(n: int, family: int) -> int:
    for bit, lacking in _without(n).items():
        family |= (family & lacking) << bit
    return family


def _minimal_blocks(n: int, table: Ints, x: int) -> list[int]:
    """The sensitive blocks of x that hold no smaller one."""
    minimal = holding = _supersets(n, _sensitive_blocks(table, x))
    for bit, lacking in _without(n).items():
        minimal &= ~((holding & lacking) << bit)
    blocks: list[int] = np.flatnonzero(_members(n, minimal)).tolist()
    return blocks


def _sensitivities(core: BooleanFunction) -> Ints:
    """For each input of the cube, the number of its sensitive bits; -1 outside the promise."""
    cube = code_table(core).reshape((2,) * core.n)
    count = np.zeros(cube.shape, dtype=np.int8)
    for axis in range(core.n):
        flipped = np.flip(cube, axis)
        count += (flipped != cube) & (flipped != OUTSIDE)
    return np.where(cube == OUTSIDE, -1, count).ravel()


def sensitive_bits(core: BooleanFunction) -> Packing:
    table, x = code_table(core), int(_sensitivities(core).argmax())
    bits = single_bits(len(table) - 1)
    return Packing.disjoint(x, (bit for bit in bits if table[x ^ bit] not in (table[x], OUTSIDE)))


def largest_certificate(core: BooleanFunction) -> Certified:
    """A certificate leaves free a largest set of variables that holds no sensitive block."""
    n, table = core.n, code_table(core)
    x = int(np.where(table == OUTSIDE, -1, certificate_sizes(core)).argmax())
    holds_block = _members(n, _supersets(n, _sensitive_blocks(table, x)))
    free = int(np.where(holds_block, -1, weights(n)).argmax())
    return Certified(x, (len(table) - 1) ^ free)


def _most_disjoint(n: int, x: int, blocks: list[int], to_beat: Fraction) -> Packing | None:
    """Entry k of `unions` is the family of all unions of k disjoint blocks."""
    larger = [block for block in blocks if block.bit_count() > 1]
    taken = [block for block in blocks if block.bit_count() == 1]  # these meet no other
    unions, without = [1], _without(n)
    for block in larger:
        apart = -1
        for bit in single_bits(block):
            apart &= without[bit]
        grown = [(family & apart) << block for family in unions]
        unions = [old | new for old, new in zip([*unions, 0], [0, *grown], strict=True)]
        if not unions[-1]:
            unions.pop()
    if len(taken) + len(unions) - 1 <= to_beat:
        return None
    rest = unions.pop().bit_length() - 1
    for fewer in reversed(unions):
        block = next(b for b in larger if b & rest == b and fewer >> (rest ^ b) & 1)
        taken.append(block)
        rest ^= block
    return Packing.disjoint(x, taken)


@lru_cache(maxsize=2)
def _orbit_of_each_input(core: BooleanFunction) -> dict[int, int]:
    labels = orbit_labels(automorphisms(core).generators[:, : core.size])
    return dict(zip(core.inputs, labels.tolist(), strict=True))


def _promising_inputs(core: BooleanFunction) -> Iterator[int]:
    """The inputs, largest certificate first. A long search takes one of each orbit."""
    order = np.lexsort((-_sensitivities(core), -certificate_sizes(core)))
    inputs: list[int] = order[code_table(core)[order] != OUTSIDE].tolist()
    yield from inputs[:_INPUTS_BEFORE_SYMMETRY]
    if later := inputs[_INPUTS_BEFORE_SYMMETRY:]:
        orbit_of = _orbit_of_each_input(core)
        seen = {orbit_of[x] for x in inputs[:_INPUTS_BEFORE_SYMMETRY]}
        for x in later:
            if orbit_of[x] not in seen:
                seen.add(orbit_of[x])
                yield x


def _improved(
    core: BooleanFunction,
    best: Packing,
    pack: Callable[[int, int, list[int], Fraction], Packing | None],
    budget: Budget,
) -> Packing:
    """Pack the blocks of each input whose certificate leaves room to do better than `best`."""
    table, ceilings, total = code_table(core), certificate_sizes(core), best.total
    for x in _promising_inputs(core):
        if int(ceilings[x]) <= total:
            break
        blocks = _minimal_blocks(core.n, table, x)
        budget.spend(len(table) // _ENTRIES_PER_STEP)
        if even_cover(blocks) > total:
            budget.spend(len(blocks) * max(1, len(table) // _SETS_PER_STEP))
            best = pack(core.n, x, blocks, total) or best
            total = best.total
    return best


@lru_cache(maxsize=4)
def disjoint_blocks(core: BooleanFunction) -> Packing:
    budget = Budget(limits.SEARCH_STEPS, "the search for the block sensitivity")
    return _improved(core, sensitive_bits(core), _most_disjoint, budget)


def weighted_blocks(core: BooleanFunction) -> Packing:
    budget = Budget(limits.SEARCH_STEPS, "the search for the fractional block sensitivity")
    return _improved(core, disjoint_blocks(core), heaviest_packing, budget)
