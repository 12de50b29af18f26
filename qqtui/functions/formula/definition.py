"""The `f(a, b) =` that may start a formula, and when such a start is no definition."""

import re

from qqtui.functions.formula import variables
from qqtui.functions.formula.tokens import COMPARISONS, Reader, Token, names_in
from qqtui.support import limits
from qqtui.support.errors import InputError, fault

_DEFINITION = re.compile(
    r"[\s$]*+(?:\\\[|\\\()?\s*+(?P<name>\\?\w[\w{}]*+)\s*+"
    r"(?:(?:\\left)?[(\[](?P<arguments>[^()=]*?)(?:\\right)?[)\]])?"
    r"\s*+(?P<sign>:=|≔|\\coloneqq|=(?![=>]))"
)
_ELLIPSIS = re.compile(r"\.{2,}|…|⋯|\\[lc]?dots")
_ANOTHER_LINK = re.compile(r"[^(\[=]*?(?:(?<![<>!])=(?![=>])|≠|\\neq?\b)")
_FUNCTION_NAMES, _OUTPUT_LETTERS = ("f", "g", "h", "out", "output"), "fghoqsyz"
TWO_MEANINGS = "= could define the function or compare two sides; start with f =, or write =="


def definition_in(text: str, start: int = 0) -> re.Match[str] | None:
    """The name, arguments and sign at the start of a text, unless what stands there is no name.

    It is none in `1 = x1 ^ x2` and `x1x2 = x3`, nor where a chain such as `a = b = c` begins.
    """
    found = _DEFINITION.match(text, start)
    if not found or found["sign"] != "=":
        return found
    name, arguments = variables.canonical(found["name"]), found["arguments"]
    if re.fullmatch(r"[0-9]+([a-z]_?[0-9]*)*|true|false|not|\\neg|\\lnot", name.lower()):
        return None
    try:
        left = Reader(text, found.start("name"), found.end("name")).tokens()
    except InputError:  # such as \phi
        return found
    if any(token.kind == "NOT" for token in left):
        cause = "a bar here could negate the function or one side; write f = ~(…), or =="
        raise fault(text, found.start("name"), cause)
    if arguments is not None and not arguments.strip().isdigit():
        return None if re.search(r"[&|^+∧∨⊕~!¬']", arguments) else found
    is_chain = _is_input_letter(name) and _ANOTHER_LINK.match(text, found.end())
    return None if is_chain or (len(left) > 1 and variables.indexed_factors(name)) else found


def _is_input_letter(name: str) -> bool:
    return variables.is_short(name) and name[0].lower() not in _OUTPUT_LETTERS


def _could_be_input(name: str, others: list[str], body_length: int) -> bool:
    """Whether the name before `=` could be a bit, or a product of bits, beside the `others`."""
    stem, stems = variables.stem(name), set(map(variables.stem, others))
    if name in others or _is_input_letter(name) or (stem != name and stem in stems):
        return True
    if name in _FUNCTION_NAMES:
        return False
    if body_length == len(others) == 1:  # as in y = z and left = right, but not y = x1
        return not (len(name) == 1 and others[0][-1].isdigit())
    return bool(variables.factors(name)) and variables.are_neighbours(stem + "".join(stems))


def arguments(definition: re.Match[str], tokens: list[Token], text: str) -> list[str]:
    """The variables that `f(a, b) =` declares, with `x1, ..., x4` filled in."""
    names = [name.lower() for name in names_in(tokens)]
    listed = definition["arguments"]
    if listed is None or listed.strip().isdigit():
        name = (variables.canonical(definition["name"]) + (listed or "").strip()).lower()
        is_one_value = listed and (definition["name"] in _FUNCTION_NAMES[:3] or not names)  # f(0)
        is_side = is_one_value or _could_be_input(name, names, len(tokens))
        if definition["sign"] == "=" and is_side:
            raise fault(text, definition.start("sign"), TWO_MEANINGS)
        return []
    if variables.names_call(definition["name"]) and tokens and not names:
        raise fault(text, definition.start("sign"), TWO_MEANINGS)
    parts = [part.strip().removesuffix("_") for part in listed.split(",")]
    parts = [
        re.sub(r"\\(?:mathbf|vec|bm|boldsymbol)\s*\{?(\w+)\}?|\\[, ]", r"\1", p) for p in parts
    ]
    declared: list[str] = []
    spelt = [variables.canonical(re.sub(r"\[(\d+)\]", r"\1", part)).lower() for part in parts]
    for k, name in enumerate(spelt):
        filled = _between(spelt[k - 1 : k + 2 : 2]) if _ELLIPSIS.fullmatch(name) else [name]
        if filled is None:  # x1, ..., xn
            return list(dict.fromkeys(name[0] for name in spelt if name[:1].isalpha()))
        declared += filled
        _require_few(len(declared))
    if not all(name.isidentifier() for name in declared):
        raise fault(text, definition.start("arguments"), "the arguments before = are not all names")
    return declared


def _require_few(count: int) -> None:
    """Only a polynomial in e1, e2, ... may have more bits than a table has."""
    if count > limits.SYMMETRIC_BITS:
        limits.require(count, limits.TABLE_BITS, "variables in a formula")


def _between(ends: list[str]) -> list[str] | None:
    """The names that dots stand for between two others, such as x1 and x4, or a and d."""
    if numbered := re.fullmatch(r"(\D+)([0-9]+) \1([0-9]+)", " ".join(ends)):
        first, last = map(variables.index_number, numbered.group(2, 3))
        _require_few(abs(last - first) + 1)
        step = 1 if first < last else -1
        return [f"{numbered[1]}{i}" for i in range(first + step, last, step)]
    if re.fullmatch("[a-z] [a-z]", " ".join(ends)):
        return list(map(chr, range(ord(ends[0]) + 1, ord(ends[1]))))
    return None


def refuse_name_at_end(tokens: list[Token], text: str) -> None:
    """In `a ^ b = y` the last name may be that of the output, and no input."""
    if len(tokens) < 4 or tokens[-2].value != "=" or tokens[-1].kind != "NAME":
        return
    stems = {variables.stem(token.value) for token in tokens[:-1] if token.kind == "NAME"}
    comparisons = sum(token.kind == "OP" and token.value in COMPARISONS for token in tokens)
    if comparisons == 1 and variables.stem(tokens[-1].value) not in stems:
        raise fault(text, tokens[-2].position, TWO_MEANINGS)
