"""An input with its sensitive blocks: the witness of s, bs and fbs."""

from qqtui.classical.blocks.model import Packing
from qqtui.functions.describe import variables_text
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering, cut_short


def blocks_witness(numbering: Numbering, packing: Packing, weighted: bool = False) -> Witness:
    """With `weighted`, each block is given with its weight."""
    x, function = numbering.input(packing.input), numbering.function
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
