"""Collections: lists of functions with a name, for the catalogue, plots and sweeps."""

import os
import random
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from qqtui.functions import templates
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.names import class_member, small_classes
from qqtui.functions.npn import symmetric_classes
from qqtui.functions.other_oracles.via import split_via
from qqtui.functions.parse import read as read_function
from qqtui.functions.strings import names_file, resembles_function
from qqtui.knowledge.atlas import five_bit_table
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.catalogue import relatives, structural
from qqtui.lists.catalogue.curated import FAMILY_SAMPLES, HIGHLIGHTS
from qqtui.lists.catalogue.kinds import KINDS, MENU, NPN_BITS
from qqtui.support import files, limits
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError, printable, quoted

_RELATIVES = {
    "restrictions": ("Restrictions of", relatives.restrictions),
    "near": ("Neighbours of", relatives.neighbours),
}
_LONGEST_FILE_NAME = 255
_HEAD_BYTES = 2**16
_BARE_TABLE = re.compile(r"[01*-]{2,}|[01*-]{4,}([ _][01*-]{4,})+")


@dataclass(frozen=True)
class Entry:
    """A function string in a collection. `place` is the file and line that gave it, if any did.

    Where a caller gave the `function` itself, `text` is only its name. `name` is what to call
    the row, in place of a string that would not tell it from the others.
    """

    text: str
    note: str = ""
    place: str = ""
    function: BooleanFunction | None = None
    name: str = ""

    def resolve(self, read: Callable[[str], BooleanFunction]) -> BooleanFunction:
        """The function, with its file and line in front of any fault or warning."""
        if self.function is not None:
            return self.function
        if not self.place:
            return self._named(read(self.text))
        from qqtui.functions.readers.building import located

        with located(self.place):
            function = self._named(read(self.text))
        notes = (re.sub("^warning: ", lambda m: f"{m[0]}{self.place}: ", s) for s in function.notes)
        return replace(function, notes=tuple(notes))

    def _named(self, function: BooleanFunction) -> BooleanFunction:
        return function.named(self.name) if self.name else function


@dataclass(frozen=True)
class Collection:
    """`entry(k)` is made on demand, so that a long list costs no memory.

    `ids` is for npn:5, and `outline` for a structural or random collection. It is `commented`
    if it is a file in which comments name the rows.
    """

    name: str
    title: str
    size: int
    entry: Callable[[int], Entry]
    ids: Ints | None = None
    outline: structural.Outline | None = None
    commented: bool = False

    def positions(self, sample: int | None = None, seed: int = 0) -> Sequence[int]:
        """Every position in the list, or a seeded sample of them, ascending."""
        if sample is None or sample >= self.size:
            return range(self.size)
        if sample < 1:
            raise InputError(f"a sample has at least one function; got {sample}")
        return sorted(random.Random(seed).sample(range(self.size), sample))


Members = files.PathLike | BooleanFunction | Iterable[files.PathLike | BooleanFunction]
"""What the library takes as a collection: its name or file, or a list of functions."""


def collection_of(
    members: Members, store: Store | None = None, reporter: Reporter | None = None
) -> Collection:
    """A list may hold functions, their strings and files, and the names of collections."""
    if isinstance(members, str | os.PathLike):
        return open_collection(os.fspath(members), store, reporter)
    entries = []
    for member in members if isinstance(members, Iterable) else [members]:
        if isinstance(member, BooleanFunction):
            entries.append(Entry(member.name or member.text, function=member))
        elif not isinstance(member, str | os.PathLike):
            raise TypeError("expected BooleanFunctions or their strings; make one with qqtui.parse")
        elif names_collection(text := os.fspath(member)):
            inner = open_collection(text, store, reporter)
            entries += map(inner.entry, inner.positions())
        else:
            entries.append(Entry(text))
    return _listed("", "A list of functions", entries)


def names_collection(text: str) -> bool:
    """Whether a text is meant as a collection's name, and not as a function or a path."""
    kind, colon, _ = (split_via(text) or [text])[0].strip().lower().partition(":")
    if kind in KINDS and bool(colon) == KINDS[kind].has_parameters:
        return True
    if colon and kind in _RELATIVES:
        return True
    return templates.is_range(text) and not files.exists(text)


def open_collection(
    name: str, store: Store | None = None, reporter: Reporter | None = None
) -> Collection:
    """A collection by its name, or in a file, or of the one function that a string gives.

    `reporter` hears of progress only where opening is slow, and after every check of the name.
    """
    read = store.resolve if store else read_function
    if not names_collection(name) or (store and store.mine().has_function(name)):
        return _of_one_function(name, read) or _from_file(name)
    name = name.strip()
    word, _, argument = name.partition(":")
    kind = word.lower()
    if (asked := split_via(name)) and asked[0].partition(":")[0].lower() in KINDS:
        return _asked_of(open_collection(asked[0], store, reporter), asked[1], read)
    if kind == "invariant":
        return _outlined(name, name, structural.invariant_outline(name, reporter or Reporter()))
    if kind == "random":
        return _outlined(name, name, structural.random_outline(name))
    if kind in KINDS and KINDS[kind].sized:
        return _classes(kind, KINDS[kind].size_in(name))
    if name.lower() in KINDS:
        return _listed(kind, MENU[kind], _chosen(kind, store))
    if kind in _RELATIVES:
        is_several = names_collection(argument) and not templates.is_range(argument)
        if not argument.strip() or is_several:
            raise InputError(f"write {kind}:F, with F one function, as in {kind}:maj:5")
        return _relatives(kind, argument.strip(), read(argument))
    template = templates.Template(name)
    entries = [
        Entry(text, name=values if template.has_inner_loops else "")
        for text, values in template.members(read)
    ]
    return _listed(name, name, entries)


