"""A column, or arithmetic on columns such as `D-QE`: what a list is sorted by, or a plot shows."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from qqtui.lists.catalogue.columns import Column, column_named
from qqtui.lists.catalogue.profiles import Profile
from qqtui.lists.catalogue.values import Value, is_narrow
from qqtui.support.arithmetic.expressions import (
    Expression,
    Variable,
    as_latex,
    variables,
)
from qqtui.support.arithmetic.intervals import evaluate, point
from qqtui.support.arithmetic.parsing import parse_arithmetic


def parse_columns(text: str, start: int = 0, end: int | None = None) -> Expression:
    """Read arithmetic whose variables are columns."""
    return parse_arithmetic(text, lambda name: column_named(name).name, start, end)


def columns_in(*expressions: Expression) -> list[Column]:
    """The columns that occur, each once, from left to right."""
    names = (name for expression in expressions for name in variables(expression))
    return [column_named(name) for name in dict.fromkeys(names)]


def measure_keys(columns: Iterable[Column]) -> list[str]:
    """The keys of the measures among some columns, each once."""
    return list(dict.fromkeys(column.measure.key for column in columns if column.measure))


@dataclass(frozen=True)
class Quantity:
    """`text` is what the user typed.

    >>> gap = Quantity.parse("d - qe")
    >>> gap.value(Profile(n=4, lower=2, upper=3)).proven
    Interval(low=-1, high=2)
    >>> gap.latex
    'D - Q_E'
    """

    text: str
    expression: Expression

    @classmethod
    def parse(cls, text: str) -> "Quantity":
        return cls(text.strip(), parse_columns(text))

    @cached_property
    def columns(self) -> list[Column]:
        return columns_in(self.expression)

    @property
    def column(self) -> Column | None:
        """The column, if this is one by itself."""
        return self.columns[0] if isinstance(self.expression, Variable) else None

    @property
    def queries(self) -> int | None:
        """t, if this is the success with t queries by itself."""
        return self.column.queries if self.column else None

    @property
    def name(self) -> str:
        """A text that reads back as this, and is the same for every spelling of a column."""
        return self.column.name if self.column else self.text

    @property
    def heading(self) -> str:
        return self.column.heading if self.column else self.text

    @property
    def latex(self) -> str:
        """For math mode."""
        return as_latex(self.expression, lambda name: column_named(name).latex)

    def value(self, profile: Profile) -> Value | None:
        """None where a column does not apply, or where it divides by zero."""
        if self.column:
            return profile.value(self.column.name)
        found = {column.name: profile.value(column.name) for column in self.columns}
        values = {name: value for name, value in found.items() if value}
        if len(values) < len(found):
            return None
        try:
            proven = evaluate(self.expression, {name: each.proven for name, each in values.items()})
        except ZeroDivisionError:
            return None
        bounds = Value.between(*proven)
        return bounds if proven.is_point else self._estimated(bounds, values)

    def _estimated(self, bounds: Value, values: dict[str, Value]) -> Value:
        """With a numerical value, if each column has one and the arithmetic keeps their digits."""
        numbers = {name: point(v.number) for name, v in values.items() if v.number is not None}
        with suppress(ZeroDivisionError):
            likely = evaluate(self.expression, {name: each.likely for name, each in values.items()})
            if len(numbers) == len(values) and is_narrow(likely):
                estimate = Value.between(*evaluate(self.expression, numbers))
                return Value(bounds.proven, likely, estimate.number)
        return bounds


def separate_texts(columns: str | Iterable[str]) -> list[str]:
    """Each column or piece of arithmetic once, from a text or texts in which commas part them.

    >>> separate_texts(["n, D-QE", "n"])
    ['n', 'D-QE']
    """
    texts = (columns if isinstance(columns, str) else ",".join(columns)).split(",")
    return list(dict.fromkeys(map(str.strip, texts)))
