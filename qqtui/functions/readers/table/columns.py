"""A grid's columns, and the role of each one that cannot hold the function."""

from collections.abc import Sequence
from functools import cached_property
from itertools import dropwhile, islice, pairwise, takewhile

from qqtui.functions.readers.table import names
from qqtui.functions.readers.table.cells import (
    bits_of,
    integer_of,
    is_value,
    signs_of,
)
from qqtui.functions.readers.table.grid import Grid
from qqtui.support import limits
from qqtui.support.errors import printable

_TITLE_LENGTH = 30
_REMARKS_AFTER = 4  # remarks follow the output within so many columns


class TableColumn:
    """`number` counts from 1, as a user would. A row too short to reach it has an empty cell."""

    def __init__(self, number: int, name: str, cells: tuple[str, ...]) -> None:
        self.number, self.name, self.cells = number, name, cells
        self.distinct = set(cells)

    @property
    def title(self) -> str:
        return printable(self.name)[:_TITLE_LENGTH] or f"column {self.number}"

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
    def could_be_labels(self) -> bool:
        """Whether it could be the output: most rows have a label, and these are short and vary."""
        labels = self.distinct - {""}
        is_short = all(len(label) <= limits.LABEL_LENGTH for label in labels)
        return len(labels) > 1 and is_short and 2 * self.cells.count("") < len(self.cells)

    @cached_property
    def could_be_signs(self) -> bool:
        return all(map(signs_of, self.distinct))

    @cached_property
    def has_signs(self) -> bool:
        """Whether it holds signs that cannot be bits. Alone, `-1` could be a don't-care and a 1."""
        if not self.could_be_signs or all(cell.isdigit() for cell in self.distinct):
            return False
        lengths = {len(bits_of(cell) or "") for cell in self.distinct}
        return len(lengths) > 1 or lengths == {0}

    @cached_property
    def bits(self) -> dict[str, str | None]:
        """The input bits that each distinct cell spells."""
        spelt = signs_of if self.has_signs else bits_of
        return {cell: spelt(cell) for cell in self.distinct}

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


def cubes(columns: Sequence[TableColumn]) -> list[str]:
    """Each row's input bits. A cell that is no input stands for itself.

    Beside a column of signs, a column that holds only 1 is one of signs too.
    """
    as_signs = any(column.has_signs for column in columns)
    parts = []
    for column in columns:
        bits = column.bits
        if as_signs and column.could_be_signs:
            bits = {cell: signs_of(cell) for cell in bits}
        spelt = {cell: each or f"({cell})" for cell, each in bits.items()}
        parts.append(map(spelt.__getitem__, column.cells))
    return list(map("".join, zip(*parts, strict=True)))


def input_numbers(columns: Sequence[TableColumn]) -> list[int]:
    """Each row's input as a number, or nothing if some row has no single input."""
    rows = cubes(columns)
    return [] if any(row.strip("01") for row in rows) else [int(row, 2) for row in rows]


def lists_every_input(columns: Sequence[TableColumn]) -> bool:
    n = sum(column.width for column in columns)
    if n > limits.TABLE_BITS or not all(column.width for column in columns):
        return False
    return sum(1 << cube.count("-") for cube in set(cubes(columns))) >= 1 << n


