"""A collection with what is known of each member, to be filtered, sorted and exported."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key
from qqtui.knowledge.atlas import solved_classes
from qqtui.knowledge.measures.model import Measured
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.knowledge.studies.summary import Summary
from qqtui.knowledge.studies.titles import title
from qqtui.lists.catalogue import five_bits, sorting, structural, verdicts
from qqtui.lists.catalogue.collections import Collection, open_collection
from qqtui.lists.catalogue.columns import Column
from qqtui.lists.catalogue.comparisons import Truth
from qqtui.lists.catalogue.filters import Filter
from qqtui.lists.catalogue.kinds import NPN_BITS
from qqtui.lists.catalogue.measuring import Gap, fill
from qqtui.lists.catalogue.profiles import Profile, not_applicable_to
from qqtui.lists.catalogue.quantities import Quantity, measure_keys
from qqtui.lists.catalogue.rows import ResultRow, queries_shown, row_for
from qqtui.support import limits
from qqtui.support.arrays import Ints

_MOST_SUCCESS_COLUMNS = 31
_CACHED_MEMBERS = 20_000
# Finding a short formula takes ten times as long as the rest of a row, so more rows go without.
_MOST_FORMULAS = 20_000
_LOOKED_UP_AT_ONCE = 500  # rows of a structural collection, at about a millisecond each
_REPORTED_ROWS = 500  # between two reports of an export's progress
_STORED_TOGETHER = 16  # rows whose measures are committed at once, and so survive Ctrl-C


class Member(NamedTuple):
    """A row's function, its name or formula, and what the collection says of it."""

    function: BooleanFunction
    title: str
    note: str


class Matches(NamedTuple):
    """The `rows` that pass a filter, in order, and the rows that what is known leaves `open`.

    `numerical` of the rows pass on a numerical value alone, and `numerically_excluded` others are
    left out on one. `hint` says where the filter's text was looked for, if no row has it.
    """

    rows: Ints
    open: Ints
    numerical: int = 0
    numerically_excluded: int = 0
    hint: str = ""

    @property
    def undecided(self) -> int:
        return len(self.open)


