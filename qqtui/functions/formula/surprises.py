"""What a formula's author may not have meant. Each check refuses, or yields a warning."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.formula import variables
from qqtui.functions.formula.tokens import COMPARISONS, ORDERS, TIMES, Token, names_in
from qqtui.support import limits
from qqtui.support.errors import InputError, fault

_NAMED = 6
_ARGUMENT = re.compile(r"(?:\s|\\left)*+[(\[]\s*([^\W\d_])\s*([-+−]\s*[0-9]+\s*)?(?:\\right)?[)\]]")
_ARGUMENT_LETTERS = "ijknt"
_USUAL_NUMBERS = ("d", "k", "m", "n", "r", "t", "w", "θ", "theta", "wt", "weight")


def in_tokens(tokens: list[Token], text: str) -> list[str]:
    """The warnings that the way a formula is written calls for."""
    _refuse_remainder_of_a_term(tokens, text)
    checks = (_arguments, _superscripts, _carets, _digit_strings, _double_indices, _punctuation)
    return list(dict.fromkeys(doubt for check in checks for doubt in check(tokens, text)))[:_NAMED]


def _arguments(tokens: list[Token], text: str) -> Iterator[str]:
    """In `x1(t)` or `P(x)`, the bracket is more likely an argument than a factor."""
    for before, token in pairwise(tokens):
        follows_name = before.kind in ("NAME", "PRIME") and token.kind == "OPEN"
        if follows_name and (found := _ARGUMENT.match(text, token.position)):
            advice = "leave out an argument, and write & before a factor"
            if found[1] in _ARGUMENT_LETTERS:
                cause = f"{found[0]} could be an argument or a factor; {advice}"
                raise fault(text, token.position, cause)
            if not found[2]:
                yield f"{found[0]} is read as a factor, and {found[1]} as a variable; {advice}"


def _superscripts(tokens: list[Token], text: str) -> Iterator[str]:
    """A power of a bit is that bit, so its exponent would be lost."""
    powers: dict[str, str] = {}
    for name, mark in pairwise(tokens):
        if name.kind == "NAME" and mark.kind == "POWER":
            differs = powers.setdefault(name.value, mark.value) != mark.value
            is_indexed_bit = re.fullmatch("[a-zX-Z][0-9_]+", name.value)  # unlike T_2^3
            if differs or not is_indexed_bit or int(mark.value) < 2:
                cause = "a superscript could be a power or an index; write two indices as x_{1,2}"
                raise fault(text, mark.position, cause)
            yield f"{mark.written} after a variable is read as a power, and not as an index"


def _carets(tokens: list[Token], text: str) -> Iterator[str]:
    """Among a logician's arrows and vees, ^ may be a keyboard's ∧. In `x1^1` it may raise the 1."""
    operators = {(token.value, token.written) for token in tokens if token.kind == "OP"}
    if ("xor", "^") not in operators:
        return
    logic = any(name in ("implies", "iff") or sign in ("∨", "\\/") for name, sign in operators)
    if logic and not any(name == "and" for name, _ in operators):
        yield "^ is read as XOR; for AND write &"
    if raised := re.search(r"[\w\]]\^(\(?[01]\b)|_[0-9]{1,9}\^([a-z])\b", text):
        yield f"^{(raised[1] or raised[2]).lstrip('(')} is read as XOR, and not as a superscript"


def _digit_strings(tokens: list[Token], text: str) -> Iterator[str]:
    """Bits side by side, alone on one side of a comparison, may be a string or a binary number."""
    advice = "compare bit by bit, as in x1 & ~x2, or write the number as 2x1 + x2"
    for token in tokens:
        if token.kind == "NUMBER" and re.fullmatch("0[0-9]+", token.value):
            raise fault(text, token.position, f"this could be a string of bits; {advice}")
    shape = "".join(map(_shape, tokens))
    if found := re.search(r"(?<![+n23])(nn+(=[23]|%3)|[23]=nn+)(?![+n])", shape):
        cause = f"bits side by side could be a product or a string; {advice}"
        raise fault(text, tokens[found.start()].position, cause)
    if re.search(r"(?<![+n23])nn+=nn+(?![+n])", shape):
        yield f"bits side by side are read as a product, and not as a string; otherwise {advice}"


def _shape(token: Token) -> str:
    """n for a name, = for a comparison, + or % for arithmetic, and 3 for any number above 2."""
    if token.kind == "NUMBER":
        return str(min(int(token.value), 3)) if token.value.isdigit() else "1"
    if token.kind != "OP":
        return "n" if token.kind == "NAME" else " "
    if token.value in COMPARISONS:
        return "="
    is_arithmetic = token.value in ("plus", "minus", "divide") or token.written == "*"
    return "%" if token.value == "modulo" else "+" if is_arithmetic else " "


def _double_indices(tokens: list[Token], text: str) -> Iterator[str]:
    """x11, x12, x21 and x22 are more likely the entries of a matrix than four of 22 bits."""
    names = [name.lower() for name in names_in(tokens)]
    if len(names) > 1 and all(re.fullmatch("x[1-9][0-9]{1,2}", name) for name in names):
        first, n = names[0], max(int(name[1:]) for name in names)
        advice = f"for a row and a column write x_{{{','.join(first[1:])}}}"
        if n > limits.TABLE_BITS:
            cause = f"{first} could have one index, which would make {n} bits, or several"
            raise InputError(f"{cause}; {advice}")
        yield f"{first} is read as bit {first[1:]} of {n}; {advice}"


def _punctuation(tokens: list[Token], text: str) -> Iterator[str]:
    """The (a) of an exercise, and the dot in `bus.a & bus.b`, are more likely no products."""
    if label := re.match(r"\(([a-z])\)\s+[\w~!¬(]", text):
        yield f"({label[1]}) is read as a variable and a factor, and not as a label"
    ands = {token.written for token in tokens if token.kind == "OP" and token.value == "and"}
    if "." in ands and len(ands) > 1:
        yield "the dot is read as AND; within a name write _"


def _refuse_remainder_of_a_term(tokens: list[Token], text: str) -> None:
    """In `x1 + x2 % 2` a language takes the remainder of x2, and a paper that of the sum."""
    follows_sum = has_bit = False
    for token in tokens:
        if token.value == "modulo" and token.written and follows_sum and has_bit:
            cause = f"{token.written} could apply to the sum or to its last term; write brackets"
            raise fault(text, token.position, cause)
        if token.kind == "NAME":
            has_bit = True
        elif token.kind not in ("NUMBER", "POWER") and token.written not in TIMES:
            follows_sum, has_bit = token.value in ("plus", "minus"), False


def in_names(names: Sequence[str], is_arithmetic: bool) -> Iterator[str]:
    """Names that are read as bits, though they are unlike the others and usual for constants."""
    numbered = {variables.stem(name) for name in names if name[-1].isdigit()}
    others = [name for name in names if not name[-1].isdigit()]
    are_numbers = all(name.lower() in _USUAL_NUMBERS for name in others)
    for name in others:
        if name in ("T", "F") and chr(ord(name) - 1) not in names:
            yield f"{name} is read as a variable; the constants are 1 and 0"
        elif re.search("_[ijkmn]$", name) and name[:-2].lower() in numbered:
            yield f"{name} is read as one more bit; for a family end with: for {name[-1]}=3..8"
        elif is_arithmetic and are_numbers and (numbered or len(names) == 1):
            yield f"{name} is read as a bit; if it is a number, end with: for {name}=1..3"


def refuse_arrows(tokens: list[Token], text: str) -> None:
    """Between letters, `<=` and `>` are also arrows of logic, and `<=` assigns in VHDL.

    They are not in a chain such as `a <= b <= c`, nor among the entries of arrays.
    """
    signs = [token for token in tokens if token.kind == "OP" and token.value in ORDERS]
    if not signs or any(sign.written not in ("<=", ">") for sign in signs):
        return
    is_chain = "=n=" in "".join(kind for kind, _ in groupby(map(_shape, tokens)))
    stems = {variables.stem(name) for name in names_in(tokens)}
    are_indexed = all(name[-1].isdigit() for name in names_in(tokens))
    assigns = len(stems) > 1 and len(tokens) > 3 and tokens[1].written == "<="
    if not is_chain and (assigns or not are_indexed):
        sign, arrow = signs[0], {"<=": "<-, or f = to define", ">": "->"}[signs[0].written]
        cause = (
            f"unexpected {sign.written!r}: it could compare, or be an arrow. "
            f"Put poly: in front to compare, or write {arrow}"
        )
        raise fault(text, sign.position, cause)


def in_result(function: BooleanFunction, bits: Mapping[str, int]) -> Iterator[str]:
    """`bits` has the place of each variable that the formula mentions."""
    if bits and function.constant:
        yield f"the formula is {function.outputs[0]} on every input"
    elif unused := [name for name, i in bits.items() if i not in function.used_variables]:
        verb = "is written, but does" if len(unused) == 1 else "are written, but do"
        yield f"{', '.join(unused)} {verb} not matter to the function"
