"""A problem as it was asked, held together with its translation to bits."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from qqtui.functions.bits import Input, as_input, integers
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles.questions import Question, translated_bits
from qqtui.functions.outputs import Output
from qqtui.support import limits
from qqtui.support.errors import InputError, quoted
from qqtui.support.plurals import counted

Word = tuple[str, ...]
"""An input as it was asked: the bit or the letter of each variable."""

NAMED_BITS = 32  # in a legend on the screen
_BIT = re.compile(r"\bx(?=[0-9]+\b|_)")


class Statement(Protocol):
    """A problem before its translation. `Via` and `Letters` are the two kinds."""

    @property
    def text(self) -> str:
        """A function string that needs no file."""

    @property
    def variables(self) -> tuple[str, ...]: ...

    @property
    def arity(self) -> int:
        """The n that lists show. So many classical queries always decide the problem."""

    @property
    def rows(self) -> Sequence[tuple[Word, Output]]: ...

    def shape(self) -> str:
        """What an input is, as in "5 bits"."""

    def query(self) -> str:
        """What a query does, as in "asks the OR of any set of bits"."""

    def questions(self) -> list[Question]: ...

    def written(self, word: Word) -> str: ...

    def with_outputs(self, outputs: Sequence[Output | None]) -> Statement:
        """The same oracle with these outputs on `rows`. None takes a row out of the promise."""


def parity_text(names: Sequence[str]) -> str:
    """The parity of some translated bits, by their names.

    >>> parity_text(["x1∨x2"]), parity_text(["x1∨x2", "x3"])
    ('x1∨x2', '(x1∨x2)⊕x3')
    """
    alone = len(names) == 1
    return "⊕".join(n if alone or n.isalnum() or n[0] == "(" else f"({n})" for n in names)


def bits_as_b(text: str) -> str:
    """Our own words on the translated bits, with b3 for x3, which is a variable as asked."""
    return _BIT.sub("b", text)


@dataclass(frozen=True, repr=False)
class OracleProblem(BooleanFunction):
    """A problem for another oracle. As a `BooleanFunction` it is the translated problem.

    So `n`, `bits` and inputs that are integers belong to the translation, which has the same
    quantum success at every number of queries. Its `text`, and inputs that are written out, belong
    to the problem as it was asked. It never equals a function on plain bits.

    >>> from qqtui import parse
    >>> f = parse("distinct:2:3")
    >>> f.arity, f.n, f.bit_names[:3], f("2 0")
    (2, 6, ('x1·10', 'x1·01', 'x2·10'), 1)
    """

    statement: Statement = field(kw_only=True)
    bit_names: tuple[str, ...] = field(kw_only=True, compare=False)
    translations: tuple[int, ...] = field(kw_only=True, compare=False)
    """The translated input for each of the statement's rows."""

    @classmethod
    def of(cls, statement: Statement) -> OracleProblem:
        """Translate a problem. Inputs that no question tells apart become one."""
        rows = statement.rows
        names, bits = translated_bits(statement.questions(), len(rows))
        inputs = integers(bits)
        first: dict[int, tuple[Word, Output]] = {}
        for x, (word, output) in zip(inputs, rows, strict=True):
            other, its_output = first.setdefault(x, (word, output))
            if its_output != output:
                pair = " from ".join(statement.written(each) for each in (other, word))
                raise InputError(f"no question tells {pair}, and their outputs differ")
        plain = BooleanFunction.from_inputs(len(names), {x: z for x, (_, z) in first.items()})
        held = (plain.n, plain._held, plain.symmetric)
        return cls(*held, statement=statement, bit_names=tuple(names), translations=tuple(inputs))

    def __reduce__(self) -> tuple[Any, ...]:
        """Leave the cached arrays behind when a problem goes to a worker."""
        return _restored, (self.statement, self.name, self.notes, self.source)

    # The problem as it was asked

    @cached_property
    def text(self) -> str:
        return self.statement.text

    @property
    def label(self) -> str:
        return self.on_bits.named(self.name or self.text).label

    @property
    def arity(self) -> int:
        return self.statement.arity

    @property
    def oracle(self) -> str:
        return self.statement.query()

    @cached_property
    def key(self) -> str:
        """What results are stored under: the problem as asked, with its outputs numbered."""
        numbers: dict[Output, int] = {}
        renamed = [numbers.setdefault(z, len(numbers)) for _, z in self.statement.rows]
        return self.statement.with_outputs(renamed).text

    @cached_property
    def questions(self) -> list[Question]:
        """Those whose answer varies, with its code on each of `inputs`."""
        rows = [self._row_of[x] for x in self.inputs]
        varying = (each for each in self.statement.questions() if np.ptp(each.codes))
        return [each._replace(codes=each.codes[rows]) for each in varying]

    @cached_property
    def yes_no(self) -> bool:
        """Whether no question has over two answers. Then the translated bits are the questions."""
        return all(question.mask_count() == 1 for question in self.questions)

    @cached_property
    def _row_of(self) -> dict[int, int]:
        return {x: row for row, x in reversed(list(enumerate(self.translations)))}

    def input_text(self, x: int) -> str:
        return self.statement.written(self.statement.rows[self._row_of[x]][0])

    def read_input(self, x: Input) -> int:
        return self.translations[self._required_row(x)]

    def as_asked(self, x: Input) -> str:
        """An input written out. Two that no question tells apart stay two."""
        return self.statement.written(self.statement.rows[self._required_row(x)][0])

    def _required_row(self, x: Input) -> int:
        if (row := self._row(x)) is None:
            shape, example = self.statement.shape(), self.input_text(self.inputs[-1])
            raise InputError(
                f"{quoted(str(x))} is not inside the promise; an input is {shape}, as in {example}"
            )
        return row

    @cached_property
    def _rows_by_spelling(self) -> dict[str, set[int]]:
        """Letters may run together, unless that is how another input is written."""
        exact: dict[str, set[int]] = {}
        together: dict[str, set[int]] = {}
        for row, (word, _) in enumerate(self.statement.rows):
            exact.setdefault(self.statement.written(word), set()).add(row)
            together.setdefault(_run_together(" ".join(word)), set()).add(row)
        return together | exact

    def _row(self, x: Input) -> int | None:
        """The input's place in the statement's rows, if it is inside the promise."""
        if not isinstance(x, str | Sequence) and not np.ndim(x):
            return self._row_of.get(as_input(self.n, x))
        typed = x if isinstance(x, str) else self.statement.written(tuple(map(str, x)))  # type: ignore[arg-type]
        spellings = typed, " ".join(typed.replace(",", " ").split()), _run_together(typed)
        rows = next(filter(None, map(self._rows_by_spelling.get, spellings)), set())
        if len(rows) > 1:
            raise InputError(f"{quoted(typed)} fits several inputs; put spaces between letters")
        return min(rows, default=None)

    def __call__(self, x: Input) -> Output | None:
        """The output on an input, written as it was asked; None outside the promise."""
        row = self._row(x)
        return None if row is None else self.statement.rows[row][1]

    def negated(self) -> BooleanFunction:
        if not self.boolean:
            raise InputError("only a function with outputs 0 and 1 can be negated")
        statement = self.statement.with_outputs([int(not z) for _, z in self.statement.rows])
        return OracleProblem.of(statement).made_from(f"NOT ({self.label})", self)

    def restricted(self, variable: int, bit: int) -> BooleanFunction:
        """The promise cut down to the inputs with this value of a variable, counted from 1."""
        variables = self.statement.variables
        if not 1 <= variable <= len(variables):
            raise InputError(f"the variables are numbered 1 to {len(variables)}; got {variable}")
        return self.fixing({variables[variable - 1]: str(bit)})

    def fixing(self, values: Mapping[str, str]) -> BooleanFunction:
        """The promise cut down to the inputs on which the named variables have these values."""
        variables, rows = self.statement.variables, self.statement.rows
        if unknown := set(values) - set(variables):
            raise InputError(f"the variables are {' '.join(variables)}; got {quoted(min(unknown))}")
        wanted = [(variables.index(name), value) for name, value in values.items()]
        kept = [z if all(word[i] == value for i, value in wanted) else None for word, z in rows]
        setting = ", ".join(f"{variables[i]}={value}" for i, value in sorted(wanted))
        if all(output is None for output in kept):
            raise InputError(f"no input inside the promise of {self.label} has {quoted(setting)}")
        rest = OracleProblem.of(self.statement.with_outputs(kept))
        return rest.made_from(f"{self.label} at {setting}", self)

    # Its translation

    @cached_property
    def on_bits(self) -> BooleanFunction:
        return BooleanFunction(self.n, self._held, self.symmetric)

    def reduced(self) -> BooleanFunction:
        """The translated problem on its used bits. It has no other oracle."""
        return self.on_bits.reduced()

    def bit_name(self, variable: int) -> str:
        return self.bit_names[variable - 1]

    def legend(self, most: int = limits.PROBLEM_BITS) -> str:
        """A sentence that says what the translated bits are, or the first so many."""
        named = [f"b{i} is {name}" for i, name in enumerate(self.bit_names[:most], 1)]
        listed = ": " + ", ".join(named + ["…"] * (self.n > most)) if named else ""
        sentence = f"It translates to a problem on {counted(self.n, 'bit')}{listed}."
        return f"{sentence} {self.mask_note}".rstrip()

    @property
    def mask_note(self) -> str:
        """How to read a name such as x1·01, if some bit has one."""
        if any(not each.parts and each.mask_count() > 1 for each in self.questions):
            return "A name such as x·011 is the parity of the bits of the answer x that 011 marks."
        return ""


def _run_together(text: str) -> str:
    return "".join(text.replace(",", " ").split())


def _restored(
    statement: Statement, name: str, notes: tuple[str, ...], source: str
) -> BooleanFunction:
    return OracleProblem.of(statement).named(name, *notes).read_from(source)
