"""The README of a bundle: each function as its author wrote it, its claim, and how to check it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import reading
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.quantum.proofs.claims import FILE_NAME, Expected
from qqtui.support.errors import printable
from qqtui.support.markdown import markdown_literal

CHECKER = "check.py"
_LONGEST_STRING = 1100  # which holds the table of a function of 10 bits
_TRANSLATION = (
    "The certificates are about that problem. It has the same Q_E, by the lemma in qqtui's "
    "docs/proofs.md, and the checker does not check the translation."
)

_INTRODUCTION = f"""\
# Certificates of exact quantum query complexity

Q_E(f) is the fewest queries with which a quantum algorithm computes f without error. A claim Q_E
= t has two certificates: that t queries are exact, and that t - 1 are not. They were made by
qqtui.

## Check them all

Run this in this folder. It needs Python 3.8 or later, and nothing else.

```sh
python3 -I -S {CHECKER} .
```

It computes in integers alone, and ends with status 0 only if every certificate that {FILE_NAME}
lists is there, is valid, and proves the very claim that is listed. Its last lines give Q_E for
each function string. Compare those with the strings below. The head of {CHECKER} says what is
taken on trust.

`table:` gives the outputs in order, f(0...0) first, with x1 the most significant bit. `sym:`
gives the output for each Hamming weight from 0. In both, `*` is outside the promise. `inputs:`
gives the number of bits, and then each input with its output.

## Claims

| | function | claim |
|---|---|---|"""


class Section(NamedTuple):
    """One function: as it was `written`, its `certificates` by file, and why any is missing."""

    written: str
    note: str
    function: BooleanFunction | None
    certificates: dict[str, Expected]
    failure: str
    definition: str = ""

    @property
    def claim(self) -> str:
        """What its certificates prove, and no more."""
        queries = {each.claim: each.queries for each in self.certificates.values()}
        if not self.failure:
            return f"Q_E = {queries['exact']}"
        if "exact" in queries:
            return f"only Q_E ≤ {queries['exact']} is proven here"
        if "not-exact" in queries:
            return f"only Q_E ≥ {queries['not-exact'] + 1} is proven here"
        return "not proven here"


def readme(sections: Sequence[Section]) -> str:
    """The README, in Markdown. Users' text stands in code blocks, or is escaped."""
    lines = [_INTRODUCTION]
    for number, section in enumerate(sections, 1):
        written = markdown_literal(printable(section.written))
        lines.append(f"| {number} | {written} | {section.claim} |")
    for number, section in enumerate(sections, 1):
        lines += ["", f"### Function {number}", ""]
        lines += [f"    {label:17}{printable(text)}" for label, text in _details(section) if text]
    return "\n".join(lines) + "\n"


def _details(section: Section) -> Iterator[tuple[str, str]]:
    yield "as written", section.written
    yield "defined as", section.definition
    yield "note", section.note
    if function := section.function:
        yield "read as", reading(function)
        if isinstance(function, OracleProblem):
            yield "on bits", f"{function.legend()} {_TRANSLATION}"
        certified = function.on_bits.text
        is_short = len(certified) <= _LONGEST_STRING
        if is_short or section.certificates:
            yield "function string", certified if is_short else f"in {FILE_NAME}"
    yield "claim", section.claim
    yield from (("certificate", name) for name in section.certificates)
    yield "the reason", section.failure
