"""A SQLite file that several processes share. When it fails, the work goes on in memory."""

import errno
import os
import sqlite3
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import TypeVar

from qqtui.support import files
from qqtui.support.errors import QqtuiError

T = TypeVar("T")
# A result may have taken hours, so it waits long for a lock. Someone who asks to store does not.
_BUSY_SECONDS = 30.0
_PROMPT_SECONDS = 3.0
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.EINVAL)
_COPIED_BYTES = 256 * 2**20
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


class _UnusableError(Exception):
    def __init__(self, problem: str, readable: bool) -> None:
        super().__init__(problem)
        self.readable = readable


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
        self._memory: sqlite3.Connection | None = None
        self.problem = ""  # why the work went on in memory, if it did
        self._inode: int | None = None

    def run(self, work: Callable[[sqlite3.Connection], T]) -> T:
        """Do `work` in one transaction: in the file, else in a new file, else in memory."""
        with self._lock:
            if self._memory is None:
                try:
                    return self._in_file(work, _BUSY_SECONDS)
                except _UnusableError as error:
                    self._memory = self._in_memory(error.readable)
                    self.problem = str(error)
                    self._warn(f"{error}; new results will not be kept")
            with self._memory as connection:
                return work(connection)

    def run_durably(self, work: Callable[[sqlite3.Connection], T]) -> T:
        """The same, for work whose whole point is the file. It fails if the file does."""
        with self._lock:
            try:
                if self._memory is None:
                    return self._in_file(work, _PROMPT_SECONDS)
                problem = self.problem
            except _UnusableError as error:
                problem = str(error)
        raise QqtuiError(f"nothing was stored: {problem}. QQTUI_HOME chooses another folder")

    def close(self) -> None:
        with self._lock:
            for connection in (self._connection, self._memory):
                if connection is not None:
                    connection.close()
            self._connection = self._memory = None

    def _in_file(
        self, work: Callable[[sqlite3.Connection], T], patience: float, first: bool = True
    ) -> T:
        try:
            with self._connected(patience) as connection:
                return work(connection)
        except (sqlite3.Error, OSError, ValueError) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            damaged = code in _DAMAGE or isinstance(error, ValueError)
            self.close()
            if first and damaged and self._set_aside(error):
                return self._in_file(work, patience, first=False)
            problem = f"cannot use the store {files.shown(self.path)} ({error})"
            raise _UnusableError(problem, readable=not damaged) from None

    def _connected(self, patience: float) -> sqlite3.Connection:
        if self._connection is not None:
            self._connection.execute(f"PRAGMA busy_timeout = {1000 * patience:.0f}")
            return self._connection
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if not _has_locks(self.path.parent):
            raise OSError("its file system has no locks")
        connection = sqlite3.connect(self.path, timeout=patience, check_same_thread=False)
        self._connection, self._inode = connection, self.path.stat().st_ino
        if not self._migrate(connection):
            self.close()
            problem = f"the store {files.shown(self.path)} is from a newer qqtui, and is left as is"
            raise _UnusableError(problem, readable=False)
        return connection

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

    def _in_memory(self, copy: bool) -> sqlite3.Connection:
        """A database in memory. With `copy`, it starts from what can be read of the file."""
        memory = sqlite3.connect(":memory:", check_same_thread=False)
        with suppress(sqlite3.Error, OSError):
            if copy and self.path.stat().st_size <= _COPIED_BYTES:
                unlocked = int(not _has_locks(self.path.parent))
                address = f"{self.path.absolute().as_uri()}?mode=ro&nolock={unlocked}"
                with closing(sqlite3.connect(address, timeout=0.1, uri=True)) as source:
                    # The read lock is taken first, since a backup would wait for it without end.
                    source.execute("BEGIN")
                    source.execute("SELECT count(*) FROM sqlite_master")
                    source.backup(memory)
        if self._migrate(memory):
            return memory
        memory.close()
        return self._in_memory(copy=False)


def _has_locks(folder: Path) -> bool:
    """SQLite takes a file system without locks for a busy one, and would wait in vain.

    The probe is another file, since closing any handle on the store would drop SQLite's locks.
    """
    if sys.platform != "win32":
        import fcntl

        with suppress(OSError), tempfile.TemporaryFile(dir=folder) as probe:
            try:
                fcntl.lockf(probe, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError as error:
                return error.errno not in _NO_LOCKS
    return True
