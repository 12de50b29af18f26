"""Split spaces of functions on the promise into the irreducible representations of a group.

A random symmetric element of the group algebra acts on m copies of an irreducible of dimension d
as one d×d matrix. So it has d eigenspaces there, each with one vector from every copy, and further
random elements show which eigenspaces belong together and line them up. Numerical.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import connected_components

from qqtui.functions.bits import Floats, Ints
from qqtui.symmetry.group import SPARE_ELEMENTS, Group

_SAME_EIGENVALUE = 1e-11  # equal ones differ by 1e-14; distinct random ones seldom by under 1e-8
_LINKS = 4  # enough to span the maps between two eigenspaces: the reals, complexes or quaternions
_NOISE = 1e-13  # for the square of a norm that is either zero or of order 1/d
_RESIDUAL = 1e-8
_ATTEMPTS = 3


@dataclass(frozen=True)
class Component:
    """All copies of one irreducible. `degrees` gives the layer of each column, ascending.

    An invariant matrix is the sum over k of B[k] X B[k]^T for one X, where B is `copies`, and the
    sum of B[k] B[k]^T is the projector on the component. `basis` is B[0] with unit columns.
    """

    copies: Floats
    degrees: Ints

    @property
    def basis(self) -> Floats:
        unit: Floats = self.copies[0] / np.linalg.norm(self.copies[0, :, 0])
        return unit

    def side(self, degree: int) -> int:
        """The number of columns in the layers up to this one."""
        return int(np.searchsorted(self.degrees, degree, "right"))


def split(group: Group, layers: list[Floats]) -> list[Component] | None:
    """Each layer is orthonormal columns that span an invariant space. None if no split checks."""
    degrees = np.repeat(np.arange(len(layers)), [layer.shape[1] for layer in layers])
    if group.order == 1:
        return [Component(np.hstack(layers)[None], degrees)]
    for seed in range(_ATTEMPTS):
        random = np.random.default_rng(seed)
        elements = group.random_elements(len(group.generators) + SPARE_ELEMENTS, random)
        moves = np.vstack([group.generators, elements])[:, : group.function.size]
        found = _components(moves, layers, degrees, random)
        if found and _residual(found, _combination(moves, random), random) < _RESIDUAL:
            return found
    return None


def _combination(moves: Ints, random: np.random.Generator) -> sparse.csr_array:
    """A random combination of permutation matrices, of norm near 1."""
    count, size = moves.shape
    weights = np.tile(random.normal(size=count) / np.sqrt(count), size)
    return sparse.csr_array((weights, moves.T.ravel(), np.arange(size + 1) * count), (size, size))


def _components(
    moves: Ints, layers: list[Floats], degrees: Ints, random: np.random.Generator
) -> list[Component] | None:
    element = _combination(moves, random)
    spectra = [np.linalg.eigh((half := layer.T @ (element @ layer)) + half.T) for layer in layers]
    turned = [layer @ vectors for layer, (_, vectors) in zip(layers, spectra, strict=True)]
    values, vectors = np.concatenate([values for values, _ in spectra]), np.hstack(turned)
    order = values.argsort()
    gaps = np.flatnonzero(np.diff(values[order]) > _SAME_EIGENVALUE) + 1
    spaces = [np.sort(columns) for columns in np.split(order, gaps)]
    others = [_combination(moves, random) for _ in range(_LINKS)]
    links = np.array([linalg.block_diag(*(v.T @ (b @ v) for v in turned)) for b in others])
    starts, squares = np.append(0, gaps), (links**2).sum(axis=0)[np.ix_(order, order)]
    strength = np.add.reduceat(np.add.reduceat(squares, starts, axis=0), starts, axis=1)
    count, labels = connected_components(sparse.csr_array(strength > _NOISE), directed=False)
    components = []
    for label in range(count):
        members = [spaces[k] for k in np.flatnonzero(labels == label)]
        if any(not np.array_equal(degrees[each], degrees[members[0]]) for each in members):
            return None
        columns, side = np.array(members), len(members[0])
        between = links[:, columns[:, :, None], members[0]].reshape(_LINKS, len(members), -1)
        _, sizes, maps = np.linalg.svd(between.swapaxes(0, 1), full_matrices=False)
        rank = int(np.count_nonzero(sizes[0] ** 2 > _NOISE))
        turns = maps[:, :rank].reshape(len(members), rank, side, side) * np.sqrt(
            side / max(rank, 1)
        )
        copies = vectors[:, columns].swapaxes(0, 1)[:, None] @ turns
        if not rank:
            return None
        components.append(Component(copies.reshape(-1, len(vectors), side), degrees[members[0]]))
    return sorted(components, key=lambda each: (each.degrees[0], len(each.copies)))


def _residual(
    components: list[Component], element: sparse.csr_array, random: np.random.Generator
) -> float:
    """How far an element moves a mixture of the copies out of their span."""
    worst = 0.0
    for each in components:
        flat = each.copies.reshape(len(each.copies), -1)
        mixture = (random.normal(size=len(flat)) @ flat).reshape(each.copies.shape[1:])
        image, norm = (element @ mixture).ravel(), flat[0] @ flat[0]
        worst = max(worst, float(np.abs(image - (flat @ image) @ flat / norm).max()))
    return worst


def averaging_maps(components: list[Component], columns: list[Floats]) -> list[dict[int, Floats]]:
    """For each matrix C of columns and each component, a stack of T with

        sum over k of B[k]^T C X C^T B[k]  =  sum of T X T^T.

    That is the component's block of the group average of C X C^T, times its dimension. The d
    matrices B[k]^T C usually span far fewer, and the stack is an orthogonal basis of their span.
    """
    edges = np.cumsum([0, *(each.shape[1] for each in columns)])
    every, found = np.hstack(columns), [dict[int, Floats]() for _ in columns]
    for part, component in enumerate(components):
        count, size, side = component.copies.shape
        products = (component.copies.mT.reshape(-1, size) @ every).reshape(count, side, -1)
        squares = np.append(0.0, np.cumsum((products**2).sum(axis=(0, 1))))
        for k in np.flatnonzero(np.diff(squares[edges]) > 1e3 * _NOISE).tolist():
            family = products[:, :, edges[k] : edges[k + 1]].reshape(count, -1)
            if count > 1:
                values, vectors = np.linalg.eigh(family @ family.T)
                family = vectors[:, values > _NOISE * values[-1]].T @ family
            family = np.where(family**2 > _NOISE**2, family, 0.0)
            found[k][part] = family.reshape(len(family), side, -1)
    return found


def assembled(components: list[Component], blocks: dict[int, Floats]) -> Floats:
    """The invariant matrix with these blocks, each on its component's first columns."""
    left = [components[part].copies[:, :, : len(x)] @ x for part, x in blocks.items()]
    right = [components[part].copies[:, :, : len(x)] for part, x in blocks.items()]
    halves = (np.hstack([copy for stack in side for copy in stack]) for side in (left, right))
    product: Floats = next(halves) @ next(halves).T
    return product
