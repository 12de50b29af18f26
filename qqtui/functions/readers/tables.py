"""Tables in rows and columns, from any source. There is one rule.

Every line and every column gets a role, and the reading lists those that hold no part of the
function. Each layout that the names, the separators or the rows suggest is tried. If just one is
a function, it is the reading. If two are, the table is refused, with the way to choose each.
"""

import re

from qqtui import limits
from qqtui.errors import InputError, quoted
from qqtui.functions.bits import bit_string
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.outputs import Output
from qqtui.functions.readers import account, building, headings
from qqtui.functions.readers.building import MisfitError, Terms, located
from qqtui.functions.readers.cells import integer_of, read_outputs
from qqtui.functions.readers.choice import Choice, chosen_outputs, find_output
from qqtui.functions.readers.grid import Grid, Row
from qqtui.functions.readers.layouts import Column, Layout, Survey, columns_of, cubes
from qqtui.functions.readers.shapes import one_line, straightened, with_blank_lines


def read_table(grid: Grid, choice: Choice) -> BooleanFunction:
    if not choice.of_columns and (whole := one_line(grid)):
        survey = Survey(grid, columns_of(grid))
        return whole.named("", *account.roles(grid, survey, survey.plain()))
    grid, notes = straightened(grid, choice)
    survey = Survey(grid, columns_of(grid))
    _refuse_long_rows(grid, survey)
    fitting: list[tuple[Layout, BooleanFunction]] = []
    misfits = []
    layouts = _chosen(survey, choice, grid.source)
    if any(len(layout.outputs) > 1 for layout in layouts) and "all" not in choice:
        _refuse_short_rows(grid, Layout([], [c for c in survey.data if not c.text] or survey.data))
        usable = [
            each for each in layouts if each.key != "bits" or all(c.width for c in each.inputs)
        ]
        raise account.refusal(grid, usable or layouts)
    for layout in layouts:
        try:
            fitting.append((layout, _function(grid, layout, choice)))
        except MisfitError as misfit:
            misfits.append(misfit)
    if not fitting:
        raise misfits[0]
    if len({function for _, function in fitting}) > 1:
        raise account.refusal(grid, [layout for layout, _ in fitting])
    layout, function = fitting[0]
    notes += account.roles(grid, survey, layout)
    if layout.key == "bits" and not choice.of_columns:
        notes += [f"warning: {doubt}" for doubt in account.doubts(grid, layout, function)]
    return function.named("", *notes)


def _chosen(survey: Survey, choice: Choice, source: str) -> list[Layout]:
    """The layouts that agree with what follows `#`."""
    if choice.inputs is not None:
        inputs, outputs = (_listed(survey, text, source) for text in (choice.inputs, choice.output))
        if len(outputs) != 1 or len({*inputs, *outputs}) <= len(inputs):
            raise InputError(f"{source}: write #INPUTS:OUTPUT with one output, and no column twice")
        layouts = [Layout(inputs, outputs, "bits" if inputs else "order")]
    elif "promise" in choice:
        layouts = [survey.plain()]
    else:
        layouts = survey.layouts()
        several = [layout for layout in layouts if len(layout.outputs) > 1]
        if "all" in choice:
            layouts = several or layouts
        elif choice.output:
            layouts = _with_output(survey, layouts, choice, source)
    if choice.key and len(layouts[0].inputs) != 1:
        raise InputError(f"{source}: #{choice.key}= needs the inputs in one column")
    return [layouts[0]._replace(key=choice.key)] if choice.key else layouts


