"""The nondeterministic degree, in exact arithmetic."""

from itertools import count
from math import gcd

import numpy as np

from qqtui.classical.polynomials import Polynomial
from qqtui.classical.spans import integer_matrix, require_exact, spans
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.outputs import Output
from qqtui.support import limits
from qqtui.support.budget import Budget

_NONDETERMINISTIC = "the nondeterministic degree"


def nondeterministic_degree(function: BooleanFunction, output: Output = 1) -> int:
    """The least degree of a polynomial that is nonzero, on the promise, just where f = output.

    The final amplitudes of an exact algorithm give one, so Q_E is at least this for each output.
    """
    if output not in function.outputs:
        return 0
    return _largest(function.reduced(), [function.code_of(output)])[0]


def largest_nondeterministic_degree(function: BooleanFunction) -> tuple[int, Output]:
    """The largest over all outputs, and the last output that has it."""
    value, code = _largest(function.reduced(), list(function.codes))
    return value, function.output_of(code)


def _largest(core: BooleanFunction, codes: list[int]) -> tuple[int, int]:
    """The largest nondeterministic degree among these outputs, and an output that has it."""
    if core.constant:
        return 0, codes[-1]
    if core.symmetric:
        return max((_symmetric_degree(core, code), code) for code in codes)
    known = spans(core, _NONDETERMINISTIC)
    effort = Budget(limits.SEARCH_STEPS, "the search for the nondeterministic degree")

    def suffices(most: int, code: int) -> bool:
        if most == core.n or known.full(most):
            return True
        columns, wanted = known.basis(most)[1], core.answers == code
        require_exact(columns.shape[1])
        effort.spend(columns.size * (1 + columns.shape[1] // 64))
        kernel, nullity = integer_matrix(columns[~wanted]).nullspace()
        # A generic member of the kernel is nonzero wherever some member is.
        return bool(nullity) and all(map(any, (integer_matrix(columns[wanted]) * kernel).tolist()))

    most, hardest = 1, codes[-1]
    for code in reversed(codes):
        while not suffices(most, code):
            most, hardest = most + 1, code
    return most, hardest


def nondeterministic_polynomial(core: BooleanFunction, output: Output) -> Polynomial:
    """A polynomial of least degree that is nonzero just where f = output.

    Of the polynomials that vanish on the other inputs, each one that helps is added in, with the
    least multiplier that cancels no value.
    """
    if core.constant or output not in core.outputs:
        return Polynomial.from_terms(core.n, {0: int(output in core.outputs)})
    masks, columns = spans(core, _NONDETERMINISTIC).basis(nondeterministic_degree(core, output))
    wanted = core.answers == core.code_of(output)
    kernel, nullity = integer_matrix(columns[~wanted]).nullspace()
    members = np.array([list(map(int, row)) for row in kernel.tolist()], dtype=object).T[:nullity]
    coefficients = np.zeros(len(masks), dtype=object)
    values = np.zeros(int(wanted.sum()), dtype=object)
    for member in members:
        member = member // gcd(*member)
        added = columns[wanted].astype(object) @ member
        if ((values == 0) & (added != 0)).any():
            covered = (values != 0) | (added != 0)
            multiplier = next(k for k in count(1) if (values + k * added != 0)[covered].all())
            coefficients, values = coefficients + multiplier * member, values + multiplier * added
    return Polynomial.from_terms(core.n, dict(zip(masks, coefficients.tolist(), strict=True)))


def nonvanishing_products(core: BooleanFunction, output: Output) -> list[tuple[int, list[int]]]:
    """For a symmetric function, products that are zero off `output`, and not all zero on it.

    A polynomial splits into (x1-x2)...(x_{2k-1}-x_{2k}) p(|x|) and its permutations. Such a term
    vanishes by itself outside the weights k..n-k, and p must do the rest. Each product is given
    as k and the roots of p, and is the cheapest for some weight that has this output.
    """
    code, n = core.code_of(output), core.n
    wanted = np.flatnonzero(core.entries == code).tolist()
    zeros = np.flatnonzero((core.entries != code) & (core.entries != OUTSIDE)).tolist()
    roots = [[w for w in zeros if k <= w <= n - k] for k in range(n // 2 + 1)]
    cheapest = {min(range(min(w, n - w) + 1), key=lambda k: k + len(roots[k])) for w in wanted}
    return [(k, roots[k]) for k in sorted(cheapest)]


def _symmetric_degree(core: BooleanFunction, code: int) -> int:
    products = nonvanishing_products(core, core.output_of(code))
    return max(differences + len(roots) for differences, roots in products)
