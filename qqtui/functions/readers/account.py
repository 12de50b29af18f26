"""What a user is told about a table: the role of each part, doubts, and rival readings."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from qqtui.errors import InputError, printable
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.readers import building, headings
from qqtui.functions.readers.grid import Grid
from qqtui.functions.readers.layouts import Column, Layout, Survey, complete, cubes


def _spans(numbers: Iterable[int], most: int = 6) -> str:
    runs = [[k for _, k in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    texts = [str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs]
    return ",".join(texts[:most]) + ",…" * (len(texts) > most)


def _titles(columns: Sequence[Column]) -> str:
    if not all(column.name for column in columns) or len(columns) > 8:
        return f"column{'s' * (len(columns) > 1)} {_spans(column.number for column in columns)}"
    return ", ".join(column.title for column in columns)


def _selector(inputs: Sequence[Column], output: Column) -> str:
    return f"FILE#{_spans((column.number for column in inputs), len(inputs))}:{output.number}"


def refusal(grid: Grid, layouts: list[Layout]) -> InputError:
    """Each reading, with what to put after the path to choose it."""
    ways = []
    for layout in layouts:
        inputs = f"inputs {_titles(layout.inputs)}" if layout.inputs else "inputs in order"
        how = _selector(layout.inputs, layout.outputs[-1])
        if len(layout.outputs) == 1:
            if layout is layouts[0] and any(len(other.outputs) > 1 for other in layouts):
                how = "FILE#promise"
            ways.append(f"{inputs} and the output {_titles(layout.outputs)}: write {how}")
            continue
        names = [
            column.name if column.name.isidentifier() and layout.evidence != "count" else str(k)
            for k, column in enumerate(layout.outputs, 1)
        ]
        how = " or ".join(f"FILE#{name}" for name in names[:4])
        ways.append(
            f"{inputs} and several outputs, {_titles(layout.outputs)}: write {how}, "
            "or FILE#all for all of them as one"
        )
    if len(ways) == 1:
        return InputError(f"{grid.source} has {ways[0]}")
    return InputError("\n  ".join([f"{grid.source} can be read in {len(ways)} ways:", *ways]))


def roles(grid: Grid, survey: Survey, layout: Layout) -> list[str]:
    """The role of every line and column."""
    notes = []
    if layout.key == "bits" and all(c.name and c.width == 1 for c in layout.inputs):
        notes += building.variables_note([column.name for column in layout.inputs])
    elif layout.inputs:
        notes.append(f"inputs: {_titles(layout.inputs)}")
    if layout.inputs or grid.header:
        notes.append(f"output: {_titles(layout.outputs)}")
    used = {*layout.inputs, *layout.outputs}
    aside = [
        f"line{'s' * (len(k) > 1)} {_spans(k)} ({kind})" for kind, k in grid.aside.items() if k
    ]
    if grid.header_line and not any(column.name for column in survey.columns):
        aside.append(f"line {grid.header_line} (column numbers)")
    reasons: dict[str, list[Column]] = {}
    for column in (column for column in survey.columns if column not in used):
        reasons.setdefault(survey.aside.get(column, "not chosen"), []).append(column)
    aside += [f"{_titles(columns)} ({reason})" for reason, columns in reasons.items()]
    return notes + (["set aside: " + printable(", ".join(aside))] if aside else [])


def doubts(grid: Grid, layout: Layout, function: BooleanFunction) -> Iterator[str]:
    """Readings that the rule passes over, but that the table's author may still have meant."""
    inputs, output, rows = layout.inputs, layout.outputs[0], len(grid.rows)
    names = [column.name.lower() for column in inputs]
    expected = [f"x{i + 1}" for i in range(len(names))]
    if names != expected and set(names) == set(expected) and not function.symmetric:
        ordered = [inputs[names.index(name)] for name in expected]
        yield (
            "the columns are taken from left to right, whatever their names; to follow the names "
            f"write {_selector(ordered, output)}"
        )
    if headings.stem(output.name) and headings.in_family(inputs[-1].name, output.name):
        yield f"{output.title} is named like an input, and is read as the output"
    if rows >= 1 << function.n:
        return
    digits = rows * (function.n + max(output.width, 1))
    if (
        digits.bit_count() == 1
        and not any(names)
        and len({c.width for c in (*inputs, output)}) == 1
    ):
        yield "each row is read as an input and its output, and not as part of a matrix"
    k = rows.bit_length() - 1
    if 1 < k < len(inputs) and rows == 1 << k and inputs[k].distinct.isdisjoint("-*xX"):
        near = names[k - 1 : k + 2]
        register = headings.stem(names[k]) and any(map(headings.in_family, near, near[1:]))
        if not register and complete(inputs[:k]) and len(set(cubes(inputs[:k]))) == rows:
            yield (
                f"{inputs[k].title} is read as an input, though the columns before it fix its "
                f"value; if it is a step in the working, write {_selector(inputs[:k], output)}"
            )
