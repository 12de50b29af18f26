"""Strings of numbers: a table's outputs, a weighted vote, and lists that may be neither."""

import re
from itertools import pairwise

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.support import limits
from qqtui.support.errors import InputError, fault, quoted

SEPARATED_VALUES = re.compile(
    r"(?i)(?:(?:np\.)?array\()?[\[({]?\s*"
    r"((?:(?:[-−]?[0-9]+(?:\.0*)?|[*-]|true|false|none|null|nan)(?![\w.*-])[\s,;]*+)++)[\])}]?\)?"
)
VOTE = re.compile(r"[\[({]?\s*([0-9]{1,9})\s*[;:]\s*([0-9]{1,9}(?:[,\s]+[0-9]{1,9})++)\s*[\])}]?")
"""A quota, and a weight for each voter."""
_VALUE_WORDS = {"true": "1", "false": "0", **dict.fromkeys(("none", "null", "nan", "-", "*"), "*")}


def digits_in(text: str, start: int) -> str:
    """Outputs written in a run, such as `0110 1*01`, or one by one, such as `[0, 1, None, 0]`."""
    if separated := SEPARATED_VALUES.fullmatch(text[start:].strip()):
        words = re.findall(r"[^\s,;]+", separated[1].lower().replace("−", "-"))
        words = [_VALUE_WORDS.get(word) or word.partition(".")[0] for word in words]
        if "-1" in words and len(words) > 1 and all(len(w) == 1 or w == "-1" for w in words):
            cause = "-1 is ambiguous. For a don't-care write *; for signs write 0 and 1"
            raise fault(text, text.replace("−", "-").index("-1", start), cause)
        if gap := re.compile(r"[,;]\s*[,;]").search(text, start):
            raise fault(text, gap.end() - 1, "a value is missing; write * outside the promise")
        if all(len(word) == 1 for word in words):
            return "".join(words)
        if re.search(r"[,;\[({]", text[start:]):
            cause = "each value is one digit, or * outside the promise; use inputs: for others"
            raise fault(text, text.find(max(words, key=len), start), cause)
    if stray := re.compile(r"[^0-9* _-]").search(text, start):
        cause = f"{quoted(stray[0])} is no output: use a digit, or * outside the promise"
        raise fault(text, stray.start(), cause)
    digits = text[start:].translate(str.maketrans("-", "*", " _"))
    if not digits:
        raise fault(text, start, "the values are missing")
    return digits


def bare_list(text: str) -> BooleanFunction:
    """The table in a list of values with no prefix, unless it is as likely to be something else."""
    digits = digits_in(text, 0)
    rows = {len(re.findall(r"[^\s,\[\](){}]+", row)) for row in text.rstrip("; ])}").split(";")}
    if len(rows) > 1:
        raise InputError(f"the rows between semicolons differ in length; write table:{digits[:64]}")
    is_rising = "*" not in digits and all(a < b for a, b in pairwise(digits))
    counts_up = "0123456789".startswith(digits)
    if digits.strip("01*") and (len(digits) == 2 or is_rising) and not counts_up:
        terms = ",".join(digits)
        raise InputError(
            f"{quoted(text)} could be outputs, or the numbers of inputs or of a family. Write "
            f"table:{digits}, or minterms with their bits, as in f(a,b,c) = Σm({terms})"
        )
    function = BooleanFunction.from_table(digits)
    if text.startswith("{") and digits != digits[::-1]:
        turned = f"table:{digits[::-1]}" if len(digits) <= 64 else "it backwards"
        doubt = f"read with f(0…0) first; Wolfram's BooleanTable has it last: then write {turned}"
        return function.named("", f"warning: {doubt}")
    return function


def value_vector(text: str) -> BooleanFunction | None:
    """The table after `f =`, as in `(0,0,1,1)`, `(0011)` or `0011`, if the text is one."""
    if run := re.fullmatch(r"([01*][01* -]{2,}[01*-])|\(([01*-][01* -]+)\)", text):
        return BooleanFunction.from_table(digits_in(run[1] or run[2], 0))
    is_list = SEPARATED_VALUES.fullmatch(text) and re.search(r"[,;]|\w\s+\w", text)
    return bare_list(text) if is_list else None


def lookalike_doubt(text: str) -> str | None:
    """A text of only 0, 1 and x may be a table with don't-cares. It is refused or warned of."""
    run = re.sub(r"[ ,()\[\]]", "", text) if re.search("^[01]{2}|,", text) else text
    if not re.fullmatch("[01xX]{2,}", run) or re.fullmatch("[01]+|[xX][01]", run):
        return None
    table = run[:64].lower().replace("x", "*") + "…" * (len(run) > 64)
    doubt = f"if x is a don't-care, write table:{table}"
    if not re.fullmatch("(?i)0x[01]+|(x(0|1[01]?))+", text):
        raise InputError(f"{quoted(text)} could be a table or a product; {doubt}")
    return doubt if len(text).bit_count() == 1 else None


def weighted_vote(found: re.Match[str]) -> BooleanFunction:
    """`[3; 2,1,1]` is 1 where the weights of the bits that are 1 add up to at least 3."""
    quota, weights = int(found[1]), list(map(int, re.findall("[0-9]+", found[2])))
    numbers = [quota, *weights]
    if max(numbers) <= 1 and len(numbers).bit_count() == 1:
        total = " + ".join(f"{weight} x{i}" for i, weight in enumerate(weights[:20], 1))
        raise InputError(
            f"this could be a weighted vote or a table. Write {total} >= {quota}, or put table: "
            "before the values"
        )
    limits.require(len(weights), limits.TABLE_BITS, "voters")
    totals = np.zeros(1, dtype=np.int64)
    for weight in reversed(weights):
        totals = np.concatenate([totals, totals + weight])
    note = f"a weighted vote: 1 where the weights of the ones add up to at least {quota}"
    return BooleanFunction.from_table((totals >= quota).astype(np.int8)).named("", note)
