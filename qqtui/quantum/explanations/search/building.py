"""From a plan to a checked explanation."""

from collections.abc import Callable

import networkx as nx

from qqtui.classical.trees import DecisionTree
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import bit_symbol
from qqtui.functions.other_oracles.problem import OracleProblem, bits_as_b
from qqtui.quantum.explanations.check.identities import require_valid
from qqtui.quantum.explanations.model.terms import Leaf
from qqtui.quantum.explanations.model.tree import KIND, ExplainedTree, NoShortForm, TreeAlgorithm
from qqtui.quantum.explanations.search.leaves import find_leaf
from qqtui.quantum.explanations.search.planning import (
    Ask,
    Plan,
    Planner,
    Quantum,
    SubfunctionValues,
    nodes,
)
from qqtui.quantum.explanations.search.subfunctions import Part, essential, named
from qqtui.support import limits
from qqtui.support.errors import UndecidedError
from qqtui.support.plurals import counted

Stage = Callable[[str], None]


def find_explanation(
    function: BooleanFunction, queries: int, lower: int, knowledge: SubfunctionValues, stage: Stage
) -> TreeAlgorithm:
    """With at most so many queries. Q_E is proven to be at least `lower`."""
    stage("choosing questions")
    root = essential(function.on_bits)
    problem = function if isinstance(function, OracleProblem) else None
    plan = Planner(knowledge).plan(root.function, queries)
    limits.require(nodes(plan), limits.EXPLANATION_NODES, "nodes in the tree of an explanation")
    graph, quantum = _drawn(root, plan)
    found: dict[tuple[Part, int], Leaf] = {}
    # The largest first: it is the likeliest to fail.
    for part, own in sorted(dict.fromkeys(quantum.values()), key=lambda job: -job[0].function.size):
        stage(f"seeking short amplitudes on {part.function.n} bits")
        shown = part.function.named(function.label) if 0 in quantum else named(part)
        if problem and 0 not in quantum:
            shown = shown.named(bits_as_b(shown.name))
        try:
            leaf = find_leaf(part.function, own).of(shown, part.variables)
            found[part, own] = leaf.with_symbol(bit_symbol(function))
        except UndecidedError as obstacle:
            which = "" if 0 in quantum else f" for the subfunction {shown.label}"
            error = NoShortForm(
                f"no short form with {counted(queries, 'query')} was found{which}: {obstacle}"
            )
            error.queries = queries
            raise error from None
    leaves = {node: found[each] for node, each in quantum.items()}
    for node, leaf in leaves.items():
        graph.add_node(node, subfunction=leaf.function.text, queries=leaf.queries)
        graph.add_node(node, variables=" ".join(map(str, leaf.variables)))
    levels = nx.single_source_shortest_path_length(graph, 0)
    depth = max(level + graph.nodes[node].get("queries", 0) for node, level in levels.items())
    tree = ExplainedTree(function.n, KIND, depth, graph, leaves=leaves, problem=problem)
    stage("checking in exact arithmetic")
    require_valid(explanation := TreeAlgorithm(function, tree, lower))
    return explanation


def _drawn(root: Part, plan: Plan) -> tuple["nx.DiGraph[int]", dict[int, tuple[Part, int]]]:
    """The tree in the whole function's variables, in preorder, and what its quantum leaves need."""
    graph: nx.DiGraph[int] = nx.DiGraph()
    quantum = {}
    waiting: list[tuple[Part, Plan, tuple[int, int] | None]] = [(root, plan, None)]
    while waiting:
        part, plan, edge = waiting.pop()
        graph.add_node(node := len(graph))
        if edge:
            graph.add_edge(edge[0], node, answer=edge[1])
        names = (0, *part.variables)
        if isinstance(plan, Quantum):
            quantum[node] = part, plan.queries
        elif isinstance(plan, Ask):
            graph.add_node(node, query=tuple(names[i] for i in plan.question))
            for answer, ((rest, variables), below) in reversed(list(enumerate(plan.branches))):
                child = Part(rest, tuple(names[i] for i in variables))
                waiting.append((child, below, (node, answer)))
        elif isinstance(plan, DecisionTree):
            graph.update(nx.relabel_nodes(plan.graph, {k: node + k for k in plan.graph}))
            for k in filter(plan.query, plan.graph):
                graph.add_node(node + k, query=tuple(names[i] for i in plan.query(k)))
        else:
            graph.add_node(node, output=part.function.outputs[0])
    return graph, quantum
