"""Layouts with a row for each input. Each proposal is a function from the survey to layouts."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from qqtui.functions.readers.table import names
from qqtui.functions.readers.table.columns import (
    Survey,
    TableColumn,
    cubes,
    input_numbers,
    lists_every_input,
)
from qqtui.functions.readers.table.layouts.several_outputs import first_output
from qqtui.functions.readers.table.names import in_family, names_output, suggests_output

Key = Literal["bits", "weight", "decimal", "binary", "order"]
"""How a row gives its input. With `order` it does not, and the rows count up from 0...0."""


class Layout(NamedTuple):
    """`evidence` is what suggests several outputs: a separator, names, or the rows' count."""

    inputs: list[TableColumn]
    outputs: list[TableColumn]
    key: Key = "bits"
    evidence: str = ""


def layouts(survey: Survey) -> list[Layout]:
    """Every layout that the names, the separators or the rows suggest."""
    if len(survey.data) == 1:
        return [plain(survey)]
    return by_weight(survey) or outputs_only(survey) or list(_with_bits(survey))


def plain(survey: Survey) -> Layout:
    """The inputs, and then one output."""
    if len(survey.data) > 1:
        return Layout(survey.data[:-1], survey.data[-1:])
    return _without_input_bits(survey)


def _without_input_bits(survey: Survey) -> Layout:
    """All of the data are outputs. The inputs are the rows' numbers, if they have any."""
    numbered = [column for column in survey.margin if column.numbers][-1:]
    return Layout(numbered, survey.data, "decimal" if numbered else "order")


def by_weight(survey: Survey) -> list[Layout]:
    """A row for each Hamming weight, which a column is named for."""
    first, *rest = survey.data
    if len(rest) == 1 and names.names_weight(rest[0].name) and names_output(first.name):
        return [Layout(rest, [first], "weight")]
    is_weight = names.names_weight(first.name) or first.name.lower() == "w"
    if is_weight and (len(rest) == 1 or not first.width) and first.width <= 1:
        return [Layout([first], rest, "weight")]
    return []


def outputs_only(survey: Survey) -> list[Layout]:
    """Perhaps no column is an input, as in `sum,carry`. y, g and h are common names for one."""
    first = survey.data[0].name
    if not first.isalpha() or first.lower() in ("y", "g", "h"):
        return []
    if not all(suggests_output(c.name) and not names.stem(c.name) for c in survey.data):
        return []
    return [plain(survey), _without_input_bits(survey)._replace(evidence="names")]


def _with_bits(survey: Survey) -> Iterator[Layout]:
    """The proposals for inputs that are given as bits. An output's name rules some of them out."""
    data = survey.data
    named = [column for k, column in enumerate(data) if survey.is_surely_output(k)]
    others = [column for column in data if column not in named]
    last_is_named = data[-1] in named
    split = several_outputs(survey)
    if split and not last_is_named and set(named) & set(split.inputs):
        split = None
    named_elsewhere = bool(named and others) and not last_is_named and split is None
    if not (named_elsewhere and _last_is_like_an_input(survey)):
        yield plain(survey)
    if split:
        yield split
    if named_elsewhere or (last_is_named and _outputs_at_both_ends(survey, others)):
        yield Layout(others, named)
    elif not last_is_named:
        yield from output_in_the_margin(survey)
        yield from output_first(survey)
    elif names.is_weak_output(data[-1].name):
        yield from (Layout(data, [c]) for c in survey.margin if names.names_class(c.name))
    if split is None:
        yield from remarks_last(survey)


def _outputs_at_both_ends(survey: Survey, others: list[TableColumn]) -> bool:
    """Whether the first column is named as an output too, and the columns between fix its value."""
    first = survey.data[0]
    if others != survey.data[1:-1] or len(others) < 2 or first.name.lower() == "y":
        return False
    return all(column.width for column in others) and len(set(cubes(others))) == len(first.cells)


def _last_is_like_an_input(survey: Survey) -> bool:
    return in_family(survey.data[-2].name, survey.data[-1].name)


def _last_is_a_word_for_an_output(survey: Survey) -> bool:
    name = survey.data[-1].name
    return suggests_output(name) and not names.is_short(name)


def several_outputs(survey: Survey) -> Layout | None:
    """Fewer inputs and several outputs, if those inputs alone fix every other column."""
    if (found := first_output(survey)) is None:
        return None
    k, evidence = found
    return Layout(survey.data[:k], survey.data[k:], evidence=evidence)


def output_in_the_margin(survey: Survey) -> Iterator[Layout]:
    """What looks like the rows' names or numbers may be their outputs."""
    if _last_is_like_an_input(survey) or not _last_is_a_word_for_an_output(survey):
        for column in survey.margin:
            if not names.names_index(column.name):
                yield Layout(survey.data, [column])


def output_first(survey: Survey) -> Iterator[Layout]:
    """A first column that is unlike the others, by its name or by its order, may be the output."""
    first, *rest = survey.data
    if len(rest) == 1:
        stands_out = first.width <= 1 < rest[0].width
    else:
        stands_out = _counts_through(rest) and not _counts_through(survey.data[:-1])
    has_odd_name = all(names.is_short(c.name) for c in rest) and not names.is_short(first.name)
    is_suggested = suggests_output(first.name) and not _last_is_a_word_for_an_output(survey)
    may_be = stands_out or has_odd_name or is_suggested or _last_is_like_an_input(survey)
    if may_be and not in_family(first.name, rest[0].name):
        yield Layout(rest, [first])


def _counts_through(columns: list[TableColumn]) -> bool:
    """Whether the rows count through every input, up or down."""
    if not lists_every_input(columns):
        return False
    values = input_numbers(columns)
    return list(range(len(values))) in (values, values[::-1]) and len(values) > 2


def remarks_last(survey: Survey) -> Iterator[Layout]:
    """Text in the last column may be labels, or remarks on an output that comes before it."""
    *before, last = survey.data
    if not last.text or names_output(last.name) or len(before) < 2 or before[-1].width != 1:
        return
    is_unlike_inputs = bool(before[-1].name) and not in_family(before[-2].name, before[-1].name)
    lacks_heading = bool(before[-1].name) and not last.name
    if is_unlike_inputs or lacks_heading or "" in last.distinct or names.names_remark(last.name):
        yield Layout(before[:-1], before[-1:])
