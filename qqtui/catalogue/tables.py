"""Tables of results as CSV, JSON lines, Markdown or LaTeX, with each value's standing kept."""

import csv
import io
import json
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from qqtui import files, latex
from qqtui.catalogue.latex_table import latex_table
from qqtui.errors import InputError, printable
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.strings import parse_string
from qqtui.sdp.solution import NUMERICAL, PROVEN_EXACT, PROVEN_NOT_EXACT
from qqtui.studies.summary import Summary, complexity_text

LEGEND = (
    "Q_E: 2✓ proven, ~2 numerical, 2..4 proven bounds, ★ beats every parity tree. "
    "Success: 1 proven exact, else numerical"
)
# The rest of what a filter can use, by the filter's word and the record's key.
MORE = {"n": "n", "deg": "degree", "f2": "f2_degree"}
MORE |= {name: name for name in ("pairs", "parity", "lower", "upper", "atlas")}
# A promise problem may have a thousand bits, and need few queries.
_PROMISE_QUERIES = 7
_EXACT_MEASURES = ("D", "degree", "f2_degree", "nonadaptive")


class Row(NamedTuple):
    function: str
    name: str
    n: int | None
    summary: Summary
    failure: str = ""
    definition: str = ""


class Columns(NamedTuple):
    """The numbers of queries with a column for the success, and with one for the fast test.

    `more` are the further columns of a table for people.
    """

    solved: Sequence[int]
    screened: Sequence[int] = ()
    more: Sequence[str] = tuple(MORE)


def queries_shown(function: BooleanFunction) -> int:
    """The success columns that a function is given before anything is solved."""
    return min(function.n - 1, _PROMISE_QUERIES) if function.listed else function.n - 1


def definition(text: str, function: BooleanFunction) -> str:
    """A string that needs no file or store, if `text` does, or if a spreadsheet would spoil it."""
    if re.fullmatch("id:[0-5]:[0-9]+", text):  # most rows, and not worth reading twice
        return ""
    with suppress(InputError):
        if re.search(r"[^\d\s_.*-]", text) and parse_string(printable(text)) == function:
            return ""
    return function.text


def row_for(text: str, function: BooleanFunction, name: str, summary: Summary) -> Row:
    return Row(text, name, function.n, summary, definition=definition(text, function))


def record(row: Row, columns: Columns) -> dict[str, Any]:
    """A row for programs to read. Only a proof makes a success probability 1."""
    summary = row.summary
    data: dict[str, Any] = {"function": row.function, "name": row.name, "n": row.n}
    data |= {name: getattr(summary.measures, name, None) for name in _EXACT_MEASURES}
    known = summary.upper is not None
    data |= {"lower": summary.lower if known else None, "upper": summary.upper}
    data |= {"estimate": summary.estimate, "standing": summary.standing if known else None}
    for t in columns.solved:
        solution = summary.solution(t)
        data[f"success_{t}"] = solution and math.floor(solution.success * 1e9) / 1e9
        data[f"standing_{t}"] = solution and solution.standing
    for t in columns.screened:
        data[f"exact_{t}"] = _exactness(summary, t) if known else None
    data["failure"] = row.failure
    data |= {name: getattr(summary.measures, name, None) for name in ("pairs", "parity")}
    data |= {"beats": bool(summary.beats_parity), "atlas": bool(summary.from_atlas)}
    return data | {"definition": row.definition}


def _exactness(summary: Summary, queries: int) -> str:
    if summary.upper is not None and queries >= summary.upper:
        return PROVEN_EXACT
    if queries < summary.lower:
        return PROVEN_NOT_EXACT
    verdicts = {True: f"{NUMERICAL} exact", False: f"{NUMERICAL} not exact", None: "undecided"}
    return verdicts[summary.seems_exact(queries)]


def headings(columns: Columns) -> list[str]:
    numbered = [f"t={t}" for t in columns.solved] + [f"exact at {t}" for t in columns.screened]
    return ["function", "name", "D", "Q_E", "Q_E^na", *numbered, *columns.more]


def cells(row: Row, columns: Columns) -> list[str]:
    """A row for people to read. LEGEND explains its marks."""
    summary, data = row.summary, record(row, Columns(()))
    exact = complexity_text(summary.lower, summary.upper, summary.estimate) + "★" * data["beats"]
    texts = [row.function, row.failure or row.name, data["D"], exact, data["nonadaptive"]]
    texts += [solution and solution.text() for solution in map(summary.solution, columns.solved)]
    texts += [_exactness(summary, t) for t in columns.screened]
    data["atlas"] = "yes" if data["atlas"] else ""
    texts += [data[MORE[name]] for name in columns.more]
    return ["" if text is None else printable(str(text)) for text in texts]


def _standing_alone(row: Row) -> Row:
    """For a table without a column for the definition: it takes the function's place."""
    if not row.definition:
        return row
    name = f"{row.function}: {row.name}" if row.name else row.function
    return row._replace(function=row.definition, name=name)


def _csv(rows: Iterable[Row], columns: Columns) -> Iterator[str]:
    def line(values: Iterable[Any]) -> str:
        # A spreadsheet would run text that starts like a formula; a leading ' keeps it text.
        texts = (printable(v) if isinstance(v, str) else v for v in values)
        safe = [f"'{v}" if isinstance(v, str) and re.match(r"\s*[-=+@]", v) else v for v in texts]
        csv.writer(buffer := io.StringIO(), lineterminator="").writerow(safe)
        return buffer.getvalue()

    yield line(record(Row("", "", None, Summary()), columns))
    yield from (line(record(row, columns).values()) for row in rows)


def _json_lines(rows: Iterable[Row], columns: Columns) -> Iterator[str]:
    return (json.dumps(record(row, columns)) for row in rows)


def _markdown(rows: Iterable[Row], columns: Columns) -> Iterator[str]:
    def line(texts: list[str]) -> str:
        return "| " + " | ".join(re.sub(r"([\\`*_\[\]<|~&$])", r"\\\1", t) for t in texts) + " |"

    yield line(headings(columns))
    yield "|---" * len(headings(columns)) + "|"
    yield from (line(cells(_standing_alone(row), columns)) for row in rows)
    yield "\n" + LEGEND.replace("_", r"\_").replace("~", r"\~") + "."


def _latex(rows: Iterable[Row], columns: Columns) -> Iterator[str]:
    listed = [cells(_standing_alone(row), columns) for row in rows]
    # The page may cut a long function, so each is given whole in a comment.
    for function, *_ in listed:
        yield from latex.comment(f"function: {function}")
    names = headings(columns)
    table = latex_table(names, listed, LEGEND + ".", len(names) - len(columns.more))
    yield from latex.document(table)


FORMATS: dict[str, Callable[[Iterable[Row], Columns], Iterator[str]]] = {
    ".csv": _csv,
    ".jsonl": _json_lines,
    ".md": _markdown,
    ".tex": _latex,
}


def save_table(path: files.PathLike, rows: Iterable[Row], columns: Columns) -> None:
    lines = FORMATS[files.suffix_of(path, FORMATS, "a table")](rows, columns)
    with files.writing(path) as stream:
        for line in lines:
            stream.write(f"{line}\n".encode(errors="backslashreplace"))
