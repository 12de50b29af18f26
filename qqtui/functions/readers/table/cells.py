"""What one cell spells."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from qqtui.support import limits

TRUTH = {
    **dict.fromkeys(("true", "t", "yes", "⊤"), 1),
    **dict.fromkeys(("false", "f", "no", "⊥"), 0),
}
_ANY = ("*", "-", "–", "—", "?", "x")
MISSING = ("", "*", "-", "–", "—", "?", "nan", "<na>", "n/a", "#n/a")
# A program writes these for a missing value, but a person may mean one as an answer.
MISSING_OR_LABEL = ("none", "null", "na", "undefined")
_LOOKALIKES = str.maketrans("０１２３４５６７８９−\u00a0", "0123456789- ")
NUMBER = re.compile(r"[+-]?[0-9]+(?:[.,][0-9]*)?(?:e[+-]?[0-9]{1,3})?")
SPREADSHEET_ERROR = re.compile(r"#N/A|#[A-Z][A-Z/0]*[!?]|Err:[0-9]+")


def bare_text(cell: str) -> str:
    """Without the marks by which a spreadsheet keeps `0011` as text."""
    cell = unicodedata.normalize("NFC", cell.strip()).translate(_LOOKALIKES)
    return cell[2:-1] if re.fullmatch('=".*"', cell) else cell.strip("'") or cell


def integer_of(cell: str) -> int | None:
    """The whole number in a cell, however it is written: `3`, `3.0`, `3,00`, `3.000e+00`."""
    word = bare_text(cell).lower()
    if len(word) > limits.OUTPUT_DIGITS + 1 or not NUMBER.fullmatch(word):
        return None
    number = Decimal(word.replace(",", "."))
    # A spreadsheet shows a long number as 1.1E+11, and its last digits are then lost.
    rounded = int(number.as_tuple().exponent) > 0
    return int(number) if number == int(number) and not rounded else None


@lru_cache(maxsize=4096)
def bits_of(cell: str) -> str | None:
    """The input bits that a cell spells, with `-` for either value."""
    word = bare_text(cell).lower()
    if word in TRUTH or word in _ANY:
        return str(TRUTH.get(word, "-"))
    if re.fullmatch(r"[(\[][01](,? ?[01])*,?[)\]]|[01]+( [01]+)+|0b[01]+", word):
        return re.sub("^0b|[^01]", "", word)
    if re.fullmatch(r"[01*x-]+", word):
        return re.sub("[*x]", "-", word)
    return str(bit) if (bit := integer_of(word)) in (0, 1) else None


@lru_cache(maxsize=4096)
def is_plain(cell: str) -> bool:
    """Whether a cell is a value that nobody would use as a column's name."""
    word = bare_text(cell).lower()
    if word in ("true", "false") or NUMBER.fullmatch(word):
        return True
    # x1 and x10 are names, though x can stand for either bit. x0x and x01 are not.
    unlike_a_name = re.match(r"[^x]|x+[01].*x|x+0.", word)
    if unlike_a_name and re.search("[01]", word) and bits_of(word):
        return True
    return len(word) > 1 and signs_of(word) is not None and bits_of(word) is None


@lru_cache(maxsize=4096)
def is_value(cell: str) -> bool:
    """Whether a cell is plain, or is a word such as `T`, `no` or `x` that may be a value."""
    word = bare_text(cell).lower()
    return is_plain(cell) or word in (*TRUTH, *_ANY, *MISSING, *MISSING_OR_LABEL)


@lru_cache(maxsize=4096)
def signs_of(cell: str) -> str | None:
    """The bits that a cell spells as signs: `-1`, `(1, -1)` or `+-+`. -1 is the bit 1."""
    word = bare_text(cell)
    if re.fullmatch(r"[+-]+", word):
        return word.replace("+", "0").replace("-", "1")
    if re.fullmatch("1+", word):  # a list that holds only ones has been spelt as bits
        return "0" * len(word)
    numbers = [integer_of(word)]
    if numbers == [None]:
        numbers = [integer_of(part) for part in re.split(r"\s*,\s*|\s+", word.strip("([ ])"))]
    if set(numbers) <= {1, -1}:
        return "".join("1" if number == -1 else "0" for number in numbers)
    return None


def words_in(line: str) -> list[str]:
    """The line's cells, under whichever delimiter it has."""
    return re.findall(r'[^\s,;|&"]+', line)


def is_mostly_values(line: str) -> bool:
    """Whether a line would be a row under some delimiter, and so must not pass for prose."""
    words = words_in(line)
    count = sum(map(is_plain, words))
    return bool(words) and 2 * count + is_plain(words[0]) > len(words)


def has_values(cells: Sequence[str]) -> bool:
    """Whether some filled cells start with a plain value, or are mostly values."""
    return is_plain(cells[0]) or 2 * sum(map(is_value, cells)) > len(cells)
