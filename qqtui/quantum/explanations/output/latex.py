"""An explanation in LaTeX. Its lines are paragraphs, so that long ones break and pages turn."""

import re
import textwrap
from collections.abc import Iterator

from qqtui.classical.tree_tikz import pictures
from qqtui.quantum.explanations.model.roots import Root
from qqtui.quantum.explanations.model.terms import Line
from qqtui.quantum.explanations.model.tree import TreeAlgorithm
from qqtui.quantum.explanations.output import wording
from qqtui.support import latex

_WORD = 120  # in points of the small font: a longer word may be broken anywhere
_MACROS = (
    r"\begingroup\raggedright\parindent=0pt",
    r"\def\heading#1{\par\medskip\textit{#1}\par\nobreak}",
    r"\def\state#1#2#3{\par\hangindent=8em\quad\setbox0\hbox{#1\ }%",
    r"  \ifdim\wd0<6em \makebox[6em][l]{#1}\else#1\quad\fi$#2$\quad#3\par\smallskip}",
)


def breakable(text: str) -> str:
    """Text for LaTeX, in which even a very long word can be broken."""

    def word(match: re.Match[str]) -> str:
        return r"\allowbreak{}".join(map(latex.escaped, latex.wrapped(match[0], _WORD)))

    return re.sub(r"\S+", word, text)


def _state(line: Line) -> str:
    term = line.terms[0]
    role = f"reads ${line.symbol}_{{{line.read_index}}}$" if term.query else breakable(line.role)
    polynomial = line.polynomial_text(lambda index: f"s_{{{index}}}")
    size = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", Root(1, term.weight).text(r"\sqrt{{{}}}"))
    amplitude = polynomial if term.weight == 1 and polynomial else rf"{size}\,{polynomial}"
    # A source line may not be much longer than this, and a break after a sign changes nothing.
    amplitude = re.sub(r"(.{160,}? [+-]) ", "\\1\n  ", amplitude)
    scope = line.scope_with("${}$").replace("{", r"\{").replace("}", r"\}")
    scope = scope.replace(", ", r",\allowbreak\ ").replace("..", r"\,..\,")
    return rf"\state{{{role}}}{{{amplitude}}}{{{scope}}}"


def _body(explanation: TreeAlgorithm) -> Iterator[str]:
    """The explanation's lines of LaTeX: its tree, each quantum leaf, and how to check them."""
    yield from _MACROS
    yield rf"\textbf{{{breakable(explanation.function.label)}}}\par"
    yield breakable(wording.summary(explanation)) + r".\par"
    if legend := wording.legend(explanation):
        yield textwrap.fill(breakable(legend), break_long_words=False) + r"\par"
    if 0 not in explanation.tree.leaves:
        yield from pictures(explanation.tree)
    for title, leaf in wording.titled_leaves(explanation):
        yield rf"\par\bigskip\textbf{{{breakable(title)}}}\par\nobreak"
        for step, lines in enumerate(leaf.lines):
            yield rf"\heading{{{leaf.heading(step)}}}"
            yield from map(_state, lines)
        yield breakable(wording.images_note(leaf)) + r"\par"
    for note in wording.notes(explanation):
        yield rf"\par\medskip {note}"
    yield r"\par\endgroup"


def typeset(explanation: TreeAlgorithm) -> str:
    return "\n".join(latex.document(_body(explanation), ["tikz"])) + "\n"
