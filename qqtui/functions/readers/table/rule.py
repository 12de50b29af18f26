"""The one rule for tables.

Every line and every column gets a role, and the reading lists those that hold no part of the
function. Each layout that is proposed is tried. If just one function comes of them, it is the
reading. If two do, the table is refused, with the way to choose each.
"""

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.faults import MisfitError, TableError
from qqtui.functions.readers.table import letters, messages, reading
from qqtui.functions.readers.table.choosing import chosen_layouts
from qqtui.functions.readers.table.columns import Survey
from qqtui.functions.readers.table.grid import Grid
from qqtui.functions.readers.table.layouts import blocks, rows, sets, sideways
from qqtui.functions.readers.table.layouts.rows import Layout
from qqtui.functions.readers.table.lookalikes import refuse_lookalikes
from qqtui.functions.readers.table.maps import matrix_advice


def read_table(grid: Grid, choice: Choice, n: int | None = None) -> BooleanFunction:
    """The function in a grid. `n` is its number of bits, if the source states that."""
    if "letters" in choice:
        return letters.read_letter_table(grid, choice)
    function = _sole_reading(grid, choice, n)
    return function.named("", *messages.doubts_about_lines(grid, function))


def _sole_reading(grid: Grid, choice: Choice, n: int | None) -> BooleanFunction:
    if choice.inputs is None and (stacked := blocks.stacked(grid)):
        return _by_rows(stacked, choice, "the blocks that stand side by side are read as one table")
    if as_sets := sets.proposed_sets(grid, choice):
        if not as_sets.certain:
            raise messages.sets_or_map(grid, as_sets.along)
        return sets.read_sets(as_sets, grid, n).named("", *messages.set_aside(grid))
    if not (choice.of_columns or grid.default) and (whole := sideways.one_line(grid)):
        survey = Survey(grid)
        return whole.named("", *messages.roles(survey, rows.plain(survey)))
    if sideways.is_sideways(grid, choice):
        note = "read sideways, a column for each input"
        return _by_rows(sideways.turned(grid), choice, note)
    refuse_lookalikes(grid, choice)
    return _by_rows(grid, choice)


def _by_rows(grid: Grid, choice: Choice, *notes: str) -> BooleanFunction:
    """The one function that the layouts with a row for each input give."""
    survey = Survey(grid)
    reading.refuse_long_rows(survey)
    layouts = chosen_layouts(survey, choice)
    if any(len(layout.outputs) > 1 for layout in layouts) and "all" not in choice:
        reading.refuse_short_rows(grid, [c for c in survey.data if not c.text] or survey.data)
        raise messages.refusal(grid, list(filter(_has_inputs, layouts)) or layouts)
    fitting, misfits = [], []
    for layout in layouts:
        try:
            fitting.append((layout, reading.read_layout(grid, layout, choice)))
        except MisfitError as misfit:
            misfits.append(misfit)
    if not fitting:
        first = misfits[0]
        raise TableError(first.place, first.cause, matrix_advice(grid) or first.advice)
    if len({function for _, function in fitting}) > 1:
        raise messages.refusal(grid, [layout for layout, _ in fitting])
    layout, function = fitting[0]
    function = function.named("", *notes, *messages.roles(survey, layout))
    if layout.key == "bits" and sum(column.width > 1 for column in layout.inputs) > 1:
        function = function.named("", f"a query reads one bit; {letters.HINT}")
    if choice.of_columns:
        return function
    doubts = list(messages.doubts_about_remarks(survey, layout))
    if layout.key == "bits":
        doubts += messages.doubts_about_columns(grid, layout, function)
    return function.named("", *(f"warning: {doubt}" for doubt in doubts))


def _has_inputs(layout: Layout) -> bool:
    return layout.key != "bits" or all(column.width for column in layout.inputs)
