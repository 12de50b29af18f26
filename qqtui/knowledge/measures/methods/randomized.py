"""R0 and R. Each witness is a random decision tree, with a hardest distribution of inputs."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from qqtui.classical.randomized import flows, symmetric
from qqtui.classical.randomized.flows import Choice, RandomTree
from qqtui.classical.randomized.states import Transition
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.methods.numbering import (
    Numbering,
    chance_text,
    cut_short,
)
from qqtui.knowledge.measures.model import Measured, Method, Witness
from qqtui.support.plurals import counted

RANDOM_ORDER = "read the bits in a random order, and stop once the output is certain"


def _zero_error_cost(function: BooleanFunction) -> Measured:
    core = function.reduced()
    if core.constant:
        return Measured.exact(Fraction(0))
    if core.symmetric:
        return Measured.exact(symmetric.least_expected_cost(core)[0])
    found = flows.least_expected_cost(core)
    return Measured.exact(found.value) if found.exact else Measured.approximate(float(found.value))


def _zero_error_witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    core = numbering.core
    if core.constant and not core.symmetric:  # every distribution is a hardest one
        return _reading_nothing(function, distribution={numbering.bits(core.inputs[0]): "1"})
    if core.symmetric:
        cost, weight = symmetric.least_expected_cost(core)
        algorithm = [f"The algorithm: {RANDOM_ORDER}."]
        hardest = _weight_lines(numbering, {weight: Fraction(1)})
        data: dict[str, object] = {"rule": RANDOM_ORDER, "weights": {str(weight): "1"}}
        x = (1 << weight) - 1
    else:
        found = flows.least_expected_cost(core)
        steps, nodes = _described(numbering, found.tree)
        cost, algorithm = found.value, ["The algorithm starts at 0:", *steps]
        hardest = numbering.distribution_lines(found.distribution)
        data = {"tree": nodes, "distribution": numbering.distribution(found.distribution)}
        x = max(found.distribution, key=found.distribution.__getitem__)
    bound = f"Every tree reads at least {chance_text(cost)} on average, under this distribution:"
    return Witness((*algorithm, bound, *hardest), data, numbering.input(x))


def _bounded_error_depth(function: BooleanFunction) -> Measured:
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


def _bounded_error_witness(function: BooleanFunction) -> Witness:
    """An algorithm of depth R, and a distribution that defeats every tree of less depth."""
    numbering = Numbering(function)
    if function.constant:
        return _reading_nothing(function, success="1")
    return _sampling(numbering) if numbering.core.symmetric else _random_tree(numbering)


def _reading_nothing(function: BooleanFunction, **data: object) -> Witness:
    """The witness for a constant function."""
    output = function.outputs[0]
    tree = [[{"probability": "1", "output": output}]]
    return Witness((f"Answer {output}, and read nothing.",), {"tree": tree, **data})


def _claims(depth: int, success: Fraction, ceiling: Fraction) -> list[str]:
    return [
        f"That is right with probability at least {chance_text(success)} on every input.",
        f"With {counted(depth - 1, 'query')}, no tree is right with probability more than "
        f"{chance_text(ceiling)} under this distribution:",
    ]


def _random_tree(numbering: Numbering) -> Witness:
    """A random tree with R queries, and a distribution on which fewer queries fail."""
    found = flows.least_depth(numbering.core)
    steps, nodes = _described(numbering, found.enough.tree)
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
        *_weight_lines(numbering, fewer.weights),
    )
    data = {
        "by_ones": [{str(output): str(p) for output, p in row.items()} for row in rule],
        "success": str(enough.success),
        "weights": {str(weight): str(chance) for weight, chance in fewer.weights.items()},
        "success_with_fewer": str(fewer.ceiling),
    }
    likeliest = max(fewer.weights, key=fewer.weights.__getitem__)
    return Witness(lines, data, numbering.input((1 << likeliest) - 1))


def _described(numbering: Numbering, tree: RandomTree) -> tuple[list[str], list[Any]]:
    """The tree as lines, and for JSON as a list of nodes, each a list of choices.

    Nodes are numbered from 0 in the order they are reached, and paths may meet in one.
    """
    numbers = {state: number for number, state in enumerate(tree)}

    def as_data(choice: Choice, chance: Fraction) -> dict[str, Any]:
        data: dict[str, Any] = {"probability": str(chance)}
        if not isinstance(choice, Transition):
            return data | {"output": numbering.core.output_of(choice.code)}
        onward = {"0": numbers[choice.zero], "1": numbers[choice.one]}
        return data | {"query": numbering.variable(choice.variable), **onward}

    nodes = [[as_data(*pair) for pair in choices.items()] for choices in tree.values()]
    lines = [
        f"  at {number}: {'; '.join(_choice_text(numbering, choice, nodes) for choice in node)}"
        for number, node in enumerate(nodes)
        if number == 0 or not _is_certain_answer(node)
    ]
    return cut_short(lines, "  "), nodes


def _is_certain_answer(node: list[dict[str, Any]]) -> bool:
    return len(node) == 1 and "output" in node[0]


def _choice_text(
    numbering: Numbering, choice: dict[str, Any], nodes: list[list[dict[str, Any]]]
) -> str:
    def onward(number: int) -> str:
        node = nodes[number]
        return f"answer {node[0]['output']}" if _is_certain_answer(node) else f"go to {number}"

    chance = Fraction(choice["probability"])
    start = "" if chance == 1 else f"with chance {chance_text(chance)}, "
    if "output" in choice:
        return f"{start}answer {choice['output']}"
    branches = f"if 0 {onward(choice['0'])}, if 1 {onward(choice['1'])}"
    return f"{start}read {numbering.function.bit_name(choice['query'])} ({branches})"


def _weight_lines(numbering: Numbering, chances: Mapping[int, Fraction]) -> list[str]:
    """A distribution that draws a weight, and then any input of that weight."""
    lines = [
        f"  {chance_text(chance)}: a random input of weight {weight}{numbering.among()}"
        for weight, chance in chances.items()
    ]
    return cut_short(lines, "  ")


METHODS = {
    "zero_error_randomized": Method(_zero_error_cost, _zero_error_witness),
    "randomized": Method(_bounded_error_depth, _bounded_error_witness),
}
