"""What the commands share: their options, their two ways to print, and progress on stderr."""

import json
import logging
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from qqtui.cli import completion
from qqtui.cli.encoding import as_printed
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import reading
from qqtui.functions.labels import given_name
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.catalogue.single import function_in
from qqtui.support import limits
from qqtui.support.plurals import counted

if TYPE_CHECKING:
    from rich.progress import Progress

    from qqtui.functions.readers.kinds import Kind

Function = Annotated[
    str,
    typer.Argument(
        metavar="F", help="A function string or a file.", autocompletion=completion.functions
    ),
]
Queries = Annotated[int, typer.Option("--queries", "-t", help="The number of queries.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Fresh = Annotated[bool, typer.Option("--no-store", help="Neither read nor keep stored results.")]
Memory = Annotated[float | None, typer.Option("--memory", help="GiB that one solve may use.")]
Workers = Annotated[int | None, typer.Option(help="Worker processes; one for each core if unset.")]
Scheduler = Annotated[str | None, typer.Option(help="A Dask scheduler's address.")]
CollectionName = Annotated[
    str,
    typer.Argument(
        metavar="COLLECTION",
        help="npn:n, symmetric:n, monotone:n, ltf:n, read-once:n, cyclic:n, graph-properties:v, "
        "invariant:n:PERMUTATIONS, random:n:count:seed, exact-kl:n, a range such as maj:3..9, "
        "near:F, restrictions:F, families, highlights, mine, or a file of functions.",
        autocompletion=completion.collections,
    ),
]
MoreColumns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        help="One more column, such as bs or D/QE. May be repeated.",
        autocompletion=completion.columns,
    ),
]
OnlyColumns = Annotated[
    str | None,
    typer.Option("--columns", help="Just these columns, such as n,D,QE,bs; name is one too."),
]
TABLE_HELP = "Save as .csv, .jsonl, .md or .tex."
_LEAST_WIDTH = 60  # on a narrower terminal, wrapping would leave no room for the values
Lines = Iterable[tuple[str, object]]


def warn(text: str) -> None:
    """Print a warning on stderr."""
    print(f"qqtui: warning: {text}", file=sys.stderr)


def require_kind(path: str, kind: "Kind") -> None:
    """Refuse a file that is meant for another command, and name that command."""
    from qqtui.functions.readers import formats

    formats.require_kind(path, kind)


def open_store() -> Store:
    """The user's own store, which warns on stderr."""
    return Store(warn=warn)


@contextmanager
def opened(text: str, fresh: bool = False) -> Iterator[tuple[BooleanFunction, Store | None]]:
    """The function that a user named, and the store unless they declined it."""
    with open_store() as store:
        yield function_in(text, store), None if fresh else store


def show(
    as_json: bool, function: BooleanFunction | None, data: dict[str, Any], lines: Lines
) -> None:
    """Print a result. Either way it starts with how the function was read."""
    for warning in function.warnings if function else ():  # the reading is easily passed over
        warn(warning)
    if as_json:
        _print_json(function, data)
    elif function:
        _print_lines([("function", function.label), ("read as", reading(function)), *lines])
    else:
        _print_lines(list(lines))


def _print_json(function: BooleanFunction | None, data: dict[str, Any]) -> None:
    if function:
        data = {"function": function.label, "reading": reading(function)} | data
        if isinstance(function, OracleProblem):
            data |= {"oracle": function.oracle, "translated_bits": function.bit_names}
        if function.label.endswith("…"):  # a program must be able to read it back
            data["function"] = function.text
        elif given_name(function):
            data["function"] = function.source
    print(json.dumps(data, default=str))


def _print_lines(lines: list[tuple[str, object]]) -> None:
    """Labels in a column, and their values beside them, wrapped if stdout is a terminal."""
    indent = max((len(label) for label, _ in lines), default=0) + 2
    width = sys.maxsize
    if sys.stdout.isatty():
        width = max(shutil.get_terminal_size().columns, _LEAST_WIDTH)
    for label, value in lines:
        parts = textwrap.wrap(
            str(value), width - indent, break_long_words=False, break_on_hyphens=False
        )
        print(label.ljust(indent) + f"\n{' ' * indent}".join(parts))


def counted_queries(number: int) -> str:
    return counted(number, "query")


def cut(text: str, width: int = limits.NAME_LENGTH) -> str:
    """The text, with its end cut off if it is longer than `width`."""
    return text if len(text) <= width else text[: width - 1] + "…"


def print_table(rows: list[list[str]], right: bool = False) -> None:
    """Print rows in aligned columns, flush left or `right`."""
    rows = [list(map(as_printed, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    justify = str.rjust if right else str.ljust
    for row in rows:
        print("  ".join(map(justify, row, widths)).rstrip())


class _Quiet(Reporter):
    """Shows no progress, but says when the work has to wait."""

    def waiting(self, text: str) -> None:
        print(f"qqtui: {text}", file=sys.stderr)


class _Bar(_Quiet):
    """Shows what a computation reports on a progress bar."""

    def __init__(self, bar: "Progress") -> None:
        self._bar, self._task, self._stage = bar, bar.add_task("", total=None), ""

    def stage(self, text: str) -> None:
        self._stage = text
        (task,) = self._bar.tasks
        began = task.start_time
        self._bar.reset(self._task, description=text)
        task.start_time = began  # the time elapsed is that of the whole command

    def iteration(self, count: int, gap: float) -> None:
        self._bar.update(self._task, description=f"{self._stage}, iteration {count}, gap {gap:.0e}")

    def advance(self, done: int, total: int) -> None:
        text = f"{self._stage} {done:,}/{total:,}"
        self._bar.update(self._task, completed=done, total=total, description=text)


@contextmanager
def progress() -> Iterator[Reporter]:
    """A bar with the time left and the time elapsed, on stderr if that is a terminal."""
    if not sys.stderr.isatty():
        yield _Quiet()
        return
    from rich.console import Console
    from rich.progress import Progress, ProgressColumn, TimeElapsedColumn

    columns: list[str | ProgressColumn]
    columns = [*Progress.get_default_columns(), TimeElapsedColumn(), "so far"]
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        yield _Bar(bar)


@contextmanager
def resumable(scheduler: str | None, kept: Callable[[], bool] = lambda: True) -> Iterator[Reporter]:
    """Progress for long work that keeps what it finishes, and says so on Ctrl-C."""
    if scheduler:  # Dask logs a traceback for each fault that it then also raises
        logging.disable()
    try:
        with progress() as reporter:
            yield reporter
    except KeyboardInterrupt:
        if kept():
            warn("stopped; what had finished is kept, and the same command resumes")
        raise
