"""The function that a grid holds under one layout, or why it holds none."""

import re
from dataclasses import replace
from itertools import pairwise

from qqtui.functions.bits import bit_string
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.outputs import Output
from qqtui.functions.readers import building
from qqtui.functions.readers.building import CubeList, located
from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.faults import MisfitError, TableError
from qqtui.functions.readers.table import names
from qqtui.functions.readers.table.cells import integer_of
from qqtui.functions.readers.table.columns import Survey, TableColumn, cubes
from qqtui.functions.readers.table.grid import Grid, Row
from qqtui.functions.readers.table.layouts.rows import Layout
from qqtui.functions.readers.table.outputs import doubts_about_list, read_outputs
from qqtui.support import limits
from qqtui.support.errors import quoted

_Outputs = list[Output | None]


def read_layout(grid: Grid, layout: Layout, choice: Choice) -> BooleanFunction:
    """Raises MisfitError if another layout may yet fit."""
    refuse_short_rows(grid, layout.inputs + layout.outputs)
    if grid.default and (layout.key == "order" or len(layout.outputs) > 1):
        cause = "an output for all other inputs needs rows that each give an input and one output"
        raise TableError(f"{grid.source}, {grid.unit} {grid.default.line}", cause)
    if layout.key == "order":
        grid, columns = _with_blank_lines(grid, layout.outputs)
        layout = layout._replace(outputs=columns)
    keys = _input_cubes(grid, layout.inputs) if layout.key == "bits" else []
    has_signs = layout.key == "bits" and any(column.has_signs for column in layout.inputs)
    functions = []
    for column in layout.outputs:
        outputs, default, notes = _outputs(grid, column, choice, has_signs)
        if layout.key == "order":
            with located(grid.source):
                function = building.in_order(outputs)
            notes += doubts_about_list(column.cells, is_named=bool(column.name))
        elif layout.key == "bits":
            function = _from_cubes(grid, keys, outputs, default)
        else:
            function = _from_numbers(grid, layout, outputs, default, choice)
        functions.append(function.named("", *notes))
    return building.joined(functions, grid.source)


def _outputs(
    grid: Grid, column: TableColumn, choice: Choice, inputs_are_signs: bool
) -> tuple[_Outputs, Output | None, list[str]]:
    """The output in each row, that on all other inputs, and notes on how they were read."""
    cells, notes = list(column.cells), []
    if grid.default:
        cells.append(grid.default.cell)

    def place(k: int) -> str:
        if k < len(grid.rows) or grid.default is None:
            return grid.place(k)
        return f"{grid.source}, {grid.unit} {grid.default.line}"

    if inputs_are_signs:
        which = "inputs"
        signs = TableColumn(0, "", tuple(cells))
        if signs.has_signs and signs.width == 1 and not choice.words & {"signed", "dontcare"}:
            cells, which = cubes([signs]), "inputs and outputs"
        notes.append(f"{which} as signs: +1 is the bit 0, and -1 is the bit 1")
    outputs, more = read_outputs(cells, place, choice, grid.typed)
    default = outputs.pop() if grid.default else None
    if default is not None:
        notes.append(f"every other input has the output {default}")
    return outputs, default, notes + more


def _ragged(grid: Grid, k: int, width: int) -> TableError:
    model = "the header" if grid.header else f"{grid.unit} {grid.rows[0].line}"
    cause = f"ragged row; {grid.rows[k].extent} cells where {model} has {width}"
    return TableError(grid.place(k), cause)


def refuse_long_rows(survey: Survey) -> None:
    """A value beyond the last heading is a slip, and would be taken for the output."""
    grid = survey.grid
    width = Row(0, grid.header).extent or len(grid.rows[0].cells)
    for column in survey.columns[width:]:
        if not (column.text or column.empty):
            raise _ragged(grid, next(k for k, cell in enumerate(column.cells) if cell), width)


