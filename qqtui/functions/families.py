"""The named families of functions."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from qqtui import limits
from qqtui.errors import InputError
from qqtui.functions.bits import integers
from qqtui.functions.boolean import BooleanFunction


class Family(NamedTuple):
    usage: str
    example: str
    meaning: str


FAMILIES = {
    "and": Family("and:n", "and:3", "all n bits are 1"),
    "or": Family("or:n", "or:3", "some bit is 1"),
    "parity": Family("parity:n", "parity:4", "an odd number of bits are 1"),
    "maj": Family("maj:n", "maj:5", "at least half of the bits are 1"),
    "nae": Family("nae:n", "nae:3", "the bits are not all equal"),
    "exact": Family("exact:n:k or exact:n:k,l", "exact:4:2", "exactly k (or l) bits are 1"),
    "th": Family("th:n:k", "th:5:2", "at least k bits are 1"),
    "mod": Family("mod:n:m", "mod:6:3", "the number of ones, modulo m"),
    "dj": Family("dj:n", "dj:8", "Deutsch-Jozsa: constant (0) or balanced (1)"),
    "balanced": Family(
        "balanced:n", "balanced:8", "within one bit of constant (0) or balanced (1)"
    ),
    "search": Family("search:n", "search:12", "just one of n bits is 1: its position, from 1"),
    "ordered": Family("ordered:N", "ordered:6", "ordered search: k, given 0^k 1^(N-1-k)"),
    "bv": Family("bv:m", "bv:3", "Bernstein-Vazirani: s, given the 2^m bits s·i"),
    "identity": Family("identity:n", "identity:3", "oracle interrogation: the whole input"),
    "ip": Family("ip:n", "ip:4", "inner product: x1x2 ⊕ x3x4 ⊕ ..., for even n"),
    "address": Family("address:k", "address:2", "k address bits choose one of 2^k"),
    "graph": Family("graph:v:PROPERTY", "graph:4:triangle", "a property of graphs on v vertices"),
}
USAGE = {name: described.usage for name, described in FAMILIES.items()}

_PLAIN: dict[str, Callable[[int, int], bool]] = {
    "and": lambda n, w: w == n,
    "or": lambda n, w: w > 0,
    "parity": lambda n, w: w % 2 == 1,
    "maj": lambda n, w: 2 * w >= n,
    "nae": lambda n, w: 0 < w < n,
}


@cache
def _kushilevitz() -> str:
    """The sum of the bits, less the sum of their pairs, plus ten of their triples."""
    triples = ("134", "125", "145", "234", "235", "126", "136", "246", "356", "456")
    masks = [sum(1 << (6 - int(i)) for i in triple) for triple in triples]
    values = []
    for x in range(64):
        w = x.bit_count()
        values.append(w - w * (w - 1) // 2 + sum(x & mask == mask for mask in masks))
    return "".join(map(str, values))


@cache
def _sorted_bits() -> str:
    strings = [list(format(x, "04b")) for x in range(16)]
    return "".join(str(int(sorted(bits) in (bits, bits[::-1]))) for bits in strings)


SINGLE: dict[str, Callable[[], str]] = {
    "sel": lambda: "00110101",
    "ambainis": _sorted_bits,
    "kushilevitz": _kushilevitz,
}


def _search(n: int) -> BooleanFunction:
    limits.require(n, limits.PROBLEM_BITS, "bits of search:n", "try fewer items")
    return BooleanFunction.from_inputs(n, {1 << (n - i): i for i in range(1, n + 1)})


def _ordered(items: int) -> BooleanFunction:
    n = items - 1
    limits.require(n, limits.PROBLEM_BITS, "bits of ordered:N, which has N-1", "try fewer items")
    return BooleanFunction.from_inputs(n, {(1 << (n - k)) - 1: k for k in range(items)})


def _bernstein_vazirani(m: int) -> BooleanFunction:
    most = limits.PROBLEM_BITS
    limits.require(m, most.bit_length() - 1, "m in bv:m", f"its 2^m bits may be {most:,} at most")
    every = np.arange(1 << m)
    rows = np.bitwise_count(every[:, None] & every) & 1
    return BooleanFunction.from_inputs(1 << m, {x: s for s, x in enumerate(integers(rows))})


def _identity(n: int) -> BooleanFunction:
    most = limits.PROBLEM_INPUTS
    why = f"its 2^n inputs may be {most:,} at most"
    limits.require(n, most.bit_length() - 1, "n in identity:n", why)
    return BooleanFunction.from_inputs(n, {x: x for x in range(1 << n)})


def _inner_product(n: int) -> BooleanFunction:
    if n % 2:
        raise InputError(f"ip needs an even number of bits; got {n}")
    limits.require(n, limits.TABLE_BITS, "bits of ip:n", "try fewer")
    x = np.arange(1 << n)
    return BooleanFunction.from_table(np.bitwise_count(x & x >> 1 & int("01" * (n // 2), 2)) & 1)


def _address(k: int) -> BooleanFunction:
    most = max(j for j in range(limits.TABLE_BITS) if j + 2**j <= limits.TABLE_BITS)
    why = f"its k + 2^k bits may be {limits.TABLE_BITS} at most"
    limits.require(k, most, "k in address:k", why)
    data = 1 << k
    x = np.arange(1 << (k + data))
    return BooleanFunction.from_table(x >> (data - 1 - (x >> data)) & 1)


_OF_ONE_NUMBER: dict[str, Callable[[int], BooleanFunction]] = {
    "search": _search,
    "ordered": _ordered,
    "bv": _bernstein_vazirani,
    "identity": _identity,
    "ip": _inner_product,
    "address": _address,
}


def family(name: str, n: int, parameters: list[int]) -> BooleanFunction:
    """The member of a family in FAMILIES whose parameters are all numbers, the first being n."""
    expected = {"exact": (1, 2), "th": (1,), "mod": (1,), "graph": ()}.get(name, (0,))
    if len(parameters) not in expected:
        raise InputError(f"write {USAGE[name]}, as in {FAMILIES[name].example}")
    if name == "ordered" and n < 2:
        raise InputError(f"ordered search needs at least two items; got {n}")
    if n < 1:
        raise InputError(f"{name} needs at least one bit")
    if name in _OF_ONE_NUMBER:
        return _OF_ONE_NUMBER[name](n)
    limits.require(n, limits.SYMMETRIC_BITS, "bits of a symmetric function")
    value = _rule(name, n, parameters)
    outputs = [value(w) for w in range(n + 1)]
    if max(z or 0 for z in outputs) > 9:
        most = limits.PROBLEM_INPUTS.bit_length() - 1
        why = f"such a function may have {limits.PROBLEM_INPUTS:,} inputs at most; take m up to 10"
        limits.require(n, most, "bits of mod:n:m with more than ten outputs", why)
        return BooleanFunction.from_inputs(n, {x: outputs[x.bit_count()] for x in range(1 << n)})
    return BooleanFunction.from_weights("".join("*" if z is None else str(int(z)) for z in outputs))


def _rule(name: str, n: int, parameters: list[int]) -> Callable[[int], int | None]:
    if name in _PLAIN:
        return lambda w: _PLAIN[name](n, w)
    if name == "mod":
        if parameters[0] < 2:
            raise InputError(f"the modulus is at least 2; got {parameters[0]}")
        return lambda w: w % parameters[0]
    if name in ("exact", "th"):
        if max(parameters) > n:
            raise InputError(f"a weight on {n} bits is from 0 to {n}; got {max(parameters)}")
        return lambda w: w in parameters if name == "exact" else w >= parameters[0]
    least = 2 if name == "dj" else 4
    if n % 2 or n < least:
        raise InputError(f"{name} needs an even number of bits, at least {least}; got {n}")
    zeros = (0, n) if name == "dj" else (0, 1, n - 1, n)
    return lambda w: 1 if 2 * w == n else 0 if w in zeros else None
