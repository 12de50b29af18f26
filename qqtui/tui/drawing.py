"""Small pieces of drawing that the panes share. All text is plain: none is read as markup."""

from collections.abc import Iterable
from dataclasses import dataclass

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text
from textual.dom import DOMNode
from textual.widgets import Static

from qqtui.jobs.pool import FAILED, Job
from qqtui.studies.summary import Summary


@dataclass(frozen=True)
class Colours:
    proven: str
    numerical: str
    accent: str
    muted: str
    bad: str
    positive: str
    negative: str


_DARK = Colours("#7ee0a0", "#f0c060", "#7cc0ff", "#9aa0a8", "#ff8080", "#58a8ff", "#ff9440")
_LIGHT = Colours("#0a6b30", "#8a5400", "#0a54a8", "#5a6068", "#b01818", "#0a5cc8", "#c04c00")


def colours(node: DOMNode) -> Colours:
    return _DARK if node.app.current_theme.dark else _LIGHT


def heading(text: str, paint: Colours, first: bool = False) -> Text:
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
    eighths = min(int(round(max(0.0, share), 6) * width * 8), width * 8 - (share < 1))
    full, part = divmod(eighths, 8)
    return ("█" * full + " ▏▎▍▌▋▊▉"[part].strip()).ljust(width, "·")


def number(value: float | None) -> str:
    return "past a limit" if value is None else f"{value:.6g}"


def pending(job: Job, paint: Colours, doing: str = "computing") -> Text:
    """What stands in for a view that has no result."""
    return Text(job.error, paint.bad) if job.state == FAILED else Text(f"{doing}…", paint.muted)


def complexity(summary: Summary, paint: Colours) -> Text:
    if summary.upper is None:
        return Text("Q_E …", paint.muted)
    if summary.proven:
        return Text(f"Q_E = {summary.upper} proven", f"bold {paint.proven}")
    bounds = f"{summary.lower} ≤ Q_E ≤ {summary.upper} proven"
    guess = "" if summary.estimate is None else f", {summary.estimate} numerical"
    return Text(bounds + guess, paint.numerical)


def choices(key: str, names: Iterable[str], chosen: str, paint: Colours) -> Text:
    """A row of alternatives with the chosen one marked, and the key that moves along it."""
    text = Text(f"{key}:", paint.muted)
    for name in names:
        text.append(" ").append(name, f"bold reverse {paint.accent}" if name == chosen else "")
    return text


class Caption(Static):
    """A few lines of text that lay the screen out again only when their number changes."""

    _text = Text()

    def say(self, text: Text) -> None:
        if text != self._text:
            self._text, width = text, max(1, self.size.width)
            self.update(text, layout=len(text.wrap(self.app.console, width)) != self.size.height)
