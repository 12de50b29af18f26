"""The conventions under which a formula is read, and the refusal if they disagree."""

from qqtui.functions.formula import products, syntax
from qqtui.functions.formula.syntax import LOOSE_SPELLINGS, TIGHT_SPELLINGS, Convention
from qqtui.functions.formula.tokens import ORDERS, Token
from qqtui.support.errors import InputError, fault, printable, quoted

_SPELT_LENGTH = 300


def _written(tokens: list[Token], spellings: tuple[str, ...]) -> list[Token]:
    """The operators that have one of these spellings."""
    return [t for t in tokens if t.kind in ("OP", "NOT") and t.written.lower() in spellings]


def in_use(tokens: list[Token], over_f2: bool) -> list[Convention]:
    """Every convention that could matter to these tokens."""
    operators = {token.value for token in tokens if token.kind == "OP"}
    pluses = ["or", "xor"] if "plus" in operators and not over_f2 else ["xor"]
    groupings = [False, True] if operators & set(syntax.UNSETTLED) else [False]
    found = [Convention(plus, loosely) for loosely in groupings for plus in pluses]
    is_mixed = _written(tokens, LOOSE_SPELLINGS) and _written(tokens, TIGHT_SPELLINGS)
    orders_bitwise = _written(tokens, ORDERS) and _written(tokens, ("&", "^", "|"))
    if is_mixed or orders_bitwise or len(_written(tokens, ("==", "!="))) > 1:
        found += [Convention(plus, False, as_code=True) for plus in pluses]
    return found


def refusal(text: str, tokens: list[Token], readings: list[Convention], head: str) -> InputError:
    """The error for a formula with several readings, with a plain spelling of two of them."""
    first = readings[0]
    second = next((other for other in readings if other.plus != first.plus), readings[1])
    labels, briefly, advice = ("one", "the other"), ("brackets", "other brackets"), []
    if first.plus != second.plus:
        first, second = sorted((first, second))
        token = next(token for token in tokens if token.kind == "OP" and token.value == "plus")
        cause = "+ could be OR or XOR, and here they differ"
        labels, briefly = ("OR", "XOR"), ("| for each +", "^ for each +, or anf: in front")
        advice = ["  to count the ones, put poly: in front"]
        tokens = products.factored(tokens, text)
    elif second.as_code:
        token = (_written(tokens, LOOSE_SPELLINGS) or _written(tokens, ("==", "!=", *ORDERS)))[0]
        cause = (
            f"{quoted(token.written)} binds differently in logic and in Python or C, "
            "and here it matters"
        )
        labels = "logic's reading", "the languages' reading"
    else:
        token = next(t for t in tokens if t.kind == "OP" and t.value in syntax.UNSETTLED)
        cause = f"authors group {token.written} in two ways, and here they differ"
    tree = syntax.parsed(products.with_products(tokens, text), text)
    lines = [str(fault(text, token.position, cause))]
    for label, brief, convention in zip(labels, briefly, (first, second), strict=True):
        spelling = printable(head) + syntax.spelt(syntax.grouped(tree, convention))
        lines.append(f"  for {label} write {spelling if len(spelling) <= _SPELT_LENGTH else brief}")
    return InputError("\n".join(lines + advice))
