"""From tokens to a tree, under each convention on which authors disagree."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import lark

from qqtui.errors import fault, quoted
from qqtui.functions.formula.tokens import Token

# A run of operators is a flat list. Its grouping depends on the convention, and is found later.
_GRAMMAR = r"""
?chain: factor (OP factor)*
?factor: NOT* atom PRIME*
?atom: NAME | CONSTANT | CALL _OPEN chain (_COMMA chain)* _CLOSE -> call | _OPEN chain _CLOSE
%declare OP NOT PRIME NAME CONSTANT CALL _OPEN _CLOSE _COMMA
"""
_UNSETTLED = ("nand", "nor", "xnor", "differs", "shifts")
UNSETTLED = (*_UNSETTLED, "iff")

_MARKS = ("OP", "NOT", "PRIME", "CALL")

Parsed = lark.Tree[lark.Token] | lark.Token


class Node(NamedTuple):
    """An operator on its operands, or a leaf: `variable` or `constant`, with its `name`."""

    operator: str
    operands: tuple["Node", ...] = ()
    name: str = ""
    position: int = 0


class Convention(NamedTuple):
    """`plus` is or, or xor. NAND, NOR, == and >> bind tightest and in pairs, or else `loosely`."""

    plus: str
    loosely: bool

    @property
    def levels(self) -> list[str]:
        settled, last = ["and", "xor", "or"], ["implies", "follows", "iff"]
        middle = [*settled, *_UNSETTLED] if self.loosely else [*_UNSETTLED, *settled]
        return ["times", *middle, *last]


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, start="chain", parser="lalr", lexer="basic")


def parsed(tokens: Sequence[Token], text: str) -> Parsed:
    parser = _parser().parse_interactive("")
    for token in tokens:
        kind = "_" * (token.kind in ("OPEN", "CLOSE", "COMMA")) + token.kind
        try:
            parser.feed_token(lark.Token(kind, token.value, start_pos=token.position))
        except lark.UnexpectedInput:
            found = quoted(token.written or token.value)
            raise fault(text, token.position, f"unexpected {found} in the formula") from None
    try:
        tree: Parsed = parser.feed_token(lark.Token("$END", ""))
    except lark.UnexpectedInput:
        raise fault(text, len(text), "the formula ends too early") from None
    return tree


def grouped(tree: Parsed, convention: Convention) -> Node:
    if isinstance(tree, lark.Token):
        return Node("variable" if tree.type == "NAME" else "constant", name=tree.value)
    marks = [c for c in tree.children if isinstance(c, lark.Token) and c.type in _MARKS]
    operands = []
    for child in tree.children:  # a plain loop keeps the stack to one frame for each level
        if not (isinstance(child, lark.Token) and child.type in _MARKS):
            operands.append(grouped(child, convention))
    if tree.data == "call":
        return Node("call", tuple(operands), marks[0].value, marks[0].start_pos or 0)
    if tree.data == "factor":
        return Node("not", (operands[0],)) if len(marks) % 2 else operands[0]
    operators = [convention.plus if mark == "plus" else mark.value for mark in marks]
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


def _run(operator: str, operands: list[Node], loosely: bool) -> Node:
    """`a -> b -> c` groups to the right. `a NAND b NAND c` is one gate, or two from the left."""
    if len(operands) == 1:
        return operands[0]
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
