"""From the many ways to write a formula to one stream of tokens."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from qqtui.functions.families import FAMILIES
from qqtui.functions.formula import variables
from qqtui.functions.formula.variables import LETTER
from qqtui.functions.spellings import sized_family, unknown_function
from qqtui.support import limits
from qqtui.support.errors import InputError, fault, quoted

_OPERATORS = {
    "and": r"&& & ∧ ⋀ /\ * ∗ · ⋅ ∙ • × \land \wedge \cdot \times \& \[And]",
    "or": r"|| | ∨ ⋁ \/ \lor \vee \[Or]",
    "xor": r"^ ⊕ ⨁ ⊻ \oplus \veebar \[Xor]",
    "plus": "+",
    "nand": r"↑ ⊼ \uparrow \barwedge \[Nand]",
    "nor": r"↓ ⊽ \downarrow \[Nor]",
    "xnor": r"⊙ == \odot \[Xnor]",
    "differs": "!=",
    "=": "=",
    "≠": r"≠ \neq \ne",
    "<": r"< \lt",
    ">": r"> \gt",
    "<=": r"<= ≤ ⩽ \le \leq \leqslant",
    ">=": r">= ≥ ⩾ \ge \geq \geqslant",
    "implies": r"-> --> => ==> → ⇒ ⟹ ⟶ ⊃ \to \rightarrow \Rightarrow \implies \supset "
    r"\longrightarrow \Longrightarrow \[Implies]",
    "follows": r"<- ← ⇐ \leftarrow \Leftarrow \impliedby",
    "shifts": ">>",
    "iff": r"<-> <=> <--> ↔ ⇔ ⟺ ⟷ ≡ ⧦ \iff \leftrightarrow \Leftrightarrow \equiv "
    r"\longleftrightarrow \Longleftrightarrow \[Equivalent]",
}
_SYMBOLS = {
    **{s: ("OP", name) for name, spellings in _OPERATORS.items() for s in spellings.split()},
    **dict.fromkeys(("~", "!", "¬", "∼", r"\neg", r"\lnot", r"\sim", r"\[Not]"), ("NOT", "not")),
    **dict.fromkeys((r"\bar", r"\overline"), ("NOT", "not")),
    **dict.fromkeys(("'", "’", "′", r"^\prime", r"^{\prime}"), ("PRIME", "not")),
    **dict.fromkeys(("⊤", r"\top"), ("CONSTANT", "1")),
    **dict.fromkeys(("⊥", r"\bot"), ("CONSTANT", "0")),
    **{s: ("OPEN", s[-1]) for s in ("(", "[", "{", r"\{")},
    **{s: ("CLOSE", s[-1]) for s in (")", "]", "}", r"\}")},
    ",": ("COMMA", ","),
    "?": ("QUESTION", "?"),
    ":": ("COLON", ":"),
}


def any_symbol(symbols: Iterable[str]) -> re.Pattern[str]:
    """Matches the longest of some symbols. One of LaTeX's commands must not go on with letters."""
    patterns = [
        re.escape(symbol) + ("(?![a-zA-Z])" if re.fullmatch(r"\\?[a-zA-Z]+", symbol) else "")
        for symbol in sorted(symbols, key=len, reverse=True)
    ]
    return re.compile("|".join(patterns))


SYMBOL = any_symbol(_SYMBOLS)
_INFIX_WORDS = ("and", "or", "xor", "nand", "nor", "xnor", "implies", "iff")
# LaTeX's spacing, sizes and mathematics delimiters carry no meaning.
_SPACE = re.compile(
    r"(?:\s|\$|\\[,;:! ()\]]|\\\[(?![A-Z][a-z]+\])"
    r"|\\(?:left|right|[bB]igg?[lr]?|q?quad)(?![a-zA-Z]))*"
)
_BARS = "\u0304\u0305"
_INDEX = r"\[\[[0-9]+\]\]|(?:\[\s*[0-9]+(?:\s*,\s*[0-9]+)*\s*\])+|\([0-9]+\)|\[[a-z]\]|\([ijk]\)"
_WORD = re.compile(rf"{LETTER}(?:_\{{[\w, ]+\}}|[\w\u0300-\u036f])*|_\w*")
_BRACKETED_INDEX = re.compile(_INDEX)
# A bar or a prime may come between a letter and its subscript.
_SUBSCRIPT = r"_\{[\w, ]+\}|_[0-9]+|_[a-z]"
_BARRED = re.compile(rf"\\(?:bar|overline)\s*\{{\s*({LETTER})\s*\}}({_SUBSCRIPT}|[0-9]+)")
_BAR_ON_LETTER = re.compile(rf"\\(?:bar|overline)\s+({LETTER})({_SUBSCRIPT}|[0-9]*)")
_PRIMED = re.compile(rf"({LETTER})['’′]({_SUBSCRIPT}|[0-9]+)")
_WRAPPED = re.compile(
    r"\\(?:text(?:rm|sc|sf|tt|it)?|math(?:rm|sf|tt|it|bf)|operatorname)\s*\{\s*(\w+)\s*\}"
)
_WOLFRAM_SUBSCRIPT = re.compile(rf"Subscript\[\s*({LETTER}+)\s*,\s*([0-9]+)\s*\]")
_CALL_BRACKET = re.compile(r"(?:\s|\\!|\\left|\\[bB]igg?l?)*[(\[]")
_RAISED_SIZE = re.compile(r"\^\{?([2-9]|[1-9][0-9]{1,8})\b")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
OPERAND_ENDS = ("NAME", "CONSTANT", "NUMBER", "POWER", "CLOSE", "PRIME")
ORDERS = ("<", ">", "<=", ">=")
RELATIONS = ("=", "≠", *ORDERS)
"""The comparisons that mathematics writes in a chain, where each link has to hold."""
COMPARISONS = (*RELATIONS, "xnor", "differs")
TIMES = ("*", "∗", "·", "⋅", "×", r"\cdot", r"\times")


