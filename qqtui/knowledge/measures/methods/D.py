"""D, the least depth of a decision tree."""

from qqtui.classical.trees import tree_depth
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.trees import tree_witness


def value(function: BooleanFunction) -> int:
    return tree_depth(function, "classical")


def witness(function: BooleanFunction) -> Witness:
    return tree_witness(function, "classical")
