"""The named families of functions, such as `maj:n`, and the single named functions."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations, permutations
from math import factorial
from typing import NamedTuple

import numpy as np

from qqtui.functions.bits import bit_string, integers, variable_bit
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles import letters
from qqtui.functions.outputs import LARGEST_DIGIT
from qqtui.support import limits
from qqtui.support.errors import InputError
from qqtui.support.plurals import counted


class NoSuchMemberError(InputError):
    """The family has no member with these parameters, as `ip` has none on an odd number of bits."""


class Form(NamedTuple):
    """How one kind of function string is written, for help and completion."""

    usage: str
    example: str
    meaning: str


FAMILIES = {
    "and": Form("and:n", "and:3", "all n bits are 1"),
    "or": Form("or:n", "or:3", "some bit is 1"),
    "parity": Form("parity:n", "parity:4", "an odd number of bits are 1"),
    "maj": Form("maj:n", "maj:5", "at least half of the bits are 1"),
    "nae": Form("nae:n", "nae:3", "the bits are not all equal"),
    "exact": Form("exact:n:k or exact:n:k,l", "exact:4:2", "exactly k (or l) bits are 1"),
    "th": Form("th:n:k", "th:5:2", "at least k bits are 1"),
    "mod": Form("mod:n:m", "mod:6:3", "the number of ones, modulo m"),
    "dj": Form("dj:n", "dj:8", "Deutsch-Jozsa: constant (0) or balanced (1)"),
    "balanced": Form("balanced:n", "balanced:8", "within one bit of constant (0) or balanced (1)"),
    "search": Form("search:n", "search:12", "just one of n bits is 1: its position, from 1"),
    "ordered": Form("ordered:N", "ordered:6", "ordered search: k, given 0^k 1^(N-1-k)"),
    "sort": Form("sort:n", "sort:4", "sorting: the order of n items, given their comparisons"),
    "bv": Form("bv:m", "bv:3", "Bernstein-Vazirani: s, given the 2^m bits s·i"),
    "identity": Form("identity:n", "identity:3", "oracle interrogation: the whole input"),
    "distinct": Form("distinct:n:k", "distinct:3:3", "n letters from 0 to k-1 all differ"),
    "collision": Form(
        "collision:n:k", "collision:4:4", "n letters: one-to-one (0), two-to-one (1)"
    ),
    "simon": Form("simon:m", "simon:2", "Simon's problem: the period s of 2^m letters of m bits"),
    "ip": Form("ip:n", "ip:4", "inner product: x1x2 ⊕ x3x4 ⊕ ..., for even n"),
    "address": Form("address:k", "address:2", "k address bits choose one of 2^k"),
    "graph": Form("graph:v:PROPERTY", "graph:4:triangle", "a property of graphs on v vertices"),
}


def family(name: str, n: int, parameters: Sequence[int] = ()) -> BooleanFunction:
    """The member of a family whose parameters are all numbers, the first being n.

    >>> family("exact", 4, [2]).text
    'sym:00100'
    """
    if name not in _BUILDERS or len(parameters) not in _FURTHER_PARAMETERS.get(name, (0,)):
        raise InputError(f"write {FAMILIES[name].usage}, as in {FAMILIES[name].example}")
    if n < 2 and name in _OF_ITEMS:
        raise NoSuchMemberError(f"{_OF_ITEMS[name]} needs at least two items; got {n}")
    if n < 1:
        raise NoSuchMemberError(f"{name} needs at least one bit")
    return _BUILDERS[name](n, *parameters)


# Symmetric families


def _symmetric(n: int, output_at: Callable[[int], int | None]) -> BooleanFunction:
    """The function with this output at each Hamming weight. None is outside the promise."""
    limits.require(n, limits.SYMMETRIC_BITS, "bits of a symmetric function")
    outputs = map(output_at, range(n + 1))
    return BooleanFunction.from_weights("".join("*" if z is None else str(int(z)) for z in outputs))


def _require_weight(n: int, weight: int) -> None:
    if weight > n:
        raise NoSuchMemberError(f"a weight on {counted(n, 'bit')} is from 0 to {n}; got {weight}")


def _exact(n: int, *accepted: int) -> BooleanFunction:
    _require_weight(n, max(accepted))
    return _symmetric(n, lambda weight: weight in accepted)


def _threshold(n: int, k: int) -> BooleanFunction:
    _require_weight(n, k)
    return _symmetric(n, lambda weight: weight >= k)


def _weight_modulo(n: int, modulus: int) -> BooleanFunction:
    if modulus < 2:
        raise NoSuchMemberError(f"the modulus is at least 2; got {modulus}")
    if min(n, modulus - 1) <= LARGEST_DIGIT:
        return _symmetric(n, lambda weight: weight % modulus)
    # A symmetric function holds one digit for each weight, so this one must list its inputs.
    advice = f"such a function may have {limits.PROBLEM_INPUTS:,} inputs at most; take m up to 10"
    limits.require(n, _MOST_LISTED_BITS, "bits of mod:n:m with more than ten outputs", advice)
    return BooleanFunction.from_inputs(n, {x: x.bit_count() % modulus for x in range(1 << n)})


def _balanced_or_near_constant(name: str, n: int, distance: int) -> BooleanFunction:
    """1 at weight n/2, and 0 within `distance` bits of a constant string."""
    fewest_bits = 2 * distance + 2
    if n % 2 or n < fewest_bits:
        raise NoSuchMemberError(
            f"{name} needs an even number of bits, at least {fewest_bits}; got {n}"
        )

    def output_at(weight: int) -> int | None:
        if 2 * weight == n:
            return 1
        return 0 if min(weight, n - weight) <= distance else None

    return _symmetric(n, output_at)


# Problems with many outputs


def _search(n: int) -> BooleanFunction:
    limits.require(n, limits.PROBLEM_BITS, "bits of search:n", "try fewer items")
    return BooleanFunction.from_inputs(n, {variable_bit(n, i): i for i in range(1, n + 1)})


def _ordered_search(items: int) -> BooleanFunction:
    n = items - 1
    limits.require(n, limits.PROBLEM_BITS, "bits of ordered:N, which has N-1", "try fewer items")
    return BooleanFunction.from_inputs(n, {(1 << (n - k)) - 1: k for k in range(items)})


def _sorting(items: int) -> BooleanFunction:
    """A bit for each pair i < j, 1 if item i is the greater. An output is a label like `2<3<1`."""
    advice = f"its n! inputs may be {limits.PROBLEM_INPUTS:,} at most"
    most_items = _largest(lambda k: factorial(k) <= limits.PROBLEM_INPUTS)
    limits.require(items, most_items, "n in sort:n", advice)
    numbers = range(1, items + 1)
    pairs = list(combinations(numbers, 2))
    outputs = {}
    for ascending in permutations(numbers):
        comparisons = tuple(int(ascending.index(i) > ascending.index(j)) for i, j in pairs)
        outputs[comparisons] = "<".join(map(str, ascending))
    note = "the bits are the comparisons " + " ".join(f"{i}>{j}" for i, j in pairs)
    return BooleanFunction.from_inputs(len(pairs), outputs).named("", note)


def _bernstein_vazirani(m: int) -> BooleanFunction:
    advice = f"its 2^m bits may be {limits.PROBLEM_BITS:,} at most"
    limits.require(m, _largest(lambda k: 2**k <= limits.PROBLEM_BITS), "m in bv:m", advice)
    strings = np.arange(1 << m)
    inner_products = np.bitwise_count(strings[:, None] & strings) & 1
    secrets = {x: secret for secret, x in enumerate(integers(inner_products))}
    return BooleanFunction.from_inputs(1 << m, secrets)


def _identity(n: int) -> BooleanFunction:
    advice = f"its 2^n inputs may be {limits.PROBLEM_INPUTS:,} at most"
    limits.require(n, _MOST_LISTED_BITS, "n in identity:n", advice)
    return BooleanFunction.from_inputs(n, {x: x for x in range(1 << n)})


# Problems on letters


def _distinctness(n: int, k: int) -> BooleanFunction:
    if k < 2:
        raise NoSuchMemberError(f"distinct:n:k needs an alphabet of k >= 2 letters; got {k}")
    return letters.distinctness(n, k)


def _collision(n: int, k: int) -> BooleanFunction:
    if n % 2 or k < n:
        raise NoSuchMemberError(f"collision:n:k needs an even n, and k >= n; got {n} and {k}")
    return letters.collision(n, k)


# Total functions that are not symmetric


def _inner_product(n: int) -> BooleanFunction:
    if n % 2:
        raise NoSuchMemberError(f"ip needs an even number of bits; got {n}")
    limits.require(n, limits.TABLE_BITS, "bits of ip:n", "try fewer")
    x = np.arange(1 << n)
    second_of_each_pair = int("01" * (n // 2), 2)
    products = x & (x >> 1) & second_of_each_pair
    return BooleanFunction.from_table(np.bitwise_count(products) & 1)


def _address(k: int) -> BooleanFunction:
    advice = f"its k + 2^k bits may be {limits.TABLE_BITS} at most"
    limits.require(k, _largest(lambda j: j + 2**j <= limits.TABLE_BITS), "k in address:k", advice)
    data_bits = 1 << k
    x = np.arange(1 << (k + data_bits))
    address = x >> data_bits
    return BooleanFunction.from_table((x >> (data_bits - 1 - address)) & 1)


def _largest(fits: Callable[[int], bool]) -> int:
    """The largest parameter that fits a limit, where all smaller ones fit too."""
    parameter = 0
    while fits(parameter + 1):
        parameter += 1
    return parameter


_MOST_LISTED_BITS = _largest(lambda n: 2**n <= limits.PROBLEM_INPUTS)

_BUILDERS: dict[str, Callable[..., BooleanFunction]] = {
    "and": lambda n: _threshold(n, n),
    "or": lambda n: _threshold(n, 1),
    "parity": lambda n: _weight_modulo(n, 2),
    "maj": lambda n: _symmetric(n, lambda weight: 2 * weight >= n),
    "nae": lambda n: _symmetric(n, lambda weight: 0 < weight < n),
    "exact": _exact,
    "th": _threshold,
    "mod": _weight_modulo,
    "dj": lambda n: _balanced_or_near_constant("dj", n, distance=0),
    "balanced": lambda n: _balanced_or_near_constant("balanced", n, distance=1),
    "search": _search,
    "ordered": _ordered_search,
    "sort": _sorting,
    "bv": _bernstein_vazirani,
    "identity": _identity,
    "distinct": _distinctness,
    "collision": _collision,
    "simon": letters.simon,
    "ip": _inner_product,
    "address": _address,
}
# How many numbers may follow n. The other families take none.
_FURTHER_PARAMETERS = {
    "exact": (1, 2),
    "th": (1,),
    "mod": (1,),
    "distinct": (1,),
    "collision": (1,),
}
# The families whose parameter counts items, and not bits.
_OF_ITEMS = {"ordered": "ordered search", "sort": "sorting", "distinct": "distinctness"}


# Single functions


@cache
def _kushilevitz() -> str:
    """The sum of six bits, less the sum of their pairs, plus ten of their triples."""
    n = 6
    triples = ("134", "125", "145", "234", "235", "126", "136", "246", "356", "456")
    masks = [sum(variable_bit(n, int(i)) for i in triple) for triple in triples]
    values = []
    for x in range(1 << n):
        weight = x.bit_count()
        pairs = weight * (weight - 1) // 2
        values.append(weight - pairs + sum(x & mask == mask for mask in masks))
    return "".join(map(str, values))


@cache
def _sorted_bits() -> str:
    """Ambainis's function: four bits are in ascending or descending order."""
    n = 4
    strings = [list(bit_string(n, x)) for x in range(1 << n)]
    return "".join(str(int(sorted(bits) in (bits, bits[::-1]))) for bits in strings)


SINGLE: dict[str, Callable[[], str]] = {
    "sel": lambda: "00110101",
    "ambainis": _sorted_bits,
    "kushilevitz": _kushilevitz,
}
"""The truth table of each function that has a name and no parameters."""
