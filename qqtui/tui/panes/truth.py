"""A function's values around the chosen input: a truth table, or a list of its inputs."""

from bisect import bisect_left
from math import ceil

from rich.text import Text

from qqtui.functions.bits import bit_string
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import shown_input
from qqtui.support.plurals import counted
from qqtui.tui.drawing import Colours, shortened

_ROWS = 32
_LISTED_ROWS = 16
_TABLED_SYMMETRIC_BITS = 6
_NARROWEST_INPUT, _NARROWEST_OUTPUT = 12, 8
_MOST_COLUMN_BITS = 3
_WIDE = 40  # a narrower table has half as many columns


def by_inputs(function: BooleanFunction) -> bool:
    """Whether to list the inputs: a table that is mostly `*` says less."""
    sparse = not function.symmetric and 2 * function.size <= 1 << function.n
    return function.listed or sparse or bool(function.oracle)


def _around(place: int, count: int, rows: int) -> range:
    """At most `rows` of `count` rows, with `place` near their middle."""
    first = max(0, min(place - rows // 2, count - rows))
    return range(first, min(count, first + rows))


def input_list(function: BooleanFunction, x: int, width: int, paint: Colours) -> Text:
    """The inputs around x, numbered, each with its output."""
    inputs = function.inputs
    rows = _around(bisect_left(inputs, x), len(inputs), _LISTED_ROWS)
    output_room = max(_NARROWEST_OUTPUT, width // 3)
    outputs = [shortened(str(function(inputs[k])), output_room) for k in rows]
    digits = len(str(len(inputs)))
    room = max(_NARROWEST_INPUT, width - digits - max(map(len, outputs)) - len("▸  → "))
    bits = [shown_input(function, inputs[k], room) for k in rows]
    lines = []
    for k, text, output in zip(rows, bits, outputs, strict=True):
        mark, style = ("▸", "reverse") if inputs[k] == x else (" ", "")
        place = (f"{mark}{k + 1:>{digits}} ", paint.muted)
        gap = " " * (max(map(len, bits)) - len(text))
        lines.append(Text.assemble(place, (text, style), f"{gap} → ", (output, paint.accent)))
    if len(rows) < len(inputs):
        lines.append(Text(f"{len(rows)} of {counted(len(inputs), 'input')}", paint.muted))
    if not function.oracle and any("^" in text for text in bits):
        lines.append(Text("0^5 stands for 00000", paint.muted))
    return Text("\n").join(lines)


def truth_table(function: BooleanFunction, x: int, width: int, paint: Colours) -> Text:
    """Rows for the first bits and columns for the last; by weight if it is large and symmetric."""
    if not function.n:
        return Text(f"f = {function(0)}")
    half = (function.n + 1) // 2
    table = _table(function, x, min(half, _MOST_COLUMN_BITS), paint)
    if width < _WIDE or table.split()[0].cell_len > width:
        table = _table(function, x, min(half, _MOST_COLUMN_BITS - 1), paint)
    return table


def _table(function: BooleanFunction, x: int, column_bits: int, paint: Colours) -> Text:
    """The table with 2^column_bits entries to a row."""
    columns, row_bits = 1 << column_bits, function.n - column_bits
    by_weight = function.symmetric and function.n > _TABLED_SYMMETRIC_BITS
    if by_weight:
        values, marked, corner = function.values, x.bit_count(), "weight"
        tops = [f"+{column}" for column in range(columns)]
        margin = len(corner)
    else:
        values, marked, corner = function.table_text, x, _first_variables(row_bits)
        tops = [bit_string(column_bits, column) for column in range(columns)]
        margin = max(len(corner), row_bits)
    cell, count = column_bits + 1, ceil(len(values) / columns)
    text = Text(corner.rjust(margin) + "".join(top.rjust(cell) for top in tops), paint.muted)
    for row in _around(marked // columns, count, _ROWS):
        start = row * columns
        label = str(start) if by_weight else bit_string(row_bits, row)
        text.append("\n" + label.rjust(margin))
        for k, value in enumerate(values[start : start + columns], start):
            style = "" if value in "0*" else f"bold {paint.accent}"
            text.append(" " * (cell - 1))
            text.append(value, f"{style} reverse" if k == marked else style)
    if count > _ROWS:
        text.append(f"\n{_ROWS} of {count:,} rows")
    if not function.total:
        text.append("\n* is outside the promise")
    return text


def _first_variables(count: int) -> str:
    if count > 1:
        return f"x1..x{count}"
    return "x1" if count else ""
