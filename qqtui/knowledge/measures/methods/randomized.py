"""R, the depth of a randomized algorithm that errs with probability at most 1/3."""

from fractions import Fraction

from qqtui.classical.randomized import flows, symmetric
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Measured, Witness
from qqtui.knowledge.measures.witnesses import random_trees
from qqtui.knowledge.measures.witnesses.numbering import Numbering, chance_text, cut_short
from qqtui.support.plurals import counted


def value(function: BooleanFunction) -> Measured:
    core = function.reduced()
    if core.constant:
        return Measured.exact(0)
    if core.symmetric:
        enough, fewer = symmetric.least_depth(core)
        depth, exact = enough.depth, enough.decided and fewer.decided
    else:
        found = flows.least_depth(core)
        depth, exact = found.depth, found.exact
    return Measured.exact(depth) if exact else Measured.approximate(depth)


def witness(function: BooleanFunction) -> Witness:
    """An algorithm of depth R, and a distribution that defeats every tree of less depth."""
    numbering = Numbering(function)
    if function.constant:
        output = function.outputs[0]
        tree = [[{"probability": "1", "output": output}]]
        return Witness((f"Answer {output}, and read nothing.",), {"tree": tree, "success": "1"})
    return _sampling(numbering) if numbering.core.symmetric else _random_tree(numbering)


def _claims(depth: int, success: Fraction, ceiling: Fraction) -> list[str]:
    return [
        f"That is right with probability at least {chance_text(success)} on every input.",
        f"With {counted(depth - 1, 'query')}, no tree is right with probability more than "
        f"{chance_text(ceiling)} under this distribution:",
    ]


def _random_tree(numbering: Numbering) -> Witness:
    """A random tree with R queries, and a distribution on which fewer queries fail."""
    found = flows.least_depth(numbering.core)
    steps, nodes = random_trees.described(numbering, found.enough.tree)
    hardest = found.fewer.distribution
    lines = (
        "The algorithm starts at 0:",
        *steps,
        *_claims(found.depth, found.enough.value, found.fewer.value),
        *numbering.distribution_lines(hardest),
    )
    data = {
        "tree": nodes,
        "success": str(found.enough.value),
        "distribution": numbering.distribution(hardest),
        "success_with_fewer": str(found.fewer.value),
    }
    return Witness(lines, data, numbering.input(max(hardest, key=hardest.__getitem__)))


def _sampling(numbering: Numbering) -> Witness:
    """The witness for a symmetric function: read random bits, and answer by the ones seen."""
    core = numbering.core
    enough, fewer = symmetric.least_depth(core)
    rule = [{core.output_of(code): p for code, p in row.items()} for row in enough.rule]
    answers = []
    for ones, chances in enumerate(rule):
        parts = [
            str(output) if chance == 1 else f"{output} with chance {chance_text(chance)}"
            for output, chance in chances.items()
        ]
        answers.append(f"  on {counted(ones, 'one')}, answer {', or '.join(parts)}")
    lines = (
        f"Read {counted(enough.depth, 'random bit')}{numbering.among()}, and count the ones:",
        *cut_short(answers, "  "),
        *_claims(enough.depth, enough.success, fewer.ceiling),
        *random_trees.weight_lines(numbering, fewer.weights),
    )
    data = {
        "by_ones": [{str(output): str(p) for output, p in row.items()} for row in rule],
        "success": str(enough.success),
        "weights": {str(weight): str(chance) for weight, chance in fewer.weights.items()},
        "success_with_fewer": str(fewer.ceiling),
    }
    likeliest = max(fewer.weights, key=fewer.weights.__getitem__)
    return Witness(lines, data, numbering.input((1 << likeliest) - 1))
