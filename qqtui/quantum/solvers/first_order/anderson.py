"""Anderson acceleration of a fixed-point iteration z -> g(z)."""

import numpy as np

from qqtui.support.arrays import Floats

# Added to the diagonal of the differences' Gram matrix, which is all ones, above the rounding
# error of single precision.
_REGULARISATION = 1e-6
# An extrapolation is undone if it multiplies the residual by more than this.
_ALLOWED_GROWTH = 2.0


class Anderson:
    """Chooses the mix of the last few images g(z) whose residuals g(z) - z cancel best.

    The differences between consecutive iterations are kept in single precision. They only steer
    the next point, and reading them is most of the cost.
    """

    def __init__(self, size: int, memory: int) -> None:
        self._residual_changes = np.zeros((memory, size), dtype=np.float32)
        self._image_changes = np.zeros((memory, size), dtype=np.float32)
        self._gram = np.zeros((memory, memory))
        self._recorded = 0
        self._previous: tuple[Floats, Floats] | None = None

    def next_point(self, point: Floats, residual: Floats) -> Floats:
        """Where to go on from `point`, whose image is `point + residual`."""
        image = point + residual
        if self._previous is None:
            self._previous = image, residual
            return image
        last_image, last_residual = self._previous
        grew = np.linalg.norm(residual) > _ALLOWED_GROWTH * np.linalg.norm(last_residual)
        if grew and self._recorded:
            self._previous, self._recorded = None, 0
            return last_image
        self._previous = image, residual
        self._record(image - last_image, residual - last_residual)
        return image - self._correction(residual)

    def _record(self, image_change: Floats, residual_change: Floats) -> None:
        """Put one pair of differences in the place of the oldest."""
        length = np.linalg.norm(residual_change)
        if length == 0:
            return
        slot = self._recorded % len(self._gram)
        self._residual_changes[slot] = residual_change / length
        self._image_changes[slot] = image_change / length
        self._recorded += 1
        products = self._residual_changes[: self._recorded] @ self._residual_changes[slot]
        self._gram[slot, : len(products)] = products
        self._gram[: len(products), slot] = products

    def _correction(self, residual: Floats) -> Floats:
        """The change of the image that goes with the least-squares fit of the residual."""
        count = min(self._recorded, len(self._gram))
        gram = self._gram[:count, :count] + _REGULARISATION * np.eye(count)
        products = self._residual_changes[:count] @ residual.astype(np.float32)
        weights = np.linalg.solve(gram, products).astype(np.float32)
        return np.asarray(weights @ self._image_changes[:count])
