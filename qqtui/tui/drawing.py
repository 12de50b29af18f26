"""Small pieces of drawing that the panes share. All text is plain: none is read as markup."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from rich.cells import cell_len, set_cell_size
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text
from textual.dom import DOMNode

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import shown_input
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.jobs.pool import CANCELLED, FAILED, RUNNING, Job

SEL = "SEL(a, b, c) selects: it is b if a = 0, and c if a = 1"
_PARTIAL_BLOCKS = ("", *"▏▎▍▌▋▊▉")  # by eighths of a cell
_LARGEST_IN_FULL = 10**15


@dataclass(frozen=True)
class Colours:
    """A colour for each meaning, readable on the theme's background."""

    proven: str
    numerical: str
    accent: str
    muted: str
    bad: str
    positive: str
    negative: str

    @property
    def series(self) -> tuple[str, ...]:
        """For the curves of a plot, in turn."""
        return self.positive, self.negative, self.proven, self.bad, self.numerical, self.muted


_DARK = Colours("#7ee0a0", "#f0c060", "#7cc0ff", "#9aa0a8", "#ff8080", "#58a8ff", "#ff9440")
_LIGHT = Colours("#0a6b30", "#8a5400", "#0a54a8", "#5a6068", "#b01818", "#0a5cc8", "#c04c00")


def colours(node: DOMNode) -> Colours:
    return _DARK if node.app.current_theme.dark else _LIGHT


def heading(text: str, paint: Colours, first: bool = False) -> Text:
    """A section's title, with a blank line above it unless it is the `first`."""
    return Text(text if first else f"\n{text}", f"bold {paint.accent}")


def grid(rows: Iterable[tuple[str | Text, ...]], paint: Colours) -> Table:
    """Labels on the left, and values that wrap beside them."""
    table = Table.grid(padding=(0, 2))
    table.add_column(no_wrap=True)
    for label, *values in rows:
        cells: list[RenderableType] = [Text(v) if isinstance(v, str) else v for v in values]
        table.add_row(Text(label, paint.muted) if isinstance(label, str) else label, *cells)
    for column in table.columns[1:]:
        column.overflow = "fold"
    return table


def bar(share: float, width: int) -> str:
    """A bar that is full only at exactly 1."""
    most = width * 8 if share >= 1 else width * 8 - 1
    eighths = min(int(round(max(0.0, share), 6) * width * 8), most)
    full, part = divmod(eighths, 8)
    return ("█" * full + _PARTIAL_BLOCKS[part]).ljust(width, "·")


def number(value: int) -> str:
    """A count. It may be too large for a float, as a group's order can be."""
    if value < _LARGEST_IN_FULL:
        return f"{value:,}"
    return f"{Decimal(value):.2e}".replace("+", "")


def with_exponent(cell: str) -> str:
    """A cell that is a very long whole number gets an exponent. Any other stays as it is."""
    return number(int(cell)) if cell.isdecimal() and int(cell) >= _LARGEST_IN_FULL else cell


def interval(lower: Fraction, upper: Fraction, digits: int = 9) -> str:
    """Proven bounds on a probability, rounded outwards so that they still hold.

    >>> interval(Fraction(2, 3), Fraction(2, 3), 3)
    'from 0.666 to 0.667'
    """
    low, high = (
        Decimal(k).scaleb(-digits) for k in (floor(lower * 10**digits), ceil(upper * 10**digits))
    )
    return "exactly 1" if lower == 1 else f"from {low:f} to {high:f}"


def stage_text(job: Job) -> str:
    """What a running job has reported: its stage, its solver's iteration, and its count."""
    parts = [job.stage] if job.stage else []
    if job.iteration:
        count, gap = job.iteration
        parts.append(f"iteration {count}, gap {gap:.1e}")
    if job.advance:
        done, total = job.advance
        parts.append(f"{done:,} of {total:,}")
    return ", ".join(parts)


def progress_text(job: Job) -> str:
    """How a view is coming on. It is empty for the first second, so quick ones do not flicker."""
    seconds = int(time.monotonic() - job.started) if job.state == RUNNING else 0
    if not seconds:
        return ""
    return ", ".join(filter(None, [stage_text(job), f"{seconds} s so far"]))


def pending(job: Job, paint: Colours, doing: str = "computing") -> Text:
    """What stands in for a view that has no result."""
    if job.state == FAILED:
        return Text(sentence(job.error), paint.bad)
    if job.state == CANCELLED:
        return Text("cancelled", paint.muted)
    return Text(f"{doing}… {progress_text(job)}".rstrip(), paint.muted)


def complexity(summary: Summary, paint: Colours) -> Text:
    """What is known of Q_E, in one line."""
    if summary.upper is None:
        return Text("Q_E …", paint.muted)
    if summary.proven:
        return Text(f"Q_E = {summary.upper} proven", f"bold {paint.proven}")
    bounds = f"{summary.lower} ≤ Q_E ≤ {summary.upper} proven"
    guess = "" if summary.estimate is None else f", {summary.estimate} numerical"
    return Text(bounds + guess, paint.numerical)


def choices(key: str, names: Sequence[str], chosen: int, width: int, paint: Colours) -> Text:
    """The key that moves along some alternatives, and as many around the chosen one as fit."""
    room = max(1, (width - len(key) - len(": … …")) // (1 + max(map(len, names))))
    if len(" ".join([f"{key}:", *names])) <= width:
        room = len(names)
    first = max(0, min(chosen - (room - 1) // 2, len(names) - room))
    text = Text(f"{key}: …" if first else f"{key}:", paint.muted)
    for k, name in enumerate(names[first : first + room], first):
        text.append(" ").append(name, f"bold reverse {paint.accent}" if k == chosen else "")
    if first + room < len(names):
        text.append(" …")
    return text


def shortened(text: str, width: int) -> str:
    """The text, cut to so many cells with an ellipsis if it is longer."""
    return text if cell_len(text) <= width else set_cell_size(text, max(0, width - 1)) + "…"


def sentence(text: str) -> str:
    """A reason as a sentence of its own. A leading symbol such as `t` or `x1` keeps its case."""
    word = text.partition(" ")[0].rstrip(",:")
    if word.isalpha() and (len(word) > 1 or word == "a"):
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "…")) else f"{text}."


def output_text(function: BooleanFunction, x: int) -> str:
    return "outside the promise" if function(x) is None else f"f(x) = {function(x)}"


def input_text(function: BooleanFunction, x: int, width: int = 32) -> str:
    """The chosen input with its output."""
    if not (function.n or function.oracle):
        return f"no input bits, f = {function(0)}"
    return f"x = {shown_input(function, x, width)}, {output_text(function, x)}"