@dataclass(frozen=True)
class Token:
    """`value` is a name, or the one word for an operator however it was spelt in `written`."""

    kind: str
    value: str
    position: int
    written: str = ""


def plain_letters(text: str) -> str:
    """Subscript digits and mathematical italics as ordinary characters, one for one."""

    def plain(char: str) -> str:
        tag = unicodedata.decomposition(char).partition(" ")[0]
        same = unicodedata.normalize("NFKC", char)
        return same if tag in ("<sub>", "<font>", "<wide>") and len(same) == 1 else char

    return text if text.isascii() else "".join(map(plain, text))


class Reader:
    """Whether a word is an operator, a call or a variable depends on what stands around it."""

    def __init__(self, text: str, start: int, end: int) -> None:
        self._text, self._at, self._end = text, start, end
        self.latex = bool(re.search(r"(?<!/)\\[a-zA-Z]|[_^]\{|\$", text))
        self._tokens: list[Token] = []

    def tokens(self) -> list[Token]:
        while True:
            space = self._match(_SPACE)
            self._at = space.end() if space else self._at
            if self._at >= self._end:
                return self._tokens
            self._tokens.extend(self._next())

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self._text, self._at, self._end)

    def _fault(self, position: int, cause: str) -> InputError:
        return fault(self._text, position, cause)

    @property
    def _after_operand(self) -> bool:
        return bool(self._tokens) and self._tokens[-1].kind in OPERAND_ENDS

    def _next(self) -> list[Token]:
        """The tokens that the next piece of text stands for. A barred name gives two."""
        start, text = self._at, self._text
        for pattern in (_BARRED, _BAR_ON_LETTER, _PRIMED):
            if found := self._match(pattern):
                self._at = found.end()
                name = variables.canonical(found[1] + found[2])
                return [Token("NOT", "not", start, "bar"), Token("NAME", name, start, found[1])]
        if found := self._match(_WOLFRAM_SUBSCRIPT):
            self._at = found.end()
            return [Token("NAME", variables.canonical(f"{found[1]}_{found[2]}"), start)]
        if found := self._match(_WRAPPED):
            self._at = found.end()
            if index := self._match(re.compile(_SUBSCRIPT)):
                self._at = index.end()
            return self._word(found[1] + (index[0] if index else ""), start)
        if found := self._match(SYMBOL):
            self._at = found.end()
            self._require_one_meaning(found[0], start)
            return [Token(*_SYMBOLS[found[0]], start, found[0])]
        if found := self._match(_WORD):
            self._at = found.end()
            return self._word(found[0], start)
        if found := self._match(re.compile(r"[01](?!\w|\.[0-9])")):
            self._at = found.end()
            return [Token("CONSTANT", found[0], start, found[0])]
        # A dot before a longer word is more likely to start the ending of a file's name.
        if self._after_operand and self._match(re.compile(rf"\.(?!\.|\s*{LETTER}{{2}})")):
            self._at += 1
            return [Token("OP", "and", start, ".")]
        found = self._match(re.compile(r"\\[a-zA-Z]+|\w+|\.\.\.|.", re.DOTALL))
        unknown = found[0] if found else text[start]
        advice = {
            "-": "; write ~ for NOT",
            **dict.fromkeys(("...", "…", r"\dots", r"\ldots", r"\cdots"), "; write every term"),
        }
        cause = f"unexpected {quoted(unknown)} in the formula{advice.get(unknown, '')}"
        raise self._fault(start, cause)

    def _require_one_meaning(self, symbol: str, start: int) -> None:
        before, after = self._text[start - 1 : start], self._text[self._at : self._at + 1]
        if symbol == "^" and self.latex:
            raise self._fault(start, r"in LaTeX ^ could be a power or XOR; write \oplus for XOR")
        if symbol == "~" and self.latex and before.strip(" ([{$"):
            raise self._fault(start, r"in LaTeX ~ could be a space or NOT; write \neg for NOT")
        spaced = before.isspace() and after.isspace()
        if self._after_operand and (symbol == r"\sim" or (symbol in "~∼" and spaced)):
            raise self._fault(start, f"{symbol} could be equivalence or AND NOT; write <-> or & ~")

    def _word(self, word: str, start: int) -> list[Token]:
        """The tokens of a word, which may be an operator, a constant, or one name or several."""
        lower = word.lower()
        if lower in _INFIX_WORDS and self._after_operand:
            return [Token("OP", lower, start, word)]
        if lower in ("if", "else") and self._after_operand:
            return [Token(lower.upper(), lower, start, word)]
        if lower == "not":
            if self._after_operand:
                raise self._fault(start, "an operator is missing before 'not'")
            return [Token("NOT", "not", start, word)]
        if lower in ("true", "false"):
            return [Token("CONSTANT", str(int(lower == "true")), start, word)]
        for k, char in enumerate(word):
            if unicodedata.decomposition(char).startswith("<super>"):
                raise self._fault(start + k, "a superscript could be a power or an index")
        if set(unicodedata.normalize("NFD", word)) & set(_BARS):
            return list(self._barred(word, start))
        word = unicodedata.normalize("NFC", word)
        called = variables.names_call(word)
        if re.split("[_0-9]", lower)[0] in FAMILIES and (raised := self._match(_RAISED_SIZE)):
            raise self._fault(start, sized_family(word, raised[1]))
        if not called and (index := self._match(_BRACKETED_INDEX)):
            self._at = index.end()
            if variables.names_family(word):
                raise self._fault(start, unknown_function(word + index[0]))
            word = "_".join([word, *re.findall("[0-9a-z]+", index[0])])
        elif self._match(_CALL_BRACKET) and (called or not variables.could_multiply(word)):
            return [Token("CALL", word, start, word)]
        if lower in ("and", "or", "xor"):
            raise self._fault(start, f"{quoted(word)} lacks an operand")
        if factors := variables.indexed_factors(word):
            return [Token("NAME", factor, start, word) for factor in factors]
        return [Token("NAME", variables.canonical(word), start, word)]

    def _barred(self, word: str, start: int) -> Iterator[Token]:
        """A bar belongs to one letter, so a word that has one is a product of letters."""
        spelt = unicodedata.normalize("NFD", word)
        units = re.findall(rf"{LETTER}(?:_\{{[\w, ]+\}}|[_0-9\u0300-\u036f])*", spelt)
        names = [variables.canonical(re.sub(f"[{_BARS}]", "", unit)) for unit in units]
        bare = "".join(names)
        if "".join(units) != spelt or (len(bare) > 2 and not variables.could_multiply(bare)):
            raise self._fault(
                start, f"a bar on {quoted(bare)} could be on the name or on a letter; write ~"
            )
        for k, (unit, name) in enumerate(zip(units, names, strict=True)):
            # Overlines join up on the screen, and macrons do not.
            if k and "\u0305" in unit and "\u0305" in units[k - 1]:
                both = f"~({names[k - 1]} & {name}) or ~{names[k - 1]} & ~{name}"
                raise self._fault(start, f"this could be one bar or two; write {both}")
            # The bar may be drawn over the index too, and that is still one bar.
            bars = max(map(len, re.findall(f"[{_BARS}]*", unit)))
            yield from [Token("NOT", "not", start, "bar")] * bars
            yield Token("NAME", name, start, name)


def names_in(tokens: list[Token]) -> list[str]:
    """The variables' names, each once, in the order in which they first occur."""
    names = list(dict.fromkeys(token.value for token in tokens if token.kind == "NAME"))
    # Each name is compared with the others, so far too many are refused before that.
    if len(names) > limits.FORMULA_NESTING:
        limits.require(len(names), limits.TABLE_BITS, "variables in a formula")
    return names


def require_matched(tokens: list[Token], text: str) -> None:
    """Each bracket must be closed by its own kind."""
    stack: list[Token] = []
    for token in tokens:
        if token.kind == "OPEN":
            stack.append(token)
            limits.require(len(stack), limits.FORMULA_NESTING, "nested brackets in a formula")
        elif token.kind == "CLOSE" and (not stack or _CLOSING[stack.pop().value] != token.value):
            raise fault(text, token.position, f"unexpected {quoted(token.value)} in the formula")
    if stack:
        raise fault(text, len(text), "a bracket is never closed")
