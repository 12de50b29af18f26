"""What a measure is, what measuring a function gives, what a witness holds, and a method."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any, Literal

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles.problem import OracleProblem

Number = int | Fraction | float
"""An integer and a fraction are exact. A float never is."""

_LONGEST_ABBREVIATION = 4
OF_ANSWERS = "measures count questions in place of bits, and parity trees XOR their answers"
"""How to read the measures that carry over to an oracle whose questions have two answers."""


def _applies_always(_: BooleanFunction) -> str | None:
    return None


@dataclass(frozen=True)
class Measure:
    """An entry of the table. The `Method` with the same key, in `methods/`, computes it."""

    key: str
    """Its key in JSON and in the store."""
    column: str
    """Its name in filters, sorts and plots."""
    symbol: str
    """Its heading in a list: a few characters."""
    latex: str
    """The symbol in LaTeX's math mode."""
    name: str
    definition: str
    limit: str
    """How far it reaches, as a phrase."""
    kind: Literal["integer", "rational", "real"] = "integer"
    numerical: bool = False
    """Whether it is computed in floating point, and so not proven."""
    slow: bool = True
    """A slow measure is computed in a worker when it is asked for. A cheap one always is."""
    on_request: bool = False
    """Whether plain `info` leaves it out."""
    main: bool = False
    """Whether it is among the few that are shown first."""
    invariant: bool = True
    """Whether every member of a class has the same value, so that it can be stored for all."""
    unfit: Callable[[BooleanFunction], str | None] = _applies_always
    """The reason that it does not apply to a function on bits, or None if it does."""
    other_oracles: Literal["none", "yes/no", "all"] = "none"
    """The other oracles that it carries over to. It then counts questions in place of bits."""
    from_one_to_n: bool = False
    """Whether it lies between 1 and the number of bits for every function that is not constant."""
    bounds_exact_quantum: Literal["from below", "from above"] | None = None
    """Whether it is at most, or at least, Q_E for every function."""
    at_most: Mapping[str, int] = field(default_factory=dict, compare=False)
    """{key: c} for each theorem `this <= c * that`. It must hold wherever both measures apply,
    so also under a promise and with many outputs."""

    @property
    def label(self) -> str:
        """The name followed by the symbol, as in "block sensitivity bs", unless that is a word."""
        is_word = self.symbol.isalpha() and len(self.symbol) > _LONGEST_ABBREVIATION
        return self.name if is_word else f"{self.name} {self.symbol}"

    def why_not(self, function: BooleanFunction) -> str | None:
        """The reason that it does not apply to a function, or None if it does."""
        if isinstance(function, OracleProblem):
            if self.other_oracles == "none":
                return "it is for queries that read one bit"
            if self.other_oracles == "yes/no" and not function.yes_no:
                return "an answer here has several bits"
        return self.unfit(function)


class Status(StrEnum):
    EXACT = "exact"
    NUMERICAL = "numerical"
    NOT_APPLICABLE = "not-applicable"
    PAST_LIMIT = "past-limit"


def number_text(number: Number) -> str:
    """An exact number in full, and a float to six digits."""
    return f"{number:g}" if isinstance(number, float) else str(number)


def number_json(number: Number | None) -> int | float | str | None:
    """A number for JSON, where a rational is a string such as "8/3"."""
    return str(number) if isinstance(number, Fraction) else number


def _number_from_json(written: int | float | str | None) -> Number | None:
    return Fraction(written) if isinstance(written, str) else written


@dataclass(frozen=True)
class Measured:
    """What is known of one measure of one function.

    Where there is a `value`, `low` and `high` equal it. Past a limit they are proven bounds, and
    `high` is None if nothing bounds the measure. `note` names the limit, or says why the measure
    does not apply, or says which output a value is about.

    >>> Measured.exact(Fraction(8, 3)).text(), Measured.approximate(3**0.5).short()
    ('8/3', '≈1.73205')
    >>> Measured(Status.PAST_LIMIT, low=3, high=7, note="too many bits").text()
    'from 3 to 7 (too many bits)'
    """

    status: Status
    value: Number | None = None
    low: Number | None = None
    high: Number | None = None
    note: str = ""

    @classmethod
    def exact(cls, value: Number, note: str = "") -> Measured:
        return cls(Status.EXACT, value, value, value, note)

    @classmethod
    def approximate(cls, value: Number, note: str = "") -> Measured:
        """A value that rests on floating point."""
        return cls(Status.NUMERICAL, value, value, value, note)

    def short(self) -> str:
        """The result in a few characters, for a cell of a table."""
        if self.value is not None:
            mark = "≈" if self.status is Status.NUMERICAL else ""
            return mark + number_text(self.value)
        if self.low is None:
            return "n/a"
        if self.high is None:
            return f"≥{number_text(self.low)}"
        return f"{number_text(self.low)}..{number_text(self.high)}"

    def text(self) -> str:
        """The result in words, with its note."""
        remarks = [self.note] if self.note else []
        if self.status is Status.NUMERICAL:
            remarks.insert(0, "numerical")
        if self.value is not None:
            result = number_text(self.value)
        elif self.low is None:
            result = "does not apply"
        elif self.high is None:
            result = f"at least {number_text(self.low)}"
        else:
            result = f"from {number_text(self.low)} to {number_text(self.high)}"
        return f"{result} ({'; '.join(remarks)})" if remarks else result

    def json_value(self) -> int | float | str | None:
        return number_json(self.value)

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status.value,
            "value": number_json(self.value),
            "low": number_json(self.low),
            "high": number_json(self.high),
            "note": self.note,
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Measured:
        value, low, high = (_number_from_json(data[name]) for name in ("value", "low", "high"))
        return cls(Status(data["status"]), value, low, high, data["note"])


@dataclass(frozen=True)
class Witness:
    """The object that attains a measure, for one function and not for its whole class.

    `lines` is plain text for a reader, and is cut short if it is long. `data` is whole, and ready
    for JSON. `input` is the input that the witness is about, if there is one.
    """

    lines: tuple[str, ...]
    data: dict[str, Any]
    input: int | None = None


@dataclass(frozen=True)
class Method:
    """How a measure is computed. Nothing here is called where the measure does not apply.

    `value` gives the number, or a `Measured` if there is more to say. It and `witness` raise
    `LimitError` past a limit. There `bounds`, if it is given, has the proven (low, high).
    """

    value: Callable[[BooleanFunction], Number | Measured]
    witness: Callable[[BooleanFunction], Witness]
    bounds: Callable[[BooleanFunction], tuple[int, int]] | None = None