def _asked_of(plain: Collection, oracle: str, read: Callable[[str], BooleanFunction]) -> Collection:
    """Each function of a collection, asked of another oracle."""
    limits.require(plain.size, limits.RANGE_MEMBERS, "functions to ask of another oracle")
    entries = [Entry(f"{plain.entry(k).text} via {oracle}") for k in range(plain.size)]
    for largest in entries[-1:]:  # so that a wrong oracle, or a limit, is met at once
        read(largest.text)
    return _listed(f"{plain.name} via {oracle}", f"{plain.title}, each via {oracle}", entries)


def _of_one_function(text: str, read: Callable[[str], BooleanFunction]) -> Collection | None:
    """None if the text is more likely meant as a list's file, or as a collection's name."""
    from qqtui.functions.readers.kinds import kind_of

    if files.exists(text) or names_file(text):
        is_list = files.exists(text) and _holds_bare_tables(text)
        if is_list or kind_of(Path(text)) != "function":
            return None
    try:
        return _listed(text, read(text).label, [Entry(text.strip())])
    except InputError:
        if resembles_function(text) or re.search(r"[&|^(\[]", text):
            raise
    return None


class _SlowError(Exception):
    """The collection's name is right, and opening it has begun to take time."""


class _Impatient(Reporter):
    def advance(self, done: int, total: int) -> None:
        raise _SlowError


def open_if_quick(name: str, store: Store | None = None) -> Collection | None:
    """For checking a name: a wrong one is refused, and a collection that is slow gives None."""
    try:
        return open_collection(name, store, _Impatient())
    except _SlowError:
        return None


def _outlined(name: str, title: str, outline: structural.Outline) -> Collection:
    size = len(outline.bits)
    return Collection(name, title, size, lambda k: Entry(outline.text(k)), outline=outline)


def _listed(name: str, title: str, entries: Sequence[Entry]) -> Collection:
    return Collection(name, title, len(entries), entries.__getitem__)


def _chosen(kind: str, store: Store | None) -> list[Entry]:
    if kind == "highlights":
        return [Entry(text, note) for text, note in HIGHLIGHTS.items()]
    if kind == "families":
        return [Entry(text) for text in FAMILY_SAMPLES]
    if store is None:
        return []
    mine = store.mine()
    return [Entry(f"my:{name}") for name in mine.functions] + [
        Entry(family.example(), f"A member of {family.usage}, which is {family.text}")
        for family in mine.families.values()
    ]


def _relatives(kind: str, text: str, function: BooleanFunction) -> Collection:
    function.require_bits(f"{kind}:F")
    heading, find = _RELATIVES[kind]
    entries = [Entry(relative.text, relative.note) for relative in find(function)]
    return _listed(f"{kind}:{text}", f"{heading} {function.label}", entries)


def _classes(kind: str, n: int) -> Collection:
    """One function for each class of a kind."""
    name = f"{kind}:{n}"
    if kind in structural.OF_SIZE:
        return _outlined(name, MENU.get(name, name), structural.OF_SIZE[kind](n))
    if kind == "npn" and n == NPN_BITS:
        ids = five_bit_table.ids()
        return Collection(
            name, MENU[name], len(ids), lambda k: Entry(class_member(n, int(ids[k])).name), ids
        )
    if kind == "npn":
        texts = [function.name for function in small_classes(n)]
    elif kind == "symmetric":
        texts = [function.name for function in symmetric_classes(n)]
    else:
        # Negating every bit turns k, l into n-l, n-k, so those with k + l <= n are all the classes.
        texts = [
            f"exact:{bits}:{low},{high}"
            for bits in range(n + 1)
            for low in range(bits)
            for high in range(low + 2, bits - low + 1)
        ]
    return _listed(name, MENU.get(name, name), [Entry(text) for text in texts])


def _from_file(path: str) -> Collection:
    """The functions that a file lists, one to a line. Each is read when its row is needed."""
    from qqtui.functions.readers.formats import require_kind
    from qqtui.functions.readers.lists import function_lines

    if not _resembles_path(path):
        raise InputError(
            f"unknown collection {quoted(path)}: use {', '.join(k.usage for k in KINDS.values())}, "
            "a range such as maj:3..9, restrictions:F, near:F, or a file of function strings"
        )
    source = files.shown(path)
    # Lines such as 0110 could be one function's file, but were asked for as a list.
    if not files.exists(path) or not _holds_bare_tables(path):
        require_kind(path, "table", "list")
    lines = list(function_lines(files.read_text(path, limits.LIST_FILE_BYTES), source))
    if not lines:
        raise InputError(f"{source} lists no function")

    def entry(k: int) -> Entry:
        number, text, comment = lines[k]
        return Entry(text, place=f"{source}, line {number}", name=printable(comment))

    commented = any(comment for _, _, comment in lines)
    return Collection(path, source, len(lines), entry, commented=commented)


def _resembles_path(text: str) -> bool:
    if Path(text).suffix or "/" in text:
        return True
    return Path(text[:_LONGEST_FILE_NAME].replace("\0", "")).exists()


def _holds_bare_tables(path: str) -> bool:
    from qqtui.functions.readers.building import content_lines

    if Path(path).suffix.lower() not in ("", ".txt"):
        return False
    lines = content_lines(files.read_head(path, _HEAD_BYTES))
    return all(_BARE_TABLE.fullmatch(line) for _, line in lines)
