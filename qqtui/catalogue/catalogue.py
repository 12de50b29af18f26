"""A collection with what is known of each member, as columns that can be filtered and sorted."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from qqtui.catalogue import filters, tables
from qqtui.catalogue.collections import open_collection
from qqtui.functions.bits import Floats, Ints
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.names import title
from qqtui.functions.npn import canonical, class_key
from qqtui.functions.strings import parse_string
from qqtui.storage.atlas import atlas, combined, known
from qqtui.storage.store import Store
from qqtui.studies.summary import Summary

_MEASURES = {"d": "D", "na": "nonadaptive", "deg": "degree", "f2": "f2_degree"}
_MEASURES |= {"pairs": "pairs", "parity": "parity"}
_MOST_COLUMNS = 31


class Member(NamedTuple):
    function: BooleanFunction
    title: str
    note: str


class Catalogue:
    """Making one reads the store, so do it off the screen's thread. After that it is all memory."""

    def __init__(self, name: str, store: Store) -> None:
        self.collection, self._store = open_collection(name, store), store
        self.member = lru_cache(maxsize=20_000)(self._member)
        size, ids = self.collection.size, self.collection.ids
        self._rows: dict[str, list[int]] = defaultdict(list)
        self.unmeasured: list[BooleanFunction] = []
        functions = [self.member(row).function for row in range(size)] if ids is None else []
        bits = max((function.n for function in functions), default=5)
        self.queries = range(1, min(max(bits, 2), _MOST_COLUMNS + 1))
        names = (*filters.COLUMNS, *filters.FLAGS, *(f"p{t}" for t in self.queries))
        self.columns: dict[str, Floats] = {name: np.full(size, np.nan) for name in names}
        if ids is not None:
            self._fill_five_bits(ids)
        for row, function in enumerate(functions):
            self._rows[class_key(function)].append(row)
            self.columns["n"][row] = function.n
        for key, rows in self._rows.items():
            self.update(key, summary := known(store, key))
            if summary.measures is None:
                self.unmeasured.append(functions[rows[0]])

    def _member(self, row: int) -> Member:
        text, note = self.collection.entry(row)
        function = self._store.resolve(text)
        return Member(function, title(function), note)

    def _fill_five_bits(self, ids: Ints) -> None:
        from qqtui.catalogue import five_bit_measures as bulk

        columns = self.columns
        columns["n"][:], columns["d"][:] = bulk.used_bits(ids), bulk.depths(ids)
        columns["deg"][:], columns["na"][:] = bulk.degrees(ids), bulk.nonadaptive_queries(ids)
        columns["lower"][:] = np.ceil(columns["deg"] / 2)
        columns["upper"][:] = np.minimum(columns["d"], columns["na"])
        columns["proven"][:] = met = columns["lower"] == columns["upper"]
        columns["qe"][met] = columns["upper"][met]
        for t in self.queries:
            columns[f"p{t}"][columns["upper"] <= t] = 1.0
        for key in atlas():
            self.update(key, combined(key, {}))
        for key, facts in self._store.classes():
            self.update(key, combined(key, facts))

    def rows_of(self, key: str) -> list[int]:
        ids = self.collection.ids
        if ids is None:
            return self._rows.get(key, [])
        form, _, values = key.partition(":")
        if values.strip("01") or len(values) > (6 if form == "sym" else 32):
            return []
        if len(values) < 32:  # a 5-bit table in a key is the least of its class already
            table = parse_string(key).table
            values = canonical(
                BooleanFunction.from_table(table.repeat(32 // len(table)))
            ).table_text
        return [int(np.searchsorted(ids, int(values, 2)))]

    def update(self, key: str, summary: Summary) -> bool:
        """Returns whether the class is in this collection."""
        if summary.measures is None or not (rows := self.rows_of(key)):
            return False
        values = {column: getattr(summary.measures, name) for column, name in _MEASURES.items()}
        values |= {"lower": summary.lower, "upper": summary.upper, "qe": summary.estimate}
        values |= {"proven": summary.proven, "numerical": summary.standing == "numerical"}
        values |= {"beats": bool(summary.beats_parity), "atlas": bool(summary.from_atlas)}
        for t in self.queries:
            values[f"p{t}"] = (solution := summary.solution(t)) and solution.success
        for name, value in values.items():
            self.columns[name][rows] = np.nan if value is None else value
        return True

    def value(self, name: str, row: int) -> int | None:
        value = self.columns[name][row]
        return None if np.isnan(value) else int(value)

    @cached_property
    def _texts(self) -> np.ndarray[tuple[int], np.dtypes.StringDType]:
        ids, kind = self.collection.ids, np.dtypes.StringDType()
        rows = (
            np.arange(self.collection.size)
            if ids is None
            else np.flatnonzero(self.columns["n"] < 5)
        )
        texts = np.empty(len(rows), kind) if ids is None else "id:5:" + ids.astype(kind)
        for row in rows.tolist():
            member = self.member(row)
            texts[row] = f"{member.function.label} {member.title}".lower()
        return texts

    def view(self, condition: str = "", sort: str = "", descending: bool = False) -> Ints:
        """The rows that pass a filter, in order. Unknown values sort last either way."""

        def containing(text: str) -> filters.Mask:
            return np.strings.find(self._texts, text) >= 0

        rows = np.flatnonzero(
            filters.select(condition, self.collection.size, self.columns, containing)
        )
        if sort not in self.columns:
            return rows[::-1] if descending else rows
        keys = self.columns[sort][rows]
        return rows[np.argsort(-keys if descending else keys, kind="stable")]

    def table(self, rows: Ints) -> Iterator[tables.Row]:
        for row in rows.tolist():
            function, name, _ = self.member(row)
            summary = known(self._store, class_key(function))
            yield tables.Row(function.name, name, function.n, summary)