def refuse_short_rows(grid: Grid, columns: list[TableColumn]) -> None:
    """An empty cell is marked by its delimiter. A row that just stops is a slip."""
    needed = max(column.number for column in columns)
    for k, row in enumerate(grid.rows):
        if len(row.cells) < needed:
            raise _ragged(grid, k, needed)


def _input_cubes(grid: Grid, columns: list[TableColumn]) -> list[str]:
    n = sum(column.width or 1 for column in columns)
    limits.require(n, limits.PROBLEM_BITS, f"input bits in {grid.source}")
    for column in columns:
        if not column.width:
            raise _no_input(grid, column, alone=len(columns) == 1)
    signs = [column for column in columns if column.has_signs]
    if signs and not all(column.could_be_signs for column in columns):
        raise MisfitError(
            f"{grid.source}, column {signs[0].number}",
            "these inputs are signs, and others are bits",
            "Write all as 0 and 1, or all as +1 and -1",
        )
    return cubes(columns)


def _no_input(grid: Grid, column: TableColumn, alone: bool) -> TableError:
    """The error for the first cell of a column that is no input like the others."""
    widths = [len(column.bits[cell] or "") for cell in column.cells]
    has_stray_sign = "-1" in column.distinct and min(widths) == 1
    k = column.cells.index("-1") if has_stray_sign else widths.index(min(widths))
    place, cell = f"{grid.place(k)}, column {column.number}", column.cells[k]
    if widths[k] and not has_stray_sign:
        if not (alone or grid.header) and set(widths[1:]) == {1}:
            cause = "this row has longer strings of bits than the rest"
            return TableError(grid.place(0), cause, "If it names the columns, write FILE#header")
        return TableError(
            place,
            f"{quoted(cell)} is shorter than the {max(widths)} bits of another row",
            f"A spreadsheet may have dropped leading zeros: then write FILE#binary={max(widths)}, "
            "with the true number of bits. If these are decimal numbers, write FILE#decimal=N",
        )
    advice = "To choose the columns, write FILE#INPUTS:OUTPUT, as in FILE#1-3:5"
    if alone and cell.isdigit():
        advice = "For inputs of N bits write FILE#decimal=N, or FILE#weight=N for weights"
    return MisfitError(place, f"{quoted(cell) if cell else 'an empty cell'} is not 0 or 1", advice)


def _from_cubes(
    grid: Grid, keys: list[str], outputs: _Outputs, default: Output | None
) -> BooleanFunction:
    terms = CubeList(len(keys[0]), grid.source, grid.unit)
    for row, cube, output in zip(grid.rows, keys, outputs, strict=True):
        terms.add(row.line, cube, output)
    return terms.finish(default)


def _from_numbers(
    grid: Grid, layout: Layout, outputs: _Outputs, default: Output | None, choice: Choice
) -> BooleanFunction:
    """One column gives each input as a number, or gives its Hamming weight."""
    (column,), key = layout.inputs, layout.key
    numbers = [_number(grid, k, cell, key) for k, cell in enumerate(column.cells)]
    n, notes = choice.n if choice.key else max(numbers), list[str]()
    if key == "decimal" and not choice.key:
        numbers, notes = _counted(grid, column, numbers)
        n = max(numbers).bit_length()
    limits.require(n, limits.PROBLEM_BITS, f"input bits in {grid.source}")
    for k, number in enumerate(numbers):
        if number > (n if key == "weight" else (1 << n) - 1):
            raise TableError(grid.place(k), f"{quoted(column.cells[k])} is too large for {n} bits")
    if key == "weight":
        return _from_weights(grid, numbers, outputs, default, n, bool(choice.key))
    function = _from_cubes(grid, [bit_string(n, x) for x in numbers], outputs, default)
    return function.named("", f"inputs as {key} numbers, x1 the most significant bit", *notes)


