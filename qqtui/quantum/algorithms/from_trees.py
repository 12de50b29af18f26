"""Trees of pair parities compiled to unitaries: one query for each level."""

from collections import Counter

import numpy as np

from qqtui.classical.trees import DecisionTree
from qqtui.functions.bits import variable_bit
from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.algorithms.algorithm import Algorithm
from qqtui.quantum.algorithms.building import answering, registers, transition
from qqtui.support import limits
from qqtui.support.arrays import Floats, Ints
from qqtui.support.errors import InputError


def _levels(tree: DecisionTree) -> list[list[int]]:
    """The nodes at each depth. A leaf stands in every later level too."""
    levels = [[0]]
    for _ in range(tree.depth):
        levels.append([child for node in levels[-1] for child in tree.children(node) or [node]])
    return levels


def _reads(tree: DecisionTree, node: int) -> tuple[int, ...]:
    return (0, *tree.query(node))[-2:]


def tree_widths(tree: DecisionTree) -> Ints:
    """How many basis states of the compiled tree query nothing, and how many each variable."""
    if any(len(tree.query(node)) > 2 for node in tree.graph):
        raise InputError("one query reads the parity of at most two bits")
    limits.require_queries(tree.depth)
    levels, widths = _levels(tree), np.zeros(tree.n + 1, dtype=int)
    for level in levels[:-1] or levels:
        readers = [i for node in level for i in _reads(tree, node)]
        widths = np.maximum(widths, np.bincount(readers, minlength=tree.n + 1))
    return widths


def compile_tree(tree: DecisionTree) -> Algorithm:
    """Each node of a level has two basis states of its own, and asks (|i>+|j>)/√2.

    A query leaves that state or (|i>-|j>)/√2, up to sign, as x_i and x_j agree or differ. A
    single bit is its parity with x_0 = 0, and a leaf waits in a state that queries nothing.
    """
    widths, levels = tree_widths(tree), _levels(tree)
    index, starts = registers(widths, tree.depth), np.cumsum(widths) - widths
    identity = np.eye(len(index))

    def asking(node: int, taken: Counter[int]) -> list[Floats]:
        """The state that a node sends to the oracle, and the other one that may come back."""
        own = [identity[starts[i] + taken[i]] for i in _reads(tree, node)]
        taken.update(_reads(tree, node))
        if len(own) == 1:
            return own
        return [(own[0] + own[1]) / np.sqrt(2), (own[0] - own[1]) / np.sqrt(2)]

    unitaries, arriving = [], [identity[0]]
    for level in levels[:-1]:
        taken: Counter[int] = Counter()
        states = [asking(node, taken) for node in level]
        unitaries.append(transition(np.array(arriving).T, np.array([s[0] for s in states]).T))
        arriving = [state for pair in states for state in pair]
    unitaries.append(transition(np.array(arriving).T, identity[:, : len(arriving)]))
    output = answering(map(tree.output, levels[-1]), len(index))
    return Algorithm(tree.n, np.array(unitaries), index, output, tree=tree)


def complement_tree(function: BooleanFunction) -> DecisionTree:
    """For f(x) = f(not x): ask x1 ⊕ xk for k = 2..n, and answer f(0, y2, ..., yn)."""
    import networkx as nx

    n = function.n
    limits.require(1 << n, limits.ALGORITHM_DIMENSION, "basis states of an algorithm")
    graph: nx.DiGraph[int] = nx.DiGraph()

    def grow(k: int, known: int) -> int:
        node = len(graph)
        if k > n:
            value = function(known)
            graph.add_node(node, output=function.outputs[0] if value is None else value)
            return node
        graph.add_node(node, query=(1, k))
        for answer in (0, 1):
            graph.add_edge(node, grow(k + 1, known | answer * variable_bit(n, k)), answer=answer)
        return node

    grow(2, 0)
    return DecisionTree(n, "pairs", n - 1, graph)
