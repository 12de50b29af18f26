"""From tokens to a tree, under each convention on which authors disagree."""

from collections.abc import Collection, Sequence
from functools import cache
from itertools import pairwise, takewhile
from typing import NamedTuple

import lark

from qqtui.functions.formula.tokens import COMPARISONS, RELATIONS, TIMES, Token
from qqtui.support.errors import fault, quoted

# In a `formula` of logic a run of operators is a flat list: its grouping depends on the convention,
# and is found later. `arithmetic` has Python's precedence.
_GRAMMAR = r"""
?formula: chain
    | chain _QUESTION formula _COLON formula -> question
    | chain _IF chain _ELSE formula -> condition
?chain: factor (OP factor)*
?factor: NOT* atom PRIME*
?atom: NAME | CONSTANT
    | CALL _OPEN formula (_COMMA formula)* _CLOSE -> call
    | _OPEN formula _CLOSE -> brackets

?arithmetic: differing (OR differing)*
?differing: both (XOR both)*
?both: negation (AND negation)*
?negation: comparison | WORD_NOT negation
?comparison: sum (COMPARISON sum)*
?sum: product (SIGN product)*
?product: signed (TIMES signed)*
?signed: power | (SIGN | NOT) signed
?power: term (PRIME | POWER)?
?term: NAME | NUMBER | CONSTANT
    | CALL _OPEN arithmetic (_COMMA arithmetic)* _CLOSE -> call
    | _OPEN arithmetic _CLOSE -> brackets

%declare OP NOT PRIME NAME CONSTANT CALL _OPEN _CLOSE _COMMA _QUESTION _COLON _IF _ELSE
%declare OR XOR AND WORD_NOT COMPARISON SIGN TIMES POWER NUMBER
"""
_IN_ARITHMETIC = {
    **{name: name.upper() for name in ("or", "xor", "and")},
    **dict.fromkeys(COMPARISONS, "COMPARISON"),
    **dict.fromkeys(("plus", "minus"), "SIGN"),
    **dict.fromkeys(("times", "divide", "modulo"), "TIMES"),
}
_PUNCTUATION = ("OPEN", "CLOSE", "COMMA", "QUESTION", "COLON", "IF", "ELSE")
_UNSETTLED = ("nand", "nor", "xnor", "differs", "shifts")
UNSETTLED = (*_UNSETTLED, "iff", *RELATIONS)
_ARROWS = ("implies", "follows", "iff")
_CONNECTIVES = ("and", "or", *_ARROWS)

# In Python and C the first kind of spelling binds looser than the second, whatever it means.
LOOSE_SPELLINGS = ("and", "or", "xor", "not", "&&", "||")
TIGHT_SPELLINGS = ("&", "^", "|", "+", "*", "==", "!=", *RELATIONS, "≤", "≥")
_LOOSE = "loose "

_MARKS = ("OP", "NOT", "PRIME", "CALL")


class Leaf(lark.Token):
    """A terminal of the grammar, with the token that it was made from."""

    source: Token


Parsed = lark.Tree[Leaf] | Leaf


class Node(NamedTuple):
    """An operator on its operands, or a leaf: `variable` or `constant`, with its `name`."""

    operator: str
    operands: tuple["Node", ...] = ()
    name: str = ""
    position: int = 0


class Convention(NamedTuple):
    """`plus` is or, or xor. NAND, NOR, >> and comparisons bind tightest, or else `loosely`.

    `as_code` takes the precedence of Python and C, where `&&`, `and` and `not` bind looser than
    every one of `& ^ |`, and where comparisons in a row all have to hold.
    """

    plus: str
    loosely: bool
    as_code: bool = False

    @property
    def levels(self) -> list[str]:
        """The operators, from the tightest."""
        settled = ["and", "xor", "or"]
        middle = [*settled, *_UNSETTLED] if self.loosely else [*_UNSETTLED, *settled]
        return ["times", *middle, *_ARROWS]


@cache
def _parser(start: str) -> lark.Lark:
    return lark.Lark(_GRAMMAR, start=start, parser="lalr", lexer="basic")


