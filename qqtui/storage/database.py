"""A SQLite file that several processes share, and that never stops the work when it fails."""

import os
import sqlite3
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import TypeVar

from qqtui import files

T = TypeVar("T")
_BUSY_SECONDS = 30.0
_COPIED_BYTES = 256 * 2**20
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


class Database:
    """`migrations[k]` holds the statements that take the file from version k to version k+1.

    The journal is SQLite's default one, because WAL does not work on the network file systems
    where clusters keep home folders.
    """

    def __init__(
        self, path: Path, migrations: Sequence[Sequence[str]], warn: Callable[[str], None]
    ) -> None:
        self.path, self._migrations, self._warn = path, migrations, warn
        self._lock = threading.RLock()
        self._connection: sqlite3.Connection | None = None
        self._inode: int | None = None

    def run(self, work: Callable[[sqlite3.Connection], T]) -> T:
        """Do `work` in one transaction: in the file, else in a new file, else in memory."""
        with self._lock:
            for first in (True, False):
                try:
                    with self._connected() as connection:
                        return work(connection)
                except (sqlite3.Error, OSError, ValueError) as error:
                    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
                    damaged = code in _DAMAGE or isinstance(error, ValueError)
                    self.close()
                    if not (first and damaged and self._set_aside(error)):
                        problem = f"cannot use the store {files.shown(self.path)} ({error})"
                        self._go_on_in_memory(problem, copy=not damaged)
                        break
            with self._connected() as connection:
                return work(connection)

    def close(self) -> None:
        with self._lock:
            if self._connection is not None:
                self._connection.close()
            self._connection = None

    def _connected(self) -> sqlite3.Connection:
        if self._connection is None:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._connection = sqlite3.connect(self.path, _BUSY_SECONDS, check_same_thread=False)
            self._inode = self.path.stat().st_ino
            if not self._migrate(self._connection):
                self.close()
                problem = (
                    f"the store {files.shown(self.path)} is from a newer qqtui, and is left as is"
                )
                self._go_on_in_memory(problem, copy=False)
        assert self._connection is not None
        return self._connection

    def _migrate(self, connection: sqlite3.Connection) -> bool:
        def version() -> int:
            return int(connection.execute("PRAGMA user_version").fetchone()[0])

        while version() < len(self._migrations):
            with connection:
                # The version is read again under the lock: another process may have gone first.
                connection.execute("BEGIN IMMEDIATE")
                if (old := version()) < len(self._migrations):
                    for statement in self._migrations[old]:
                        connection.execute(statement)
                    connection.execute(f"PRAGMA user_version = {old + 1}")
        return version() == len(self._migrations)

    def _set_aside(self, error: Exception) -> bool:
        stamp = f"{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(2).hex()}"
        aside = self.path.with_name(f"{self.path.name}.corrupt-{stamp}")
        try:
            if self.path.stat().st_ino == self._inode:  # or else another process has moved it
                self.path.rename(aside)
                self._warn(
                    f"the store was corrupt ({error}); it is set aside as {files.shown(aside)}, "
                    "and a new one is started"
                )
        except OSError as failure:
            return isinstance(failure, FileNotFoundError)
        return True

    def _go_on_in_memory(self, problem: str, copy: bool) -> None:
        memory = sqlite3.connect(":memory:", check_same_thread=False)
        with suppress(sqlite3.Error, OSError):
            if copy and self.path.stat().st_size <= _COPIED_BYTES:
                address = f"{self.path.absolute().as_uri()}?mode=ro"
                with closing(sqlite3.connect(address, 0.1, uri=True)) as source:
                    # The read lock is taken first, since a backup would wait for it without end.
                    source.execute("BEGIN")
                    source.execute("SELECT count(*) FROM sqlite_master")
                    source.backup(memory)
        if not self._migrate(memory):
            memory = sqlite3.connect(":memory:", check_same_thread=False)
            self._migrate(memory)
        self._connection = memory
        self._warn(f"{problem}; new results will not be kept")
