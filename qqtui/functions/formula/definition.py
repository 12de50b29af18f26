"""The `f(a, b) =` that may start a formula."""

import re

from qqtui.functions.formula import variables
from qqtui.functions.formula.tokens import Token, names_in
from qqtui.support.errors import fault

DEFINITION = re.compile(
    r"[\s$]*+(?:\\\[|\\\()?\s*+(?P<name>\\?\w[\w{}]*+)\s*+"
    r"(?:(?:\\left)?[(\[](?P<arguments>[^()=]*?)(?:\\right)?[)\]])?"
    r"\s*+(?P<sign>:=|≔|\\coloneqq|=(?![=>]))"
)
_ELLIPSIS = re.compile(r"\.{2,}|…|⋯|\\[lc]?dots")


def arguments(definition: re.Match[str], tokens: list[Token], text: str) -> list[str]:
    """The variables that `f(a, b) =` declares, with `x1, ..., x4` filled in."""
    names = [name.lower() for name in names_in(tokens)]
    if definition["arguments"] is None or definition["arguments"].strip().isdigit():
        name = variables.canonical(definition["name"]).lower()
        stem = name.rstrip("0123456789")
        like_input = name in names or (len(stem) == 1 and stem not in "fghoqsyz")
        like_input |= stem != name and any(stem == other.rstrip("0123456789") for other in names)
        if definition["sign"] == "=" and like_input:
            cause = "= could define the function or compare two sides; write f = or <->"
            raise fault(text, definition.start("sign"), cause)
        return []
    if variables.names_call(definition["name"]) and not names:
        cause = "= could define the function or compare two sides; write <-> to compare"
        raise fault(text, definition.start("sign"), cause)
    parts = [part.strip().removesuffix("_") for part in definition["arguments"].split(",")]
    parts = [
        re.sub(r"\\(?:mathbf|vec|bm|boldsymbol)\s*\{?(\w+)\}?|\\[, ]", r"\1", p) for p in parts
    ]
    declared = [variables.canonical(re.sub(r"\[(\d+)\]", r"\1", part)).lower() for part in parts]
    for k in reversed([k for k, part in enumerate(parts) if _ELLIPSIS.fullmatch(part)]):
        ends = re.fullmatch(
            r"(\D+)([0-9]{1,3}) \1([0-9]{1,3})", " ".join(declared[k - 1 : k + 2 : 2])
        )
        if not ends:  # x1, ..., xn
            return list(dict.fromkeys(name[0] for name in declared if name[:1].isalpha()))
        declared[k : k + 1] = [f"{ends[1]}{i}" for i in range(int(ends[2]) + 1, int(ends[3]))]
    if not all(name.isidentifier() for name in declared):
        raise fault(text, definition.start("arguments"), "the arguments before = are not all names")
    return declared