def _leaf(token: Token, is_arithmetic: bool) -> Leaf:
    kind = f"_{token.kind}" if token.kind in _PUNCTUATION else token.kind
    is_loose = kind in ("OP", "NOT") and token.written.lower() in LOOSE_SPELLINGS
    if is_arithmetic and kind == "NOT" and is_loose:
        kind = "WORD_NOT"
    elif is_arithmetic and kind == "OP" and token.written != "^":  # which may start a power
        kind = "TIMES" if token.written in TIMES else _IN_ARITHMETIC.get(token.value, kind)
    leaf = Leaf(kind, _LOOSE + token.value if is_loose else token.value, start_pos=token.position)
    leaf.source = token
    return leaf


def parsed(tokens: Sequence[Token], text: str, is_arithmetic: bool = False) -> Parsed:
    """The tree of some arithmetic, or of a formula of logic with each run of operators flat."""
    parser = _parser("arithmetic" if is_arithmetic else "formula").parse_interactive("")
    for token in tokens:
        try:
            parser.feed_token(_leaf(token, is_arithmetic))
        except lark.UnexpectedInput:
            found = quoted(token.written or token.value)
            where = "arithmetic" if is_arithmetic else "the formula"
            raise fault(text, token.position, f"unexpected {found} in {where}") from None
    try:
        tree: Parsed = parser.feed_token(lark.Token("$END", ""))
    except lark.UnexpectedInput:
        raise fault(text, len(text), "the formula ends too early") from None
    return tree


def _is_mark(child: Parsed) -> bool:
    return isinstance(child, lark.Token) and child.type in _MARKS


def grouped(tree: Parsed, convention: Convention) -> Node:
    """The formula with every operator's operands, as this convention has them."""
    if isinstance(tree, Leaf):
        return Node("variable" if tree.type == "NAME" else "constant", name=tree.value)
    marks = [child for child in tree.children if isinstance(child, Leaf) and _is_mark(child)]
    children = [child for child in tree.children if not _is_mark(child)]
    operands = []
    for child in children:  # a plain loop keeps the stack to one frame for each level
        operands.append(grouped(child, convention))
    if tree.data == "call":
        return Node("call", tuple(operands), marks[0].value, marks[0].start_pos or 0)
    if tree.data == "brackets":
        return operands[0]
    if tree.data == "question":
        return Node("call", tuple(operands), "ite")
    if tree.data == "condition":
        return Node("call", (operands[1], operands[0], operands[2]), "ite")
    if tree.data == "factor":
        return _negated(operands[0]) if len(marks) % 2 else operands[0]
    operators = [convention.plus if mark == "plus" else mark.value for mark in marks]
    if convention.as_code:
        return _as_code(operators, operands, list(map(_leading_loose_nots, children)), convention)
    operators = [each.removeprefix(_LOOSE) for each in operators]
    if set(operators).isdisjoint(RELATIONS):
        return _by_levels(operators, operands, convention)
    return _with_relations([mark.source for mark in marks], operators, operands, convention)


def _with_relations(
    signs: list[Token], operators: list[str], operands: list[Node], convention: Convention
) -> Node:
    """A run that compares. Sums and products bind tighter than a comparison in every convention.

    So does each comparison in `a = b and c = d`, where the connectives join only comparisons.
    """
    inner = (*COMPARISONS, "times", "plus")
    roles = ["" if sign.value in inner or sign.written in TIMES else "joins" for sign in signs]
    stretches = _stretches(roles, ("joins",))
    joining = [operator for operator, role in zip(operators, roles, strict=True) if role]
    joins_comparisons = set(joining) <= set(_CONNECTIVES) and all(
        set(operators[first:last]) & set(COMPARISONS) for first, last in stretches
    )
    if convention.loosely and not joins_comparisons:
        return _comparisons(operators, operands, convention)
    parts = [
        _comparisons(operators[first:last], operands[first : last + 1], convention)
        for first, last in stretches
    ]
    return _by_levels(joining, parts, convention)


def _negated(node: Node) -> Node:
    return node.operands[0] if node.operator == "not" else Node("not", (node,))


