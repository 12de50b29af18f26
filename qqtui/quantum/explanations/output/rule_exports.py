"""A rule in words: as text, Markdown, LaTeX or JSON."""

import textwrap
from collections.abc import Callable, Iterator
from typing import Any

from qqtui.functions.describe import variables_text
from qqtui.quantum.explanations.model.rules import LETTERS, SOURCE, Outcome, RuleAlgorithm, Scale
from qqtui.quantum.explanations.output import wording
from qqtui.quantum.explanations.output.exports import WIDTH
from qqtui.quantum.explanations.output.latex import breakable
from qqtui.support import latex
from qqtui.support.markdown import markdown_literal
from qqtui.support.plurals import counted

_Writer = Callable[[str], str]
_ACTIONS = {1: "drop $x_i$ and any other live bit", 2: "drop both"}


def summary(algorithm: RuleAlgorithm) -> str:
    """The algorithm in one line."""
    return wording.verdict(algorithm.queries, algorithm.lower, "one step and a rule")


def linear_form(outcome: Outcome, signs: list[str]) -> str:
    """Such as `(S - s_i)`, given how to write the sign of each bit that the outcome names."""
    parts = [(outcome.total, "S"), *zip(outcome.own, signs, strict=True)]
    terms = [f"{'+' if c > 0 else '-'} {symbol}" for c, symbol in parts if c]
    text = " ".join(terms).removeprefix("+ ")
    return f"({text})" if len(terms) > 1 else text


def _scale_text(scale: Scale) -> str:
    """The factor as mathematics in m."""
    if scale == Scale(0, 2, 0):
        return "(1/m)"

    def power(base: str, exponent: int) -> str:
        return {0: "", 1: base}.get(exponent, f"{base}^{exponent}")

    below = power("m", scale.b) + power("(m-1)", scale.c)
    return rf"\sqrt{{{power('(m-2)', scale.a) or 1}/({below})}}"


def constants(algorithm: RuleAlgorithm) -> dict[int, list[int]]:
    """For each value, the numbers of the constant bits that have it. They follow the function's."""
    first, ones = algorithm.function.n + 1, algorithm.ones
    numbers = list(range(first, first + ones + algorithm.zeros))
    return {bit: some for bit, some in ((1, numbers[:ones]), (0, numbers[ones:])) if some}


def setting(algorithm: RuleAlgorithm) -> str:
    """Which bits are live at the start, in plain text."""
    text = f"At the start the live bits are {variables_text(algorithm.variables)}"
    for bit, numbers in constants(algorithm).items():
        text += f", and {counted(len(numbers), 'added bit')} equal to {bit}"
        text += f" ({variables_text(numbers)})"
    if algorithm.negated:
        text += f". Each of {variables_text(algorithm.negated)} counts as its negation"
    return f"{text}."


def paragraphs(algorithm: RuleAlgorithm, ours: _Writer, literal: _Writer) -> Iterator[str]:
    """`ours` writes our sentences, whose mathematics is marked, and `literal` any other text."""
    rule = algorithm.rule
    yes, no = (literal(str(output)) for output in (algorithm.yes, algorithm.no))
    question = f"The output is {yes} if {rule.question}, and otherwise {no}."
    yield f"{literal(setting(algorithm))} {question}"
    yield ours(
        "The step. With $m$ bits live, put the amplitude $\\sqrt{1/m}$ on each and query. That "
        "multiplies the amplitude of $x_i$ by its sign $s_i = (-1)^{x_i}$. Let $S$ be the sum of "
        "the live bits' signs. Apply a unitary that leaves these amplitudes, and measure."
    )
    for outcome in rule.outcomes:
        count = len(outcome.own)
        form = linear_form(outcome, [f"s_{letter}" for letter in LETTERS[:count]])
        which = ("One outcome", "For each live $i$, an outcome", "For live $i < j$, an outcome")
        start = f"{which[count]} has the amplitude ${_scale_text(outcome.scale)} {form}$. "
        start += f"It shows that {outcome.shows}, so "
        yield ours(start) + (ours(_ACTIONS[count]) if count else f"answer {no}") + "."
    ending = f"When no bit is left, answer {yes}."
    if rule.last:
        ending = f"When one bit is left, read it: answer {yes} if it is 1, and otherwise {no}."
    yield f"The rule. Dropping those bits does not change the answer, so repeat the step. {ending}"
    yield ours(
        f"Why it works. The identity {rule.identity} says that the squares of the amplitudes add "
        "up to 1 on every input, so such a unitary exists. That, and each conclusion above, was "
        "checked in whole numbers for every weight and every number of live bits."
    )
    yield f"The algorithm is from {literal(SOURCE)}."


def body(algorithm: RuleAlgorithm, width: int = WIDTH) -> str:
    """The paragraphs as plain text, with no title."""
    parts = paragraphs(algorithm, wording.in_words, str)
    return "\n\n".join(textwrap.fill(part, width) for part in parts) + "\n"


def plain(algorithm: RuleAlgorithm) -> str:
    return f"{algorithm.function.label}\n{summary(algorithm)}\n\n{body(algorithm)}"


def markdown(algorithm: RuleAlgorithm) -> str:
    title = f"# {markdown_literal(algorithm.function.label)}"
    parts = [title, f"{summary(algorithm)}.", *paragraphs(algorithm, str, markdown_literal)]
    return "\n\n".join(parts) + "\n"


def typeset(algorithm: RuleAlgorithm) -> str:
    lines = [rf"\noindent\textbf{{{breakable(algorithm.function.label)}}}\par"]
    for part in (f"{summary(algorithm)}.", *paragraphs(algorithm, str, breakable)):
        lines.append(rf"\medskip\noindent {part}\par")
    return "\n".join(latex.document(lines)) + "\n"


def nested(algorithm: RuleAlgorithm) -> dict[str, Any]:
    """The rule's name and its padding, ready for JSON."""
    return {
        "rule": algorithm.rule.name,
        "variables": list(algorithm.variables),
        "negated": list(algorithm.negated),
        "ones": algorithm.ones,
        "zeros": algorithm.zeros,
        "yes": algorithm.yes,
        "no": algorithm.no,
        "source": SOURCE,
    }


FORMATS: dict[str, Callable[[RuleAlgorithm], str]] = {
    ".txt": plain,
    ".md": markdown,
    ".tex": typeset,
}
