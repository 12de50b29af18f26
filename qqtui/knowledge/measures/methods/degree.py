"""The degree over the reals."""

from qqtui.classical.polynomials import degree
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.polynomials import exact_witness


def value(function: BooleanFunction) -> int:
    return degree(function)


def witness(function: BooleanFunction) -> Witness:
    return exact_witness(function, over_f2=False)
