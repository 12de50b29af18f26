"""The names in a formula: which are products, which raise a doubt, and which bit each one is."""

import re
from collections.abc import Collection, Iterator, Sequence

from qqtui.functions.families import FAMILIES, SINGLE
from qqtui.functions.spellings import SYNONYMS, unknown_function
from qqtui.support.errors import InputError, quoted

LETTER = r"[^\W\d_]"
_INDEXED = rf"{LETTER}(?:_\{{[\w, ]+\}}|_?[0-9]+)"
_FACTOR = rf"{LETTER}(?:_\{{[\w, ]+\}}|_?[0-9]+|_[ijkn])?"
_GATES = "n?and|x?n?or|parity|maj(?:ority)?|nae"
_CALL = re.compile(
    rf"({_GATES})_?\{{?([0-9]*)\}}?|sel|ite|if|implies|equivalent|iff", re.IGNORECASE
)
# Short signal names that are no products, though their letters could be variables.
_WORDS = "en in cs ce we oe rd wr up ok on no go hi lo ci co is it to id rx tx rst bad sel".split()  # noqa: SIM905
# Names of functions that may well be the names of signals.
_ALSO_SIGNALS = (
    *("sel", "if", "search", "address", "ordered"),
    *("sort", "identity", "graph", "mod", "ip"),
)
# Functions that other tools name, and write with their parameters in brackets.
_ELSEWHERE = ("booleanfunction", "booleancountingfunction", "cellularautomaton", "rule")
# How far apart in the alphabet the letters of one product are likely to be.
_LETTER_SPREAD = 5


def canonical(name: str) -> str:
    """One spelling for x1, x_1 and x_{1}."""
    name = re.sub(r"_\{([\w, ]+)\}", lambda m: "_" + "_".join(re.findall(r"\w+", m[1])), name)
    return re.sub(rf"^({LETTER}+)_([0-9]+)$", r"\1\2", name)


def names_call(word: str) -> bool:
    return bool(_CALL.fullmatch(word))


def names_family(word: str) -> bool:
    """Whether a word before a bracket with numbers is a function's name, and no array's."""
    lower = word.lower()
    is_function = lower in FAMILIES or lower in SYNONYMS or lower in _ELSEWHERE
    return is_function and lower not in _ALSO_SIGNALS


def require_plain(text: str, token_count: int, names: Sequence[str]) -> None:
    """A formula in one variable with a number in its name is far likelier to name something else.

    `text` is the formula, and `token_count` is the number of its tokens other than brackets.
    """
    if len(names) != 1 or not re.search("[0-9]", name := names[0]):
        return
    is_bit = re.fullmatch(r"(?i)[xyz]_?[0-9]+", name)
    has_parameters = re.fullmatch(rf"{LETTER}+(_[0-9]+){{2,}}", name)
    if not is_bit and (token_count == 1 or has_parameters):
        raise InputError(unknown_function(text.strip()))


def call_of(word: str) -> tuple[str, int | None]:
    """The gate's name, and the number of arguments that a name such as MAJ3 promises."""
    found = _CALL.fullmatch(word)
    if found and found[1]:
        return found[1].lower(), int(found[2][:9]) if found[2] else None
    return word.lower(), None


def is_short(name: str) -> bool:
    """A letter with at most an index: what a paper would put side by side."""
    return bool(re.fullmatch(rf"{LETTER}([0-9]*|(_[0-9]+)+|_[a-z]{{1,2}})", name))


def indexed_factors(word: str) -> list[str]:
    """The factors of x1x2 or x_1y_1. Nobody gives one variable such a name."""
    if not re.fullmatch(rf"(?:{_INDEXED}){{2,}}", word):
        return []
    return [canonical(factor) for factor in re.findall(_INDEXED, word)]


def stem(name: str) -> str:
    """A name without its index."""
    return name.lower().rstrip("0123456789_")


def are_neighbours(letters: str) -> bool:
    """Whether some letters are as close in the alphabet as the variables of one formula are."""
    return ord(max(letters.lower())) - ord(min(letters.lower())) <= _LETTER_SPREAD


