"""The least depth of a tree that asks for parities of at most two bits."""

from qqtui.classical.parity_bounds import parity_tree_depth
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.trees import tree_witness


def value(function: BooleanFunction) -> int:
    return parity_tree_depth(function, "pairs")


def witness(function: BooleanFunction) -> Witness:
    return tree_witness(function, "pairs")
