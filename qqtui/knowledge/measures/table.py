"""The one table of measures. `info`, the store, columns, the explorer and the glossary read it.

Importing it is light: `methods/` is loaded when a measure is first computed.
"""

from collections.abc import Iterator

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Measure
from qqtui.support import limits


def _needs_two_outputs(function: BooleanFunction) -> str | None:
    if len(function.outputs) > 2:
        return "it is defined for two outputs"
    return None


def _needs_total_with_two_outputs(function: BooleanFunction) -> str | None:
    if not function.total:
        return "it is defined for total functions"
    return _needs_two_outputs(function)


def _bits(most: int, symmetric: bool = True) -> str:
    """The usual limit: so many bits, or a promise that can be searched input by input."""
    if symmetric:
        return f"{most} bits, any symmetric function, or a promise with few inputs"
    return f"{most} bits, or a promise with few inputs"


_NO_LIMIT = "none"
_BLOCK_LIMIT = (
    f"12 bits, most functions of up to {limits.SUBCUBE_BITS}, any symmetric function, or a "
    "promise with few inputs"
)
_RANDOM_TREE_LIMIT = (
    f"7 bits, {limits.RANDOM_TREE_BITS} with symmetry, any symmetric function, or a promise with "
    "few inputs"
)
_ADVERSARY_LIMIT = f"{limits.ADVERSARY_INPUTS} inputs, or more with symmetry"

