"""Lists of minterms, as in `f(a,b,c) = Σm(1,3,5) + d(2)`. The first variable is the top bit."""

import re
from collections.abc import Sequence

import numpy as np

from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.support import limits
from qqtui.support.errors import fault

_NUMBERS = r"\s*(?:\\left)?\\?[(\[{]([0-9,\s]*)(?:\\right)?\\?[)\]}]"
_SUM, _PRODUCT = r"(?:[Σ∑]|\\sum|\\Sigma|(?i:sum))", r"(?:[Π∏]|\\prod|\\Pi|(?i:prod(?:uct)?))"
_ONES = rf"{_SUM}[\s_]*m?|(?i:minterms?)|m(?=\s*\([0-9\s]+,)"
_ZEROS = rf"{_PRODUCT}[\s_]*M?|(?i:maxterms?)|M(?=\s*\([0-9\s]+,)"
_DONT_CARES = rf"\s*(?:[+·*.,;]|\\cdot)?\s*(?:{_SUM}|{_PRODUCT})?[\s_]*(?i:dc?|x){_NUMBERS}"
MINTERMS = re.compile(rf"[\s$]*(?:({_ONES})|({_ZEROS})){_NUMBERS}(?:{_DONT_CARES})?[\s$.;]*")
"""Its groups are the sign of a sum or of a product, the terms, and the don't-cares."""


def read_minterms(found: re.Match[str], declared: Sequence[str], text: str) -> BooleanFunction:
    """`declared` are the variables before `=`, without which the number of bits is not known."""
    n = len(declared)
    if n < 2:
        example = f"f(a,b,c) = {found[0].strip()[:60]}"
        cause = f"the terms do not say how many bits there are; name them, as in {example}"
        raise fault(text, found.start(), cause)
    limits.require(n, limits.TABLE_BITS, "variables in a formula")
    listed = 1 if found[1] else 0
    table = np.full(1 << n, 1 - listed, dtype=np.int8)
    for group, output in ((3, listed), (4, OUTSIDE)):
        for number in re.finditer("[0-9]+", found[group] or ""):
            place = found.start(group) + number.start()
            if re.fullmatch("0[0-9]+", number[0]):
                raise fault(text, place, "this could be binary or decimal; write it in decimal")
            if len(number[0]) > limits.TABLE_BITS or int(number[0]) >> n:
                raise fault(text, place, f"a term on {n} bits is less than {1 << n}")
            if output == OUTSIDE and table[int(number[0])] == listed:
                raise fault(text, place, "this is both a term and a don't-care")
            table[int(number[0])] = output
    note = f"{'minterms' if listed else 'maxterms'}, with {declared[0]} the most significant bit"
    return BooleanFunction.from_table(table).named("", note)
