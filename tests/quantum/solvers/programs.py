"""Seeded programs with a planted optimum, and their operators written out term by term."""

import numpy as np

from qqtui.quantum.solvers.program import Block, BlockTerm, Equation, Program


def image(equation, blocks):
    side = sum(t.weight * t.matrix @ blocks[t.block] @ t.matrix.T for t in equation.terms)
    return np.diag(side) if equation.diagonal else side


def coefficients(program, multipliers):
    found = {block: np.zeros((size, size)) for block, size in program.sizes.items()}
    for equation, y in zip(program.equations, multipliers, strict=True):
        for block, weight, matrix in equation.terms:
            found[block] += weight * matrix.T @ (np.diag(y) if equation.diagonal else y) @ matrix
    return found


def planted(seed, sides=(1, 2, 3, 5), dimensions=(1, 2, 3), stages=3, repeats=3, density=1.0):
    """A program whose blocks stand up to `repeats` times in an equation, and its optimal value.

    Complementary X and S are drawn first, and the constants and costs are made to fit them.
    """
    rng = np.random.default_rng(seed)
    sizes = {Block(j, 0, k): side for j in range(stages) for k, side in enumerate(sides)}
    x, s = {}, {}
    for block, side in sizes.items():
        basis, rank = np.linalg.qr(rng.normal(size=(side, side)))[0], side - side // 3
        x[block], s[block] = (half @ half.T for half in np.split(basis, [rank], axis=1))

    def equation(stage, dimension, diagonal):
        terms = []
        for block, side in sizes.items():
            for _ in range(rng.integers(1, repeats + 1) * (0 <= stage - block.step <= 1)):
                matrix = rng.normal(size=(dimension, side)) / side**0.5
                matrix *= rng.random(matrix.shape) < density
                terms.append(BlockTerm(block, float(rng.normal()), matrix))
        y = rng.random(dimension) if diagonal else rng.normal(size=(dimension, dimension))
        return Equation(stage, tuple(terms), 0 * y, 0 * y, diagonal), -y if diagonal else y + y.T

    drawn = [equation(j, d, False) for j in range(stages) for d in dimensions]
    shapes, ys = zip(*drawn, equation(stages - 1, 3, True), strict=True)
    norm = sum(float((y * y).sum()) for y in ys)
    equations = tuple(
        Equation(e.stage, e.terms, image(e, x) + y / norm, y / norm, e.diagonal)
        for e, y in zip(shapes, ys, strict=True)
    )
    used = coefficients(Program(sizes, equations), ys)
    costs = {block: s[block] - used[block] for block in sizes}
    return Program(sizes, equations, costs), 1 - sum((costs[b] * x[b]).sum() for b in sizes)
