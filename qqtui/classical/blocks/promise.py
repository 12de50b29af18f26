"""Blocks and certificates, by going through the inputs of a promise, on any number of bits.

The sensitive blocks of x are the x+y, for each y with another output. A set of inputs is an integer
whose bit k stands for the k-th input.
"""

from collections.abc import Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from qqtui.classical.blocks.fractional import even_cover, heaviest_packing
from qqtui.classical.blocks.model import Certified, Packing, single_bits
from qqtui.functions.bits import integers
from qqtui.functions.boolean import BooleanFunction
from qqtui.support import limits
from qqtui.support.budget import Budget

_STEPS_PER_PROGRAM = 5000  # setting up even a tiny linear program takes as long as so many steps


class _Rivals(NamedTuple):
    """The inputs whose output is not that of `x`. Showing a bit of x rules out some of them.

    `ruled_out` has those sets, for each variable's mask.
    """

    x: int
    inputs: int
    ruled_out: dict[int, int]

    def blocks(self, function: BooleanFunction) -> list[int]:
        """The sensitive blocks of x, the smallest first."""
        others = (function.inputs[y.bit_length() - 1] for y in single_bits(self.inputs))
        return sorted((self.x ^ y for y in others), key=int.bit_count)


def sensitive_variables(function: BooleanFunction) -> dict[int, int]:
    """For each input, the variables whose flip stays inside the promise and changes the output."""
    known, found = dict(function.items()), dict.fromkeys(function.inputs, 0)
    by_weight: dict[int, list[int]] = {}
    for x in known:
        by_weight.setdefault(x.bit_count(), []).append(x)
    for x, output in known.items():
        lighter = by_weight.get(x.bit_count() - 1, [])
        if len(lighter) > x.bit_count():
            lighter = [x ^ bit for bit in single_bits(x)]
        for y in lighter:
            if x & y == y and known.get(y, output) != output:
                found[x] |= x ^ y
                found[y] |= x ^ y
    return found


def sensitive_bits(function: BooleanFunction) -> Packing:
    sensitive = sensitive_variables(function)
    x = max(sensitive, key=lambda x: sensitive[x].bit_count())
    return Packing.disjoint(x, single_bits(sensitive[x]))


def _rivals_of_each_input(function: BooleanFunction, budget: Budget) -> Iterator[_Rivals]:
    everything = (1 << function.size) - 1
    ones = integers(function.bits[::-1].T)
    masks = [1 << place for place in reversed(range(function.n))]
    alike = integers(np.array(function.codes)[:, None] == function.answers[::-1])
    for x, code in zip(function.inputs, function.answers, strict=True):
        budget.spend(function.n)
        others = everything ^ alike[function.codes.index(code)]
        ruled_out = {
            mask: others & ~column if x & mask else others & column
            for mask, column in zip(masks, ones, strict=True)
        }
        yield _Rivals(x, others, ruled_out)


def _greedy_certificate(rivals: _Rivals, budget: Budget) -> int:
    """Variables that rule out every rival: each time, the one that rules out the most."""
    sets, left, chosen = rivals.ruled_out, rivals.inputs, 0
    while left:
        if chosen:
            budget.spend(len(sets))
            sets = {mask: part for mask, ruled in sets.items() if (part := ruled & left)}
        counts = list(map(int.bit_count, sets.values()))
        mask = list(sets)[counts.index(max(counts))]
        left &= ~sets[mask]
        chosen |= mask
    return chosen


