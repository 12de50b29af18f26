"""Tables of results as CSV, JSON lines, Markdown or LaTeX, with each value's standing kept."""

import csv
import io
import json
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from qqtui import files
from qqtui.errors import printable
from qqtui.sdp.solution import NUMERICAL, PROVEN_EXACT, PROVEN_NOT_EXACT
from qqtui.studies.summary import Summary, complexity_text

LEGEND = "Q_E: 2✓ proven, ~2 numerical, 2..4 proven bounds. Success: 1 proven exact, else numerical"
_EXACT_MEASURES = ("D", "degree", "f2_degree", "nonadaptive")


class Row(NamedTuple):
    function: str
    name: str
    n: int | None
    summary: Summary
    failure: str = ""


class Columns(NamedTuple):
    """The numbers of queries with a column for the success, and with one for the fast test."""

    solved: Sequence[int]
    screened: Sequence[int] = ()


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
    return data | {"failure": row.failure}


def _exactness(summary: Summary, queries: int) -> str:
    if summary.upper is not None and queries >= summary.upper:
        return PROVEN_EXACT
    if queries < summary.lower:
        return PROVEN_NOT_EXACT
    verdicts = {True: f"{NUMERICAL} exact", False: f"{NUMERICAL} not exact", None: "undecided"}
    return verdicts[summary.seems_exact(queries)]


def headings(columns: Columns) -> list[str]:
    numbered = [f"t={t}" for t in columns.solved] + [f"exact at {t}" for t in columns.screened]
    return ["function", "name", "D", "Q_E", "Q_E^na", *numbered]


def cells(row: Row, columns: Columns) -> list[str]:
    """A row for people to read. LEGEND explains its marks."""
    summary = row.summary
    depth, parallel = (getattr(summary.measures, name, None) for name in ("D", "nonadaptive"))
    exact = complexity_text(summary.lower, summary.upper, summary.estimate)
    texts = [row.function, row.failure or row.name, depth, exact, parallel]
    texts += [solution and solution.text() for solution in map(summary.solution, columns.solved)]
    texts += [_exactness(summary, t) for t in columns.screened]
    return ["" if text is None else printable(str(text)) for text in texts]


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
    yield from (line(cells(row, columns)) for row in rows)
    yield "\n" + LEGEND.replace("_", r"\_").replace("~", r"\~") + "."


_LATEX = str.maketrans(
    {char: "\\" + char for char in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"}
    | {"*": "{*}", "✓": r"$\surd$", "∧": r"$\wedge$", "∨": r"$\vee$", "¬": r"$\neg$"}
    | {"⊕": r"$\oplus$"}
)


def _latex(rows: Iterable[Row], columns: Columns) -> Iterator[str]:
    def line(texts: list[str]) -> str:
        return " & ".join(text.translate(_LATEX) for text in texts) + r" \\"

    count = len(headings(columns))
    yield rf"\begin{{tabular}}{{ll{'r' * (count - 2)}}}"
    yield line(headings(columns)) + r" \hline"
    yield from (line(cells(row, columns)) for row in rows)
    yield rf"\hline \multicolumn{{{count}}}{{l}}{{\footnotesize {LEGEND.translate(_LATEX)}.}}"
    yield r"\end{tabular}"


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
            stream.write(f"{line}\n".encode(errors="replace"))
