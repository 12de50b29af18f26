"""JSON and `.npy`: values that are already in lists, maps or records."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.readers.building import CubeList, by_weight, in_order, located
from qqtui.functions.readers.choice import ABOUT_OUTPUTS, Choice
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table.cells import bits_of, is_plain
from qqtui.functions.readers.table.columns import TableColumn
from qqtui.functions.readers.table.defaults import speaks_of_other_inputs
from qqtui.functions.readers.table.grid import Grid, Row
from qqtui.functions.readers.table.lines import take_default
from qqtui.functions.readers.table.names import output_named
from qqtui.functions.readers.table.outputs import doubts_about_list, read_outputs
from qqtui.functions.readers.table.rule import read_table
from qqtui.support import files, limits
from qqtui.support.errors import InputError, printable, quoted

_PAIRS = (("d", "e"), ("inputs", "outputs"))
_TABLES = ("values", "truth_table", "truthtable", "table", "outputs", "map", "function", "f")
_BY_WEIGHT = ("by_weight", "weight_values")
_SIZES = ("n", "n_vars", "num_vars", "nvars", "n_bits", "num_bits", "bits")
_FORMS = ("type", "representation", "format", "kind")
_REMARKS = ("name", "title", "description", "comment", "note", "notes", "source", "version")
_MOST_WARNINGS = 5


def cell_of(value: Any) -> str:
    """A value as a table would spell it. A list of bits becomes a bit string."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple) and value and all(bit in (0, 1, "0", "1") for bit in value):
        return "".join(str(int(bit)) for bit in value)
    if isinstance(value, list | tuple) and value and all(sign in (1, -1) for sign in value):
        return f"({', '.join(str(int(sign)) for sign in value)})"
    if isinstance(value, int):
        limits.require(int(value.bit_length() * 0.3), limits.OUTPUT_DIGITS, "digits in an output")
        return str(int(value))
    if value is not None and not isinstance(value, str | float):
        raise InputError(f"{quoted(repr(value))} is no number, label or list of bits")
    return "" if value is None else str(value).strip()


def _cells(values: Iterable[Any], source: str) -> list[str]:
    with located(source):
        return list(map(cell_of, values))


def read_json(text: str, source: str, choice: Choice) -> BooleanFunction:
    lines = [line for line in text.split("\n") if line.strip()]
    if len(lines) > 1 and all(line.strip()[0] + line.strip()[-1] == "{}" for line in lines):
        text = "[" + ",\n".join(lines) + "]"  # JSON lines
    return read_data(files.load_json(text, source), source, choice)


def read_npy(path: str, source: str, choice: Choice) -> BooleanFunction:
    checked = files.checked_file(path, limits.FUNCTION_FILE_BYTES)
    try:
        # Mapping it checks the stated shape against the file's size, before any memory is taken.
        array = np.array(np.load(checked, allow_pickle=False, mmap_mode="r"))
    except Exception:  # numpy raises many kinds on a damaged file
        raise InputError(f"{source} is cut short, or is not a .npy file of a plain array") from None
    return read_data(array, source, choice)


def read_data(data: Any, source: str, choice: Choice, is_named: bool = False) -> BooleanFunction:
    """A list of outputs, of rows or of records; a map from inputs; or an object that holds one.

    If it `is_named` as the function's values, a flat list cannot be one of inputs.
    """
    if isinstance(data, np.ndarray):
        if data.dtype.names:
            return _table(list(data.dtype.names), data.ravel().tolist(), source, choice)
        limits.require(data.size, limits.FUNCTION_FILE_BYTES, f"entries in {source}")
        data = (data.ravel() if data.ndim > 2 and set(data.shape) == {2} else data).tolist()
    if isinstance(data, Mapping) and data:
        return _mapping(data, source, choice)
    if isinstance(data, str) or not isinstance(data, Sequence) or not data:
        raise InputError(f"{source}: expected a list of outputs, or inputs with their outputs")
    if all(isinstance(row, Mapping) for row in data):
        names = list(dict.fromkeys(name for row in data for name in row))
        return _table(names, [[row.get(name) for name in names] for row in data], source, choice)
    if not all(isinstance(row, list | tuple | np.ndarray) for row in data):
        return _outputs(data, source, choice) if is_named else _bare_list(data, source, choice)
    square = len(data) == 2 == len(data[0]) and not choice.of_columns
    if square and all(len(cell) == 1 for row in data for cell in _cells(row, source)):
        raise InputError(
            f"{source}: 2 by 2 values could be the four outputs on two bits, or two rows of an "
            "input and its output. Give the outputs as one flat list, or a map from inputs"
        )
    return _table([], data, source, choice)


