"""The ways in which a grid's columns could be inputs and outputs.

Nothing is decided here. `tables.py` keeps the layouts that fit the rows, and needs just one.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from qqtui import limits
from qqtui.errors import printable
from qqtui.functions.readers import headings
from qqtui.functions.readers.cells import bits_of, integer_of, is_value
from qqtui.functions.readers.grid import Grid
from qqtui.functions.readers.headings import in_family, names_output, stem, suggests_output

# Each try reads the whole table, and a wide one may have hundreds of suggestive names.
_TRIES = 8


class Column:
    """`number` counts from 1, as a user would. A row too short to reach it has an empty cell."""

    def __init__(self, number: int, name: str, cells: tuple[str, ...]) -> None:
        self.number, self.name, self.cells = number, name, cells
        self.distinct = set(cells)

    @property
    def title(self) -> str:
        return printable(self.name)[:30] or f"column {self.number}"

    @property
    def empty(self) -> bool:
        return self.distinct == {""}

    @cached_property
    def text(self) -> bool:
        """Whether it holds words. A column of values with a slip or two does not."""
        if not (words := {cell for cell in self.distinct if not is_value(cell)}):
            return False
        return 2 * sum(map(words.__contains__, self.cells)) >= sum(map(bool, self.cells))

    @cached_property
    def bits(self) -> dict[str, str | None]:
        return {cell: bits_of(cell) for cell in self.distinct}

    @cached_property
    def width(self) -> int:
        """The number of input bits in each cell, or 0 if these are not inputs."""
        widths = {len(bits or "") for bits in self.bits.values()}
        return widths.pop() if len(widths) == 1 else 0

    @cached_property
    def numbers(self) -> list[int]:
        """Its cells, if they are all different natural numbers."""
        if len(self.distinct) < len(self.cells):
            return []
        found = [k for k in map(integer_of, self.cells) if k is not None and k >= 0]
        return found if len(set(found)) == len(self.cells) else []


class Layout(NamedTuple):
    """`key` is how inputs are spelt: bits, weight, decimal or binary; or order if they are not.

    `evidence` is what suggests several outputs: a separator, names, or only the rows' count.
    """

    inputs: list[Column]
    outputs: list[Column]
    key: str = "bits"
    evidence: str = ""


def columns_of(grid: Grid) -> list[Column]:
    width = max(len(grid.header), *(len(row.cells) for row in grid.rows))
    cells = zip(*(row.cells + [""] * (width - len(row.cells)) for row in grid.rows), strict=True)
    # The numbers that pandas puts above unnamed columns say nothing about them.
    names = ["" if name.isdigit() else name for name in grid.header] + [""] * width
    return [Column(k + 1, names[k], column) for k, column in enumerate(cells)]


class Survey:
    """The columns that can hold the function (`data`), and the reason for each of the others."""

    def __init__(self, grid: Grid, columns: list[Column]) -> None:
        self._grid, self.columns = grid, columns
        self.aside: dict[Column, str] = {c: "empty" for c in columns if c.empty and not c.name}
        self.data = [column for column in columns if column not in self.aside] or columns[:1]
        self._take_remarks()
        self.margin: list[Column] = []
        while len(self.data) > 1 and (role := self._margin_role(self.data[0])):
            self.margin.append(self.data.pop(0))
            self.aside[self.margin[-1]] = role
        for column in self.data[:-1]:
            if len(self.data) > 2 and headings.names_weight(column.name) and self._sums(column):
                self._take(column, "the weight of the inputs")

    def _take(self, column: Column, reason: str) -> None:
        self.data.remove(column)
        self.aside[column] = reason

    def _take_remarks(self) -> None:
        """Text is a remark if it follows a column that is surely the output, or has no heading."""
        for k in range(len(self.data) - 1, 0, -1):
            column, called = self.data[k], headings.names_remark(self.data[k].name)
            if not (column.text or column.empty or (called and not column.width)):
                continue
            before = [other for other in self.data[:k] if not (other.text or other.empty)]
            output = any(self._surely_output(self.data, j) for j in range(max(k - 4, 0), k))
            last_input = len(before) < 2 or in_family(before[-2].name, before[-1].name)
            unheaded = any(self._grid.header) and not any(self._grid.header[column.number - 1 :])
            if not names_output(column.name) and (
                output or unheaded or (called and not last_input)
            ):
                self._take(column, "remarks")

    def _margin_role(self, column: Column) -> str:
        if column.text:
            named = self._surely_output(self.data, 0)
            return "" if named or len(self.data) < 3 else "row names"
        numbers, rest = column.numbers, self.data[1:]
        if not numbers or self._surely_output(self.data, 0) or headings.names_weight(column.name):
            return ""
        if column.name.lower() == "w" and len(rest) == 1:
            return ""
        padded = any(
            len(cell) > 1 and cell[0] == "0" and cell.isdigit() for cell in column.distinct
        )
        if self._grid.header and headings.names_index(self._grid.header[column.number - 1]):
            return "" if padded or (column.width and len(rest) == 1) else "row numbers"
        counts = numbers == list(range(numbers[0], numbers[0] + len(numbers))) and numbers[0] <= 1
        if column.width or not (counts or len(rest) == 1 or numbers == _values(rest[:-1])):
            return ""
        return "" if all(column.bits.values()) else "row numbers"

    def _sums(self, column: Column) -> bool:
        inputs = [other for other in self.data[:-1] if other is not column]
        weights = [x.bit_count() for x in _values(inputs)]
        return weights == list(map(integer_of, column.cells))

    @staticmethod
    def _surely_output(columns: list[Column], k: int) -> bool:
        name = columns[k].name
        near = [columns[j].name for j in (k - 1, k + 1) if 0 <= j < len(columns)]
        if any(in_family(name, other) for other in near) and headings.is_short(name):
            return name.lower() == "f" and k == len(columns) - 1
        return names_output(name) or stem(name) == "f"

    def plain(self) -> Layout:
        """The inputs, then one output."""
        if len(self.data) > 1:
            return Layout(self.data[:-1], self.data[-1:])
        return self._keyed(self.data)

    def _keyed(self, outputs: list[Column]) -> Layout:
        numbered = [column for column in self.margin if column.numbers][-1:]
        return Layout(numbered, outputs, "decimal" if numbered else "order")

    def layouts(self) -> list[Layout]:
        data, first = self.data, self.data[0]
        if len(data) == 1:
            return [self.plain()]
        if len(data) == 2 and headings.names_weight(data[1].name) and names_output(first.name):
            return [Layout(data[1:], [first], "weight")]
        weight = headings.names_weight(first.name) or first.name.lower() == "w"
        if weight and (len(data) == 2 or not first.width) and first.width <= 1:
            return [Layout([first], data[1:], "weight")]
        # Perhaps no column is an input, as in `sum,carry`. y, g and h are common names for one.
        outputs = first.name.isalpha() and first.name.lower() not in ("y", "g", "h")
        if outputs and all(suggests_output(c.name) and not stem(c.name) for c in data):
            return [self.plain(), self._keyed(data)._replace(evidence="names")]
        return list(self._with_bits())

    def _with_bits(self) -> Iterator[Layout]:
        data, last = self.data, self.data[-1]
        named = [column for k, column in enumerate(data) if self._surely_output(data, k)]
        follows = in_family(data[-2].name, last.name)
        ends_well = last in named
        split = self._split()
        if split and not ends_well and set(named) & set(split.inputs):
            split = None
        others = [column for column in data if column not in named]
        elsewhere = bool(named and others) and not ends_well and split is None
        if not (elsewhere and follows):
            yield self.plain()
        if split:
            yield split
        if elsewhere:
            yield Layout(others, named)
        elif not ends_well:
            yield from self._output_first(follows)
        if split is None and self._may_end_in_remarks():
            yield Layout(data[:-2], data[-2:-1])

    def _may_end_in_remarks(self) -> bool:
        """Text in the last column may be labels, or remarks on an output that comes before it."""
        *before, last = self.data
        if not last.text or names_output(last.name) or len(before) < 2 or before[-1].width != 1:
            return False
        unlike = bool(before[-1].name) and not in_family(before[-2].name, before[-1].name)
        return unlike or "" in last.distinct or headings.names_remark(last.name)

    def _output_first(self, follows: bool) -> Iterator[Layout]:
        """The last column is not named like an output, so an odd one before the inputs may be."""
        first, *rest = self.data
        worded = suggests_output(rest[-1].name) and not headings.is_short(rest[-1].name)
        for column in self.margin:
            if not headings.names_index(column.name) and (follows or not worded):
                yield Layout(self.data, [column])
        short = all(headings.is_short(column.name) for column in rest)
        odd = follows or (short and not headings.is_short(first.name))
        odd = odd or (suggests_output(first.name) and not worded)
        if len(rest) == 1:
            odd = odd or first.width <= 1 < rest[0].width
        else:
            odd = odd or (_counts(rest) and not _counts(self.data[:-1]))
        if odd and not in_family(first.name, rest[0].name):
            yield Layout(rest, [first])

    def _split(self) -> Layout | None:
        """Fewer inputs and several outputs, if those inputs alone fix every other column."""
        data = self.data
        names = [column.name for column in data]
        usable = next((k for k, column in enumerate(data) if not column.width), len(data))
        places = range(1, min(usable + 1, len(data) - 1))
        gaps = [k for k in range(1, len(data)) if self._gap_before(k)]
        sure = self._surely_output(data, len(data) - 1)
        evidence = {
            "separator": [k for k in gaps if len(gaps) == 1 and k in places],
            "names": [k for k in places if self._starts_outputs(names, k, sure)],
            "family": [k for k in places if not sure and _ends_family(names, k)],
            "count": [k for k in places[: limits.TABLE_BITS] if self._lists_all(names, k)],
        }
        for kind, found in evidence.items():
            for k in found[:_TRIES] if kind == "names" else found[-1:]:
                if _determine(data[:k], data[k:]):
                    return Layout(data[:k], data[k:], evidence=kind)
        return None

    def _gap_before(self, k: int) -> bool:
        between = self.columns[self.data[k - 1].number : self.data[k].number - 1]
        return any(self.aside[column] == "empty" for column in between)

    @staticmethod
    def _starts_outputs(names: list[str], k: int, sure: bool) -> bool:
        if in_family(names[k - 1], names[k]) or not suggests_output(names[k], names[:k][:26]):
            return False
        if stem(names[k]) == "t" and in_family(names[k], names[k + 1]):
            return False
        register = stem(names[k]) in ("y", "z") or names[k].lower() == "y"
        return not register or not (sure or not suggests_output(names[-1]))

    def _lists_all(self, names: list[str], k: int) -> bool:
        """The first k columns end in a bit string, or list every input and are named apart."""
        if self.data[k - 1].width > 1 == self.data[k].width:
            return True
        last = names[-1].lower()
        if last.partition("(")[0] == "f" or "-" in "".join(map(str, self.data[k].bits.values())):
            return False
        if all(map(in_family, names[k - 1 : -2], names[k:-1])):
            word = len(last) > 1 and not suggests_output(last)
            if stem(names[k]) or word or names_output(last):
                return False
        return complete(self.data[:k])


def _ends_family(names: list[str], k: int) -> bool:
    """Whether like names stop at k, and what follows is not a second register of inputs."""
    if k < 2 or not in_family(names[k - 2], names[k - 1]) or in_family(names[k - 1], names[k]):
        return False
    return not in_family(names[k], names[k + 1]) or all(map(in_family, names[k:], names[k + 1 :]))


def cubes(columns: list[Column]) -> list[str]:
    """Each row's input bits. A cell that is no input stands for itself."""
    spelt = [{cell: bits or f"({cell})" for cell, bits in c.bits.items()} for c in columns]
    parts = (map(bits.__getitem__, c.cells) for bits, c in zip(spelt, columns, strict=True))
    return list(map("".join, zip(*parts, strict=True)))


def _values(columns: list[Column]) -> list[int]:
    rows = cubes(columns)
    return [] if any(row.strip("01") for row in rows) else [int(row, 2) for row in rows]


def _counts(columns: list[Column]) -> bool:
    """Whether the rows count through every input, up or down."""
    if not complete(columns):
        return False
    values = _values(columns)
    return list(range(len(values))) in (values, values[::-1]) and len(values) > 2


def complete(columns: list[Column]) -> bool:
    n = sum(column.width for column in columns)
    if n > limits.TABLE_BITS or not all(column.width for column in columns):
        return False
    return sum(1 << cube.count("-") for cube in set(cubes(columns))) >= 1 << n


def _determine(inputs: list[Column], outputs: list[Column]) -> bool:
    keys = cubes(inputs)
    return len(set(keys)) == len(set(zip(keys, cubes(outputs), strict=True)))
