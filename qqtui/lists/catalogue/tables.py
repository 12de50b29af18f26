"""Saving a table of results as CSV, JSON lines, Markdown or LaTeX."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator

from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.catalogue.columns import LOWER, QE, UPPER
from qqtui.lists.catalogue.latex_table import latex_table
from qqtui.lists.catalogue.rows import (
    Columns,
    Field,
    ResultRow,
    cells,
    headings,
    record,
)
from qqtui.support import files, latex
from qqtui.support.errors import printable
from qqtui.support.markdown import markdown_cell

_NUMBER = re.compile("-[0-9]+(/[0-9]+)?")


def csv_line(fields: Iterable[Field]) -> str:
    """A spreadsheet would run text that starts like a formula; a leading ' keeps it text."""

    def safe(text: str) -> str:
        is_formula = re.match(r"\s*[-=+@]", text) and not _NUMBER.fullmatch(text)
        return f"'{text}" if is_formula else text

    buffer = io.StringIO()
    written = [safe(printable(each)) if isinstance(each, str) else each for each in fields]
    csv.writer(buffer, lineterminator="").writerow(written)
    return buffer.getvalue()


def _standing_alone(row: ResultRow) -> ResultRow:
    """For a table without a column for the definition: it takes the function's place."""
    if not row.definition:
        return row
    # A member of a kept family, my:cyc:6, is named cyc:6 already.
    name = row.name if row.function == f"my:{row.name}" else f"{row.function}: {row.name}"
    return row._replace(function=row.definition, name=name if row.name else row.function)


def _csv(rows: Iterable[ResultRow], columns: Columns) -> Iterator[str]:
    present = {quantity.column for quantity in columns.quantities}
    # A chosen Q_E is empty unless it is proven, so its bounds follow.
    bounds = [each.name for each in (LOWER, UPPER) if QE in present and each not in present]

    def fields(row: ResultRow) -> dict[str, Field]:
        known = row.summary.upper is not None
        ends = {name: getattr(row.summary, name) if known else None for name in bounds}
        return record(row, columns) | ends

    yield csv_line(fields(ResultRow("", "", None, Summary())))
    yield from (csv_line(fields(row).values()) for row in rows)


def _json_lines(rows: Iterable[ResultRow], columns: Columns) -> Iterator[str]:
    return (json.dumps(record(row, columns)) for row in rows)


def _markdown(rows: Iterable[ResultRow], columns: Columns) -> Iterator[str]:
    def line(texts: list[str]) -> str:
        return "| " + " | ".join(map(markdown_cell, texts)) + " |"

    yield line(headings(columns))
    yield "|---" * len(headings(columns)) + "|"
    for row in rows:
        yield line(cells(row if columns.only else _standing_alone(row), columns))
    yield f"\n{markdown_cell(columns.legend)}."


def _latex(rows: Iterable[ResultRow], columns: Columns) -> Iterator[str]:
    listed = list(rows if columns.only else map(_standing_alone, rows))
    # The page may cut a long function, so each is given whole in a comment.
    for row in listed:
        yield from latex.comment(f"function: {printable(row.definition or row.function)}")
    yield from latex.document(latex_table(listed, columns.briefly()))


FORMATS: dict[str, Callable[[Iterable[ResultRow], Columns], Iterator[str]]] = {
    ".csv": _csv,
    ".jsonl": _json_lines,
    ".md": _markdown,
    ".tex": _latex,
}


def save_table(path: files.PathLike, rows: Iterable[ResultRow], columns: Columns) -> None:
    """Write the rows in the format that the path's ending names."""
    lines = FORMATS[files.suffix_of(path, FORMATS, "a table")](rows, columns)
    with files.writing(path) as stream:
        for line in lines:
            stream.write(f"{line}\n".encode(errors="backslashreplace"))
