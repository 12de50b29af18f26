"""Inputs as integers. x1 is the most significant of the n bits, everywhere in qqtui."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError, quoted
from qqtui.support.plurals import counted

Input = int | str | Sequence[int] | NDArray[Any]


def variable_bit(n: int, variable: int) -> int:
    """The mask of x_variable, counted from 1. Variable 0, the null query, has the empty mask."""
    return 1 << (n - variable) if variable else 0


def variables_in(n: int, mask: int) -> tuple[int, ...]:
    return tuple(i for i in range(1, n + 1) if mask & variable_bit(n, i))


def bit_string(n: int, x: int) -> str:
    return format(x, f"0{n}b") if n else ""


def _not_an_input(n: int, text: str) -> InputError:
    short = {0: "the only input of no bits is empty", 1: "an input is one bit, 0 or 1"}
    wanted = short.get(n, f"an input is {n:,} bits, each 0 or 1, with x1 first")
    return InputError(f"{wanted}; got {quoted(text)}")


def parse_input(n: int, text: str) -> int:
    """An input written as n bits, x1 first."""
    bits = "".join(text.split())
    if len(bits) != n or set(bits) - {"0", "1"}:
        raise _not_an_input(n, text)
    return int(bits or "0", 2)


def as_input(n: int, x: Input) -> int:
    """An input as an integer, from that integer or from its bits as text or in a sequence."""
    if isinstance(x, int) and 0 <= x < 1 << n:
        return int(x)
    if isinstance(x, str):
        return parse_input(n, x)
    if isinstance(x, Sequence) or np.ndim(x):
        bits = list(x)  # type: ignore[arg-type]
        if len(bits) != n or any(np.ndim(bit) or bit not in (0, 1, "0", "1") for bit in bits):
            raise _not_an_input(n, str(x))
        return sum(int(bit) << place for place, bit in enumerate(reversed(bits)))
    if not isinstance(x, Real | np.bool_ | np.ndarray) or x % 1 != 0 or int(x) >> n:
        raise InputError(f"{x} is not an input of {counted(n, 'bit')}")
    return int(x)


def bit_rows(n: int, inputs: Sequence[int]) -> NDArray[np.uint8]:
    """A row of n bits for each input, x1 first. Python's integers have room for any n."""
    width = (n + 7) // 8
    packed = np.frombuffer(b"".join(x.to_bytes(width) for x in inputs), dtype=np.uint8)
    return np.unpackbits(packed.reshape(len(inputs), width), axis=1)[:, 8 * width - n :]


def integers(rows: NDArray[Any]) -> list[int]:
    """The inverse of `bit_rows`."""
    spare = -rows.shape[1] % 8
    return [int.from_bytes(row.tobytes()) >> spare for row in np.packbits(rows, axis=1)]


def of_weight(n: int, weight: int) -> Iterator[int]:
    """Each n-bit string with so many ones."""
    flip = (1 << n) - 1 if 2 * weight > n else 0
    for places in combinations(range(n), min(weight, n - weight)):
        yield sum(1 << place for place in places) ^ flip


def weights(n: int) -> Ints:
    """The Hamming weight of each n-bit string."""
    return np.bitwise_count(np.arange(1 << n)).astype(np.int64)


def subsets(n: int, size: int) -> Ints:
    """The masks of at most `size` variables, smallest first, so that each list starts the next."""
    weight = weights(n)
    return np.lexsort((-np.arange(1 << n), weight))[: np.count_nonzero(weight <= size)]


def characters(inputs: Ints, masks: Ints) -> Ints:
    """The matrix (-1)^(x·S), with a row for each input x and a column for each mask S."""
    return np.where(np.bitwise_count(inputs[:, None] & masks[None, :]) & 1, -1, 1)


def hadamard(vector: NDArray[Any]) -> NDArray[Any]:
    """The unnormalised Walsh-Hadamard transform: entry S is the sum of (-1)^(x·S) vector[x]."""
    result = vector.copy()
    for bit in range(len(vector).bit_length() - 1):
        pairs = result.reshape(-1, 2, 1 << bit)
        pairs[:, 0], pairs[:, 1] = pairs[:, 0] + pairs[:, 1], pairs[:, 0] - pairs[:, 1]
    return result


def span_basis(vectors: Ints) -> tuple[int, ...]:
    """The reduced echelon basis over F2 of the span of some masks, largest first."""
    basis: list[int] = []
    while (vectors := vectors[vectors != 0]).size:
        pivot = int(vectors.max())
        basis = [min(vector, vector ^ pivot) for vector in basis] + [pivot]
        vectors = np.minimum(vectors, vectors ^ pivot)
    return tuple(basis)


def syndromes(masks: Ints, checks: tuple[int, ...]) -> Ints:
    """For each mask, its inner products with the checks, packed into one integer."""
    result = np.zeros(len(masks), dtype=np.int64)
    for check in checks:
        result = 2 * result + (np.bitwise_count(masks & check) & 1)
    return result
