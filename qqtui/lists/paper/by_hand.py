"""The algorithms that the paper writes out as matrices (sections 5, 5.1 and 6.1)."""

import numpy as np

from qqtui.quantum.algorithms.algorithm import Algorithm
from qqtui.quantum.algorithms.building import measurement, preparation, registers, transition
from qqtui.support.arrays import Ints


def parity_of_two() -> Algorithm:
    """Query (|1>+|2>)/√2, and apply a Hadamard gate to |1> and |2>."""
    half = np.sqrt(0.5)
    hadamard = np.array([[1, 0, 0], [0, half, half], [0, half, -half]])
    start = preparation(np.array([0, half, half]))
    return Algorithm(2, np.array([start, hadamard]), np.arange(3), np.array([0, 0, 1]))


def deutsch_jozsa(n: int) -> Algorithm:
    """The uniform superposition comes back orthogonal to itself just when x is balanced."""
    index = np.arange(n + 1)
    start = preparation((index > 0) / np.sqrt(n))
    return Algorithm(n, np.array([start, start]), index, (index > 0).astype(int))


def exact_two(n: int) -> Algorithm:
    """EXACT_2 in five dimensions. On three bits, the fourth is a constant 0: a null query."""
    w = np.exp(2j * np.pi / 3)
    middle = [
        [0, 1, 1, 1, 1],
        [1, 0, 1, w, w**2],
        [1, 1, 0, w**2, w],
        [1, w, w**2, 0, 1],
        [1, w**2, w, 1, 0],
    ]
    start, index = preparation(np.array([0, 0.5, 0.5, 0.5, 0.5])), np.arange(5)
    unitaries = np.array([start, np.array(middle) / 2, start])
    return Algorithm(n, unitaries, index * (index <= n), (index == 0).astype(int))


def balanced_registers(n: int) -> Ints:
    return registers([n + 1] * (n + 1), 2)


def balanced(n: int) -> Algorithm:
    """Weight n/2 against weights 0, 1, n-1 and n, with two queries, for even n >= 4.

    U takes O_(e_i)|φ> to α|0>|0> + β sum_j |j>|a_(j-i+1)> + γ|i>|a_1>, where the a_j are the
    corners of a regular simplex.
    """
    index = balanced_registers(n)
    alpha = np.sqrt((n**3 - 6 * n**2 + 12 * n - 12) / (n * (n - 2)))
    beta, gamma = 2 * (n - 1) / (n * np.sqrt(n - 2)), -2 / np.sqrt(n - 2)
    corners = np.sqrt(n / (n - 1)) * (np.eye(n) - 1 / n)
    start = np.zeros((n + 1, n + 1))
    start[1:, 0] = 1
    targets = np.zeros((n, n + 1, n + 1))
    for i in range(n):
        targets[i, 0, 0] = alpha
        targets[i, 1:, 1:] = beta * np.roll(corners, i, axis=0)
        targets[i, 1 + i, 1:] += gamma * corners[0]
    phi = start.reshape(-1, 1) / np.sqrt(n)
    shell = Algorithm(n, np.empty(0), index, index)
    singles = [1 << (n - i) for i in range(1, n + 1)]
    middle = transition(shell.oracle(singles) * phi, targets.reshape(n, -1).T / np.sqrt(n))
    light = [0, *singles]
    signs = shell.oracle(light + [x ^ ((1 << n) - 1) for x in light])
    last, output = measurement({0: signs * (middle @ (signs * phi))}, otherwise=1)
    return Algorithm(n, np.array([preparation(phi[:, 0]), middle, last]), index, output)