def factors(name: str, others: Collection[str] = ()) -> list[str]:
    """The factors that a name such as `ab` or `ax1` may stand for, among the `others`."""
    lower = name.lower()
    if lower in _WORDS or names_call(name) or not re.fullmatch(rf"(?:{_FACTOR}){{2,8}}", name):
        return []
    found = [canonical(factor) for factor in re.findall(_FACTOR, name)]
    parts = [factor.lower() for factor in found]
    if len(set(parts)) < len(parts) and len(parts) > 2:
        return []
    elsewhere = {other.lower() for other in others} - {lower}
    if all(part in elsewhere for part in parts):
        return found
    if lower.isalpha():
        close = are_neighbours(lower)
        shared = (
            len(lower) == 3
            and sum(part in "".join(s for s in elsewhere if len(s) <= 2) for part in parts) >= 2
        )
        cased = name.islower() or name.isupper()
        return found if cased and (len(lower) == 2 or close or shared) else []
    # in1 and sel0 are names. An index that is not at the end, or a factor seen alone, is a sign.
    inner = any(len(part) > 1 for part in parts[:-1])
    stems = {other.rstrip("0123456789") for other in elsewhere}
    seen = len(parts) == 2 and (parts[0] in elsewhere or parts[1][0] in stems or parts[1][0] == "x")
    return found if inner or seen else []


def could_multiply(word: str) -> bool:
    """Whether a word before a bracket may be a factor, and not the name of a call."""
    return bool(is_short(canonical(word)) or indexed_factors(word) or factors(word))


def doubts(names: Collection[str]) -> Iterator[str]:
    """Names that are read as variables, though their author may have meant more by them."""
    products = {name: parts for name in names if (parts := factors(name, names))}
    if products:
        name, parts = next(iter(products.items()))
        listed = ", ".join(list(products)[:6])
        what = "are each read as one variable" if len(products) > 1 else "is read as one variable"
        yield f"{listed} {what}; a product needs &, as in {' & '.join(parts)} for {name}"
    seen: dict[str, str] = {}
    for name in names:
        lower = name.lower()
        if (other := seen.setdefault(lower, name)) != name:
            yield f"{other} and {name} are read as the same variable"
        elif _names_function(lower, alone=len(names) == 1):
            yield (
                f"{name} is read as one variable: it is no function inside a formula. Write a call "
                "such as MAJ(a, b, c), or compose with G@F"
            )
        elif re.fullmatch(r"[A-Z][A-Za-z]{2,}(_[0-9]+){2,}", name) and _is_alone(name, names):
            yield f"{name} is read as one variable, and its numbers as indices"
        elif name not in products and _hides_operator(name):
            yield f"{name} is read as one variable; an operator needs spaces, and a product needs &"


def _is_alone(name: str, names: Collection[str]) -> bool:
    """Whether no other name has its stem, as the entries of one array would."""
    return sum(other.partition("_")[0] == name.partition("_")[0] for other in names) == 1


def _names_function(name: str, alone: bool) -> bool:
    root = stem(name)
    if name in _ALSO_SIGNALS:
        return alone
    numbered = root != name and root not in ("sel", "address")
    return name in SINGLE or names_call(name) or (root in FAMILIES and (numbered or root == name))


def _hides_operator(name: str) -> bool:
    unit = rf"{LETTER}_?[0-9]*"
    joined = rf"(?i)(not_?)?{unit}(_?(n?and|x?n?or)_?{unit})*|({_INDEXED}_?){{2,}}"
    marked = not name.isalpha() or not (name.islower() or name.isupper() or name.istitle())
    return marked and not is_short(name) and bool(re.fullmatch(joined, name))


def index_number(digits: str) -> int:
    """An index as a number. One of very many digits is cut short, and is still past every limit."""
    return int(digits.lstrip("0")[:18] or "0")


def _natural(name: str) -> tuple[str, int, str]:
    """A key that puts a2 before a10, and x_2_1 before x_10_1."""
    name = re.sub("(?<![0-9])[0-9]++(?=_[0-9])", lambda index: index[0].zfill(18), name)
    return name.rstrip("0123456789"), len(name), name


def places(names: Collection[str], declared: Sequence[str]) -> dict[str, int]:
    """The bit of each variable, from 1.

    Arguments in `f(a, b) =` give the order, and `x` there may stand for x1, x2, ... Otherwise x3
    is always the third bit, and other names take their places in alphabetical order.
    """
    ordered = sorted(names, key=_natural)
    members = {
        argument: [
            s
            for s in ordered
            if s not in declared and re.fullmatch(rf"{re.escape(argument)}[_0-9]+", s)
        ]
        for argument in declared
    }
    whole = len(declared) == 1 and declared[0] not in names and not declared[0][-1].isdigit()
    if declared and not whole:
        ordered = []
        for argument in declared:
            if argument in names or not members[argument]:
                ordered.append(argument)
            ordered += members[argument]
        if missing := sorted(set(names) - set(ordered)):
            raise InputError(f"{quoted(missing[0])} is not among the arguments before =")
        if len(set(ordered)) < len(ordered):
            raise InputError("an argument before = is given twice")
    elif all(re.fullmatch("x[1-9][0-9]*", name) for name in names):
        return {name: index_number(name[1:]) for name in names}
    return {name: i for i, name in enumerate(ordered, 1)}
