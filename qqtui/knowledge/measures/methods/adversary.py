"""λ, ADV+ and ADV±: norms of matrices on the pairs of inputs with different outputs."""

from functools import partial

from qqtui.classical.spectral import largest_eigenpair
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.methods.numbering import (
    Numbering,
    cut_short,
)
from qqtui.knowledge.measures.model import Method, Witness
from qqtui.quantum.sdp.adversary import adversary_bound, adversary_matrix
from qqtui.support.plurals import counted


def _spectral_sensitivity(function: BooleanFunction) -> float:
    return largest_eigenpair(function.reduced()).value


def _eigenvector_witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    found = largest_eigenpair(numbering.core)
    entries = sorted(found.vector.items(), key=lambda pair: -pair[1])
    heaviest = entries[0][0]
    if found.by_weight:
        opening = "An eigenvector of length 1, constant on each weight. Its length on each:"
        lines = [f"  {entry:.6f} on weight {w}{numbering.among()}" for w, entry in entries]
        data = {"by_weight": {str(weight): entry for weight, entry in entries}}
        heaviest = (1 << heaviest) - 1
    else:
        opening = "An eigenvector of length 1. Its nonzero entries:"
        lines = [f"  {entry:.6f} on {numbering.short(x)}" for x, entry in entries]
        data = {"vector": {numbering.bits(x): entry for x, entry in entries}}
    return Witness((opening, *cut_short(lines, "  ")), data, numbering.input(heaviest))


def _matrix_witness(function: BooleanFunction, negative: bool) -> Witness:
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


METHODS = {
    "spectral_sensitivity": Method(_spectral_sensitivity, _eigenvector_witness),
    "adversary_positive": Method(
        partial(adversary_bound, negative=False), partial(_matrix_witness, negative=False)
    ),
    "adversary": Method(adversary_bound, partial(_matrix_witness, negative=True)),
}
