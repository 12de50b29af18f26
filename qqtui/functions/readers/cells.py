"""What one cell spells, and what a column of outputs means."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache

from qqtui import limits
from qqtui.errors import InputError, quoted
from qqtui.functions.outputs import Output, as_output
from qqtui.functions.readers.choice import Choice

_TRUTH = {
    **dict.fromkeys(("true", "t", "yes", "⊤"), 1),
    **dict.fromkeys(("false", "f", "no", "⊥"), 0),
}
_ANY = ("*", "-", "–", "—", "?", "x")
_MISSING = ("", "*", "-", "–", "—", "?", "nan", "<na>", "n/a", "#n/a")
# A program writes these for a missing value, but a person may mean one as an answer.
_MISSING_OR_LABEL = ("none", "null", "na")
_LOOKALIKES = str.maketrans("０１２３４５６７８９−\u00a0", "0123456789- ")
_NUMBER = re.compile(r"[+-]?[0-9]+(?:[.,][0-9]*)?(?:e[+-]?[0-9]{1,3})?")
SPREADSHEET_ERROR = re.compile(r"#N/A|#[A-Z][A-Z/0]*[!?]|Err:[0-9]+")


def _text(cell: str) -> str:
    """Without the marks by which a spreadsheet keeps `0011` as text."""
    cell = unicodedata.normalize("NFC", cell.strip()).translate(_LOOKALIKES)
    return cell[2:-1] if re.fullmatch('=".*"', cell) else cell.strip("'") or cell


def integer_of(cell: str) -> int | None:
    """The whole number in a cell, however it is written: `3`, `3.0`, `3,00`, `3.000e+00`."""
    word = _text(cell).lower()
    if len(word) > limits.OUTPUT_DIGITS + 1 or not _NUMBER.fullmatch(word):
        return None
    number = Decimal(word.replace(",", "."))
    # A spreadsheet shows a long number as 1.1E+11, and its last digits are then lost.
    rounded = int(number.as_tuple().exponent) > 0
    return int(number) if number == int(number) and not rounded else None


@lru_cache(maxsize=4096)
def bits_of(cell: str) -> str | None:
    """The input bits that a cell spells, with `-` for either value."""
    word = _text(cell).lower()
    if word in _TRUTH or word in _ANY:
        return str(_TRUTH.get(word, "-"))
    if re.fullmatch(r"[(\[][01](,? ?[01])*,?[)\]]|[01]+( [01]+)+|0b[01]+", word):
        return re.sub("^0b|[^01]", "", word)
    if re.fullmatch(r"[01*x-]+", word):
        return re.sub("[*x]", "-", word)
    return str(bit) if (bit := integer_of(word)) in (0, 1) else None


@lru_cache(maxsize=4096)
def is_plain(cell: str) -> bool:
    """Whether a cell is a value that nobody would use as a column's name."""
    word = _text(cell).lower()
    if word in ("true", "false") or _NUMBER.fullmatch(word):
        return True
    return bool(
        re.match(r"[^x]|x+[01].*x|x+0.", word) and re.search("[01]", word) and bits_of(word)
    )


@lru_cache(maxsize=4096)
def is_value(cell: str) -> bool:
    word = _text(cell).lower()
    return is_plain(cell) or word in (*_TRUTH, *_ANY, *_MISSING, *_MISSING_OR_LABEL)


