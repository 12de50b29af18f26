"""Sensitive blocks and certificates: s, bs, fbs and C. Each witness is an input with its bits."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from qqtui.classical.blocks.measures import (
    disjoint_blocks,
    largest_certificate,
    sensitive_bits,
    weighted_blocks,
)
from qqtui.classical.blocks.model import Packing
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import bits_text, variables_text
from qqtui.knowledge.measures.methods.numbering import (
    Numbering,
    cut_short,
)
from qqtui.knowledge.measures.model import Method, Witness


def _sensitivity(function: BooleanFunction) -> int:
    return len(sensitive_bits(function.reduced()).weights)


def _block_sensitivity(function: BooleanFunction) -> int:
    return len(disjoint_blocks(function.reduced()).weights)


def _fractional_block_sensitivity(function: BooleanFunction) -> Fraction:
    return weighted_blocks(function.reduced()).total


def _blocks_witness(
    search: Callable[[BooleanFunction], Packing], function: BooleanFunction, weighted: bool = False
) -> Witness:
    """The input and the blocks that `search` finds. With `weighted`, each block has its weight."""
    numbering = Numbering(function)
    packing = search(numbering.core)
    x = numbering.input(packing.input)
    pairs = sorted((numbering.variables(mask), w) for mask, w in packing.weights.items())
    data: dict[str, object] = {
        "input": numbering.bits(packing.input),
        "blocks": [block for block, _ in pairs],
    }
    start = f"The output on {numbering.short(packing.input)} is {function(x)}."
    if not pairs:
        lines = [f"{start} No such flip changes it, here or on any other input."]
    elif weighted:
        listed = [f"  {variables_text(block)}, with weight {weight}" for block, weight in pairs]
        lines = [f"{start} Flipping any one of these blocks changes it:", *cut_short(listed, "  ")]
    elif all(len(block) == 1 for block, _ in pairs):
        bits = variables_text([block[0] for block, _ in pairs])
        lines = [f"{start} Flipping any one of these bits changes it: {bits}."]
    else:
        listed = [f"  {variables_text(block)}" for block, _ in pairs]
        lines = [f"{start} Flipping any one of these blocks changes it:", *cut_short(listed, "  ")]
    if weighted:
        data["weights"] = [str(weight) for _, weight in pairs]
    return Witness(tuple(lines), data, x)


def _certificate_size(function: BooleanFunction) -> int:
    return largest_certificate(function.reduced()).variables.bit_count()


def _certificate_witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    found = largest_certificate(numbering.core)
    x, variables = numbering.input(found.input), numbering.variables(found.variables)
    unit = "answer" if function.oracle else "bit"
    shown = bits_text(function, variables) or f"no {unit}"
    if function.oracle and variables:  # a question such as (a=T) would read as a statement
        shown = f"the answer{'s' * (len(variables) > 1)} to {shown}"
    line = (
        f"On {numbering.short(found.input)}, showing {shown} proves that the output is "
        f"{function(x)}. Fewer {unit}s do not, and no input needs more."
    )
    return Witness((line,), {"input": numbering.bits(found.input), "variables": variables}, x)


METHODS = {
    "sensitivity": Method(_sensitivity, partial(_blocks_witness, sensitive_bits)),
    "block_sensitivity": Method(_block_sensitivity, partial(_blocks_witness, disjoint_blocks)),
    "fractional_block_sensitivity": Method(
        _fractional_block_sensitivity, partial(_blocks_witness, weighted_blocks, weighted=True)
    ),
    "certificate_complexity": Method(_certificate_size, _certificate_witness),
}
