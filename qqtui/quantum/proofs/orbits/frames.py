"""Small spaces with a basis of signs, which between them meet every irreducible of a group.

A frame is the functions that some elements each keep or negate. Its basis is the signed orbits of
the inputs, so it is exact and sparse however irrational the irreducibles are. If it meets an
irreducible, it meets every copy alike; so averages of blocks on the frames give every invariant
positive semidefinite matrix. Entry x of a frame is the number of x's orbit from 1, signed, or 0.

An element acts here by a signed move: a permutation of the inputs k and their negatives size + k.
"""

from math import lcm

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from qqtui.functions.symmetry.group import Group
from qqtui.functions.symmetry.splitting import Component
from qqtui.support.arrays import Floats, Ints

_CANDIDATES = 200
_SMALL_PRIMES = (2, 3)
_NOISE = 1e-6


def signed_moves(group: Group, elements: Ints, step: int) -> Ints:
    """How some elements act on the amplitudes after so many queries."""
    if group.acts_with_signs(step):
        return group.signed_moves(elements)
    size = group.function.size
    return np.hstack([elements[:, :size], elements[:, :size] + size])


def small_elements(group: Group, stabiliser: Group, point: int) -> Ints:
    """Elements of the stabiliser of a point, those that touch the fewest registers first.

    Such elements have large eigenspaces, so many of them can share an eigenvector.
    """
    if stabiliser.order == 1:
        return stabiliser.generators[:0]
    random = np.random.default_rng(0)
    found = list(stabiliser.random_elements(_CANDIDATES // 2, random))
    found += [power for element in found for power in _prime_powers(element)]
    for k, element in enumerate(group.random_elements(_CANDIDATES, random)):
        generator = group.generators[k % len(group.generators)]
        found.append(element[generator[element.argsort()]])  # a conjugate of the generator
    size = group.function.size
    distinct = {each[:size].tobytes(): each for each in found if each[point] == point}

    def rank(element: Ints) -> tuple[int, bool]:
        images = group.register_images(element)
        touched = sum(image != own for own, image in enumerate(images, 1))
        is_involution = (element[element] == np.arange(len(element))).all()
        return touched, not is_involution

    return np.array(sorted(distinct.values(), key=rank))


def _orbit_numbers(moves: Ints) -> Ints:
    """For each point, the number of its orbit under some permutations."""
    count, size = moves.shape
    edges = np.tile(np.arange(size), count), moves.ravel()
    graph = sparse.csr_array((np.ones(moves.size, dtype=bool), edges), (size, size))
    return np.asarray(connected_components(graph, directed=False)[1])


def _prime_powers(element: Ints) -> list[Ints]:
    """Its powers of order 2 and 3, if it has them."""
    cycle_lengths = np.unique(np.bincount(_orbit_numbers(element[None])))
    order = lcm(*cycle_lengths.tolist())
    return [_power(element, order // prime) for prime in _SMALL_PRIMES if order % prime == 0]


def _power(element: Ints, exponent: int) -> Ints:
    """By repeated squaring."""
    power: Ints = np.arange(len(element))
    for digit in format(exponent, "b"):
        power = power[power]
        if digit == "1":
            power = power[element]
    return power


def _frame_meeting(component: Component, moves: Ints) -> Ints:
    """Take in turn each signed move that keeps or negates some of what is left of one copy."""
    one_copy = component.copies[:, :, 0].T
    left = np.linalg.svd(one_copy, full_matrices=False)[0][:, : len(component.copies)]
    size, chosen = len(left), []
    for move in moves:
        overlap = left.T @ np.vstack([left, -left])[move[:size]]
        values, vectors = np.linalg.eigh(overlap + overlap.T)
        kept, negated = values > 2 - _NOISE, -values > 2 - _NOISE
        if kept.any():
            left = left @ vectors[:, kept]
            chosen.append(move)
        elif negated.any():
            left = left @ vectors[:, negated]
            chosen.append(np.roll(move, size))
    return _signed_orbits(np.array(chosen, dtype=np.int64).reshape(-1, 2 * size))


def _signed_orbits(moves: Ints) -> Ints:
    """The frame of the functions that each of some signed moves keeps."""
    plus, minus = _orbit_numbers(moves).reshape(2, -1)
    orbits = np.where(plus == minus, 0, np.minimum(plus, minus) + 1)
    numbers: Ints = np.unique(np.append(0, orbits), return_inverse=True)[1][1:]
    return np.asarray(np.sign(minus - plus) * numbers)


def _as_matrix(frame: Ints) -> sparse.csr_array:
    """The basis, with a row for each orbit and a column for each input."""
    used = np.flatnonzero(frame)
    entries = np.sign(frame[used]), (np.abs(frame[used]) - 1, used)
    return sparse.csr_array(entries, (int(np.abs(frame).max()), len(frame)))


def covering_frames(parts: list[Component], moves: Ints, degrees: range) -> list[list[Ints]]:
    """For each degree, frames that meet every one of the parts that has columns up to it."""
    copies: list[Floats] = [each.copies[:, :, 0].T for each in parts]
    frames: dict[int, Ints] = {}
    parts_met: dict[int, set[int]] = {}
    covers = []
    for degree in degrees:
        needed = [k for k, each in enumerate(parts) if each.side(degree)]
        cover, met = [], set[int]()
        # The frame of a large irreducible meets many smaller ones.
        for k in sorted(needed, key=lambda k: -len(parts[k].copies)):
            if k in met:
                continue
            if k not in frames:
                frames[k] = _frame_meeting(parts[k], moves)
                basis = _as_matrix(frames[k])
                parts_met[k] = {
                    j for j, copy in enumerate(copies) if np.abs(basis @ copy).max() > _NOISE
                }
            cover.append(frames[k])
            met |= parts_met[k]
        covers.append(cover)
    return covers
