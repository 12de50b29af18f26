"""What a column's name says about its role. A name is evidence, and never the whole decision."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_OUTPUT = re.compile(r"(f|out(put)?s?|result|value|val|answer|label|target|y)(\s*[(\[].*)?")
_NUMBERED_OUTPUT = re.compile(r"(out(put)?|result)[ _]?\w{0,2}")
_MAYBE_OUTPUT = re.compile(
    r"(sum|carry|c_?out|borrow|diff|[fgh]|[otyz](?=[ _]?\d)|te?mp|aux|helper|step|inter\w*|valid"
    r"|promise|care)[ _]?\d*(\(.*)?"
)
_EXPRESSION = re.compile(r"[&|^~!¬∧∨⊕+*·'’→↔=\\]|\b(n?and|x?n?or|not|implies)\b")
_INDEX = re.compile(r"|#|unnamed: \d+|index|idx|level_0|row|line|no\.?|nr\.?|id|dec(imal)?|minterm")
_INPUT_NUMBER = re.compile(r"[ximn]|in(put)?s?|num(ber)?|case|address")
_WEIGHT = re.compile(
    r"((hamming|input)[ _-]?)?(weight|wt)(\(\w\)| \|\w\|)?|hw(\(\w\))?|w\(\w\)|\|\w\||popcount"
    r"|(#|n|num|no\.?|number|count)?[ _]?(of[ _])?(ones|1s)|hamming"
)
_REMARK = re.compile(r"(remark|note|comment|description|explanation|reason|source)s?")
_CLASS = re.compile(
    r"(.*[ _])?(type|kind|class|category|status|state|verdict|decision|outcome|case|group)(es|s)?"
    "|source|reason|description"
)
# Names for the output that an input or a step in the working may also have.
_WEAK_OUTPUT = re.compile(r"y|val(ue)?|label|target|answer")
_CALL = re.compile(r"(\w+)\s*\(([^()]*)\)")
# Names for the inputs with the output 0, with the output 1, and outside the promise.
_SETS = {
    0: "0|no|false|off|zeros?|zeroes|reject(?:ed|ing|s)?|neg(?:atives?)?|maxterms?|unsat",
    1: "1|yes|true|on|ones?|accept(?:ed|ing|s)?|pos(?:itives?)?|minterms?|sat(?:isfying)?",
    None: r"\*|dc|don.?t[ _-]?cares?|undefined",
}
_AROUND_A_SET = re.compile(
    r"^(?:f\s*(?:\^\s*\{?-1\}?|-1|\(x\)\s*=+|=+)|output\s*=?|value\s*=?|inputs?|[dsx](?=_))"
    r"|(?:inputs?|instances?|sets?|strings?|cases?|examples?)$"
)


@lru_cache(maxsize=4096)
def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).lower().strip("$ ")


def stem(name: str) -> str | None:
    """`x` for `x3`, `x_3`, `x[3]` or `x(0,1)`; None for a name with no number."""
    found = re.fullmatch(r"(\D+?)[ _\[{<.]*[0-9]+[\]}>]?", _plain(name))
    if not found and (call := _CALL.fullmatch(_plain(name))):
        return call[1] if re.search(r"(?<!\w)[0-9]", call[2]) else None
    return found[1] if found else None


def in_family(first: str, second: str) -> bool:
    """Whether two neighbours are named as inputs are: x1 and x2, or p and q."""
    first, second = _plain(first), _plain(second)
    if len(first) == len(second) == 1:
        return first.isalpha() and abs(ord(second) - ord(first)) == 1
    if _CALL.fullmatch(first) and _CALL.fullmatch(second):  # f(a) and f(b)
        return called(first) == called(second)
    return stem(first) is not None and stem(first) == stem(second)


def names_output(name: str) -> bool:
    """A name that an input would not have, unless the alphabet led to it."""
    return bool(_OUTPUT.fullmatch(_plain(name)) or _NUMBERED_OUTPUT.fullmatch(_plain(name)))


def names_class(name: str) -> bool:
    """A name such as `type` or `verdict`, which a column of labels often has."""
    return bool(_CLASS.fullmatch(_plain(name)))


def is_weak_output(name: str) -> bool:
    return bool(_WEAK_OUTPUT.fullmatch(_plain(name)))


def called(name: str) -> str:
    """`f` for `f(a)`, and any other name as it is."""
    return _plain(name).partition("(")[0].strip()


def suggests_output(name: str, others: Sequence[str] = ()) -> bool:
    """A name such as `carry`, `y2` or `a AND b`; or `ab` where `a` and `b` are columns."""
    name = _plain(name)
    product = 1 < len(name) <= 4 and set(name) <= set(map(_plain, others))
    return bool(
        names_output(name) or _MAYBE_OUTPUT.fullmatch(name) or _EXPRESSION.search(name) or product
    )


def is_short(name: str) -> bool:
    """A letter, with or without a number, or a name such as `in3`."""
    return len(stem(name) or _plain(name)) == 1 or stem(name) == "in"


def names_index(name: str) -> bool:
    """A name for the numbers of the rows, which may be no name at all."""
    return bool(_INDEX.fullmatch(_plain(name)))


def names_input_number(name: str) -> bool:
    """A name such as `x` or `input`, for a column that gives each whole input."""
    return bool(_INPUT_NUMBER.fullmatch(_plain(name)))


def names_weight(name: str) -> bool:
    return bool(_WEIGHT.fullmatch(_plain(name)))


def names_key(name: str) -> bool:
    """A name for any one column that tells the rows apart."""
    return names_index(name) or names_input_number(name) or names_weight(name)


def names_remark(name: str) -> bool:
    return bool(_REMARK.fullmatch(_plain(name)))


def output_named(name: str) -> list[int | None]:
    """The output that a name such as `yes`, `0-inputs` or `f^-1(1)` gives to a set of inputs.

    It comes in a list, which is empty for any other name. None is outside the promise.
    """
    if name.startswith(("-", "−")):
        return []
    core = _AROUND_A_SET.sub("", _plain(name).replace("−", "-").rstrip(":= ")).strip(" _-(){}")
    return [output for output, words in _SETS.items() if re.fullmatch(words, core)]
