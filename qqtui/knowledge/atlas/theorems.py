"""Published theorems on Q_E, for any number of bits. docs/results.md lists them with their sources.

A theorem is a function that takes the simplest member of a class (`npn.simplest`), and gives its
bounds if it applies. To add one, write it here, add it to `THEOREMS`, and give it some cases in
tests/knowledge/atlas/test_theorems.py, which holds it against our own certificates.
"""

import re
from collections.abc import Callable
from fractions import Fraction

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.families import family
from qqtui.knowledge.atlas import recognition
from qqtui.knowledge.facts.bounds import Bounds, Origin

_EXACT_AND_THRESHOLD = "Ambainis, Iraids and Smotrovs, arXiv:1302.1235"
_EXACT_KL = "Ambainis, Iraids and Nagaj, arXiv:1608.02374"
_MOD_AND_EXACT_KL = "Yao and Ye, arXiv:2303.10935"
_PROMISES = "Qiu and Zheng, arXiv:1603.06505"
_ALMOST_ALL = "Ambainis, Gruska and Zheng, 2015"
_SEARCH = "Zalka, 1999; Brassard, Høyer, Mosca and Tapp, arXiv:quant-ph/0005055"
_DIGITS = 10  # a function with more outputs is held as a list, even if its weight decides them


def _published(lower: int, upper: int, statement: str, source: str) -> Bounds:
    """The bounds that a theorem puts on one function. `lower` is 0 if it gives no lower bound."""
    citation = f"{statement} ({source})"
    return Bounds(lower, upper, f"a published theorem: {citation}", Origin.THEOREMS, citation)


def _ceiling(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)


def _weights_of_each_output(core: BooleanFunction) -> list[list[int]]:
    """For a total symmetric function with two outputs, the weights of each, the rarer first."""
    if not core.symmetric or "*" in core.values or len(core.outputs) != 2:
        return []
    groups = [
        [weight for weight, digit in enumerate(core.values) if digit == str(output)]
        for output in reversed(core.outputs)
    ]
    return sorted(groups, key=len)


def exact_k(core: BooleanFunction) -> Bounds | None:
    """One weight against all others."""
    match _weights_of_each_output(core):
        case [[k], _]:
            value = max(k, core.n - k)
            statement = f"EXACT_k on n bits has Q_E = max(k, n-k); here n = {core.n}, k = {k}"
            return _published(value, value, statement, _EXACT_AND_THRESHOLD)
    return None


def threshold(core: BooleanFunction) -> Bounds | None:
    """The weights below k against the others, for k from 1 to n."""
    if not _weights_of_each_output(core):
        return None
    k = core.values.count(core.values[0])
    if core.values[0] in core.values[k:]:
        return None
    value = max(k, core.n - k + 1)
    statement = f"the threshold k of n bits has Q_E = max(k, n-k+1); here n = {core.n}, k = {k}"
    return _published(value, value, statement, _EXACT_AND_THRESHOLD)


def exact_kl(core: BooleanFunction) -> Bounds | None:
    """Two weights k < l against all others. That l - k >= 2 always gives the lower end of the
    range is a conjecture, so only its settled cases are taken.
    """
    pairs = [weights for weights in _weights_of_each_output(core) if len(weights) == 2]
    if not pairs:
        return None
    n, (low, high) = core.n, pairs[0]
    middle = max(n - low, high)
    here = f"here n = {n}, k = {low}, l = {high}"

    def settled(value: int, formula: str, condition: str, source: str) -> Bounds:
        statement = f"EXACT_k,l on n bits has Q_E = {formula} if {condition}; {here}"
        return _published(value, value, statement, source)

    if high - low == 1 and low + high == n:
        return settled(middle, "n-k", "l = k+1 = n-k", _EXACT_KL)
    if high - low in (2, 3):
        return settled(middle - 1, "max(n-k, l) - 1", "l-k is 2 or 3", _EXACT_KL)
    # Negating every bit turns l = n into k = 0.
    if high - low >= 2 and (low == 0 or high == n):
        return settled(n - 1, "n-1", "l-k >= 2, and k = 0 or l = n", _MOD_AND_EXACT_KL)
    if high - low >= 2 and (low, high) == (1, n - 1):
        return settled(n - 2, "n-2", "l-k >= 2, k = 1 and l = n-1", _MOD_AND_EXACT_KL)
    statement = f"EXACT_k,l on n bits has Q_E within one of max(n-k, l); {here}"
    return _published(middle - 1, middle + 1, statement, _EXACT_KL)