def _certificate_within(rivals: _Rivals, most: int, budget: Budget) -> int | None:
    """At most so many variables that rule out every rival, if there are such."""
    variable_of = {ruled: mask for mask, ruled in rivals.ruled_out.items()}
    stack, seen = [(rivals.inputs, most, 0, variable_of)], {rivals.inputs: most}
    while stack:
        left, most, chosen, variable_of = stack.pop()
        budget.spend(2 * len(variable_of))
        variable_of = {part: mask for ruled, mask in variable_of.items() if (part := ruled & left)}
        sets = sorted(variable_of, key=int.bit_count)
        if sum(map(int.bit_count, sets[max(0, len(sets) - most) :])) < left.bit_count():
            continue
        if sets[-1] == left:
            return chosen | variable_of[left]
        # Some set must take each input. One that only one set holds leaves no choice.
        once = twice = 0
        for ruled in sets:
            once, twice = once | ruled, twice | once & ruled
        hard = next(single_bits(left & ~twice or left & ~sets[-1]))
        for ruled in sets:
            if ruled & hard and seen.get(left ^ ruled, 0) < most - 1:
                seen[left ^ ruled] = most - 1
                stack.append((left ^ ruled, most - 1, chosen | variable_of[ruled], variable_of))
    return None


def largest_certificate(function: BooleanFunction) -> Certified:
    budget = Budget(limits.SEARCH_STEPS, "the search for the certificate complexity")
    # The most sensitive input needs at least this many bits, so no input that needs fewer matters.
    best, size = Certified(function.inputs[0], 0), max(0, len(sensitive_bits(function).weights) - 1)
    for rivals in _rivals_of_each_input(function, budget):
        least = _greedy_certificate(rivals, budget)
        if least.bit_count() <= size or _certificate_within(rivals, size, budget):
            continue
        for most in range(size + 1, least.bit_count()):
            if found := _certificate_within(rivals, most, budget):
                least = found
                break
        best, size = Certified(rivals.x, least), least.bit_count()
    return best


def _most_disjoint(blocks: list[int], to_beat: int, enough: int, budget: Budget) -> tuple[int, ...]:
    """The most disjoint blocks if they number more than `to_beat`, by branch and bound."""
    best: tuple[int, ...] = ()
    stack = [(best, blocks, 0, reduce(or_, blocks, 0).bit_count())]
    while stack and to_beat < enough:
        taken, blocks, first, room = stack.pop()
        if len(taken) > to_beat:
            best, to_beat = taken, len(taken)
        if first == len(blocks):
            continue
        block = blocks[first]  # a smallest, since they are in order of size
        if len(taken) + min(len(blocks) - first, room // block.bit_count()) > to_beat:
            budget.spend(8 + (len(blocks) - first) // 4)
            rest = [other for other in blocks[first + 1 :] if not other & block]
            stack.append((taken, blocks, first + 1, room))
            stack.append(((*taken, block), rest, 0, reduce(or_, rest, 0).bit_count()))
    return best


def disjoint_blocks(function: BooleanFunction) -> Packing:
    budget = Budget(limits.SEARCH_STEPS, "the search for the block sensitivity")
    best = sensitive_bits(function)
    for rivals in _rivals_of_each_input(function, budget):
        enough = _greedy_certificate(rivals, budget).bit_count()
        if enough > len(best.weights):
            budget.spend(2 * function.size)
            if found := _most_disjoint(rivals.blocks(function), len(best.weights), enough, budget):
                best = Packing.disjoint(rivals.x, found)
    return best


def _minimal(blocks: list[int], budget: Budget) -> list[int]:
    """Of some blocks in order of size, those that hold no other."""
    kept: list[int] = []
    for block in blocks:
        budget.spend(1 + len(kept) // 8)
        if not any(smaller & block == smaller for smaller in kept):
            kept.append(block)
    return kept


def weighted_blocks(function: BooleanFunction) -> Packing:
    budget = Budget(limits.SEARCH_STEPS, "the search for the fractional block sensitivity")
    best = sensitive_bits(function)
    for rivals in _rivals_of_each_input(function, budget):
        total = best.total
        if _greedy_certificate(rivals, budget).bit_count() > total:
            blocks = _minimal(rivals.blocks(function), budget)
            if even_cover(blocks) > total:
                budget.spend(_STEPS_PER_PROGRAM + 4 * sum(map(int.bit_count, blocks)))
                best = heaviest_packing(function.n, rivals.x, blocks, total) or best
    return best
