"""A random decision tree: with a hardest distribution, it is the witness of R0 and of R."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from qqtui.classical.randomized.flows import Choice, RandomTree
from qqtui.classical.randomized.states import Transition
from qqtui.knowledge.measures.witnesses.numbering import Numbering, chance_text, cut_short


def described(numbering: Numbering, tree: RandomTree) -> tuple[list[str], list[Any]]:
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
        f"  at {number}: {'; '.join(_choice_text(choice, nodes) for choice in node)}"
        for number, node in enumerate(nodes)
        if number == 0 or not _is_certain_answer(node)
    ]
    return cut_short(lines, "  "), nodes


def _is_certain_answer(node: list[dict[str, Any]]) -> bool:
    return len(node) == 1 and "output" in node[0]


def _choice_text(choice: dict[str, Any], nodes: list[list[dict[str, Any]]]) -> str:
    def onward(number: int) -> str:
        node = nodes[number]
        return f"answer {node[0]['output']}" if _is_certain_answer(node) else f"go to {number}"

    chance = Fraction(choice["probability"])
    start = "" if chance == 1 else f"with chance {chance_text(chance)}, "
    if "output" in choice:
        return f"{start}answer {choice['output']}"
    branches = f"if 0 {onward(choice['0'])}, if 1 {onward(choice['1'])}"
    return f"{start}read x{choice['query']} ({branches})"


def weight_lines(numbering: Numbering, chances: Mapping[int, Fraction]) -> list[str]:
    """A distribution that draws a weight, and then any input of that weight."""
    lines = [
        f"  {chance_text(chance)}: a random input of weight {weight}{numbering.among()}"
        for weight, chance in chances.items()
    ]
    return cut_short(lines, "  ")
