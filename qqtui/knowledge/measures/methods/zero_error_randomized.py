"""R0, the expected cost of a randomized algorithm that is never wrong."""

from fractions import Fraction

from qqtui.classical.randomized import flows, symmetric
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Measured, Witness
from qqtui.knowledge.measures.witnesses import random_trees
from qqtui.knowledge.measures.witnesses.numbering import Numbering, chance_text

RANDOM_ORDER = "read the bits in a random order, and stop once the output is certain"


def value(function: BooleanFunction) -> Measured:
    core = function.reduced()
    if core.constant:
        return Measured.exact(Fraction(0))
    if core.symmetric:
        return Measured.exact(symmetric.least_expected_cost(core)[0])
    found = flows.least_expected_cost(core)
    return Measured.exact(found.value) if found.exact else Measured.approximate(float(found.value))


def witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    core = numbering.core
    if core.symmetric:
        cost, weight = symmetric.least_expected_cost(core)
        algorithm = [f"The algorithm: {RANDOM_ORDER}."]
        hardest = random_trees.weight_lines(numbering, {weight: Fraction(1)})
        data: dict[str, object] = {"rule": RANDOM_ORDER, "weights": {str(weight): "1"}}
        x = (1 << weight) - 1
    else:
        found = flows.least_expected_cost(core)
        steps, nodes = random_trees.described(numbering, found.tree)
        cost, algorithm = found.value, ["The algorithm starts at 0:", *steps]
        hardest = numbering.distribution_lines(found.distribution)
        data = {"tree": nodes, "distribution": numbering.distribution(found.distribution)}
        x = max(found.distribution, key=found.distribution.__getitem__)
    bound = f"Every tree reads at least {chance_text(cost)} on average, under this distribution:"
    return Witness((*algorithm, bound, *hardest), data, numbering.input(x))