class Survey:
    """The columns that can hold the function (`data`), and the role of each other one (`aside`).

    `margin` has those that were set aside on the left, as row numbers or names.
    """

    def __init__(self, grid: Grid) -> None:
        self.grid, self.columns = grid, _columns_of(grid)
        self.aside = {c: "empty" for c in self.columns if c.empty and not c.name}
        self.data = [c for c in self.columns if c not in self.aside] or self.columns[:1]
        self.margin: list[TableColumn] = []
        self._values_end = self._end_of_values()
        self._take_remarks()
        while len(self.data) > 1 and (role := self._role_in_margin(self.data[0])):
            self.margin.append(self.data[0])
            self._take(self.data[0], role)
        for column in self.data[:-1]:
            if len(self.data) > 2 and names.names_weight(column.name) and self._is_weight(column):
                self._take(column, "the weight of the inputs")

    def is_surely_output(self, k: int) -> bool:
        """Whether the k-th of `data` has an output's name, and not by the run of the alphabet."""
        name = self.data[k].name
        if self.data[k].number <= self._values_end:
            return False
        beside = [self.data[j].name for j in (k - 1, k + 1) if 0 <= j < len(self.data)]
        if any(names.in_family(name, other) for other in beside) and names.is_short(name):
            return name.lower() == "f" and k == len(self.data) - 1
        return names.names_output(name) or names.stem(name) == "f"

    def _end_of_values(self) -> int:
        """The number of the last of several columns named like f(0) and f(1), or else 0.

        They are the input if no bits come before them, as in the table of Deutsch's problem.
        """
        bits = list(dropwhile(lambda c: not c.width or names.names_index(c.name), self.data))
        pairs = takewhile(lambda pair: names.in_family(pair[0].name, pair[1].name), pairwise(bits))
        run = [*bits[:1], *(column for _, column in pairs)]
        is_named = len(run) > 1 and all(names.suggests_output(names.called(c.name)) for c in run)
        return run[-1].number if is_named else 0

    def has_gap_before(self, k: int) -> bool:
        """Whether an empty column, or a bar, stands just before the k-th of `data`."""
        between = self.columns[self.data[k - 1].number : self.data[k].number - 1]
        return any(self.aside[column] == "empty" for column in between)

    def _take(self, column: TableColumn, role: str) -> None:
        self.data.remove(column)
        self.aside[column] = role

    def _take_remarks(self) -> None:
        """Text is a remark if it cannot be the output, or if the header shows that it is not."""
        for k in range(len(self.data) - 1, 0, -1):
            column = self.data[k]
            is_prose = column.text or (names.names_remark(column.name) and not column.width)
            if (is_prose or column.empty) and self._is_remark(k):
                self._take(column, "remarks")

    def _is_remark(self, k: int) -> bool:
        column, header = self.data[k], self.grid.header
        if names.names_output(column.name):
            return False
        near = range(max(k - _REMARKS_AFTER, 0), k)
        outputs = [self.data[j].name for j in near if self.is_surely_output(j)]
        backwards = (self.data[j] for j in range(k - 1, -1, -1))
        before = [c.name for c in islice((c for c in backwards if not (c.text or c.empty)), 2)]
        follows_input = len(before) < 2 or names.in_family(*before)
        follows_text = self.data[k - 1].text and k > 1
        if names.names_remark(column.name) and (outputs or not follows_input or follows_text):
            return True
        is_unheaded = any(header) and not any(header[column.number - 1 :])
        if not column.could_be_labels:
            return bool(outputs) or is_unheaded
        if is_unheaded:
            return bool(outputs) or any(map(names.suggests_output, before[:1]))
        if len(column.distinct) < len(column.cells) and self._follows_lone_strings(k):
            return False
        return not all(map(names.is_weak_output, outputs))

    def _follows_lone_strings(self, k: int) -> bool:
        """Whether the only bits before the k-th are strings, as a table under the heading f is."""
        widths = [column.width for column in self.data[:k] if column.width]
        return len(widths) == 1 and widths[0] > 1

    def _role_in_margin(self, column: TableColumn) -> str:
        """`row names` or `row numbers`, if that is what the first of `data` holds."""
        if column.text:
            may_be_output = self.is_surely_output(0) and not self._labels_the_rows(column)
            return "" if may_be_output or len(self.data) < 3 else "row names"
        return "row numbers" if self._numbers_the_rows(column) else ""

    def _labels_the_rows(self, column: TableColumn) -> bool:
        """`label` may mean the output, but not beside a last column that can mean nothing else."""
        before, last = (each.name for each in self.data[-2:])
        is_output = names.names_output(last) and not names.in_family(before, last)
        return column.name.lower() == "label" and is_output and last.lower() != "y"

    def _numbers_the_rows(self, column: TableColumn) -> bool:
        """Whether a column is an index of the rows, and so is neither an input nor an output."""
        numbers, rest, header = column.numbers, self.data[1:], self.grid.header
        is_weight = names.names_weight(column.name) or (
            column.name.lower() == "w" and len(rest) == 1
        )
        if not numbers or self.is_surely_output(0) or is_weight:
            return False
        if header and names.names_index(header[column.number - 1]):
            is_padded = any(len(c) > 1 and c[0] == "0" and c.isdigit() for c in column.distinct)
            return not is_padded and not (column.width and len(rest) == 1)
        if column.width or all(column.bits.values()):
            return False
        counts_up = numbers[0] <= 1 and numbers == list(
            range(numbers[0], numbers[0] + len(numbers))
        )
        return counts_up or len(rest) == 1 or numbers == input_numbers(rest[:-1])

    def _is_weight(self, column: TableColumn) -> bool:
        inputs = [other for other in self.data[:-1] if other is not column]
        weights = [x.bit_count() for x in input_numbers(inputs)]
        return weights == list(map(integer_of, column.cells))


def _columns_of(grid: Grid) -> list[TableColumn]:
    width = max(len(grid.header), *(len(row.cells) for row in grid.rows))
    cells = zip(*(row.cells + [""] * (width - len(row.cells)) for row in grid.rows), strict=True)
    # The numbers that pandas puts above unnamed columns say nothing about them.
    heads = ["" if name.isdigit() else name for name in grid.header] + [""] * width
    return [TableColumn(k + 1, heads[k], column) for k, column in enumerate(cells)]
