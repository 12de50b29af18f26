"""The nondeterministic degree of one output."""

from qqtui.classical.degrees import largest_nondeterministic_degree, nondeterministic_degree
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Measured, Witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering
from qqtui.knowledge.measures.witnesses.polynomials import nonzero_on


def value(function: BooleanFunction) -> Measured:
    if function.boolean:
        return Measured.exact(nondeterministic_degree(function, 1), "for output 1")
    degree, output = largest_nondeterministic_degree(function)
    return Measured.exact(degree, f"for output {output}, which needs the most")


def witness(function: BooleanFunction) -> Witness:
    output = 1 if function.boolean else largest_nondeterministic_degree(function)[1]
    lines, data = nonzero_on(Numbering(function), output)
    return Witness(tuple(lines), {"polynomials": [data]})
