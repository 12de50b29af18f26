"""The exact check of an explanation. Its identities go to the checker of certificates."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import numpy as np

from qqtui.functions.bits import integers
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import register_signs
from qqtui.functions.outputs import Output
from qqtui.quantum.explanations.check.certificates import as_certificate
from qqtui.quantum.explanations.check.failure import need
from qqtui.quantum.explanations.check.states import State, unfolded
from qqtui.quantum.explanations.model.polynomials import variables_of
from qqtui.quantum.explanations.model.terms import Leaf
from qqtui.quantum.explanations.model.tree import ExplainedTree, TreeAlgorithm
from qqtui.quantum.proofs.trusted.certificate import Certificate
from qqtui.quantum.proofs.trusted.checker import check
from qqtui.quantum.proofs.trusted.scope import LITERAL, ORBITS, require_provable
from qqtui.support import limits
from qqtui.support.arrays import Ints


def require_valid(explanation: TreeAlgorithm) -> None:
    """Each leaf computes its subfunction, which is the function on the inputs that get there."""
    function, tree = explanation.function, explanation.tree
    checked = set()
    for leaf in tree.leaves.values():
        if (key := (leaf.function, leaf.variables, leaf.steps)) not in checked:
            _check_leaf(leaf)
            checked.add(key)
    for node, seen, output in (_by_weights if function.symmetric else _by_inputs)(function, tree):
        given = tree.leaves[node].function(seen) if node in tree.leaves else tree.output(node)
        need(given == output, f"node {node} gives {given} where the output is {output}")
    for node in tree.graph:
        spent = len(tree.known(node)) + (tree.leaves[node].queries if node in tree.leaves else 0)
        need(spent <= tree.depth and len(tree.query(node)) <= 2, f"node {node} asks too much")


def _check_leaf(leaf: Leaf) -> None:
    """The leaf's terms are an exact solution of its subfunction's program."""
    own = {variable: k for k, variable in enumerate(leaf.variables, 1)} | {0: 0}
    terms = [term for step in leaf.steps for term in step]
    named = {i for term in terms for i in (term.query, *variables_of(*term.factors))}
    need(named <= own.keys(), "a term names a variable that its leaf does not have")
    signs = register_signs(leaf.function.bits)
    steps = [[State.of(term.moved(own), signs) for term in step] for step in leaf.steps]
    _checked(leaf.function, steps, _form_for(leaf.function))


def _form_for(function: BooleanFunction) -> str:
    """The form that every version of qqtui reads, if the function is small enough for it."""
    return LITERAL if function.size <= limits.PROOF_INPUTS else ORBITS


def certificate(explanation: TreeAlgorithm) -> Certificate:
    """The whole algorithm as a certificate that its number of queries is enough."""
    function = explanation.function
    form = _form_for(function)
    require_provable(function, explanation.queries, form)
    return _checked(function, unfolded(explanation), form)


def _checked(function: BooleanFunction, steps: list[list[State]], form: str) -> Certificate:
    """The states as a certificate that the checker has accepted."""
    for step, states in enumerate(steps, 1):
        for state in states:
            need(state.weight > 0, "a weight is not positive")
            need((state.output is None) == (step < len(steps)), "only the last step has outputs")
    verdict = check(found := as_certificate(function, steps, form))
    need(verdict.valid, verdict.reason)
    return found


_Arrivals = Iterator[tuple[int, int, Output]]
"""A leaf of the tree, the input as its subfunction sees it, and the function's output."""


def _by_inputs(function: BooleanFunction, tree: ExplainedTree) -> _Arrivals:
    """Follow every input through the tree."""
    pending: list[tuple[int, Ints]] = [(0, np.arange(function.size))]
    while pending:
        node, rows = pending.pop()
        if query := tree.query(node):
            answers = function.bits[np.ix_(rows, np.array(query) - 1)].sum(axis=1) % 2
            pending += [(child, rows[answers == k]) for k, child in enumerate(tree.children(node))]
        elif leaf := tree.leaves.get(node):
            seen = integers(function.bits[np.ix_(rows, np.array(leaf.variables) - 1)])
            for x, code in set(zip(seen, function.answers[rows].tolist(), strict=True)):
                yield node, x, function.output_of(code)
        else:
            yield from ((node, 0, function.output_of(z)) for z in np.unique(function.answers[rows]))


def _by_weights(function: BooleanFunction, tree: ExplainedTree) -> _Arrivals:
    """For a symmetric function, which may have far too many inputs to go through."""
    for node in (node for node in tree.graph if not tree.query(node)):
        variables = tree.leaves[node].variables if node in tree.leaves else ()
        # x_i = x_root ⊕ offset. The bits that are known outright have the root 0.
        ties = {i: (i, 0) for i in range(function.n + 1)}
        for query, answer in tree.known(node):
            (kept, a), (gone, b) = sorted(ties[i] for i in (0, *query)[-2:])
            need(kept != gone, f"a question above node {node} was already answered")
            for i, (root, offset) in ties.items():
                ties[i] = (kept, offset ^ a ^ b ^ answer) if root == gone else (root, offset)
        ones: dict[int, list[int]] = defaultdict(lambda: [0, 0])
        for root, offset in ties.values():
            ones[root][1 - offset] += 1
        need(all(ties[i] == (i, 0) for i in variables), f"node {node} has tied variables")
        free = {ones[0][0]}
        for root in ones.keys() - {0, *variables}:
            free = {weight + more for weight in free for more in ones[root]}
        for x, bits in enumerate(product((0, 1), repeat=len(variables))):
            own = sum(ones[i][bit] for i, bit in zip(variables, bits, strict=True))
            for digit in {function.values[own + weight] for weight in free} - {"*"}:
                yield node, x, int(digit)
