"""The fractional block sensitivity fbs."""

from fractions import Fraction

from qqtui.classical.blocks.measures import weighted_blocks
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.blocks import blocks_witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering


def value(function: BooleanFunction) -> Fraction:
    return weighted_blocks(function.reduced()).total


def witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    return blocks_witness(numbering, weighted_blocks(numbering.core), weighted=True)
