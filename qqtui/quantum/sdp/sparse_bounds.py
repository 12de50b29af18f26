"""Feasible points of the sparse form and of its dual, from points that are nearly feasible.

Their values bound the best success probability from both sides, up to rounding error. They are
floating-point bounds, and prove nothing.

`blocks[j]` stacks the matrices of step j. `moves[j][i]` says where a query of bit i, made after j
others, sends each row and column.
"""

import numpy as np
import scipy.linalg

from qqtui.support.arrays import Floats, Ints

# Added to each block's diagonal, so that a step's sum has a Cholesky factor. A step has trace 1.
_FLOOR = 1e-13


def conserving_blocks(blocks: list[Floats], moves: list[Ints]) -> list[Floats]:
    """Positive semidefinite blocks near these, whose sums are just what each query leaves."""
    arriving: Floats = np.ones((1, 1))
    repaired = []
    for step, stack in enumerate(blocks):
        repaired.append(_with_sum(stack, arriving))
        if step < len(moves):
            arriving = np.zeros(blocks[step + 1].shape[1:])
            for move, block in zip(moves[step], repaired[-1], strict=True):
                arriving[np.ix_(move, move)] += block
    return repaired


def _with_sum(stack: Floats, wanted: Floats) -> Floats:
    """T A T^T for each block A, where T takes their sum to `wanted` and moves the states least.

    With the sum L L^T and `wanted` R R^T, T is R W L^-1 for any orthogonal W. The polar factor of
    R^T L brings R W nearest to L, as in Uhlmann's theorem.
    """
    stack = stack + _FLOOR * np.eye(len(wanted))
    present = np.linalg.cholesky(stack.sum(axis=0))
    values, vectors = np.linalg.eigh(wanted)
    root = vectors * np.sqrt(np.maximum(values, 0.0))
    left, _, right = np.linalg.svd(root.T @ present)
    change = scipy.linalg.solve_triangular(present, (root @ left @ right).T, trans="T", lower=True)
    return np.asarray(change.T @ stack @ change)


def dual_value(rewards: Floats, slacks: list[Floats], moves: list[Ints]) -> float:
    """A bound on the sum of <rewards[z], block of output z> for every algorithm.

    The dual has a matrix Y_j for each step, at least as large as what any register gains from there
    on: its reward at the last step, and before that Y_(j+1) as the register's query moves it. The
    bound is Y_0. Each Y_j is estimated from the slacks, and then raised by the multiple of the
    identity that makes it large enough.
    """
    gains = rewards
    for step in range(len(moves), 0, -1):
        bound = (gains + slacks[step]).mean(axis=0)
        shortfall = np.linalg.eigvalsh(gains - bound).max()
        bound += shortfall * np.eye(len(bound))
        gains = np.array([bound[np.ix_(move, move)] for move in moves[step - 1]])
    return float(gains.max())
