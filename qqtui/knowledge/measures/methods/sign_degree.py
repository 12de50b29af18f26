"""The sign degree."""

from qqtui.classical.polynomials import negative_code
from qqtui.classical.sign_degree import sign_representation
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering
from qqtui.knowledge.measures.witnesses.polynomials import described
from qqtui.support.plurals import counted


def value(function: BooleanFunction) -> int:
    return sign_representation(function.reduced()).degree


def witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    core = numbering.core
    found, negative = sign_representation(core), core.output_of(negative_code(core))
    text, data = described(numbering, found.polynomial, found.letter)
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
