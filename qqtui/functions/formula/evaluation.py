"""A formula's truth table, packed into an integer whose bit x is the value on input x."""

from collections.abc import Callable
from functools import reduce
from operator import and_, or_, xor

import numpy as np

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
        packed = {
            s: np.packbits(inputs & variable_bit(n, i) > 0, None, "little")
            for s, i in places.items()
        }
        self._columns = {name: int.from_bytes(bits, "little") for name, bits in packed.items()}

    def table(self, node: Node) -> int:
        if node.operator == "variable":
            return self._columns[node.name.lower()]
        if node.operator == "constant":
            return self._true if node.name == "1" else 0
        if node.operator == "not":
            return self._true ^ self.table(node.operands[0])
        if node.operator == "call":
            return self._gate(node)(list(map(self.table, node.operands)), self._true)
        value = self._true if node.operator == "and" else 0
        for operand in node.operands:
            value = _CHAINS[node.operator](value, self.table(operand))
        return value

    def _gate(self, node: Node) -> Callable[[list[int], int], int]:
        """How to evaluate a call such as MAJ(...), once its name and arguments are confirmed."""
        name, promised = call_of(node.name)
        name, count = _ALIASES.get(name, name), len(node.operands)
        if name not in _CALLS:
            cause = f"unknown function {quoted(node.name)}; use one of {', '.join(_CALLS).upper()}"
            raise fault(self._text, node.position, cause)
        if (expected := _ARGUMENTS.get(name, promised)) not in (None, count):
            cause = f"{node.name.upper()} takes {expected} arguments, not {count}"
            raise fault(self._text, node.position, cause)
        if count == 1 and name not in ("and", "or", "xor") and node.operands[0].name.isalpha():
            raise fault(
                self._text, node.position, f"list the bits, as in {name.upper()}(x1, x2, x3)"
            )
        limits.require(count, limits.FORMULA_NESTING, "arguments of one call")
        return _CALLS[name]