def _with_output(
    survey: Survey, layouts: list[Layout], choice: Choice, source: str
) -> list[Layout]:
    found = []
    for layout in sorted(layouts, key=lambda layout: len(layout.outputs) == 1):
        if (k := find_output([c.name for c in layout.outputs], choice.output)) is not None:
            found.append(layout._replace(outputs=[layout.outputs[k]]))
            # The last column's name fits one output and several alike: it does not choose.
            if layout.evidence and (layout.evidence != "count" or choice.output.isdigit()):
                break
    if found:
        return found
    named = [column for column in survey.columns if column.name.lower() == choice.output.lower()]
    if len(named) != 1:
        widest = max(layouts, key=lambda layout: len(layout.outputs))
        chosen_outputs([column.title for column in widest.outputs], choice, source)
    others = [column for column in survey.data if column is not named[0]]
    return [Layout([c for c in others if c.number < named[0].number] or others, named)]


def _listed(survey: Survey, text: str, source: str) -> list[Column]:
    """The columns in a list such as `a,b` or `2-5,7`."""
    columns, found = survey.columns, []
    for part in filter(None, map(str.strip, text.split(","))):
        if span := re.fullmatch("([0-9]{1,9})(?:-([0-9]{1,9}))?", part):
            low, high = int(span[1]), int(span[2] or span[1])
            some = columns[low - 1 : high] if 0 < low <= high <= len(columns) else []
        else:
            k = find_output([column.name for column in columns], part)
            some = [] if k is None else [columns[k]]
        if not some:
            raise InputError(f"{source} has no column {quoted(part)}; use 1 to {len(columns)}")
        found += some
    return found


def _function(grid: Grid, layout: Layout, choice: Choice) -> BooleanFunction:
    _refuse_short_rows(grid, layout)
    if layout.key == "order":
        grid, columns = with_blank_lines(grid, layout.outputs)
        layout = layout._replace(outputs=columns)
    keys = _cubes(grid, layout) if layout.key == "bits" else []
    functions = []
    for column in layout.outputs:
        outputs, notes = read_outputs(column.cells, grid.place, choice, grid.typed)
        if layout.key == "order":
            with located(grid.source):
                function = building.in_order(outputs)
        elif layout.key == "bits":
            function = _from_cubes(grid, keys, outputs)
        else:
            function = _from_numbers(grid, layout, outputs, choice)
        functions.append(function.named("", *notes))
    return building.joined(functions, grid.source)


def _ragged(grid: Grid, k: int, width: int) -> InputError:
    model = "the header" if grid.header else f"{grid.unit} {grid.rows[0].line}"
    cells = grid.rows[k].extent
    return InputError(f"{grid.place(k)}: ragged row; {cells} cells where {model} has {width}")


def _refuse_long_rows(grid: Grid, survey: Survey) -> None:
    """A value beyond the last heading is a slip, and would be taken for the output."""
    first = grid.rows[0]
    width = Row(0, grid.header).extent or len(first.cells)
    beyond = [column for column in survey.columns[width:] if not (column.text or column.empty)]
    for column in beyond[:1]:
        raise _ragged(grid, next(k for k, cell in enumerate(column.cells) if cell), width)


def _refuse_short_rows(grid: Grid, layout: Layout) -> None:
    """An empty cell is marked by its delimiter. A row that just stops is a slip."""
    needed = max(column.number for column in layout.inputs + layout.outputs)
    for k, row in enumerate(grid.rows):
        if len(row.cells) < needed:
            raise _ragged(grid, k, needed)


def _cubes(grid: Grid, layout: Layout) -> list[str]:
    n = sum(column.width or 1 for column in layout.inputs)
    limits.require(n, limits.PROBLEM_BITS, f"input bits in {grid.source}")
    for column in layout.inputs:
        if not column.width:
            raise _no_input(grid, column, alone=len(layout.inputs) == 1)
    return cubes(layout.inputs)


