"""The least depth of a tree that asks for any parities."""

from qqtui.classical.parity_bounds import parity_lower_bound, parity_tree_depth
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.trees import tree_witness


def value(function: BooleanFunction) -> int:
    return parity_tree_depth(function, "parity")


def bounds(function: BooleanFunction) -> tuple[int, int]:
    return parity_lower_bound(function).depth, len(function.used_variables)


def witness(function: BooleanFunction) -> Witness:
    return tree_witness(function, "parity")
