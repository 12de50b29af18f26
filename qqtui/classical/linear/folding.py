"""Use a linear program's symmetry: merge the rows, and the columns, that look alike.

Colour refinement splits the rows and columns into classes until all rows of a class have the same
entries in each class of columns, and the other way round. Averaging a solution over such classes
keeps it feasible and keeps its value, so one unknown serves for each class. The classes are at
least as coarse as the orbits of any group of symmetries, and no group has to be found.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.linear.program import LinearProgram
from qqtui.functions.automorphisms import mixed
from qqtui.support.arrays import Ints


@dataclass(frozen=True)
class Folded:
    """A `whole` program and the `small` one for its classes, with the class of each row and column.

    A solution of the small program or its dual gives one of the whole, by copying each value to
    the members of its class.
    """

    whole: LinearProgram
    small: LinearProgram
    row_classes: Ints
    column_classes: Ints


def fold(program: LinearProgram) -> Folded:
    """Each number of the small program is the sum of those that it stands for."""
    row_classes, column_classes = _stable_classes(program)
    width = int(column_classes.max()) + 1
    cells = row_classes[program.rows] * width + column_classes[program.columns]
    distinct, cell_of_entry = np.unique(cells, return_inverse=True)
    small = LinearProgram(
        _sums(program.cost, column_classes),
        _sums(program.bound, row_classes),
        distinct // width,
        distinct % width,
        _sums(program.values, cell_of_entry),
    )
    return Folded(program, small, row_classes, column_classes)


def unfolded(program: LinearProgram) -> Folded:
    """Each row and column in a class of its own: for a program too small to be worth folding."""
    return Folded(program, program, np.arange(len(program.bound)), np.arange(len(program.cost)))


def _stable_classes(program: LinearProgram) -> tuple[Ints, Ints]:
    row_classes, column_classes = _numbered(program.bound), _numbered(program.cost)
    value_hashes = _hashed(_numbered(program.values))
    while True:
        count = row_classes.max() + column_classes.max()
        neighbours = value_hashes * _hashed(column_classes)[program.columns]
        row_classes = _refined(row_classes, program.rows, mixed(neighbours + value_hashes))
        neighbours = value_hashes * _hashed(row_classes)[program.rows]
        column_classes = _refined(column_classes, program.columns, mixed(neighbours + value_hashes))
        if row_classes.max() + column_classes.max() <= count:
            return row_classes, column_classes


def _refined(classes: Ints, owners: Ints, entry_hashes: NDArray[np.uint64]) -> Ints:
    """Split the classes by the multiset of each member's entries.

    A collision of hashes could only spoil the solution, which is checked on the whole program.
    """
    signatures = _hashed(classes)
    np.add.at(signatures, owners, entry_hashes)
    return _numbered(signatures)


def _hashed(numbers: Ints) -> NDArray[np.uint64]:
    return mixed(numbers.astype(np.uint64) + np.uint64(1))  # the hash of 0 would be 0


def _numbered(values: NDArray[Any]) -> Ints:
    """Equal values get equal numbers, from 0 up."""
    return np.unique(values, return_inverse=True)[1]


def _sums(values: NDArray[Any], classes: Ints) -> NDArray[Any]:
    sums = np.zeros(int(classes.max()) + 1, dtype=values.dtype)
    np.add.at(sums, classes, values)
    return sums
