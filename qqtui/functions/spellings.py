"""Other names for the families, and what to say of a name that is not known.

A suggestion is made only where the name itself is known. `nand` looks like `and`, and is not it.
"""

import re
from typing import NamedTuple

from qqtui.functions.families import FAMILIES, SINGLE, NoSuchMemberError
from qqtui.support.errors import quoted

_OTHER_FORMS = ("table", "sym", "id", "hex", "anf", "poly", "inputs")


class Synonym(NamedTuple):
    """Another name for a family, or with `negated` for its negation."""

    family: str
    negated: bool = False


SYNONYMS = {
    **dict.fromkeys(("xor", "par"), Synonym("parity")),
    **dict.fromkeys(("threshold", "thr", "atleast"), Synonym("th")),
    "majority": Synonym("maj"),
    "exactly": Synonym("exact"),
    "notallequal": Synonym("nae"),
    "innerproduct": Synonym("ip"),
    "deutschjozsa": Synonym("dj"),
    "bernsteinvazirani": Synonym("bv"),
    "nand": Synonym("and", negated=True),
    "nor": Synonym("or", negated=True),
    "xnor": Synonym("parity", negated=True),
    "allequal": Synonym("nae", negated=True),
}


def require_one_meaning(name: str, n: int) -> None:
    """Refuse a synonym for a size at which authors mean different functions by it."""
    if name == "majority" and n % 2 == 0:
        raise NoSuchMemberError(
            f"on {n} bits a majority could allow a tie, or not: write maj:{n} for at least "
            f"{n // 2} ones, or th:{n}:{n // 2 + 1} for more"
        )


def unknown_function(text: str) -> str:
    """The cause of the error for a name such as `maj5`, `EXACT(4,2)` or `e8`, with a way out."""
    start, lower = f"unknown function {quoted(text)}", text.lower()
    if re.fullmatch("[0-9a-f]{1,32}", lower):
        return f"{start}; for hexadecimal write hex:{lower}"
    name = "".join(re.findall("[a-z]+", lower))
    family = SYNONYMS[name].family if name in SYNONYMS else name
    if family not in FAMILIES:
        return f"{start}; {known_forms()}"
    numbers, usage = re.findall("[0-9]{1,9}", lower), FAMILIES[family].usage
    written = usage.replace(f"{family}:", f"{name}:")
    advice = f"write {written}"
    if numbers and len(numbers) == usage.partition(" ")[0].count(":"):
        advice = f"did you mean {':'.join([name, *numbers])}? The form is {written}"
    return f"{start}; {advice}"


def sized_family(name: str, n: str) -> str:
    """The cause of the error for the paper's EXACT_2^4, where the superscript counts the bits."""
    family, numbers = re.split("[_0-9]", name.lower())[0], ",".join(re.findall("[0-9]+", name))
    usage = FAMILIES[family].usage
    fits = usage.partition(" ")[0].count(":") == 1 + bool(numbers)
    member = f"{family}:{n}:{numbers}".rstrip(":") if fits else usage
    return f"{name}^{n} is no variable; for a function of that family write {member}"


def known_forms() -> str:
    return f"the forms are {', '.join([*FAMILIES, *_OTHER_FORMS, *SINGLE])}, a formula or a file"
