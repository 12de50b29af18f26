"""The block sensitivity bs."""

from qqtui.classical.blocks.measures import disjoint_blocks
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.blocks import blocks_witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering


def value(function: BooleanFunction) -> int:
    return len(disjoint_blocks(function.reduced()).weights)


def witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    return blocks_witness(numbering, disjoint_blocks(numbering.core))
