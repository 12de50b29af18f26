"""A polynomial of least degree: the witness of each of the degrees."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from qqtui.classical.degrees import nondeterministic_polynomial, nonvanishing_products
from qqtui.classical.polynomials import Polynomial, polynomial
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.outputs import Output
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering, cut_short, require_listable
from qqtui.support import limits
from qqtui.support.plurals import counted

_SHOWN_TERMS = 32
SIGNS = "s1 is the sign (-1)^x1, and so on."


def described(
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


def outputs_to_show(function: BooleanFunction) -> tuple[Output, ...]:
    """Each output that gets a polynomial. With two, the first one's is 1 less the other's."""
    outputs = function.outputs
    limits.require(len(outputs), limits.POLYNOMIAL_OUTPUTS, "outputs with polynomials")
    return outputs[-1:] if len(outputs) <= 2 else outputs


def exact_witness(function: BooleanFunction, over_f2: bool) -> Witness:
    numbering, lines, polynomials = Numbering(function), [], []
    modulo = ", modulo 2," if over_f2 else ""
    for output in outputs_to_show(function):
        text, data = described(numbering, polynomial(numbering.core, output, over_f2))
        lines += [f"This is{modulo} 1 where the output is {output}, and 0 where it is not:", *text]
        polynomials.append({"output": output, **data})
    return Witness(tuple(cut_short(lines)), {"polynomials": polynomials})


def nonzero_on(numbering: Numbering, output: Output) -> tuple[list[str], dict[str, Any]]:
    """A polynomial of least degree that is nonzero just on the inputs with this output."""
    core = numbering.core
    opening = f"This is nonzero just where the output is {output}:"
    if not core.symmetric or core.n <= limits.LINEAR_ALGEBRA_BITS:
        text, data = described(numbering, nondeterministic_polynomial(core, output))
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
