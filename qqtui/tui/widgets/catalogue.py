"""The catalogue's table, drawn a line at a time: 616,126 rows are too many for DataTable."""

from collections.abc import Callable, Sequence
from textwrap import wrap
from typing import NamedTuple

import numpy as np
from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.selection import Selection
from textual.strip import Strip

from qqtui.functions.labels import short_label
from qqtui.lists.catalogue.catalogue import Catalogue, Member
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.support.arrays import Ints
from qqtui.tui.drawing import colours, shortened
from qqtui.tui.keys.actions import CATALOGUE
from qqtui.tui.keys.keymap import Keys
from qqtui.tui.widgets import columns
from qqtui.tui.widgets.columns import LABEL, Slot
from qqtui.tui.widgets.prose import selectable

_CACHED_LINES = 500
_SAMPLED_ROWS = 40  # from the top of a list, to choose the widths that it starts with
_LEAST_TEXT = 3  # cells, below which a cut name says nothing
_ATLAS_MARK = "ᴬ"
_NONE_PASSES = "No function passes the filter. Press {home} to clear it."
_EMPTY = {"mine": "Nothing is kept yet. Press {open} to open a function, then {keep} to keep it."}


class _Layout(NamedTuple):
    """The columns in view, the number scrolled off to the left, and whether more follow."""

    slots: list[Slot]
    skipped: int
    more: bool


