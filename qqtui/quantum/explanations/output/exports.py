"""An explanation as text, Markdown or LaTeX."""

import textwrap
from collections.abc import Callable, Iterator

from qqtui.classical.tree_export import tree_text
from qqtui.quantum.explanations.model.terms import Leaf
from qqtui.quantum.explanations.model.tree import TreeAlgorithm
from qqtui.quantum.explanations.output import wording
from qqtui.quantum.explanations.output.latex import typeset
from qqtui.support.markdown import markdown_literal

WIDTH = 96
# Longer amplitudes push their own scope to the right, and not that of every other line.
_ALIGNED_AMPLITUDE = 60


def leaf_text(leaf: Leaf) -> Iterator[str]:
    """The lines of each step, in aligned columns."""
    lines = [line for step in leaf.lines for line in step]
    roles = max(len(line.role) for line in lines)
    widths = [len(line.amplitude) for line in lines if line.scope]
    amplitudes = max((width for width in widths if width <= _ALIGNED_AMPLITUDE), default=0)
    for step, shown in enumerate(leaf.lines):
        yield leaf.heading(step)
        for line in shown:
            yield f"  {line.role:{roles}}  {line.amplitude:{amplitudes}}  {line.scope}".rstrip()
    yield from textwrap.wrap(wording.images_note(leaf), WIDTH)


def body(explanation: TreeAlgorithm, width: int = WIDTH) -> str:
    """The tree, the leaves and the notes, with no title."""
    tree = explanation.tree
    parts = [textwrap.fill(wording.legend(explanation), width)] if tree.problem else []
    parts += [] if 0 in tree.leaves else [tree_text(tree).rstrip("\n")]
    parts += [
        "\n".join([title, *leaf_text(leaf)]) for title, leaf in wording.titled_leaves(explanation)
    ]
    parts += [textwrap.fill(wording.in_words(note), width) for note in wording.notes(explanation)]
    return "\n\n".join(parts) + "\n"


def plain(explanation: TreeAlgorithm) -> str:
    """The whole explanation as plain text."""
    return f"{explanation.function.label}\n{wording.summary(explanation)}\n\n{body(explanation)}"


def markdown(explanation: TreeAlgorithm) -> str:
    """The whole explanation, with a table for each quantum leaf."""
    tree = explanation.tree
    parts = [
        f"# {markdown_literal(explanation.function.label)}",
        wording.summary(explanation) + ".",
        markdown_literal(wording.legend(explanation)),
    ]
    if 0 not in tree.leaves:
        parts.append(textwrap.indent(tree_text(tree).rstrip("\n"), "    "))
    for title, leaf in wording.titled_leaves(explanation):
        rows = ["| step | state | amplitude | |", "|---|---|---|---|"]
        for step, lines in enumerate(leaf.lines):
            for k, line in enumerate(lines):
                title_cell = "" if k else leaf.heading(step)
                cells = title_cell, markdown_literal(line.role), f"`{line.amplitude}`"
                rows.append(f"| {' | '.join(cells)} | {markdown_literal(line.scope)} |")
        parts += [
            f"## {markdown_literal(title)}",
            "\n".join(rows),
            markdown_literal(wording.images_note(leaf)),
        ]
    if notes := wording.notes(explanation):
        parts += ["## Why this works", *notes]
    return "\n\n".join(filter(None, parts)) + "\n"


FORMATS: dict[str, Callable[[TreeAlgorithm], str]] = {
    ".txt": plain,
    ".md": markdown,
    ".tex": typeset,
}
