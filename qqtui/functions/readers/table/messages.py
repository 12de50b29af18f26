"""What a user is told about a table: the role of each part, doubts, and rival readings."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.readers import building
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table import names
from qqtui.functions.readers.table.cells import is_plain
from qqtui.functions.readers.table.columns import Survey, TableColumn, cubes, lists_every_input
from qqtui.functions.readers.table.defaults import speaks_of_other_inputs
from qqtui.functions.readers.table.grid import Grid
from qqtui.functions.readers.table.layouts.rows import Layout
from qqtui.functions.readers.table.maps import matrix_advice
from qqtui.support.errors import printable, quoted
from qqtui.support.plurals import noun_for

_SHOWN_SPANS = 6
_NAMED_COLUMNS = 8
_NAMED_OUTPUTS = 4
_CAPTION = re.compile(
    r"(?i)\b(table|page|fig(ure)?|section|chapter|example|exercise|version)\W*\d+"
)


def _spans(numbers: Iterable[int], most: int = _SHOWN_SPANS) -> str:
    """Such as `1-3,5`."""
    runs = [[k for _, k in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    texts = [str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs]
    return ",".join(texts if len(texts) <= most else [*texts[:most], "…"])


def titles(columns: Sequence[TableColumn]) -> str:
    if not all(column.name for column in columns) or len(columns) > _NAMED_COLUMNS:
        return f"{noun_for(len(columns), 'column')} {_spans(column.number for column in columns)}"
    return ", ".join(column.title for column in columns)


def _selector(inputs: Sequence[TableColumn], output: TableColumn) -> str:
    return f"FILE#{_spans((column.number for column in inputs), len(inputs))}:{output.number}"


def refusal(grid: Grid, layouts: list[Layout]) -> TableError:
    """Each reading, with what to put after the path to choose it."""
    has_several = any(len(layout.outputs) > 1 for layout in layouts)
    ways = [_way(layout, has_several and layout is layouts[0]) for layout in layouts]
    if len(ways) == 1:
        described, how = ways[0]
        return TableError(grid.source, f"it has {described}", f"Write {how}")
    listed = [f"{described}: write {how}" for described, how in ways]
    if matrix := matrix_advice(grid):
        listed.append(matrix)
    advice = "\n  ".join([f"There are {len(ways)} ways:", *listed])
    return TableError(grid.source, "it has more than one reading", advice)


def _way(layout: Layout, is_promise: bool) -> tuple[str, str]:
    """A layout in words, and the choices that select it."""
    inputs = f"inputs {titles(layout.inputs)}" if layout.inputs else "inputs in order"
    outputs = titles(layout.outputs)
    if len(layout.outputs) == 1:
        how = "FILE#promise" if is_promise else _selector(layout.inputs, layout.outputs[0])
        return f"{inputs} and the output {outputs}", how
    choices = [
        column.name if column.name.isidentifier() and layout.evidence != "count" else str(k)
        for k, column in enumerate(layout.outputs[:_NAMED_OUTPUTS], 1)
    ]
    how = " or ".join(f"FILE#{choice}" for choice in choices)
    return f"{inputs} and several outputs, {outputs}", f"{how}, or FILE#all for all of them as one"


def sets_or_map(grid: Grid, along: str) -> TableError:
    return TableError(
        grid.source,
        f"each {along} could be the set of inputs with one output, or each row an input and its "
        "output",
        "Name the sets no and yes, or write FILE#sets; for the other reading write FILE#promise",
    )


def roles(survey: Survey, layout: Layout) -> list[str]:
    """The role of every line and column."""
    grid, notes = survey.grid, []
    if layout.key == "bits" and all(c.name and c.width == 1 for c in layout.inputs):
        notes += building.variables_note([column.name for column in layout.inputs])
    elif layout.inputs:
        notes.append(f"inputs: {titles(layout.inputs)}")
    if layout.inputs or grid.header:
        notes.append(f"output: {titles(layout.outputs)}")
    more = []
    if grid.header_line and not any(column.name for column in survey.columns):
        more.append(f"line {grid.header_line} (column numbers)")
    used, by_role = {*layout.inputs, *layout.outputs}, dict[str, list[TableColumn]]()
    for column in survey.columns:
        if column not in used:
            by_role.setdefault(survey.aside.get(column, "not chosen"), []).append(column)
    more += [f"{titles(columns)} ({role})" for role, columns in by_role.items()]
    return notes + set_aside(grid, more)


def set_aside(grid: Grid, more: Sequence[str] = ()) -> list[str]:
    """A note on the lines that are no part of the table, and on `more`, if there are any."""
    by_role: dict[str, list[int]] = {}
    for line, role, _ in sorted(grid.aside):
        by_role.setdefault(role, []).append(line)
    parts = [f"{noun_for(len(k), 'line')} {_spans(k)} ({role})" for role, k in by_role.items()]
    return ["set aside: " + printable(", ".join([*parts, *more]))] if parts or more else []


def doubts_about_lines(grid: Grid, function: BooleanFunction) -> list[str]:
    """A line that may hold an output is never set aside in silence, if some input lacks one.

    It is refused if it is just a word and an output, and otherwise gets a warning.
    """
    if function.total:
        return []
    for line, role, text in grid.aside:
        words = re.findall(r"[-\w.]*\w", _CAPTION.sub("", text))
        outputs = [word for word in words if _could_be_output(word, function)]
        is_footer = role == "footer" and bool(outputs)
        if is_footer and len(words) == 2:
            raise TableError(
                f"{grid.source}, line {line}",
                f"{quoted(text)} could be a footer, or give an output",
                f"For all other inputs write `otherwise {outputs[0]}`; before a footer put #",
            )
        if is_footer or speaks_of_other_inputs(text):
            return [
                f"warning: line {line} ({role}) is set aside, though it may give an output; for "
                "all other inputs, end the table with a line such as `otherwise 0`"
            ]
    return []


def _could_be_output(word: str, function: BooleanFunction) -> bool:
    is_small = is_plain(word) and (len(word) == 1 or word.isalpha())
    return is_small or word in map(str, function.outputs)


def doubts_about_remarks(survey: Survey, layout: Layout) -> Iterator[str]:
    """Labels that the header sets aside, though they could be the output, and say more than it."""
    output = layout.outputs[0]
    for column, role in survey.aside.items():
        if role not in ("remarks", "row names") or column is output or not column.could_be_labels:
            continue
        is_class, is_remark = names.names_class(column.name), names.names_remark(column.name)
        if len(column.distinct) < len(column.cells):  # labels recur, and prose seldom does
            is_doubtful = is_class or (role == "remarks" and not is_remark)
        else:
            is_doubtful = is_class and not is_remark
        pairs = set(zip(column.cells, output.cells, strict=True))
        if is_doubtful and not len(pairs) == len(column.distinct) == len(output.distinct):
            both = sorted([*layout.inputs, output], key=lambda each: each.number)
            yield (
                f"{column.title} is set aside, though it could be the output; then write "
                f"{_selector(layout.inputs, column)}, or {_selector(both, column)} if "
                f"{output.title} is an input"
            )


def doubts_about_columns(grid: Grid, layout: Layout, function: BooleanFunction) -> Iterator[str]:
    """Readings that the rule passes over, but that the table's author may still have meant."""
    inputs, output, rows = layout.inputs, layout.outputs[0], len(grid.rows)
    heads = [column.name.lower() for column in inputs]
    expected = [f"x{i + 1}" for i in range(len(heads))]
    if heads != expected and set(heads) == set(expected) and not function.symmetric:
        ordered = [inputs[heads.index(name)] for name in expected]
        yield (
            "the columns are taken from left to right, whatever their names; to follow the names "
            f"write {_selector(ordered, output)}"
        )
    if names.stem(output.name) and names.in_family(inputs[-1].name, output.name):
        yield f"{output.title} is named like an input, and is read as the output"
    if rows >= 1 << function.n or grid.default:
        return
    if len(set(heads)) < len(heads) and all(len(head) == 1 for head in heads):
        yield f"line {grid.header_line} repeats a name, and is read as the header and not as a row"
    digits = rows * (function.n + max(output.width, 1))
    same_widths = len({column.width for column in (*inputs, output)}) == 1
    if digits.bit_count() == 1 and not any(heads) and same_widths:
        yield "each row is read as an input and its output, and not as part of a matrix"
    k = rows.bit_length() - 1
    if 1 < k < len(inputs) and rows == 1 << k and _is_fixed_by_the_others(inputs, k):
        yield (
            f"{inputs[k].title} is read as an input, though the columns before it fix its "
            f"value; if it is a step in the working, write {_selector(inputs[:k], output)}"
        )


def _is_fixed_by_the_others(inputs: list[TableColumn], k: int) -> bool:
    """Whether the first k columns list each input once, and the next is not named as theirs are."""
    near = [column.name for column in inputs[k - 1 : k + 2]]
    is_indexed = names.stem(near[1]) or "(" in near[1]
    is_in_register = is_indexed and any(map(names.in_family, near, near[1:]))
    if is_in_register or not inputs[k].distinct.isdisjoint("-*xX"):
        return False
    return lists_every_input(inputs[:k]) and len(set(cubes(inputs[:k]))) == 1 << k
