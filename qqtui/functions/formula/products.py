"""Products written side by side, and names that may be such products."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from qqtui.functions.formula import variables
from qqtui.functions.formula.tokens import OPERAND_ENDS, Token, names_in
from qqtui.support.errors import fault, quoted


def _side_by_side(tokens: list[Token]) -> Iterator[int]:
    """The places of the tokens that start an operand just where another has ended."""
    for k in range(1, len(tokens)):
        starts = tokens[k].kind in ("NAME", "CONSTANT", "OPEN", "NOT", "CALL")
        if starts and tokens[k - 1].kind in OPERAND_ENDS:
            yield k


def writes_products(tokens: list[Token], declared: Sequence[str], mathematics: bool) -> bool:
    """Whether the formula itself shows that `ab` is a product, and not a name."""
    if len(declared) > 1:
        return any(name.lower() not in declared for name in names_in(tokens))
    for k in _side_by_side(tokens):
        near = tokens[max(0, k - 2) : k + 2]
        if any(token.kind == "NAME" and len(token.value) == 1 for token in near):
            return True
        if tokens[k].kind == "OPEN" and tokens[k - 1].kind == "CLOSE":
            return True
    return mathematics and not any(token.kind == "OP" and token.value == "and" for token in tokens)


def factored(tokens: list[Token], text: str, declared: Sequence[str] = ()) -> list[Token]:
    """Each name that looks like a product, as its factors. One in LaTeX's braces stays whole."""
    others = [*names_in(tokens), *declared]
    found = {name: variables.factors(name, others) for name in others}
    result = []
    for token in tokens:
        bare = token.kind == "NAME" and text[token.position] != "\\"
        parts = found[token.value] if bare and token.value.lower() not in declared else []
        result += [Token("NAME", part, token.position, token.written) for part in parts] or [token]
    return result


def split_doubts(tokens: list[Token], declared: Sequence[str]) -> list[str]:
    """A warning if a word such as `E2F1` became a product, and nothing else shows products."""
    words: dict[int, list[Token]] = {}
    for token in tokens:
        if token.kind == "NAME":
            words.setdefault(token.position, []).append(token)
    spelt = {"".join(token.value for token in word): word for word in words.values()}
    uses = Counter(s for word in spelt.values() for s in {variables.stem(t.value) for t in word})
    apart = any(tokens[k].position != tokens[k - 1].position for k in _side_by_side(tokens))
    has_and = any(token.kind == "OP" and token.value == "and" for token in tokens)
    has_word = any(not variables.is_short(name) for name in names_in(tokens))
    for written, word in spelt.items():
        names = [token.value for token in word]
        stems = "".join(dict.fromkeys(map(variables.stem, names)))
        if len(names) == 1 or len(stems) == 1 or {name.lower() for name in names} <= set(declared):
            continue
        are_usual = written.islower() and variables.are_neighbours(stems)
        is_shown = apart or are_usual or all(uses[letter] > 1 for letter in stems)
        if not is_shown or has_word or (has_and and not apart):
            advice = "if it is one variable, give it another name"
            return [f"{written} is read as the product {' & '.join(names)}; {advice}"]
    return []


def in_arithmetic(tokens: list[Token]) -> list[Token]:
    """Put a multiplication before each name or bracket that follows a factor, as in `2 x1`."""
    result = tokens[:1]
    for before, token in pairwise(tokens):
        starts = token.kind in ("NAME", "OPEN", "CALL") or token.written == "bar"
        if starts and before.kind in OPERAND_ENDS:
            result.append(Token("OP", "times", token.position))
        result.append(token)
    return result


def refuse_primed_products(tokens: list[Token], text: str) -> None:
    names = names_in(tokens)
    for token, after in pairwise(tokens):
        primed = token.kind == "NAME" and after.kind == "PRIME"
        if primed and (parts := variables.factors(name := token.value, names)):
            product = " & ".join([*parts[:-1], f"~{parts[-1]}"])
            cause = f"{name}' could be a product or one variable; write {product}, or else ~{name}"
            raise fault(text, token.position, cause)


def with_products(tokens: list[Token], text: str) -> list[Token]:
    """Put AND between factors that stand side by side. Only short names can be such factors."""
    places = set(_side_by_side(tokens))
    letters = {name[0].lower() for name in names_in(tokens)}
    result = []
    for k, token in enumerate(tokens):
        if k in places:
            left, right = _past(tokens, k - 1, -1, "PRIME"), _past(tokens, k, 1, "NOT")
            _require_factor(left, text)
            _require_factor(right, text)
            if k + 1 in places and token.kind == "NAME":
                _refuse_letter_as_operator(token, letters, text)
            name = tokens[k - 1].value
            if token.kind == "OPEN" and name.lower() in ("f", "g", "h") and "e" not in letters:
                cause = f"unknown function {name!r}; for a product write {name} & (…)"
                raise fault(text, left.position, cause)
            result.append(Token("OP", "times", token.position))
        result.append(token)
    return result


def _past(tokens: list[Token], k: int, step: int, skipped: str) -> Token:
    while tokens[k].kind == skipped and 0 <= k + step < len(tokens):
        k += step
    return tokens[k]


def _require_factor(token: Token, text: str) -> None:
    """A long word among others may be an operator that is not known, such as `und`."""
    if token.kind == "CONSTANT" or (token.kind == "NAME" and not variables.is_short(token.value)):
        cause = f"an operator is missing beside {quoted(token.written)}; write & for AND"
        raise fault(text, token.position, cause)


def _refuse_letter_as_operator(token: Token, letters: set[str], text: str) -> None:
    """In `p v q` the letter stands for OR; in `u v w` it may not."""
    letter = token.written
    if letter in ("v", "V") or (letter == "x" and not letters & set("wyz")):
        sign = "&" if letter == "x" else "|"
        cause = f"{letter} could be an operator or a variable; write {sign} or & {letter} &"
        raise fault(text, token.position, cause)
