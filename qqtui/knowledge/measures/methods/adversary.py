"""ADV±."""

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.adversary import adversary_witness
from qqtui.quantum.sdp.adversary import adversary_bound


def value(function: BooleanFunction) -> float:
    return adversary_bound(function)


def witness(function: BooleanFunction) -> Witness:
    return adversary_witness(function, negative=True)
