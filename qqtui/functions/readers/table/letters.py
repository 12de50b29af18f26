"""A table of letters, read with `#letters`: a query reads one input column, whatever it holds."""

import re
from collections.abc import Sequence

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles.letters import on_letters
from qqtui.functions.other_oracles.problem import Word
from qqtui.functions.outputs import Output
from qqtui.functions.readers.building import located
from qqtui.functions.readers.choice import ABOUT_OUTPUTS, Choice
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table import names, splitting
from qqtui.functions.readers.table.cells import is_value
from qqtui.functions.readers.table.choosing import listed_columns
from qqtui.functions.readers.table.columns import Survey
from qqtui.functions.readers.table.grid import Grid, Row
from qqtui.functions.readers.table.messages import titles
from qqtui.functions.readers.table.outputs import read_outputs
from qqtui.support.errors import InputError, LimitError

HINT = "to read each input column as one letter, put #letters after the path"
_WILDCARDS = frozenset("*-?")
_NO_ROW = re.compile(r"\s*(#|[-=|:+\s]*---[-=|:+\s]*$)")  # a comment, or a ruled line


def _lines_and_delimiter(text: str) -> tuple[list[str], str]:
    """Letters need not look like values, so the delimiter is the first that every line has."""
    lines = ["" if _NO_ROW.match(line) else line for line in text.split("\n")]
    first = [line for line in lines[: splitting.SAMPLE] if line.strip()]
    return lines, next((mark for mark in "\t;,|&" if all(mark in line for line in first)), " ")


def letter_grid(text: str, source: str, choice: Choice) -> Grid:
    """The rows of a table of letters, under its header if it has one."""
    lines, delimiter = _lines_and_delimiter(text)
    grid = Grid(source, [], list(splitting.split(lines, delimiter, source)))
    if not grid.rows:
        raise TableError(source, "it has no rows")
    if "header" in choice or ("noheader" not in choice and _starts_with_names(grid)):
        grid.header = grid.rows.pop(0).cells
    return grid


def _starts_with_names(grid: Grid) -> bool:
    """Whether the first row names the columns. If it could also be an input, that is refused."""
    first, *below = grid.rows
    *inputs, last = first.filled or [""]
    later_outputs = {cell for row in below for cell in row.filled[-1:]}
    later_letters = {cell for row in below for cell in row.filled[:-1]}
    if not inputs or len(set(inputs)) < len(inputs):
        return False
    are_new = not any(cell.isdigit() or cell in later_letters for cell in inputs)
    if not (last in later_outputs or last.isdigit()):
        is_named = names.names_output(last) or any(map(names.in_family, inputs, inputs[1:]))
        outputs_recur = 2 * len(later_outputs) < len(below)
        if is_named or (are_new and outputs_recur) or all(map(str.isdigit, later_outputs)):
            return True
    if not are_new:
        return False
    cause = "this row could name the columns, or be an input"
    raise TableError(grid.place(0), cause, "Put #header or #noheader after the path")


def read_letter_table(grid: Grid, choice: Choice) -> BooleanFunction:
    variables, promise, notes = _contents(grid, choice)
    with located(grid.source):
        return on_letters(variables, promise).named("", *notes)


def _contents(grid: Grid, choice: Choice) -> tuple[list[str], dict[Word, Output], list[str]]:
    """The names of the inputs, the output of each word, and notes on the reading.

    The output is the last column and the others are inputs, unless the choice names them.
    """
    choice.allow(
        grid.source, "letters", "header", "noheader", "output", "INPUTS:OUTPUT", *ABOUT_OUTPUTS
    )
    if not grid.rows:
        raise TableError(grid.source, "it has a header and no rows")
    width = Row(0, grid.header).extent or grid.rows[0].extent
    for k, row in enumerate(grid.rows):
        if not row.extent <= width <= len(row.cells):
            raise TableError(grid.place(k), f"ragged row; {row.extent} cells in place of {width}")
    survey = Survey(grid)
    # Under a header, a first column with no name is an index of the rows.
    index = survey.columns[:1] if any(grid.header) and not grid.header[0] else []
    columns = [column for column in survey.columns if not (column.empty or column in index)]
    chosen = listed_columns(survey, choice.output) if choice.output else columns[-1:]
    inputs = [column for column in columns if column not in chosen]
    if choice.inputs is not None:
        inputs = listed_columns(survey, choice.inputs)
    if len(chosen) != 1 or not inputs or chosen[0] in inputs:
        raise TableError(grid.source, "a table of letters needs input columns, and one output")
    outputs, notes = read_outputs(chosen[0].cells, grid.place, choice, grid.typed)
    words = list(zip(*(column.cells for column in inputs), strict=True))
    variables = [column.name or f"x{k}" for k, column in enumerate(inputs, 1)]
    notes = [f"inputs: {titles(inputs)}", f"output: {titles(chosen)}", *notes]
    if marks := sorted(_WILDCARDS.intersection(letter for word in words for letter in word)):
        notes.append(f"warning: {marks[0]!r} is read as a letter of its own, not as a wildcard")
    return variables, _promise(grid, words, outputs), notes


def _promise(
    grid: Grid, words: Sequence[Word], outputs: Sequence[Output | None]
) -> dict[Word, Output]:
    first_row: dict[Word, int] = {}
    for k, word in enumerate(words):
        if "" in word:
            raise TableError(grid.place(k), "an empty cell is no letter")
        if outputs[other := first_row.setdefault(word, k)] != outputs[k]:
            raise TableError(
                grid.place(k), f"it conflicts with {grid.unit} {grid.rows[other].line}"
            )
    return {word: z for word, k in first_row.items() if (z := outputs[k]) is not None}


def with_hint(error: InputError, text: str) -> InputError:
    """The error in a table of bits, with how to read the table as letters if it may be that."""
    if not _resembles_letters(text):
        return error
    kind = LimitError if isinstance(error, LimitError) else InputError
    return kind(f"{error}\n  Or {HINT}")


def _resembles_letters(text: str) -> bool:
    """Whether it reads as letters, and several columns hold more than bits. One might be a slip."""
    below_first_row = Choice(words=frozenset({"letters", "header"}))
    try:
        _, promise, _ = _contents(letter_grid(text, "", below_first_row), below_first_row)
    except InputError:
        return False
    columns = map(set, zip(*promise, strict=True))

    def is_letter(cell: str) -> bool:
        return bool(cell.strip("01")) and cell.isalnum() and (cell.isdigit() or not is_value(cell))

    return sum(any(map(is_letter, column)) for column in columns) > 1
