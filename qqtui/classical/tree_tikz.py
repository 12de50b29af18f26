"""A decision tree in TikZ, cut into pictures that each fit a page.

A subtree that does not fit becomes a dashed box that names a later picture. Equal subtrees share
one, so that PARITY on nine bits takes five pictures for its 512 leaves.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from qqtui.classical.trees import DecisionTree
from qqtui.support import latex

# Lengths are in points.
_PAGE_HEIGHT = 480
_LINE, _EDGE, _GAP, _PADDING = 9, 26, 6, 6
_LABEL_WIDTH = 140
_NAME_WIDTH = 22
_VARIABLES_ON_A_LINE = 6


@dataclass(frozen=True, eq=False)
class _Box:
    """A node with all that is drawn below it, or else a name for the picture of `stands_for`."""

    lines: tuple[str, ...]
    own_width: float
    width: float
    height: float
    children: tuple[_Box, ...] = ()
    stands_for: _Box | None = None
    answers: tuple[str, ...] = ()


def tikz(tree: DecisionTree) -> str:
    return "\n".join(latex.document(pictures(tree), ["tikz"])) + "\n"


def _boxes(tree: DecisionTree) -> _Box:
    """The root's box, built from the leaves up. Equal subtrees get the same object."""
    boxes: dict[int, _Box] = {}
    shared: dict[tuple[str, tuple[_Box, ...], tuple[str, ...]], _Box] = {}
    for node, _, _ in reversed(list(tree.walk())):
        children = tuple(boxes[child] for child in tree.children(node))
        answers = tuple(tree.answers(node))
        if (key := (tree.label(node), children, answers)) not in shared:
            shared[key] = replace(_fitted(*_text(tree, node), children), answers=answers)
        boxes[node] = shared[key]
    return boxes[0]


def _text(tree: DecisionTree, node: int) -> tuple[tuple[str, ...], float]:
    """A node's lines of LaTeX, and their width."""
    query, step = tree.query(node), _VARIABLES_ON_A_LINE
    if not query or tree.problem:
        lines = list(latex.wrapped(tree.label(node), _LABEL_WIDTH))
        return tuple(map(latex.escaped, lines)), max(map(latex.width, lines))
    parts = [query[start : start + step] for start in range(0, len(query), step)]
    sums = [r" \oplus ".join(f"x_{{{i}}}" for i in part) for part in parts]
    width = max(latex.width(" ⊕ ".join(f"x{i}" for i in part)) for part in parts)
    more = latex.width("⊕ ") * (len(parts) > 1)
    return (f"${sums[0]}$", *(rf"$\oplus\, {text}$" for text in sums[1:])), width + more


def _fitted(lines: tuple[str, ...], text_width: float, children: tuple[_Box, ...]) -> _Box:
    """The node above its children, less those that have to go to pictures of their own."""
    own = text_width + _PADDING
    while True:
        width = max(own + _GAP, sum(child.width for child in children))
        below = max((child.height + _EDGE for child in children), default=0)
        box = _Box(lines, own, width, _own_height(lines) + below, children)
        whole = [child for child in children if child.stands_for is None]
        if not whole or (width <= latex.PAGE_WIDTH and box.height <= _PAGE_HEIGHT):
            return box
        tall = box.height > _PAGE_HEIGHT
        largest = max(child.height if tall else child.width for child in whole)
        children = tuple(
            _name_for(child) if (child.height if tall else child.width) == largest else child
            for child in children
        )


def _name_for(box: _Box) -> _Box:
    lines = ("",)
    return _Box(
        lines, _NAME_WIDTH, _NAME_WIDTH + _GAP, _own_height(lines), (), box.stands_for or box
    )


def _own_height(lines: tuple[str, ...]) -> float:
    return _LINE * len(lines) + _PADDING / 2


def pictures(tree: DecisionTree) -> Iterator[str]:
    """The lines that draw a tree in a document that loads tikz."""
    root = _boxes(tree)
    waiting, numbers = [root], {root: 0}

    def place(box: _Box, name: str, left: float, top: float) -> tuple[float, list[str]]:
        """The x of the box's node, and the commands that draw it and all below."""
        middles, commands = [], []
        edge = left + (box.width - sum(child.width for child in box.children)) / 2
        # Places of one length keep the names apart, however many children there are.
        digits = len(str(len(box.children) - 1))
        names = [f"{name}{k:0{digits}}" for k in range(len(box.children))]
        for child_name, child in zip(names, box.children, strict=True):
            x, below = place(child, child_name, edge, top + _own_height(box.lines) + _EDGE)
            middles.append(x)
            commands += below
            edge += child.width
        x = sum(middles) / 2 if middles else left + box.width / 2
        x = min(max(x, left + box.own_width / 2), left + box.width - box.own_width / 2)
        text = r"\\".join(box.lines)
        style = ", rounded corners" if box.children else ""
        if box.stands_for is not None:
            if box.stands_for not in numbers:
                numbers[box.stands_for] = len(waiting)
                waiting.append(box.stands_for)
            text, style = f"$T_{{{numbers[box.stands_for]}}}$", ", dashed"
        commands.append(rf"  \node[box{style}] ({name}) at ({x:.1f}, {top:.1f}) {{{text}}};")
        for answer, child_name in zip(map(latex.escaped, box.answers), names, strict=True):
            commands.append(
                rf"  \draw[->] ({name}) -- node[answer] {{{answer}}} ({child_name}.north);"
            )
        return x, commands

    for number, box in enumerate(waiting):  # the list grows as pictures are named
        yield rf"\par\medskip\noindent\begin{{tikzpicture}}[x=1pt, y=-1pt, font={latex.SMALL},"
        yield "  box/.style={draw, anchor=north, align=center, inner sep=2.5pt},"
        yield "  answer/.style={fill=white, inner sep=1pt}]"
        yield from place(box, "n", 0, 0)[1]
        if number:
            yield rf"  \node[anchor=south] at (n.north) {{$T_{{{number}}}$:}};"
        yield r"\end{tikzpicture}"
