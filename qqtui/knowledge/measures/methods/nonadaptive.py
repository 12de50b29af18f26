"""Q_E^na, the exact quantum query complexity when no query depends on an earlier answer."""

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import bits_text
from qqtui.knowledge.measures.methods.numbering import (
    Numbering,
    chance_text,
    cut_short,
)
from qqtui.knowledge.measures.model import Method, Witness
from qqtui.quantum.algorithms.nonadaptive import nonadaptive
from qqtui.support.plurals import counted


def _queries(function: BooleanFunction) -> int:
    core = function.reduced()
    if core.total:
        return nonadaptive(core).queries
    from qqtui.quantum.algorithms.promise_lp import least_queries

    return least_queries(core, quick=True)[0]


def _witness(function: BooleanFunction) -> Witness:
    """The sets of bits whose parities the algorithm reads in superposition."""
    numbering = Numbering(function)
    found = nonadaptive(numbering.core)

    def named(mask: int) -> str:
        return bits_text(function, numbering.variables(mask)) or "no bit"

    opening = "Read the parity of a set of bits, in a superposition of these sets:"
    if found.by_size:
        lines = [
            f"  any {counted(size, 'bit')}{numbering.among()}: probability {chance_text(chance)}"
            for size, chance in found.chances
        ]
        data: dict[str, object] = {"by_size": {str(size): str(p) for size, p in found.chances}}
    elif found.chances:
        lines = [f"  {named(mask)}: probability {chance_text(p)}" for mask, p in found.chances]
        data = {"sets": {numbering.mask(mask): str(p) for mask, p in found.chances}}
    else:
        lines = [f"  start from {named(found.leader)}"]
        lines += [f"  and toggle {named(mask)}, or do not" for mask in found.code]
        code = [numbering.mask(mask) for mask in found.code]
        data = {"leader": numbering.mask(found.leader), "code": code}
    return Witness((opening, *cut_short(lines, "  ")), data)


METHODS = {
    "nonadaptive": Method(_queries, _witness),
}