def read_outputs(
    cells: Sequence[str], place: Callable[[int], str], choice: Choice, typed: bool = False
) -> tuple[list[Output | None], list[str]]:
    """A column's outputs, with None outside the promise, and notes on how they were read.

    The column is read as a whole: `x` among bits is a don't-care, and among names is a name.
    `typed` is for formats in which text is deliberate, and so is no slip of the finger.
    """
    texts = {cell: _text(cell) for cell in dict.fromkeys(cells)}

    def refuse(cell: str, cause: str) -> InputError:
        return InputError(f"{place(cells.index(cell))}: {cause}")

    words = [cell for cell in texts if not is_value(cell) or _is_bit_label(texts[cell])]
    labelled = bool(words) or "labels" in choice
    if words and not typed and "labels" not in choice:
        _require_deliberate(words, texts, refuse)
    outside = set(_MISSING if labelled else (*_MISSING, "x"))
    if "dontcare" in choice or not (labelled or typed):
        outside.update(_MISSING_OR_LABEL)
    meaning: dict[str, Output | None] = {}
    for cell, text in texts.items():
        word, number = text.lower(), integer_of(text)
        inexact = word.lstrip("+-") == "inf" or (_NUMBER.fullmatch(word) and not text.isdigit())
        if word in outside:
            meaning[cell] = None
        elif word in _TRUTH and not labelled:
            meaning[cell] = _TRUTH[word]
        elif number is not None and not _is_bit_label(text):
            if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}[.,]000", text) and abs(number) > 1:
                raise refuse(cell, f"{quoted(cell)} could be {number} or {number}000; write either")
            meaning[cell] = None if number == -1 and "dontcare" in choice else number
        elif inexact and "labels" not in choice:
            raise refuse(cell, f"{quoted(cell)} is no output: it is not an exact whole number")
        else:
            try:
                meaning[cell] = as_output(text)
            except InputError as error:
                raise type(error)(f"{place(cells.index(cell))}: {error}") from None
    _require_one_meaning(meaning, choice, refuse)
    values = [meaning[cell] for cell in cells]
    notes = []
    if empty := [cell for cell, z in meaning.items() if z is None and cell not in ("*", "-")]:
        spelt = " or ".join(quoted(cell) if cell else "an empty cell" for cell in empty[:3])
        notes.append(f"{spelt} is outside the promise")
    return values, notes + _label_doubts(meaning, typed or "labels" in choice)


def _is_bit_label(text: str) -> bool:
    return bool(re.fullmatch("0[0-9]+", text))


def _require_deliberate(
    words: list[str], texts: dict[str, str], refuse: Callable[[str, str], InputError]
) -> None:
    """One stray word in a column of bits is more likely a slip than a third output."""
    for cell in words:
        if SPREADSHEET_ERROR.match(cell) or cell in ("...", "…"):
            raise refuse(cell, f"{quoted(cell)} is no output; write * if it is outside the promise")
    plain = {bits_of(cell) for cell in texts if is_plain(cell) and cell not in words}
    letters = {text.lower() for text in texts.values()}
    if (plain and plain <= {"0", "1"}) or (letters >= {"t", "f"} and len(words) == 1):
        raise refuse(
            words[0],
            f"{quoted(words[0])} is no output like the others. Correct it, or write * if it is "
            "outside the promise; if it is a label, put #labels after the path",
        )


def _require_one_meaning(
    meaning: dict[str, Output | None], choice: Choice, refuse: Callable[[str, str], InputError]
) -> None:
    if "dontcare" in choice:
        return
    found = set(meaning.values())
    negative = {z for z in found if isinstance(z, int) and z < 0}
    for cell, output in meaning.items():
        if output == -1 and negative == {-1} and "signed" not in choice:
            raise refuse(
                cell,
                "-1 is ambiguous: it could be a sign or a don't-care. Put #signed after the path "
                "to keep it as an output, or #dontcare to leave it outside the promise",
            )
        if cell.lower() in _MISSING_OR_LABEL and output is None and not found <= {0, 1, None}:
            raise refuse(
                cell,
                f"{quoted(cell)} is ambiguous. Put #labels after the path to keep it as an output, "
                "or #dontcare to leave it outside the promise",
            )


def _label_doubts(meaning: dict[str, Output | None], deliberate: bool) -> list[str]:
    outputs = [z for z in dict.fromkeys(meaning.values()) if z is not None]
    seen: dict[str, Output] = {}
    for output in outputs:
        text = str(output)
        other = seen.setdefault(text.lstrip("0") if text.isdigit() else text.casefold(), output)
        if other != output:
            return [f"warning: {quoted(str(other))} and {quoted(text)} are read as two outputs"]
    labels = [z for z in outputs if isinstance(z, str) and not z.isdigit()]
    mixed = any(isinstance(z, int) or z.lower() in ("yes", "true", "false") for z in outputs)
    odd = [z for z in labels if z.lower() in _MISSING_OR_LABEL or (mixed and not is_value(z))]
    if odd and not deliberate:
        return [f"warning: {quoted(odd[0])} is read as an output; write * outside the promise"]
    return []
