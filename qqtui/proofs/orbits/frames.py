"""Small spaces with a basis of signs, which between them meet every irreducible of a group.

A frame is the functions that some elements each keep or negate. Its basis is the signed orbits of
the inputs, so it is exact and sparse however irrational the irreducibles are. If it meets an
irreducible, it meets every copy alike; so averages of blocks on the frames give every invariant
positive semidefinite matrix. Entry x of a frame is the number of x's orbit from 1, signed, or 0.
"""

from math import lcm

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from qqtui.functions.bits import Floats, Ints
from qqtui.symmetry.group import Group
from qqtui.symmetry.splitting import Component

_CANDIDATES = 200
_NOISE = 1e-6


def small_elements(group: Group, stabiliser: Group, point: int | None) -> Ints:
    """Moves of the inputs in the stabiliser, those that touch the fewest variables first.

    Such elements have large eigenspaces, so many of them can share an eigenvector.
    """
    size, n, random = group.function.size, group.function.n, np.random.default_rng(0)
    if stabiliser.order == 1:
        return np.zeros((0, size), dtype=np.int64)
    found = list(stabiliser.random_elements(_CANDIDATES // 2, random))
    found += [power for element in found for power in _prime_powers(element)]
    for k, element in enumerate(group.random_elements(_CANDIDATES, random)):
        generator = group.generators[k % len(group.generators)]
        found.append(element[generator[element.argsort()]])
    kept = {g[:size].tobytes(): g for g in found if point is None or g[point] == point}

    def touched(element: Ints) -> tuple[int, bool]:
        changed = np.count_nonzero(group.signed_images(element) != np.arange(1, n + 1))
        return int(changed), bool((element[element] != np.arange(len(element))).any())

    return np.array(sorted(kept.values(), key=touched))[:, :size]


def _cycles(moves: Ints) -> Ints:
    count, size = moves.shape
    edges = np.tile(np.arange(size), count), moves.ravel()
    graph = sparse.csr_array((np.ones(moves.size, dtype=bool), edges), (size, size))
    return np.asarray(connected_components(graph, directed=False)[1])


def _prime_powers(element: Ints) -> list[Ints]:
    """Its powers of order 2 and 3, if it has them."""
    order, powers = lcm(*np.unique(np.bincount(_cycles(element[None]))).tolist()), list[Ints]()
    for prime in (prime for prime in (2, 3) if order % prime == 0):
        power = np.arange(len(element))
        for digit in format(order // prime, "b"):
            power = power[power][element] if digit == "1" else power[power]
        powers.append(power)
    return powers


def _frame(component: Component, moves: Ints) -> Ints:
    """Take each move in turn that keeps or negates some of what is left of one copy."""
    left = np.linalg.svd(component.copies[:, :, 0].T, full_matrices=False)[0][
        :, : len(component.copies)
    ]
    size, signed = len(left), []
    for move in moves:
        overlap = left.T @ left[move]
        values, vectors = np.linalg.eigh(overlap + overlap.T)
        for sign in (1, -1):
            if (kept := sign * values > 2 - _NOISE).any():
                left = left @ vectors[:, kept]
                signed.append(
                    np.append(move, move + size) if sign > 0 else np.append(move + size, move)
                )
                break
    plus, minus = _cycles(np.array(signed, dtype=np.int64).reshape(-1, 2 * size)).reshape(2, size)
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
    samples: list[Floats] = [each.copies[:, :, 0].T for each in parts]
    made: dict[int, tuple[Ints, set[int]]] = {}
    covers = []
    for degree in degrees:
        needed = [k for k, each in enumerate(parts) if each.side(degree)]
        frames, met = [], set[int]()
        # The frame of a large irreducible meets many smaller ones.
        for k in sorted(needed, key=lambda k: -len(parts[k].copies)):
            if k not in met:
                if k not in made:
                    basis = _as_matrix(frame := _frame(parts[k], moves))
                    seen = {
                        j for j, each in enumerate(samples) if np.abs(basis @ each).max() > _NOISE
                    }
                    made[k] = frame, seen
                frames.append(made[k][0])
                met |= made[k][1]
        covers.append(frames)
    return covers
