"""The rational degree."""

from qqtui.classical.degrees import largest_nondeterministic_degree
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering
from qqtui.knowledge.measures.witnesses.polynomials import nonzero_on


def value(function: BooleanFunction) -> int:
    return largest_nondeterministic_degree(function)[0]


def witness(function: BooleanFunction) -> Witness:
    numbering, lines, polynomials = Numbering(function), [], []
    for output in reversed(function.outputs):
        text, data = nonzero_on(numbering, output)
        lines += text
        polynomials.append(data)
    if not function.constant:
        output = function.outputs[-1]
        lines.append(
            f"The first, divided by the sum of both, is 1 where the output is {output}, and 0 "
            "where it is not."
        )
    return Witness(tuple(lines), {"polynomials": polynomials})
