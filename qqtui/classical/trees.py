"""Optimal decision trees on single bits, on parities of two bits, and on any parities."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from qqtui import limits
from qqtui.classical.lattice import Layer, fold, lattice
from qqtui.errors import InputError, quoted
from qqtui.functions.bits import Ints, variable_bit, variables_in
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.outputs import Output

if TYPE_CHECKING:
    import networkx as nx

KINDS = {
    "classical": "single bits",
    "pairs": "parities of at most two bits",
    "parity": "any parities",
}
_NO_TREE = 1 << 20


@dataclass(frozen=True)
class DecisionTree:
    """A tree of least depth, and of fewest nodes at that depth.

    In `graph`, node 0 is the root. A node has `query`, the variables whose parity it reads, or
    `output`. An edge has `answer`, 0 or 1.
    """

    n: int
    kind: str
    depth: int
    graph: nx.DiGraph[int]

    def query(self, node: int) -> tuple[int, ...]:
        """The variables that a node reads; none at a leaf."""
        return tuple(self.graph.nodes[node].get("query", ()))

    def output(self, node: int) -> Output:
        output: Output = self.graph.nodes[node]["output"]
        return output

    def children(self, node: int) -> list[int]:
        """The child for answer 0, then that for answer 1."""
        edges = self.graph.adj[node]
        return sorted(edges, key=lambda child: edges[child]["answer"])

    def label(self, node: int) -> str:
        return "⊕".join(f"x{i}" for i in self.query(node)) or str(self.output(node))

    def path(self, x: int) -> list[int]:
        """The nodes that input x visits, from the root to a leaf."""
        nodes = [0]
        while query := self.query(nodes[-1]):
            answer = sum(bool(x & variable_bit(self.n, i)) for i in query) % 2
            nodes.append(self.children(nodes[-1])[answer])
        return nodes

    def nested(self, node: int = 0) -> dict[str, Any]:
        """The tree as nested dictionaries, ready for JSON."""
        if not self.query(node):
            return {"output": self.output(node)}
        zero, one = (self.nested(child) for child in self.children(node))
        return {"query": list(self.query(node)), "0": zero, "1": one}


def _search(core: BooleanFunction, kind: str) -> tuple[tuple[Layer, ...], list[Ints]]:
    """The lattice, and for each node the set of outputs on it, as a bit set."""
    if kind not in KINDS:
        raise InputError(f"a tree's kind is one of {', '.join(KINDS)}; got {quoted(kind)}")
    limits.require(core.n, limits.TREE_BITS[kind], f"used bits for a tree on {KINDS[kind]}")
    layers = lattice(core.n, {"classical": 1, "pairs": 2}.get(kind, core.n))
    table = core.table.astype(np.int16)
    return layers, fold(layers, np.where(table == OUTSIDE, 0, 1 << table.clip(0)), np.bitwise_or)


def tree_depth(function: BooleanFunction, kind: str = "classical") -> int:
    """The least depth of a tree. For the classical kind this is D(f)."""
    core = function.reduced()
    if core.symmetric and kind == "classical":
        return _symmetric_depth(core.values)
    layers, outputs = _search(core, kind)
    depth = np.zeros(1 << core.n, dtype=np.int8)
    for layer, present in zip(layers, outputs[1:], strict=True):
        best = 1 + np.maximum(depth[layer.zero], depth[layer.one]).min(axis=1)
        depth = np.where(np.bitwise_count(present) > 1, best, np.int8(0))
    return int(depth[0])


def _symmetric_depth(values: str) -> int:
    """After q answers the weight lies in a window of n-q+1 values, which the answers choose."""
    for width in range(len(values), 0, -1):
        windows = (values[start : start + width] for start in range(len(values) - width + 1))
        if all(len(set(window) - {"*"}) <= 1 for window in windows):
            break
    return len(values) - width


def optimal_tree(function: BooleanFunction, kind: str = "classical") -> DecisionTree:
    """A decision tree of least depth: `classical`, `pairs` or `parity`.

    >>> from qqtui import parse
    >>> [optimal_tree(parse("parity:4"), kind).depth for kind in KINDS]
    [4, 2, 1]
    """
    import networkx as nx

    core, used = function.reduced(), function.used_variables
    layers, outputs = _search(core, kind)
    settled = [np.bitwise_count(present) <= 1 for present in outputs]
    # sizes[d][k][v]: the fewest leaves in a tree of depth <= d for node v of layer k.
    sizes = [[np.where(done, 1, _NO_TREE).astype(np.int32) for done in settled]]
    while sizes[-1][-1][0] >= _NO_TREE:
        deeper = [sizes[0][0]]
        for k, layer in enumerate(layers):
            best = (sizes[-1][k][layer.zero] + sizes[-1][k][layer.one]).min(axis=1)
            deeper.append(np.minimum(best, sizes[0][k + 1]))
        sizes.append(deeper)

    graph: nx.DiGraph[int] = nx.DiGraph()

    def grow(k: int, v: int, depth: int) -> int:
        node = len(graph)
        if settled[k][v]:
            graph.add_node(node, output=int(outputs[k][v]).bit_length() - 1)
            return node
        layer, below = layers[k - 1], sizes[depth - 1][k - 1]
        choice = int(np.argmin(below[layer.zero[v]] + below[layer.one[v]]))
        query = variables_in(core.n, int(layer.query[v, choice]))
        graph.add_node(node, query=tuple(used[i - 1] for i in query))
        for answer, children in enumerate((layer.zero, layer.one)):
            graph.add_edge(node, grow(k - 1, children[v, choice], depth - 1), answer=answer)
        return node

    grow(core.n, 0, len(sizes) - 1)
    return DecisionTree(function.n, kind, len(sizes) - 1, graph)
