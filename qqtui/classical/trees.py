"""Optimal decision trees on single bits, on parities of two bits, and on any parities."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeGuard

import numpy as np

from qqtui.classical import many_branches, promise_trees, subcubes
from qqtui.classical.effort import code_table, either_way, few_inputs
from qqtui.classical.lattice import Layer, lattice, settled
from qqtui.classical.promise_trees import TreeNode
from qqtui.functions.bits import Input, as_input, variable_bit, variables_in
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles.problem import OracleProblem, parity_text
from qqtui.functions.outputs import Output
from qqtui.support import limits
from qqtui.support.errors import InputError, quoted
from qqtui.support.results import Printable

if TYPE_CHECKING:
    import networkx as nx

KINDS = {
    "classical": "single bits",
    "pairs": "parities of at most two bits",
    "parity": "any parities",
}
_KINDS_OF_ANSWERS = {
    "classical": "the oracle's answers",
    "pairs": "parities of at most two answers",
    "parity": "any parities of answers",
}
_NO_TREE = 1 << 20


@dataclass(frozen=True, repr=False)
class DecisionTree(Printable):
    """A tree of least depth. If `smallest`, no tree of that depth has fewer nodes.

    In `graph`, nodes are numbered in preorder from the root, 0. A node has `query`, the variables
    whose parity it reads, or `output`. An edge has `answer`, 0 or 1.

    With a `problem` for another oracle, the variables are its translated bits. `label`, `path` and
    `nested` then speak of the problem as it was asked.
    """

    n: int
    kind: str
    depth: int
    graph: nx.DiGraph[int]
    smallest: bool = True
    problem: OracleProblem | None = field(default=None, kw_only=True)

    def in_brief(self) -> str:
        return f"{self.kind}, depth {self.depth}"

    def query(self, node: int) -> tuple[int, ...]:
        """The variables that a node reads; none at a leaf."""
        return tuple(self.graph.nodes[node].get("query", ()))

    def output(self, node: int) -> Output:
        output: Output = self.graph.nodes[node]["output"]
        return output

    def children(self, node: int) -> list[int]:
        """The children in the order of their answers."""
        edges = self.graph.adj[node]
        return sorted(edges, key=lambda child: edges[child]["answer"])

    def answers(self, node: int) -> list[str]:
        """The answer that leads to each of `children`."""
        return ["0", "1"] if self.query(node) else []

    def question_text(self, query: tuple[int, ...]) -> str:
        if self.problem is None:
            return "⊕".join(f"x{i}" for i in query)
        return parity_text([self.problem.bit_name(i) for i in query])

    def label(self, node: int) -> str:
        return self.question_text(self.query(node)) or str(self.output(node))

    def walk(self) -> Iterator[tuple[int, int, int | None]]:
        """Each node in preorder, with its level and the answer that leads to it.

        A tree can be too deep for recursion: that of `search:1024` is.
        """
        stack: list[tuple[int, int, int | None]] = [(0, 0, None)]
        while stack:
            node, level, _ = visited = stack.pop()
            yield visited
            stack += [(child, level + 1, k) for k, child in enumerate(self.children(node))][::-1]

    def path(self, x: Input) -> list[int]:
        """The nodes that input x visits, from the root to a leaf."""
        nodes, bits = [0], self.problem.read_input(x) if self.problem else as_input(self.n, x)
        while query := self.query(nodes[-1]):
            answer = sum(bool(bits & variable_bit(self.n, i)) for i in query) % 2
            nodes.append(self.children(nodes[-1])[answer])
        return nodes

    def nested(self, node: int = 0) -> dict[str, Any]:
        """The tree as nested dictionaries, ready for JSON."""
        limits.require(self.depth, limits.NESTED_DEPTH, "depth of a tree as nested JSON")
        if not self.query(node):
            return {"output": self.output(node)}
        zero, one = (self.nested(child) for child in self.children(node))
        query = self.query(node)
        asked = list(map(self.problem.bit_name, query) if self.problem else query)
        return {"query": asked, "0": zero, "1": one}


@dataclass(frozen=True, repr=False)
class ManyBranchTree(DecisionTree):
    """A tree for an oracle whose answers have several bits.

    A node's `query` is the place of its question in the problem's, counted from 1. It has an edge
    for each `answer` that can occur there, which is that answer's code.
    """

    problem: OracleProblem = field(kw_only=True)

    def _codes(self, node: int) -> list[int]:
        return [self.graph.edges[node, child]["answer"] for child in self.children(node)]

    def answers(self, node: int) -> list[str]:
        questions = (self.problem.questions[place - 1] for place in self.query(node))
        return [each.alphabet.letter(code) for each in questions for code in self._codes(node)]

    def question_text(self, query: tuple[int, ...]) -> str:
        return "".join(self.problem.questions[place - 1].name for place in query)

    def path(self, x: Input) -> list[int]:
        nodes, row = [0], bisect_left(self.problem.inputs, self.problem.read_input(x))
        while query := self.query(nodes[-1]):
            code = self.problem.questions[query[0] - 1].codes[row]
            nodes.append(self.children(nodes[-1])[self._codes(nodes[-1]).index(code)])
        return nodes

    def nested(self, node: int = 0) -> dict[str, Any]:
        if not self.query(node):
            return {"output": self.output(node)}
        branches = zip(self.answers(node), map(self.nested, self.children(node)), strict=True)
        return {"query": [self.label(node)], "answers": dict(branches)}


def asked_for(function: BooleanFunction, kind: str) -> str:
    """What the nodes of a kind of tree ask for, in words."""
    return (_KINDS_OF_ANSWERS if function.oracle else KINDS)[kind]


def _has_many_branches(function: BooleanFunction, kind: str) -> TypeGuard[OracleProblem]:
    """Whether an answer can have several bits. Then there is no tree but the classical one."""
    if not isinstance(function, OracleProblem) or function.yes_no:
        return False
    _most_bits(kind)  # which refuses an unknown kind
    if kind != "classical":
        raise InputError(f"there is no {kind} tree here, since an answer has several bits")
    return True


def _many_branch_tree(problem: OracleProblem) -> ManyBranchTree:
    import networkx as nx

    graph: nx.DiGraph[int] = nx.DiGraph()
    for node, found in enumerate(many_branches.shallowest_tree(problem)):
        if found.question:
            graph.add_node(node, query=(found.question,))
        else:
            graph.add_node(node, output=found.output)
        if node:
            graph.add_edge(found.parent, node, answer=found.answer)
    depth = many_branches.least_depth(problem)
    return ManyBranchTree(problem.n, "classical", depth, graph, smallest=False, problem=problem)


def _most_bits(kind: str) -> int:
    if kind not in KINDS:
        raise InputError(f"a tree's kind is one of {', '.join(KINDS)}; got {quoted(kind)}")
    return limits.TREE_BITS[kind]


def _most_bits_with_any_size(kind: str) -> int:
    """A classical tree of least depth is found on more bits than a smallest such tree is."""
    return limits.SUBCUBE_BITS if kind == "classical" else _most_bits(kind)


def _lattice(core: BooleanFunction, kind: str) -> tuple[Layer, ...]:
    return lattice(core.n, {"classical": 1, "pairs": 2}.get(kind, core.n))


@lru_cache(maxsize=256)
def tree_depth(function: BooleanFunction, kind: str = "classical") -> int:
    """The least depth of a tree. For the classical kind this is D(f)."""
    if _has_many_branches(function, kind):
        return many_branches.least_depth(function)
    core = function.reduced()
    if core.symmetric and kind == "classical":
        return _symmetric_depth(core.values)
    return either_way(
        core,
        _most_bits(kind) if few_inputs(core) else _most_bits_with_any_size(kind),
        f"a tree on {KINDS[kind]}",
        lambda: _depth_on_cube(core, kind),
        lambda: promise_trees.least_depth(core, kind),
    )


def greedy_depth(function: BooleanFunction, kind: str = "classical") -> int | None:
    """The depth of some `classical` or `pairs` tree, for when the least is past its limit."""
    core = function.reduced()
    if not few_inputs(core):
        return None
    return limits.within(lambda: promise_trees.greedy_depth(core, kind))


def _depth_on_cube(core: BooleanFunction, kind: str) -> int:
    if kind == "classical":
        return int(subcubes.depths(core).flat[-1])
    layers = _lattice(core, kind)
    depth = np.zeros(1 << core.n, dtype=np.int8)
    for layer, done in zip(layers, settled(layers, code_table(core))[0][1:], strict=True):
        best = 1 + np.maximum(depth[layer.zero], depth[layer.one]).min(axis=1)
        depth = np.where(done, np.int8(0), best)
    return int(depth[0])


def _symmetric_depth(values: str) -> int:
    """After q answers the weight lies in a window of n-q+1 values, which the answers choose."""
    for width in range(len(values), 0, -1):
        windows = (values[start : start + width] for start in range(len(values) - width + 1))
        if all(len(set(window) - {"*"}) <= 1 for window in windows):
            break
    return len(values) - width


def hardest_prefix(core: BooleanFunction) -> int:
    """An input of a symmetric function on which reading the bits in order takes D queries."""
    n, values = core.n, core.values
    read = max(0, _symmetric_depth(values) - 1)
    windows = {ones: values[ones : ones + n - read + 1] for ones in range(read + 1)}
    ones = max(windows, key=lambda ones: len(set(windows[ones]) - {"*"}))
    later_ones = len(windows[ones]) - len(windows[ones].lstrip("*"))
    return ((1 << ones) - 1) << (n - read) | (1 << later_ones) - 1


def hardest_input(function: BooleanFunction, tree: DecisionTree) -> int:
    """An allowed input on which the tree asks as many questions as its depth."""
    candidates = function.inputs
    if not function.listed:  # unused bits may as well be 0
        unused = set(range(1, function.n + 1)).difference(function.used_variables)
        mask = sum(variable_bit(function.n, i) for i in unused)
        candidates = tuple(x for x in candidates if not x & mask)
    return next(x for x in candidates if len(tree.path(x)) > tree.depth)


def optimal_tree(function: BooleanFunction, kind: str = "classical") -> DecisionTree:
    """A decision tree of least depth: `classical`, `pairs` or `parity`.

    >>> from qqtui import parse
    >>> [optimal_tree(parse("parity:4"), kind).depth for kind in KINDS]
    [4, 2, 1]
    """
    import networkx as nx

    if _has_many_branches(function, kind):
        return _many_branch_tree(function)
    core, used = function.reduced(), function.used_variables
    most_bits = _most_bits(kind)

    def on_promise() -> tuple[list[TreeNode], int, bool]:
        found = promise_trees.best_tree(core, kind)
        return found if found[2] or core.n > most_bits else _tree_on_cube(core, kind)

    def on_cube() -> tuple[list[TreeNode], int, bool]:
        return _tree_on_cube(core, kind) if core.n <= most_bits else _any_shallowest_tree(core)

    reach = most_bits if core.symmetric or few_inputs(core) else _most_bits_with_any_size(kind)
    nodes, depth, smallest = either_way(
        core, reach, f"a tree on {KINDS[kind]}", on_cube, on_promise
    )
    graph: nx.DiGraph[int] = nx.DiGraph()
    waiting: list[tuple[int, int]] = []
    for node, (query, code) in enumerate(nodes):
        if waiting:
            parent, answer = waiting.pop()
            graph.add_edge(parent, node, answer=answer)
        if query:
            graph.add_node(node, query=tuple(used[i - 1] for i in query))
            waiting += [(node, 1), (node, 0)]
        else:
            graph.add_node(node, output=core.output_of(code))
    problem = function if isinstance(function, OracleProblem) else None
    return DecisionTree(function.n, kind, depth, graph, smallest, problem=problem)


def _tree_on_cube(core: BooleanFunction, kind: str) -> tuple[list[TreeNode], int, bool]:
    """A tree of least depth, by dynamic programming over the sets of inputs that queries leave."""
    layers = _lattice(core, kind)
    done, codes = settled(layers, code_table(core))
    # sizes[d][k][v]: the fewest leaves in a tree of depth <= d for node v of layer k.
    sizes = [[np.where(leaf, 1, _NO_TREE).astype(np.int32) for leaf in done]]
    while sizes[-1][-1][0] >= _NO_TREE:
        deeper = [sizes[0][0]]
        for k, layer in enumerate(layers):
            best = (sizes[-1][k][layer.zero] + sizes[-1][k][layer.one]).min(axis=1)
            deeper.append(np.minimum(best, sizes[0][k + 1]))
        sizes.append(deeper)

    def grow(k: int, v: int, depth: int) -> Iterator[TreeNode]:
        if done[k][v]:
            yield TreeNode((), int(codes[k][v]))
            return
        layer, below = layers[k - 1], sizes[depth - 1][k - 1]
        choice = int(np.argmin(below[layer.zero[v]] + below[layer.one[v]]))
        yield TreeNode(variables_in(core.n, int(layer.query[v, choice])), 0)
        for children in (layer.zero, layer.one):
            yield from grow(k - 1, children[v, choice], depth - 1)

    return list(grow(core.n, 0, len(sizes) - 1)), len(sizes) - 1, True


def _any_shallowest_tree(core: BooleanFunction) -> tuple[list[TreeNode], int, bool]:
    """A classical tree in which every subtree has the least depth. It may not be a smallest."""
    depths, cube = subcubes.depths(core), code_table(core).reshape((2,) * core.n)

    def grow(subcube: tuple[int, ...]) -> Iterator[TreeNode]:
        def halves(axis: int) -> list[tuple[int, ...]]:
            return [(*subcube[:axis], bit, *subcube[axis + 1 :]) for bit in (0, 1)]

        if not depths[subcube]:
            inside = tuple(slice(None) if bit == subcubes.FREE else bit for bit in subcube)
            yield TreeNode((), max(int(cube[inside].max()), core.codes[0]))
            return
        free = (axis for axis, bit in enumerate(subcube) if bit == subcubes.FREE)
        axis = min(free, key=lambda axis: sorted((depths[h] for h in halves(axis)), reverse=True))
        yield TreeNode((axis + 1,), 0)
        for half in halves(axis):
            yield from grow(half)

    return list(grow((subcubes.FREE,) * core.n)), int(depths.flat[-1]), False
