"""LaTeX that any pdflatex compiles: users' text made safe, and files that stand alone."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

# In points. The article class has the narrowest of the usual one-column pages.
PAGE_WIDTH = 345
SMALL = r"\fontsize{7}{8}\selectfont"
# Advance widths in that font, Computer Modern at 7 points, rounded up.
_ADVANCES = {
    "il.,:;!' ": 2.7,
    "fjrst()[]|-": 3.3,
    "0123456789acegoz_^*?/": 4.05,
    "bdhknpquvxy": 4.5,
    "MWm@—…": 8.1,
}
_OTHER_ADVANCE, _NUMBERED_ADVANCE = 6.7, 46.0
# TeX reads a line into a buffer of fixed size.
_COMMENT_WIDTH = 200

_TEXT = {char: "\\" + char for char in "&%$#_{}"}
# Braces stop `\\` from taking [ or * as its argument, and -- or !` from making a ligature.
_TEXT |= {char: f"{{{char}}}" for char in "[]*-`"}
_TEXT |= {"\\": r"\textbackslash{}", "~": r"${\sim}$", "^": r"\textasciicircum{}"}
_TEXT |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"}
_TEXT |= {"…": r"\ldots{}", "–": "--", "—": "---", "‘": "{`}", "’": "'", "“": "``", "”": "''"}
_TEXT |= {
    char: f"\\{name}{{}}"
    for char, name in re.findall(r"(\S)(\w+)", "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi §S")
}
_SYMBOLS = """
    αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa
    λlambda μmu µmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega
    ✓surd √surd ★star ∧wedge ∨vee ¬neg ⊕oplus ⊗otimes ⊙odot ·cdot ⋅cdot ×times ∘circ ±pm ≤leq ≥geq
    ≠neq ≡equiv ≈approx →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow
    ↑uparrow ↓downarrow ↦mapsto ∈in ∩cap ∪cup ⊂subset ⊆subseteq ∀forall ∃exists ∅emptyset ∞infty
    ⊤top ⊥bot ⟨langle ⟩rangle †dagger ∑Sigma ∏Pi ℓell
"""
_TEXT |= {entry[0]: f"$\\{entry[1:]}$" for entry in _SYMBOLS.split()} | {"−": "$-$", "′": "$'$"}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0305\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~==u.\"rHvdc",
        strict=True,
    )
)
_SCRIPTS = {"<sub>": "_", "<super>": "^"}


def _pieces(text: str) -> Iterator[str]:
    """The LaTeX of each character, with its accents."""
    for cluster in re.findall("(?s).[\u0300-\u036f]*", text):
        base, *marks = list(unicodedata.normalize("NFD", cluster))
        if marks and base.isascii() and base.isalnum() and _ACCENTS.keys() >= set(marks):
            for mark in marks:
                base = f"\\{_ACCENTS[mark]}{{{base}}}"
            yield base
        else:
            yield from map(_character, cluster)


def _character(char: str) -> str:
    if char in _TEXT or (char.isascii() and char.isprintable()):
        return _TEXT.get(char, char)
    kind, plain = (
        unicodedata.decomposition(char).partition(" ")[0],
        unicodedata.normalize("NFKC", char),
    )
    if kind in _SCRIPTS and plain.isascii() and plain.isalnum():
        return f"${_SCRIPTS[kind]}{{{plain}}}$"
    # The standard fonts lack it. Its number keeps different names different.
    return " " if char.isspace() else f"{{[U+{ord(char):04X}]}}"


def escaped(text: str) -> str:
    r"""Any text, for text mode. It needs no package, and runs no command of the user's.

    >>> print(escaped("φ_1 & é 中"))
    $\varphi$\_1 \& \'{e} {[U+4E2D]}
    """
    return "".join(_pieces(text))


def typewriter(text: str) -> str:
    r"""Printable ASCII as code. The typewriter font has each character at its own number.

    >>> print(typewriter("sym:0*1 a_b"))
    \texttt{sym:0*1\ a\char95{}b}
    """

    def character(char: str) -> str:
        if char in "\\{}$&#^_%~`":
            return rf"\char{ord(char)}{{}}"
        return r"\ " if char == " " else char

    return rf"\texttt{{{''.join(map(character, text))}}}"


def width(text: str) -> float:
    """The points that escaped text takes in the font SMALL, or a little more."""
    return sum(map(_advance, text))


@cache
def _advance(char: str) -> float:
    if "U+" in escaped(char):
        return _NUMBERED_ADVANCE
    return next((each for chars, each in _ADVANCES.items() if char in chars), _OTHER_ADVANCE)


def wrapped(text: str, most: float) -> Iterator[str]:
    """Lines of at most this width, not yet escaped. They break at a space where there is one."""
    line, used = "", 0.0
    for char in text:
        if line and used + _advance(char) > most + 1e-6:  # `most` may be a sum of these advances
            head, _, tail = line.rpartition(" ")
            yield head or line
            line = tail if head else ""
            used = width(line)
        line, used = line + char, used + _advance(char)
    yield line


def comment(text: str) -> Iterator[str]:
    """One line of text, whole. Lines that start `%+ ` continue it."""
    for start in range(0, len(text), _COMMENT_WIDTH):
        mark = "%+" if start else "%"
        yield f"{mark} {text[start : start + _COMMENT_WIDTH]}"


def document(body: Iterable[str], packages: Sequence[str] = ()) -> Iterator[str]:
    r"""The lines of a file that compiles by itself, and that a paper can also `\input`."""
    needs = f" that loads {', '.join(packages)}" if packages else ""
    yield rf"% Compile this file, or \input it in a document{needs}."
    # \begin{document} sets \@nodocument to \relax.
    yield r"\expandafter\ifx\csname @nodocument\endcsname\relax \def\qqtuistart{}\def\qqtuiend{}"
    yield r"\else \def\qqtuiend{\end{document}}\def\qqtuistart{\documentclass{article}"
    yield "".join(rf"\usepackage{{{name}}}" for name in packages) + r"\begin{document}}"
    yield r"\fi \qqtuistart"
    yield from body
    yield r"\qqtuiend"
