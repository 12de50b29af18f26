"""Graph properties, as functions with one bit for each possible edge."""

from collections.abc import Callable
from functools import cache
from itertools import combinations, permutations
from typing import Any, NamedTuple

import numpy as np

from qqtui.functions.bits import bit_rows
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.families import NoSuchMemberError
from qqtui.support import limits
from qqtui.support.errors import InputError, quoted


class Property(NamedTuple):
    """`holds` is given networkx itself, which is imported late, and a graph."""

    meaning: str
    holds: Callable[[Any, Any], bool]


PROPERTIES = {
    "triangle": Property("has a triangle", lambda nx, g: any(nx.triangles(g).values())),
    "connected": Property("is connected", lambda nx, g: nx.is_connected(g)),
    "bipartite": Property("is bipartite", lambda nx, g: nx.is_bipartite(g)),
    "matching": Property(
        "has a perfect matching", lambda nx, g: 2 * len(nx.max_weight_matching(g)) == len(g)
    ),
    "acyclic": Property("has no cycle", lambda nx, g: nx.is_forest(g)),
    "tree": Property("is a tree", lambda nx, g: nx.is_tree(g)),
    "planar": Property("is planar", lambda nx, g: nx.is_planar(g)),
    "eulerian": Property("is connected, with even degrees", lambda nx, g: nx.is_eulerian(g)),
    "hamiltonian": Property(
        "has a Hamiltonian cycle", lambda nx, g: any(len(c) == len(g) for c in nx.simple_cycles(g))
    ),
    "biconnected": Property("is connected, with no cut vertex", lambda nx, g: nx.is_biconnected(g)),
    "chordal": Property("is chordal", lambda nx, g: nx.is_chordal(g)),
    "regular": Property("is regular", lambda nx, g: nx.is_regular(g)),
    "isolated": Property("has an isolated vertex", lambda nx, g: nx.number_of_isolates(g) > 0),
}


def graph_property(vertices: int, name: str) -> BooleanFunction:
    """The bits are the edges 12, 13, ..., 1v, 23, ..., and the output is 1 where it holds.

    >>> graph_property(3, "connected").text
    'sym:0011'
    """
    if name not in PROPERTIES:
        raise InputError(f"unknown graph property {quoted(name)}; use {', '.join(PROPERTIES)}")
    if vertices < 2:
        raise NoSuchMemberError(
            f"a graph needs at least two vertices to have an edge; got {vertices}"
        )
    limits.require(vertices, limits.GRAPH_VERTICES, "vertices of a graph")
    edges = " ".join(f"{a + 1}{b + 1}" for a, b in combinations(range(vertices), 2))
    note = f"1 if the graph {PROPERTIES[name].meaning}; the bits are the edges {edges}"
    return _decided(vertices, name).named("", note)


@cache
def _decided(vertices: int, name: str) -> BooleanFunction:
    """The property's truth table. It is decided once for each isomorphism class of graphs."""
    import networkx as nx

    edges = list(combinations(range(vertices), 2))
    mask = {frozenset(edge): 1 << k for k, edge in enumerate(reversed(edges))}
    orders = permutations(range(vertices))
    moved = np.array([[mask[frozenset((to[a], to[b]))] for a, b in edges] for to in orders])
    # One graph decides for all that are isomorphic to it: 156 in place of 32,768 on six vertices.
    table = np.full(1 << len(edges), OUTSIDE, dtype=np.int8)
    while table[x := int(table.argmin())] == OUTSIDE:
        present = bit_rows(len(edges), [x])[0]
        graph = nx.empty_graph(vertices)
        graph.add_edges_from(edge for edge, bit in zip(edges, present, strict=True) if bit)
        table[moved @ present] = PROPERTIES[name].holds(nx, graph)
    return BooleanFunction.from_table(table)
