"""An adversary matrix, by orbit of pairs of inputs: the witness of ADV± and of ADV+."""

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering, cut_short
from qqtui.quantum.sdp.adversary import adversary_matrix
from qqtui.support.plurals import counted


def adversary_witness(function: BooleanFunction, negative: bool) -> Witness:
    """The adversary matrix, as its value on each orbit of pairs of inputs."""
    numbering = Numbering(function)
    found = adversary_matrix(numbering.core, negative)
    if not found.orbits:
        return Witness(("No two inputs have different outputs.",), {"orbits": [], "generators": []})
    lines = []
    for (x, y), size, weight in found.orbits:
        others = f", and {counted(size - 1, 'pair')} like it" if size > 1 else ""
        lines.append(f"  {weight:.6f} on {numbering.short(x)} and {numbering.short(y)}{others}")
    data = {
        "orbits": [
            {"pair": [numbering.bits(x) for x in pair], "size": size, "weight": weight}
            for pair, size, weight in found.orbits
        ],
        "generators": [_on_all_bits(numbering, images) for images in found.generators],
    }
    opening = "The weights, which are equal on pairs that a symmetry carries into one another:"
    heaviest = numbering.input(found.orbits[0].pair[0])
    return Witness((opening, *cut_short(lines, "  ")), data, heaviest)


def _on_all_bits(numbering: Numbering, images: list[int]) -> list[int]:
    """A signed permutation of the used bits, as one that leaves the others where they are."""
    whole = list(range(1, numbering.function.n + 1))
    for variable, image in enumerate(images, 1):
        moved = numbering.variable(abs(image))
        whole[numbering.variable(variable) - 1] = moved if image > 0 else -moved
    return whole
