"""The approximate degree."""

from typing import Any

from qqtui.classical.approximation import approximate_degree, least_approximations
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering, cut_short
from qqtui.knowledge.measures.witnesses.polynomials import SIGNS

_NEGLIGIBLE = 1e-12


def value(function: BooleanFunction) -> int:
    return approximate_degree(function)


def witness(function: BooleanFunction) -> Witness:
    numbering, lines, polynomials = Numbering(function), [], []
    core = numbering.core
    degree, found = least_approximations(core)
    for code, (error, numbers) in found.items():
        output = core.output_of(code)
        data: dict[str, Any] = {"output": output, "error": error}
        claim = f"within {abs(error):.4f} of 1 where the output is {output}, and of 0 where not"
        if core.symmetric:
            lines.append(f"A polynomial of degree {degree} in the weight is {claim}. Its values:")
            shown = [f"{number:.4f} at {weight}" for weight, number in numbers.items()]
            lines.append("  " + ", ".join(cut_short(shown)))
            data["by_weight"] = list(numbers.values())
        else:
            terms = [
                {"variables": numbering.variables(mask), "coefficient": number}
                for mask, number in numbers.items()
                if abs(number) > _NEGLIGIBLE
            ]
            lines += [f"This is {claim}:", "  " + " ".join(cut_short(list(map(_text, terms))))]
            data |= {"in": "signs", "terms": terms}
        polynomials.append(data)
    remarks = [] if core.symmetric else [SIGNS]
    return Witness((*cut_short(lines), *remarks), {"polynomials": polynomials})


def _text(term: dict[str, Any]) -> str:
    signs = "".join(f"s{i}" for i in term["variables"])
    return f"{term['coefficient']:+.4f} {signs}".rstrip()
