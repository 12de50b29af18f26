"""The degrees, and the Fourier sparsity. Each witness is a polynomial, or one for each output."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from qqtui.classical.approximation import approximate_degree, least_approximations
from qqtui.classical.degrees import (
    largest_nondeterministic_degree,
    nondeterministic_degree,
    nondeterministic_polynomial,
    nonvanishing_products,
)
from qqtui.classical.polynomials import (
    Polynomial,
    degree,
    fourier_spectrum,
    fourier_sums,
    negative_code,
    polynomial,
)
from qqtui.classical.sign_degree import sign_representation
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.outputs import Output
from qqtui.knowledge.measures.methods.numbering import (
    Numbering,
    cut_short,
    require_listable,
)
from qqtui.knowledge.measures.model import Measured, Method, Witness
from qqtui.support import limits
from qqtui.support.plurals import counted

_SHOWN_TERMS = 32
SIGNS = "s1 is the sign (-1)^x1, and so on."
_NEGLIGIBLE = 1e-12  # a coefficient of an approximation that is left out


def _described(
    numbering: Numbering, found: Polynomial, letter: str = "x"
) -> tuple[list[str], dict[str, Any]]:
    """A polynomial of the core, as lines and for JSON. `letter` is x for bits, or s for signs."""
    require_listable(len(found.keys), "terms")
    coefficients = [str(Fraction(top, found.denominator)) for top in found.numerators]
    keys = found.keys.tolist()
    remarks = [SIGNS] if letter == "s" else []
    if found.symmetric:
        factors: list[dict[str, Any]] = [{"size": size} for size in keys]
        name, kind = ("ek(s)", "signs") if letter == "s" else ("ek", "bits")
        if found.degree:
            remarks.append(f"{name} is the sum of all products of k {kind}{numbering.among()}.")
    else:
        factors = [{"variables": numbering.variables(mask)} for mask in keys]
        lifted = np.array([numbering.input(mask) for mask in keys], dtype=object)
        found = replace(found, n=numbering.function.n, keys=lifted)
    terms = [each | {"coefficient": c} for each, c in zip(factors, coefficients, strict=True)]
    data = {"in": "signs" if letter == "s" else "bits", "terms": terms}
    return [f"  {found.text(_SHOWN_TERMS, letter)}", *remarks], data


def _outputs_to_show(function: BooleanFunction) -> tuple[Output, ...]:
    """Each output that gets a polynomial. With two, the first one's is 1 less the other's."""
    outputs = function.outputs
    limits.require(len(outputs), limits.POLYNOMIAL_OUTPUTS, "outputs with polynomials")
    return outputs[-1:] if len(outputs) <= 2 else outputs


def _exact_witness(function: BooleanFunction, over_f2: bool) -> Witness:
    numbering, lines, polynomials = Numbering(function), [], []
    modulo = ", modulo 2," if over_f2 else ""
    for output in _outputs_to_show(function):
        text, data = _described(numbering, polynomial(numbering.core, output, over_f2))
        lines += [f"This is{modulo} 1 where the output is {output}, and 0 where it is not:", *text]
        polynomials.append({"output": output, **data})
    return Witness(tuple(cut_short(lines)), {"polynomials": polynomials})


def _nonzero_on(numbering: Numbering, output: Output) -> tuple[list[str], dict[str, Any]]:
    """A polynomial of least degree that is nonzero just on the inputs with this output."""
    core = numbering.core
    opening = f"This is nonzero just where the output is {output}:"
    if not core.symmetric or core.n <= limits.LINEAR_ALGEBRA_BITS:
        text, data = _described(numbering, nondeterministic_polynomial(core, output))
        return [opening, *text], {"output": output, **data}
    products = nonvanishing_products(core, output)
    lines = [opening]
    for pairs, roots in products:
        factors = [f"(|x| - {root})" for root in roots]
        if pairs:
            factors.append(f"{counted(pairs, 'difference')} xi - xj with no bit in common")
        lines.append("  " + (" times ".join(cut_short(factors)) or "1"))
    if any(pairs for pairs, _ in products):
        lines.append("Add up all such products, with coefficients in general position.")
    lines.append(f"|x| counts the ones{numbering.among()}.")
    listed = [{"differences": pairs, "roots": roots} for pairs, roots in products]
    return lines, {"output": output, "products": listed}


def _nondeterministic_degree(function: BooleanFunction) -> Measured:
    if function.boolean:
        return Measured.exact(nondeterministic_degree(function, 1), "for output 1")
    most, output = largest_nondeterministic_degree(function)
    return Measured.exact(most, f"for output {output}, which needs the most")


def _nondeterministic_witness(function: BooleanFunction) -> Witness:
    output = 1 if function.boolean else largest_nondeterministic_degree(function)[1]
    lines, data = _nonzero_on(Numbering(function), output)
    return Witness(tuple(lines), {"polynomials": [data]})


def _rational_degree(function: BooleanFunction) -> int:
    return largest_nondeterministic_degree(function)[0]


def _rational_witness(function: BooleanFunction) -> Witness:
    numbering, lines, polynomials = Numbering(function), [], []
    for output in reversed(function.outputs):
        text, data = _nonzero_on(numbering, output)
        lines += text
        polynomials.append(data)
    if not function.constant:
        output = function.outputs[-1]
        lines.append(
            f"The first, divided by the sum of both, is 1 where the output is {output}, and 0 "
            "where it is not."
        )
    return Witness(tuple(lines), {"polynomials": polynomials})


def _approximate_witness(function: BooleanFunction) -> Witness:
    numbering, lines, polynomials = Numbering(function), [], []
    core = numbering.core
    least, found = least_approximations(core)
    for code, (error, numbers) in found.items():
        output = core.output_of(code)
        data: dict[str, Any] = {"output": output, "error": error}
        claim = f"within {abs(error):.4f} of 1 where the output is {output}, and of 0 where not"
        if core.symmetric:
            lines.append(f"A polynomial of degree {least} in the weight is {claim}. Its values:")
            shown = [f"{number:.4f} at {weight}" for weight, number in numbers.items()]
            lines.append("  " + ", ".join(cut_short(shown)))
            data["by_weight"] = list(numbers.values())
        else:
            terms = [
                {"variables": numbering.variables(mask), "coefficient": number}
                for mask, number in numbers.items()
                if abs(number) > _NEGLIGIBLE
            ]
            lines += [f"This is {claim}:", "  " + " ".join(cut_short(list(map(_term_text, terms))))]
            data |= {"in": "signs", "terms": terms}
        polynomials.append(data)
    remarks = [] if core.symmetric else [SIGNS]
    return Witness((*cut_short(lines), *remarks), {"polynomials": polynomials})


def _term_text(term: dict[str, Any]) -> str:
    signs = "".join(f"s{i}" for i in term["variables"])
    return f"{term['coefficient']:+.4f} {signs}".rstrip()


def _sign_degree(function: BooleanFunction) -> int:
    return sign_representation(function.reduced()).degree


def _sign_witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    core = numbering.core
    found, negative = sign_representation(core), core.output_of(negative_code(core))
    text, data = _described(numbering, found.polynomial, found.letter)
    lines = [f"This is negative where the output is {negative}, and otherwise positive:", *text]
    data["negative_on"] = negative
    if found.obstacle:
        lines.append(
            "No lower degree will do. Under this distribution of inputs, the output is "
            "uncorrelated with every polynomial of lower degree:"
        )
        lines += numbering.distribution_lines(found.obstacle)
        data["distribution"] = numbering.distribution(found.obstacle)
    elif found.degree:
        changes = counted(found.degree, "time")
        lines.append(f"No lower degree will do: the output changes {changes} as the weight grows.")
    return Witness(tuple(lines), data)


def _sparsity(function: BooleanFunction) -> int:
    core = function.reduced()
    if core.symmetric:
        return fourier_spectrum(core).term_count
    return int(np.count_nonzero(fourier_sums(core, negative_code(core))))


def _sparsity_witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    text, data = _described(numbering, fourier_spectrum(numbering.core), "s")
    return Witness(("(-1)^f is this sum, with a term for each coefficient:", *text), data)


METHODS = {
    "degree": Method(degree, partial(_exact_witness, over_f2=False)),
    "f2_degree": Method(partial(degree, over_f2=True), partial(_exact_witness, over_f2=True)),
    "nondeterministic_degree": Method(_nondeterministic_degree, _nondeterministic_witness),
    "rational_degree": Method(_rational_degree, _rational_witness),
    "approximate_degree": Method(approximate_degree, _approximate_witness),
    "sign_degree": Method(_sign_degree, _sign_witness),
    "sparsity": Method(_sparsity, _sparsity_witness),
}
