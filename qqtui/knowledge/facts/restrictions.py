"""The restriction that a lower bound cites, so that a reader can open it."""

from dataclasses import dataclass

import numpy as np

from qqtui.functions.bits import variable_bit
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.branches import Question, question_text
from qqtui.functions.restricting import restriction
from qqtui.support import limits


@dataclass(frozen=True)
class Restriction:
    """A function with the `answers` to some questions fixed, in that order.

    The questions use the function's own variables. An answer determines its question's last
    variable, which no later question mentions.
    """

    function: BooleanFunction
    answers: tuple[tuple[Question, int], ...]

    @classmethod
    def of_bits(cls, function: BooleanFunction, fixed: dict[int, int]) -> "Restriction":
        """With each variable in `fixed` set to its bit."""
        return cls(function, tuple(((variable,), bit) for variable, bit in fixed.items()))

    @property
    def text(self) -> str:
        return " ".join(f"{question_text(question)}={bit}" for question, bit in self.answers)

    def subfunction(self) -> BooleanFunction:
        """What is left, under a name that says so. The other variables keep their numbers.

        >>> from qqtui import parse
        >>> rest = Restriction(parse("maj:3"), (((1, 2), 1),)).subfunction()
        >>> rest.label, rest.used_variables
        ('maj:3 at x1⊕x2=1', (3,))
        """
        function = self.function
        if all(len(question) == 1 for question, _ in self.answers):
            return restriction(function, {question[0]: bit for question, bit in self.answers})
        if function.listed or function.n > limits.TABLE_BITS:
            rest = self._agreeing_inputs()
        else:
            rest = self._substituted()
        return rest.made_from(f"{function.label} at {self.text}", function)

    def _mask(self, question: Question) -> int:
        return sum(variable_bit(self.function.n, variable) for variable in question)

    def _agreeing_inputs(self) -> BooleanFunction:
        """The promise narrowed to the inputs that give these answers."""
        masks = [(self._mask(question), bit) for question, bit in self.answers]
        outputs = {
            x: output
            for x, output in self.function.items()
            if all((x & mask).bit_count() % 2 == bit for mask, bit in masks)
        }
        return BooleanFunction.from_inputs(self.function.n, outputs)

    def _substituted(self) -> BooleanFunction:
        """The table in which each question's last variable has the value that its answer needs."""
        table = self.function.table
        inputs = np.arange(len(table))
        for question, bit in self.answers:
            wrong = np.bitwise_count(inputs & self._mask(question)) % 2 != bit
            table = table[np.where(wrong, inputs ^ self._mask(question[-1:]), inputs)]
        return BooleanFunction.from_table(table)
