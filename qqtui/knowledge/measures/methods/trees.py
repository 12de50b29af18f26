"""The least depth of a decision tree, on single bits or on parities. The witness is a tree."""

from functools import partial

from qqtui.classical.parity_bounds import deciding_parity, parity_lower_bound, parity_tree_depth
from qqtui.classical.tree_export import tree_text
from qqtui.classical.trees import (
    DecisionTree,
    hardest_input,
    hardest_prefix,
    optimal_tree,
    tree_depth,
)
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import shown_input, variables_text
from qqtui.knowledge.measures.methods.numbering import (
    Numbering,
    cut_short,
)
from qqtui.knowledge.measures.model import Method, Witness
from qqtui.support import limits
from qqtui.support.plurals import counted

IN_ORDER = "read the bits in order, and stop once the output is certain"


def _tree_witness(function: BooleanFunction, kind: str) -> Witness:
    """A tree of least depth. It takes the same shortcuts as the search for the depth does."""
    if function.oracle:
        return _whole_tree(function, optimal_tree(function, kind))
    numbering = Numbering(function)
    if kind != "classical":
        classical = limits.within(lambda: tree_depth(function, "classical"))
        if classical == (bound := parity_lower_bound(function)).depth:
            found = _tree_witness(function, "classical")
            why = f"Parities do not help, since {bound.reason}."
            return Witness((why, *found.lines), found.data, found.input)
        if kind == "parity" and (mask := deciding_parity(numbering.core)):
            return _one_parity(numbering, mask)
    elif numbering.core.symmetric and numbering.core.n > limits.TREE_BITS[kind]:
        return _reading_in_order(numbering)
    return _whole_tree(function, optimal_tree(function, kind))


def _whole_tree(function: BooleanFunction, tree: DecisionTree) -> Witness:
    x = hardest_input(function, tree)
    opening = (
        f"This tree asks {counted(tree.depth, 'question')} on {shown_input(function, x)}, "
        "and no more on any input:"
    )
    lines = (opening, *cut_short(tree_text(tree).splitlines()))
    return Witness(lines, {"tree": tree.nested(), "input": function.input_text(x)}, x)


def _reading_in_order(numbering: Numbering) -> Witness:
    """The tree of a large symmetric function is too large to list, and is given by its rule."""
    x, depth = hardest_prefix(numbering.core), tree_depth(numbering.core)
    line = (
        f"The tree is too large to list. Its rule: {IN_ORDER}. That reads "
        f"{counted(depth, 'bit')}{numbering.among()} on {numbering.short(x)}, and no other order "
        "does better, since all bits are alike."
    )
    return Witness((line,), {"rule": IN_ORDER, "input": numbering.bits(x)}, numbering.input(x))


def _one_parity(numbering: Numbering, mask: int) -> Witness:
    """The witness for a function that one parity decides."""
    core, variables = numbering.core, numbering.variables(mask)
    if core.symmetric:
        weights = (w for w, digit in enumerate(core.values) if digit != "*")
        examples = [(1 << weight) - 1 for weight in weights]
    else:
        examples = list(core.inputs)
    outputs = {(x & mask).bit_count() % 2: core(x) for x in examples}
    tree = {"query": variables, "0": {"output": outputs[0]}, "1": {"output": outputs[1]}}
    line = (
        f"Ask for the parity of {variables_text(variables)}. The output is {outputs[0]} if that "
        f"is even, and {outputs[1]} if it is odd."
    )
    data = {"tree": tree, "input": numbering.bits(examples[0])}
    return Witness((line,), data, numbering.input(examples[0]))


def _parity_depth(function: BooleanFunction, kind: str) -> int:
    return parity_tree_depth(function.on_bits, kind)


def _parity_bounds(function: BooleanFunction) -> tuple[int, int]:
    return parity_lower_bound(function.on_bits).depth, len(function.used_variables)


METHODS = {
    "D": Method(tree_depth, partial(_tree_witness, kind="classical")),
    "pairs_depth": Method(
        partial(_parity_depth, kind="pairs"), partial(_tree_witness, kind="pairs")
    ),
    "parity_depth": Method(
        partial(_parity_depth, kind="parity"),
        partial(_tree_witness, kind="parity"),
        _parity_bounds,
    ),
}
