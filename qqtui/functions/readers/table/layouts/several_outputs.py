"""Where the outputs start, in a table that may have several."""

from qqtui.functions.readers.table.columns import Survey, TableColumn, cubes, lists_every_input
from qqtui.functions.readers.table.names import in_family, names_output, stem, suggests_output
from qqtui.support import limits

# Each try reads the whole table, and a wide one may have hundreds of suggestive names.
_TRIES = 8
_LETTERS = 26  # a name such as `ab` is compared with those of so many inputs


def first_output(survey: Survey) -> tuple[int, str] | None:
    """A place in `data` before which the columns fix all the others, and what suggested it."""
    data = survey.data
    heads = [column.name for column in data]
    bit_columns = next((k for k, column in enumerate(data) if not column.width), len(data))
    places = range(1, min(bit_columns + 1, len(data) - 1))
    gaps = [k for k in range(1, len(data)) if survey.has_gap_before(k)]
    last_is_named = survey.is_surely_output(len(data) - 1)
    suggested = {
        "separator": [k for k in gaps if len(gaps) == 1 and k in places],
        "names": [k for k in places if _starts_outputs(heads, k, last_is_named)][:_TRIES],
        "family": [k for k in places if not last_is_named and _ends_family(heads, k)][-1:],
        "count": [k for k in places[: limits.TABLE_BITS] if _ends_inputs(data, heads, k)][-1:],
    }
    for evidence, found in suggested.items():
        for k in found:
            if _determine(data[:k], data[k:]):
                return k, evidence
    return None


def _starts_outputs(heads: list[str], k: int, last_is_named: bool) -> bool:
    """Whether the k-th name is an output's, and not that of a second register of inputs."""
    name = heads[k]
    if in_family(heads[k - 1], name) or not suggests_output(name, heads[: min(k, _LETTERS)]):
        return False
    if stem(name) == "t" and in_family(name, heads[k + 1]):
        return False
    may_be_register = stem(name) in ("y", "z") or name.lower() == "y"
    return not may_be_register or (suggests_output(heads[-1]) and not last_is_named)


def _ends_family(heads: list[str], k: int) -> bool:
    """Whether like names stop at k, and what follows is not a second register of inputs."""
    if k < 2 or not in_family(heads[k - 2], heads[k - 1]) or in_family(heads[k - 1], heads[k]):
        return False
    return not in_family(heads[k], heads[k + 1]) or all(map(in_family, heads[k:], heads[k + 1 :]))


def _ends_inputs(data: list[TableColumn], heads: list[str], k: int) -> bool:
    """The first k columns end in a bit string, or list every input and are named apart."""
    if data[k - 1].width > 1 == data[k].width:
        return True
    last = heads[-1].lower()
    has_dont_cares = any("-" in (bits or "") for bits in data[k].bits.values())
    if last.partition("(")[0] == "f" or has_dont_cares:
        return False
    if all(map(in_family, heads[k - 1 : -2], heads[k:-1])):
        is_plain_word = len(last) > 1 and not suggests_output(last)
        if stem(heads[k]) or is_plain_word or names_output(last):
            return False
    return lists_every_input(data[:k])


def _determine(inputs: list[TableColumn], outputs: list[TableColumn]) -> bool:
    keys = cubes(inputs)
    return len(set(keys)) == len(set(zip(keys, cubes(outputs), strict=True)))
