"""Keeping stored facts findable when the member that stands for a class changes.

Past six bits that member comes from igraph's canonical labelling, which may differ between its
releases; qqtui 0.1.0 used the function itself. And a constant under the promise of one parity once
had two keys. Every key is a function string of some member, so the present key can always be worked
out from an old one.
"""

import json
import re
import sqlite3
import sys
from contextlib import suppress

from qqtui.functions.npn import class_key
from qqtui.functions.strings import parse_string
from qqtui.knowledge.storage.database import Database
from qqtui.support import limits
from qqtui.support.errors import InputError

# Raise it whenever `class_key` chooses other members, and let `may_change` cover them.
_SCHEME = 3
_LONGEST_FIXED_KEY: int = len("table:") + 2**limits.CANONICAL_BITS
_PROMISED_PARITY = re.compile(r"sym:(0\*)+0|sym:(\*0)+\*")


def may_change(key: str) -> bool:
    """Whether another release, or another igraph, may have had another key for this class."""
    if key.startswith("table:"):
        return len(key) > _LONGEST_FIXED_KEY
    return key.startswith("inputs:") or bool(_PROMISED_PARITY.fullmatch(key))


def _igraph_version() -> str:
    """Making a key has usually loaded igraph. Asking it then is far quicker than the metadata."""
    if loaded := getattr(sys.modules.get("igraph"), "__version__", None):
        return str(loaded)
    from importlib.metadata import version

    return version("igraph")


def rekey(database: Database) -> None:
    """Copy facts to their present keys, unless that has been done. The old rows stay."""
    if not database.run(lambda db: db.execute("SELECT 1 FROM facts LIMIT 1").fetchall()):
        return
    mark = json.dumps({"scheme": _SCHEME, "igraph": _igraph_version()})

    def old_keys(db: sqlite3.Connection) -> list[str] | None:
        if db.execute("SELECT value FROM settings WHERE name = 'keys'").fetchall() == [(mark,)]:
            return None
        return [key for (key,) in db.execute("SELECT DISTINCT key FROM facts") if may_change(key)]

    if (keys := database.run(old_keys)) is None:
        return
    moves = []
    for key in keys:  # outside any transaction, since it may take long
        with suppress(InputError):
            moves.append((class_key(parse_string(key)), key))

    def copy(db: sqlite3.Connection) -> None:
        db.executemany(
            "INSERT OR IGNORE INTO facts SELECT ?, name, value FROM facts WHERE key = ?", moves
        )
        db.execute("INSERT OR REPLACE INTO settings VALUES ('keys', ?)", [mark])

    database.run(copy)