MEASURES = (
    Measure(
        key="D",
        column="D",
        symbol="D",
        latex="D",
        name="classical depth",
        definition="The fewest queries that a deterministic classical algorithm must make, on its "
        "worst input: the least depth of a decision tree.",
        limit=_bits(limits.SUBCUBE_BITS),
        slow=False,
        main=True,
        other_oracles="all",
        from_one_to_n=True,
        at_most={"pairs_depth": 2},
    ),
    Measure(
        key="zero_error_randomized",
        column="R0",
        symbol="R0",
        latex="R_0",
        name="zero-error randomized",
        definition="The fewest bits that a classical algorithm with coins, which is never wrong, "
        "reads on average on its worst input.",
        limit=_RANDOM_TREE_LIMIT,
        kind="rational",
        other_oracles="yes/no",
        from_one_to_n=True,
        at_most={"D": 1},
    ),
    Measure(
        key="randomized",
        column="R",
        symbol="R",
        latex="R",
        name="randomized, error 1/3",
        definition="The fewest bits that a classical algorithm with coins must be allowed to read, "
        "to be right with probability at least 2/3 on every input.",
        limit=_RANDOM_TREE_LIMIT,
        main=True,
        other_oracles="yes/no",
        from_one_to_n=True,
        at_most={"D": 1, "zero_error_randomized": 3},
    ),
    Measure(
        key="pairs_depth",
        column="pairs",
        symbol="pairs",
        latex=r"D_{\oplus 2}",
        name="pair-parity depth",
        definition="The least depth of a decision tree that may ask for one bit or for the parity "
        "of two. One quantum query answers either, so Q_E is at most this.",
        limit=_bits(limits.TREE_BITS["pairs"], symmetric=False),
        slow=False,
        other_oracles="yes/no",
        from_one_to_n=True,
        bounds_exact_quantum="from above",
        at_most={"D": 1},
    ),
    Measure(
        key="parity_depth",
        column="parity",
        symbol="parity",
        latex=r"D_{\oplus}",
        name="parity-tree depth",
        definition="The least depth of a decision tree that may ask for the parity of any set of "
        "bits. If Q_E is smaller, the quantum algorithm does more than compute parities.",
        limit=_bits(limits.TREE_BITS["parity"], symmetric=False),
        slow=False,
        main=True,
        other_oracles="yes/no",
        from_one_to_n=True,
        at_most={"pairs_depth": 1},
    ),
    Measure(
        key="nonadaptive",
        column="na",
        symbol="Q_E^na",
        latex=r"Q_E^{\mathrm{na}}",
        name="nonadaptive",
        definition="The fewest queries of an exact quantum algorithm that makes them all at once, "
        "so that none depends on an earlier answer.",
        limit="none for a total function; under a promise, a small linear program",
        slow=False,
        other_oracles="all",
        from_one_to_n=True,
        bounds_exact_quantum="from above",
    ),
    Measure(
        key="degree",
        column="deg",
        symbol="deg",
        latex=r"\deg",
        name="degree",
        definition="The least degree of a real polynomial that equals f on every allowed input. "
        "With many outputs it is the largest, over the outputs z, for the polynomial that is 1 "
        "where f = z and 0 elsewhere. Q_E is at least half of it.",
        limit=f"none for a total function; under a promise, {_bits(limits.LINEAR_ALGEBRA_BITS)}",
        slow=False,
        main=True,
        from_one_to_n=True,
        at_most={"D": 1, "nonadaptive": 2},
    ),
    Measure(
        key="f2_degree",
        column="f2",
        symbol="deg2",
        latex=r"\deg_2",
        name="degree over F2",
        definition="The least degree of a polynomial that equals f when sums are taken modulo 2. "
        "With many outputs it is the largest over the outputs.",
        limit="none for a total function; under a promise, "
        + _bits(limits.LINEAR_ALGEBRA_BITS, symmetric=False),
        slow=False,
        from_one_to_n=True,
        at_most={"parity_depth": 1},
    ),
    Measure(
        key="nondeterministic_degree",
        column="ndeg",
        symbol="ndeg",
        latex=r"\mathrm{ndeg}",
        name="nondeterministic degree",
        definition="The least degree of a polynomial that is nonzero just on the inputs with one "
        "output. That output is 1 if the outputs are 0 and 1, and otherwise the one that needs "
        "the most. Negating f can change it. Q_E is at least this, for each output.",
        limit=_bits(limits.LINEAR_ALGEBRA_BITS),
        invariant=False,
        from_one_to_n=True,
        bounds_exact_quantum="from below",
        at_most={"rational_degree": 1, "degree": 1, "certificate_complexity": 1},
    ),
    Measure(
        key="rational_degree",
        column="rdeg",
        symbol="rdeg",
        latex=r"\mathrm{rdeg}",
        name="rational degree",
        definition="The least degree of a ratio of two polynomials that equals f. It is the larger "
        "nondeterministic degree of f and of its negation, so Q_E is at least this.",
        limit=_bits(limits.LINEAR_ALGEBRA_BITS),
        unfit=_needs_two_outputs,
        from_one_to_n=True,
        bounds_exact_quantum="from below",
        at_most={"degree": 1, "certificate_complexity": 1, "pairs_depth": 1, "nonadaptive": 1},
    ),
    Measure(
        key="approximate_degree",
        column="adeg",
        symbol="adeg",
        latex=r"\widetilde{\deg}",
        name="approximate degree",
        definition="The least degree of a polynomial that is within 1/3 of f on every allowed "
        "input, and within 1/3 of the range from 0 to 1 outside the promise. With many outputs it "
        "is the largest over the outputs.",
        limit=f"{limits.LINEAR_ALGEBRA_BITS} bits, or any symmetric function",
        numerical=True,
        from_one_to_n=True,
        at_most={"randomized": 1},
    ),
    Measure(
        key="sign_degree",
        column="sdeg",
        symbol="sdeg",
        latex=r"\deg_{\pm}",
        name="sign degree",
        definition="The least degree of a polynomial that is positive where f = 0 and negative "
        "where f = 1. It is also called the threshold degree.",
        limit=f"8 bits, {limits.SIGN_DEGREE_BITS} with symmetry, any symmetric function, or a "
        "promise with few inputs",
        unfit=_needs_two_outputs,
        from_one_to_n=True,
        at_most={"approximate_degree": 1, "degree": 1, "nondeterministic_degree": 2},
    ),
    Measure(
        key="sparsity",
        column="sparsity",
        symbol="sparsity",
        latex=r"\mathrm{sparsity}",
        name="Fourier sparsity",
        definition="The number of nonzero Fourier coefficients of (-1)^f.",
        limit=_NO_LIMIT,
        slow=False,
        unfit=_needs_total_with_two_outputs,
    ),
    Measure(
        key="sensitivity",
        column="s",
        symbol="s",
        latex="s",
        name="sensitivity",
        definition="The most bits, on any one input, that each change the output when flipped "
        "alone. Under a promise, a flip counts only if it stays inside the promise.",
        limit=_NO_LIMIT,
        slow=False,
        main=True,
        at_most={"block_sensitivity": 1},
    ),
    Measure(
        key="block_sensitivity",
        column="bs",
        symbol="bs",
        latex=r"\mathrm{bs}",
        name="block sensitivity",
        definition="The most disjoint sets of bits, on any one input, that each change the output "
        "when flipped. Such a set is called a sensitive block.",
        limit=_BLOCK_LIMIT,
        from_one_to_n=True,
        at_most={"fractional_block_sensitivity": 1},
    ),
    Measure(
        key="fractional_block_sensitivity",
        column="fbs",
        symbol="fbs",
        latex=r"\mathrm{fbs}",
        name="fractional block sensitivity",
        definition="The most weight, on any one input, that can be put on its sensitive blocks "
        "with a total of at most 1 on each bit.",
        limit=_BLOCK_LIMIT,
        kind="rational",
        from_one_to_n=True,
        at_most={"certificate_complexity": 1, "randomized": 3},
    ),
    Measure(
        key="certificate_complexity",
        column="C",
        symbol="C",
        latex="C",
        name="certificate complexity",
        definition="The fewest bits of an input that must be shown to prove what the output is, "
        "on the worst input.",
        limit=_bits(limits.SUBCUBE_BITS),
        other_oracles="yes/no",
        from_one_to_n=True,
        at_most={"zero_error_randomized": 1},
    ),
    Measure(
        key="spectral_sensitivity",
        column="lambda",
        symbol="λ",
        latex=r"\lambda",
        name="spectral sensitivity",
        definition="The largest eigenvalue of the graph that joins two allowed inputs if they "
        "differ in one bit and in their output.",
        limit=_bits(limits.SUBCUBE_BITS),
        kind="real",
        numerical=True,
        at_most={"sensitivity": 1, "adversary_positive": 1},
    ),
    Measure(
        key="adversary_positive",
        column="ADVpos",
        symbol="ADV+",
        latex=r"\mathrm{ADV}^{+}",
        name="positive adversary bound",
        definition="The adversary bound ADV± when no weight may be negative.",
        limit=_ADVERSARY_LIMIT,
        kind="real",
        numerical=True,
        on_request=True,
        other_oracles="yes/no",
        from_one_to_n=True,
        at_most={"adversary": 1},
    ),
    Measure(
        key="adversary",
        column="ADV",
        symbol="ADV±",
        latex=r"\mathrm{ADV}^{\pm}",
        name="adversary bound",
        definition="Put a weight on each pair of inputs with different outputs. This is the "
        "largest norm of that matrix, if the part for the pairs that differ in any one bit has "
        "norm at most 1. Up to a constant factor it is the bounded-error quantum complexity.",
        limit=_ADVERSARY_LIMIT,
        kind="real",
        numerical=True,
        on_request=True,
        other_oracles="yes/no",
        from_one_to_n=True,
        at_most={"D": 1},
    ),
    Measure(
        key="symmetries",
        column="symmetries",
        symbol="symmetries",
        latex=r"|\mathrm{Aut}|",
        name="number of symmetries",
        definition="How many symmetries there are, the identity included. Those that only move or "
        "negate unused bits count too.",
        limit="14 bits, any symmetric function, or a promise with few inputs",
        on_request=True,
        invariant=False,
    ),
)

BY_KEY = {measure.key: measure for measure in MEASURES}


def _inequalities() -> Iterator[tuple[str, str]]:
    for measure in MEASURES:
        yield from ((measure.key, key) for key, factor in measure.at_most.items() if factor == 1)
        if measure.from_one_to_n:
            yield measure.key, "n"
        if measure.bounds_exact_quantum == "from below":
            yield measure.key, "QE"
        if measure.bounds_exact_quantum == "from above":
            yield "QE", measure.key


AT_MOST = tuple(_inequalities())
"""Each pair (a, b) with a <= b for every function: keys, or "QE", or "n" for the number of bits."""
