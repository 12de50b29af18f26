"""The polynomials on a promise, by degree: where the amplitudes after so many queries live."""

from collections.abc import Iterator

import numpy as np

from qqtui.functions.bits import characters, subsets
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import oracle_signs
from qqtui.support.arrays import Floats

# Squared singular values. Those of real directions are far larger for matrices of signs.
_NOISE = 1e-11


def distinct_registers(function: BooleanFunction) -> list[int]:
    """0, and each variable that is no copy or negation, on the promise, of an earlier register."""
    columns = np.packbits(function.bits ^ function.bits[0], axis=0).T
    first = {bytes(columns.shape[1]): 0}
    for variable, column in enumerate(columns, 1):
        first.setdefault(column.tobytes(), variable)
    return list(first.values())


def polynomial_layers(function: BooleanFunction, degree: int) -> Iterator[Floats]:
    """For j = 0..degree, orthonormal columns for what degree j adds to the degrees below it.

    It stops early once they span everything. On the whole cube they are the Fourier characters.
    """
    size = function.size
    if function.total:
        masks = subsets(function.n, degree)
        for j in range(min(degree, function.n) + 1):
            yield characters(np.arange(size), masks[np.bitwise_count(masks) == j]) / np.sqrt(size)
        return
    signs = oracle_signs(function.bits)[:, distinct_registers(function)[1:]].astype(float)
    known = layer = np.full((size, 1), size**-0.5)
    yield layer
    for _ in range(degree):
        if known.shape[1] == size:
            return
        layer = _new_directions(layer, signs, known)
        known = np.hstack([known, layer])
        yield layer


def polynomial_bases(function: BooleanFunction, degree: int) -> list[Floats]:
    """For j = 0..degree, orthonormal columns for the polynomials of degree at most j."""
    layers = list(polynomial_layers(function, degree))
    return [np.hstack(layers[: j + 1]) for j in range(degree + 1)]


def _new_directions(layer: Floats, signs: Floats, known: Floats) -> Floats:
    """The span of every sign times the layer, outside `known`, from the smaller Gram matrix."""

    def outside(columns: Floats) -> Floats:
        return columns - known @ (known.T @ columns)

    if signs.shape[1] * layer.shape[1] <= len(layer):
        products = outside((signs[:, :, None] * layer[:, None, :]).reshape(len(layer), -1))
        values, vectors = np.linalg.eigh(products.T @ products)
        found = products @ vectors[:, values > _NOISE * signs.shape[1]]
    else:
        values, vectors = np.linalg.eigh(outside(outside((signs @ signs.T) * (layer @ layer.T)).T))
        found = vectors[:, values > _NOISE * signs.shape[1]]
    return np.asarray(np.linalg.qr(outside(found))[0])
