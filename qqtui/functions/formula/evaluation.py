"""A formula's truth table, packed into an integer whose bit x is the value on input x."""

from collections.abc import Callable
from functools import reduce
from operator import and_, or_, xor

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.bits import variable_bit
from qqtui.functions.formula.syntax import Node
from qqtui.functions.formula.variables import call_of
from qqtui.support import limits
from qqtui.support.errors import fault, quoted

_CHAINS = {"or": or_, "xor": xor, "and": and_}


def _at_least(count: int, operands: list[int], true: int) -> int:
    reached = [true] + [0] * count
    for operand in operands:
        for k in range(count, 0, -1):
            reached[k] |= reached[k - 1] & operand
    return reached[count]


# Each takes its operands' tables, and the table of all ones.
_CALLS: dict[str, Callable[[list[int], int], int]] = {
    "sel": lambda a, true: (~a[0] & a[1]) | (a[0] & a[2]),
    "maj": lambda a, true: _at_least((len(a) + 1) // 2, a, true),
    "nae": lambda a, true: reduce(or_, a) & ~reduce(and_, a),
    "and": lambda a, true: reduce(and_, a),
    "or": lambda a, true: reduce(or_, a),
    "xor": lambda a, true: reduce(xor, a),
    "parity": lambda a, true: reduce(xor, a),
    "nand": lambda a, true: true ^ reduce(and_, a),
    "nor": lambda a, true: true ^ reduce(or_, a),
    "xnor": lambda a, true: true ^ reduce(xor, a),
    "implies": lambda a, true: (true ^ a[0]) | a[1],
    "equivalent": lambda a, true: reduce(and_, a) | (true ^ reduce(or_, a)),
    "ite": lambda a, true: (a[0] & a[1]) | (~a[0] & a[2]),
    # Wolfram's needs more than half, where the paper's MAJ is content with half.
    "majority": lambda a, true: _at_least(len(a) // 2 + 1, a, true),
}
_ALIASES = {"if": "ite", "iff": "equivalent"}
_ARGUMENTS = {"sel": 3, "ite": 3, "implies": 2}


class Evaluator:
    def __init__(self, n: int, places: dict[str, int], text: str) -> None:
        self._text, self._true = text, (1 << (1 << n)) - 1
        inputs = np.arange(1 << n)
        self._columns = {s: packed(inputs & variable_bit(n, i) > 0) for s, i in places.items()}

    def table(self, node: Node) -> int:
        if node.operator == "variable":
            return self._columns[node.name.lower()]
        if node.operator == "constant":
            return self._true if node.name == "1" else 0
        if node.operator == "not":
            return self._true ^ self.table(node.operands[0])
        if node.operator == "call":
            return self._call(node)
        value = self._true if node.operator == "and" else 0
        for operand in node.operands:
            value = _CHAINS[node.operator](value, self.table(operand))
        return value

    def _call(self, node: Node) -> int:
        evaluate = gate(node.name, len(node.operands), self._text, node.position)
        name, (first, *others) = node.name.upper(), node.operands
        if not others and name not in ("AND", "OR", "XOR") and first.name.isalpha():
            raise fault(self._text, node.position, f"list the bits, as in {name}(x1, x2, x3)")
        return evaluate(list(map(self.table, node.operands)), self._true)


def gate(written: str, count: int, text: str, position: int) -> Callable[[list[int], int], int]:
    """How to evaluate a call such as MAJ(...), once its name and its `count` of arguments fit."""
    name, promised = call_of(written)
    name = _ALIASES.get(name, name)
    if name not in _CALLS:
        cause = f"unknown function {quoted(written)}; use one of {', '.join(_CALLS).upper()}"
        if name in ("sgn", "sign"):
            cause = (
                f"{written} could be of bits or of ±1, and may meet 0; "
                "compare a sum of bits, as in x1 + x2 + x3 >= 2 for the majority"
            )
        raise fault(text, position, cause)
    if (expected := _ARGUMENTS.get(name, promised)) not in (None, count):
        raise fault(text, position, f"{written.upper()} takes {expected} arguments, not {count}")
    limits.require(count, limits.FORMULA_NESTING, "arguments of one call")
    return _CALLS[name]


def packed(bits: NDArray[np.bool_]) -> int:
    """The integer whose bit x is `bits[x]`."""
    return int.from_bytes(np.packbits(bits, None, "little"), "little")


def unpacked(table: int, size: int) -> NDArray[np.bool_]:
    octets = np.frombuffer(table.to_bytes(size // 8 + 1, "little"), np.uint8)
    return np.unpackbits(octets, count=size, bitorder="little").astype(bool)
