"""The members of the structural collections, such as `monotone:6`, and of the random ones."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.classes import invariant, monotone
from qqtui.functions.classes.invariant import Permutation
from qqtui.functions.classes.least_tables import bits_of_key
from qqtui.functions.names import class_name
from qqtui.functions.strings import parse_string
from qqtui.knowledge.atlas import monotone_table
from qqtui.knowledge.atlas.class_rows import ClassRow
from qqtui.knowledge.atlas.listed import MONOTONE_TABLE, facts_in
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.catalogue.kinds import KINDS
from qqtui.lists.catalogue.profiles import Profile
from qqtui.support import limits
from qqtui.support.errors import InputError, quoted

_CONSTANT = "id:0:0"
_NUMBER = r"\s*([0-9]{1,18})\s*"


class Outline(NamedTuple):
    """What is known of total functions with two outputs before they are read: each row's function
    string and its number of bits, and the keys of their classes unless those take a search.

    `of_class` gives some member of a row's class, where that is quicker than reading its string.
    """

    text: Callable[[int], str]
    bits: Sequence[int]
    keys: Sequence[str] = ()
    of_class: Callable[[int], BooleanFunction] | None = None

    def shipped_profiles(self) -> Iterator[Profile]:
        """What the table of monotone classes says of each row, which for most lists is nothing."""
        table = monotone_table.shipped()
        for row, n in enumerate(self.bits):
            yield _profile(n, table.get(self.keys[row], "") if self.keys else "")


@cache
def _profile(n: int, line: str) -> Profile:
    """The table has only a few dozen different lines."""
    if not line:
        return Profile.of(n, Summary(), {})
    facts = facts_in(ClassRow.read(line).cells, MONOTONE_TABLE)
    return Profile.of(n, Summary().with_shipped(facts), {})


def _table_string(n: int, table: str) -> str:
    return f"id:{n}:{int(table, 2)}" if n <= limits.CANONICAL_BITS else f"table:{table}"


def _least_members(keys: Sequence[str]) -> Outline:
    """The member that a key names is its class's least table, which is monotone if any is."""
    ordered = sorted(keys, key=lambda key: (bits_of_key(key), key))

    def text(row: int) -> str:
        form, _, values = (key := ordered[row]).partition(":")
        if form == "sym":
            return class_name(parse_string(key)) or key
        return _table_string(bits_of_key(key), values)

    bits = list(map(bits_of_key, ordered))
    return Outline(text, bits, ordered, lambda row: parse_string(ordered[row]))


def _monotone(n: int) -> Outline:
    """The shipped table has every key, and reading it is ten times as quick as listing them."""
    return _least_members([key for key in monotone_table.shipped() if bits_of_key(key) <= n])


def _read_once(n: int) -> Outline:
    texts, tables = [_CONSTANT], [parse_string(_CONSTANT).table]
    for size in range(1, n + 1):
        texts += monotone.read_once_formulas(size)
        tables += monotone.read_once_tables(size)
    bits = [len(table).bit_length() - 1 for table in tables]
    return Outline(texts.__getitem__, bits, (), lambda row: BooleanFunction.from_table(tables[row]))


def _kept_by(n: int, permutations: Sequence[Permutation], reporter: Reporter) -> Outline:
    found = invariant.invariant_classes(n, permutations, reporter.advance)

    def text(row: int) -> str:
        if row == 0:
            return _CONSTANT
        function = found.function(row)
        return function.text if function.symmetric else _table_string(n, function.values)

    return Outline(text, [0] + [n] * (len(found.keys) - 1), found.keys)


OF_SIZE: dict[str, Callable[[int], Outline]] = {
    "monotone": _monotone,
    "ltf": lambda n: _least_members(monotone.threshold_keys(n)),
    "read-once": _read_once,
    "cyclic": lambda n: _kept_by(n, [invariant.rotation(n)], Reporter()),
    "graph-properties": lambda v: _kept_by(v * (v - 1) // 2, invariant.relabellings(v), Reporter()),
}
"""The kinds whose one parameter is a size."""


def _parameters(word: str, pattern: str, name: str) -> re.Match[str]:
    kind = KINDS[word]
    if (found := re.match(f"(?i){word}:{pattern}", name)) is None:
        raise InputError(f"write {kind.usage}, as in {kind.example}; got {quoted(name)}")
    return found


def invariant_outline(name: str, reporter: Reporter) -> Outline:
    """`reporter` hears of the progress where the classes must be told apart one by one."""
    limits.require(len(name), limits.FILTER_LENGTH, "characters in a list of permutations")
    head = _parameters("invariant", rf"{_NUMBER}:(?=\s*\S)", name)
    n = int(head[1])
    limits.require(n + 1, limits.INVARIANT_ORBITS, "weights, each at least one orbit of inputs")
    permutations = invariant.read_permutations(name, head.end(), n)
    reporter.stage("finding the classes")
    return _kept_by(n, permutations, reporter)


def random_outline(name: str) -> Outline:
    """The ID of row k is the first 2^n bits of SHAKE-256 of `n:seed:k`, with k counted from 0.

    A standard hash gives the same tables everywhere, and any one row without those before it.
    """
    parameters = _parameters("random", f"{_NUMBER}:{_NUMBER}:{_NUMBER}$", name)
    n, count, seed = map(int, parameters.groups())
    if not count:
        raise InputError(f"{quoted(name)} names no function; the count must be at least 1")
    limits.require(n, limits.TABLE_BITS, "bits in a truth table")
    limits.require(count, limits.RANGE_MEMBERS, "random functions", "ask for fewer")
    limits.require(count << n, limits.RANDOM_ENTRIES, "entries in all the random tables")

    def text(row: int) -> str:
        digest = hashlib.shake_256(f"{n}:{seed}:{row}".encode()).digest(max(1, 2**n // 8))
        number = int.from_bytes(digest) >> (8 * len(digest) - 2**n)
        return _table_string(n, format(number, f"0{2**n}b"))

    return Outline(text, [n] * count)
