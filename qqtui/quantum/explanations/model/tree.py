"""An algorithm as a tree of questions, whose leaves are answers or short quantum algorithms."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from qqtui.classical.trees import DecisionTree
from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.explanations.model.terms import Leaf
from qqtui.support.errors import UndecidedError

KIND = "quantum"


class NoShortForm(UndecidedError):
    """The search for a tree gave up. An exact algorithm with `queries` may well exist."""

    queries: int


@dataclass(frozen=True, kw_only=True)
class ExplainedTree(DecisionTree):
    """A tree on bits and pair parities. Its `depth` counts the queries of its quantum leaves too.

    In `graph` such a leaf has no `output`. It has `subfunction`, a function string; `variables`,
    the bits of that with spaces between; and `queries`. `leaves` holds its states.
    """

    leaves: Mapping[int, Leaf]

    def label(self, node: int) -> str:
        """A node's question or answer, or a quantum leaf's name and subfunction."""
        if leaf := self.leaves.get(node):
            return f"{self.name(node)}: {leaf.function.label}"
        return super().label(node)

    def name(self, node: int) -> str:
        """Q1, Q2, ...: the quantum leaves in the order in which they are drawn."""
        return next(name for name, nodes in self.distinct.items() if node in nodes)

    @cached_property
    def distinct(self) -> dict[str, list[int]]:
        """The nodes under each name. Leaves with one subfunction of the same bits share a name."""
        alike = defaultdict(list)
        for node, leaf in self.leaves.items():
            alike[leaf.function, leaf.variables].append(node)
        return {f"Q{k}": nodes for k, nodes in enumerate(alike.values(), 1)}

    def known(self, node: int) -> list[tuple[tuple[int, ...], int]]:
        """The questions on the way to a node, with their answers."""
        found = []
        while node:
            ((parent, edge),) = self.graph.pred[node].items()
            found.append((self.query(parent), edge["answer"]))
            node = parent
        return found[::-1]

    def nested(self, node: int = 0) -> dict[str, Any]:
        """The tree and its leaves' terms as nested dictionaries, ready for JSON."""
        if leaf := self.leaves.get(node):
            return {"steps": [[term.nested() for term in step] for step in leaf.steps]}
        return super().nested(node)


@dataclass(frozen=True, repr=False)
class TreeAlgorithm:
    """The tree for `function`. Q_E is proven to be at least `lower`."""

    function: BooleanFunction
    tree: ExplainedTree
    lower: int = 0

    @property
    def queries(self) -> int:
        """The most queries on any input."""
        return self.tree.depth
