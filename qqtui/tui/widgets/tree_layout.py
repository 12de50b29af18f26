"""A top-down layout of a decision tree on a grid of characters."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from rich.cells import cell_len


class Tree(Protocol):
    """Node 0 is the root, and a node has two children or none."""

    def children(self, node: int) -> list[int]: ...

    def label(self, node: int) -> str: ...

    def path(self, x: int) -> list[int]: ...


class Placed(NamedTuple):
    """A visible node. `reach` is the distance to each child's centre, or 0 if none is drawn."""

    node: int
    parent: int
    centre: int
    text: str
    reach: int

    @property
    def start(self) -> int:
        return self.centre - cell_len(self.text) // 2

    @property
    def end(self) -> int:
        return self.start + cell_len(self.text)


def levels_of(
    tree: Tree, folded: Callable[[int, int], bool] = lambda node, depth: False
) -> Iterator[list[int]]:
    """The nodes of each level, less those below a node that is `folded` at its depth."""
    level, depth = [0], 0
    while level:
        yield level
        level = [c for node in level if not folded(node, depth) for c in tree.children(node)]
        depth += 1


def lay_out(
    tree: Tree, folded: Callable[[int, int], bool], text: Callable[[int], str]
) -> tuple[list[list[Placed]], int]:
    """The visible nodes of each level from left to right, and the width of the whole."""
    shapes: dict[int, tuple[str, int]] = {}
    # How far each subtree reaches to the left and to the right of its root's centre.
    extents: dict[int, tuple[int, int]] = {}
    for depth, level in reversed(list(enumerate(levels_of(tree, folded)))):
        for node in level:
            children = tree.children(node)
            label = text(node) + "▸" * bool(children and folded(node, depth))
            left, right, reach = cell_len(label) // 2, (cell_len(label) - 1) // 2, 0
            if children and not folded(node, depth):
                (far_left, inner_right), (inner_left, far_right) = (extents[c] for c in children)
                reach = max(2, (inner_right + inner_left + 3) // 2)
                left, right = max(left, reach + far_left), max(right, reach + far_right)
            shapes[node], extents[node] = (label, reach), (left, right)
    levels = [[Placed(0, 0, extents[0][0], *shapes[0])]]
    while below := [
        Placed(child, above.node, above.centre + side * above.reach, *shapes[child])
        for above in levels[-1]
        if above.reach
        for side, child in zip((-1, 1), tree.children(above.node), strict=True)
    ]:
        levels.append(below)
    return levels, sum(extents[0]) + 1
