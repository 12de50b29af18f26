"""Formulas as people write them. One that two conventions read differently is refused."""

import re

from qqtui import limits
from qqtui.errors import InputError, LimitError, fault, printable
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.formula import products, syntax, variables
from qqtui.functions.formula.definition import DEFINITION, arguments
from qqtui.functions.formula.evaluation import Evaluator
from qqtui.functions.formula.syntax import Convention
from qqtui.functions.formula.tokens import Reader, Token, names_in, plain_letters, require_matched

_MODULO_TWO = re.compile(r"(?i)\(?\s*(?:\bmod\s+2|\\[bp]?mod\s*(?:2|\{2\}))\s*\)?[\s$.]*$")
_SPELT_LENGTH = 300


def parse_formula(text: str, start: int = 0, polynomial: bool = False) -> BooleanFunction:
    """The formula that begins at `start`. In a `polynomial` over F2, + is XOR."""
    limits.require(len(text), limits.FORMULA_LENGTH, "characters in a formula")
    try:
        return _read(plain_letters(text), start, polynomial)
    except RecursionError:
        raise LimitError("the formula nests past the limit; write it more flatly") from None


def is_formula(text: str) -> bool:
    """Whether a text has an operator and the syntax of a formula. Nothing is evaluated."""
    text = plain_letters(text[: limits.FORMULA_LENGTH])
    definition = DEFINITION.match(text)
    try:
        tokens = Reader(text, definition.end() if definition else 0, len(text)).tokens()
        require_matched(tokens, text)
        syntax.parsed(products.with_products(products.factored(tokens, text), text), text)
    except InputError:
        return False
    return any(token.kind == "NAME" for token in tokens) and len(tokens) > 1


def _read(text: str, start: int, polynomial: bool) -> BooleanFunction:
    end = len(text.rstrip(" .;")) if not text.endswith(("...", r"\;", "\\ ")) else len(text)
    if modulo := _MODULO_TWO.search(text, max(start, len(text) - 40)):
        end, polynomial = modulo.start(), True
    definition = DEFINITION.match(text, start)
    reader = Reader(text, definition.end() if definition else start, end)
    tokens = reader.tokens()
    require_matched(tokens, text)
    declared = arguments(definition, tokens, text) if definition else []
    if polynomial and (power := re.search(r"\^\s*[01]", text)):
        raise fault(text, power.start(), "^ could be a power or XOR here; write + for XOR")
    notes = []
    if products.writes_products(tokens, declared, reader.latex or polynomial):
        before, tokens = names_in(tokens), products.factored(tokens, text, declared)
        if split := [name for name in before if name not in names_in(tokens)]:
            notes.append(f"read as products: {', '.join(split[:6])}")
    products.refuse_primed_products(tokens, text)
    tree = syntax.parsed(products.with_products(tokens, text), text)
    names = names_in(tokens)
    places = variables.places({name.lower() for name in names}, declared)
    n = max(places.values(), default=0)
    limits.require(n, limits.TABLE_BITS, "variables in a formula")
    evaluator = Evaluator(n, places, text)
    readings = {
        evaluator.table(syntax.grouped(tree, convention)): convention
        for convention in reversed(_conventions(tokens, polynomial))
    }
    if len(readings) > 1:
        head = text[start : definition.end()].strip() + " " if definition else ""
        raise _refusal(text, tokens, list(readings.values())[::-1], head)
    if any(name != f"x{i}" for name, i in places.items()):
        notes.insert(0, "variables: " + ", ".join(f"x{i} = {name}" for name, i in places.items()))
    notes += [f"warning: {doubt}" for doubt in (*variables.doubts(names), *_caret_doubt(tokens))]
    table = format(next(iter(readings)), f"0{1 << n}b")[::-1]
    return BooleanFunction.from_table(table).named("", *notes)


def _caret_doubt(tokens: list[Token]) -> list[str]:
    """Among a logician's arrows and vees, ^ may be a keyboard's ∧."""
    operators = {(token.value, token.written) for token in tokens if token.kind == "OP"}
    logic = any(name in ("implies", "iff") or sign in ("∨", "\\/") for name, sign in operators)
    if logic and ("xor", "^") in operators and not any(name == "and" for name, _ in operators):
        return ["^ is read as XOR; for AND write &"]
    return []


def _conventions(tokens: list[Token], polynomial: bool) -> list[Convention]:
    operators = {token.value for token in tokens if token.kind == "OP"}
    pluses = ["or", "xor"] if "plus" in operators and not polynomial else ["xor"]
    groupings = [False, True] if operators & set(syntax.UNSETTLED) else [False]
    return [Convention(plus, loosely) for loosely in groupings for plus in pluses]


def _refusal(text: str, tokens: list[Token], readings: list[Convention], head: str) -> InputError:
    first = readings[0]
    second = next((other for other in readings if other.plus != first.plus), readings[1])
    if first.plus != second.plus:
        first, second = sorted((first, second))
        token = next(token for token in tokens if token.kind == "OP" and token.value == "plus")
        cause = "+ could be OR or XOR, and here they differ"
        labels, brief = ("OR", "XOR"), ("| for each +", "^ for each +, or anf: in front")
        tokens = products.factored(tokens, text)
    else:
        token = next(t for t in tokens if t.kind == "OP" and t.value in syntax.UNSETTLED)
        cause = f"authors group {token.written} in two ways, and here they differ"
        labels, brief = ("one", "the other"), ("brackets", "other brackets")
    tree = syntax.parsed(products.with_products(tokens, text), text)
    lines = [str(fault(text, token.position, cause))]
    for label, short, convention in zip(labels, brief, (first, second), strict=True):
        spelling = printable(head) + syntax.spelt(syntax.grouped(tree, convention))
        lines.append(f"  for {label} write {spelling if len(spelling) <= _SPELT_LENGTH else short}")
    return InputError("\n".join(lines))
