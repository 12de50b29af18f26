"""What a column of outputs means. It is read as a whole, since one cell can be read many ways."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import pairwise

from qqtui.functions.outputs import Output, as_output
from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table.cells import (
    MISSING,
    MISSING_OR_LABEL,
    NUMBER,
    SPREADSHEET_ERROR,
    TRUTH,
    bare_text,
    bits_of,
    integer_of,
    is_plain,
    is_value,
)
from qqtui.support.errors import InputError, quoted

_NAMED_SPELLINGS = 3
_Meanings = dict[str, Output | None]
"""The output that each distinct cell stands for, with None outside the promise."""


def read_outputs(
    cells: Sequence[str], place: Callable[[int], str], choice: Choice, typed: bool = False
) -> tuple[list[Output | None], list[str]]:
    """A column's outputs, with None outside the promise, and notes on how they were read.

    `x` among bits is a don't-care, and among names is a name. `typed` is for formats in which
    text is deliberate, and so is no slip of the finger.
    """

    def place_of(cell: str) -> str:
        return place(cells.index(cell))

    distinct = list(dict.fromkeys(cells))
    words = [cell for cell in distinct if not is_value(cell) or _is_bit_label(bare_text(cell))]
    labelled = bool(words) or "labels" in choice
    if words and not typed and "labels" not in choice:
        _require_deliberate(words, distinct, place_of)
    outside = set(MISSING if labelled else (*MISSING, "x"))
    if "dontcare" in choice or not (labelled or typed):
        outside.update(MISSING_OR_LABEL)
    meanings: _Meanings = {}
    for cell in distinct:
        text = bare_text(cell)
        try:
            meanings[cell] = None if text.lower() in outside else _output(text, labelled, choice)
        except InputError as error:
            raise type(error)(f"{place_of(cell)}: {error}") from None
    if "dontcare" not in choice:
        _require_one_meaning(meanings, choice, place_of)
    notes = [*_outside_note(meanings), *_label_doubts(meanings, typed or "labels" in choice)]
    return [meanings[cell] for cell in cells], notes


def _output(text: str, labelled: bool, choice: Choice) -> Output | None:
    """What a cell that is no mark for a missing value stands for."""
    word, number = text.lower(), integer_of(text)
    if word in TRUTH and not labelled:
        return TRUTH[word]
    if number is not None and not _is_bit_label(text):
        if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}[.,]000", text) and abs(number) > 1:
            raise InputError(f"{quoted(text)} could be {number} or {number}000; write either")
        return None if number == -1 and "dontcare" in choice else number
    inexact = word.lstrip("+-") == "inf" or (NUMBER.fullmatch(word) and not text.isdigit())
    if inexact and "labels" not in choice:
        raise InputError(f"{quoted(text)} is no output: it is not an exact whole number")
    return as_output(text)


def _is_bit_label(text: str) -> bool:
    """A string such as 011, whose leading zero would be lost in a number."""
    return bool(re.fullmatch("0[0-9]+", text))


def _require_deliberate(words: list[str], cells: list[str], place: Callable[[str], str]) -> None:
    """One stray word in a column of bits is more likely a slip than a third output."""
    for cell in words:
        if SPREADSHEET_ERROR.match(cell) or cell in ("...", "…"):
            cause = f"{quoted(cell)} is no output; write * if it is outside the promise"
            raise TableError(place(cell), cause)
    plain = {bits_of(cell) for cell in cells if is_plain(cell) and cell not in words}
    letters = {bare_text(cell).lower() for cell in cells}
    if (plain and plain <= {"0", "1"}) or (letters >= {"t", "f"} and len(words) == 1):
        raise TableError(
            place(words[0]),
            f"{quoted(words[0])} is no output like the others",
            "Correct it, or write * if it is outside the promise; if it is a label, put #labels "
            "after the path",
        )


def _require_one_meaning(meanings: _Meanings, choice: Choice, place: Callable[[str], str]) -> None:
    """Refuse a cell that could be an output, or could mark an input outside the promise."""
    found = set(meanings.values())
    negative = {z for z in found if isinstance(z, int) and z < 0}
    for cell, output in meanings.items():
        if output == -1 and negative == {-1} and "signed" not in choice:
            raise TableError(
                place(cell),
                "-1 is ambiguous: it could be a sign or a don't-care",
                "Put #signed after the path to keep it as an output, or #dontcare to leave it "
                "outside the promise",
                "Pass signed=True to keep it as an output, or signed=False to leave it outside "
                "the promise",
            )
        if cell.lower() in MISSING_OR_LABEL and output is None and not found <= {0, 1, None}:
            raise TableError(
                place(cell),
                f"{quoted(cell)} is ambiguous",
                "Put #labels after the path to keep it as an output, or #dontcare to leave it "
                "outside the promise",
            )


def _outside_note(meanings: _Meanings) -> list[str]:
    """The unusual ways in which the column marks an input as outside the promise."""
    marks = [cell for cell, z in meanings.items() if z is None and cell not in ("*", "-")]
    spelt = [quoted(cell) if cell else "an empty cell" for cell in marks[:_NAMED_SPELLINGS]]
    return [f"{' or '.join(spelt)} is outside the promise"] if marks else []


def _essence(output: Output) -> str:
    """An output without what a slip may change: case, accents, punctuation and leading zeros."""
    text = str(output)
    if isinstance(output, int) or text.isdigit():
        return text.lstrip("0")
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold()))) or text


def doubts_about_list(cells: Sequence[str], is_named: bool) -> list[str]:
    """Warnings for outputs that come in order, with no inputs beside them to show that they are."""
    words = [bare_text(cell).lower() for cell in cells]
    if set(words) in ({"t", "f"}, {"true", "false"}) and words != words[::-1]:
        order = "logic books and Wolfram's BooleanTable start at f(1…1): then reverse the list"
        return [f"warning: the first value is read as f(0…0); {order}"]
    numbers = [-1 if (number := integer_of(cell)) is None else number for cell in cells]
    is_rising = all(0 <= a < b for a, b in pairwise(numbers)) and numbers[-1] > len(numbers) > 2
    if is_rising and not is_named:
        return ["warning: these rising numbers are read as outputs; if inputs, head them minterms"]
    return []


def _label_doubts(meanings: _Meanings, deliberate: bool) -> list[str]:
    """A warning for two labels that may be one, or for a label that may be no output."""
    outputs = [z for z in dict.fromkeys(meanings.values()) if z is not None]
    seen: dict[str, Output] = {}
    for output in outputs:
        text = str(output)
        other = seen.setdefault(_essence(output), output)
        if other != output:
            return [f"warning: {quoted(str(other))} and {quoted(text)} are read as two outputs"]
    labels = [z for z in outputs if isinstance(z, str) and not z.isdigit()]
    mixed = any(isinstance(z, int) or z.lower() in ("yes", "true", "false") for z in outputs)
    odd = [z for z in labels if z.lower() in MISSING_OR_LABEL or (mixed and not is_value(z))]
    if odd and not deliberate:
        return [f"warning: {quoted(odd[0])} is read as an output; write * outside the promise"]
    return []