def _table(
    names: list[Any], rows: Iterable[Any], source: str, choice: Choice, n: int | None = None
) -> BooleanFunction:
    """Rows of values, read by the rule for tables."""
    numbered = [Row(k, _cells(row, source)) for k, row in enumerate(rows, 1)]
    if not numbered or not all(row.cells for row in numbered):
        raise InputError(f"{source} has a row with no values")
    header = [str(name).strip() for name in names]
    grid = Grid(source, header, [], unit="entry", typed=True)
    grid.rows = take_default(grid, numbered)
    return read_table(grid, choice, n)


def _outputs(
    values: Sequence[Any], source: str, choice: Choice, weights: bool = False
) -> BooleanFunction:
    choice.allow(source, *ABOUT_OUTPUTS)
    limits.require(len(values), 1 << limits.TABLE_BITS, f"outputs in {source}")
    cells = _cells(values, source)
    outputs, notes = read_outputs(cells, lambda k: f"{source}, entry {k + 1}", choice, typed=True)
    with located(source):
        return (by_weight if weights else in_order)(outputs).named("", *notes)


def _bare_list(values: Sequence[Any], source: str, choice: Choice) -> BooleanFunction:
    """Outputs in order, unless they may be the inputs on which the function is 1."""
    if all(isinstance(value, str) for value in values) and "labels" not in choice:
        strings = {bits_of(value) or "" for value in values}
        width, *other_widths = set(map(len, strings))
        if not other_widths and width > 1 and 1 << width > len(strings) == len(values):
            raise TableError(
                source,
                "these bit strings could be the accepted inputs, or the outputs in order",
                'Write {"yes": [...]} for accepted inputs, or {"outputs": [...]} for labels',
            )
    function = _outputs(values, source, choice)
    return function.named("", *doubts_about_list(_cells(values, source), is_named=False))


def _pairs(inputs: Any, outputs: Any, source: str, choice: Choice) -> BooleanFunction:
    """The function with these inputs and, in the same order, these outputs."""
    choice.allow(source, *ABOUT_OUTPUTS)
    if not isinstance(inputs, list) or not isinstance(outputs, list) or not inputs:
        raise InputError(f'{source}: expected a list "D" of bit strings and a list "E" of outputs')
    if len(inputs) != len(outputs):
        raise InputError(f"{source}: D has {len(inputs)} entries and E has {len(outputs)}")
    for entry, bits in enumerate(inputs, 1):
        if not isinstance(bits, str | list | tuple):
            found = quoted(str(bits))
            raise InputError(
                f'{source}, entry {entry}: an input is a string like "01"; got {found}'
            )
    column = TableColumn(1, "", tuple(_cells(inputs, source)))
    if column.has_signs:
        return _table(["x", "f"], zip(inputs, outputs, strict=True), source, choice)
    keys = [bits_of(cell) or cell for cell in column.cells]
    terms = CubeList(len(keys[0]), source, unit="entry")
    cells = _cells(outputs, source)
    values, notes = read_outputs(cells, lambda k: f"{source}, entry {k + 1}", choice, typed=True)
    for entry, (cube, value) in enumerate(zip(keys, values, strict=True), 1):
        terms.add(entry, cube, value)
    return terms.finish().named("", *notes)


def _mapping(data: Mapping[Any, Any], source: str, choice: Choice) -> BooleanFunction:
    """A map from inputs, or an object whose keys say what it holds."""
    if not any(isinstance(value, Mapping) or _is_input_list(value) for value in data.values()):
        keys = _cells(data, source)
        if len(keys) > 1 and is_plain(keys[0]) and speaks_of_other_inputs(f"{keys[-1]} 0"):
            return _table(["x", "f"], data.items(), source, choice)
        if all(key.isdigit() or (bits_of(key) and not key[0].isalpha()) for key in keys):
            widths = {len(bits_of(key) or "") for key in keys}
            if len(widths) == 1 and 0 not in widths and not choice.key:
                return _pairs(keys, list(data.values()), source, choice)
            return _table(["x", "f"], data.items(), source, choice)
    fields = {str(key).strip().lower(): value for key, value in data.items()}
    if len(fields) < len(data):
        raise InputError(f"{source}: two keys differ only in case or spaces")
    function, used = _fields(data, fields, source, choice)
    notes = []
    for key, value in fields.items():
        if key in used or key in _REMARKS:
            continue
        if key in _SIZES and not isinstance(value, list | dict):
            if str(value).strip() not in (str(function.n), f"{function.n}.0"):
                raise InputError(
                    f"{source}: {key} is {quoted(str(value))}, and the values are for "
                    f"{function.n} bits"
                )
        elif key in _FORMS and len(used) == 1:
            if not any(word in str(value).lower() for word in ("table", "map", "weight")):
                raise InputError(f"{source}: {key} {quoted(str(value))} is not a truth table")
            if ("weight" in str(value).lower()) != (used[0] in _BY_WEIGHT):
                raise InputError(f'{source}: give outputs by weight under the key "by_weight"')
        else:
            notes.append(f"warning: the key {quoted(key)} is not read")
    remarks = [key for key in fields if key in _REMARKS and key not in used]
    aside = [f"set aside: {', '.join(remarks)}"] if remarks else []
    return function.named("", *notes[:_MOST_WARNINGS], *aside)


