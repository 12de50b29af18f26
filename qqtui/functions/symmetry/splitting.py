"""Split spaces of functions on the promise into the irreducible representations of a group.

A random symmetric element of the group algebra acts on m copies of an irreducible of dimension d
as one d×d matrix. So it has d eigenspaces there, each with one vector from every copy, and further
random elements show which eigenspaces belong together and line them up. Numerical.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import connected_components

from qqtui.functions.symmetry.group import SPARE_ELEMENTS, Group
from qqtui.support.arrays import Floats, Ints

_SAME_EIGENVALUE = 1e-11  # equal ones differ by 1e-14; distinct random ones seldom by under 1e-8
_LINKS = 4  # enough to span the maps between two eigenspaces: the reals, complexes or quaternions
_NOISE = 1e-13  # for the square of a norm that is either zero or of order 1/d
_SUMMED_NOISE = 1e-10  # the same, where the square is a difference of two running sums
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
        return int(self.degrees.searchsorted(degree, "right"))


class _GroupAlgebra:
    """Random combinations of a group's elements, as matrices that act on functions of the input."""

    def __init__(self, group: Group, signed: bool, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        sample = group.random_elements(len(group.generators) + SPARE_ELEMENTS, self.random)
        elements = np.vstack([group.generators, sample])
        self._images = elements[:, : group.function.size].T
        self._signs = group.signs(elements).T if signed else np.ones_like(self._images)

    def draw(self) -> sparse.csr_array:
        """A new combination, of norm near 1."""
        size, count = self._images.shape
        entries = self._signs * (self.random.normal(size=count) / np.sqrt(count))
        rows = entries.ravel(), self._images.ravel(), np.arange(size + 1) * count
        return sparse.csr_array(rows, (size, size))


def split(group: Group, layers: list[Floats], signed: bool = False) -> list[Component] | None:
    """The components of the layers' sum, or None if no split passes its check.

    Each layer is orthonormal columns that span an invariant space. If `signed`, the group acts as
    it does after an odd number of queries.
    """
    degrees = np.repeat(np.arange(len(layers)), [layer.shape[1] for layer in layers])
    if group.order == 1:
        return [Component(np.hstack(layers)[None], degrees)]
    for seed in range(_ATTEMPTS):
        algebra = _GroupAlgebra(group, signed, seed)
        found = _components(algebra, layers, degrees)
        if found and _residual(found, algebra) < _RESIDUAL:
            return found
    return None


def _components(
    algebra: _GroupAlgebra, layers: list[Floats], degrees: Ints
) -> list[Component] | None:
    """One attempt at a split. None if the random elements were visibly unlucky."""
    eigenvectors, spaces = _eigenspaces(algebra.draw(), layers)
    vectors = np.hstack(eigenvectors)
    links = np.array([_in_basis(algebra.draw(), eigenvectors) for _ in range(_LINKS)])
    components = []
    for linked in _linked_spaces(links, spaces):
        if any(not np.array_equal(degrees[each], degrees[linked[0]]) for each in linked):
            return None
        copies = _lined_up(vectors, links, np.array(linked))
        if copies is None:
            return None
        components.append(Component(copies, degrees[linked[0]]))
    return sorted(components, key=lambda each: (each.degrees[0], len(each.copies)))


def _eigenspaces(
    element: sparse.csr_array, layers: list[Floats]
) -> tuple[list[Floats], list[Ints]]:
    """Diagonalise the symmetric part of an element in each layer.

    Returns each layer's eigenvectors, and for each eigenvalue its columns among all of them.
    """
    eigenvectors, spectra = [], []
    for layer in layers:
        restricted = layer.T @ (element @ layer)
        values, vectors = np.linalg.eigh(restricted + restricted.T)
        eigenvectors.append(layer @ vectors)
        spectra.append(values)
    values = np.concatenate(spectra)
    order = values.argsort()
    gaps = np.flatnonzero(np.diff(values[order]) > _SAME_EIGENVALUE) + 1
    return eigenvectors, [np.sort(columns) for columns in np.split(order, gaps)]


def _in_basis(element: sparse.csr_array, layers: list[Floats]) -> Floats:
    """The element's matrix on the layers' columns. It keeps each layer, so it is block diagonal."""
    return np.asarray(linalg.block_diag(*(layer.T @ (element @ layer) for layer in layers)))


def _linked_spaces(links: Floats, spaces: list[Ints]) -> list[list[Ints]]:
    """The eigenspaces in classes that the links connect: one class for each irreducible."""
    order = np.concatenate(spaces)
    starts = np.cumsum([0, *map(len, spaces[:-1])])
    squares = np.einsum("kij,kij->ij", links, links)[np.ix_(order, order)]
    strength = np.add.reduceat(np.add.reduceat(squares, starts, axis=0), starts, axis=1)
    count, labels = connected_components(sparse.csr_array(strength > _NOISE), directed=False)
    return [[spaces[k] for k in np.flatnonzero(labels == label)] for label in range(count)]


def _lined_up(vectors: Floats, links: Floats, spaces: Ints) -> Floats | None:
    """A `Component`'s copies, from its eigenspaces, each a row of column numbers.

    The links from the first eigenspace to another span 1, 2 or 4 orthogonal maps, as the
    irreducible is of real, complex or quaternionic type. Each map gives one lined-up basis.
    """
    count, side = spaces.shape
    from_first = links[:, spaces[:, :, None], spaces[0]].reshape(_LINKS, count, -1)
    _, singular_values, maps = np.linalg.svd(from_first.swapaxes(0, 1), full_matrices=False)
    rank = int(np.count_nonzero(singular_values[0] ** 2 > _NOISE))
    if not rank:
        return None
    turns = maps[:, :rank].reshape(count, rank, side, side) * np.sqrt(side / rank)
    copies: Floats = vectors[:, spaces].swapaxes(0, 1)[:, None] @ turns
    return copies.reshape(-1, len(vectors), side)


def _residual(components: list[Component], algebra: _GroupAlgebra) -> float:
    """How far a fresh element moves a random mixture of a component's copies out of their span."""
    element, worst = algebra.draw(), 0.0
    for each in components:
        flat = each.copies.reshape(len(each.copies), -1)
        mixture = (algebra.random.normal(size=len(flat)) @ flat).reshape(each.copies.shape[1:])
        image = (element @ mixture).ravel()
        projection = (flat @ image) @ flat / (flat[0] @ flat[0])
        worst = max(worst, float(np.abs(image - projection).max()))
    return worst


def averaging_maps(components: list[Component], columns: list[Floats]) -> list[dict[int, Floats]]:
    """For each matrix C of columns and each component, a stack of T with

        sum over k of B[k]^T C X C^T B[k]  =  sum of T X T^T.

    That is the component's block of the group average of C X C^T, times its dimension. The d
    matrices B[k]^T C usually span far fewer, and the stack is an orthogonal basis of their span.
    """
    edges = np.cumsum([0, *(each.shape[1] for each in columns)])
    every_column = np.hstack(columns)
    found: list[dict[int, Floats]] = [{} for _ in columns]
    for part, component in enumerate(components):
        count, size, side = component.copies.shape
        products = (component.copies.mT.reshape(-1, size) @ every_column).reshape(count, side, -1)
        running_squares = np.append(0.0, np.cumsum((products**2).sum(axis=(0, 1))))
        for k in np.flatnonzero(np.diff(running_squares[edges]) > _SUMMED_NOISE).tolist():
            family = _orthogonal_span(products[:, :, edges[k] : edges[k + 1]].reshape(count, -1))
            found[k][part] = family.reshape(len(family), side, -1)
    return found


def _orthogonal_span(rows: Floats) -> Floats:
    """The fewest orthogonal rows R with R^T R = rows^T rows. Entries that are noise become zero."""
    if len(rows) > 1:
        values, vectors = np.linalg.eigh(rows @ rows.T)
        rows = vectors[:, values > _NOISE * values[-1]].T @ rows
    return np.where(np.abs(rows) > _NOISE, rows, 0.0)


def assembled(components: list[Component], blocks: dict[int, Floats]) -> Floats:
    """The invariant matrix with these blocks, each on its component's first columns."""
    left, right = [], []
    for part, block in blocks.items():
        for basis in components[part].copies[:, :, : len(block)]:
            left.append(basis @ block)
            right.append(basis)
    matrix: Floats = np.hstack(left) @ np.hstack(right).T
    return matrix
