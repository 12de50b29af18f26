"""The number of a function's symmetries."""

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.group import find_group, symmetries
from qqtui.knowledge.measures.methods.numbering import cut_short
from qqtui.knowledge.measures.model import Method, Witness


def _witness(function: BooleanFunction) -> Witness:
    """Generators of the group. Each says to which bit every bit moves, and if it is negated."""
    group = find_group(function)
    generators = [group.signed_images(element) for element in group.generators]
    lines = [
        "  "
        + ", ".join(
            f"x{bit} → {'~' if image < 0 else ''}x{abs(image)}"
            for bit, image in enumerate(images, 1)
            if image != bit
        )
        for images in generators
    ]
    opening = "Each symmetry is a product of these:" if lines else "Only the identity is one."
    return Witness((opening, *cut_short(lines, "  ")), {"generators": generators})


METHODS = {
    "symmetries": Method(lambda function: symmetries(function)[0], _witness),
}