def _number(grid: Grid, row: int, cell: str, key: str) -> int:
    number = integer_of(cell)
    if key == "binary":
        digits = cell if number is None else str(number)
        number = int(digits, 2) if re.fullmatch("[01]+", digits) else None
    if number is None or number < 0:
        raise TableError(grid.place(row), f"{quoted(cell)} is no {key} of an input")
    return number


def _from_weights(
    grid: Grid,
    weights: list[int],
    outputs: _Outputs,
    default: Output | None,
    n: int,
    n_is_stated: bool,
) -> BooleanFunction:
    """`weights` has the weight in each row."""
    first_row: dict[int, int] = {}
    for k, weight in enumerate(weights):
        if outputs[other := first_row.setdefault(weight, k)] != outputs[k]:
            lines = (f"{grid.unit} {grid.rows[row].line}" for row in (k, other))
            raise TableError(grid.source, " conflicts with ".join(lines))
    if grid.default and not n_is_stated:
        cause = "with an output for all other weights, the number of bits is not known"
        raise TableError(grid.source, cause, "Write FILE#weight=N for N bits")
    notes = ["a row for each Hamming weight"]
    if len(first_row) <= n and not n_is_stated:
        notes.append(
            f"warning: some weights are missing, and the largest, {n}, is taken as the number of "
            "bits; write FILE#weight=N for N bits"
        )
    values = [outputs[first_row[w]] if w in first_row else default for w in range(n + 1)]
    with located(grid.source):
        return building.by_weight(values).named("", *notes)


def _counted(grid: Grid, column: TableColumn, numbers: list[int]) -> tuple[list[int], list[str]]:
    """Numbers beside the outputs are the inputs, if they are all those of some number of bits."""
    size, top, name = len(numbers), max(numbers), column.name
    if numbers == list(range(1, size + 1)):
        numbers = list(range(size))
    as_weights = f"FILE#weight={top}"
    fitting_name = not name or names.names_index(name) or names.names_input_number(name)
    is_whole_cube = size.bit_count() == 1 and max(numbers) == size - 1 and not grid.default
    if is_whole_cube and (fitting_name or top == size):
        if top == size or (grid.header and name.lower() != "n"):
            return numbers, []
        doubt = f"{column.title} is read as the input's number; for weights write {as_weights}"
        return numbers, [f"warning: {doubt}"]
    raise TableError(
        grid.source,
        f"{column.title} could give each input's number, or its Hamming weight",
        f"Write FILE#decimal={top.bit_length()} or {as_weights}, with the true number of bits",
        "For numbers pass n=, the number of bits",
    )


def _with_blank_lines(grid: Grid, columns: list[TableColumn]) -> tuple[Grid, list[TableColumn]]:
    """In a lone column a spreadsheet saves an empty cell as a blank line. The count tells which."""
    lines = [row.line for row in grid.rows]
    blanks, size = grid.blank_lines, len(lines)
    inner = [line for line in blanks if line < lines[-1]]
    gaps = {after - before for before, after in pairwise(lines)}
    is_spaced = gaps == {2} or (len(gaps) == 1 and gaps != {1} and size > 2)
    if len(columns) > 1 or not blanks or (is_spaced and size.bit_count() == 1):
        return grid, columns
    fits = {size + len(some) for some in ([], inner, blanks) if (size + len(some)).bit_count() == 1}
    if fits <= {size} or (size in fits and size <= 2 and not inner):
        return grid, columns
    if fits != {size + len(inner)}:
        raise TableError(
            f"{grid.source}, line {blanks[0]}",
            "blank lines could be spacing, or inputs outside the promise",
            "Delete them, or write * on them",
        )
    (column,) = columns
    cells = dict.fromkeys(inner, "") | dict(zip(lines, column.cells, strict=True))
    rows = [Row(line, [cells[line]]) for line in sorted(cells)]
    return replace(grid, rows=rows), [
        TableColumn(1, column.name, tuple(row.cells[0] for row in rows))
    ]
