"""A top-down layout of a decision tree on a grid of characters."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len

FOLDED = "▸"
_LEAST_REACH = 2  # a corner and an answer
_FAN_STEP = 3  # from the end of one subtree to the start of the next, past two spaces
_Outline = NDArray[np.int64]
"""For each level of a subtree, its first and last column, counted from its root's centre."""


class Tree(Protocol):
    """Node 0 is the root, and a node has at least two children, or none."""

    def children(self, node: int) -> list[int]: ...

    def answers(self, node: int) -> list[str]: ...

    def label(self, node: int) -> str: ...

    def path(self, x: int) -> list[int]: ...


class Placed(NamedTuple):
    """A visible node. `offsets` go from its centre to those of its children, if they are drawn."""

    node: int
    parent: int
    centre: int
    text: str
    offsets: tuple[int, ...]

    @property
    def start(self) -> int:
        return self.centre - cell_len(self.text) // 2

    @property
    def end(self) -> int:
        return self.start + cell_len(self.text)


def is_yes_no(tree: Tree, node: int) -> bool:
    """Whether a node's answers are 0 and 1, which fit on its edges. Others go before a child."""
    return tree.answers(node) == ["0", "1"]


def levels_of(
    tree: Tree, folded: Callable[[int, int], bool] = lambda node, depth: False
) -> Iterator[list[int]]:
    """The nodes of each level, less those below a node that is `folded` at its depth."""
    level, depth = [0], 0
    while level:
        yield level
        level = [c for node in level if not folded(node, depth) for c in tree.children(node)]
        depth += 1


class Drawing(NamedTuple):
    """The visible nodes of each level from left to right, and the width of the whole.

    In a `compact` drawing a node stands on the line of its own edges, and not above it.
    """

    levels: list[list[Placed]]
    width: int
    compact: bool = False

    @property
    def lines_per_level(self) -> int:
        return 1 if self.compact else 2

    @property
    def height(self) -> int:
        return max(0, self.lines_per_level * (len(self.levels) - 1) + 1)


def lay_out(
    tree: Tree, folded: Callable[[int, int], bool], text: Callable[[int], str], compact: bool
) -> Drawing:
    """Two subtrees are pushed together until they nearly touch on some level."""
    shapes: dict[int, tuple[str, tuple[int, ...]]] = {}
    outlines: dict[int, _Outline] = {}
    nodes = list(levels_of(tree, folded))
    reached_by = {
        child: f"{answer}:"
        for level in nodes[:-1]
        for node in level
        if not is_yes_no(tree, node)
        for child, answer in zip(tree.children(node), tree.answers(node), strict=True)
    }
    compact = compact and not reached_by
    for depth, level in reversed(list(enumerate(nodes))):
        for node in level:
            children = tree.children(node)
            is_open = bool(children) and not folded(node, depth)
            label = reached_by.get(node, "") + text(node)
            if children and not is_open:
                label += FOLDED
            if compact and is_open:
                label = f" {label} "
            left, right = -(cell_len(label) // 2), (cell_len(label) - 1) // 2
            outline = np.array([[left, right]])
            offsets: tuple[int, ...] = ()
            if is_open and not is_yes_no(tree, node):
                offsets, fan = _side_by_side([outlines.pop(child) for child in children])
                outline = np.vstack([outline, fan])
            elif is_open:
                zero, one = (outlines.pop(child) for child in children)
                reach = _least_reach(zero, one)
                if compact:  # the label lies between the two answers
                    reach = max(reach, _LEAST_REACH - left)
                    outline = np.array([[-reach, reach]])
                outline = np.vstack([outline, _joined(zero - reach, one + reach)])
                offsets = (-reach, reach)
            shapes[node], outlines[node] = (label, offsets), outline
    leftmost, rightmost = int(outlines[0].min()), int(outlines[0].max())
    levels = [[Placed(0, 0, -leftmost, *shapes[0])]]
    while below := [
        Placed(child, above.node, above.centre + offset, *shapes[child])
        for above in levels[-1]
        if above.offsets
        for offset, child in zip(above.offsets, tree.children(above.node), strict=True)
    ]:
        levels.append(below)
    return Drawing(levels, rightmost - leftmost + 1, compact)


def _side_by_side(subtrees: list[_Outline]) -> tuple[tuple[int, ...], _Outline]:
    """The offsets of any number of subtrees from their middle, and the outline of them all."""
    places, together = [0], subtrees[0]
    for subtree in subtrees[1:]:
        shared = min(len(together), len(subtree))
        places.append(int((together[:shared, 1] - subtree[:shared, 0]).max()) + _FAN_STEP)
        together = _joined(together, subtree + places[-1])
    middle = places[-1] // 2
    return tuple(place - middle for place in places), together - middle


def _least_reach(zero: _Outline, one: _Outline) -> int:
    """How far each of two subtrees must move outward, to leave a space on every level."""
    shared = min(len(zero), len(one))
    overlap = int((zero[:shared, 1] - one[:shared, 0]).max())
    return max(_LEAST_REACH, (overlap + 3) // 2)


def _joined(left: _Outline, right: _Outline) -> _Outline:
    """The outline of two subtrees that stand side by side."""
    shared = min(len(left), len(right))
    both = np.column_stack([left[:shared, 0], right[:shared, 1]])
    return np.vstack([both, left[shared:], right[shared:]])
