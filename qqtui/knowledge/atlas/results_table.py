"""The atlas's table of single results (docs/results.md): one row for each checked certificate."""

import csv
import io
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from qqtui.knowledge.atlas import DATA
from qqtui.support import files
from qqtui.support.errors import InputError

_FILE_BYTES = 2**20  # hundreds of times the shipped table


class Result(NamedTuple):
    """What a certificate proved: `claim` is `exact` or `not-exact`, with so many `queries`.

    Rows name a function and not its class key, which past six bits depends on igraph's version.
    `bits` and `inputs` let a lookup pass over a row without building its function.
    """

    function: str
    bits: int
    inputs: int
    queries: int
    claim: str
    summary: str


def _parsed(text: str) -> list[Result]:
    """Raises ValueError if the text is not such a table."""
    header, *rows = csv.reader(io.StringIO(text))
    if tuple(header) != Result._fields:
        raise ValueError("wrong header")
    return [
        Result(function, int(bits), int(inputs), int(queries), claim, summary)
        for function, bits, inputs, queries, claim, summary in rows
    ]


@cache
def shipped() -> list[Result]:
    """The rows that ship with qqtui."""
    return _parsed((DATA / "results.csv").read_text("utf-8"))


def read(path: files.PathLike) -> list[Result]:
    text = files.read_text(path, _FILE_BYTES)
    try:
        return _parsed(text)
    except (ValueError, csv.Error):
        message = f"{files.shown(path)} is not a table of results; name a new file"
        raise InputError(message) from None


def write(path: files.PathLike, results: Iterable[Result]) -> None:
    """Each family's rows go together, the smallest function first."""

    def place(result: Result) -> tuple[str, int, str, int]:
        return result.function.partition(":")[0], result.bits, result.function, result.queries

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([Result._fields, *sorted(results, key=place)])
    files.write_text(path, text.getvalue())
