"""For each output, the set of its inputs: down a column, or along a row."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.outputs import Output, as_output
from qqtui.functions.readers.building import CubeList, located
from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table import names
from qqtui.functions.readers.table.cells import bare_text, bits_of, integer_of
from qqtui.functions.readers.table.grid import Grid, Row
from qqtui.support import limits
from qqtui.support.errors import quoted

_OPPOSITE: dict[Output | None, Output] = {0: 1, 1: 0}
_FEWEST_MEMBERS = 2


class InputSet(NamedTuple):
    """A name, which may be empty, and the inputs under it, each with its line."""

    name: str
    members: list[tuple[int, str]]


class Sets(NamedTuple):
    """A proposal. It is `certain` if the names say that these are sets, so that it has no rival.

    `aside` names the columns or rows of remarks beside them.
    """

    sets: list[InputSet]
    along: str
    certain: bool
    aside: list[str]


def proposed_sets(grid: Grid, choice: Choice) -> Sets | None:
    """Sets whose members all differ, and which are named so or hold strings of one length."""
    if choice.of_columns or "sideways" in choice:
        return None
    fitting = []
    for along, found in (("column", _in_columns(grid)), ("row", _in_rows(grid))):
        sets, aside = _without_remarks(found)
        members = [member for each in sets for _, member in each.members]
        if len(members) < _FEWEST_MEMBERS or len(set(members)) < len(members):
            continue
        are_strings = _are_strings(members)
        are_numbers = all(map(str.isdigit, members)) and max(map(len, members)) < 10
        heads = [each.name for each in sets]
        are_numbers = are_numbers and _are_words(heads, members)
        if are_numbers and along == "row" and len(sets) > 1:  # `no,0,3` is also a plain row
            are_numbers = max(map(int, members)) == len(members) - 1
        if _names_sets(heads) and (are_strings or are_numbers):
            return Sets(sets, along, True, aside)
        are_several = len(sets) > 1 and (len(members) > len(sets) or grid.has_names)
        if are_strings and are_several and ("sets" in choice or not _names_a_map(grid)):
            fitting.append(Sets(sets, along, "sets" in choice, aside))
    if "sets" in choice and not fitting:
        raise TableError(grid.source, "#sets needs different inputs, of one length, in every set")
    return fitting[0] if fitting else None


def _without_remarks(found: list[InputSet]) -> tuple[list[InputSet], list[str]]:
    """The sets of bit strings, and the names of the rest, if the names show that those are no sets.

    That is so if they are called remarks or row numbers, or if only the others are named as sets.
    """
    sets: list[InputSet] = []
    rest: list[InputSet] = []
    for each in found:
        (sets if _are_strings([member for _, member in each.members]) else rest).append(each)
    if len(sets) < 2 or not all(each.name and each.members for each in rest):
        return found, []
    heads = [each.name for each in rest]
    are_called_so = all(names.names_remark(head) or names.names_index(head) for head in heads)
    may_be_outputs = any(names.output_named(head) or names.names_output(head) for head in heads)
    # A set with a slip in it is still a set.
    may_be_outputs |= any(_are_strings([member]) for each in rest for _, member in each.members)
    if are_called_so or (_names_sets([each.name for each in sets]) and not may_be_outputs):
        return sets, heads
    return found, []


def _members(row: Row, cells: Sequence[str]) -> Iterator[tuple[int, str]]:
    """A cell may hold several inputs, unless it is one that is written bit by bit."""
    for cell in filter(None, map(bare_text, cells)):
        words = re.findall(r"[^\s,;{}]+", cell)
        if (bits := bits_of(cell)) and (
            cell[0] in "([" or set(map(len, words)) == {1} != {len(words)}
        ):
            words = [bits]
        yield from ((row.line, word) for word in words)


def _in_columns(grid: Grid) -> list[InputSet]:
    """The header may have been taken for a row, if its names are values such as no and yes."""
    heads, rows = grid.header, grid.rows
    if not heads and not _are_strings(rows[0].filled) and _names_sets(rows[0].filled):
        heads, rows = rows[0].cells, rows[1:]
    sets = []
    for k in range(max([len(heads), *(len(row.cells) for row in rows)])):
        name = heads[k] if k < len(heads) else ""
        members = [each for row in rows for each in _members(row, row.cells[k : k + 1])]
        is_margin = k == 0 and bool(heads) and not name  # pandas numbers the rows
        if (members or name) and not is_margin:
            sets.append(InputSet(name, members))
    return sets


def _in_rows(grid: Grid) -> list[InputSet]:
    """Each row starts with its name. The first may have been taken for a header."""
    rows = grid.rows
    header = Row(grid.header_line, grid.header)
    if len(header.filled) > 1 and _are_strings([m for _, m in _members(header, header.filled[1:])]):
        rows = [header, *rows]
    elif len(header.filled) > 2:  # it names the columns of a plain table
        return []
    sets = [InputSet(r.filled[0], list(_members(r, r.filled[1:]))) for r in rows if r.filled]
    heads = [each.name for each in sets]
    # With one input in each row, that is a table whose output comes first.
    is_plain_table = all(len(each.members) <= 1 for each in sets)
    starts_with_inputs = _are_strings(heads)
    return [] if is_plain_table or starts_with_inputs or len(set(heads)) < len(heads) else sets


def _are_strings(words: Sequence[str]) -> bool:
    """Whether all are strings of bits, of one length that is more than 1."""
    lengths = set(map(len, words))
    return len(lengths) == 1 and lengths != {1} and not any(word.strip("01") for word in words)


def _are_words(heads: Sequence[str], members: Sequence[str]) -> bool:
    """Numbers are inputs only under names that are words, and if they are not just bits."""
    return not any(map(str.isdigit, heads)) and max(map(int, members)) > 1


def _names_sets(heads: Sequence[str]) -> bool:
    """Whether each name says which output its inputs have, and no two say the same."""
    outputs = [output for name in heads for output in names.output_named(name)]
    is_lone_digit = len(heads) == 1 and heads[0].isdigit()  # as pandas heads any column
    return len(set(outputs)) == len(heads) > 0 and outputs != [None] and not is_lone_digit


def _names_a_map(grid: Grid) -> bool:
    """Whether the header says that the first column is the input, or the last the output."""
    heads = [name for name in grid.header if name]
    while heads and (names.names_remark(heads[-1]) or names.names_index(heads[-1])):
        heads.pop()
    if len(heads) < 2 or [name.lower() for name in heads] == ["x", "y"]:  # sets, in many papers
        return False
    has_input = any(name.lower() in ("x", "in", "input") for name in (heads[0], heads[-1]))
    return has_input or names.names_output(heads[-1])


def read_sets(proposal: Sets, grid: Grid, n: int | None = None) -> BooleanFunction:
    """The function. If only the ones are listed, or only the zeros, the rest have the other value.

    `n` is the number of bits, where the table states it.
    """
    sets, source = proposal.sets, grid.source
    if _names_sets([each.name for each in sets]):
        outputs: list[Output | None] = [names.output_named(each.name)[0] for each in sets]
    else:
        with located(source):
            outputs = [as_output(each.name or k) for k, each in enumerate(sets)]
    members = [member for each in sets for _, member in each.members]
    notes = [f"a {proposal.along} of inputs for each output"]
    if proposal.aside:
        notes.append(f"set aside: {', '.join(proposal.aside)} (remarks)")
    as_numbers = not _are_strings(members)
    if as_numbers:
        n, note = _bits_of_numbers(list(map(int, members)), n, source)
        notes += note
    else:
        n = len(members[0])
    terms = CubeList(n, source, grid.unit)
    for output, each in zip(outputs, sets, strict=True):
        for line, member in each.members:
            terms.add(line, format(int(member), f"0{n}b") if as_numbers else member, output)
    given = [output for output in outputs if output is not None]
    default = _OPPOSITE[given[0]] if len(given) == 1 and given[0] in _OPPOSITE else None
    if grid.default:
        default = integer_of(grid.default.cell)
        if default is None:
            cause = f"{quoted(grid.default.cell)} is no whole number"
            raise TableError(f"{source}, {grid.unit} {grid.default.line}", cause)
    if default is not None:
        notes.append(f"every other input has the output {default}")
    return terms.finish(default).named("", *notes)


def _bits_of_numbers(numbers: list[int], n: int | None, source: str) -> tuple[int, list[str]]:
    """The number of bits of inputs that are given in decimal, and notes on that."""
    notes = ["inputs as decimal numbers, x1 the most significant bit"]
    least = max(numbers).bit_length()
    if n is not None and n < least:
        raise TableError(source, f"the input {max(numbers)} is too large for {n} bits")
    if n is None and len(numbers) < 1 << least:
        notes.append(f"warning: the largest input is taken to show that there are {least} bits")
    limits.require(n or least, limits.PROBLEM_BITS, f"input bits in {source}")
    return n or least, notes