class Catalogue:
    """Making one reads the store, so do that off the screen's thread. Searching is in memory.

    With `defer`, the rows whose class takes a graph search to find are left blank, until
    `classify_the_rest` is called. That keeps igraph out of the explorer's launch. In a structural
    collection, the rows that wait are instead all but the first few hundred that the store knows.
    """

    def __init__(self, collection: str | Collection, store: Store, defer: bool = False) -> None:
        if isinstance(collection, str):
            collection = open_collection(collection, store)
        self.collection, self._store = collection, store
        self.member = lru_cache(maxsize=_CACHED_MEMBERS)(self._member)
        self._function = lru_cache(maxsize=_CACHED_MEMBERS)(self._read_function)
        self.warnings: list[str] = []
        self.deferred: list[int] = []
        self._lock = threading.Lock()  # over the next three, which searches read on other threads
        self._profiles: list[Profile] = []
        self._index_of: dict[Profile, int] = {}
        self._indices: Ints = np.zeros(collection.size, dtype=np.intp)  # of each row's profile
        self._rows: dict[str, list[int]] = defaultdict(list)
        self._keys: dict[int, str] = {}
        self._own: dict[int, dict[str, Measured]] = {}  # results that hold for one row alone
        self._deciding = threading.Lock()  # so that two searches do not decide one property twice
        self._verdicts: dict[str, NDArray[np.int8]] = {}
        self._most_queries = 1
        if collection.outline:
            self._read_outline(collection.outline, defer)
        elif collection.ids is None:
            self._read_listed(defer)
        else:
            self._read_five_bits()

    # Reading the rows

    def _read_function(self, row: int) -> BooleanFunction:
        """Without its title, which takes most of the time."""
        return self.collection.entry(row).resolve(self._store.resolve)

    def _member(self, row: int) -> Member:
        function = self._function(row)
        return Member(function, title(function), self.collection.entry(row).note)

    def _read_listed(self, defer: bool) -> None:
        for row in range(self.collection.size):
            function = self.member(row).function
            self.warnings += function.warnings
            self._most_queries = max(self._most_queries, queries_shown(function))
            self._own[row] = not_applicable_to(function)
            needs_graph = not (function.symmetric or function.oracle)
            if defer and needs_graph and function.n > limits.CANONICAL_BITS:
                self.deferred.append(row)
                self._set(row, Profile.of(function.arity, Summary(), self._own[row]))
            else:
                self._classify(row)

    def classify_the_rest(self, watched: Callable[[Iterator[int]], Iterator[int]] = iter) -> None:
        """Look up the rows that were deferred. They pass through `watched`, which may stop this."""
        for row in watched(iter(self.deferred)):
            self._classify(row)
        self.deferred = []

    def _classify(self, row: int) -> None:
        function = self._function(row)
        self.recognise(row, key := self._keys.get(row) or class_key(function))
        self._update_row(row, function.arity, self._store.known(key))

    def recognise(self, row: int, key: str) -> None:
        """Note the class of a row, so that what is learned of that class reaches the row."""
        with self._lock:
            if row not in self._keys:
                self._keys[row] = key
                self._rows[key].append(row)

    def _read_outline(self, outline: structural.Outline, defer: bool) -> None:
        """No row is read. One that no table has stays blank until it is measured or exported."""
        self._most_queries = max(1, max(outline.bits) - 1)
        for row, profile in enumerate(outline.shipped_profiles()):
            self._set(row, profile)
        for row, key in enumerate(outline.keys):
            self.recognise(row, key)
        studied = solved_classes.class_keys() | self._store.class_keys()
        rows = [row for row, key in enumerate(outline.keys) if key in studied]
        if defer:
            rows, self.deferred = rows[:_LOOKED_UP_AT_ONCE], rows[_LOOKED_UP_AT_ONCE:]
        for row in rows:
            self._classify(row)

    def _read_five_bits(self) -> None:
        self._profiles, self._indices = five_bits.shipped_profiles()
        self._index_of = {profile: index for index, profile in enumerate(self._profiles)}
        self._most_queries = NPN_BITS - 1
        for key, summary in five_bits.studied(self._store):
            self.update(key, summary)

    @property
    def queries(self) -> range:
        """The numbers of queries that have a column for their success."""
        return range(1, min(self._most_queries, _MOST_SUCCESS_COLUMNS) + 1)

    def profile(self, row: int) -> Profile:
        return self._profiles[int(self._indices[row])]

    def profiles(self, rows: Ints) -> tuple[dict[int, Profile], Ints]:
        """The distinct profiles of some rows, by index, and the index of each of those rows."""
        with self._lock:
            indices = self._indices[rows]
        present = np.flatnonzero(np.bincount(indices)).tolist()
        return {index: self._profiles[index] for index in present}, indices

    def rows_of(self, key: str) -> list[int]:
        """The rows of the class with this key."""
        if self.collection.ids is None:
            return self._rows.get(key, [])
        row = five_bits.row_of(key)
        return [] if row is None else [row]

    # Learning more

    def update(self, key: str, summary: Summary) -> bool:
        """Take in what is now known of a class. Returns whether it is in this collection."""
        rows = self.rows_of(key)
        for row in rows:
            self._keys[row] = key
            self._update_row(row, self.profile(row).n, summary)
        return bool(rows)

    def update_own(self, row: int, results: Mapping[str, Measured]) -> None:
        """Take in measures that hold for one row, and not for its whole class."""
        if results:
            self._own[row] = {**self._own.get(row, {}), **results}
            self._set(row, self.profile(row).with_results(results))

    def _update_row(self, row: int, n: int, summary: Summary) -> None:
        if self.collection.ids is not None:
            summary = five_bits.with_shipped(row, summary)
        self._most_queries = max([self._most_queries, *summary.solved_queries])
        self._set(row, Profile.of(n, summary, self._own.get(row, {})))

    def _set(self, row: int, profile: Profile) -> None:
        with self._lock:
            index = self._index_of.setdefault(profile, len(self._profiles))
            if index == len(self._profiles):
                self._profiles.append(profile)
            self._indices[row] = index

    def _summary(self, row: int) -> Summary:
        if self.collection.outline and self.profile(row).upper is None:
            self._classify(row)
        summary = self._store.known(self._keys[row]) if row in self._keys else Summary()
        return summary if self.collection.ids is None else five_bits.with_shipped(row, summary)

    # Computing what is missing

    def incomplete(self) -> Ints:
        """The rows that lack their basic measures, or their bounds from subfunctions."""
        if self.collection.ids is not None:  # the shipped table has both
            return self._indices[:0]
        with self._lock:
            complete = np.array([profile.complete for profile in self._profiles], dtype=bool)
            return np.flatnonzero(~complete[self._indices])

    def lacking(self, matches: Matches, columns: Iterable[Column]) -> Ints:
        """The rows that pass or may pass, and lack one of these columns. Too many are refused."""
        keys = measure_keys(columns)
        if not any(profile.lacks(key) for profile in self._profiles[:] for key in keys):
            return matches.rows[:0]
        rows = np.concatenate([matches.rows, matches.open])
        profiles, indices = self.profiles(rows)
        lacks = [index for index, profile in profiles.items() if any(map(profile.lacks, keys))]
        rows = rows[np.isin(indices, lacks)]
        limits.require(len(rows), limits.MEASURED_ROWS, "functions to measure for these columns")
        return rows

    def supply(self, reporter: Reporter, condition: str, columns: Iterable[Column] = ()) -> None:
        """Compute and store, here and now, what a filter and some more columns need."""
        asked = Filter.parse(condition)
        wanted, rows = [*asked.columns, *columns], self.incomplete()
        by_structure = Filter(conditions=tuple(c for c in asked.conditions if c.structural))
        self.measure(reporter, rows[self._truths(by_structure)[rows] != Truth.FAILS.value])
        if measure_keys(wanted):
            self.measure(reporter, self.lacking(self.search(condition), wanted), wanted)

    def gap(self, row: int, keys: Iterable[str]) -> Gap:
        """The work that gives a row these measures. This reads the store."""
        facts = self._summary(row).facts
        return Gap(row, self._function(row), facts, list(filter(self.profile(row).lacks, keys)))

    def measure(
        self, reporter: Reporter, rows: Ints | None = None, columns: Iterable[Column] = ()
    ) -> None:
        """Compute and store some columns of some rows, here and now. By default, the basics."""
        todo, keys = (self.incomplete() if rows is None else rows).tolist(), measure_keys(columns)
        if todo:
            reporter.stage("measuring")
        for start in range(0, len(todo), _STORED_TOGETHER):
            gaps = [self.gap(row, keys) for row in todo[start : start + _STORED_TOGETHER]]
            with self._store.recording() as recorder:
                for done, gap in enumerate(gaps, start + 1):
                    self.update_own(gap.row, fill(recorder, gap)[gap.row])
                    reporter.advance(done, len(todo))
            for gap in gaps:
                key = self._keys.get(gap.row) or class_key(gap.function)
                self.update(key, self._store.known(key))

    # Searching

    def search(self, condition: str = "", sort: str = "", descending: bool = False) -> Matches:
        """The rows that pass a filter, in the order of a column or of arithmetic on columns."""
        order = Quantity.parse(sort) if sort.strip() else None
        asked, hint = Filter.parse(condition), ""
        truths = self._truths(asked)
        if asked.words:
            lacking = np.strings.find(self._texts, asked.words) < 0
            truths[lacking] = Truth.FAILS
            hint = asked.why_no_name_matches() if lacking.size and lacking.all() else ""
        rows: Ints = np.flatnonzero(truths >= Truth.HOLDS_NUMERICALLY.value)
        if order:
            rows = self._sorted(rows, order, descending)
        elif descending:
            rows = rows[::-1]
        return Matches(
            rows,
            np.flatnonzero(truths == Truth.OPEN.value),
            int(np.count_nonzero(truths == Truth.HOLDS_NUMERICALLY.value)),
            int(np.count_nonzero(truths == Truth.FAILS_NUMERICALLY.value)),
            hint,
        )

    def view(self, condition: str = "", sort: str = "", descending: bool = False) -> Ints:
        """The rows alone."""
        return self.search(condition, sort, descending).rows

    def _truths(self, condition: Filter) -> NDArray[np.int8]:
        """How the filter's conditions stand on each row."""
        with self._lock:
            profiles, indices = self._profiles[:], self._indices.copy()
        for name in condition.properties:
            profiles, indices = verdicts.split(profiles, indices, name, self._verdicts_on(name))
        return np.array(list(map(condition.truth, profiles)), dtype=np.int8).take(indices)

    def _verdicts_on(self, name: str) -> NDArray[np.int8]:
        outline = self.collection.outline
        function = (outline and outline.of_class) or self._function
        with self._deciding:
            if name not in self._verdicts and self.collection.ids is None:
                self._verdicts[name] = verdicts.of_rows(name, self.collection.size, function)
            elif name not in self._verdicts:
                self._verdicts[name] = verdicts.of_five_bits(name, function)
            return self._verdicts[name]

    def _sorted(self, rows: Ints, order: Quantity, descending: bool) -> Ints:
        profiles, indices = self.profiles(rows)
        places = sorting.ranks([order.value(each) for each in profiles.values()], descending)
        # Numpy sorts small integers by radix, which is several times faster.
        place_of = np.zeros(len(self._profiles), np.min_scalar_type(len(places)))
        place_of[list(profiles)] = places
        return rows[np.argsort(place_of.take(indices), kind="stable")]

    @cached_property
    def _texts(self) -> NDArray[Any]:
        """What a filter's words are looked for in. A formula for each of thousands of tables
        would take too long, so those of five bits or more have only their function strings.
        """
        ids, kind = self.collection.ids, np.dtypes.StringDType()
        named: Ints
        if outline := self.collection.outline:
            strings = (outline.text(row)[: limits.NAME_LENGTH] for row in range(len(outline.bits)))
            texts = np.array(list(strings), kind)
            named = np.flatnonzero(
                np.less(outline.bits, NPN_BITS) | np.strings.startswith(texts, "sym:")
            )
        elif ids is None:
            texts, named = np.empty(self.collection.size, kind), np.arange(self.collection.size)
        else:
            texts, named = "id:5:" + ids.astype(kind), five_bits.rows_on_fewer_bits()
        for row in named.tolist():
            member = self.member(row)
            texts[row] = f"{member.function.label} {member.function.source} {member.title}".lower()
        return texts

    # Exporting

    def table(
        self, rows: Ints, reporter: Reporter | None = None, asked: Sequence[str] = ()
    ) -> Iterator[ResultRow]:
        """Rows to export, with the `asked` quantities just as the filter saw them."""
        ids, quantities = self.collection.ids, list(map(Quantity.parse, asked))
        for done, row in enumerate(rows.tolist()):
            if reporter and done % _REPORTED_ROWS == 0:
                reporter.advance(done, len(rows))
            summary, profile = self._summary(row), self.profile(row)
            if ids is not None and len(rows) > _MOST_FORMULAS and profile.n == NPN_BITS:
                made = ResultRow(f"id:5:{ids[row]}", "", NPN_BITS, summary)
            else:
                function, name, _ = self.member(row)
                entry = self.collection.entry(row)
                made = row_for(entry.text, function, entry.name or name, summary)
            yield made._replace(values={each.name: each.value(profile) for each in quantities})
