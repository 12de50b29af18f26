"""Confirm that a certificate's generators are symmetries, and find the orbits that they make.

The null query counts as one more bit, x_(n+1) = 0. An input and its complement on all n+1 bits
have the same oracle up to a sign, so a symmetry may exchange the null query with another bit. It
then negates, at every odd step, the states of the inputs that it complements (docs/proofs.md).
"""

from typing import NamedTuple

import numpy as np

from qqtui.functions.bits import integers
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.orbits import signed_pair_orbits
from qqtui.quantum.proofs.trusted.rejection import need
from qqtui.support.arrays import Ints


class PairOrbits(NamedTuple):
    """The matrices that are invariant at one step are the twists * values[numbers]."""

    numbers: Ints
    twists: Ints


class Symmetries(NamedTuple):
    """For each generator: the place of each input's image, -1 for each input whose image was
    complemented and 1 for the others, and the image of each register.
    """

    moves: Ints
    signs: Ints
    register_moves: Ints


def pair_orbits_by_step(moves: Ints, signs: Ints, queries: int) -> list[PairOrbits]:
    """For each step from 0 to `queries`. The signs cancel at the even ones."""
    numbers, twists = signed_pair_orbits(moves, signs)
    even, odd = PairOrbits(numbers, np.ones_like(twists)), PairOrbits(numbers, twists)
    return [odd if step % 2 else even for step in range(queries + 1)]


def confirmed_symmetries(function: BooleanFunction, generators: list[list[int]]) -> Symmetries:
    """Reject any generator that leaves the promise, or does more to outputs than rename them."""
    size, width, answers = function.size, function.n + 1, function.answers
    bits = np.hstack([function.bits, np.zeros((size, 1), dtype=np.uint8)])
    place = {x: k for k, x in enumerate(function.inputs)}
    moves = np.empty((len(generators), size), dtype=np.int64)
    signs = np.empty_like(moves)
    register_moves = np.empty((len(generators), width), dtype=np.int64)
    for k, images in enumerate(generators):
        name = f"generator {k + 1}"
        if len(images) == function.n:
            images = [*images, width]
        need(sorted(map(abs, images)) == list(range(1, width + 1)), f"{name} is misshapen")
        targets, negated = np.abs(images), np.array(images) < 0
        moved = np.empty_like(bits)
        moved[:, targets - 1] = bits ^ negated
        complemented = moved[:, -1]
        moves[k] = [place.get(x, -1) for x in integers(moved[:, :-1] ^ complemented[:, None])]
        need(moves[k].min() >= 0, f"{name} leaves the promise")
        renamings = set(zip(answers.tolist(), answers[moves[k]].tolist(), strict=True))
        need(len(renamings) == len(function.codes), f"{name} is no symmetry")
        signs[k] = np.where(complemented, -1, 1)
        register_moves[k] = np.roll(targets % width, 1)  # bit n+1 is register 0
    return Symmetries(moves, signs, register_moves)
