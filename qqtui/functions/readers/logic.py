"""The small formats of logic tools: `.bf`, ABC's `.truth`, and DIMACS."""

import re

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.readers.building import CubeList, content_lines, in_order, joined, located
from qqtui.functions.readers.choice import ABOUT_OUTPUTS, Choice, chosen_outputs
from qqtui.functions.readers.table.outputs import read_outputs
from qqtui.support import limits
from qqtui.support.errors import InputError, quoted

BASES = ("hex", "binary")
"""The choices that say how a .truth file is written."""


def read_bf(text: str, source: str, choice: Choice) -> BooleanFunction:
    """n on the first line, then `bits value` or the value alone. -1 is outside the promise."""
    choice.allow(source, *ABOUT_OUTPUTS)
    lines = list(content_lines(text))
    while lines and re.search(r"[^\W\d]", lines[0][1]):  # a title
        lines.pop(0)
    if not lines or not re.fullmatch("[0-9]{1,9}", lines[0][1]):
        raise InputError(
            f"{source}, line {lines[0][0] if lines else 1}: expected the number of bits"
        )
    n, rows = int(lines[0][1]), [(line, row.split()) for line, row in lines[1:]]
    width = min(len(rows[0][1]), 2) if rows else 1
    limit = limits.TABLE_BITS if width == 1 else limits.PROBLEM_BITS
    limits.require(n, limit, f"input bits in {source}")
    for line, words in rows:
        if len(words) != width:
            expected = "the bits and a value" if width == 2 else "one value"
            raise InputError(f"{source}, line {line}: ragged row; expected {expected}")
    cells = [words[-1] for _, words in rows]
    undefined = "signed" not in choice and "-1" in cells
    if "signed" not in choice:
        choice = Choice(words=choice.words | {"dontcare"})
    values, notes = read_outputs(cells, lambda k: f"{source}, line {rows[k][0]}", choice)
    negative = any(isinstance(z, int) and z < 0 for z in values)
    if undefined and (negative or set(values) == {1, None}):
        notes.append(
            "warning: -1 is undefined in a .bf file; if it is an output, write FILE#signed"
        )
    if width == 1:
        if len(values) != 1 << n:
            raise InputError(
                f"{source}, line {lines[0][0]}: {n} bits need {1 << n} values, "
                f"and the file has {len(values)}"
            )
        with located(source):
            return in_order(values).named("", *notes)
    terms = CubeList(n, source)
    for (line, words), value in zip(rows, values, strict=True):
        terms.add(line, words[0], value)
    return terms.finish().named("", *notes)


def read_truth(text: str, source: str, choice: Choice) -> BooleanFunction:
    """A line for each output, in binary or hexadecimal: f(1...1) first, x1 least significant."""
    choice.allow(source, "output", "all", *BASES)
    lines = list(content_lines(text))
    while len(lines) > 1 and re.search("(?i)[g-wyz].*[g-wyz]", lines[0][1]):  # a title
        lines.pop(0)
    if not lines:
        raise InputError(f"{source} has no truth table")
    rows = [(f"{source}, line {line}", "".join(row.split()).lower()) for line, row in lines]
    hexadecimal = any(re.fullmatch("(0x)?[0-9a-f]+", row) and row.strip("01") for _, row in rows)
    is_stated = not choice.words.isdisjoint(BASES)
    if is_stated:
        hexadecimal = "hex" in choice
    tables = []
    for place, row in rows:
        if not re.fullmatch("(0x)?[0-9a-f]+" if hexadecimal else "[01*-]+", row):
            raise InputError(f"{place}: expected a truth table; found {quoted(row)}")
        if hexadecimal:
            row = "".join(f"{int(digit, 16):04b}" for digit in row.removeprefix("0x"))
        tables.append(row[::-1].replace("-", "*"))
        if len(row) != len(tables[0]):
            raise InputError(
                f"{place}: {len(row)} entries, and the first line has {len(tables[0])}"
            )
    functions = []
    for k in chosen_outputs([str(k + 1) for k in range(len(rows))], choice, source):
        with located(rows[k][0]):
            low_first = BooleanFunction.from_table(tables[k])
        functions.append(BooleanFunction.from_table(low_first.cube.transpose().ravel()))
    base = "hexadecimal" if hexadecimal else "binary"
    notes = [f"ABC's order, in {base}: f(1...1) first, x1 the least significant bit"]
    if not (hexadecimal or is_stated or any("*" in table for table in tables)):
        n = functions[0].n
        notes.append(
            f"warning: it is read as binary, on {n} bits. ABC's write_truth writes hexadecimal by "
            f"default, and then it has {n + 2}: write FILE#hex, or else FILE#binary"
        )
    return joined(functions, source).named("", *notes)


def read_dimacs(text: str, source: str, choice: Choice) -> BooleanFunction:
    """`p cnf VARIABLES CLAUSES`, then clauses that end in 0. `p dnf` has terms in their place."""
    choice.allow(source)
    lines = [(line, row.lower()) for line, row in content_lines(text) if row[0] not in "cC"]
    while lines and not re.match(r"p\s|[-0-9x]", lines[0][1]):  # a title
        lines.pop(0)
    head = lines and re.fullmatch(r"p\s+([cd]nf)\s+([0-9]{1,9})\s+([0-9]{1,9})", lines[0][1])
    if not head:
        place = f"{source}, line {lines[0][0] if lines else 1}"
        raise InputError(f"{place}: expected p cnf, then the numbers of variables and clauses")
    form, n, stated = head[1], int(head[2]), int(head[3])
    limits.require(n, limits.TABLE_BITS, f"variables in {source}")
    clauses = _clauses(lines[1:], n, source)
    if len(clauses) != stated:
        raise InputError(
            f"{source}, line {lines[0][0]}: it announces {stated} clauses, and the file has "
            f"{len(clauses)}. If none is lost or extra, correct the number"
        )
    # A clause makes the function 0 where all its literals are false; a term, 1 where all are true.
    decided = int(form == "dnf")
    covered = sum(1 << max(0, n - len(clause)) for clause in clauses)
    limits.require(covered, limits.COVERED_INPUTS, f"inputs covered by {source}")
    cube = np.full((2,) * n, 1 - decided, dtype=np.int8)
    for clause in (clause for clause in clauses if not any(-k in clause for k in clause)):
        fixed = {abs(k): int((k > 0) == decided) for k in clause}
        cube[tuple(fixed.get(i + 1, slice(None)) for i in range(n))] = decided
    notes = [f"DIMACS {form.upper()}: variable k is xk"]
    if re.search(r"(?im)^c\s+(ind|p\s+show)\s", text):
        notes.append("warning: every variable is an input; the projection in a comment is not made")
    return BooleanFunction.from_table(cube.ravel()).named("", *notes)


def _clauses(lines: list[tuple[int, str]], n: int, source: str) -> list[set[int]]:
    """The clauses of a DIMACS file, as sets of signed variable numbers."""
    clauses: list[set[int]] = [set()]
    for line, row in lines:
        if row.startswith("%"):  # how SATLIB's files end
            break
        for word in row.replace("−", "-").split():
            if not re.fullmatch(r"[+-]?[0-9]{1,9}", word) or abs(int(word)) > n:
                raise InputError(
                    f"{source}, line {line}: {quoted(word)} is no literal of {n} variables"
                )
            if int(word):
                clauses[-1].add(int(word))
            else:
                clauses.append(set())
    # The last clause may lack its 0.
    return clauses if clauses[-1] else clauses[:-1]