def _least_modulus(values: str) -> int | None:
    """The least m from 2 to n such that the weight modulo m decides the output, on the promise."""
    for modulus in range(2, len(values)):
        if all(len(set(values[rest::modulus]) - {"*"}) <= 1 for rest in range(modulus)):
            return modulus
    return None


def weight_modulo(core: BooleanFunction) -> Bounds | None:
    """The weight modulo m, for 1 < m <= n. Its algorithm also serves any function of that."""
    n, outputs = core.n, len(core.outputs)
    if core.symmetric:
        modulus = _least_modulus(core.values)
    elif core.total and _DIGITS < outputs <= n:
        modulus = outputs if recognition.same_class(core, family("mod", n, [outputs])) else None
    else:
        modulus = None
    if modulus is None:
        return None
    value = _ceiling(n * (modulus - 1), modulus)
    statement = f"the weight of n bits modulo m has Q_E = ⌈n(1-1/m)⌉; here n = {n}, m = {modulus}"
    if core.total and outputs == modulus:
        return _published(value, value, statement, _MOD_AND_EXACT_KL)
    return _published(0, value, f"{statement}, and that decides the output", _MOD_AND_EXACT_KL)


def middle_against_ends(core: BooleanFunction) -> Bounds | None:
    """The promise problems that generalise Deutsch-Jozsa's."""
    if not core.symmetric or len(core.outputs) != 2:
        return None
    n = core.n
    shape = re.fullmatch(r"((\d)\2*)(\**)((?!\2)(\d)\5?)\3\1", core.values)
    if shape is None:
        return None
    k, middle_weights = len(shape[1]) - 1, len(shape[4])
    if middle_weights == 1:
        statement = (
            f"weight n/2 against weights within k of 0 or n has Q_E = k+1; here n = {n}, k = {k}"
        )
        return _published(k + 1, k + 1, statement, _PROMISES)
    if k == 0:
        statement = "for odd n, the two weights next to n/2 against 0 and n has Q_E = 2"
        return _published(2, 2, statement, _PROMISES)
    return None


def not_and(core: BooleanFunction) -> Bounds | None:
    """A total function with two outputs is AND, up to negations, if one of them occurs once."""
    if len(core.outputs) != 2 or not core.total or 1 in map(core.count, core.outputs):
        return None
    statement = f"every total function of n bits but AND has Q_E < n; here n = {core.n}"
    return _published(0, core.n - 1, statement, _ALMOST_ALL)


def _grover_iterations(n: int) -> int:
    """The least t with (2t+1)θ >= π/2, where sin²θ = 1/n.

    That is the first t at which cos((2t+1)θ)/cos θ is not positive. Those ratios are rational, by
    the recurrence of Chebyshev polynomials, so no rounding can move the answer.

    >>> [_grover_iterations(n) for n in (4, 5, 10, 11)]
    [1, 2, 2, 3]
    """
    double_angle_cosine = 1 - Fraction(2, n)
    queries, previous, ratio = 0, Fraction(1), Fraction(1)
    while ratio > 0:
        previous, ratio = ratio, 2 * double_angle_cosine * ratio - previous
        queries += 1
    return queries


def search(core: BooleanFunction) -> Bounds | None:
    """Grover's algorithm has the best success probability, and can be made to stop exactly at 1."""
    if not recognition.is_search(core):
        return None
    value = _grover_iterations(core.n)
    statement = (
        "finding the one marked bit among n has Q_E = ⌈π/(4θ) - 1/2⌉, where sin²θ = 1/n; "
        f"here n = {core.n}"
    )
    return _published(value, value, statement, _SEARCH)


THEOREMS: tuple[Callable[[BooleanFunction], Bounds | None], ...] = (
    exact_k,
    threshold,
    exact_kl,
    weight_modulo,
    middle_against_ends,
    search,
    not_and,
)


def published_bounds(core: BooleanFunction) -> list[Bounds]:
    """What each theorem that applies says of the simplest member of a class.

    >>> from qqtui import parse
    >>> published_bounds(parse("maj:31"))[0].lower
    16
    """
    if core.constant:
        return []
    return [found for theorem in THEOREMS if (found := theorem(core))]
