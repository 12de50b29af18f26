"""From rows of inputs and outputs to a function, whatever the format that held them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from math import comb
from typing import NamedTuple

import numpy as np

from qqtui.functions.bits import of_weight
from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.outputs import Output, all_digits
from qqtui.functions.readers.faults import MisfitError, TableError
from qqtui.support import limits
from qqtui.support.errors import InputError, printable, quoted

IN_ORDER = "outputs in order, f(0...0) first, x1 the most significant bit"
_UNSET = -2
_NAMES_SHOWN = 20


class Cube(NamedTuple):
    """A row: `cube` is 0, 1 or - for each bit, and `output` is None outside the promise."""

    line: int
    cube: str
    output: Output | None


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of an error that does not know which file it is about."""
    try:
        yield
    except TableError:
        raise
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that holds more than a comment, with its number."""
    for number, line in enumerate(text.split("\n"), 1):
        if content := line.partition("#")[0].strip():
            yield number, content


def variables_note(names: Sequence[str]) -> list[str]:
    """A note on which bit each name became, unless they are x1, x2, ... already."""
    if all(name.lower() == f"x{i}" for i, name in enumerate(names, 1)):
        return []
    pairs = [f"x{i} = {printable(name)[:30]}" for i, name in enumerate(names[:_NAMES_SHOWN], 1)]
    return ["variables: " + ", ".join(pairs if len(names) <= _NAMES_SHOWN else [*pairs, "…"])]


def _digits(outputs: Sequence[Output | None]) -> str | None:
    if not all_digits(z for z in set(outputs) if z is not None):
        return None
    return "".join("*" if z is None else str(z) for z in outputs)


def in_order(outputs: Sequence[Output | None]) -> BooleanFunction:
    """The function with these outputs, f(0...0) first."""
    if (digits := _digits(outputs)) is not None or len(outputs).bit_count() != 1:
        function = BooleanFunction.from_table("0" * len(outputs) if digits is None else digits)
    else:
        given = {x: z for x, z in enumerate(outputs) if z is not None}
        function = BooleanFunction.from_inputs(len(outputs).bit_length() - 1, given)
    return function.named("", IN_ORDER)


def by_weight(outputs: Sequence[Output | None]) -> BooleanFunction:
    """The function with these outputs at Hamming weights 0, 1, ..."""
    if (digits := _digits(outputs)) is not None:
        return BooleanFunction.from_weights(digits)
    n, given = len(outputs) - 1, {w: z for w, z in enumerate(outputs) if z is not None}
    limits.require(n, limits.PROBLEM_BITS, "bits of a problem given by its inputs")
    size = sum(comb(n, w) for w in given)
    limits.require(size, limits.PROBLEM_INPUTS, "inputs, where outputs are not all digits")
    return BooleanFunction.from_inputs(n, {x: z for w, z in given.items() for x in of_weight(n, w)})


def joined(functions: Sequence[BooleanFunction], source: str) -> BooleanFunction:
    """Several outputs as one, on the inputs where all of them are defined."""
    first, *others = functions
    if not others:
        return first
    smallest = min(functions, key=lambda function: function.size)
    limits.require(smallest.size, limits.PROBLEM_INPUTS, f"inputs of {source}, with #all")
    digits = all(all_digits(function.outputs) for function in functions)
    rows = {x: [function(x) for function in functions] for x in smallest.inputs}
    gap = "" if digits else " "
    labels = {x: gap.join(map(str, row)) for x, row in rows.items() if None not in row}
    with located(source):
        function = BooleanFunction.from_inputs(first.n, labels)
    notes = dict.fromkeys(note for each in functions for note in each.notes)
    return function.named("", *notes, f"{len(functions)} outputs taken as one")


class CubeList:
    """Rows that are checked against each other, and remember the line behind each input."""

    def __init__(self, n: int, source: str, unit: str = "line") -> None:
        limits.require(n, limits.PROBLEM_BITS, f"input bits in {source}")
        self.n, self._source, self._unit = n, source, unit
        self._terms: list[Cube] = []
        self._covered = 0

    def add(self, line: int, cube: str, output: Output | None) -> None:
        if len(cube) != self.n or cube.strip("01-"):
            place = f"{self._source}, {self._unit} {line}"
            raise MisfitError(place, f"expected {self.n} input bits, found {quoted(cube)}")
        self._terms.append(Cube(line, cube, output))
        self._covered += 1 << cube.count("-")

    def finish(self, default: Output | None = None, outside_wins: bool = False) -> BooleanFunction:
        """The function, with `default` on the inputs that no row covers.

        A row outside the promise conflicts with one that gives an output, unless `outside_wins`.
        """
        few = self._covered <= max(len(self._terms), limits.PROBLEM_INPUTS)
        if default is None and (few or self.n > limits.TABLE_BITS):
            function, listed = self._sparse(outside_wins)
        else:
            function, listed = self._dense(default, outside_wins)
        if default is not None or listed == 1 << self.n:
            return function
        missing = "the other inputs are outside the promise"
        if self.n <= limits.TABLE_BITS:
            total = 1 << self.n
            missing = f"{total - listed} of {total} rows missing, taken as outside the promise"
        return function.named("", missing)

    def _conflict(self, term: Cube, other: int) -> MisfitError:
        cube = term.cube if self.n <= limits.NAME_LENGTH else quoted(term.cube)
        return MisfitError(
            self._source,
            f"{self._unit} {term.line} conflicts with {self._unit} {other}: two outputs for the "
            f"input {cube}",
        )

    def _sparse(self, outside_wins: bool) -> tuple[BooleanFunction, int]:
        """The function on just the inputs that the rows give, and the number of inputs listed."""
        wide, what = self.n > limits.TABLE_BITS, f"inputs inside the promise of {self._source}"
        found: dict[int, Cube] = {}
        for term in (term for term in self._terms if term.output is not None):
            if wide:
                limits.require(1 << term.cube.count("-"), limits.PROBLEM_INPUTS, what)
                limits.require(len(found), limits.PROBLEM_INPUTS, what)
            for x in _matching(term.cube):
                if (other := found.setdefault(x, term)).output != term.output:
                    raise self._conflict(term, other.line)
        excluded: set[int] = set()
        for term in (term for term in self._terms if term.output is None):
            hits = _matching(term.cube)
            if wide and "-" in term.cube:  # it may cover far more inputs than can be listed
                fixed = int(term.cube.replace("0", "1").replace("-", "0"), 2)
                ones = int(term.cube.replace("-", "0"), 2)
                hits = (x for x in found if x & fixed == ones)
            for x in hits:
                if x in found and not outside_wins:
                    raise self._conflict(term, found[x].line)
                excluded.add(x)
        outputs = {x: term.output for x, term in found.items() if x not in excluded}
        with located(self._source):
            return BooleanFunction.from_inputs(self.n, outputs), len(excluded.union(found))

    def _dense(self, default: Output | None, outside_wins: bool) -> tuple[BooleanFunction, int]:
        """The whole truth table, with `default` where no row applies, and the number listed."""
        advice = "list only the inputs inside the promise, under .type fr"
        limits.require(self.n, limits.TABLE_BITS, f"input bits in {self._source}", advice)
        limits.require(self._covered, limits.COVERED_INPUTS, f"inputs covered by {self._source}")
        outputs = list(dict.fromkeys([default, *(term.output for term in self._terms)]))
        codes = {output: OUTSIDE if output is None else k for k, output in enumerate(outputs)}
        cube = np.full((2,) * self.n, _UNSET, dtype=np.int32)
        lines = np.zeros_like(cube)
        for term in sorted(self._terms, key=lambda term: outside_wins and term.output is None):
            index = (*(slice(None) if bit == "-" else int(bit) for bit in term.cube), ...)
            clash = (cube[index] != _UNSET) & (cube[index] != codes[term.output])
            if clash.any() and not (outside_wins and term.output is None):
                raise self._conflict(term, lines[index][clash].flat[0])
            cube[index], lines[index] = codes[term.output], term.line
        table = cube.ravel()
        listed = int(np.count_nonzero(table != _UNSET))
        table[table == _UNSET] = codes[default]
        with located(self._source):
            function = in_order(np.array([*outputs, None], dtype=object)[table].tolist())
        return function.made_from(""), listed


def _matching(cube: str) -> Iterator[int]:
    ones = int("0" + cube.replace("-", "0"), 2)
    free = [(0, 1 << (len(cube) - wild.end())) for wild in re.finditer("-", cube)]
    return (ones + sum(bits) for bits in product(*free))
