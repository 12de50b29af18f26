"""A whole explanation as one list of basis states for each step, with nothing measured early."""

from dataclasses import dataclass
from fractions import Fraction

from qqtui.functions.oracle import register_signs
from qqtui.functions.outputs import Output
from qqtui.quantum.explanations.model.polynomials import values_on
from qqtui.quantum.explanations.model.terms import Term
from qqtui.quantum.explanations.model.tree import TreeAlgorithm
from qqtui.support.arrays import Ints


@dataclass(frozen=True)
class State:
    """A basis state whose amplitude on each input is sqrt(weight) times that of `values`."""

    weight: Fraction
    values: Ints
    query: int = 0
    output: Output | None = None

    @classmethod
    def of(cls, term: Term, signs: Ints) -> "State":
        return cls(term.weight, values_on(term.polynomial, signs), term.query, term.output)


def unfolded(explanation: TreeAlgorithm) -> list[list[State]]:
    """The state before each query, and at the end, on the inputs of the promise.

    A question on x_i and x_j splits its node's amplitude A between two states that read them.
    The query and a rotation leave A (s_i + s_j)/2 and A (s_i - s_j)/2, which are its children's.
    A single bit is its parity with x_0 = 0. A branch that ends early waits in idle states.
    """
    tree, signs = explanation.tree, register_signs(explanation.function.bits)
    steps: list[list[State]] = [[] for _ in range(tree.depth + 1)]
    pending = [(0, 0, signs[0])]
    while pending:
        node, step, reach = pending.pop()
        if query := tree.query(node):
            i, j = (0, *query)[-2:]
            steps[step] += [State(Fraction(1, 2), reach, k) for k in (i, j)]
            for child, sign in zip(tree.children(node)[::-1], (-1, 1), strict=True):
                pending.append((child, step + 1, reach * (signs[i] + sign * signs[j]) // 2))
            continue
        leaf = tree.leaves.get(node)
        own = leaf.steps if leaf else ((Term(Fraction(1), (), output=tree.output(node)),),)
        for later in range(step, tree.depth + 1):
            for term in own[min(later - step, len(own) - 1)]:
                values = reach * values_on(term.polynomial, signs)
                output = term.output if later == tree.depth else None
                steps[later].append(State(term.weight, values, term.query, output))
    return steps