def _no_input(grid: Grid, column: Column, alone: bool) -> InputError:
    widths = [len(column.bits[cell] or "") for cell in column.cells]
    signs = "-1" in column.distinct and 1 in widths
    k = column.cells.index("-1") if signs else widths.index(min(widths))
    place, cell = f"{grid.place(k)}, column {column.number}", column.cells[k]
    if widths[k] and not signs:
        return InputError(
            f"{place}: {quoted(cell)} is shorter than the {max(widths)} bits of another row. A "
            f"spreadsheet may have dropped leading zeros: then write FILE#binary={max(widths)}, "
            "with the true number of bits. If these are decimal numbers, write FILE#decimal=N"
        )
    how = "To choose the columns, write FILE#INPUTS:OUTPUT, as in FILE#1-3:5"
    if alone and cell.isdigit():
        how = "For inputs of N bits write FILE#decimal=N, or FILE#weight=N for weights"
    return MisfitError(f"{place}: {quoted(cell) if cell else 'an empty cell'} is not 0 or 1. {how}")


def _from_cubes(grid: Grid, keys: list[str], outputs: list[Output | None]) -> BooleanFunction:
    terms = Terms(len(keys[0]), grid.source, grid.unit)
    for row, cube, output in zip(grid.rows, keys, outputs, strict=True):
        terms.add(row.line, cube, output)
    return terms.finish()


def _from_numbers(
    grid: Grid, layout: Layout, outputs: list[Output | None], choice: Choice
) -> BooleanFunction:
    """One column gives each input as a number, or gives its Hamming weight."""
    (column,), key = layout.inputs, layout.key
    numbers = []
    for k, cell in enumerate(column.cells):
        number = integer_of(cell)
        if key == "binary":
            digits = cell if number is None else str(number)
            number = int(digits, 2) if re.fullmatch("[01]+", digits) else None
        if number is None or number < 0:
            raise InputError(f"{grid.place(k)}: {quoted(cell)} is no {key} of an input")
        numbers.append(number)
    n = choice.n if choice.key else max(numbers)
    notes: list[str] = []
    if key == "decimal" and not choice.key:
        numbers, notes = _counted(grid, column, numbers)
        n = max(numbers).bit_length()
    limits.require(n, limits.PROBLEM_BITS, f"input bits in {grid.source}")
    for k, number in enumerate(numbers):
        if number > n if key == "weight" else number >> n:
            raise InputError(
                f"{grid.place(k)}: {quoted(column.cells[k])} is too large for {n} bits"
            )
    if key != "weight":
        function = _from_cubes(grid, [bit_string(n, x) for x in numbers], outputs)
        return function.named("", f"inputs as {key} numbers, x1 the most significant bit", *notes)
    first: dict[int, int] = {}
    for k, weight in enumerate(numbers):
        if outputs[other := first.setdefault(weight, k)] != outputs[k]:
            raise InputError(f"{grid.place(k)} conflicts with {grid.unit} {grid.rows[other].line}")
    if len(first) <= n and not choice.key:
        notes.append(
            f"warning: some weights are missing, and the largest, {n}, is taken as the number of "
            "bits; write FILE#weight=N for N bits"
        )
    with located(grid.source):
        function = building.by_weight(
            [outputs[first[w]] if w in first else None for w in range(n + 1)]
        )
    return function.named("", "a row for each Hamming weight", *notes)


def _counted(grid: Grid, column: Column, numbers: list[int]) -> tuple[list[int], list[str]]:
    """Numbers beside the outputs are the inputs, if they are all those of some number of bits."""
    size, top, name = len(numbers), max(numbers), column.name
    if numbers == list(range(1, size + 1)):
        numbers = list(range(size))
    weights = f"FILE#weight={top}"
    known = not name or headings.names_index(name) or headings.names_input_number(name)
    if size.bit_count() == 1 and max(numbers) == size - 1 and (known or top == size):
        sure = top == size or (grid.header and name.lower() != "n")
        doubt = (
            f"warning: {column.title} is read as the input's number; for weights write {weights}"
        )
        return numbers, [] if sure else [doubt]
    raise InputError(
        f"{grid.source}: {column.title} could give each input's number, or its Hamming weight. "
        f"Write FILE#decimal={top.bit_length()} or {weights}, with the true number of bits"
    )