def _is_input_list(value: Any) -> bool:
    """Whether a value is a list of inputs that each have several bits."""
    if not isinstance(value, list | tuple) or not value:
        return False
    return all(isinstance(x, str | list | tuple) and len(x) > 1 for x in value)


def _sets(
    data: Mapping[Any, Any], fields: dict[str, Any], source: str, choice: Choice
) -> BooleanFunction:
    """Lists of inputs, which may differ in length, as the columns of a table."""
    lists = {name: value for name, value in data.items() if isinstance(value, list | tuple)}
    sizes = (fields[key] for key in _SIZES if type(fields.get(key)) is int)
    return _table(list(lists), zip_longest(*lists.values()), source, choice, next(sizes, None))


def _fields(
    data: Mapping[Any, Any], fields: dict[str, Any], source: str, choice: Choice
) -> tuple[BooleanFunction, Sequence[str]]:
    """The function in an object, and the keys that held it."""
    lists = [key for key, value in fields.items() if isinstance(value, list | tuple | Mapping)]
    names, rows = fields.get("columns"), fields.get("data")
    if isinstance(names, list) and isinstance(rows, list) and all(type(r) is list for r in rows):
        index = fields.get("index")
        if isinstance(index, list) and len(index) == len(rows):
            names, rows = ["", *names], [[k, *row] for k, row in zip(index, rows, strict=True)]
        return _table(names, rows, source, choice), ("columns", "data", "index")
    # The columns of a data frame may run from a to e.
    framed = {"c", "f"} & set(lists) or isinstance(fields.get("d"), Mapping)
    for pair in _PAIRS:
        if pair[0] in fields and pair[1] in fields and not framed:
            return _pairs(fields[pair[0]], fields[pair[1]], source, choice), pair
    held = [key for key in (*_TABLES, *_BY_WEIGHT) if key in fields]
    others = set(lists) - {*held, "variables", "names", "metadata"}
    if len(held) == 1 and not others:
        table = fields[held[0]]
        table = list(table) if isinstance(table, str) and not table.strip("01*-") else table
        if held[0] in _BY_WEIGHT and isinstance(table, list):
            return _outputs(table, source, choice, weights=True), held
        return read_data(table, source, choice, is_named=True), held
    values = [fields[key] for key in lists]
    if lists and not any(isinstance(value, Mapping) for value in values):
        named_as_sets = all(output_named(key) and not key.isdigit() for key in lists)
        if named_as_sets or all(_is_input_list(value) or not value for value in values):
            return _sets(data, fields, source, choice), lists
    if len(lists) == len(fields) > 1:
        return _frame(data, source, choice), lists
    raise InputError(
        f'{source}: expected lists "D" and "E", a list "values", or a map from bit strings; '
        f"found the keys {printable(', '.join(fields))[:200]}"
    )


def _frame(data: Mapping[Any, Any], source: str, choice: Choice) -> BooleanFunction:
    """Columns by name, as pandas writes them: lists, or maps from the row's number."""
    columns = [c if isinstance(c, Mapping) else dict(enumerate(c)) for c in data.values()]
    if any(column.keys() != columns[0].keys() for column in columns):
        raise InputError(f"{source}: its columns do not have the same rows")
    index = list(columns[0])
    rows = [[column[key] for column in columns] for key in index]
    if not all(str(key).isdigit() for key in index):  # the outer keys are the rows
        rows = [
            [key, *(row[name] for name in index)] for key, row in zip(data, columns, strict=True)
        ]
        return _table(["", *index], rows, source, choice)
    numbered = [[key, *row] for key, row in zip(index, rows, strict=True)]
    return _table(["", *data], numbered, source, choice)
