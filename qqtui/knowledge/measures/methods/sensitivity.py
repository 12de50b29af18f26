"""The sensitivity s."""

from qqtui.classical.blocks.measures import sensitive_bits
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.blocks import blocks_witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering


def value(function: BooleanFunction) -> int:
    return len(sensitive_bits(function.reduced()).weights)


def witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    return blocks_witness(numbering, sensitive_bits(numbering.core))