def _leading_loose_nots(child: Parsed) -> int:
    """How often the word `not` stands before an operand, outside any bracket."""
    if isinstance(child, Leaf) or child.data != "factor":
        return 0
    return len(list(takewhile(lambda mark: mark == _LOOSE + "not", child.children)))


def _by_levels(operators: list[str], operands: list[Node], convention: Convention) -> Node:
    for level in convention.levels:
        if level in operators:
            runs = [[operands[0]]]
            for operator, operand in zip(operators, operands[1:], strict=True):
                if operator == level:
                    runs[-1].append(operand)
                else:
                    runs.append([operand])
            operands = [_run(level, run, convention.loosely) for run in runs]
            operators = [operator for operator in operators if operator != level]
    return operands[0]


def _stretches(operators: list[str], parting: Collection[str]) -> list[tuple[int, int]]:
    """The first and last operand of each stretch between the operators that part a run."""
    cuts = [k for k, operator in enumerate(operators) if operator in parting]
    return list(zip([0, *(k + 1 for k in cuts)], [*cuts, len(operators)], strict=True))


def _as_code(
    operators: list[str], operands: list[Node], nots: list[int], convention: Convention
) -> Node:
    """`nots` counts the words `not` before each operand. Each applies to its whole stretch."""
    parting = [each for each in operators if each.startswith(_LOOSE) or each in _ARROWS]
    parts = []
    for first, last in _stretches(operators, set(parting)):
        own = operands[first : last + 1]
        is_negated = nots[first] % 2 == 1
        if is_negated:
            own[0] = _negated(own[0])
        node = _comparisons(operators[first:last], own, convention)
        parts.append(_negated(node) if is_negated else node)
    return _by_levels([each.removeprefix(_LOOSE) for each in parting], parts, convention)


def _comparisons(operators: list[str], operands: list[Node], convention: Convention) -> Node:
    """`a == b != c` says that a == b and b != c."""
    sides = [
        _by_levels(operators[first:last], operands[first : last + 1], convention)
        for first, last in _stretches(operators, COMPARISONS)
    ]
    signs = [operator for operator in operators if operator in COMPARISONS]
    holding = [
        _run(sign, list(pair), False) for sign, pair in zip(signs, pairwise(sides), strict=True)
    ]
    return _run("and", holding or sides, False)


def _run(operator: str, operands: list[Node], loosely: bool) -> Node:
    """`a -> b -> c` groups to the right. `a NAND b NAND c` is one gate, or two from the left."""
    if len(operands) == 1:
        return operands[0]
    if operator in ("<", ">"):
        less, greater = operands if operator == "<" else operands[::-1]
        return Node("and", (_negated(less), greater))
    operator = {"<=": "implies", ">=": "follows", "=": "xnor", "≠": "xor"}.get(operator, operator)
    if operator == "follows":
        operator, operands = "implies", operands[::-1]
    if operator == "implies":
        return Node("or", (*(Node("not", (each,)) for each in operands[:-1]), operands[-1]))
    operator = {"times": "and", "differs": "xor"}.get(operator, operator)
    if operator in ("and", "or", "xor"):
        return Node(operator, tuple(operands))
    name = {"shifts": "implies", "xnor": "equivalent", "iff": "equivalent"}.get(operator, operator)
    if loosely and operator != "shifts":
        return Node("call", tuple(operands), name)
    node = operands[0]
    for operand in operands[1:]:
        node = Node("call", (node, operand), name)
    return node


def spelt(node: Node) -> str:
    """The tree in the notation that has one reading."""
    if not node.operands:
        return node.name
    if node.operator == "call":
        return f"{node.name.upper()}({', '.join(map(spelt, node.operands))})"
    bare = ("variable", "constant", "call", "not", "and" if node.operator != "not" else "")
    parts = [spelt(each) if each.operator in bare else f"({spelt(each)})" for each in node.operands]
    if node.operator == "not":
        return f"~{parts[0]}"
    return {"and": " & ", "or": " | ", "xor": " ^ "}[node.operator].join(parts)
