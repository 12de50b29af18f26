"""A decision tree as text, DOT, GraphML or TikZ."""

from collections.abc import Callable

from qqtui.classical.tree_tikz import tikz
from qqtui.classical.trees import DecisionTree
from qqtui.support import files

# Graphviz reads escapes and HTML entities inside a label.
_DOT = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})


def tree_text(tree: DecisionTree) -> str:
    lines, waiting = [], [(0, "", "")]  # no recursion: a tree on a promise may be 1,024 deep
    while waiting:
        node, start, indent = waiting.pop()
        lines.append(f"{start}{'' if tree.query(node) else '→ '}{tree.label(node)}\n")
        edges = list(zip(tree.answers(node), tree.children(node), strict=True))
        for answer, child in reversed(edges):
            corner, side = "└ " if child == edges[-1][1] else "├│"
            branch = f"{corner}─{answer}─ "
            below = side.ljust(len(branch))
            waiting.append((child, indent + branch, indent + below))
    return "".join(lines)


def _dot(tree: DecisionTree) -> str:
    lines = ["digraph tree {"]
    for node in tree.graph:
        shape = "ellipse" if tree.query(node) else "box"
        lines.append(f'  {node} [label="{tree.label(node).translate(_DOT)}", shape={shape}];')
        for answer, child in zip(tree.answers(node), tree.children(node), strict=True):
            lines.append(f'  {node} -> {child} [label="{answer.translate(_DOT)}"];')
    return "\n".join([*lines, "}\n"])


def _graphml(tree: DecisionTree) -> str:
    import networkx as nx

    # GraphML has no lists, so a query becomes its variables with spaces between.
    graph = tree.graph.copy()
    # An attribute has one type, and an integer has 64 bits.
    outputs = nx.get_node_attributes(graph, "output")
    if any(isinstance(output, str) or abs(output) >= 2**63 for output in outputs.values()):
        nx.set_node_attributes(graph, {node: str(z) for node, z in outputs.items()}, "output")
    for node, data in graph.nodes(data=True):
        data["label"] = tree.label(node)
        if tree.problem:
            for answer, child in zip(tree.answers(node), tree.children(node), strict=True):
                graph.edges[node, child]["label"] = answer
        if "query" in data:
            data["query"] = " ".join(map(str, data["query"]))
    return "\n".join(nx.generate_graphml(graph)) + "\n"


FORMATS: dict[str, Callable[[DecisionTree], str]] = {
    ".txt": tree_text,
    ".dot": _dot,
    ".graphml": _graphml,
    ".tex": tikz,
    ".tikz": tikz,
}


def save_tree(tree: DecisionTree, path: files.PathLike) -> None:
    """Write a tree in the format that the path ends with: .txt, .dot, .graphml, .tex or .tikz."""
    files.write_text(path, FORMATS[files.suffix_of(path, FORMATS, "a tree")](tree))
