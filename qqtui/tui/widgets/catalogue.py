"""The catalogue's table, drawn a visible line at a time: it may have 616,126 rows."""

import math
from dataclasses import dataclass
from textwrap import wrap

import numpy as np
from rich.cells import set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from qqtui.catalogue.catalogue import Catalogue, Member
from qqtui.functions.bits import Ints
from qqtui.sdp.solution import success_text
from qqtui.studies.summary import complexity_text
from qqtui.tui.actions import CATALOGUE
from qqtui.tui.drawing import colours

_CACHED_LINES = 500
_EMPTY = {"mine": "Nothing is kept yet. Press o to open a function, then m to keep it."}


class CatalogueTable(ScrollView, can_focus=True):
    BINDINGS = CATALOGUE.bindings()
    COMPONENT_CLASSES = {"catalogue--cursor", "catalogue--header"}  # noqa: RUF012

    @dataclass
    class Selected(Message):
        member: Member

    @dataclass
    class Resort(Message):
        column: str
        descending: bool

    def __init__(self) -> None:
        super().__init__(id="catalogue")
        self.catalogue: Catalogue | None = None
        self.rows: Ints = np.zeros(0, dtype=int)
        self.cursor = self._skipped = self._label_width = 0
        self.sort, self.descending = "", False
        self.current = True
        self._strips: dict[int, Strip] = {}
        self._columns: list[tuple[str, str, int]] | None = None

    def show(self, catalogue: Catalogue, rows: Ints) -> None:
        """The cursor stays on its function if that is still listed."""
        kept = self.rows[self.cursor : self.cursor + (catalogue is self.catalogue)]
        if catalogue is not self.catalogue:
            some = {*range(min(catalogue.collection.size, 40)), catalogue.collection.size - 1} - {
                -1
            }
            lengths = [len(catalogue.member(row).function.label) for row in some]
            self._skipped, self._label_width = 0, min(18, max([8, *lengths]))
        self.catalogue, self.rows = catalogue, rows
        self.virtual_size = Size(0, len(rows) + 1)
        self.place(int(np.isin(rows, kept).argmax()) if len(rows) else 0)
        self.redraw()

    def place(self, cursor: int, current: bool = True) -> None:
        """Move the cursor. It is not `current` while the tabs show a function from elsewhere."""
        old = self.cursor
        self.cursor, self.current = max(0, min(len(self.rows) - 1, cursor)), current
        lines = max(1, self.size.height - 1)
        top = max(min(self.scroll_offset.y, self.cursor), self.cursor - lines + 1)
        if top != self.scroll_offset.y:
            self.scroll_to(y=top, animate=False, immediate=True, force=True)
        for index in {old, self.cursor}:
            self.refresh_line(index + 1)

    def redraw(self) -> None:
        """Draw every row anew, as its values, the columns or the colours have changed."""
        self._strips.clear()
        self._columns = None
        self.refresh()

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self.redraw()

    def select(self, cursor: int) -> None:
        self.place(cursor)
        if self.catalogue and len(self.rows):
            self.post_message(self.Selected(self.catalogue.member(int(self.rows[self.cursor]))))

    def on_resize(self) -> None:
        self.place(self.cursor, self.current)
        self.redraw()

    def action_move(self, rows: int) -> None:
        self.select(self.cursor + rows)

    def action_page(self, pages: int) -> None:
        self.select(self.cursor + pages * max(1, self.size.height - 2))

    def action_edge(self, last: int) -> None:
        self.select(last * len(self.rows))

    def action_columns(self, more: int) -> None:
        every, shown = self.columns(), self._layout()
        if more < 0 or shown[-1][0] != every[-1][0]:
            self._skipped = max(0, self._skipped + more)
        self.redraw()

    def action_reverse(self) -> None:
        self.post_message(self.Resort(self.sort, not self.descending))

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) is None:
            return
        if offset.y and offset.y + self.scroll_offset.y <= len(self.rows):
            self.select(offset.y - 1 + self.scroll_offset.y)
        edge = 0
        for name, _, width in [] if offset.y else self._layout():
            if edge <= offset.x < (edge := edge + width + 1):
                self.post_message(self.Resort(name, name == self.sort and not self.descending))

    def columns(self) -> list[tuple[str, str, int]]:
        """The name, heading and width of each column."""
        queries = self.catalogue.queries if self.catalogue else range(0)
        wide = len(queries) > 8
        numbers = [("d", "D", 2 + wide), ("qe", "Q_E", 5 + 2 * wide), ("na", "na", 2 + wide)]
        numbers += [(f"p{t}", f"t={t}", 7) for t in queries]
        room = self.scrollable_content_region.width - self._label_width - 4
        # The name gives way to the first three success columns, and grows once all of them fit.
        spare, left = (room - sum(each[2] + 1 for each in numbers[:k]) for k in (6, None))
        name = max(8, min(28, spare), min(48, left))
        return [("", "function", self._label_width), ("name", "name", name), *numbers]

    def _layout(self) -> list[tuple[str, str, int]]:
        if self._columns is not None:
            return self._columns
        first, *others = self.columns()
        shown, room = [first], self.scrollable_content_region.width - first[2] - 3
        for column in others[self._skipped :]:
            if (room := room - column[2] - 1) < 0:
                break
            shown.append(column)
        self._columns = shown
        return shown

    def _cell(self, catalogue: Catalogue, row: int, column: str) -> tuple[str, str | None]:
        paint = colours(self)
        if column in ("", "name"):
            member = catalogue.member(row)
            return (member.title, paint.muted) if column else (member.function.label, None)
        if column == "qe":
            lower, upper, estimate = (
                catalogue.value(name, row) for name in ("lower", "upper", "qe")
            )
            star = "★" if catalogue.value("beats", row) else " "
            colour = paint.proven if catalogue.value("proven", row) else paint.numerical
            return complexity_text(lower or 0, upper, estimate) + star, colour
        if math.isnan(value := catalogue.columns[column][row]):
            return "·", paint.muted
        if not column.startswith("p"):
            return str(int(value)), None
        return ("1", paint.proven) if value == 1 else (success_text(value, 4), None)

    def render_line(self, y: int) -> Strip:
        index = y - 1 + self.scroll_offset.y
        if y == 0 or index == self.cursor or index >= len(self.rows):
            return self._line(y)
        if len(self._strips) > _CACHED_LINES:
            self._strips.clear()
        if index not in self._strips:
            self._strips[index] = self._line(y)
        return self._strips[index]

    def _line(self, y: int) -> Strip:
        base, width, layout = self.rich_style, self.scrollable_content_region.width, self._layout()
        index, catalogue = y - 1 + self.scroll_offset.y, self.catalogue
        cells: list[tuple[str, str | None]]
        if y == 0:
            base += self.get_component_rich_style("catalogue--header")
            arrow = "↓" if self.descending else "↑"
            cells = [(text + arrow * (name == self.sort != ""), None) for name, text, _ in layout]
            edge = " " if layout[-1] == self.columns()[-1] else "→"
        elif catalogue and index < len(self.rows):
            row = int(self.rows[index])
            cells = [self._cell(catalogue, row, name) for name, _, _ in layout]
            edge = "ᴬ" if catalogue.value("atlas", row) else " "
            if index == self.cursor and self.current:
                base += self.get_component_rich_style("catalogue--cursor")
                cells = [(text, None) for text, _ in cells]
        else:
            return Strip([Segment(self._notice(y - 2, width), base)]).adjust_cell_length(
                width, base
            )
        segments = [Segment("▶" if y and index == self.cursor and self.current else " ", base)]
        for (name, _, size), (text, colour) in zip(layout, cells, strict=True):
            if name in ("", "name"):
                text = set_cell_size(text if len(text) <= size else text[: size - 1] + "…", size)
            # A heading's arrow may take the space before its column.
            segments.append(Segment(text.rjust(size + bool(name)), base + Style(color=colour)))
        return Strip.join(
            [Strip(segments).adjust_cell_length(width - 1, base), Strip([Segment(edge, base)])]
        )

    def _notice(self, line: int, width: int) -> str:
        text = "" if len(self.rows) else "Loading…"
        if self.catalogue and not len(self.rows):
            collection = self.catalogue.collection
            text = "No function passes the filter. Press esc to clear it."
            text = text if collection.size else _EMPTY.get(collection.name, "The list is empty.")
        lines = wrap(text, max(1, width - 2))
        return f" {lines[line]}" if 0 <= line < len(lines) else ""