class CatalogueTable(ScrollView, can_focus=True, inherit_bindings=False):
    """`rows` are the catalogue's rows in the order shown, and `cursor` is a place among them."""

    BINDINGS = CATALOGUE.bindings()
    COMPONENT_CLASSES = {"catalogue--cursor", "catalogue--header"}  # noqa: RUF012

    def __init__(
        self,
        keys: Keys,
        selected: Callable[[Member], object],
        resort: Callable[[str, bool], object],
    ) -> None:
        """These are calls and not messages, so that the very next key finds them done."""
        super().__init__(id="catalogue")
        self._keys, self._selected, self._resort = keys, selected, resort
        self.catalogue: Catalogue | None = None
        self.rows: Ints = np.zeros(0, dtype=int)
        self.cursor = self.top = 0
        self.asked: Sequence[Quantity] = ()
        self.sort, self.descending, self.skipped = "", False, -1
        self.current = True
        self._strips: dict[int, Strip] = {}
        self._needed: dict[str, int] = {}  # the longest cell seen in each column
        self._fitted: _Layout | None = None
        self._fitted_width = 0

    def show(self, catalogue: Catalogue, rows: Ints, asked: Sequence[Quantity]) -> None:
        """The cursor stays on its function if that is still listed."""
        if catalogue is not self.catalogue:
            self.cursor = 0
        elif self.cursor < len(self.rows):
            places = np.flatnonzero(rows == self.rows[self.cursor]).tolist()
            self.current = self.current and bool(places)
            self.cursor = places[0] if places else self.cursor
        else:
            self.current = False
        self._needed = {}  # a cell may have become shorter, as when bounds meet
        self.catalogue, self.rows, self.asked = catalogue, rows, asked
        self.virtual_size = Size(0, len(rows) + 1)
        self.place(self.cursor, self.current)
        self.redraw()

    def scroll_back(self, top: int, skipped: int) -> None:
        """Return to an earlier view. No row is marked until `place` is called."""
        self.top, self.skipped = top, skipped
        self.place(top, current=False)

    def place(self, cursor: int, current: bool = True) -> None:
        """Move the cursor. It is not `current` while the tabs show a function from elsewhere."""
        old = self.cursor
        self.cursor, self.current = max(0, min(len(self.rows) - 1, cursor)), current
        if self.size.height > 1:  # while it is hidden it has no height, and keeps its place
            lines = self.size.height - 1
            top = max(min(self.top, self.cursor), self.cursor - lines + 1)
            self.top = max(0, min(top if current else self.top, len(self.rows) - lines))
            if self.top != self.scroll_offset.y:
                self.scroll_to(y=self.top, animate=False, immediate=True, force=True)
            self.vertical_scrollbar.position = self.top  # Textual skips this while it is hidden
        for index in {old, self.cursor}:
            self.refresh_line(index + 1)

    def watch_scroll_y(self, old_value: float, new_value: float) -> None:
        super().watch_scroll_y(old_value, new_value)
        if self.size.height > 1 and new_value < self.max_scroll_y:
            self.top = round(new_value)
        else:  # it may have been cut short by a size that is about to change
            self.top = max(self.top, round(new_value))

    def redraw(self) -> None:
        """Draw every row anew, as its values, the columns or the colours have changed."""
        self._strips.clear()
        self._fitted = None
        self.refresh()

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self.redraw()

    def select(self, cursor: int) -> None:
        self.place(cursor)
        if self.catalogue and len(self.rows):
            self._selected(self.catalogue.member(int(self.rows[self.cursor])))

    def on_resize(self) -> None:
        self.place(self.cursor, self.current)
        self.redraw()

    def action_move(self, rows: int) -> None:
        self.select(self.cursor + rows)

    def action_page(self, pages: int) -> None:
        self.select(self.cursor + pages * max(1, self.size.height - 2))

    def action_edge(self, last: bool) -> None:
        self.select(len(self.rows) if last else 0)

    def action_columns(self, more: int) -> None:
        self.skipped = max(0, self._layout().skipped + more)
        self.redraw()

    def action_reverse(self) -> None:
        self._resort(self.sort, not self.descending)

    def on_click(self, event: events.Click) -> None:
        """A click on a row selects it, and one on a heading sorts by that column."""
        if (offset := event.get_content_offset(self)) is None or self.text_selection:
            return
        if offset.y:
            if offset.y + self.scroll_offset.y <= len(self.rows):
                self.select(offset.y - 1 + self.scroll_offset.y)
            return
        right_edge = 0
        for slot in self._layout().slots:
            right_edge += slot.width + 1
            if offset.x < right_edge:
                sort = slot.name if slot.quantity else ""
                self._resort(sort, sort == self.sort and not self.descending)
                return

    @property
    def slots(self) -> list[Slot]:
        """The columns in view."""
        return self._layout().slots

    def text_in_view(self) -> str:
        """The cells and marks of the rows that show, run together."""
        return " ".join(self.render_line(y).text for y in range(1, self.size.height))

    def _layout(self) -> _Layout:
        width = self.scrollable_content_region.width
        if self._fitted is None or width != self._fitted_width:  # a scrollbar may have come or gone
            queries = self.catalogue.queries if self.catalogue else range(0)
            if not self._needed:
                in_view = self.rows[self.top : self.top + self.size.height]
                sample = np.concatenate([self.rows[:_SAMPLED_ROWS], in_view, self.rows[-1:]])
                for row in sorted(set(sample.tolist())):  # np.unique would import numpy.ma
                    self._row_cells(row, columns.main_slots(self.asked))
                self._needed[columns.USUAL_LABEL] = self._usual_label()
            every = columns.every_slot(queries, self.asked, self.sort, self._needed, width)
            shown, skip = columns.fitted(every, self.skipped, self.sort, width)
            self._fitted, self._fitted_width = _Layout(shown, skip, shown[-1] != every[-1]), width
            self._strips.clear()
        return self._fitted

    def _usual_label(self) -> int:
        """The length that three in four of the first labels keep to."""
        if self.catalogue is None or not len(self.rows):
            return 0
        members = map(self.catalogue.member, self.rows[:_SAMPLED_ROWS].tolist())
        lengths = sorted(cell_len(member.function.label) for member in members)
        return lengths[len(lengths) * 3 // 4]

    def _row_cells(self, row: int, slots: list[Slot]) -> list[tuple[str, str | None]]:
        """A row's texts and colours. A column that is too narrow for one is widened."""
        assert self.catalogue
        paint = colours(self)
        cells = [columns.cell(self.catalogue, row, slot, paint) for slot in slots]
        function = self.catalogue.member(row).function
        widest = max(columns.WIDEST[LABEL], self.scrollable_content_region.width // 3)
        lengths = [cell_len(short_label(function, widest))]
        for slot, (text, _) in zip(slots[1:], cells[1:], strict=True):
            lengths.append(min(cell_len(text), columns.WIDEST.get(slot.name, cell_len(text))))
        cells[0] = short_label(function, min(widest, columns.label_room(slots))), None
        for slot, length in zip(slots, lengths, strict=True):
            if length > self._needed.get(slot.name, 0):
                self._needed[slot.name] = length
                if self._fitted and length > slot.width:
                    self.call_next(self.redraw)
        return cells

    def get_selection(self, selection: Selection) -> tuple[str, str]:
        lines = (self._line(y).text for y in range(self.size.height))
        return selection.extract("\n".join(lines) + "\n\n"), "\n"

    def render_line(self, y: int) -> Strip:
        index = y - 1 + self.scroll_offset.y
        self._layout()
        if y == 0 or index == self.cursor or index >= len(self.rows):
            line = self._line(y)
        elif (cached := self._strips.get(index)) is not None:
            line = cached
        else:
            if len(self._strips) > _CACHED_LINES:
                self._strips.clear()
            line = self._strips[index] = self._line(y)
        return selectable(self, line, y)

    def _line(self, y: int) -> Strip:
        index, style = y - 1 + self.scroll_offset.y, self.rich_style
        if y == 0:
            return self._heading_line()
        if self.catalogue is None or index >= len(self.rows):
            width = self.scrollable_content_region.width
            notice = Segment(self._notice(y - 2, width), style)
            return Strip([notice]).adjust_cell_length(width, style)
        row = int(self.rows[index])
        cells = self._row_cells(row, self.slots)
        edge = _ATLAS_MARK if self.catalogue.profile(row).atlas else " "
        if index == self.cursor and self.current:
            style += self.get_component_rich_style("catalogue--cursor")
            return self._joined("▶", [(text, None) for text, _ in cells], edge, style)
        return self._joined(" ", cells, edge, style)

    def _heading_line(self) -> Strip:
        arrow = columns.REVERSED if self.descending else columns.SORTED if self.sort else ""
        marked = self.sort or LABEL
        cells = [
            (slot.heading + (arrow if slot.name == marked else ""), None) for slot in self.slots
        ]
        style = self.rich_style + self.get_component_rich_style("catalogue--header")
        return self._joined(" ", cells, "→" if self._layout().more else " ", style)

    def _joined(
        self, mark: str, cells: Sequence[tuple[str, str | None]], edge: str, style: Style
    ) -> Strip:
        """A line from its cells: text flush left, and numbers flush right."""
        segments = [Segment(mark, style)]
        slots = columns.shared(self.slots, [text for text, _ in cells])
        for slot, (text, colour) in zip(slots, cells, strict=True):
            if slot.quantity is None:
                text = shortened(text, slot.width) if slot.width >= _LEAST_TEXT else ""
                text = set_cell_size(text, max(0, slot.width))
            room = slot.width if slot.name == LABEL else slot.width + 1
            segments.append(
                Segment(" " * (room - cell_len(text)) + text, style + Style(color=colour))
            )
        body = Strip(segments).adjust_cell_length(self.scrollable_content_region.width - 1, style)
        return Strip.join([body, Strip([Segment(edge, style)])])

    def _notice(self, line: int, width: int) -> str:
        text = "" if len(self.rows) else "Loading…"
        if self.catalogue and not len(self.rows):
            size, name = self.catalogue.collection.size, self.catalogue.collection.name
            text = _NONE_PASSES if size else _EMPTY.get(name, "The list is empty.")
        lines = wrap(self._keys.filled(text), max(1, width - 2))
        return f" {lines[line]}" if 0 <= line < len(lines) else ""
