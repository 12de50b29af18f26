"""Integer polynomials in the signs s_i = (-1)^x_i. Since s_i² = 1, a monomial is a set."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from math import gcd, prod

import numpy as np

from qqtui.functions.oracle import bit_sign
from qqtui.support.arrays import Ints

Monomial = tuple[int, ...]
Polynomial = tuple[tuple[int, Monomial], ...]
"""Coefficients with their monomials: lowest degree first, and none zero."""
Substitution = Mapping[int, int]
"""s_i becomes s_j under i: j, and -s_j under i: -j. A variable that is not named stays."""

ONE: Polynomial = ((1, ()),)


def collected(parts: Iterable[tuple[int, Iterable[int]]]) -> Polynomial:
    total: Counter[Monomial] = Counter()
    for coefficient, monomial in parts:
        total[tuple(sorted(monomial))] += coefficient
    return tuple((total[m], m) for m in sorted(total, key=lambda m: (len(m), m)) if total[m])


def product(factors: Iterable[Polynomial]) -> Polynomial:
    def times(p: Polynomial, q: Polynomial) -> Polynomial:
        return collected((a * b, set(m) ^ set(k)) for a, m in p for b, k in q)

    return reduce(times, factors, ONE)


def substituted(polynomial: Polynomial, images: Substitution) -> Polynomial:
    moved = ((c, [images.get(i, i) for i in monomial]) for c, monomial in polynomial)
    return collected((c * (-1) ** sum(j < 0 for j in m), map(abs, m)) for c, m in moved)


def up_to_sign(polynomial: Polynomial) -> Polynomial:
    """The one of p and -p that starts with a plus."""
    return polynomial if polynomial[0][0] > 0 else tuple((-c, m) for c, m in polynomial)


def variables_of(*polynomials: Polynomial) -> list[int]:
    """In the order in which they are read."""
    return list(dict.fromkeys(i for each in polynomials for _, m in each for i in m))


def value_at(polynomial: Polynomial, n: int, x: int) -> int:
    return sum(c * prod(bit_sign(x >> (n - i) & 1) for i in m) for c, m in polynomial)


def values_on(polynomial: Polynomial, signs: Ints) -> Ints:
    """`signs` is as `register_signs` gives it."""
    total = np.zeros(signs.shape[1], dtype=np.int64)
    for coefficient, monomial in polynomial:
        total += coefficient * signs[list(monomial)].prod(axis=0)
    return total


def length(factors: Iterable[Polynomial]) -> int:
    """How much there is to read: a part for each monomial, and one more for a coefficient."""
    return sum(1 + (abs(c) > 1) for factor in factors if factor != ONE for c, _ in factor)


def tidied(factors: tuple[Polynomial, ...]) -> tuple[tuple[Polynomial, ...], int]:
    """The shortest way to write a product up to sign, and the whole number that it leaves out."""
    polynomial = product(factors)
    content = gcd(*(c for c, _ in polynomial))
    proper = _factorised(tuple((c // content, m) for c, m in polynomial))
    # Factors that share variables can be shorter, but must not name one that cancels.
    given = tuple(up_to_sign(each) for each in factors if each != ONE)
    honest = set(variables_of(*given)) == set(variables_of(polynomial))
    return (given, 1) if honest and length(given) < length(proper) else (proper, content)


def _factorised(polynomial: Polynomial) -> tuple[Polynomial, ...]:
    """Factors on separate variables, shortest first. The coefficients have no common divisor."""
    from flint import fmpz_mpoly_ctx

    variables = variables_of(polynomial)
    if not variables:
        return ()
    ring = fmpz_mpoly_ctx.get(("s", len(variables)))
    powers = {tuple(int(i in m) for i in variables): c for c, m in polynomial}
    factors = [
        collected(
            (int(c), (i for i, power in zip(variables, m, strict=True) if power))
            for m, c in factor.to_dict().items()
        )
        for factor, _ in ring.from_dict(powers).factor()[1]
    ]
    single = product(each for each in factors if len(each) == 1)
    kept = [up_to_sign(each) for each in (single, *(f for f in factors if len(f) > 1))]
    return tuple(
        sorted(
            (each for each in kept if each != ONE), key=lambda f: (len(f), not f[0][1], f[-1][1])
        )
    )


def written(factors: Iterable[Polynomial], name: Callable[[int], str]) -> str:
    """A product such as `s4 (s1 - s2)(1 + s3)`. It is empty for 1."""
    text = ""
    for factor in factors:
        if factor != ONE:
            summed = _sum_text(factor, name)
            text += f"({summed})" if len(factor) > 1 or summed[0] == "-" else f"{summed} "
    return text.strip()


def _sum_text(polynomial: Polynomial, name: Callable[[int], str]) -> str:
    text = ""
    for coefficient, monomial in polynomial:
        words = list(map(name, monomial))
        if abs(coefficient) != 1 or not monomial:
            words.insert(0, str(abs(coefficient)))
        if text:
            text += " - " if coefficient < 0 else " + "
        elif coefficient < 0:
            text = "-"
        text += " ".join(words)
    return text
