"""The rows of a table of results: each as a record for programs, and as cells for people."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple, Self

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.labels import given_name
from qqtui.functions.strings import parse_string
from qqtui.knowledge.measures.table import BY_KEY
from qqtui.knowledge.studies.summary import Summary, complexity_text
from qqtui.lists.catalogue.columns import QE
from qqtui.lists.catalogue.quantities import Quantity, separate_texts
from qqtui.lists.catalogue.values import PROVEN, UNKNOWN, Value, value_json, value_text
from qqtui.quantum.sdp.solution import NUMERICAL, PROVEN_EXACT, PROVEN_NOT_EXACT
from qqtui.support.errors import InputError, printable

LEGEND = (
    "Q_E: 2✓ proven, ~2 numerical, 2..4 proven bounds, ★ beats every parity tree, ☆ may beat them. "
    "Q_E^na: nonadaptive. t=2: success with 2 queries, numerical unless it is 1"
)
CHOSEN_LEGEND = (
    "A whole number or a fraction is proven, ≈2 is numerical, and 2..4 are proven bounds. "
    "A success is numerical unless it is 1"
)
STARS = {True: "★", None: "☆", False: ""}
"""The mark for whether Q_E is less than the depth of every parity tree."""

EXACT_VERDICTS = (PROVEN_EXACT, f"{NUMERICAL} exact")
"""What `exactness` says where the queries are, or seem to be, enough."""

MORE = {"n": "n", "deg": "degree", "f2": "f2_degree"}
"""The other columns that every record has, each with its key there."""
MORE |= {name: name for name in ("pairs", "parity", "lower", "upper", "atlas")}

_LEADING = (BY_KEY["D"].column, QE.name, BY_KEY["nonadaptive"].column)
# A promise problem may have a thousand bits, and need few queries.
_PROMISE_QUERIES = 7
_SUCCESS_SCALE = 1e9  # a record's success is rounded down to nine places, so that it is never 1

Field = str | int | float | bool | None


class ResultRow(NamedTuple):
    """`n` is None if the function could not be read, and `failure` says what went wrong.

    `values` has the quantities that were asked for. Any other measure is taken from the summary.
    """

    function: str
    name: str
    n: int | None
    summary: Summary
    failure: str = ""
    definition: str = ""
    values: Mapping[str, Value | None] = MappingProxyType({})

    def value(self, quantity: Quantity) -> Value | None:
        measure = quantity.column.measure if quantity.column else None
        for name in (quantity.name, measure.key if measure else ""):
            if name in self.values:
                return self.values[name]
        return Value.of(self.summary.value(measure.key) if measure else None)


class Columns(NamedTuple):
    """The numbers of queries with a column for the success, and with one for the fast test.

    `more` are those of `MORE` that a table for people has. `asked` are any further columns, or
    arithmetic on columns, as a user types them. With `only`, the table has the function and just
    the `texts` (its name, or a failure) and those that were asked for, in their order.
    """

    solved: Sequence[int]
    screened: Sequence[int] = ()
    more: Sequence[str] = tuple(MORE)
    asked: Sequence[str] = ()
    only: bool = False
    texts: Sequence[str] = ()

    @classmethod
    def chosen(cls, columns: str | Iterable[str]) -> Self:
        """Just these columns. Commas part them, and `name` asks for the name of each function.

        >>> headings(Columns.chosen("n, qe, name, D-QE"))
        ['function', 'name', 'n', 'Q_E', 'D-QE']
        """
        words = list(filter(None, separate_texts(columns)))
        if not words:
            raise InputError("name at least one column, as in n,D,QE")
        asked = [word for word in words if word.lower() not in ("function", "name")]
        _distinct(tuple(asked), ())  # a mistake is refused before any work
        texts = ["name"] if "name" in map(str.lower, words) else []
        return cls((), more=(), asked=asked, only=True, texts=texts)

    def with_names(self, wanted: bool) -> Self:
        """Rows that the user named keep their names among chosen columns."""
        return self._replace(texts=["name"]) if wanted and self.only else self

    @property
    def legend(self) -> str:
        return CHOSEN_LEGEND if self.only else LEGEND

    @property
    def quantities(self) -> list[Quantity]:
        """Those that were asked for, and that a record does not have anyway."""
        if self.only:
            return _distinct(tuple(self.asked), ())
        present = (*_LEADING, *MORE, *(f"p{t}" for t in self.solved))
        return _distinct(tuple(self.asked), present)

    def briefly(self) -> "Columns":
        """With only those of `more` that were asked for."""
        names = {Quantity.parse(text).name for text in self.asked}
        return self._replace(more=[name for name in self.more if name in names])


@lru_cache(maxsize=16)
def _distinct(texts: tuple[str, ...], without: tuple[str, ...]) -> list[Quantity]:
    by_name = {quantity.name: quantity for quantity in map(Quantity.parse, texts)}
    return [quantity for name, quantity in by_name.items() if name not in without]


def queries_shown(function: BooleanFunction) -> int:
    """The success columns that a function is given before anything is solved."""
    most = function.arity - 1
    return min(most, _PROMISE_QUERIES) if function.listed else most


def definition(text: str, function: BooleanFunction) -> str:
    """A string that needs no file or store, if `text` does, or if a spreadsheet would spoil it."""
    if re.fullmatch("id:[0-5]:[0-9]+", text):  # most rows, and not worth reading twice
        return ""
    with suppress(InputError):
        if re.search(r"[^\d\s_.*-]", text) and parse_string(printable(text)) == function:
            return ""
    return function.text


def row_for(text: str, function: BooleanFunction, name: str, summary: Summary) -> ResultRow:
    name = given_name(function) or name
    return ResultRow(text, name, function.arity, summary, definition=definition(text, function))


def record(row: ResultRow, columns: Columns) -> dict[str, Field]:
    """A row for programs to read. Only a proof makes a success probability 1."""
    if columns.only:
        return _chosen_record(row, columns)
    summary, known = row.summary, row.summary.upper is not None
    data: dict[str, Field] = {"function": row.function, "name": row.name, "n": row.n}
    for name in ("D", "degree", "f2_degree", "nonadaptive"):
        data[name] = summary.whole(name)
    data |= {"lower": summary.lower if known else None, "upper": summary.upper}
    data |= {"estimate": summary.estimate, "standing": summary.standing if known else None}
    for t in columns.solved:
        data |= {f"success_{t}": None, f"standing_{t}": None}
        if solution := summary.solution(t):
            data[f"success_{t}"] = _rounded_down(solution.success)
            data[f"standing_{t}"] = solution.standing
    for t in columns.screened:
        data[f"exact_{t}"] = exactness(summary, t) if known else None
    data["failure"] = row.failure
    data |= {"pairs": summary.whole("pairs_depth"), "parity": summary.whole("parity_depth")}
    star = summary.star
    data |= {"beats": bool(star), "atlas": bool(summary.from_atlas)}
    data |= {"definition": row.definition, "star": star}
    for quantity in columns.quantities:
        measure, value = quantity.column and quantity.column.measure, row.value(quantity)
        key = measure.key if measure else quantity.name
        data[key] = value_json(value)
        data[f"standing_{key}"] = value.standing if value else "not applicable"
    return data


def _rounded_down(success: float) -> float:
    return math.floor(success * _SUCCESS_SCALE) / _SUCCESS_SCALE


def _chosen_record(row: ResultRow, columns: Columns) -> dict[str, Field]:
    """Each key is a column as the user wrote it."""
    data: dict[str, Field] = {"function": row.function}
    data |= {text: getattr(row, text) for text in columns.texts}
    data |= {quantity.text: _chosen_field(row, quantity) for quantity in columns.quantities}
    return data | {f"exact_{t}": exactness(row.summary, t) for t in columns.screened}


def _chosen_field(row: ResultRow, quantity: Quantity) -> Field:
    """No standing is beside it, so a numerical value is a float, and Q_E has to be proven."""
    if quantity.queries:
        solution = row.summary.solution(quantity.queries)
        return None if solution is None else _rounded_down(solution.success)
    value = row.value(quantity)
    if value is None or value.number is None or value.standing == PROVEN:
        return value_json(value)
    return None if QE in quantity.columns and not row.summary.proven else float(value.number)


def exactness(summary: Summary, queries: int) -> str:
    """Whether so many queries are exact, and how that is known."""
    if summary.upper is not None and queries >= summary.upper:
        return PROVEN_EXACT
    if queries < summary.lower:
        return PROVEN_NOT_EXACT
    verdicts = {True: f"{NUMERICAL} exact", False: f"{NUMERICAL} not exact", None: "undecided"}
    return verdicts[summary.seems_exact(queries)]


def headings(columns: Columns) -> list[str]:
    return [
        "function",
        *(columns.texts if columns.only else ("name", "D", "Q_E", "Q_E^na")),
        *(quantity.heading for quantity in columns.quantities),
        *(f"t={t}" for t in columns.solved),
        *(f"exact at {t}" for t in columns.screened),
        *columns.more,
    ]


def cells(row: ResultRow, columns: Columns) -> list[str]:
    """A row for people to read, under its `headings`. The legend explains its marks."""
    if columns.only:
        texts = [row.function, *(getattr(row, text) for text in columns.texts)]
        texts += [_chosen_cell(row, quantity) for quantity in columns.quantities]
        texts += [exactness(row.summary, t) for t in columns.screened]
        return list(map(printable, texts))
    summary, data = row.summary, record(row, Columns(()))
    data["atlas"] = "yes" if data["atlas"] else ""

    def field(key: str) -> str:
        return UNKNOWN if data[key] is None else str(data[key])

    exact = complexity_text(summary.lower, summary.upper, summary.estimate)
    if summary.upper is not None:
        exact += STARS[summary.marked_star]
    solutions = map(summary.solution, columns.solved)
    texts = [
        *(row.function, row.failure or row.name, field("D"), exact, field("nonadaptive")),
        *(value_text(row.value(quantity), digits=6) for quantity in columns.quantities),
        *(solution.text() if solution else "" for solution in solutions),
        *(exactness(summary, t) for t in columns.screened),
        *(field(MORE[name]) for name in columns.more),
    ]
    return list(map(printable, texts))


def _chosen_cell(row: ResultRow, quantity: Quantity) -> str:
    if quantity.queries:
        solution = row.summary.solution(quantity.queries)
        return solution.text() if solution else UNKNOWN
    return value_text(row.value(quantity), digits=6)
