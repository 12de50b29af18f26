"""The result store: facts by class, certificates, the user's own functions, and settings."""

import json
import sqlite3
import threading
import warnings
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.parse import read
from qqtui.knowledge.facts import encoding
from qqtui.knowledge.facts.records import Claim, Facts, Finding
from qqtui.knowledge.storage import keys
from qqtui.knowledge.storage.database import Database
from qqtui.knowledge.storage.kept import MENTION, Family, Kept, family_in, not_kept
from qqtui.knowledge.studies.known import combined
from qqtui.knowledge.studies.reporter import Collector, Reporter
from qqtui.knowledge.studies.summary import Summary
from qqtui.support import files, limits
from qqtui.support.errors import InputError, quoted

FILE = "store.sqlite3"
_KEPT_AS = (
    "SELECT function FROM functions WHERE name = :name"
    " UNION ALL SELECT template FROM families WHERE name = :name"
)
# A released migration is never edited: a change of format adds one to the end.
MIGRATIONS = [
    [
        "CREATE TABLE facts (key TEXT, name TEXT, value TEXT NOT NULL, PRIMARY KEY (key, name))",
        "CREATE TABLE certificates"
        " (function TEXT, queries INTEGER, zlib BLOB NOT NULL, PRIMARY KEY (function, queries))",
        "CREATE TABLE functions (name TEXT PRIMARY KEY, function TEXT NOT NULL)",
        "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    ],
    # Version 2 has the same tables. It adds two kinds of fact, `measure:KEY` and `subfunctions`.
    [],
    # Version 3 adds kept families, and a fact that was given up at a limit records its `reach`.
    ["CREATE TABLE families (name TEXT PRIMARY KEY, template TEXT NOT NULL)"],
]


class Store:
    """Results kept across runs, in `folder` or else the per-user data folder.

    Hand one to `solve`, `complexity`, `certify` or `sweep`. If the file cannot be used, `warn` is
    told once and the store goes on in memory. `keep`, `forget` and `kept` manage "My functions";
    the first two raise a `QqtuiError` if they cannot change the file.
    """

    def __init__(
        self, folder: files.PathLike | None = None, warn: Callable[[str], None] = warnings.warn
    ) -> None:
        self.folder = files.data_folder() if folder is None else Path(folder)
        self._database = Database(self.folder / FILE, MIGRATIONS, warn)
        self._rekeying, self._rekeyed = threading.Lock(), False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._database.close()

    def _rows(self, statement: str, *values: object) -> list[Any]:
        """Run one statement, in a transaction of its own."""
        return self._database.run(lambda db: db.execute(statement, values).fetchall())

    def _decoded(self, statement: str, *values: object) -> list[Any]:
        """Rows whose last column is JSON. It is read inside the transaction, as damage counts."""
        return self._database.run(
            lambda db: [(*row[:-1], json.loads(row[-1])) for row in db.execute(statement, values)]
        )

    def facts(self, key: str) -> Facts:
        """What has been stored about the class with this key."""
        if keys.may_change(key):
            with self._rekeying:
                if not self._rekeyed:
                    keys.rekey(self._database)
                    self._rekeyed = True
        rows = self._decoded("SELECT name, value FROM facts WHERE key = ?", key)
        return encoding.from_json(dict(rows))

    def known(self, key: str) -> Summary:
        """The stored facts of a class, with what the atlas and the published theorems add."""
        return combined(key, self.facts(key))

    def class_keys(self) -> set[str]:
        """The keys of the classes that have any fact."""
        return {key for (key,) in self._rows("SELECT DISTINCT key FROM facts")}

    def classes(self) -> Iterator[tuple[str, Facts]]:
        """Every class with its facts, read in pages so that no writer waits long."""
        page = "SELECT DISTINCT key FROM facts WHERE key > ? ORDER BY key LIMIT 500"
        statement, last = f"SELECT key, name, value FROM facts WHERE key IN ({page})", ""
        while rows := self._decoded(statement, last):
            found: dict[str, dict[str, Any]] = {}
            for key, name, value in rows:
                found.setdefault(key, {})[name] = value
            for key, values in found.items():
                yield key, encoding.from_json(values)
            last = max(found)

    def record(self, findings: Iterable[Finding]) -> None:
        """Commit some findings, all or none."""
        facts, certificates = [], []
        for key, fact, text, measures in findings:
            values = encoding.to_json([fact, *measures])
            facts += [(key, name, json.dumps(value)) for name, value in values.items()]
            if isinstance(fact, Claim) and text is not None:
                certificates.append((fact.function, fact.queries, zlib.compress(text.encode())))

        def write(db: sqlite3.Connection) -> None:
            db.executemany("INSERT OR REPLACE INTO facts VALUES (?, ?, ?)", facts)
            db.executemany("INSERT OR REPLACE INTO certificates VALUES (?, ?, ?)", certificates)

        self._database.run(write)

    @contextmanager
    def recording(self) -> Iterator[Reporter]:
        """A reporter whose findings are committed together at the end, however that comes."""
        collector = Collector()
        try:
            yield collector
        finally:
            self.record(collector.findings)

    def certificate(self, function: BooleanFunction, queries: int) -> str | None:
        """The text of a certificate for this very function. Its reader must check it again."""
        statement = "SELECT zlib FROM certificates WHERE function = ? AND queries = ?"
        rows = self._rows(statement, function.on_bits.text, queries)
        try:
            return zlib.decompress(rows[0][0]).decode()
        except (IndexError, zlib.error):
            return None

    def setting(self, name: str) -> Any:
        """The value that `remember` was last given for this name, or None."""
        return dict(self._decoded("SELECT name, value FROM settings")).get(name)

    def remember(self, name: str, value: Any) -> None:
        """Keep a setting, which is any JSON value."""
        self._rows("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, json.dumps(value))

    def kept(self) -> dict[str, str]:
        """The function strings in "My functions", by name."""
        return dict(self._rows("SELECT name, function FROM functions ORDER BY name"))

    def families(self) -> dict[str, str]:
        """The templates of the families in "My functions", by name."""
        return dict(self._rows("SELECT name, template FROM families ORDER BY name"))

    def mine(self) -> Kept:
        """Both, ready to be read."""
        families = {name: Family(name, text) for name, text in self.families().items()}
        return Kept(self.kept(), families)

    def keep(self, name: str, function: BooleanFunction | str) -> None:
        """Add a function to "My functions", or the family that a string with free names defines.

        A name in use is never given to anything else.
        """
        if not (name := name.strip()) or not name.isprintable():
            raise InputError("a name needs at least one character, and only printable ones")
        limits.require(len(name), limits.NAME_LENGTH, "characters in a name")
        if isinstance(function, str) and self.mine().defines_family(function):
            table, text = "families", family_in(name, function).text
        else:
            table = "functions"
            text = (self.resolve(function) if isinstance(function, str) else function).text

        def write(db: sqlite3.Connection) -> object:
            db.execute("BEGIN IMMEDIATE")  # the name is looked up in two tables
            if found := db.execute(_KEPT_AS, {"name": name}).fetchone():
                return found[0]
            db.execute(f"INSERT INTO {table} VALUES (?, ?)", (name, text))
            return text

        if self._database.run_durably(write) != text:
            raise InputError(f"{quoted(name)} names another function; forget that one first")

    def forget(self, name: str) -> str:
        """Remove a name from "My functions". Returns the string that it stood for."""
        if not (name := name.strip()).isprintable():
            raise not_kept(name)

        def remove(db: sqlite3.Connection) -> list[tuple[str]]:
            found = db.execute(_KEPT_AS, {"name": name}).fetchall()
            db.execute("DELETE FROM functions WHERE name = ?", [name])
            db.execute("DELETE FROM families WHERE name = ?", [name])
            return found

        if not (found := self._database.run_durably(remove)):
            raise not_kept(name)
        return found[0][0]

    def require_writable(self) -> None:
        """Refuse a store that would keep nothing, before the long work that is meant to fill it."""
        statement = "INSERT OR REPLACE INTO settings VALUES ('writable', 'true')"
        self._database.run_durably(lambda db: db.execute(statement))

    @property
    def lasting(self) -> bool:
        """Whether all that was recorded has reached the file."""
        return not self._database.problem

    def resolve(self, text: str) -> BooleanFunction:
        """Like `parse`, but it reads `my:NAME` and `my:NAME:6`. The caller shows `warnings`."""
        return self.mine().resolve(text) if MENTION.search(text) else read(text)
