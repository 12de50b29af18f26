"""The certificate complexity C."""

from qqtui.classical.blocks.measures import largest_certificate
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import variables_text
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering


def value(function: BooleanFunction) -> int:
    return largest_certificate(function.reduced()).variables.bit_count()


def witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    found = largest_certificate(numbering.core)
    x, variables = numbering.input(found.input), numbering.variables(found.variables)
    shown = variables_text(variables) or "no bit"
    line = (
        f"On {numbering.short(found.input)}, showing {shown} proves that the output is "
        f"{function(x)}. Fewer bits do not, and no input needs more."
    )
    return Witness((line,), {"input": numbering.bits(found.input), "variables": variables}, x)
