"""The spectral sensitivity λ."""

from qqtui.classical.spectral import largest_eigenpair
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering, cut_short


def value(function: BooleanFunction) -> float:
    return largest_eigenpair(function.reduced()).value


def witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    found = largest_eigenpair(numbering.core)
    entries = sorted(found.vector.items(), key=lambda pair: -round(pair[1], 9))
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
