"""Measures are computed on the bits that matter. A witness speaks of the function's own bits."""

from collections.abc import Mapping
from fractions import Fraction

from qqtui.functions.bits import bit_string, variable_bit, variables_in
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import bits_text, shown_input
from qqtui.support import limits

_SHOWN_LINES = 12


class Numbering:
    """Translates from `core`, which is `function` on its used variables. Unused bits become 0."""

    def __init__(self, function: BooleanFunction) -> None:
        self.function = function
        self.core = function.reduced()

    def variable(self, in_core: int) -> int:
        return self.function.used_variables[in_core - 1]

    def variables(self, mask: int) -> list[int]:
        return [self.variable(i) for i in variables_in(self.core.n, mask)]

    def input(self, x: int) -> int:
        """The same input, or the same mask of variables, for the whole function."""
        if self.core.n == self.function.n:
            return x
        return sum(variable_bit(self.function.n, i) for i in self.variables(x))

    def bits(self, x: int) -> str:
        return self.function.input_text(self.input(x))

    def mask(self, mask: int) -> str:
        """A set of variables, as a string with a 1 for each."""
        return bit_string(self.function.n, self.input(mask))

    def short(self, x: int) -> str:
        return shown_input(self.function, self.input(x))

    def among(self) -> str:
        """A phrase to follow "bits", if a statement is about the used ones alone."""
        if self.core.n == self.function.n:
            return ""
        return f" among {bits_text(self.function, self.function.used_variables)}"

    def distribution(self, chances: Mapping[int, Fraction]) -> dict[str, str]:
        """A distribution of inputs, for JSON."""
        return {self.bits(x): str(chance) for x, chance in chances.items()}

    def distribution_lines(self, chances: Mapping[int, Fraction]) -> list[str]:
        """The same for a reader, with the inputs of each probability on one line."""
        alike: dict[Fraction, list[str]] = {}
        for x, chance in chances.items():
            alike.setdefault(chance, []).append(self.short(x))
        lines = []
        for chance, inputs in sorted(alike.items(), reverse=True):
            each = " each" if len(inputs) > 1 else ""
            lines.append(f"  {chance_text(chance)}{each}: {', '.join(cut_short(inputs))}")
        return cut_short(lines, indent="  ")


def chance_text(chance: Fraction) -> str:
    """A fraction in full if it is easy to read, and otherwise rounded."""
    return str(chance) if chance.denominator < 10**6 else f"≈{float(chance):.6g}"


def cut_short(items: list[str], indent: str = "") -> list[str]:
    """The first few items, and a count of the rest."""
    if len(items) <= _SHOWN_LINES + 1:
        return items
    return [*items[:_SHOWN_LINES], f"{indent}… and {len(items) - _SHOWN_LINES:,} more"]


def require_listable(count: int, what: str) -> None:
    limits.require(count, limits.WITNESS_ENTRIES, f"{what} in a witness")
